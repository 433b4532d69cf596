//! yecc's tokens, which are Erlang's. A period before white space ends each form.

use crate::TokenKind;
use crate::scan::{Language, Lexer, end_of, line_end, quote_end, run_end};

pub(super) const LANGUAGE: Language = Language { token, skip, resumes };

const KEYWORDS: [&str; 12] = [
    "Nonterminals",
    "Terminals",
    "Rootsymbol",
    "Endsymbol",
    "Expect",
    "States",
    "Header",
    "Left",
    "Right",
    "Nonassoc",
    "Unary",
    "Erlang",
];

pub(super) fn is_name_part(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '@'
}

fn token(lexer: &mut Lexer, first: char) {
    let rest = lexer.rest();
    match first {
        '0'..='9' => lexer.take_while(TokenKind::Number, 1, |c| c.is_ascii_digit() || c == '_'),
        _ if first.is_alphabetic() || first == '_' => word(lexer),
        '\'' => lexer.quoted(),
        '"' => lexer.delimited(TokenKind::Code, "\"", |bytes| skip(bytes, 0)),
        '%' => lexer.line_comment(),
        '-' if rest.starts_with("->") => lexer.take(TokenKind::Defines, 2),
        ':' if rest.starts_with("::") => lexer.take_while(TokenKind::Punctuation, 2, |c| c == '='),
        ':' => lexer.delimited(TokenKind::Code, ":", action_length),
        '.' if ends_form(rest.as_bytes(), 0) => lexer.take(TokenKind::End, 1),
        _ if first.is_ascii_punctuation() => lexer.take(TokenKind::Punctuation, 1),
        // Erlang takes the control characters of Latin-1, and its no-break space, for white space.
        '\0'..=' ' | '\u{80}'..='\u{a0}' => lexer.take(TokenKind::Whitespace, first.len_utf8()),
        _ => lexer.stray(first),
    }
}

/// A keyword is one only where it starts a form that is no rule.
fn word(lexer: &mut Lexer) {
    let rest = lexer.rest();
    let (word, after) = rest.split_at(run_end(rest, 0, is_name_part));
    let mut earlier = lexer.builder.syntax.tokens.iter().rev().filter(|it| !it.kind.is_trivia());
    let is_keyword = KEYWORDS.contains(&word)
        && earlier.next().is_none_or(|it| it.kind == TokenKind::End)
        && !after.trim_start().starts_with("->");
    if !is_keyword {
        return lexer.take(TokenKind::Name, word.len());
    }
    let code = after.trim_start().strip_prefix("code").map(str::trim_start);
    match code.filter(|it| word == "Erlang" && ends_form(it.as_bytes(), 0)) {
        Some(period) => {
            lexer.take(TokenKind::SectionMark, rest.len() - period.len() + 1);
            if !lexer.rest().is_empty() {
                lexer.take(TokenKind::Code, lexer.rest().len());
            }
        }
        None => lexer.take(TokenKind::Directive, word.len()),
    }
}

fn ends_form(bytes: &[u8], at: usize) -> bool {
    matches!(bytes[at..], [b'.'] | [b'.', 0..=b' ' | b'%', ..])
}

/// From the `:` to the last code before the period, or before the end of the file.
fn action_length(bytes: &[u8]) -> Option<usize> {
    let (mut at, mut end) = (1, 1);
    while at < bytes.len() && !ends_form(bytes, at) {
        let is_code = bytes[at] > b' ' && bytes[at] != b'%';
        at = skip(bytes, at)?;
        if is_code {
            end = at;
        }
    }
    Some(end)
}

pub(super) fn skip(bytes: &[u8], at: usize) -> Option<usize> {
    match bytes[at..] {
        [b'%', ..] => Some(line_end(bytes, at)),
        [b'"', b'"', b'"', b'\n' | b'\r', ..] => end_of(bytes, at + 3, "\"\"\""),
        [b'"' | b'\'', ..] => quote_end(bytes, at, true),
        [b'$', b'\\', b'^', 0..0x80, ..] => Some(at + 4),
        [b'$', b'\\', 0..0x80, ..] => Some(at + 3),
        [b'$', 0..0x80, ..] | [b'.', b'.', ..] => Some(at + 2),
        _ => Some(at + 1),
    }
}

/// Whether the line starts as a rule does, at the margin.
pub(super) fn resumes(line: &str) -> bool {
    line.starts_with(char::is_alphabetic)
        && (line.trim_start_matches(is_name_part).trim_start().starts_with("->")
            || line.starts_with("Erlang code"))
}
