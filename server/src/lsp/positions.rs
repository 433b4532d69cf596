//! Between the protocol's positions and byte offsets.

use ropey::Rope;
use text_size::{TextRange, TextSize};
use tower_lsp::lsp_types::{Position, Range};

/// What a position's `character` counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Encoding {
    Utf8,
    #[default]
    Utf16,
}

/// One text of a document. Offsets are into [`Self::text`], which has no byte-order mark.
#[derive(Clone)]
pub(super) struct Positions {
    rope: Rope,
    encoding: Encoding,
}

impl Positions {
    pub(super) fn new(text: &str, encoding: Encoding) -> Self {
        Self { rope: Rope::from_str(text), encoding }
    }

    pub(super) fn text(&self) -> String {
        self.rope.byte_slice(self.mark_length()..).into()
    }

    /// Without a range, replaces everything.
    pub(super) fn replace(&mut self, range: Option<Range>, text: &str) {
        let Some(range) = range else {
            self.rope = Rope::from_str(text);
            return;
        };
        let (start, end) = (self.char_at(range.start), self.char_at(range.end));
        self.rope.remove(start.min(end)..start.max(end));
        self.rope.insert(start.min(end), text);
    }

    pub(super) fn offset(&self, position: Position) -> TextSize {
        let byte = self.rope.char_to_byte(self.char_at(position));
        TextSize::new(byte.saturating_sub(self.mark_length()) as u32)
    }

    pub(super) fn text_range(&self, range: Range) -> TextRange {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        TextRange::new(start.min(end), start.max(end))
    }

    pub(super) fn position(&self, offset: TextSize) -> Position {
        let rope = &self.rope;
        let byte = (usize::from(offset) + self.mark_length()).min(rope.len_bytes());
        let line = rope.byte_to_line(byte);
        let start = rope.line_to_byte(line);
        let character = match self.encoding {
            Encoding::Utf16 if rope.len_bytes() != rope.len_chars() => {
                let units = |byte| rope.char_to_utf16_cu(rope.byte_to_char(byte));
                units(byte) - units(start)
            }
            _ => byte - start,
        };
        Position::new(line as u32, character as u32)
    }

    pub(super) fn range(&self, range: TextRange) -> Range {
        Range::new(self.position(range.start()), self.position(range.end()))
    }

    /// A position past the end of its line, or of the text, means that end.
    fn char_at(&self, position: Position) -> usize {
        let Some(line) = self.rope.get_line(position.line as usize) else {
            return self.rope.len_chars();
        };
        let line_end =
            line.chars_at(line.len_chars()).reversed().take_while(|c| "\r\n".contains(*c));
        let content = line.slice(..line.len_chars() - line_end.count());
        let column = position.character as usize;
        self.rope.line_to_char(position.line as usize)
            + match self.encoding {
                Encoding::Utf8 => content.byte_to_char(column.min(content.len_bytes())),
                Encoding::Utf16 => content.utf16_cu_to_char(column.min(content.len_utf16_cu())),
            }
    }

    fn mark_length(&self) -> usize {
        self.rope.get_char(0).filter(|&c| c == '\u{FEFF}').map_or(0, char::len_utf8)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_and_offsets_agree_in_both_encodings() {
        let text = "\u{FEFF}a\r\n\x0C😀語 b\rc\u{2028}d\n";
        for (encoding, b, d) in [(Encoding::Utf16, 5, 2), (Encoding::Utf8, 9, 4)] {
            let positions = Positions::new(text, encoding);
            for (letter, expected) in [('b', Position::new(1, b)), ('d', Position::new(2, d))] {
                let offset = TextSize::new(positions.text().find(letter).unwrap() as u32);
                assert_eq!(positions.position(offset), expected);
                assert_eq!(positions.offset(expected), offset);
            }
        }
    }

    #[test]
    fn a_position_out_of_bounds_means_the_nearest_end() {
        let mut positions = Positions::new("ab\r\ncd", Encoding::Utf16);
        positions.replace(Some(Range::new(Position::new(0, 99), Position::new(0, 99))), "!");
        positions.replace(Some(Range::new(Position::new(9, 0), Position::new(1, 1))), "?");
        assert_eq!(positions.text(), "ab!\r\nc?");
    }
}
