//! The bytes of a pattern, with its names expanded, and the places of its errors.

use text_size::TextRange;

use super::{Broken, Parsed, Parser, Source};
use crate::builder::span;
use crate::lexers::flex::{MAX_UNCLOSED, name_length};
use crate::{ProblemKind, Severity};

const MAX_DEPTH: usize = 100;
/// For all the rules of a file together.
const MAX_EXPANDED_BYTES: usize = 1 << 20;

impl<'a> Parser<'_, 'a> {
    /// The next byte that means something, after expanding names and passing comments.
    pub(super) fn next(&mut self) -> Parsed<Option<u8>> {
        loop {
            while self.sources.len() > 1 && self.peek().is_none() {
                self.sources.pop();
            }
            let rest = if self.opens { &[] } else { self.rest() };
            let unclosed = &mut self.reader.unclosed;
            let mut until = |end: &[u8]| {
                let found = (*unclosed < MAX_UNCLOSED).then(|| memchr::memmem::find(rest, end))?;
                *unclosed += usize::from(found.is_none());
                found.map(|at| at + end.len())
            };
            let name = rest.strip_prefix(b"{").map_or(0, name_length);
            let skipped = match rest {
                [b'(', b'?', b'#', ..] => until(b")"),
                [b'/', b'*', ..] if self.flags.skips_blanks => until(b"*/"),
                [byte, ..] if self.flags.skips_blanks && byte.is_ascii_whitespace() => Some(1),
                _ if name > 0 && rest.get(name + 1) == Some(&b'}') => {
                    self.expand(name)?;
                    continue;
                }
                _ => None,
            };
            let Some(length) = skipped else { return Ok(self.peek()) };
            self.skip(length);
        }
    }

    fn expand(&mut self, length: usize) -> Parsed<()> {
        let (place, text) = (self.place(length + 2), self.reader.text);
        let name = &text[place][1..=length];
        self.skip(length + 2);
        let Some(&index) = self.reader.defined.get(name) else {
            let message = format!("`{name}` is not defined above the first `%%`");
            self.reader.report(Severity::Error, ProblemKind::InvalidReference, place, message);
            return Err(Broken);
        };
        if self.sources.iter().any(|it| it.definition == Some(index)) {
            return Err(self.fail_at(place, format!("`{name}` is defined in terms of itself")));
        }
        let pattern = self.reader.definitions[index].pattern;
        self.reader.expanded += usize::from(pattern.len()) + 1;
        if self.reader.expanded > MAX_EXPANDED_BYTES || self.sources.len() > MAX_DEPTH {
            return Err(self.too_large());
        }
        let is_bare = self.reader.options.lex_compat
            || text[pattern].starts_with('^')
            || text[pattern].ends_with('$')
            || self.in_context && self.ends_after(0);
        let (at, end) = (pattern.start().into(), pattern.end().into());
        self.sources.push(Source { at, end, definition: Some(index), closes: !is_bare });
        self.opens = !is_bare;
        Ok(())
    }

    /// Whether the whole pattern ends after so many more bytes.
    pub(super) fn ends_after(&self, mut skipped: usize) -> bool {
        for source in self.sources.iter().rev() {
            let rest = &self.reader.text.as_bytes()[source.at..source.end];
            match rest.get(std::mem::take(&mut skipped)) {
                Some(byte) => return byte.is_ascii_whitespace() && !self.flags.skips_blanks,
                None if source.closes => return false,
                None => {}
            }
        }
        true
    }

    fn top(&mut self) -> &mut Source {
        let last = self.sources.len() - 1;
        &mut self.sources[last]
    }

    /// What is left of the innermost source.
    pub(super) fn rest(&self) -> &'a [u8] {
        let source = &self.sources[self.sources.len() - 1];
        &self.reader.text.as_bytes()[source.at..source.end]
    }

    pub(super) fn peek(&self) -> Option<u8> {
        let closer = self.sources[self.sources.len() - 1].closes.then_some(b')');
        if self.opens { Some(b'(') } else { self.rest().first().copied().or(closer) }
    }

    pub(super) fn bump(&mut self) {
        if std::mem::take(&mut self.opens) {
        } else if self.rest().is_empty() {
            self.top().closes = false;
        } else {
            self.skip(1);
        }
    }

    pub(super) fn skip(&mut self, length: usize) {
        self.top().at += length;
    }

    pub(super) fn eat(&mut self, byte: u8) -> Parsed<bool> {
        let is_there = self.next()? == Some(byte);
        if is_there {
            self.bump();
        }
        Ok(is_there)
    }

    pub(super) fn descend(&mut self) -> Parsed<()> {
        self.depth += 1;
        if self.depth > MAX_DEPTH { Err(self.too_large()) } else { Ok(()) }
    }

    /// The next so many bytes, or the last character if there are none.
    pub(super) fn place(&self, length: usize) -> TextRange {
        let (text, at) = (self.reader.text, self.sources[self.sources.len() - 1].at);
        let length = length.min(self.rest().len());
        let start = if length == 0 { at.saturating_sub(1) } else { at };
        span(text.floor_char_boundary(start), text.ceil_char_boundary(at + length))
    }

    pub(super) fn fail(&mut self, length: usize, message: impl Into<String>) -> Broken {
        self.fail_at(self.place(length), message)
    }

    pub(super) fn fail_at(&mut self, place: TextRange, message: impl Into<String>) -> Broken {
        self.reader.error(place, message);
        Broken
    }

    pub(super) fn blank_in_definition(&mut self) -> Broken {
        self.fail(
            self.rest().len(),
            "a definition runs to the end of its line, so this blank ends up inside a pattern",
        )
    }

    fn too_large(&mut self) -> Broken {
        let message = "this lexer is not analysed, because its patterns are too large or too deep";
        self.reader.notice(message);
        Broken
    }
}
