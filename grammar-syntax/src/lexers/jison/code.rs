//! Where Jison takes an action in braces to end, in the lexer and in the grammar.

use crate::scan::{end_of, line_end, quote_end};

/// Jison knows comments, strings that may span lines, and regular expressions without a space. It
/// does not know template strings, so their braces count.
pub(crate) fn skip(bytes: &[u8], at: usize) -> Option<usize> {
    match bytes[at..] {
        [b'/', b'/', ..] => Some(line_end(bytes, at)),
        [b'/', b'*', ..] => end_of(bytes, at + 2, "*/"),
        [b'/', ..] => {
            let length = memchr::memchr2(b'/', b' ', &bytes[at + 1..])
                .filter(|it| bytes[at + 1 + it] == b'/');
            let hides =
                |length: &usize| bytes[at + 1..][..*length].iter().any(|it| b"'\"{}".contains(it));
            Some(at + length.filter(hides).map_or(1, |it| it + 2))
        }
        [quote @ (b'"' | b'\''), ..] if !bytes[at + 1..].contains(&quote) => Some(at + 1),
        [b'"' | b'\'', ..] => quote_end(bytes, at, true),
        _ => Some(at + 1),
    }
}
