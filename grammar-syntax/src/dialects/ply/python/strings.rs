//! The values of string literals, with the place in the file of each character.

use std::ops::Range;

use text_size::{TextRange, TextSize};

use super::{Kind, Source};

/// The value of one string literal, or of several that follow each other.
#[derive(Clone)]
pub(crate) struct Text {
    pub(crate) value: String,
    /// By byte of the value: the character or the escape that it comes from.
    places: Vec<TextRange>,
    /// Between the first quotes and the last.
    pub(crate) inside: TextRange,
}

/// A run of characters without white space.
#[derive(Clone, Copy)]
pub(crate) struct Word<'a> {
    pub(crate) text: &'a str,
    pub(crate) range: TextRange,
}

impl Text {
    /// `None` unless all the tokens are plain strings, which an f-string is not.
    pub(crate) fn of(source: &Source, tokens: Range<usize>) -> Option<Self> {
        let mut text =
            Self { value: String::new(), places: Vec::new(), inside: TextRange::default() };
        for token in tokens.clone() {
            let written = Some(source.text(token)).filter(|_| source.is(token, Kind::String))?;
            let (prefix, quoted) = written.split_at(written.find(['"', '\''])?);
            prefix.chars().all(|it| "rRuU".contains(it)).then_some(())?;
            let is_long =
                quoted.len() >= 6 && (quoted.starts_with("'''") || quoted.starts_with("\"\"\""));
            let quotes = TextSize::new(if is_long { 3 } else { 1 });
            let range = source.range(token);
            let inside =
                TextRange::new(range.start() + TextSize::of(prefix) + quotes, range.end() - quotes);
            text.append(&source.text[inside], inside.start(), prefix.contains(['r', 'R']));
            text.inside = if token == tokens.start { inside } else { text.inside.cover(inside) };
        }
        (!tokens.is_empty()).then_some(text)
    }

    /// A name that stands for itself, as one in capitals does in a class of SLY.
    pub(crate) fn bare(name: &str, range: TextRange) -> Self {
        Self { value: name.to_owned(), places: vec![range; name.len()], inside: range }
    }

    fn append(&mut self, mut rest: &str, mut at: TextSize, is_raw: bool) {
        while let Some(first) = rest.chars().next() {
            let (value, length) = match rest.as_bytes() {
                _ if is_raw => (Some(first), first.len_utf8()),
                [b'\\', b'\r', b'\n', ..] => (None, 3),
                [b'\\', b'\r' | b'\n', ..] => (None, 2),
                [b'\\', b'n', ..] => (Some('\n'), 2),
                [b'\\', b'r', ..] => (Some('\r'), 2),
                [b'\\', b't', ..] => (Some('\t'), 2),
                [b'\\', escaped @ (b'\\' | b'\'' | b'"'), ..] => (Some(char::from(*escaped)), 2),
                _ => (Some(first), first.len_utf8()),
            };
            let place = TextRange::at(at, TextSize::new(length as u32));
            self.value.extend(value);
            self.places.resize(self.value.len(), place);
            (rest, at) = (&rest[length..], place.end());
        }
    }

    /// The place of a part of the value, which is not empty.
    fn place_of(&self, part: &str) -> TextRange {
        let start = part.as_ptr().addr() - self.value.as_ptr().addr();
        self.places[start].cover(self.places[start + part.len() - 1])
    }

    /// `part` is a part of the value, and not empty.
    pub(crate) fn word<'a>(&self, part: &'a str) -> Word<'a> {
        Word { text: part, range: self.place_of(part) }
    }

    pub(crate) fn words<'a>(&self, part: &'a str) -> Vec<Word<'a>> {
        part.split_whitespace().map(|it| self.word(it)).collect()
    }

    /// The words of each line that has any, and where the line ends.
    pub(crate) fn lines(&self) -> impl Iterator<Item = (Vec<Word<'_>>, TextSize)> {
        let lines = self.value.split(['\n', '\r']).filter(|it| !it.trim().is_empty());
        lines.map(|line| (self.words(line), self.place_of(line).end()))
    }
}
