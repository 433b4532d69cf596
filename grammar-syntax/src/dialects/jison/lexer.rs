//! Jison's tokens. It skips what it does not know: a line with another directive, a type in angle
//! brackets, and any stray character. All of these become inactive text.

use crate::TokenKind;
pub(super) use crate::lexers::jison::{LEXER_CLOSER, LEXER_OPENER, skip};
use crate::scan::{Language, Lexer, end_of, is_word, line_end, run_end};

pub(super) const BNF: Language = Language { token, skip, resumes };
pub(super) const EBNF: Language = Language { token: ebnf_token, ..BNF };

pub(super) fn is_name_part(c: char) -> bool {
    is_word(c) || c == '-'
}

fn ebnf_token(lexer: &mut Lexer, first: char) {
    match first {
        '(' | ')' | '*' | '+' | '?' => lexer.take(TokenKind::Punctuation, 1),
        _ => token(lexer, first),
    }
}

fn token(lexer: &mut Lexer, first: char) {
    let rest = lexer.rest();
    let enclosed = |closer, belongs: fn(char) -> bool| {
        let end = run_end(rest, 1, belongs);
        rest[end..].starts_with(closer).then_some(end + 1)
    };
    match first {
        _ if first.is_ascii_alphabetic() => lexer.take_while(TokenKind::Name, 1, is_name_part),
        '/' if rest.starts_with("//") => lexer.line_comment(),
        '/' if rest.starts_with("/*") => {
            lexer.delimited(TokenKind::Comment, "/*", |it| end_of(it, 2, "*/"));
        }
        '\'' | '"' => string(lexer, first),
        '%' => percent(lexer),
        '{' if rest.starts_with("{{") => {
            lexer.delimited(TokenKind::Code, "{{", |it| end_of(it, 2, "}}"));
        }
        '{' => lexer.braces(),
        '-' if rest.starts_with("->") => {
            lexer.take(TokenKind::Code, rest[..line_end(rest.as_bytes(), 0)].trim_end().len());
        }
        '[' if let Some(length) = enclosed(']', is_name_part).filter(|&it| it > 2) => {
            lexer.take(TokenKind::Label, length);
        }
        '<' if let Some(length) = enclosed('>', |c| c.is_ascii_alphabetic()) => {
            lexer.take(TokenKind::Inactive, length);
        }
        ':' => lexer.take(TokenKind::Defines, 1),
        '|' => lexer.take(TokenKind::Or, 1),
        ';' => lexer.take(TokenKind::End, 1),
        _ => lexer.take(TokenKind::Inactive, first.len_utf8()),
    }
}

/// There are no escapes, and `''` is two stray characters.
fn string(lexer: &mut Lexer, quote: char) {
    let rest = lexer.rest();
    match rest[1..].find([quote, '\n', '\r']).map(|it| it + 1) {
        Some(1) if rest[1..].starts_with(quote) => lexer.take(TokenKind::Inactive, 2),
        Some(end) if rest[end..].starts_with(quote) => lexer.take(TokenKind::Literal, end + 1),
        _ => lexer.quoted(),
    }
}

fn percent(lexer: &mut Lexer) {
    let rest = lexer.rest();
    let word = &rest[..run_end(rest, 1, is_name_part)];
    match word {
        "%" if rest.starts_with("%%") => section_mark(lexer),
        "%" if rest.starts_with("%{") => {
            lexer.delimited(TokenKind::Code, "%{", |it| end_of(it, 2, "%}"));
        }
        LEXER_OPENER => lexer.delimited(TokenKind::Code, LEXER_OPENER, |bytes| {
            let ends =
                memchr::memmem::find_iter(bytes, LEXER_CLOSER).map(|it| it + LEXER_CLOSER.len());
            { ends }.find(|&end| !bytes.get(end).is_some_and(|&it| is_word(it.into())))
        }),
        _ if super::JISON.generator.directives.iter().any(|it| it.name == word) => {
            lexer.take(TokenKind::Directive, word.len());
        }
        _ if word[1..].starts_with(|c: char| c.is_ascii_alphabetic()) => {
            lexer.take(TokenKind::Inactive, rest[..line_end(rest.as_bytes(), 0)].trim_end().len());
        }
        _ => lexer.take(TokenKind::Inactive, 1),
    }
}

/// All that follows the second `%%` is code.
fn section_mark(lexer: &mut Lexer) {
    let is_second = lexer.builder.syntax.tokens.iter().any(|it| it.kind == TokenKind::SectionMark);
    lexer.take(TokenKind::SectionMark, 2);
    if is_second && !lexer.rest().trim().is_empty() {
        lexer.take(TokenKind::Code, lexer.rest().len());
    }
}

fn resumes(line: &str) -> bool {
    let words = line.trim_start();
    let after_name = line.trim_start_matches(is_name_part);
    let is_head = after_name.len() < line.len()
        && matches!(after_name.trim_start().bytes().next(), None | Some(b':'));
    is_head || words.starts_with("| ") || words.starts_with("%%") || words.trim_end() == ";"
}
