//! Happy's tokens.

use crate::builder::span;
use crate::scan::{Language, Lexer, Mask, character_end, lines, quote_end};
use crate::{Token, TokenKind};

pub(super) const LANGUAGE: Language = Language { token, skip, resumes };

/// In a literate file, hides the prose and the `>` that marks each line of the grammar.
pub(super) fn literate(text: &str) -> Option<Mask> {
    let is_marked_directive =
        |line: &str| line.strip_prefix('>').is_some_and(|it| it.trim_start().starts_with('%'));
    lines(text).find(|(_, line)| is_marked_directive(line))?;
    let pieces = lines(text).filter(|(_, line)| !line.is_empty()).map(|(start, line)| {
        let mark = line.len() - line.trim_start_matches('\u{feff}').len();
        match line[mark..].starts_with('>') {
            true => Token { kind: TokenKind::Whitespace, range: span(start, start + mark + 1) },
            false => Token { kind: TokenKind::Inactive, range: span(start, start + line.len()) },
        }
    });
    Some(Mask::new(text, pieces.collect()))
}

pub(super) fn is_name_part(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn token(lexer: &mut Lexer, first: char) {
    let rest = lexer.rest();
    match first {
        '0'..='9' => lexer.take_while(TokenKind::Number, 1, |c| c.is_ascii_digit()),
        _ if first.is_alphabetic() => lexer.take_while(TokenKind::Name, 0, is_name_part),
        _ if first.is_whitespace() => lexer.take(TokenKind::Whitespace, first.len_utf8()),
        '\'' | '"' => lexer.quoted(),
        '{' if rest.starts_with("{-") => lexer.delimited(TokenKind::Comment, "{-", comment_length),
        '{' => lexer.braces(),
        '-' if rest.starts_with("--") => lexer.line_comment(),
        '%' if rest.starts_with("%%") => lexer.take(TokenKind::SectionMark, 2),
        '%' => lexer.take_while(TokenKind::Directive, 1, |c| c.is_ascii_alphabetic() || c == '.'),
        ':' if rest.starts_with("::") => lexer.take(TokenKind::Punctuation, 2),
        ':' => lexer.take(TokenKind::Defines, 1),
        '|' => lexer.take(TokenKind::Or, 1),
        ';' | '(' | ')' | ',' => lexer.take(TokenKind::Punctuation, 1),
        _ => lexer.stray(first),
    }
}

fn comment_length(bytes: &[u8]) -> Option<usize> {
    let (mut at, mut depth) = (2, 1_usize);
    while depth > 0 {
        (at, depth) = match bytes.get(at..at + 2)? {
            b"{-" => (at + 2, depth + 1),
            b"-}" => (at + 2, depth - 1),
            _ => (at + 1, depth),
        };
    }
    Some(at)
}

/// Happy knows strings and characters in code, but not comments.
pub(super) fn skip(bytes: &[u8], at: usize) -> Option<usize> {
    match bytes[at..] {
        [b'"', ..] => quote_end(bytes, at, true),
        [b'\'', ..] => character_end(bytes, at).or(Some(at + 1)),
        [letter, b'\'', ..] if letter.is_ascii_alphanumeric() => Some(at + 2),
        _ => Some(at + 1),
    }
}

fn resumes(line: &str) -> bool {
    let is_outdented = !line.starts_with("   ") && !line.starts_with('\t');
    let line = line.trim_start();
    let after_name = line.trim_start_matches(|c| is_name_part(c) || "(), \t".contains(c));
    line.starts_with('%')
        || is_outdented && after_name.starts_with(": ")
        || line.contains('{')
            && (after_name.starts_with([':', '{']) || line.starts_with(['|', '\'', '"']))
}
