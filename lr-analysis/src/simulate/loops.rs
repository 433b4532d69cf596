//! Telling that reductions will never end.

use rustc_hash::FxHashSet;

use crate::State;

/// Notices a transition that is taken again, on one lookahead, while the entry from which it was
/// first taken is still on the stack. All that followed the first time must then follow again.
#[derive(Default)]
pub(super) struct LoopGuard {
    taken: Vec<(usize, (State, State))>,
    live: FxHashSet<(State, State)>,
}

impl LoopGuard {
    /// `entry` is the place of `from` on the stack, by any numbering that grows towards the top.
    pub(super) fn repeats(&mut self, entry: usize, from: State, to: State) -> bool {
        while let Some((_, popped)) = self.taken.pop_if(|it| it.0 > entry) {
            self.live.remove(&popped);
        }
        self.taken.push((entry, (from, to)));
        !self.live.insert((from, to))
    }
}
