//! A grammar that is being rewritten, with the record of its steps.

use rustc_hash::FxHashSet;

use super::{Definition, Reason, Step, Transformed};
use crate::grammar::derivers;
use crate::limits::within;
use crate::{Conventions, Grammar, GrammarBuilder, Poll, RulePrecedence, Symbol, TooLarge};

/// In all the right sides that the steps write.
const MAX_SYMBOLS: usize = 1_000_000;

pub(super) type Alternatives = Vec<Vec<Symbol>>;

#[derive(Clone)]
pub(super) struct Draft<'a> {
    /// As it was given.
    pub(super) given: &'a Grammar,
    /// By symbol.
    rules: Vec<Alternatives>,
    /// The given nonterminals in the order of their first rules.
    order: Vec<Symbol>,
    origins: Vec<Symbol>,
    steps: Vec<Step>,
    written: usize,
    poll: Poll<'a>,
}

impl<'a> Draft<'a> {
    pub(super) fn new(given: &'a Grammar, poll: Poll<'a>) -> Self {
        let (mut rules, mut order) = (vec![Alternatives::new(); given.symbol_count()], Vec::new());
        for rule in given.given_rules() {
            let own = &mut rules[given.lhs(rule).index()];
            order.extend(own.is_empty().then(|| given.lhs(rule)));
            own.push(given.rhs(rule).to_vec());
        }
        Self { given, rules, order, origins: Vec::new(), steps: Vec::new(), written: 0, poll }
    }

    pub(super) fn of(&self, symbol: Symbol) -> &Alternatives {
        &self.rules[symbol.index()]
    }

    /// Those that have rules, but for the augmenting one: the given ones in order, then the new.
    pub(super) fn nonterminals(&self) -> Vec<Symbol> {
        let added = (self.given.symbol_count()..self.rules.len()).map(Symbol::new);
        let all = self.order.iter().copied().chain(added);
        all.filter(|&it| it != self.given.accept() && !self.of(it).is_empty()).collect()
    }

    /// A new nonterminal without rules.
    pub(super) fn add(&mut self, origin: Symbol) -> Symbol {
        self.origins.push(origin);
        self.rules.push(Vec::new());
        Symbol::new(self.rules.len() - 1)
    }

    /// Counts a right side against the limit.
    pub(super) fn spend(&mut self, symbols: usize) -> Result<(), TooLarge> {
        (self.poll)();
        self.written += symbols + 1;
        within(self.written, MAX_SYMBOLS, "symbols in rules")
    }

    /// Gives nonterminals other alternatives. An alternative that repeats another is dropped.
    pub(super) fn step(
        &mut self,
        reason: Reason,
        changes: Vec<(Symbol, Alternatives)>,
    ) -> Result<(), TooLarge> {
        let mut step = Step { reason, before: Vec::new(), after: Vec::new() };
        for (lhs, mut alternatives) in changes {
            self.spend(alternatives.iter().map(|it| it.len() + 1).sum())?;
            let mut seen = FxHashSet::default();
            alternatives.retain(|it| seen.insert(it.clone()));
            let old = std::mem::replace(&mut self.rules[lhs.index()], alternatives.clone());
            step.before.extend((!old.is_empty()).then_some(Definition { lhs, alternatives: old }));
            step.after.push(Definition { lhs, alternatives });
        }
        self.steps.push(step);
        Ok(())
    }

    /// The rules as they are now, for what only a [`Grammar`] can tell.
    pub(super) fn grammar(&self) -> Grammar {
        let tokens = self.given.token_count();
        let mut builder = GrammarBuilder::new(tokens, self.rules.len() - tokens);
        for (lhs, alternatives) in self.rules.iter().enumerate() {
            for rhs in alternatives {
                builder.add_rule(Symbol::new(lhs), rhs.iter().copied(), RulePrecedence::None);
            }
        }
        builder.finish(Conventions::default())
    }

    /// By symbol.
    pub(super) fn nullable(&self) -> Vec<bool> {
        derivers(&self.grammar(), vec![false; self.rules.len()])
    }

    /// Each new nonterminal follows the given one that it stems from.
    pub(super) fn definitions(&self) -> Vec<Definition> {
        let given = self.given.symbol_count();
        let mut places = vec![0; given];
        self.order.iter().enumerate().for_each(|(place, it)| places[it.index()] = place);
        self.origins.iter().for_each(|it| places.push(places[it.index()]));
        let starts = self.of(self.given.accept());
        let is_new_start =
            |it: Symbol| it.index() >= given && starts.iter().any(|rhs| rhs.contains(&it));
        let mut all = self.nonterminals();
        all.sort_by_key(|&it| (places[it.index()], !is_new_start(it)));
        all.insert(0, self.given.accept());
        all.into_iter().map(|lhs| Definition { lhs, alternatives: self.of(lhs).clone() }).collect()
    }

    pub(super) fn finish(self, before: Vec<Definition>) -> Transformed {
        Transformed { before, after: self.definitions(), steps: self.steps, origins: self.origins }
    }
}
