//! The transitions of the LR(0) automaton backwards, with shared rows left shared.

use crate::automaton::Automaton;
use crate::groups::Groups;
use crate::{State, Symbol};

pub(super) struct Predecessors<'a> {
    lr0: &'a Automaton,
    /// By target: the states with an own transition to it.
    own: Groups<State>,
    /// By target: the closures whose rows lead to it.
    shared: Groups<u32>,
    /// By closure.
    states: Groups<State>,
}

impl<'a> Predecessors<'a> {
    /// States that only reduce, which most transitions lead to, are given none.
    pub(super) fn new(lr0: &'a Automaton) -> Self {
        let wanted: Vec<bool> = lr0.states().map(|it| !lr0.only_reduces(it)).collect();
        let wanted = |target: &State| wanted.get(target.index()) == Some(&true);
        let (mut own, mut shared, mut states) = (Vec::new(), Vec::new(), Vec::new());
        for state in lr0.states() {
            let targets = lr0.own[state.index()].iter().map(|it| it.target);
            own.extend(targets.filter(wanted).map(|target| (target.0, state)));
            states.push((lr0.closure_of[state.index()], state));
        }
        let rows = &lr0.closures.rows;
        for closure in 0..rows.len() {
            let targets = rows[closure].iter().map(|it| it.target);
            shared.extend(targets.filter(wanted).map(|target| (target.0, closure as u32)));
        }
        Self {
            lr0,
            own: Groups::from_pairs(lr0.len(), &own),
            shared: Groups::from_pairs(lr0.len(), &shared),
            states: Groups::from_pairs(rows.len(), &states),
        }
    }

    /// `symbol` is the one that leads to `target`.
    pub(super) fn of(&self, target: State, symbol: Symbol) -> impl Iterator<Item = State> {
        let sharers = self.shared[target.index()].iter().flat_map(|&it| &self.states[it as usize]);
        let sharers = sharers.filter(move |&&state| self.lr0.own_target(state, symbol).is_none());
        self.own[target.index()].iter().chain(sharers).copied()
    }
}
