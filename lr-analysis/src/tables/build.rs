//! The steps from a grammar to its tables.
//!
//! Every method starts from the LR(0) automaton. Canonical LR(1) splits its states at once. Then
//! each reduction gets its lookaheads, and precedence settles the clashes. IELR(1) needs those
//! clashes to know which states to split, so it takes both steps a second time. Last, the states
//! are numbered as the generator numbers them.

mod pooled;

use std::sync::Arc;

use self::pooled::Pooled;
use super::numbering::Numbering;
use super::resolve::{Resolution, stray_start};
use super::{Conflict, Method, Tables};
use crate::automaton::Automaton;
use crate::bits::{self, BitMatrix};
use crate::lookaheads::Lookaheads;
use crate::lr0::Layout;
use crate::{
    ConflictPolicy, Grammar, Item, Poll, Rule, Sets, State, Symbol, Tokens, TooLarge, Usefulness,
    canonical, ielr, lr0,
};

/// A step of [`Tables::observed`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Phase {
    /// Building the LR(0) automaton.
    Lr0,
    /// Splitting its states, for IELR(1) and canonical LR(1).
    Splitting,
    /// Computing the lookaheads of reductions.
    Lookaheads,
    /// Applying precedence, and counting what is left.
    Conflicts,
}

impl Tables {
    /// `sets` are those of `grammar`.
    pub fn new(
        grammar: Arc<Grammar>,
        sets: Arc<Sets>,
        method: Method,
        poll: Poll,
    ) -> Result<Self, TooLarge> {
        Self::observed(grammar, sets, method, poll, &mut |_| ())
    }

    /// As [`Self::new`], and tells `finished` of each phase as it ends.
    pub fn observed(
        grammar: Arc<Grammar>,
        sets: Arc<Sets>,
        method: Method,
        poll: Poll,
        finished: &mut dyn FnMut(Phase),
    ) -> Result<Self, TooLarge> {
        let layout = if method == Method::Lr1 { Layout::FullRows } else { Layout::KeywordsApart };
        let mut automaton = lr0::build(&grammar, layout, poll)?;
        finished(Phase::Lr0);
        if method == Method::Lr1 {
            automaton = canonical::split(&grammar, &sets, &automaton, poll)?;
            finished(Phase::Splitting);
        }
        let mut raw = Unresolved::new(grammar, sets, method, automaton, poll)?;
        finished(Phase::Lookaheads);
        let (mut resolution, mut conflicts) = Resolution::new(&raw, poll)?;
        if method == Method::Ielr {
            if let Some(automaton) = raw.split_for_ielr(&resolution, &conflicts, poll)? {
                raw = Unresolved::new(raw.grammar, raw.sets, method, automaton, poll)?;
                (resolution, conflicts) = Resolution::new(&raw, poll)?;
            }
            finished(Phase::Splitting);
        }
        let numbering = Numbering::new(&raw, &resolution, poll);
        conflicts.retain_mut(|conflict| {
            conflict.state = numbering.public(conflict.state);
            conflict.state != State::NONE
        });
        conflicts.sort_by_key(|conflict| conflict.state);
        finished(Phase::Conflicts);
        let counts = conflicts.iter().map(|conflict| conflict.counts).sum();
        let tables = Self { raw, resolution, numbering, conflicts, counts };
        Ok(Self { counts: stray_start::counts(&tables, poll)?.unwrap_or(counts), ..tables })
    }

    /// Works out now, and so that it can be cancelled, the lookaheads that no conflict needed.
    pub(crate) fn solve_lookaheads(&self, poll: Poll) {
        if let Source::Automaton(lookaheads) = &self.raw.lookaheads {
            lookaheads.solve_all(&self.raw.grammar, &self.raw.automaton, poll);
        }
    }
}

/// The tables before precedence.
#[derive(Debug)]
pub(super) struct Unresolved {
    pub(super) grammar: Arc<Grammar>,
    pub(super) sets: Arc<Sets>,
    pub(super) method: Method,
    pub(super) automaton: Automaton,
    lookaheads: Source,
    pooled: Pooled,
}

/// What a method takes for the lookaheads of a reduction.
#[derive(Debug)]
enum Source {
    Anything(BitMatrix),
    Follow,
    Automaton(Lookaheads),
}

/// Row 0 has every token in use. Row 1, for accepting, has the end of input alone.
fn lr0_lookaheads(grammar: &Grammar) -> BitMatrix {
    let mut rows = BitMatrix::new(2, grammar.token_count());
    for token in grammar.tokens().filter(|&it| grammar.usefulness(it) == Usefulness::Useful) {
        bits::insert(&mut rows[0], token);
    }
    bits::insert(&mut rows[1], Symbol::END);
    rows
}

impl Unresolved {
    fn new(
        grammar: Arc<Grammar>,
        sets: Arc<Sets>,
        method: Method,
        automaton: Automaton,
        poll: Poll,
    ) -> Result<Self, TooLarge> {
        let lookaheads = match method {
            Method::Lr0 => Source::Anything(lr0_lookaheads(&grammar)),
            Method::Slr => Source::Follow,
            _ => Source::Automaton(Lookaheads::new(&grammar, &sets, &automaton, poll)?),
        };
        let mut raw =
            Self { grammar, sets, method, automaton, lookaheads, pooled: Pooled::default() };
        if method == Method::Lalr && raw.grammar.conventions().referee == ConflictPolicy::Jison {
            raw.pooled = pooled::pool(&raw, poll)?;
        }
        Ok(raw)
    }

    /// The automaton of IELR(1), if it differs from this one of LALR(1).
    fn split_for_ielr(
        &self,
        resolution: &Resolution,
        conflicts: &[Conflict],
        poll: Poll,
    ) -> Result<Option<Automaton>, TooLarge> {
        let Source::Automaton(lalr) = &self.lookaheads else { return Ok(None) };
        let mut clashes: Vec<_> = conflicts.iter().map(|it| (it.state, it.token)).collect();
        for state in self.automaton.states() {
            clashes.extend(resolution.decisions(state).iter().map(|it| (state, it.token)));
        }
        clashes.sort();
        clashes.dedup();
        ielr::split(&self.grammar, &self.sets, &self.automaton, lalr, &clashes, poll)
    }

    pub(super) fn lookaheads(&self, state: State, item: Item) -> Option<Tokens<'_>> {
        let grammar = &*self.grammar;
        let lhs = grammar.lhs(grammar.rule_of(item));
        match &self.lookaheads {
            Source::Automaton(sets) => sets.of(grammar, &self.automaton, state, item),
            _ if grammar.after_dot(item).is_some() => None,
            Source::Follow => Some(self.sets.follow(grammar, lhs)),
            Source::Anything(rows) => Some(Tokens(&rows[usize::from(lhs == grammar.accept())])),
        }
    }

    /// In the order of their rules.
    pub(super) fn reductions(&self, state: State) -> impl Iterator<Item = (Rule, Tokens<'_>)> {
        self.automaton.completed(&self.grammar, state).filter_map(move |item| {
            let rule = self.grammar.rule_of(item);
            let pooled = self.pooled.get(&(state, rule)).map(|it| Tokens(it));
            Some((rule, pooled.or_else(|| self.lookaheads(state, item))?))
        })
    }
}
