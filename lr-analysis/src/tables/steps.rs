//! Looks at the tables for those who take millions of steps.

use super::{Action, Tables};
use crate::{Item, State, Symbol};

impl Tables {
    /// What a deterministic parser does. A state that can only reduce does so before any token,
    /// which changes neither what is accepted nor at which token the rest is rejected.
    #[inline]
    pub(crate) fn first_action(&self, state: State, token: Symbol) -> Option<Action> {
        let (grammar, automaton, raw) =
            (&*self.raw.grammar, &self.raw.automaton, self.numbering.raw(state));
        if automaton.only_reduces(raw) {
            let rule = grammar.rule_of(automaton.kernel(raw)[0]);
            let is_too_early = token != Symbol::END && grammar.lhs(rule) == grammar.accept();
            return (!is_too_early).then_some(Action::Reduce(rule));
        }
        if self.resolution.forbids(raw, token) {
            return None;
        }
        if let Some(target) = self.target(state, token) {
            return Some(Action::Shift(target));
        }
        let mut rules = self.raw.reductions(raw).filter(|(rule, tokens)| {
            tokens.contains(token) && self.resolution.keeps_reduction(raw, token, *rule)
        });
        match (rules.next()?, rules.next()) {
            ((rule, _), None) => Some(Action::Reduce(rule)),
            _ => self.actions(state, token).first().copied(),
        }
    }

    /// Whether the state is one completed item.
    #[inline]
    pub(crate) fn only_reduces(&self, state: State) -> bool {
        self.raw.automaton.only_reduces(self.numbering.raw(state))
    }

    /// The state's items that move over `symbol`, after they have, whatever precedence says. With
    /// them comes their state, which is `NONE` if precedence has cut it off.
    pub(crate) fn moved(&self, state: State, symbol: Symbol) -> (&[Item], State) {
        let automaton = &self.raw.automaton;
        match automaton.target(self.numbering.raw(state), symbol) {
            Some(target) => (automaton.kernel(target), self.numbering.public(target)),
            None => (&[], State::NONE),
        }
    }

    /// The nonterminals that can start in the state.
    pub(crate) fn awaited(&self, state: State) -> &[Symbol] {
        let automaton = &self.raw.automaton;
        &automaton.closures.members[automaton.closure(self.numbering.raw(state))]
    }

    /// The tokens on which several actions met in the state, settled or not, sorted.
    pub(crate) fn contested(&self, state: State) -> Vec<Symbol> {
        let mut tokens: Vec<Symbol> = self.decisions(state).iter().map(|it| it.token).collect();
        let conflicts = &self.conflicts[self.conflicts.partition_point(|it| it.state < state)..];
        tokens.extend(conflicts.iter().take_while(|it| it.state == state).map(|it| it.token));
        tokens.sort_unstable();
        tokens.dedup();
        tokens
    }
}
