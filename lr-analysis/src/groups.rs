//! A list of lists in two flat arrays.

use std::ops::{Index, Range};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Groups<T> {
    /// Group `n` is `values[bounds[n]..bounds[n + 1]]`.
    bounds: Vec<u32>,
    pub(crate) values: Vec<T>,
}

impl<T> Default for Groups<T> {
    fn default() -> Self {
        Self { bounds: vec![0], values: Vec::new() }
    }
}

impl<T: Copy> Groups<T> {
    pub(crate) fn with_capacity(groups: usize, values: usize) -> Self {
        let mut empty = Self::default();
        empty.bounds.reserve(groups);
        empty.values.reserve(values);
        empty
    }

    /// Sorts `(group, value)` pairs into `count` groups, keeping their order within each.
    pub(crate) fn from_pairs(count: usize, pairs: &[(u32, T)]) -> Self {
        let mut bounds = vec![0u32; count + 1];
        for &(group, _) in pairs {
            bounds[group as usize] += 1;
        }
        let mut total = 0;
        for bound in &mut bounds {
            total += *bound;
            *bound = total;
        }
        let mut values = pairs.first().map_or_else(Vec::new, |any| vec![any.1; pairs.len()]);
        for &(group, value) in pairs.iter().rev() {
            bounds[group as usize] -= 1;
            values[bounds[group as usize] as usize] = value;
        }
        Self { bounds, values }
    }

    pub(crate) fn push(&mut self, group: &[T]) {
        self.values.extend_from_slice(group);
        self.close();
    }

    /// Makes a group of what was pushed to `values` since the last one.
    #[inline]
    pub(crate) fn close(&mut self) {
        self.bounds.push(self.values.len() as u32);
    }

    pub(crate) fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    /// Where a group lies in `values`.
    #[inline]
    pub(crate) fn range(&self, group: usize) -> Range<usize> {
        self.bounds[group] as usize..self.bounds[group + 1] as usize
    }
}

impl<T: Copy> Index<usize> for Groups<T> {
    type Output = [T];

    #[inline]
    fn index(&self, group: usize) -> &[T] {
        &self.values[self.range(group)]
    }
}
