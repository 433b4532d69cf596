//! The spelling of one reference.

use crate::TextRange;
use crate::builder::span;
use crate::dialects::yacc::flavor::{Flavor, Language, NamedReferences, Trait};
use crate::dialects::yacc::lexer::{is_name_byte, is_name_start};

/// The most bytes in the tag of a reference, so that a line full of `$<` is read in linear time.
const LONGEST_TAG: usize = 1000;

pub(super) struct Written {
    pub(super) range: TextRange,
    pub(super) key: TextRange,
    pub(super) kind: Key,
    pub(super) tag: Option<TextRange>,
    pub(super) is_location: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Key {
    Result,
    /// `None` if it overflows.
    Number(Option<i32>),
    /// Without brackets, it runs on over dots and dashes that may belong to the code.
    Name {
        is_bracketed: bool,
    },
}

/// The references at `sigils`, and the place of each stray sigil that the generator warns of.
pub(super) fn references(
    text: &str,
    sigils: &[u32],
    flavor: &Flavor,
) -> impl Iterator<Item = Result<Written, usize>> {
    let mut done = 0;
    sigils.iter().map(|&at| at as usize).filter_map(move |at| {
        let found = (at >= done).then(|| reference(text, at, flavor))?;
        done = found.as_ref().map_or(done, |it| it.range.end().into());
        found.map(Ok).or(flavor.has(Trait::Fussy).then_some(Err(at)))
    })
}

/// The reference whose `$` or `@` is at `start`.
fn reference(text: &str, start: usize, flavor: &Flavor) -> Option<Written> {
    let bytes = text.as_bytes();
    let byte = |at: usize| bytes.get(at).copied().unwrap_or(0);
    let skip = |from: usize, wanted: fn(u8) -> bool| {
        from + bytes[from..].iter().take_while(|&&it| wanted(it)).count()
    };
    // Lrama's `$:1` is the place of a value on the stack, which has no type either.
    let is_index = flavor.has(Trait::Parameters) && bytes[start..].starts_with(b"$:");
    let is_location = bytes[start] == b'@' || is_index;
    if is_location && !flavor.has(Trait::Locations) {
        return None;
    }
    let has_names = flavor.names != NamedReferences::Nothing;
    let tag = match !is_location && byte(start + 1) == b'<' {
        true => Some(tag(bytes, start + 2)?),
        false => None,
    };
    let at = tag.map_or(start, |tag| tag.end().into()) + 1 + usize::from(is_index);
    let (kind, key, end) = match byte(at) {
        b'$' if flavor.language != Language::Rust => (Key::Result, span(at, at + 1), at + 1),
        first if byte(at + usize::from(first == b'-')).is_ascii_digit() => {
            let end = skip(at + 1, |it| it.is_ascii_digit());
            (Key::Number(text[at..end].parse().ok()), span(at, end), end)
        }
        b'[' if has_names && is_name_start(byte(at + 1)) => {
            let end = Some(skip(at + 1, is_name_byte)).filter(|&end| byte(end) == b']')?;
            (Key::Name { is_bracketed: true }, span(at + 1, end), end + 1)
        }
        first if has_names && is_name_start(first) => {
            let end = skip(at, is_name_byte);
            (Key::Name { is_bracketed: false }, span(at, end), end)
        }
        _ => return None,
    };
    Some(Written { range: span(start, end), key, kind, tag, is_location })
}

fn tag(bytes: &[u8], start: usize) -> Option<TextRange> {
    let line = (start..bytes.len()).take(LONGEST_TAG);
    let mut line = line.take_while(|&at| !matches!(bytes[at], b'\n' | b'\r'));
    let end = line.find(|&at| bytes[at] == b'>' && bytes[at - 1] != b'-')?;
    (end > start).then(|| span(start, end))
}
