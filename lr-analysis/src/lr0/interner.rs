//! Numbers lists in the order in which they are first seen.

use std::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::groups::Groups;
use crate::{Item, Symbol};

const UNSEEN: u32 = u32::MAX;

pub(super) trait Dense: Copy + Eq + Hash {
    fn position(self) -> usize;
}

impl Dense for Item {
    fn position(self) -> usize {
        self.index()
    }
}

impl Dense for Symbol {
    fn position(self) -> usize {
        self.index()
    }
}

pub(super) struct Interner<T> {
    pub(super) lists: Groups<T>,
    /// Most lists have one element, and need no hashing.
    single: Vec<u32>,
    others: HashTable<u32>,
}

impl<T: Dense> Interner<T> {
    /// Elements are below `bound`.
    pub(super) fn new(bound: usize) -> Self {
        let (lists, others) =
            (Groups::with_capacity(bound, bound), HashTable::with_capacity(bound / 8));
        Self { lists, single: vec![UNSEEN; bound], others }
    }

    #[inline(always)]
    pub(super) fn intern(&mut self, list: &[T]) -> u32 {
        match list {
            &[only] => self.intern_single(only),
            _ => self.look_up(list),
        }
    }

    #[inline(always)]
    pub(super) fn intern_single(&mut self, element: T) -> u32 {
        let number = &mut self.single[element.position()];
        if *number == UNSEEN {
            *number = self.lists.len() as u32;
            self.lists.values.push(element);
            self.lists.close();
        }
        *number
    }

    /// The number of the list of this one element, if it has been seen.
    pub(super) fn number_of_single(&self, element: T) -> Option<u32> {
        Some(self.single[element.position()]).filter(|&it| it != UNSEEN)
    }

    fn look_up(&mut self, list: &[T]) -> u32 {
        let same = |&known: &u32| self.lists[known as usize] == *list;
        let rehash = |&known: &u32| FxBuildHasher.hash_one(&self.lists[known as usize]);
        let entry = self.others.entry(FxBuildHasher.hash_one(list), same, rehash);
        let number = entry.or_insert(UNSEEN).into_mut();
        if *number == UNSEEN {
            *number = self.lists.len() as u32;
            self.lists.push(list);
        }
        *number
    }
}
