//! Racc's tokens, and its idea of where Ruby code ends.
//!
//! Racc does not parse Ruby. It takes `/` and `%` for the start of a literal unless a word ends
//! right before, or a space or `=` follows. The file's actions end where that rule says they do.

use crate::TokenKind;
use crate::scan::{Language, Lexer, end_of, is_word, line_end, lines, quote_end, run_end};

pub(super) const LANGUAGE: Language = Language { token, skip, resumes };

/// At the start of a line, this ends the grammar and opens a block of user code.
pub(super) const BLOCK_MARK: &str = "----";

fn token(lexer: &mut Lexer, first: char) {
    let rest = lexer.rest();
    let before = &lexer.builder.text[..lexer.at];
    match first {
        '0'..='9' => lexer.take_while(TokenKind::Number, 1, |c| c.is_ascii_digit()),
        // The other keywords are such only in some places, which the reader knows.
        _ if is_word(first) => {
            let length = run_end(rest, 0, is_word);
            let is_end = &rest[..length] == "end";
            lexer.take(if is_end { TokenKind::Directive } else { TokenKind::Name }, length);
        }
        '\'' | '"' => lexer.quoted(),
        '{' => lexer.delimited(TokenKind::Code, "{", action_length),
        '#' => lexer.line_comment(),
        '/' if rest.starts_with("/*") => {
            lexer.delimited(TokenKind::Comment, "/*", |it| end_of(it, 2, "*/"));
        }
        '-' if rest.starts_with(BLOCK_MARK)
            && (before.is_empty() || before.ends_with(['\n', '\r'])) =>
        {
            let next = lines(rest).skip(1).find(|it| it.1.starts_with(BLOCK_MARK));
            lexer
                .take(TokenKind::Code, rest[..next.map_or(rest.len(), |it| it.0)].trim_end().len());
        }
        ':' if rest.starts_with("::") => lexer.take(TokenKind::Punctuation, 2),
        ':' => lexer.take(TokenKind::Defines, 1),
        '|' => lexer.take(TokenKind::Or, 1),
        ';' => lexer.take(TokenKind::End, 1),
        '=' | '<' => lexer.take(TokenKind::Punctuation, 1),
        _ => lexer.stray(first),
    }
}

fn action_length(bytes: &[u8]) -> Option<usize> {
    let (mut at, mut depth) = (1, 1_usize);
    while depth > 0 {
        let byte = *bytes.get(at)?;
        depth = depth + usize::from(byte == b'{') - usize::from(byte == b'}');
        at = skip(bytes, at)?;
    }
    end_of(&bytes[..at], 0, "\n----").is_none().then_some(at)
}

pub(super) fn skip(bytes: &[u8], at: usize) -> Option<usize> {
    match bytes[at..] {
        [b'#', ..] => Some(line_end(bytes, at)),
        [b'"' | b'\'' | b'`', ..] => quote_end(bytes, at, true),
        [b'$', next, ..] if next.is_ascii_graphic() => Some(at + 2),
        [b'/', ..] if opens_literal(bytes, at) => quote_end(bytes, at, true),
        [b'%', b'q' | b'Q' | b'x' | b's' | b'r', _, ..] if opens_literal(bytes, at) => {
            delimited_end(bytes, at + 2)
        }
        [b'%', next, ..] if opens_literal(bytes, at) && !next.is_ascii_alphanumeric() => {
            delimited_end(bytes, at + 1)
        }
        _ => Some(at + 1),
    }
}

/// Whether the `/` or `%` at `at` starts a literal rather than being an operator.
pub(super) fn opens_literal(bytes: &[u8], at: usize) -> bool {
    let follows_word = bytes[..at].last().is_some_and(|&it| is_word(it.into()));
    !follows_word && bytes.get(at + 1).is_some_and(|it| !it.is_ascii_whitespace() && *it != b'=')
}

/// The end of a literal such as `%q(…)`, whose brackets Racc does not count.
fn delimited_end(bytes: &[u8], opener: usize) -> Option<usize> {
    let closer = match bytes[opener] {
        b'(' => b')',
        b'[' => b']',
        b'{' => b'}',
        b'<' => b'>',
        other => other,
    };
    let mut at = opener + 1;
    while *bytes.get(at)? != closer {
        at += 1 + usize::from(bytes[at] == b'\\');
    }
    Some(at + 1)
}

fn resumes(line: &str) -> bool {
    let words = line.trim_start();
    let after_name = words.trim_start_matches(is_word);
    let has_colon = after_name
        .trim_start()
        .strip_prefix(':')
        .is_some_and(|it| it.is_empty() || it.starts_with([' ', '\t']));
    line.starts_with(BLOCK_MARK) || line == "end" || words.starts_with("| ") || has_colon
}
