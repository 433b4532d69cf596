//! Enough of Racc to find its tokens and rules.

use crate::builder::Builder;
use crate::expand::Term;
use crate::scan::{Cursor, Draft, Language, Lexer, end_of, is_word, line_end, quote_end};
use crate::{Dialect, Role, Syntax, TokenKind};

const LANGUAGE: Language = Language { token, skip, resumes };

pub(super) fn read(text: &str) -> Syntax {
    let mut cursor = Lexer::run(Builder::new(text, Dialect::Racc), &LANGUAGE);
    declarations(&mut cursor);
    while !cursor.at_end() {
        cursor.skip_until(at_rule);
        if at_rule(&cursor) {
            rule(&mut cursor);
        }
    }
    cursor.builder.finish()
}

fn declarations(cursor: &mut Cursor) {
    let mut role = None;
    while !cursor.at_end() && cursor.eat("rule").is_none() {
        role = match (cursor.text(0), role) {
            ("token", _) => Some(Role::Declaration),
            ("left" | "right" | "nonassoc", _) => Some(Role::Level),
            ("start" | "convert", _) => Some(Role::Mention),
            ("prechigh" | "preclow" | "options" | "expect" | "end", _) => None,
            (_, Some(role)) if cursor.is_symbol(0) => {
                cursor.symbol(role);
                continue;
            }
            _ => role,
        };
        cursor.bump();
    }
}

fn rule(cursor: &mut Cursor) {
    let lhs = Term::symbol(cursor.symbol(Role::Definition), cursor.previous());
    let mut opener = Some(cursor.bump());
    while let Some(range) = opener {
        let mut draft = Draft::new(cursor, range);
        while !matches!(cursor.text(0), "" | "|" | ";" | "end") && !at_rule(cursor) {
            if cursor.eat("=").is_some() && cursor.is_symbol(0) {
                cursor.symbol(Role::Prec);
            } else if cursor.is_symbol(0) {
                let (symbol, range) = (cursor.symbol(Role::Use), cursor.previous());
                draft.push(Term::symbol(symbol, range), range, None);
            } else {
                cursor.bump();
            }
        }
        cursor.end_alternative(draft);
        opener = cursor.eat("|");
    }
    cursor.eat(";");
    cursor.end_rule(&lhs, lhs.range);
    cursor.define(&lhs, false);
}

fn at_rule(cursor: &Cursor) -> bool {
    cursor.at(TokenKind::Name) && cursor.kind(1) == Some(TokenKind::Defines)
}

fn token(lexer: &mut Lexer, first: char) {
    let rest = lexer.rest();
    match first {
        _ if is_word(first) => lexer.take_while(TokenKind::Name, 1, is_word),
        '\'' | '"' => lexer.quoted(),
        '{' => lexer.braces(),
        '#' => lexer.line_comment(),
        '/' if rest.starts_with("/*") => {
            lexer.delimited(TokenKind::Comment, "/*", |it| end_of(it, 2, "*/"))
        }
        '-' if rest.starts_with("----") => lexer.take(TokenKind::Code, rest.len()),
        ':' => lexer.take(TokenKind::Defines, 1),
        '|' => lexer.take(TokenKind::Or, 1),
        ';' => lexer.take(TokenKind::End, 1),
        _ => lexer.take(TokenKind::Punctuation, first.len_utf8()),
    }
}

fn skip(bytes: &[u8], at: usize) -> Option<usize> {
    match bytes[at..] {
        [b'#', b' ', ..] => Some(line_end(bytes, at)),
        [b'\\', _, ..] => Some(at + 2),
        [b'"' | b'\'', ..] => quote_end(bytes, at, false).or(Some(at + 1)),
        _ => Some(at + 1),
    }
}

fn resumes(line: &str) -> bool {
    line.trim_start().starts_with("| ")
}
