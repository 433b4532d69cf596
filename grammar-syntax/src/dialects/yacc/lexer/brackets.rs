//! Tags in angle brackets, and labels in square ones.

use super::{Lexer, is_name_byte, is_name_start, recovery};
use crate::TokenKind;
use crate::builder::span;

impl Lexer<'_, '_> {
    pub(super) fn tag(&mut self, at: usize) -> (TokenKind, usize) {
        let limit = match self.overruns < recovery::PATIENCE {
            true => self.bytes.len(),
            false => self.bytes.len().min(at + recovery::SHORT_TAG),
        };
        let mut depth = 0_usize;
        for next in at..limit {
            match self.bytes[next] {
                b'<' => depth += 1,
                b'>' if self.bytes[next - 1] == b'-' => {}
                b'>' if depth == 1 => return (TokenKind::Tag, next + 1),
                b'>' => depth -= 1,
                b'\n' | b'\r' if self.resumes_at(next + 1) => break,
                _ => {}
            }
        }
        self.overruns += 1;
        self.out.syntax_error(span(at, at + 1), "this `<` has no closing `>`");
        (TokenKind::Unknown, self.skip(at + 1, |byte| byte == b'<' || is_name_byte(byte)))
    }

    pub(super) fn label(&mut self, at: usize) -> (TokenKind, usize) {
        let start = self.skip_trivia(at + 1);
        let named = is_name_start(self.byte(start));
        let close = self.skip_trivia(self.name_end(start));
        if named && self.byte(close) == b']' {
            return (TokenKind::Label, close + 1);
        }
        let end = if self.byte(close) == b']' { close + 1 } else { self.name_end(at + 1) };
        self.out.syntax_error(span(at, end), "expected one name between `[` and `]`");
        (TokenKind::Unknown, end)
    }
}

/// Where the name stands in a label, which may also hold blanks and comments.
pub(in crate::dialects::yacc) fn label_name(label: &str) -> std::ops::Range<usize> {
    let mut rest = &label[1..];
    loop {
        rest = rest.trim_start();
        let after = match rest.get(..2) {
            Some("/*") => rest[2..].split_once("*/"),
            Some("//") => rest.split_once(['\n', '\r']),
            _ => None,
        };
        let Some((_, after)) = after else { break };
        rest = after;
    }
    let start = label.len() - rest.len();
    start..start + rest.bytes().take_while(|&byte| is_name_byte(byte)).count()
}
