//! What there is to say about a syntax error, given the stack that met it.
//!
//! Every answer comes from running the parser on, over a stack that shares its bottom with the real
//! one. A token is expected if the reductions that it causes end in a shift. A conflict is to blame
//! if taking its other action, and the usual ones from there, gets past the token that failed.

use rustc_hash::FxHashSet;

use super::Parser;
use crate::{Action, Item, Poll, Rule, State, Symbol};

/// For the reductions on one token, beyond one for each entry of the stack.
const MAX_STEPS: usize = 10_000;
/// How many conflicts before an error are tried the other way.
const MOST_TURNS: usize = 50;

/// A conflict at which the other choice would have done better.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct WrongTurn {
    /// The state of the conflict.
    pub state: State,
    /// The index of its token.
    pub position: usize,
    /// The reduction that was passed over.
    pub rule: Rule,
}

/// A stack that shares its bottom with another.
#[derive(Clone)]
struct Stack<'s> {
    shared: &'s [State],
    own: Vec<State>,
}

impl<'s> Stack<'s> {
    fn new(shared: &'s [State]) -> Self {
        Self { shared, own: Vec::new() }
    }

    fn below(&self, depth: usize) -> Option<State> {
        self.own.iter().rev().chain(self.shared.iter().rev()).nth(depth).copied()
    }

    fn pop(&mut self, count: usize) {
        let own = count.min(self.own.len());
        self.own.truncate(self.own.len() - own);
        self.shared = &self.shared[..self.shared.len() - (count - own)];
    }
}

impl Parser<'_> {
    /// The tokens that the deterministic parser would shift or accept with this stack.
    pub fn expected_after(&self, states: &[State], poll: Poll) -> Vec<Symbol> {
        let tokens = self.tables.grammar().tokens().filter(|&it| Some(it) != self.error_token);
        let mut budget = 20_000_000 + states.len();
        let is_taken = |&token: &Symbol| {
            poll();
            self.take(&mut Stack::new(states), token, &mut budget, &mut |_, _| {})
        };
        tokens.filter(is_taken).collect()
    }

    /// The rules that have been begun and not finished, innermost first: one for each level.
    pub fn in_progress(&self, states: &[State], most: usize) -> Vec<Item> {
        let (grammar, mut stack) = (self.tables.grammar(), Stack::new(states));
        let is_open = |item: &&Item| grammar.after_dot(**item).is_some();
        // A finished rule says nothing, so it is reduced where nothing else could happen.
        for _ in 0..MAX_STEPS {
            match stack.below(0).map(|top| self.tables.kernel(top)) {
                Some([item])
                    if !is_open(&item) && self.reduce(&mut stack, grammar.rule_of(*item)) => {}
                _ => break,
            }
        }
        let (mut items, mut depth, mut inner) = (Vec::new(), 0, None);
        while let Some(state) = stack.below(depth).filter(|_| items.len() < most) {
            let leads_in = |item: &&Item| {
                inner.is_none_or(|inner| {
                    grammar.after_dot(**item).is_some_and(|it| self.can_begin(it, inner))
                })
            };
            let open = self.tables.kernel(state).iter().filter(is_open).filter(leads_in);
            // `list: list • item` may go on, but need not; a rule that must is more telling.
            let is_growing = |item: Item| {
                let rule = grammar.rule_of(item);
                grammar.dot(item) == 1 && grammar.rhs(rule)[0] == grammar.lhs(rule)
            };
            let best = open.min_by_key(|&&it| (is_growing(it), usize::MAX - grammar.dot(it)));
            let Some(&item) = best.or(self.tables.kernel(state).first()) else { break };
            let lhs = grammar.lhs(grammar.rule_of(item));
            if lhs == grammar.accept() {
                break;
            }
            items.push(item);
            (depth, inner) = (depth + grammar.dot(item), Some(lhs));
        }
        items
    }

    /// Whether `outer` is `inner`, or derives something that starts with it.
    fn can_begin(&self, outer: Symbol, inner: Symbol) -> bool {
        let (grammar, mut seen, mut open) =
            (self.tables.grammar(), FxHashSet::default(), vec![outer]);
        while let Some(symbol) = open.pop() {
            if symbol == inner {
                return true;
            } else if !grammar.is_token(symbol) && seen.insert(symbol) {
                open.extend(
                    grammar.rules_of(symbol).iter().filter_map(|&it| grammar.rhs(it).first()),
                );
            }
        }
        false
    }

    /// With this stack the parser rejects the last of `tokens`. Finds the latest conflict on the way
    /// at which another choice, and the usual ones after it, would take them all.
    pub fn wrong_turn(&self, states: &[State], tokens: &[Symbol], poll: Poll) -> Option<WrongTurn> {
        let (mut stack, mut turns) = (Stack::new(states), std::collections::VecDeque::new());
        let mut budget = 20_000_000;
        for (position, &token) in tokens.iter().enumerate() {
            self.take(&mut stack, token, &mut budget, &mut |stack, state| {
                for action in self.tables.actions(state, token).into_iter().skip(1) {
                    if let Action::Reduce(rule) = action {
                        turns.push_front((WrongTurn { state, position, rule }, stack.clone()));
                        turns.truncate(MOST_TURNS);
                    }
                }
            });
        }
        turns.into_iter().find_map(|(turn, mut stack)| {
            poll();
            let mut rest = tokens[turn.position..].iter();
            let goes_on = self.reduce(&mut stack, turn.rule)
                && rest.all(|&it| self.take(&mut stack, it, &mut budget, &mut |_, _| {}));
            goes_on.then_some(turn)
        })
    }

    /// Whether the token is shifted or accepted. `before` sees the stack before each move.
    fn take<'s>(
        &self,
        stack: &mut Stack<'s>,
        token: Symbol,
        budget: &mut usize,
        before: &mut dyn FnMut(&Stack<'s>, State),
    ) -> bool {
        let grammar = self.tables.grammar();
        for _ in 0..(MAX_STEPS + 4 * stack.shared.len()).min(*budget) {
            *budget -= 1;
            let Some(top) = stack.below(0) else { break };
            before(stack, top);
            match self.action(top, token) {
                Some(Action::Shift(target)) => {
                    stack.own.push(target);
                    if token != Symbol::END {
                        return true;
                    }
                }
                Some(Action::Reduce(rule)) if grammar.lhs(rule) == grammar.accept() => return true,
                Some(Action::Reduce(rule)) if self.reduce(stack, rule) => {}
                _ => break,
            }
        }
        false
    }

    fn reduce(&self, stack: &mut Stack, rule: Rule) -> bool {
        let grammar = self.tables.grammar();
        let below = stack.below(grammar.rhs(rule).len());
        let Some(target) = below.and_then(|it| self.tables.target(it, grammar.lhs(rule))) else {
            return false;
        };
        stack.pop(grammar.rhs(rule).len());
        stack.own.push(target);
        true
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::super::{Driver, Fed};
    use super::*;
    use crate::{Conventions, GrammarBuilder, Method, RulePrecedence, Sets, Tables};

    /// Random grammars over two tokens, on every short input.
    #[test]
    fn the_driver_and_its_expectations_agree_with_the_tracing_parser() {
        let (mut random, mut accepted) = (fastrand::Rng::with_seed(16), 0);
        for _ in 0..300 {
            let mut builder = GrammarBuilder::new(3, 4);
            builder.add_rule(Symbol::new(3), [Symbol::new(4), Symbol::END], RulePrecedence::None);
            for lhs in [4, 4, 4, 5, 5, 6, 6] {
                let symbols =
                    (0..random.usize(0..4)).map(|_| [1, 2, 1, 2, 4, 5, 6][random.usize(..7)]);
                builder.add_rule(Symbol::new(lhs), symbols.map(Symbol::new), RulePrecedence::None);
            }
            let grammar = Arc::new(builder.finish(Conventions::default()));
            if grammar.usefulness(grammar.accept()) == crate::Usefulness::Unproductive {
                continue;
            }
            let sets = Arc::new(Sets::new(&grammar).unwrap());
            let tables = Tables::new(grammar, sets, Method::Lalr, &|| {}).unwrap();
            let parser = Parser::new(&tables);
            let mut driver = Driver::new(&parser);
            for code in 1..32_u32 {
                let token = |bit| Symbol::new(1 + (code >> bit & 1) as usize);
                let input: Vec<Symbol> = (0..code.ilog2()).map(token).collect();
                driver.resume(&[State::START]);
                let mut outcomes = input.iter().chain([&Symbol::END]).map(|&token| {
                    let is_expected =
                        parser.expected_after(&driver.states(), &|| {}).contains(&token);
                    let fed = driver.feed(token, |_| {});
                    assert_eq!(is_expected, fed != Fed::Rejected);
                    fed
                });
                let is_accepted = outcomes.find(|&it| it != Fed::Shifted) == Some(Fed::Accepted);
                let ending = parser.run(&input, &|| {}).unwrap().ending;
                assert_eq!(is_accepted, ending == super::super::Ending::Accepted);
                accepted += usize::from(is_accepted);
            }
        }
        assert!(accepted > 300);
    }
}
