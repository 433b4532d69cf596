//! CUP's tokens.

use crate::TokenKind;
use crate::scan::{Language, Lexer, end_of, run_end, skip_c};

pub(super) const LANGUAGE: Language = Language { token, skip: skip_c, resumes };

/// The words that every version of CUP reserves.
const KEYWORDS: &str = "action code import init left non nonassoc nonterminal package parser \
    precedence right scan start terminal with";

pub(super) fn is_keyword(word: &str) -> bool {
    KEYWORDS.split(' ').any(|it| it == word)
}

pub(super) fn is_name_part(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '$'
}

fn token(lexer: &mut Lexer, first: char) {
    let rest = lexer.rest();
    match first {
        _ if is_name_part(first) && !first.is_ascii_digit() => word(lexer),
        '{' if rest.starts_with("{:") => {
            lexer.delimited(TokenKind::Code, "{:", |bytes| end_of(bytes, 2, ":}"));
        }
        '/' if rest.starts_with("//") => lexer.line_comment(),
        '/' if rest.starts_with("/*") => {
            lexer.delimited(TokenKind::Comment, "/*", |bytes| end_of(bytes, 2, "*/"));
        }
        '%' if rest.starts_with("%prec") => lexer.take(TokenKind::Directive, 5),
        ':' if rest.starts_with("::=") => lexer.take(TokenKind::Defines, 3),
        '|' => lexer.take(TokenKind::Or, 1),
        ';' => lexer.take(TokenKind::End, 1),
        ':' | ',' | '.' | '*' | '?' | '[' | ']' | '<' | '>' => {
            lexer.take(TokenKind::Punctuation, 1)
        }
        // CUP skips any other character with a warning, which the reader gives.
        _ => lexer.take(TokenKind::Unknown, first.len_utf8()),
    }
}

/// A label, or a part of a qualified name, may be a keyword.
fn word(lexer: &mut Lexer) {
    let (before, rest) = lexer.builder.text.split_at(lexer.at);
    let length = run_end(rest, 0, is_name_part);
    let is_reserved = is_keyword(&rest[..length])
        && !before.trim_end_matches([' ', '\t']).ends_with([':', '.'])
        && !rest[length..].starts_with('.');
    lexer.take(if is_reserved { TokenKind::Directive } else { TokenKind::Name }, length);
}

fn resumes(line: &str) -> bool {
    let line = line.trim_start();
    line.contains("::=")
        || ["terminal ", "non terminal ", "precedence "].iter().any(|it| line.starts_with(it))
}
