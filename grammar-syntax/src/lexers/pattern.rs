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
    /// The same, but as few times as will do. This and what follows need a lexer that
    /// [backtracks](super::Lexer::backtracks).
    Lazy(Box<Pattern>, u32, Option<u32>),
    /// The empty text, where this pattern matches next, or else where it does not.
    Ahead(Box<Pattern>, bool),
    /// The empty text, where a word starts or ends, or else where none does.
    WordEdge(bool),
    /// The empty text, at the start of the match.
    Start,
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
            Self::Repeat(..) | Self::Lazy(..) => None,
            Self::Ahead(..) | Self::WordEdge(_) | Self::Start => Some(0),
        }
    }

    /// Whether it matches texts of any length.
    pub fn is_unbounded(&self) -> bool {
        match self {
            Self::Byte(_) | Self::Ahead(..) | Self::WordEdge(_) | Self::Start => false,
            Self::Sequence(parts) | Self::Choice(parts) => parts.iter().any(Self::is_unbounded),
            Self::Repeat(part, _, most) | Self::Lazy(part, _, most) => {
                most.is_none() || part.is_unbounded()
            }
        }
    }

    /// Whether it matches the empty text wherever it is tried.
    pub(super) fn can_be_empty(&self) -> bool {
        match self {
            Self::Sequence(parts) => parts.iter().all(Self::can_be_empty),
            Self::Choice(parts) => parts.iter().any(Self::can_be_empty),
            Self::Repeat(part, least, _) | Self::Lazy(part, least, _) => {
                *least == 0 || part.can_be_empty()
            }
            Self::Byte(_) | Self::Ahead(..) | Self::WordEdge(_) | Self::Start => false,
        }
    }

    /// Whether all that it matches is ASCII.
    pub(super) fn is_ascii(&self) -> bool {
        match self {
            Self::Byte(bytes) => bytes.0[2..] == [0, 0],
            Self::Sequence(parts) | Self::Choice(parts) => parts.iter().all(Self::is_ascii),
            Self::Repeat(part, ..) | Self::Lazy(part, ..) => part.is_ascii(),
            Self::Ahead(..) | Self::WordEdge(_) | Self::Start => true,
        }
    }

    /// The part of it that matches ASCII texts, if any does.
    pub(super) fn within_ascii(&self) -> Option<Self> {
        match self {
            &Self::Byte(Bytes([low, high, ..])) => {
                (low | high != 0).then_some(Self::Byte(Bytes([low, high, 0, 0])))
            }
            Self::Sequence(parts) => {
                parts.iter().map(Self::within_ascii).collect::<Option<_>>().map(Self::Sequence)
            }
            Self::Choice(parts) => {
                let left: Vec<Self> = parts.iter().filter_map(Self::within_ascii).collect();
                (!left.is_empty()).then_some(Self::Choice(left))
            }
            Self::Repeat(part, least, most) | Self::Lazy(part, least, most) => {
                match part.within_ascii() {
                    Some(part) => Some(Self::Repeat(Box::new(part), *least, *most)),
                    None => (*least == 0).then_some(Self::Sequence(Vec::new())),
                }
            }
            Self::Ahead(..) | Self::WordEdge(_) | Self::Start => Some(Self::Sequence(Vec::new())),
        }
    }

    /// A short text of its shape, whatever it asks of the text around.
    pub(super) fn some_text(&self) -> Vec<u8> {
        match self {
            Self::Byte(bytes) => bytes
                .iter()
                .find(u8::is_ascii_graphic)
                .or(bytes.iter().next())
                .into_iter()
                .collect(),
            Self::Sequence(parts) => parts.iter().flat_map(Self::some_text).collect(),
            Self::Choice(parts) => {
                parts.iter().map(Self::some_text).find(|it| !it.is_empty()).unwrap_or_default()
            }
            Self::Repeat(_, 0, _) | Self::Lazy(_, 0, _) => Vec::new(),
            Self::Repeat(part, least, _) | Self::Lazy(part, least, _) => {
                part.some_text().repeat(*least as usize)
            }
            Self::Ahead(..) | Self::WordEdge(_) | Self::Start => Vec::new(),
        }
    }

    /// Whether it asks something of the text around what it matches.
    pub(super) fn looks_around(&self) -> bool {
        match self {
            Self::Byte(_) => false,
            Self::Sequence(parts) | Self::Choice(parts) => parts.iter().any(Self::looks_around),
            Self::Repeat(part, ..) | Self::Lazy(part, ..) => part.looks_around(),
            Self::Ahead(..) | Self::WordEdge(_) | Self::Start => true,
        }
    }

    /// Whether backtracking is sure to find its longest match. False when in doubt.
    pub(super) fn is_longest_first(&self) -> bool {
        let is_rigid = |it: &Self| it.fixed_length().is_some() && !it.looks_around();
        match self {
            Self::Sequence(parts) if let [head @ .., last] = &parts[..] => {
                head.iter().all(is_rigid) && last.is_longest_first()
            }
            Self::Repeat(part, ..) => is_rigid(part),
            _ => is_rigid(self),
        }
    }

    /// It matches all that the pattern does, and more if that looks around.
    pub(super) fn hir(&self) -> Hir {
        match self {
            Self::Byte(bytes) => {
                let ranges = bytes.iter().map(|byte| ClassBytesRange::new(byte, byte));
                Hir::class(Class::Bytes(ClassBytes::new(ranges)))
            }
            Self::Sequence(parts) => Hir::concat(parts.iter().map(Self::hir).collect()),
            Self::Choice(parts) => Hir::alternation(parts.iter().map(Self::hir).collect()),
            Self::Ahead(..) | Self::WordEdge(_) | Self::Start => Hir::empty(),
            &Self::Repeat(ref part, min, max) | &Self::Lazy(ref part, min, max) => {
                Hir::repetition(Repetition { min, max, greedy: true, sub: Box::new(part.hir()) })
            }
        }
    }
}
