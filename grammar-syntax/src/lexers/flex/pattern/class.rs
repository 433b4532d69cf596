//! Character classes.

use super::{Parsed, Parser};
use crate::lexers::Bytes;
use crate::lexers::actions::unescape;

impl Parser<'_, '_> {
    /// A class, and those that `{-}` and `{+}` join to it.
    pub(super) fn classes(&mut self) -> Parsed<Bytes> {
        let mut bytes = self.class()?;
        while let [b'{', sign @ (b'-' | b'+'), b'}', b'[', ..] = self.rest() {
            self.skip(3);
            let other = self.class()?;
            bytes = match sign {
                b'+' => bytes.union(other),
                _ => bytes.complement().union(other).complement(),
            };
        }
        Ok(bytes)
    }

    fn class(&mut self) -> Parsed<Bytes> {
        let opener = self.place(1);
        let is_negated = self.rest().starts_with(b"[^");
        self.skip(1 + usize::from(is_negated));
        let (mut bytes, mut is_first) = (Bytes::default(), true);
        loop {
            let more = match self.rest() {
                [] | [b'\n', ..] => return Err(self.fail_at(opener, "this `[` is never closed")),
                [b']', ..] if !is_first => break,
                _ => match self.named_class()? {
                    Some(named) => named,
                    None => self.range()?,
                },
            };
            (bytes, is_first) = (bytes.union(more), false);
        }
        self.skip(1);
        let bytes = self.cased(bytes);
        Ok(if is_negated { bytes.complement() } else { bytes })
    }

    fn range(&mut self) -> Parsed<Bytes> {
        let (start, low) = (self.place(1), self.escaped());
        if !matches!(self.rest(), [b'-', next, ..] if !b"]\n".contains(next)) {
            return Ok(Bytes::from_iter([low]));
        }
        self.skip(1);
        let high = self.escaped();
        if high < low {
            let message = "this range runs backwards; to match `-`, put it last in the class";
            return Err(self.fail_at(start.cover(self.place(0)), message));
        }
        Ok((low..=high).collect())
    }

    /// `[:alpha:]` or `[:^alpha:]`.
    fn named_class(&mut self) -> Parsed<Option<Bytes>> {
        let Some(rest) = self.rest().strip_prefix(b"[:") else { return Ok(None) };
        let is_negated = rest.starts_with(b"^");
        let rest = &rest[usize::from(is_negated)..];
        let (name, after) =
            rest.split_at(rest.iter().take_while(|it| it.is_ascii_alphabetic()).count());
        if name.is_empty() || !after.starts_with(b":]") {
            return Ok(None);
        }
        let length = name.len() + 4 + usize::from(is_negated);
        let holds: fn(&u8) -> bool = match &name.to_ascii_lowercase()[..] {
            b"alnum" => u8::is_ascii_alphanumeric,
            b"alpha" => u8::is_ascii_alphabetic,
            b"blank" => |it| b" \t".contains(it),
            b"cntrl" => u8::is_ascii_control,
            b"digit" => u8::is_ascii_digit,
            b"graph" => u8::is_ascii_graphic,
            b"lower" => u8::is_ascii_lowercase,
            b"print" => |it| (b' '..=b'~').contains(it),
            b"punct" => u8::is_ascii_punctuation,
            b"space" => |it| b" \t\n\x0b\x0c\r".contains(it),
            b"upper" => u8::is_ascii_uppercase,
            b"xdigit" => u8::is_ascii_hexdigit,
            _ => return Err(self.fail(length, "flex has no character class of this name")),
        };
        self.skip(length);
        Ok(Some((0..=255).filter(|it| holds(it) != is_negated).collect()))
    }

    /// One byte, written plainly or with a backslash.
    pub(super) fn escaped(&mut self) -> u8 {
        let (byte, length) = unescape(self.rest());
        self.skip(length);
        byte
    }
}
