//! The numbers that states have for the user, once those that precedence cuts off are gone.
//!
//! Precedence can remove the only shift into a state. Bison then drops that state and closes the
//! gap in the numbers, so a search from the start along the remaining transitions finds the states
//! that stay. Lectures number states in the order in which a reader meets them, which takes a
//! search of its own.

use super::build::Unresolved;
use super::resolve::Resolution;
use crate::automaton::Automaton;
use crate::limits::poll_at;
use crate::{Method, Poll, State, Transition};

#[derive(Debug)]
pub(super) struct Numbering {
    /// By public number.
    raw: Vec<State>,
    /// By number at construction; `NONE` for a state that is gone.
    public: Vec<State>,
}

impl Numbering {
    pub(super) fn new(tables: &Unresolved, resolution: &Resolution, poll: Poll) -> Self {
        let (conventions, automaton) = (tables.grammar.conventions(), &tables.automaton);
        let mut raw = match conventions.lecture_numbering {
            true => lecture_order(tables, poll),
            false => automaton.states().collect(),
        };
        // IELR(1) can lead every transition away from a state that it has split.
        let loses_a_way = |state| {
            resolution.removed_shifts(state).any(|it| automaton.may_be_first_way(state, it))
        };
        let cuts_off = || tables.method == Method::Ielr || automaton.states().any(loses_a_way);
        if !conventions.keep_unreachable_states && cuts_off() {
            let reached = reachable(automaton, resolution);
            raw.retain(|state| reached[state.index()]);
        }
        let mut public = vec![State::NONE; automaton.len()];
        for (number, state) in raw.iter().enumerate() {
            public[state.index()] = State::new(number);
        }
        Self { raw, public }
    }

    pub(super) fn len(&self) -> usize {
        self.raw.len()
    }

    #[inline]
    pub(super) fn raw(&self, state: State) -> State {
        self.raw[state.index()]
    }

    #[inline]
    pub(super) fn public(&self, raw: State) -> State {
        self.public[raw.index()]
    }
}

/// Breadth first, taking symbols in the order in which they stand after the dot.
fn lecture_order(tables: &Unresolved, poll: Poll) -> Vec<State> {
    let (grammar, automaton) = (&*tables.grammar, &tables.automaton);
    let mut seen = vec![false; automaton.len()];
    let mut order = vec![State::START];
    let mut next = 0;
    while let Some(&state) = order.get(next) {
        poll_at(next, poll);
        next += 1;
        for item in automaton.items(grammar, state) {
            if let Some(target) = grammar.after_dot(item).and_then(|it| automaton.target(state, it))
                && !std::mem::replace(&mut seen[target.index()], true)
            {
                order.push(target);
            }
        }
    }
    order
}

/// By state: whether the transitions that precedence has left lead to it.
fn reachable(automaton: &Automaton, resolution: &Resolution) -> Vec<bool> {
    let closures = &automaton.closures;
    // The state of a keyword leads nowhere, and it is also in the row that first led to it.
    let reached = reach(automaton, resolution, |closure| closures.rows[closure].iter().copied());
    match closures.keywords.all_targets().all(|it| reached[it.index()]) {
        true => reached,
        false => reach(automaton, resolution, |closure| closures.transitions(closure)),
    }
}

/// Follows own transitions, and those that `shared` gives for a closure.
fn reach<I: Iterator<Item = Transition>>(
    automaton: &Automaton,
    resolution: &Resolution,
    shared: impl Fn(usize) -> I,
) -> Vec<bool> {
    // By closure: the shared transitions whose targets were still unreached at the last visit.
    let mut pending: Vec<Option<Vec<_>>> = vec![None; automaton.closures.rows.len()];
    let mut reached = vec![false; automaton.len()];
    reached[State::START.index()] = true;
    let mut todo = vec![State::START];
    while let Some(state) = todo.pop() {
        let mut follow = |transition: &Transition, shared: bool| {
            let (symbol, target) = (transition.symbol, transition.target);
            if target == State::NONE || reached[target.index()] {
                return true;
            }
            let open = resolution.keeps_shift(state, symbol)
                && !(shared && automaton.own_target(state, symbol).is_some());
            if open {
                reached[target.index()] = true;
                todo.push(target);
            }
            open
        };
        for transition in &automaton.own[state.index()] {
            follow(transition, false);
        }
        match &mut pending[automaton.closure(state)] {
            Some(left) => left.retain(|it| !follow(it, true)),
            first => {
                let row = shared(automaton.closure(state));
                *first = Some(row.filter(|it| !follow(it, true)).collect());
            }
        }
    }
    reached
}
