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
        self.locate(offset).0
    }

    pub(super) fn range(&self, range: TextRange) -> Range {
        let (start, rest) = self.locate(range.start());
        let on_one_line = |it: &&str| memchr::memchr2(b'\n', b'\r', it.as_bytes()).is_none();
        match rest.get(..range.len().into()).filter(on_one_line) {
            Some(text) => {
                Range::new(start, Position::new(start.line, start.character + self.width(text)))
            }
            None => Range::new(start, self.position(range.end())),
        }
    }

    /// Also returns the rest of the rope's chunk, from `offset` on.
    fn locate(&self, offset: TextSize) -> (Position, &str) {
        let rope = &self.rope;
        let byte = (usize::from(offset) + self.mark_length).min(rope.len_bytes());
        let (chunk, chunk_start, _, first_line) = rope.chunk_at_byte(byte);
        let (before, rest) = chunk.split_at(chunk.floor_char_boundary(byte - chunk_start));
        let line = first_line + str_utils::byte_to_line_idx(chunk, before.len());
        // A rope keeps `\r\n` in one chunk.
        let splits_line_end = before.ends_with('\r') && rest.starts_with('\n');
        let character = match memchr::memrchr2(b'\n', b'\r', before.as_bytes()) {
            Some(end) if !splits_line_end => self.width(&before[end + 1..]),
            _ => self.width_in_rope(rope.line_to_byte(line), byte),
        };
        (Position::new(line as u32, character), rest)
    }

    fn width(&self, text: &str) -> u32 {
        match self.encoding {
            Encoding::Utf16 if !text.is_ascii() => text.encode_utf16().count() as u32,
            _ => text.len() as u32,
        }
    }

    fn width_in_rope(&self, start: usize, end: usize) -> u32 {
        let units = |byte| match self.encoding {
            Encoding::Utf16 => self.rope.char_to_utf16_cu(self.rope.byte_to_char(byte)),
            Encoding::Utf8 => byte,
        };
        (units(end) - units(start)) as u32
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
            let [start, end] = [offset.saturating_sub(5), offset]
                .map(|it| TextSize::new(text.floor_char_boundary(it) as u32));
            assert_eq!(positions.position(end), expected, "at {offset}");
            assert_eq!(positions.range(TextRange::new(start, end)).end, expected, "to {offset}");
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
