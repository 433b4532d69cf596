//! Finding the end of target-language code, whose strings and comments may hold braces.

use super::{Lexer, byte_set, recovery};
use crate::builder::span;

const IN_BRACES: [bool; 256] = byte_set(b"{}<%$@'\"/");

impl Lexer<'_, '_> {
    /// The end of the block that starts at `start` and has its brace at `open`.
    pub(super) fn braces(&mut self, start: usize, open: usize) -> usize {
        let (problems, sigils) = (self.out.syntax.problems.len(), self.sigils.len());
        let limit = self.search_limit(open);
        if let Some(end) = self.matching_brace(open, limit) {
            return end;
        }
        self.overruns += 1;
        let end = self.resumption(open + 1);
        self.sigils.truncate(sigils + self.sigils[sigils..].partition_point(|&at| at < end as u32));
        // An unclosed string or comment inside is the likelier cause.
        let inner = &self.out.syntax.problems[problems..];
        let explained = inner.first().is_some_and(|it| usize::from(it.range.start()) < end);
        self.out.syntax.problems.truncate(problems + usize::from(explained));
        if !explained {
            self.out.syntax_error(span(start, open + 1), "this `{` has no closing `}`");
        }
        end
    }

    fn matching_brace(&mut self, open: usize, limit: usize) -> Option<usize> {
        let mut depth = 0_isize;
        let mut at = open;
        loop {
            at += self.bytes.get(at..limit)?.iter().position(|&it| IN_BRACES[usize::from(it)])?;
            let (step, width) = match (self.bytes[at], self.byte(at + 1)) {
                (b'{', _) => (1, 1),
                (b'}', _) if depth <= 1 => return Some(at + 1),
                (b'}', _) => (-1, 1),
                // C's digraphs.
                (b'<', b'%') => (1, 2),
                (b'%', b'>') => (-1, 2),
                (b'<', b'<') => (0, 2),
                (b'$' | b'@', _) => {
                    self.sigils.push(at as u32);
                    (0, 1)
                }
                _ => (0, self.opaque_end(at) - at),
            };
            depth += step;
            at += width;
        }
    }

    /// The end of the `%{` block at `start`.
    pub(super) fn prologue(&mut self, start: usize) -> usize {
        let problems = self.out.syntax.problems.len();
        let limit = self.search_limit(start);
        let mut at = start + 2;
        while at < limit {
            match self.bytes[at] {
                b'%' if self.byte(at + 1) == b'}' => return at + 2,
                b'\'' | b'"' | b'/' => at = self.opaque_end(at),
                _ => at += 1,
            }
        }
        self.overruns += 1;
        self.out.syntax.problems.truncate(problems);
        self.out.syntax_error(span(start, start + 2), "this `%{` has no closing `%}`");
        self.next_directive_line(start + 2)
    }

    /// Checks that the strings and comments after the second `%%` are closed.
    pub(super) fn epilogue(&mut self, mut at: usize) {
        let damaged = self.out.syntax.damaged;
        while let Some(found) = memchr::memchr3(b'\'', b'"', b'/', &self.bytes[at..]) {
            at = self.opaque_end(at + found);
        }
        self.out.syntax.damaged = damaged;
    }

    fn search_limit(&self, from: usize) -> usize {
        if self.overruns < recovery::PATIENCE {
            self.bytes.len()
        } else {
            self.resumption(from + 1)
        }
    }

    /// The end of the string or comment at `at`, or else of the one byte there.
    fn opaque_end(&mut self, at: usize) -> usize {
        match self.bytes[at] {
            b'\'' | b'"' => self.quoted_end(at, true).unwrap_or_else(|| {
                self.unclosed_quote(at);
                at + 1
            }),
            b'/' => {
                let next = self.after_splices(at + 1);
                match self.byte(next) {
                    b'*' => self.block_comment(next - 1),
                    b'/' => self.spliced_line_end(next),
                    _ => at + 1,
                }
            }
            _ => at + 1,
        }
    }

    /// The end of the quoted text at `open`, if it closes on its line.
    pub(super) fn quoted_end(&self, open: usize, in_code: bool) -> Option<usize> {
        let quote = self.bytes[open];
        let mut at = open + 1;
        loop {
            at = match *self.bytes.get(at)? {
                b'\n' | b'\r' => return None,
                b'\\' if in_code && self.after_splices(at) > at => self.after_splices(at),
                b'\\' if !matches!(self.byte(at + 1), b'\n' | b'\r') => at + 2,
                byte if byte == quote => return Some(at + 1),
                _ => at + 1,
            };
        }
    }

    pub(super) fn unclosed_quote(&mut self, at: usize) {
        let quote = char::from(self.bytes[at]);
        let message = format!("this `{quote}` has no closing `{quote}` on its line");
        self.out.syntax_error(span(at, at + 1), message);
    }

    /// The end of the comment whose `*` follows `at`. An unclosed one takes its line.
    pub(super) fn block_comment(&mut self, at: usize) -> usize {
        self.comment_end(at).unwrap_or_else(|| {
            self.out.syntax_error(span(at, at + 2), "this comment has no closing `*/`");
            self.line_end(at + 1)
        })
    }

    pub(super) fn comment_end(&mut self, at: usize) -> Option<usize> {
        if !self.comments_close {
            return None;
        }
        let body = at + 2;
        let mut slashes = memchr::memchr_iter(b'/', &self.bytes[body..]);
        let close = slashes.find(|&slash| slash > 0 && self.bytes[body + slash - 1] == b'*');
        self.comments_close = close.is_some();
        close.map(|slash| body + slash + 1)
    }

    /// Skips backslashes that join lines, as C does.
    fn after_splices(&self, mut at: usize) -> usize {
        while self.byte(at) == b'\\' {
            let end = self.skip(at + 1, |byte| matches!(byte, b' ' | b'\t' | 0x0b | 0x0c));
            at = match (self.byte(end), self.byte(end + 1)) {
                (b'\r', b'\n') => end + 2,
                (b'\r' | b'\n', _) => end + 1,
                _ => break,
            };
        }
        at
    }

    fn spliced_line_end(&self, mut at: usize) -> usize {
        while let Some(found) = memchr::memchr3(b'\\', b'\n', b'\r', &self.bytes[at..]) {
            at += found;
            if self.bytes[at] != b'\\' {
                return at;
            }
            at = self.after_splices(at).max(at + 1);
        }
        self.bytes.len()
    }
}
