//! Derivations by shortest lookahead-sensitive paths.
//!
//! A search backwards from the conflict finds a stack on which a reduction is followed by the token.
//! On that stack, a *spine* of items then leads from the action up to the augmenting rule.

use rustc_hash::FxHashMap;

use super::cheapest::{Edge, cheapest};
use super::tree::Tree;
use super::{Context, Derivation};
use crate::{Item, Rule, State, Symbol, TooLarge};

/// An action, and the token that is to come next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Choice {
    Shift(Symbol),
    Reduce(Rule, Option<Symbol>),
}

/// A reduction whose token has not turned up: its left side, and the symbols yet to pop.
type Waiting = Option<(Symbol, u32)>;

/// The item with the dot, then its ancestors, each with the dot behind the child on the way.
pub(super) struct Spine {
    levels: Vec<Level>,
    /// The token that a reduction wants, which the levels up to `lowest_root` supply.
    token: Option<Symbol>,
    lowest_root: usize,
}

#[derive(Clone, Copy)]
struct Level {
    item: Item,
    /// The position in the stack of the state in which the item's rule starts.
    start: usize,
}

impl Choice {
    fn wanted(self) -> Option<Symbol> {
        match self {
            Self::Shift(_) => None,
            Self::Reduce(_, token) => token,
        }
    }
}

impl Context<'_> {
    /// A short stack, from the start to `top`, on which all these choices are right.
    pub(super) fn stack_for<const N: usize>(
        &self,
        top: State,
        choices: [Choice; N],
        budget: usize,
    ) -> Option<Vec<State>> {
        let Self { facts, graph, meter, .. } = self;
        graph.distance(top)?;
        let waiting = choices.map(|choice| match choice {
            Choice::Reduce(rule, Some(_)) => {
                Some((facts.grammar.lhs(rule), facts.grammar.rhs(rule).len() as u32))
            }
            _ => None,
        });
        let popped = cheapest((top, waiting), meter, budget, |(state, waiting), edges| {
            if waiting.iter().all(Option::is_none) {
                return true;
            }
            let arrived = (0..N).find_map(|side| match waiting[side]? {
                (symbol, 0) => Some((side, symbol, choices[side].wanted()?)),
                _ => None,
            });
            if let Some((side, symbol, token)) = arrived {
                self.await_in_parents(state, symbol, token, |next| {
                    let mut waiting = waiting;
                    waiting[side] = next;
                    edges.push(Edge { to: (state, waiting), label: None, cost: 0 });
                });
            } else {
                let waiting = waiting.map(|it| it.map(|(symbol, left)| (symbol, left - 1)));
                let cost =
                    graph.entered_by(state).map_or(0, |it| facts.length(it).saturating_add(1));
                let mut sources = graph.sources(state).to_vec();
                sources.sort_by_key(|&it| graph.distance(it));
                let edge = |source| Edge { to: (source, waiting), label: Some(source), cost };
                edges.extend(sources.into_iter().map(edge));
            }
            false
        })?;
        let mut upper: Vec<State> = popped.into_iter().flatten().rev().chain([top]).collect();
        let mut stack = graph.stack_to(upper[0]);
        stack.extend(upper.drain(1..));
        meter.spend(stack.len());
        Some(stack)
    }

    /// What is left to wait for, in each way that `token` can follow a `symbol` begun in `state`.
    fn await_in_parents(
        &self,
        state: State,
        symbol: Symbol,
        token: Symbol,
        mut add: impl FnMut(Waiting),
    ) {
        let Self { facts, graph, meter, .. } = self;
        if !graph.follow(state, symbol).is_some_and(|it| it.contains(token)) {
            return;
        }
        let parents = graph.parents(state, symbol);
        meter.spend(parents.len());
        let supplies = |&item: &Item| facts.sets.tail_first(item).contains(token);
        if symbol == facts.grammar.accept() || parents.iter().any(supplies) {
            return add(None);
        }
        for &item in parents.iter().filter(|&&it| facts.sets.tail_nullable(it)) {
            add(Some((facts.lhs(item), facts.grammar.dot(item) as u32 - 1)));
        }
    }

    /// The spine of a choice that is right on the stack.
    pub(super) fn spine(&self, stack: &[State], choice: Choice) -> Spine {
        let (facts, top) = (&self.facts, stack.len() - 1);
        let items = match choice {
            Choice::Shift(token) => {
                let mut items = self.ancestors(stack, top, token, None);
                items[0] = facts.retreated(items[0]);
                items
            }
            Choice::Reduce(rule, token) => {
                let (start, lhs) = (top - facts.grammar.rhs(rule).len(), facts.grammar.lhs(rule));
                [vec![facts.completed(rule)], self.ancestors(stack, start, lhs, token)].concat()
            }
        };
        let supplies = |&item: &Item| {
            choice.wanted().is_none_or(|token| facts.sets.tail_first(item).contains(token))
        };
        let lowest_root = items.iter().position(supplies).unwrap_or(items.len() - 1);
        let mut start = top;
        let level = |(index, &item): (usize, &Item)| {
            start -= facts.grammar.dot(item) - usize::from(index > 0);
            Level { item, start }
        };
        let levels = items.iter().enumerate().map(level).collect();
        Spine { levels, token: choice.wanted(), lowest_root }
    }

    /// The items from a `symbol` that starts in `stack[start]` up to an augmenting rule, with the
    /// shortest rest of the sentence. `token`, if given, must be able to come first in that rest.
    pub(super) fn ancestors(
        &self,
        stack: &[State],
        start: usize,
        symbol: Symbol,
        token: Option<Symbol>,
    ) -> Vec<Item> {
        let Self { facts, graph, meter, .. } = self;
        let found = cheapest((start, symbol, token), meter, usize::MAX, |from, edges| {
            let (start, symbol, token) = from;
            let parents = graph.parents(stack[start], symbol);
            meter.spend(parents.len());
            for &item in parents {
                let token = token.filter(|&it| !facts.sets.tail_first(item).contains(it));
                let to = (start + 1 - facts.grammar.dot(item), facts.lhs(item), token);
                if to != from && (token.is_none() || facts.sets.tail_nullable(item)) {
                    meter.spend(facts.tail(item).len());
                    let cost =
                        facts.length_of(facts.tail(item)).saturating_mul(4).saturating_add(1);
                    edges.push(Edge { to, label: item, cost });
                }
            }
            symbol == facts.grammar.accept() && token.is_none_or(|it| it == Symbol::END)
        });
        found.expect("the items of a stack lead up to an augmenting rule")
    }

    /// Two derivations on one stack, from the lowest nonterminal that they have in common.
    pub(super) fn derive_together(&self, spines: &[Spine; 2]) -> Result<[Derivation; 2], TooLarge> {
        let roots = |spine: &Spine| -> Vec<_> {
            let levels = spine.levels.iter().enumerate().skip(spine.lowest_root);
            levels.map(|(index, it)| ((it.start, self.facts.lhs(it.item)), index)).collect()
        };
        let others: FxHashMap<_, _> = roots(&spines[1]).into_iter().rev().collect();
        let common =
            roots(&spines[0]).into_iter().find_map(|(root, it)| Some((it, *others.get(&root)?)));
        let (one, other) = common.expect("both spines end in an augmenting rule");
        Ok([self.derive_to(&spines[0], one)?, self.derive_to(&spines[1], other)?])
    }

    /// The smallest derivation that shows the token.
    pub(super) fn derive(&self, spine: &Spine) -> Result<Derivation, TooLarge> {
        self.derive_to(spine, spine.lowest_root)
    }

    fn derive_to(&self, spine: &Spine, root: usize) -> Result<Derivation, TooLarge> {
        let parents = spine.levels[1..=root].iter().map(|it| it.item);
        self.derive_along(spine.levels[0].item, parents, spine.token)
    }

    fn derive_along(
        &self,
        item: Item,
        parents: impl IntoIterator<Item = Item>,
        mut token: Option<Symbol>,
    ) -> Result<Derivation, TooLarge> {
        let mut tree = Tree::new(&self.facts, item);
        for parent in parents {
            tree.rise(parent);
            token = token.filter(|&it| !tree.expose(it, self.meter));
        }
        tree.finish(self.meter)
    }

    /// Any derivation in which the token follows the rule: why it is in FOLLOW of the left side.
    pub(super) fn derive_anywhere(
        &self,
        rule: Rule,
        token: Symbol,
    ) -> Result<Option<Derivation>, TooLarge> {
        let (facts, lhs) = (&self.facts, self.facts.grammar.lhs(rule));
        if !facts.sets.follow(facts.grammar, lhs).contains(token) {
            return Ok(None);
        }
        let parents = cheapest(Some(lhs), self.meter, usize::MAX, |symbol, edges| {
            let Some(symbol) = symbol else { return true };
            for &label in facts.uses(symbol) {
                let cost = facts.grammar.rhs(facts.grammar.rule_of(label)).len() as u32;
                if facts.sets.tail_first(label).contains(token) {
                    edges.push(Edge { to: None, label, cost });
                } else if facts.sets.tail_nullable(label) {
                    edges.push(Edge { to: Some(facts.lhs(label)), label, cost });
                }
            }
            symbol == facts.grammar.accept() && token == Symbol::END
        });
        parents.map(|it| self.derive_along(facts.completed(rule), it, Some(token))).transpose()
    }
}
