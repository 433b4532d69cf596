//! LALRPOP's tokens. Code has no delimiters: it runs from `=>` to a comma or a closing bracket.

use crate::TokenKind;
use crate::scan::{Language, Lexer, end_of, line_end, quote_end, run_end};

pub(super) const LANGUAGE: Language = Language { token, skip, resumes };

const KEYWORDS: &str = "dyn else enum extern for grammar if in match mut pub type use where";
const PAIRS: [&str; 8] = ["::", "==", "!=", "~~", "!~", "->", "@L", "@R"];

pub(super) fn is_keyword(word: &str) -> bool {
    KEYWORDS.split(' ').any(|it| it == word)
}

pub(super) fn is_name_part(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn token(lexer: &mut Lexer, first: char) {
    let rest = lexer.rest();
    match first {
        'r' if starts_raw_string(rest.as_bytes()) => {
            lexer.delimited(TokenKind::Literal, "r", |bytes| raw_string_end(bytes, 0));
        }
        'r' if rest.starts_with("r#") => lexer.take_while(TokenKind::Name, 2, is_name_part),
        _ if first.is_alphabetic() || first == '_' => word(lexer),
        _ if first.is_whitespace() => lexer.take(TokenKind::Whitespace, first.len_utf8()),
        '"' => lexer.quoted(),
        '`' => lexer.delimited(TokenKind::Name, "`", |bytes| end_of(bytes, 1, "`")),
        '\'' => lexer.take_while(TokenKind::Tag, 1, is_name_part),
        '/' if rest.starts_with("//") => lexer.line_comment(),
        '/' if rest.starts_with("/*") => {
            lexer.delimited(TokenKind::Comment, "/*", |it| skip(it, 0))
        }
        '#' if rest.starts_with("#![") => lexer.nested(TokenKind::Code, "#![", "]"),
        '=' if rest.starts_with("=>@L") || rest.starts_with("=>@R") => {
            lexer.take(TokenKind::Code, 4)
        }
        '=' if rest.starts_with("=>") => {
            lexer.delimited(TokenKind::Code, "=>", |it| code_end(it, 2))
        }
        _ if PAIRS.iter().any(|it| rest.starts_with(it)) => lexer.take(TokenKind::Punctuation, 2),
        '=' => lexer.take(TokenKind::Defines, 1),
        ';' => lexer.take(TokenKind::End, 1),
        _ if "&!:,<>#{}[]()+?*|".contains(first) => lexer.take(TokenKind::Punctuation, 1),
        _ => lexer.stray(first),
    }
}

fn word(lexer: &mut Lexer) {
    let word = &lexer.rest()[..run_end(lexer.rest(), 0, is_name_part)];
    match word {
        "use" => lexer.delimited(TokenKind::Code, word, |bytes| code_end(bytes, word.len())),
        "_" => lexer.take(TokenKind::Punctuation, 1),
        _ if is_keyword(word) => lexer.take(TokenKind::Directive, word.len()),
        _ => lexer.take(TokenKind::Name, word.len()),
    }
}

/// The end of the last code before a `,`, a `;` or a closer that no bracket from `at` on holds.
fn code_end(bytes: &[u8], mut at: usize) -> Option<usize> {
    let (mut depth, mut end) = (0_usize, at);
    while let Some(&byte) = bytes.get(at) {
        match byte {
            b',' | b';' | b')' | b']' | b'}' if depth == 0 => break,
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth -= 1,
            _ => {}
        }
        let is_trivia = matches!(bytes[at..], [0..=b' ', ..] | [b'/', b'/' | b'*', ..]);
        at = skip(bytes, at)?;
        if !is_trivia {
            end = at;
        }
    }
    (depth == 0).then_some(end)
}

/// Rust as LALRPOP knows it, which leaves out raw strings without a `#`.
pub(super) fn skip(bytes: &[u8], at: usize) -> Option<usize> {
    match bytes[at..] {
        [b'"', ..] => quote_end(bytes, at, true),
        [b'r', b'#', ..] if starts_raw_string(&bytes[at..]) => raw_string_end(bytes, at),
        [b'\'', b'\\', _, ..] => end_of(bytes, at + 3, "'"),
        [b'\'', _, b'\'', ..] => Some(at + 3),
        [b'\'', 0x80..=0xff, ..] => {
            let length = bytes[at + 1..].iter().take_while(|it| !it.is_ascii()).count();
            Some(at + 1 + length + usize::from(bytes.get(at + 1 + length) == Some(&b'\'')))
        }
        [b'/', b'/', ..] => Some(line_end(bytes, at)),
        [b'/', b'*', ..] => comment_end(bytes, at),
        _ => Some(at + 1),
    }
}

fn comment_end(bytes: &[u8], start: usize) -> Option<usize> {
    let (mut at, mut depth) = (start + 2, 1_usize);
    while depth > 0 {
        (at, depth) = match bytes.get(at..at + 2)? {
            b"/*" => (at + 2, depth + 1),
            b"*/" => (at + 2, depth - 1),
            _ => (at + 1, depth),
        };
    }
    Some(at)
}

/// Rust allows at most 255 of them.
fn hashes(bytes: &[u8]) -> usize {
    bytes.iter().take(255).take_while(|&&it| it == b'#').count()
}

fn starts_raw_string(bytes: &[u8]) -> bool {
    bytes.get(1 + hashes(&bytes[1..])) == Some(&b'"')
}

fn raw_string_end(bytes: &[u8], at: usize) -> Option<usize> {
    let count = hashes(&bytes[at + 1..]);
    end_of(bytes, at + count + 2, &format!("\"{}", "#".repeat(count)))
}

/// Whether the line closes a rule or starts one, at the margin.
fn resumes(line: &str) -> bool {
    line.starts_with(['}', '#'])
        || line.starts_with("pub ")
        || line.starts_with(char::is_alphabetic) && line.contains(" =")
}
