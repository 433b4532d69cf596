//! The characters of a terminal such as `[a-z]`, so that the input of a trace can be plain text.

use std::ops::RangeInclusive;

#[derive(Debug)]
pub(in crate::dialects::textbook) struct Class {
    ranges: Vec<RangeInclusive<char>>,
    is_negated: bool,
}

impl Class {
    /// Of `[^a-z_]`, `#x20`, `'a'..'z'` or `"0" | ... | "9"`.
    pub(in crate::dialects::textbook) fn named(name: &str) -> Option<Self> {
        let only = |range| Some(Self { ranges: vec![range], is_negated: false });
        let Some(inside) = name.strip_prefix('[').and_then(|it| it.strip_suffix(']')) else {
            if name.starts_with("#x") {
                return character(name).and_then(|(c, _)| only(c..=c));
            }
            let is_range = name.contains("..") || name.contains('…') || name.contains(['"', '\'']);
            let mut ends = name.chars().filter(|it| it.is_alphanumeric());
            let (from, to) = (ends.next().filter(|_| is_range)?, ends.next()?);
            return only(from..=to).filter(|_| ends.next().is_none());
        };
        let mut rest = inside.strip_prefix('^').unwrap_or(inside);
        let mut class = Self { ranges: Vec::new(), is_negated: rest.len() < inside.len() };
        while let Some((from, after)) = character(rest) {
            let (to, after) = after.strip_prefix('-').and_then(character).unwrap_or((from, after));
            class.ranges.push(from..=to);
            rest = after;
        }
        Some(class)
    }

    pub(in crate::dialects::textbook) fn contains(&self, c: char) -> bool {
        self.ranges.iter().any(|it| it.contains(&c)) != self.is_negated
    }
}

/// The character that starts `text`, and the text after it.
fn character(text: &str) -> Option<(char, &str)> {
    for (prefix, most) in [("#x", 6), ("\\x", 2), ("\\u", 4)] {
        let Some(rest) = text.strip_prefix(prefix) else { continue };
        let digits = rest.bytes().take(most).take_while(u8::is_ascii_hexdigit).count();
        if let Some(c) = u32::from_str_radix(&rest[..digits], 16).ok().and_then(char::from_u32) {
            return Some((c, &rest[digits..]));
        }
    }
    let mut chars = text.chars();
    let c = match chars.next()? {
        '\\' => match chars.next() {
            Some('n') => '\n',
            Some('r') => '\r',
            Some('t') => '\t',
            other => other.unwrap_or('\\'),
        },
        plain => plain,
    };
    Some((c, chars.as_str()))
}
