//! The pattern language. As in flex, `{NAME}` is replaced by the text of its definition while the
//! pattern is read, so the input is a stack of texts.

mod class;
mod input;

use super::Reader;
use crate::lexers::{Bytes, Pattern, Trigger};

/// Reports have been made.
struct Broken;
type Parsed<T> = Result<T, Broken>;

/// A stretch of the file that is being read.
struct Source {
    at: usize,
    end: usize,
    definition: Option<usize>,
    /// A `)` that is not in the file follows it.
    closes: bool,
}

#[derive(Clone, Copy, Default)]
struct Flags {
    any_case: bool,
    dot_matches_all: bool,
    skips_blanks: bool,
}

struct Parser<'r, 'a> {
    reader: &'r mut Reader<'a>,
    sources: Vec<Source>,
    /// A `(` that is not in the file comes next.
    opens: bool,
    flags: Flags,
    depth: usize,
    in_context: bool,
}

impl Reader<'_> {
    /// Reads up to the blank after the pattern, or up to an error.
    pub(super) fn read_pattern(&mut self) -> Option<Trigger> {
        let rule = Source { at: self.at, end: self.text.len(), definition: None, closes: false };
        let flags = Flags { any_case: self.options.any_case, ..Flags::default() };
        let sources = vec![rule];
        let mut parser =
            Parser { reader: self, sources, opens: false, flags, depth: 0, in_context: false };
        let trigger = parser.rule();
        let end = parser.sources[0].at;
        self.at = self.text.ceil_char_boundary(end);
        trigger.ok()
    }
}

impl Parser<'_, '_> {
    fn rule(&mut self) -> Parsed<Trigger> {
        let mut trigger = Trigger::new(Vec::new(), None);
        trigger.at_line_start = self.eat(b'^')?;
        trigger.pattern = Some(self.choice()?);
        if self.eat(b'/')? {
            self.in_context = true;
            trigger.followed_by = Some(self.choice()?);
        }
        match self.next()? {
            Some(b'$' | b'/') if self.in_context => {
                Err(self.fail(1, "a pattern can have only one trailing context, `/` or `$`"))
            }
            Some(b'$') => {
                self.bump();
                self.next()?;
                Ok(Trigger { followed_by: Some(Pattern::literal(b"\n")), ..trigger })
            }
            Some(b')') => Err(self.fail(1, "this `)` closes nothing; to match it, write `\")\"`")),
            Some(_) if self.sources.len() > 1 => Err(self.blank_in_definition()),
            _ => Ok(trigger),
        }
    }

    fn choice(&mut self) -> Parsed<Pattern> {
        let mut choices = vec![self.sequence()?];
        while self.eat(b'|')? {
            choices.push(self.sequence()?);
        }
        Ok(if choices.len() == 1 { choices.remove(0) } else { Pattern::Choice(choices) })
    }

    fn sequence(&mut self) -> Parsed<Pattern> {
        let (mut parts, depth) = (Vec::new(), self.depth);
        while let Some(byte) = self.next()? {
            let counts = match byte {
                b'|' | b')' | b'/' | b' ' | b'\t' | b'\r' | b'\n' => break,
                b'$' if self.ends_after(1) => break,
                b'*' | b'+' | b'?' | b'{' if parts.is_empty() => break,
                b'*' => (0, None),
                b'+' => (1, None),
                b'?' => (0, Some(1)),
                b'{' => self.counts()?,
                _ => {
                    self.depth = depth;
                    parts.push(self.atom(byte)?);
                    continue;
                }
            };
            self.bump();
            self.descend()?;
            let is_loose = byte == b'{' && self.reader.options.loose_counts;
            let repeated = parts.split_off(if is_loose { 0 } else { parts.len() - 1 });
            parts.push(Pattern::Repeat(Box::new(Pattern::Sequence(repeated)), counts.0, counts.1));
        }
        self.depth = depth;
        match (parts.len(), self.peek()) {
            (0, Some(byte)) if byte.is_ascii_graphic() => {
                let sign = char::from(byte);
                let message =
                    format!("expected a pattern before `{sign}`; to match it, write `\"{sign}\"`");
                Err(self.fail(1, message))
            }
            (0, _) => Err(self.fail(0, "the pattern ends too early")),
            (1, _) => Ok(parts.remove(0)),
            _ => Ok(Pattern::Sequence(parts)),
        }
    }

    /// `{2}`, `{2,}` or `{2,5}`, up to its closing brace.
    fn counts(&mut self) -> Parsed<(u32, Option<u32>)> {
        let rest = self.rest();
        let mut nearby = rest.iter().take(32).take_while(|&&it| it != b'\n');
        let length = nearby.position(|&it| it == b'}').unwrap_or(0);
        let inside = str::from_utf8(rest.get(1..length).unwrap_or_default()).unwrap_or_default();
        let number = |text: &str| text.parse::<u32>().ok();
        let counts = match inside.split_once(',') {
            Some((least, "")) => number(least).map(|least| (least, None)),
            Some((least, most)) => number(least).zip(number(most).map(Some)),
            None => number(inside).map(|count| (count, Some(count))),
        };
        match counts {
            None => Err(self.fail(
                1,
                "expected a name or a count in braces; an action needs a blank before it",
            )),
            Some((least, most)) if most.unwrap_or(least) < least.max(1) => {
                Err(self.fail(length + 1, "the largest count must be positive, and come last"))
            }
            Some(counts) => {
                self.skip(length);
                Ok(counts)
            }
        }
    }

    fn atom(&mut self, byte: u8) -> Parsed<Pattern> {
        match byte {
            b'(' => self.group(),
            b'[' => self.classes().map(Pattern::Byte),
            b'"' => self.quoted(),
            b'}' => Err(self.fail(1, "this `}` closes nothing; to match it, write `\"}\"`")),
            b'.' => {
                self.bump();
                let excluded = (!self.flags.dot_matches_all).then_some(b'\n');
                Ok(Pattern::Byte(Bytes::from_iter(excluded).complement()))
            }
            _ => Ok(self.character()),
        }
    }

    fn character(&mut self) -> Pattern {
        let byte = self.escaped();
        Pattern::Byte(self.cased(Bytes::from_iter([byte])))
    }

    fn cased(&self, bytes: Bytes) -> Bytes {
        if self.flags.any_case { bytes.in_any_case() } else { bytes }
    }

    fn quoted(&mut self) -> Parsed<Pattern> {
        let (opener, mut parts) = (self.place(1), Vec::new());
        self.bump();
        loop {
            match self.rest().first() {
                Some(b'"') => break,
                Some(b'\n') | None => {
                    return Err(self.fail_at(opener, "this quote is never closed"));
                }
                _ => parts.push(self.character()),
            }
        }
        self.bump();
        Ok(Pattern::Sequence(parts))
    }

    fn group(&mut self) -> Parsed<Pattern> {
        let (opener, outer, is_written) = (self.place(1), self.flags, !self.opens);
        self.descend()?;
        self.bump();
        if is_written && self.rest().starts_with(b"?") {
            self.read_flags()?;
        }
        let inside = self.choice()?;
        match self.next()? {
            Some(b')') => self.bump(),
            Some(b'/') => return Err(self.fail(1, "trailing context cannot stand in parentheses or in a definition; to match a slash, write `\"/\"`")),
            _ if self.sources.len() > 1 && !is_written => return Err(self.blank_in_definition()),
            _ => return Err(self.fail_at(opener, "this `(` is not closed before the pattern ends")),
        }
        self.flags = outer;
        Ok(inside)
    }

    fn read_flags(&mut self) -> Parsed<()> {
        let mut on = true;
        loop {
            self.bump();
            match self.rest().first() {
                Some(b'i') => self.flags.any_case = on,
                Some(b's') => self.flags.dot_matches_all = on,
                Some(b'x') => self.flags.skips_blanks = on,
                Some(b'-') => on = false,
                Some(b':') => break,
                _ => return Err(self.fail(1, "expected the flags `i`, `s` or `x`, and then `:`")),
            }
        }
        self.bump();
        Ok(())
    }
}
