//! A shortest viable prefix for each state.

use crate::{State, Symbol, Tables};

/// For each state, a shortest string of symbols that leads to it.
pub struct Prefixes {
    /// By state: the last transition of a shortest path to it.
    entered_from: Vec<Option<(State, Symbol)>>,
}

impl Prefixes {
    /// Finds them all by one breadth-first search from the start state.
    pub fn new(tables: &Tables) -> Self {
        let mut entered_from = vec![None; tables.state_count()];
        let mut queue = std::collections::VecDeque::from([State::START]);
        while let Some(state) = queue.pop_front() {
            for transition in tables.transitions(state) {
                let entry = &mut entered_from[transition.target.index()];
                if entry.is_none() {
                    *entry = Some((state, transition.symbol));
                    queue.push_back(transition.target);
                }
            }
        }
        Self { entered_from }
    }

    /// The symbols from last to first. `None` if precedence has cut the state off.
    pub fn backwards(&self, state: State) -> Option<impl Iterator<Item = Symbol>> {
        let last = self.entered_from[state.index()];
        let path = std::iter::successors(last, |(from, _)| self.entered_from[from.index()]);
        (last.is_some() || state == State::START).then(|| path.map(|it| it.1))
    }
}
