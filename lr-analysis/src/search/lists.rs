//! Linked lists that share their tails, so that equal lists are equal numbers.

use std::hash::Hash;

use rustc_hash::FxHashMap;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct List(u32);

impl List {
    pub(crate) const EMPTY: Self = Self(u32::MAX);
}

pub(crate) struct Lists<T> {
    cells: Vec<(T, List)>,
    known: FxHashMap<(T, List), List>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self { cells: Vec::new(), known: FxHashMap::default() }
    }
}

impl<T: Copy + Eq + Hash> Lists<T> {
    pub(crate) fn push(&mut self, rest: List, first: T) -> List {
        *self.known.entry((first, rest)).or_insert_with(|| {
            self.cells.push((first, rest));
            List(self.cells.len() as u32 - 1)
        })
    }

    /// The first element and the rest.
    pub(crate) fn split(&self, list: List) -> Option<(T, List)> {
        self.cells.get(list.0 as usize).copied()
    }

    pub(crate) fn iter(&self, list: List) -> impl Iterator<Item = T> {
        std::iter::successors(self.split(list), |it| self.split(it.1)).map(|it| it.0)
    }
}
