//! What the readers share: a [`Lexer`] that cuts the text into tokens, and the one [`Cursor`] that
//! walks them and fills in the model. The Yacc-like dialects bring a faster lexer of their own.

mod cursor;
mod declare;
mod implicit;
mod lexer;
mod lookalikes;
mod mask;
mod rules;
#[cfg(test)]
pub(crate) mod testing;

use text_size::TextRange;

use crate::builder::span;
pub(crate) use cursor::{Cursor, quoted};
pub(crate) use declare::Levels;
pub(crate) use lexer::{Language, Lexer};
pub(crate) use lookalikes::{CurlyQuoted, lookalike, replacement_title};
pub(crate) use mask::Mask;
pub(crate) use rules::{Draft, Scope};

/// The offset of the line break that ends the line holding `at`, or the end of the text.
pub(crate) fn line_end(bytes: &[u8], at: usize) -> usize {
    memchr::memchr2(b'\n', b'\r', &bytes[at..]).map_or(bytes.len(), |length| at + length)
}

/// Each line with its offset, whichever of LF and CR ends it.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let ends = memchr::memchr2_iter(b'\n', b'\r', text.as_bytes()).chain([text.len()]);
    ends.scan(0, |start, end| {
        let start = std::mem::replace(start, end + 1);
        Some((start, &text[start..end]))
    })
}

/// The end of the run of characters that `belongs` accepts.
pub(crate) fn run_end(text: &str, at: usize, belongs: impl Fn(char) -> bool) -> usize {
    text[at..].find(|c| !belongs(c)).map_or(text.len(), |length| at + length)
}

pub(crate) fn is_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

/// The end of the text quoted by the byte at `at`, in which a backslash escapes.
pub(crate) fn quote_end(bytes: &[u8], at: usize, spans_lines: bool) -> Option<usize> {
    let mut next = at + 1;
    loop {
        match *bytes.get(next)? {
            b'\\' => next += 1 + usize::from(bytes[next + 1..].starts_with(b"\r\n")),
            b'\n' | b'\r' if !spans_lines => return None,
            byte if byte == bytes[at] => return Some(next + 1),
            _ => {}
        }
        next += 1;
    }
}

/// The end of a character literal of OCaml or Haskell, where a lone `'` means something else.
pub(crate) fn character_end(bytes: &[u8], at: usize) -> Option<usize> {
    match bytes[at + 1..] {
        [b'\\', _, b'\'', ..] => Some(at + 4),
        [first, b'\'', ..] if first != b'\\' => Some(at + 3),
        _ => None,
    }
}

/// The end of the first `closer` at or after `from`.
pub(crate) fn end_of(bytes: &[u8], from: usize, closer: &str) -> Option<usize> {
    let first = closer.as_bytes()[0];
    let mut starts = memchr::memchr_iter(first, &bytes[from..]).map(|offset| from + offset);
    Some(starts.find(|&at| bytes[at..].starts_with(closer.as_bytes()))? + closer.len())
}

/// The longest runs of characters that `belongs` accepts inside `range`.
pub(crate) fn words(
    text: &str,
    range: TextRange,
    belongs: fn(char) -> bool,
) -> impl Iterator<Item = TextRange> {
    let (text, mut end) = (&text[..range.end().into()], usize::from(range.start()));
    std::iter::from_fn(move || {
        let start = end + text[end..].find(belongs)?;
        end = run_end(text, start, belongs);
        Some(span(start, end))
    })
}

/// The characters that a quoted name stands for.
pub(crate) fn unquoted(name: &str) -> Option<String> {
    let mut inner = name.strip_prefix(['"', '\''])?.strip_suffix(['"', '\''])?.chars();
    let next =
        || inner.next().map(|c| if c == '\\' { inner.next().map_or(c, unescaped) } else { c });
    Some(std::iter::from_fn(next).collect())
}

fn unescaped(c: char) -> char {
    match c {
        'n' => '\n',
        't' => '\t',
        _ => c,
    }
}

/// [`Language::skip`] for C and its relatives. A quote that its line does not close is a lone byte.
pub(crate) fn skip_c(bytes: &[u8], at: usize) -> Option<usize> {
    match bytes[at..] {
        [b'/', b'/', ..] => Some(line_end(bytes, at)),
        [b'/', b'*', ..] => end_of(bytes, at + 2, "*/"),
        [b'\\', b'"' | b'\'', ..] => Some(at + 2),
        [b'"' | b'\'', ..] => quote_end(bytes, at, false).or(Some(at + 1)),
        _ => Some(at + 1),
    }
}
