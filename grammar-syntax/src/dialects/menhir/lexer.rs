//! Menhir's tokens, and as much of OCaml's as it takes to find the end of an action.

use crate::scan::{Language, Lexer, character_end, end_of, quote_end};
use crate::{Dialect, TokenKind};

pub(super) const LANGUAGE: Language = Language { token, skip, resumes };

/// Menhir takes the letters of Latin-1.
pub(super) fn is_name_part(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || ('À'..='ÿ').contains(&c) && c.is_alphabetic()
}

fn token(lexer: &mut Lexer, first: char) {
    let rest = lexer.rest();
    let starts = |prefix| rest.starts_with(prefix);
    let is_menhir = lexer.builder.syntax.dialect == Dialect::Menhir;
    match first {
        'a'..='z' | 'A'..='Z' | '$' if !is_menhir => {
            lexer.take_while(TokenKind::Name, 1, |c| is_name_part(c) || c == '.' || c == '$')
        }
        'l' if starts("let") && !rest[3..].starts_with(is_name_part) => {
            lexer.take(TokenKind::Directive, 3)
        }
        '0'..='9' => lexer.take_while(TokenKind::Number, 1, is_name_part),
        _ if is_name_part(first) => lexer.take_while(TokenKind::Name, 0, is_name_part),
        '"' => lexer.quoted(),
        '{' => lexer.braces(),
        '<' => ocaml_type(lexer),
        '[' if starts("[@") => lexer.nested(TokenKind::Tag, "[", "]"),
        '(' if starts("(*") => lexer.delimited(TokenKind::Comment, "(*", |it| comment_end(it, 0)),
        '/' if starts("/*") => lexer.delimited(TokenKind::Comment, "/*", |it| end_of(it, 2, "*/")),
        '/' if starts("//") => lexer.line_comment(),
        '%' if starts("%{") => lexer.delimited(TokenKind::Code, "%{", header_length),
        '%' if starts("%%") => section_mark(lexer),
        '%' => lexer.take_while(TokenKind::Directive, 1, is_name_part),
        ':' | '=' if rest[1..].starts_with('=') => lexer.take(TokenKind::Defines, 2),
        ':' => lexer.take(TokenKind::Defines, 1),
        '|' => lexer.take(TokenKind::Or, 1),
        ';' | ',' | '=' | '(' | ')' | '?' | '*' | '+' | '~' => {
            lexer.take(TokenKind::Punctuation, 1)
        }
        _ => lexer.stray(first),
    }
}

/// All that follows the second `%%` is code.
fn section_mark(lexer: &mut Lexer) {
    let is_second = lexer.builder.syntax.tokens.iter().any(|it| it.kind == TokenKind::SectionMark);
    lexer.take(TokenKind::SectionMark, 2);
    if is_second && !lexer.rest().is_empty() {
        lexer.take(TokenKind::Code, lexer.rest().len());
    }
}

fn ocaml_type(lexer: &mut Lexer) {
    let previous = lexer.builder.syntax.tokens.iter().rfind(|it| !it.kind.is_trivia());
    let is_signature = previous.is_some_and(|it| &lexer.builder.text[it.range] == "%parameter");
    lexer.delimited(TokenKind::Tag, "<", |bytes| type_length(bytes, is_signature));
}

/// Only a module's signature can define a record. Elsewhere a brace shows that `>` is missing.
fn type_length(bytes: &[u8], is_signature: bool) -> Option<usize> {
    let mut at = 1;
    loop {
        at = match bytes[at..] {
            [] | [b'\n' | b'\r', b'%', ..] => return None,
            [b'{', ..] if !is_signature => return None,
            [b'>', ..] => return Some(at + 1),
            [b'-' | b'[', b'>', ..] => at + 2,
            [b'(', b'*', ..] => comment_end(bytes, at)?,
            _ => at + 1,
        };
    }
}

fn header_length(bytes: &[u8]) -> Option<usize> {
    let mut at = 2;
    while bytes.get(at..at + 2)? != b"%}" {
        at = skip(bytes, at)?;
    }
    Some(at + 2)
}

pub(super) fn skip(bytes: &[u8], at: usize) -> Option<usize> {
    match bytes[at..] {
        [b'(', b'*', ..] => comment_end(bytes, at),
        [b'|', ..] => skip_quoted_string(bytes, at),
        _ => skip_literal(bytes, at),
    }
}

/// From the first bar of `{id|…|id}` to its last brace.
fn skip_quoted_string(bytes: &[u8], bar: usize) -> Option<usize> {
    let id = bytes[..bar].iter().rev().take_while(|it| matches!(it, b'a'..=b'z' | b'_')).count();
    if bar - id < 2 || bytes[bar - id - 1] != b'{' {
        return Some(bar + 1);
    }
    let closer = format!("|{}}}", String::from_utf8_lossy(&bytes[bar - id..bar]));
    end_of(bytes, bar + 1, &closer).map(|end| end - 1)
}

fn skip_literal(bytes: &[u8], at: usize) -> Option<usize> {
    match bytes[at] {
        b'"' => quote_end(bytes, at, true),
        // A name may end in primes.
        b'\'' if bytes[..at].last().is_some_and(|&it| it.is_ascii_alphanumeric() || it == b'_') => {
            Some(at + 1)
        }
        b'\'' => character_end(bytes, at).or(Some(at + 1)),
        _ => Some(at + 1),
    }
}

/// Comments nest, and a string in one hides its delimiters.
fn comment_end(bytes: &[u8], start: usize) -> Option<usize> {
    let (mut at, mut depth) = (start + 2, 1_usize);
    while depth > 0 {
        (at, depth) = match bytes.get(at..at + 2)? {
            b"(*" => (at + 2, depth + 1),
            b"*)" => (at + 2, depth - 1),
            _ => (skip_literal(bytes, at)?, depth),
        };
    }
    Some(at)
}

fn resumes(line: &str) -> bool {
    let after_head = line.trim_start_matches(|c| is_name_part(c) || "(), \t".contains(c));
    let is_head = line.starts_with(is_name_part)
        && after_head.starts_with(':')
        && !after_head.starts_with("::");
    let is_inlined = line.starts_with("let ") && after_head.starts_with("==");
    let is_alternative = line.trim_start().starts_with("| ")
        && !line.split('{').next().is_some_and(|it| it.contains("->"));
    line.starts_with('%') || is_head || is_inlined || is_alternative
}
