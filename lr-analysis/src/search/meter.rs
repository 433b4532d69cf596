//! Counting steps, for budgets and for cancellation.

use std::cell::Cell;

use crate::Poll;

/// A step is about one look at a table. Following a hashed link or queueing a node takes several.
pub(crate) const HASHED: usize = 6;
const STEPS_BETWEEN_POLLS: usize = 4096;

pub(crate) struct Meter<'a> {
    pub(crate) poll: Poll<'a>,
    spent: Cell<usize>,
}

impl<'a> Meter<'a> {
    pub(crate) fn new(poll: Poll<'a>) -> Self {
        Self { poll, spent: Cell::new(0) }
    }

    #[inline]
    pub(crate) fn spend(&self, steps: usize) {
        let before = self.spent.replace(self.spent.get() + steps);
        if before % STEPS_BETWEEN_POLLS + steps >= STEPS_BETWEEN_POLLS {
            (self.poll)();
        }
    }

    pub(crate) fn spent(&self) -> usize {
        self.spent.get()
    }

    /// A test of whether `budget` steps have passed from now.
    pub(crate) fn allow(&self, budget: usize) -> impl Fn() -> bool {
        let end = self.spent().saturating_add(budget);
        move || self.spent() >= end
    }
}
