//! Line and column numbers, for messages and the command line.

use std::ops::Range;

use grammar_syntax::PART_SEPARATOR;
use text_size::TextSize;

/// Lines end at LF, CRLF or a lone CR, as in editors. In the joined text of a grammar in several
/// files, each part counts its own.
pub(crate) struct Lines<'t> {
    text: &'t str,
    starts: Vec<usize>,
    /// For each part: how many lines come before it.
    parts: Vec<usize>,
}

impl<'t> Lines<'t> {
    pub(crate) fn new(text: &'t str) -> Self {
        let bytes = text.as_bytes();
        let ends = memchr::memchr2_iter(b'\n', b'\r', bytes)
            .filter(|&at| bytes[at] == b'\n' || bytes.get(at + 1) != Some(&b'\n'));
        let starts: Vec<usize> = std::iter::once(0).chain(ends.map(|at| at + 1)).collect();
        let separators = memchr::memmem::find_iter(bytes, PART_SEPARATOR);
        let parts =
            separators.map(|at| starts.partition_point(|&it| it < at + PART_SEPARATOR.len()));
        Self { text, parts: std::iter::once(0).chain(parts).collect(), starts }
    }

    /// From 1.
    pub(crate) fn line(&self, offset: TextSize) -> usize {
        let index = self.index(offset);
        index + 1 - self.parts[self.parts.partition_point(|&before| before <= index) - 1]
    }

    /// From 1, in characters.
    pub(crate) fn column(&self, offset: TextSize) -> usize {
        self.text[self.starts[self.index(offset)]..offset.into()].chars().count() + 1
    }

    /// The bytes of the line that holds `offset`, without its end.
    pub(crate) fn around(&self, offset: TextSize) -> Range<usize> {
        let index = self.index(offset);
        let start = self.starts[index];
        let end = self.starts.get(index + 1).copied().unwrap_or(self.text.len());
        start..start + self.text[start..end].trim_end_matches(['\r', '\n']).len()
    }

    fn index(&self, offset: TextSize) -> usize {
        self.starts.partition_point(|&start| start <= offset.into()) - 1
    }
}
