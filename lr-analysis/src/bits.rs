//! Sets of tokens as rows of bits.

use std::ops::{Index, IndexMut};

use crate::Symbol;

/// A set of tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Tokens<'a>(pub(crate) &'a [u64]);

impl<'a> Tokens<'a> {
    /// False for any nonterminal.
    pub fn contains(self, symbol: Symbol) -> bool {
        self.0.get(symbol.index() / 64).is_some_and(|word| word >> (symbol.index() % 64) & 1 == 1)
    }

    /// In ascending order.
    pub fn iter(self) -> impl Iterator<Item = Symbol> + 'a {
        members(self.0.iter().copied())
    }

    /// How many tokens it holds.
    pub fn len(self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Whether it holds no token.
    pub fn is_empty(self) -> bool {
        self.0.iter().all(|&word| word == 0)
    }
}

/// The symbols whose bits are set in `words`, in ascending order.
#[inline]
pub(crate) fn members(words: impl Iterator<Item = u64>) -> impl Iterator<Item = Symbol> {
    words.enumerate().flat_map(|(index, mut word)| {
        std::iter::from_fn(move || {
            let bit = (word != 0).then(|| word.trailing_zeros())?;
            word &= word - 1;
            Some(Symbol::new(index * 64 + bit as usize))
        })
    })
}

/// Empties `set`, calling `each` with its members in ascending order.
#[inline]
pub(crate) fn drain(set: &mut [u64], mut each: impl FnMut(Symbol)) {
    for (index, word) in set.iter_mut().enumerate() {
        let mut rest = std::mem::take(word);
        while rest != 0 {
            each(Symbol::new(index * 64 + rest.trailing_zeros() as usize));
            rest &= rest - 1;
        }
    }
}

#[inline]
pub(crate) fn insert(set: &mut [u64], symbol: Symbol) {
    set[symbol.index() / 64] |= 1 << (symbol.index() % 64);
}

#[inline]
pub(crate) fn union(set: &mut [u64], other: &[u64]) {
    for (word, other) in set.iter_mut().zip(other) {
        *word |= other;
    }
}

/// Adds `other` to `set`, and to `repeats` what `set` held already.
#[inline]
pub(crate) fn add_and_note_repeats(set: &mut [u64], repeats: &mut [u64], other: &[u64]) {
    for ((word, repeats), other) in set.iter_mut().zip(repeats).zip(other) {
        *repeats |= *word & other;
        *word |= other;
    }
}

/// The words of the intersection.
#[inline]
pub(crate) fn common<'a>(a: &'a [u64], b: &'a [u64]) -> impl Iterator<Item = u64> + 'a {
    a.iter().zip(b).map(|(a, b)| a & b)
}

/// Equally wide sets in one allocation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct BitMatrix {
    width: usize,
    words: Vec<u64>,
}

impl BitMatrix {
    pub(crate) fn new(rows: usize, columns: usize) -> Self {
        let width = columns.div_ceil(64).max(1);
        Self { width, words: vec![0; rows * width] }
    }

    /// With no rows yet, and room for so many.
    pub(crate) fn as_wide_as(other: &Self, capacity: usize) -> Self {
        Self { width: other.width, words: Vec::with_capacity(capacity * other.width) }
    }

    /// As [`Self::new`], with room for `capacity` rows.
    pub(crate) fn with_room(rows: usize, columns: usize, capacity: usize) -> Self {
        let mut matrix = Self::as_wide_as(&Self::new(0, columns), capacity);
        matrix.words.resize(rows * matrix.width, 0);
        matrix
    }

    pub(crate) fn rows(&self) -> usize {
        self.words.len() / self.width
    }

    /// Appends an empty row and returns its index.
    pub(crate) fn push_row(&mut self) -> usize {
        self.words.resize(self.words.len() + self.width, 0);
        self.rows() - 1
    }

    /// Adds row `from` to row `into`.
    #[inline]
    pub(crate) fn union_rows(&mut self, into: usize, from: usize) {
        let row = |index: usize| index * self.width..(index + 1) * self.width;
        if let Ok([into, from]) = self.words.get_disjoint_mut([row(into), row(from)]) {
            union(into, from);
        }
    }
}

impl Index<usize> for BitMatrix {
    type Output = [u64];

    #[inline]
    fn index(&self, row: usize) -> &[u64] {
        &self.words[row * self.width..][..self.width]
    }
}

impl IndexMut<usize> for BitMatrix {
    #[inline]
    fn index_mut(&mut self, row: usize) -> &mut [u64] {
        &mut self.words[row * self.width..][..self.width]
    }
}
