//! A parser's tables: an automaton with lookaheads, after precedence. Every method ends here.

mod build;
mod numbering;
mod resolve;
mod steps;

use std::sync::Arc;

pub use build::Phase;
pub use resolve::{Conflict, Counts, Decision, Outcome, Reason};

pub(crate) use resolve::Cell;

use self::build::Unresolved;
use self::numbering::Numbering;
use self::resolve::Resolution;
use crate::{Grammar, Item, Rule, Sets, State, Symbol, Tokens, Transition};

/// Ordered by strength.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Method {
    /// LR(0): a completed rule is reduced whatever comes next.
    Lr0,
    /// SLR(1): it is reduced on the FOLLOW set of its left side.
    Slr,
    /// LALR(1): the LR(0) states, with exact lookaheads.
    Lalr,
    /// IELR(1): LALR(1), with the states split whose merging does harm.
    Ielr,
    /// Canonical LR(1).
    Lr1,
}

/// Both sides of an unresolved conflict are present.
#[derive(Debug)]
pub struct Tables {
    /// It and `resolution` go by the states' numbers at construction; `numbering` translates.
    raw: Unresolved,
    resolution: Resolution,
    numbering: Numbering,
    conflicts: Vec<Conflict>,
    counts: Counts,
}

/// A rule that a state reduces, and the tokens before which it does.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reduction {
    /// The rule that is reduced.
    pub rule: Rule,
    /// Sorted.
    pub lookaheads: Vec<Symbol>,
}

/// What a parser can do in a state, given the next token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    /// Takes the token, and goes to this state.
    Shift(State),
    /// To reduce an augmenting rule is to accept.
    Reduce(Rule),
}

impl Tables {
    /// The grammar that they were built from.
    pub fn grammar(&self) -> &Arc<Grammar> {
        &self.raw.grammar
    }

    /// The sets of that grammar.
    pub fn sets(&self) -> &Arc<Sets> {
        &self.raw.sets
    }

    /// How they were built.
    pub fn method(&self) -> Method {
        self.raw.method
    }

    /// Without the states that precedence cuts off, unless the conventions keep those.
    pub fn state_count(&self) -> usize {
        self.numbering.len()
    }

    /// A measure of the work that it takes to build and compare such tables, by which a search can
    /// tell how many it can afford. That of an ordinary grammar is about three times its states.
    pub fn weight(&self) -> usize {
        const CELLS_AS_A_STATE: usize = 1500;
        const STATES_AS_A_CLASH: usize = 6;
        const SKIPS_AS_A_STATE: usize = 50;
        // Each symbol of a run of nullable ones takes its lookaheads from all that follow.
        let nullable = |it: &Symbol| self.sets().nullable(*it);
        let sides = self.grammar().rules().map(|it| self.grammar().rhs(it));
        let runs = sides.flat_map(|it| it.split(|it| !nullable(it))).map(<[Symbol]>::len);
        let skips = runs.fold(0usize, |sum, it| sum.saturating_add(it.saturating_mul(it) / 2));
        let decisions: usize = self.states().map(|it| self.decisions(it).len()).sum();
        let cells = self.state_count().saturating_mul(self.grammar().symbol_count());
        self.state_count()
            + cells / CELLS_AS_A_STATE
            + skips / SKIPS_AS_A_STATE
            + STATES_AS_A_CLASH * (self.conflicts.len() + decisions)
    }

    /// In ascending order, from [`State::START`].
    pub fn states(&self) -> impl Iterator<Item = State> + use<> {
        (0..self.state_count()).map(State::new)
    }

    /// Sorted.
    pub fn kernel(&self, state: State) -> &[Item] {
        self.raw.automaton.kernel(self.numbering.raw(state))
    }

    /// The kernel, then the closure in the order in which it is worked out by hand.
    pub fn items(&self, state: State) -> Vec<Item> {
        self.raw.automaton.items(self.grammar(), self.numbering.raw(state))
    }

    /// Whether the item is in the state's kernel or closure.
    pub fn holds(&self, state: State, item: Item) -> bool {
        let (grammar, automaton) = (self.grammar(), &self.raw.automaton);
        let (state, rule) = (self.numbering.raw(state), grammar.rule_of(item));
        automaton.kernel_position(state, item).is_some()
            || grammar.dot(item) == 0
                && rule.index() < grammar.rules().len()
                && automaton.closures.member(automaton.closure(state), grammar.lhs(rule)).is_some()
    }

    /// The lookaheads of an item of the state, before precedence. Under LR(0) and SLR(1) only
    /// completed items have them.
    pub fn lookaheads(&self, state: State, item: Item) -> Option<Tokens<'_>> {
        self.raw.lookaheads(self.numbering.raw(state), item)
    }

    /// The shifts that precedence has left, then the gotos, sorted by symbol.
    pub fn transitions(&self, state: State) -> impl Iterator<Item = Transition> {
        let state = self.numbering.raw(state);
        (self.raw.automaton.transitions(state))
            .filter(move |it| self.resolution.keeps_shift(state, it.symbol))
            .map(|it| Transition { target: self.numbering.public(it.target), ..it })
    }

    /// Where a shift or goto leads, unless precedence has removed it.
    pub fn target(&self, state: State, symbol: Symbol) -> Option<State> {
        let state = self.numbering.raw(state);
        let target = self.raw.automaton.target(state, symbol)?;
        self.resolution.keeps_shift(state, symbol).then(|| self.numbering.public(target))
    }

    /// In the order of their rules, with the lookaheads that precedence has left.
    pub fn reductions(&self, state: State) -> Vec<Reduction> {
        let state = self.numbering.raw(state);
        let reduction = |(rule, tokens): (Rule, Tokens)| {
            let kept = tokens.iter().filter(|&it| self.resolution.keeps_reduction(state, it, rule));
            Reduction { rule, lookaheads: kept.collect() }
        };
        self.raw.reductions(state).map(reduction).collect()
    }

    /// One cell of the ACTION table. Of several actions, a deterministic parser takes the first,
    /// unless [`Self::forbids`] the token.
    pub fn actions(&self, state: State, token: Symbol) -> Vec<Action> {
        let raw = self.numbering.raw(state);
        let reductions = self.raw.reductions(raw).filter_map(|(rule, tokens)| {
            let kept = tokens.contains(token) && self.resolution.keeps_reduction(raw, token, rule);
            kept.then_some(Action::Reduce(rule))
        });
        let shift = self.target(state, token).map(Action::Shift).into_iter();
        match self.conflicts.binary_search_by_key(&(state, token), |it| (it.state, it.token)) {
            Ok(at) => {
                shift.chain(self.conflicts[at].rules.iter().copied().map(Action::Reduce)).collect()
            }
            Err(_) => shift.chain(reductions).collect(),
        }
    }

    /// Whether non-associativity makes the token an error here, whatever other rules remain.
    pub fn forbids(&self, state: State, token: Symbol) -> bool {
        self.resolution.forbids(self.numbering.raw(state), token)
    }

    /// What precedence settled in the state, sorted by token.
    pub fn decisions(&self, state: State) -> &[Decision] {
        self.resolution.decisions(self.numbering.raw(state))
    }

    /// Sorted by state and token.
    pub fn conflicts(&self) -> &[Conflict] {
        &self.conflicts
    }

    /// The conflicts, counted as the generator counts them.
    pub fn counts(&self) -> Counts {
        self.counts
    }

    /// The conflicts in which the rule is reduced, as a `%expect` on it counts them.
    pub fn counts_of(&self, rule: Rule) -> Counts {
        let own = self.conflicts.iter().filter(|conflict| conflict.rules.contains(&rule));
        own.map(|it| Counts { shift_reduce: it.shift.into(), reduce_reduce: it.rules.len() - 1 })
            .sum()
    }

    /// The useful rules that a deterministic parser never reduces, since another action wins
    /// everywhere or their states are cut off.
    pub fn never_reduced(&self) -> Vec<Rule> {
        let mut reduced = vec![false; self.grammar().rules().len()];
        for state in self.states() {
            for rule in self.resolution.winners(self.numbering.raw(state)) {
                reduced[rule.index()] = true;
            }
        }
        self.grammar().rules().filter(|rule| !reduced[rule.index()]).collect()
    }
}
