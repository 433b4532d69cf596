//! Telling that reductions will never end.

use std::hash::Hash;

use rustc_hash::FxHashSet;

use crate::State;

/// Watching for loops is slow, so it starts after so many steps on one token.
pub(super) const UNWATCHED_STEPS: usize = 64;

/// Notices a transition that is taken again, on one lookahead, while the entry from which it was
/// first taken is still on the stack. All that followed the first time must then follow again.
pub(super) struct LoopGuard<T = (State, State)> {
    taken: Vec<(usize, T)>,
    live: FxHashSet<T>,
}

impl<T> Default for LoopGuard<T> {
    fn default() -> Self {
        Self { taken: Vec::new(), live: FxHashSet::default() }
    }
}

impl<T: Copy + Eq + Hash> LoopGuard<T> {
    /// `entry` is where on the stack it starts, by any numbering that grows towards the top.
    pub(super) fn repeats(&mut self, entry: usize, transition: T) -> bool {
        while let Some((_, popped)) = self.taken.pop_if(|it| it.0 > entry) {
            self.live.remove(&popped);
        }
        self.taken.push((entry, transition));
        !self.live.insert(transition)
    }
}
