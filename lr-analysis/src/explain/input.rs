//! A sentence of real tokens that runs into a conflict.
//!
//! The tokens before the conflict come from running the parser backwards: a nonterminal on top of
//! the stack is put back as the right side of a rule, if the tables reduce that rule on the token
//! that follows. So precedence cannot lead the parser astray on the way.

use super::cheapest::{Edge, cheapest};
use super::lists::{List, Lists};
use super::meter::HASHED;
use super::{Context, Derivation, Input};
use crate::{Action, Rule, State, Symbol};

/// A longer input would help nobody.
const MAX_TOKENS: usize = 200;
const STEPS: usize = 60_000;
/// What the first try gets even when the total budget is used up.
const LEAST_STEPS: usize = 1_000;

/// How freely the parser is run backwards.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Freedom {
    ShortestRules,
    AllRules,
    /// Earlier conflicts may go against the default.
    AllActions,
}

impl Context<'_> {
    /// `derivation` is one whose symbols before the dot are the top of `stack`.
    pub(super) fn input(
        &self,
        stack: &[State],
        token: Symbol,
        derivation: &Derivation,
    ) -> Option<Input> {
        if stack.len() > MAX_TOKENS {
            return None;
        }
        let mut tokens = [Freedom::ShortestRules, Freedom::AllRules, Freedom::AllActions]
            .into_iter()
            .find_map(|freedom| self.unparse(stack, token, freedom))?;
        let dot = tokens.len();

        let facts = &self.facts;
        let start = stack.len() - 1 - derivation.before().count();
        let above = self.ancestors(stack, start, facts.grammar.lhs(derivation.root()), None);
        let mut todo: Vec<Symbol> = derivation.after().collect();
        todo.extend(above.into_iter().flat_map(|item| facts.tail(item)));
        todo.reverse();
        while let Some(symbol) = todo.pop().filter(|_| tokens.len() <= MAX_TOKENS) {
            self.meter.spend(1);
            match facts.shortest_rule(symbol) {
                Some(_) if facts.length(symbol) == 0 => {}
                Some(rule) => todo.extend(facts.grammar.rhs(rule).iter().rev()),
                None => tokens.push(symbol),
            }
        }
        let whole = tokens.len() <= MAX_TOKENS;
        if tokens.len() > dot {
            tokens.pop_if(|it| *it == Symbol::END);
        }
        whole.then(|| Input { tokens: tokens.into(), dot })
    }

    /// Tokens after which the parser has this stack, if `next` follows them.
    fn unparse(&self, stack: &[State], next: Symbol, freedom: Freedom) -> Option<Vec<Symbol>> {
        let Self { facts, graph, meter, .. } = self;
        let least = if freedom == Freedom::ShortestRules { LEAST_STEPS } else { 0 };
        let mut stacks = Lists::default();
        let top = stack.iter().fold(List::EMPTY, |below, &state| stacks.push(below, state));
        let shifted =
            cheapest((top, next), meter, self.budget(STEPS).max(least), |(stack, next), edges| {
                let Some((state, below)) = stacks.split(stack) else { return true };
                let Some(symbol) = graph.entered_by(state) else { return true };
                let Some(shortest) = facts.shortest_rule(symbol) else {
                    edges.push(Edge { to: (below, symbol), label: Some(symbol), cost: 0 });
                    return false;
                };
                let rules = match freedom {
                    Freedom::ShortestRules => &[shortest],
                    _ => facts.grammar.rules_of(symbol),
                };
                edges.extend(rules.iter().filter_map(|&rule| {
                    let stack = self.unreduce(&mut stacks, below, rule, next, freedom)?;
                    let longer = facts.length_of(facts.grammar.rhs(rule)) - facts.length(symbol);
                    let cost = longer.saturating_mul(4).saturating_add(u32::from(rule != shortest));
                    Some(Edge { to: (stack, next), label: None, cost })
                }));
                false
            })?;
        Some(shifted.into_iter().flatten().rev().collect())
    }

    /// The stack with the rule's right side on it, if the parser then reduces the rule.
    fn unreduce(
        &self,
        stacks: &mut Lists<State>,
        mut stack: List,
        rule: Rule,
        next: Symbol,
        freedom: Freedom,
    ) -> Option<List> {
        let (tables, mut state) = (self.graph.tables, stacks.split(stack)?.0);
        for &symbol in self.facts.grammar.rhs(rule) {
            self.meter.spend(HASHED);
            state = tables.target(state, symbol)?;
            stack = stacks.push(stack, state);
        }
        let actions = tables.actions(state, next);
        self.meter.spend(HASHED + actions.len());
        let rank = actions.iter().position(|&it| it == Action::Reduce(rule))?;
        let taken = rank == 0 || freedom == Freedom::AllActions;
        (taken && !tables.forbids(state, next)).then_some(stack)
    }
}
