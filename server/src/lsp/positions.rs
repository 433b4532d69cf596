//! Between the protocol's positions and byte offsets.

use ropey::{Rope, str_utils};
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
    /// Of the byte-order mark, if the rope starts with one.
    mark_length: usize,
}

impl Positions {
    pub(super) fn new(text: &str, encoding: Encoding) -> Self {
        let rope = Rope::from_str(text);
        Self { mark_length: mark_length(&rope), rope, encoding }
    }

    pub(super) fn text(&self) -> String {
        self.rope.byte_slice(self.mark_length..).into()
    }

    /// Without a range, replaces everything.
    pub(super) fn replace(&mut self, range: Option<Range>, text: &str) {
        let Some(range) = range else {
            *self = Self::new(text, self.encoding);
            return;
        };
        let (start, end) = (self.char_at(range.start), self.char_at(range.end));
        self.rope.remove(start.min(end)..start.max(end));
        self.rope.insert(start.min(end), text);
        self.mark_length = mark_length(&self.rope);
    }

    pub(super) fn offset(&self, position: Position) -> TextSize {
        let byte = self.rope.char_to_byte(self.char_at(position));
        TextSize::new(byte.saturating_sub(self.mark_length) as u32)
    }

    pub(super) fn text_range(&self, range: Range) -> TextRange {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        TextRange::new(start.min(end), start.max(end))
    }

    pub(super) fn position(&self, offset: TextSize) -> Position {
        let rope = &self.rope;
        let byte = (usize::from(offset) + self.mark_length).min(rope.len_bytes());
        let (chunk, chunk_start, _, first_line) = rope.chunk_at_byte(byte);
        let inside = chunk.floor_char_boundary(byte - chunk_start);
        let breaks = str_utils::byte_to_line_idx(chunk, inside);
        let line = first_line + breaks;
        // Most lines start in the same chunk, which spares the searches through the rope.
        if let Some(end) = memchr::memrchr2(b'\n', b'\r', &chunk.as_bytes()[..inside])
            .filter(|_| !splits_line_end(chunk, inside))
        {
            let before = &chunk[end + 1..inside];
            let character = match self.encoding {
                Encoding::Utf16 if !before.is_ascii() => before.encode_utf16().count(),
                _ => before.len(),
            };
            return Position::new(line as u32, character as u32);
        }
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
}

fn mark_length(rope: &Rope) -> usize {
    rope.get_char(0).filter(|&c| c == '\u{FEFF}').map_or(0, char::len_utf8)
}

/// A rope keeps `\r\n` in one chunk.
fn splits_line_end(chunk: &str, at: usize) -> bool {
    chunk[..at].ends_with('\r') && chunk[at..].starts_with('\n')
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
    fn positions_are_right_in_every_chunk_of_a_long_text() {
        let mut random = fastrand::Rng::with_seed(1);
        let long = "語".repeat(700);
        let pieces = ["a", "bc", "é", "😀", "\n", "\r\n", "\r ", " "];
        let mut piece = |_| if random.u16(..1000) == 0 { &long } else { pieces[random.usize(..8)] };
        let text: String = (0..6000).map(&mut piece).collect();
        let positions = Positions::new(&text, Encoding::Utf16);
        let mut expected = Position::new(0, 0);
        for (offset, character) in text.char_indices() {
            assert_eq!(positions.position(TextSize::new(offset as u32)), expected, "at {offset}");
            expected = match character {
                '\n' | '\r' if !text[offset..].starts_with("\r\n") => {
                    Position::new(expected.line + 1, 0)
                }
                _ => {
                    Position::new(expected.line, expected.character + character.len_utf16() as u32)
                }
            };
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
