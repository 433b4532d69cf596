//! Tables about the grammar alone that the searches share.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::meter::{HASHED, Meter};
use crate::groups::Groups;
use crate::{Grammar, Item, Rule, Sets, Symbol};

/// The recovery token counts as this many, so that examples take any short way around it.
const ERROR_LENGTH: u32 = 20;

pub(crate) struct Facts<'a> {
    pub(crate) grammar: &'a Grammar,
    pub(crate) sets: &'a Sets,
    pub(crate) error_token: Option<Symbol>,
    /// By symbol: the items whose dot stands right behind it.
    uses: Groups<Item>,
    /// Of those, the ones in which only nullable symbols come before it: it is a *left corner*.
    corner_uses: Groups<Item>,
    /// By symbol.
    shortest: Vec<Option<Shortest>>,
    /// By item: how many symbols after the dot are not nullable.
    required: Vec<u32>,
}

/// The smallest derivation of a shortest string of tokens.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Shortest {
    length: u32,
    nodes: u32,
    rule: Option<Rule>,
}

impl<'a> Facts<'a> {
    pub(crate) fn new(
        grammar: &'a Grammar,
        sets: &'a Sets,
        error_token: Option<Symbol>,
        meter: &Meter,
    ) -> Self {
        Self::weighing_error(grammar, sets, error_token, ERROR_LENGTH, meter)
    }

    /// As [`Self::new`], where the recovery token counts as `error_length` tokens.
    pub(crate) fn weighing_error(
        grammar: &'a Grammar,
        sets: &'a Sets,
        error_token: Option<Symbol>,
        error_length: u32,
        meter: &Meter,
    ) -> Self {
        let (mut uses, mut corner_uses) = (Vec::new(), Vec::new());
        let mut required = vec![0; grammar.item_count()];
        for rule in grammar.rules() {
            let rhs = grammar.rhs(rule);
            let all = rhs.iter().filter(|&&it| !sets.nullable(it)).count() as u32;
            let mut left = all;
            for (dot, &symbol) in rhs.iter().enumerate() {
                meter.spend(2);
                let item = grammar.item(rule, dot);
                required[item.index()] = left;
                uses.push((symbol.0, item.advanced()));
                if left == all {
                    corner_uses.push((symbol.0, item.advanced()));
                }
                left -= u32::from(!sets.nullable(symbol));
            }
        }
        let [uses, corner_uses] =
            [uses, corner_uses].map(|pairs| Groups::from_pairs(grammar.symbol_count(), &pairs));
        let shortest = Vec::new();
        let mut facts = Self { grammar, sets, error_token, uses, corner_uses, shortest, required };
        facts.shortest = facts.find_shortest(error_length, meter);
        facts
    }

    /// Knuth's generalisation of Dijkstra's algorithm: a rule is weighed once all its symbols are.
    fn find_shortest(&self, error_length: u32, meter: &Meter) -> Vec<Option<Shortest>> {
        let grammar = self.grammar;
        let of_rule = |rule| Shortest { length: 0, nodes: 1, rule: Some(rule) };
        let mut sums: Vec<_> =
            grammar.rules().map(|it| (of_rule(it), grammar.rhs(it).len())).collect();
        let tokens = grammar.tokens().map(|token| {
            let length = if self.error_token == Some(token) { error_length } else { 1 };
            (Shortest { length, ..Shortest::default() }, token)
        });
        let empty = grammar.rules().filter(|&it| grammar.rhs(it).is_empty());
        let mut queue: BinaryHeap<_> =
            tokens.chain(empty.map(|it| (of_rule(it), grammar.lhs(it)))).map(Reverse).collect();
        let mut best = vec![None; grammar.symbol_count()];
        while let Some(Reverse((found, symbol))) = queue.pop() {
            meter.spend(HASHED);
            if best[symbol.index()].is_some() {
                continue;
            }
            best[symbol.index()] = Some(found);
            for &item in self.uses(symbol) {
                let (sum, missing) = &mut sums[grammar.rule_of(item).index()];
                sum.length = sum.length.saturating_add(found.length);
                sum.nodes = sum.nodes.saturating_add(found.nodes);
                *missing -= 1;
                if *missing == 0 {
                    queue.push(Reverse((*sum, self.lhs(item))));
                }
            }
        }
        best
    }

    pub(crate) fn uses(&self, symbol: Symbol) -> &[Item] {
        &self.uses[symbol.index()]
    }

    pub(crate) fn corner_uses(&self, symbol: Symbol) -> &[Item] {
        &self.corner_uses[symbol.index()]
    }

    /// The length of the symbol's shortest string of tokens.
    pub(crate) fn length(&self, symbol: Symbol) -> u32 {
        self.shortest[symbol.index()].map_or(u32::MAX, |it| it.length)
    }

    pub(crate) fn length_of(&self, symbols: &[Symbol]) -> u32 {
        symbols.iter().fold(0, |sum, &it| sum.saturating_add(self.length(it)))
    }

    /// The rule by which a useful nonterminal derives that string. `None` for a token.
    pub(crate) fn shortest_rule(&self, symbol: Symbol) -> Option<Rule> {
        self.shortest[symbol.index()]?.rule
    }

    #[inline]
    pub(crate) fn required(&self, item: Item) -> u32 {
        self.required[item.index()]
    }

    #[inline]
    pub(crate) fn lhs(&self, item: Item) -> Symbol {
        self.grammar.lhs(self.grammar.rule_of(item))
    }

    /// The symbols before the dot.
    pub(crate) fn head(&self, item: Item) -> &'a [Symbol] {
        &self.grammar.rhs(self.grammar.rule_of(item))[..self.grammar.dot(item)]
    }

    /// The symbols after the dot.
    pub(crate) fn tail(&self, item: Item) -> &'a [Symbol] {
        &self.grammar.rhs(self.grammar.rule_of(item))[self.grammar.dot(item)..]
    }

    pub(crate) fn completed(&self, rule: Rule) -> Item {
        self.grammar.item(rule, self.grammar.rhs(rule).len())
    }

    /// With the dot moved back over a symbol, which must exist.
    pub(crate) fn retreated(&self, item: Item) -> Item {
        self.grammar.item(self.grammar.rule_of(item), self.grammar.dot(item) - 1)
    }
}
