//! Line and column numbers, for messages and the command line.

use std::ops::Range;

use text_size::TextSize;

/// Lines end at LF, CRLF or a lone CR, as in editors.
pub(crate) struct Lines<'t> {
    text: &'t str,
    starts: Vec<usize>,
}

impl<'t> Lines<'t> {
    pub(crate) fn new(text: &'t str) -> Self {
        let bytes = text.as_bytes();
        let ends = memchr::memchr2_iter(b'\n', b'\r', bytes)
            .filter(|&at| bytes[at] == b'\n' || bytes.get(at + 1) != Some(&b'\n'));
        Self { text, starts: std::iter::once(0).chain(ends.map(|at| at + 1)).collect() }
    }

    /// From 1.
    pub(crate) fn line(&self, offset: TextSize) -> usize {
        self.starts.partition_point(|&start| start <= offset.into())
    }

    /// From 1, in characters.
    pub(crate) fn column(&self, offset: TextSize) -> usize {
        self.text[self.starts[self.line(offset) - 1]..offset.into()].chars().count() + 1
    }

    /// The bytes of a line, without its end.
    pub(crate) fn range(&self, line: usize) -> Range<usize> {
        let start = self.starts[line - 1];
        let end = self.starts.get(line).copied().unwrap_or(self.text.len());
        start..start + self.text[start..end].trim_end_matches(['\r', '\n']).len()
    }
}
