//! Where blocks of code end. Flex does not parse C: it counts braces outside quotes and comments.

use text_size::TextRange;

use super::{Reader, Span};
use crate::builder::span;

impl Reader<'_> {
    pub(super) fn indented_lines(&mut self) -> TextRange {
        let start = self.at;
        while self.rest().starts_with([' ', '\t', '\r', '\n']) {
            self.at = self.next_line();
        }
        span(start, self.at)
    }

    /// From `%{` to the line that starts with `%}`.
    pub(super) fn code_block(&mut self) -> TextRange {
        let opener = span(self.at, self.at + 2);
        self.spans.push((opener, Span::Directive));
        let start = self.at + 2;
        let Some(length) = self.rest().find("\n%}") else {
            self.error(opener, "this `%{` is never closed by a line that starts with `%}`");
            self.at = self.rest().find("\n%%").map_or(self.text.len(), |at| self.at + at + 1);
            return span(start, self.at);
        };
        self.at += length + 1;
        let code = span(start, self.at);
        self.spans.push((span(self.at, self.at + 2), Span::Directive));
        self.at = self.next_line();
        code
    }

    /// `%top{ … }`, in which every brace counts.
    pub(super) fn top_block(&mut self) -> TextRange {
        let opener = span(self.at, self.line_end());
        let is_open = self.text[opener].ends_with('{');
        self.at = self.next_line();
        let (start, mut depth) = (self.at, 1);
        let closes = |byte: u8| {
            depth += i32::from(byte == b'{') - i32::from(byte == b'}');
            depth == 0
        };
        let Some(length) = is_open.then(|| self.rest().bytes().position(closes)).flatten() else {
            self.error(opener, "`%top{` must end its line, and be closed by `}`");
            self.at = self.rest().find("\n%%").map_or(self.text.len(), |at| self.at + at + 1);
            return span(start, start);
        };
        self.at += length;
        self.at = self.next_line();
        span(start, start + length)
    }

    /// Reads up to the start of the line after the action.
    pub(super) fn action(&mut self) -> TextRange {
        let start = self.at;
        let has_percent = self.rest().starts_with("%{");
        let end = match has_percent {
            _ if self.unclosed >= super::MAX_UNCLOSED => None,
            true => self.rest().find("%}").map(|at| start + at),
            false => action_length(self.rest().as_bytes()).map(|length| start + length),
        };
        let Some(end) = end else { return self.unclosed_action() };
        self.at = end;
        self.at = self.next_line();
        let start = if has_percent { end.min(start + 2) } else { start };
        span(start, start + self.text[start..end].trim_end().len())
    }

    /// Takes the action to end before the next line that is not indented.
    fn unclosed_action(&mut self) -> TextRange {
        let start = self.at;
        if self.unclosed < super::MAX_UNCLOSED {
            let message = "this action never ends: a `}` or a `*/` is missing";
            self.error(span(start, self.line_end()), message);
        }
        self.unclosed += 1;
        self.at = self.next_line();
        while self.rest().starts_with([' ', '\t', '}']) {
            self.at = self.next_line();
        }
        span(start, start + self.text[start..self.at].trim_end().len())
    }
}

/// Up to the first line break outside braces and comments.
fn action_length(text: &[u8]) -> Option<usize> {
    let (mut at, mut depth, mut quote) = (0, 0, None);
    while let Some(&byte) = text.get(at) {
        match (byte, quote) {
            (b'\n', _) if depth <= 0 => return Some(at),
            (b'\n', _) => quote = None,
            (b'\\', Some(_)) => at += 1,
            (_, Some(open)) => quote = quote.filter(|_| byte != open),
            (b'"' | b'\'', None) => quote = Some(byte),
            (b'{', None) => depth += 1,
            (b'}', None) => depth -= 1,
            (b'/', None) if text.get(at + 1) == Some(&b'*') => {
                at += memchr::memmem::find(&text[at + 2..], b"*/")? + 3;
            }
            _ => {}
        }
        at += 1;
    }
    (depth <= 0).then_some(text.len())
}
