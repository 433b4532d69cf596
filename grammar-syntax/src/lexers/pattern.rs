//! Regular expressions over bytes.

use regex_syntax::hir::{Class, ClassBytes, ClassBytesRange, Hir, Repetition};

/// A regular expression, with all names expanded. Readers bound its depth.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pattern {
    /// Any one of these bytes.
    Byte(Bytes),
    /// Each in turn. With none, the empty text.
    Sequence(Vec<Pattern>),
    /// Any one of them. With none, nothing matches.
    Choice(Vec<Pattern>),
    /// At least so many times, and at most so many.
    Repeat(Box<Pattern>, u32, Option<u32>),
}

/// A set of bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Bytes([u64; 4]);

impl Bytes {
    /// Whether the byte is in the set.
    pub fn contains(self, byte: u8) -> bool {
        self.0[usize::from(byte / 64)] >> (byte % 64) & 1 == 1
    }

    /// In order.
    pub fn iter(self) -> impl Iterator<Item = u8> {
        (0..4u8).flat_map(move |word| {
            let rest = |bits: &u64| Some(bits & bits.wrapping_sub(1));
            let all = std::iter::successors(Some(self.0[usize::from(word)]), rest);
            all.take_while(|&bits| bits != 0).map(move |it| word * 64 + it.trailing_zeros() as u8)
        })
    }

    /// The bytes of either set.
    pub fn union(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }

    /// Every other byte.
    pub fn complement(self) -> Self {
        Self(self.0.map(|word| !word))
    }

    /// With the other case of each letter.
    pub fn in_any_case(self) -> Self {
        self.iter().flat_map(|it| [it.to_ascii_lowercase(), it.to_ascii_uppercase()]).collect()
    }
}

impl FromIterator<u8> for Bytes {
    fn from_iter<T: IntoIterator<Item = u8>>(bytes: T) -> Self {
        let mut set = Self::default();
        for byte in bytes {
            set.0[usize::from(byte / 64)] |= 1 << (byte % 64);
        }
        set
    }
}

impl Pattern {
    /// Exactly these bytes.
    pub fn literal(text: &[u8]) -> Self {
        Self::Sequence(text.iter().map(|&byte| Self::Byte(Bytes::from_iter([byte]))).collect())
    }

    /// The length of its matches, if they all have the same.
    pub(super) fn fixed_length(&self) -> Option<usize> {
        match self {
            Self::Byte(_) => Some(1),
            Self::Sequence(parts) => {
                parts.iter().try_fold(0usize, |sum, it| sum.checked_add(it.fixed_length()?))
            }
            Self::Choice(parts) => {
                let length = parts.first()?.fixed_length()?;
                parts[1..].iter().all(|it| it.fixed_length() == Some(length)).then_some(length)
            }
            Self::Repeat(part, least, most) if Some(*least) == *most => {
                part.fixed_length()?.checked_mul(*least as usize)
            }
            Self::Repeat(..) => None,
        }
    }

    /// Whether it matches texts of any length.
    pub fn is_unbounded(&self) -> bool {
        match self {
            Self::Byte(_) => false,
            Self::Sequence(parts) | Self::Choice(parts) => parts.iter().any(Self::is_unbounded),
            Self::Repeat(part, _, most) => most.is_none() || part.is_unbounded(),
        }
    }

    pub(super) fn hir(&self) -> Hir {
        match self {
            Self::Byte(bytes) => {
                let ranges = bytes.iter().map(|byte| ClassBytesRange::new(byte, byte));
                Hir::class(Class::Bytes(ClassBytes::new(ranges)))
            }
            Self::Sequence(parts) => Hir::concat(parts.iter().map(Self::hir).collect()),
            Self::Choice(parts) => Hir::alternation(parts.iter().map(Self::hir).collect()),
            &Self::Repeat(ref part, min, max) => {
                Hir::repetition(Repetition { min, max, greedy: true, sub: Box::new(part.hir()) })
            }
        }
    }
}
