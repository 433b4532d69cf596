//! Runs the tables with a bare stack of states.

use super::Parser;
use super::loops::{LoopGuard, UNWATCHED_STEPS};
use super::parser::MAX_STEPS;
use crate::search::meter::Meter;
use crate::{Action, Poll, Rule, State, Symbol};

const STEPS_PER_TOKEN: usize = 200;
/// What a move of the parser costs a search.
const MOVE: usize = 3;

/// A part of the input that the parser reduces by one rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Phrase {
    /// The rule that is reduced.
    pub rule: Rule,
    /// How many tokens come before it.
    pub start: usize,
    /// How many tokens come before its end.
    pub end: usize,
}

#[derive(Clone, Copy)]
pub(crate) struct Move {
    pub(crate) position: usize,
    pub(crate) action: Action,
}

/// Why a run did not accept.
#[derive(Clone, Copy)]
pub(crate) enum Stop {
    /// There is no action, or the actions repeat for ever.
    Rejected {
        state: State,
        position: usize,
    },
    TooLong,
}

impl Parser<'_> {
    /// Whether the parser accepts `input`, which has no end marker. A GLR parser does if the input
    /// has any parse. `None` if that takes too many steps to tell.
    pub fn accepts(&self, input: &[Symbol], poll: Poll) -> Option<bool> {
        self.accepts_metered(input, &Meter::new(poll))
    }

    /// The reductions in the order in which they are made, without the augmenting rule's. At a
    /// conflict the first action is taken. `None` unless that accepts the input.
    pub fn phrases(&self, input: &[Symbol], poll: Poll) -> Option<Vec<Phrase>> {
        let mut moves = Vec::new();
        self.drive(input, &Meter::new(poll), |it| moves.push(it)).ok()?;
        Some(self.phrases_of(&moves))
    }

    pub(crate) fn phrases_of(&self, moves: &[Move]) -> Vec<Phrase> {
        let (mut starts, mut phrases) = (Vec::new(), Vec::new());
        for &Move { position: end, action, .. } in moves {
            let mut start = end;
            if let Action::Reduce(rule) = action {
                let kept = starts.len() - self.tables.grammar().rhs(rule).len();
                start = starts.drain(kept..).next().unwrap_or(end);
                phrases.push(Phrase { rule, start, end });
            }
            starts.push(start);
        }
        phrases
    }

    pub(crate) fn accepts_metered(&self, input: &[Symbol], meter: &Meter) -> Option<bool> {
        match self.drive(input, meter, |_| ()) {
            Ok(()) => Some(true),
            Err(_) if self.is_general => Some(self.forest(input, meter).ok()?.is_accepted()),
            Err(Stop::Rejected { .. }) => Some(false),
            Err(Stop::TooLong) => None,
        }
    }

    /// Tells `observe` of each move but the one that accepts.
    pub(crate) fn drive(
        &self,
        input: &[Symbol],
        meter: &Meter,
        mut observe: impl FnMut(Move),
    ) -> Result<(), Stop> {
        let grammar = &**self.tables.grammar();
        let mut stack = Vec::with_capacity(32);
        let (mut state, mut position) = (State::START, 0);
        let (mut on_token, mut guard) = (0, None::<LoopGuard>);
        for _ in 0..MAX_STEPS + STEPS_PER_TOKEN * input.len() {
            meter.spend(MOVE);
            let rejected = Stop::Rejected { state, position };
            let lookahead = input.get(position).copied().unwrap_or(Symbol::END);
            let action = self.action(state, lookahead).ok_or(rejected)?;
            stack.push(state);
            let target = match action {
                Action::Shift(target) => target,
                Action::Reduce(rule) if grammar.lhs(rule) == grammar.accept() => return Ok(()),
                Action::Reduce(rule) => {
                    stack.truncate(stack.len() - grammar.rhs(rule).len());
                    self.target(stack[stack.len() - 1], grammar.lhs(rule)).ok_or(rejected)?
                }
            };
            observe(Move { position, action });
            (state, on_token) = (target, on_token + 1);
            if matches!(action, Action::Shift(_)) && position < input.len() {
                (position, on_token, guard) = (position + 1, 0, None);
            } else if on_token > UNWATCHED_STEPS
                && guard
                    .get_or_insert_default()
                    .repeats(stack.len(), (stack[stack.len() - 1], state))
            {
                return Err(rejected);
            }
        }
        Err(Stop::TooLong)
    }

    /// What the deterministic parser does next.
    #[inline]
    pub(crate) fn action(&self, state: State, lookahead: Symbol) -> Option<Action> {
        self.first_action(state, lookahead).or_else(|| {
            self.stand_ins(state, lookahead).skip(1).find_map(|it| self.first_action(state, it))
        })
    }

    /// What the tables say for the token itself.
    #[inline]
    pub(crate) fn first_action(&self, state: State, token: Symbol) -> Option<Action> {
        self.cells.first_action(self.tables, state, token)
    }

    #[inline]
    pub(crate) fn target(&self, state: State, symbol: Symbol) -> Option<State> {
        self.cells.target(self.tables, state, symbol)
    }
}
