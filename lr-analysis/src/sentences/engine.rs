//! What all searches in one set of tables share.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::approaches::{Approaches, Counterpart};
use crate::groups::Groups;
use crate::search::facts::Facts;
use crate::search::meter::Meter;
use crate::simulate::Parser;
use crate::{Grammar, Item, Poll, Rule, Symbol, Tables};

/// No sentence has more tokens.
pub(super) const LONGEST: u32 = 1000;

/// For each nonterminal that can start with some token: its cheapest rule that does so, with the
/// dot behind the symbol that holds the token.
pub(super) type Openings = FxHashMap<Symbol, Item>;

pub(super) struct Engine<'a> {
    pub(super) parser: &'a Parser<'a>,
    pub(super) tables: &'a Tables,
    pub(super) grammar: &'a Grammar,
    /// What needs the token of error recovery has an infinite length here, except in the search
    /// for recovery loops.
    pub(super) facts: Facts<'a>,
    pub(super) approaches: Approaches,
    /// By nonterminal: the rules that can be part of a sentence, the shortest first.
    rules: Groups<Rule>,
    /// By item: the length of the shortest string that the symbols after its dot derive.
    tails: Vec<u32>,
    /// By token.
    openings: Vec<OnceLock<Openings>>,
}

/// As [`Engine::facts`].
pub(super) fn facts_without_error<'a>(parser: &Parser<'a>, meter: &Meter) -> Facts<'a> {
    let tables = parser.tables;
    Facts::weighing_error(tables.grammar(), tables.sets(), parser.error_token, u32::MAX, meter)
}

impl<'a> Engine<'a> {
    pub(super) fn new(parser: &'a Parser<'a>, other: Option<Counterpart>, poll: Poll) -> Self {
        Self::with_facts(parser, facts_without_error(parser, &Meter::new(poll)), other, poll)
    }

    pub(super) fn with_facts(
        parser: &'a Parser<'a>,
        facts: Facts<'a>,
        other: Option<Counterpart>,
        poll: Poll,
    ) -> Self {
        let (tables, grammar, meter) = (parser.tables, facts.grammar, Meter::new(poll));
        let mut tails = vec![0u32; grammar.item_count()];
        for item in (0..tails.len()).rev() {
            if let Some(symbol) = grammar.after_dot(Item::new(item)) {
                tails[item] = tails[item + 1].saturating_add(facts.length(symbol));
            }
        }
        let length = |rule| tails[grammar.item(rule, 0).index()];
        let short = grammar.rules().filter(|&it| length(it) <= LONGEST);
        let mut rules: Vec<_> = short.map(|it| (grammar.lhs(it).0, it)).collect();
        rules.sort_by_key(|it| length(it.1));
        let rules = Groups::from_pairs(grammar.symbol_count(), &rules);
        let approaches = Approaches::new(tables, other, &facts, &meter);
        let openings = grammar.tokens().map(|_| OnceLock::new()).collect();
        Self { parser, tables, grammar, facts, approaches, rules, tails, openings }
    }

    pub(super) fn rules_of(&self, nonterminal: Symbol) -> &[Rule] {
        &self.rules[nonterminal.index()]
    }

    #[inline]
    pub(super) fn tail_length(&self, item: Item) -> u32 {
        self.tails[item.index()]
    }

    pub(super) fn openings(&self, token: Symbol) -> &Openings {
        self.openings[token.index()].get_or_init(|| {
            let mut openings = Openings::default();
            let mut queue = BinaryHeap::from([Reverse((0, token, None))]);
            while let Some(Reverse((length, symbol, item))) = queue.pop() {
                if openings.contains_key(&symbol) {
                    continue;
                }
                openings.extend(item.map(|it| (symbol, it)));
                for &user in self.facts.corner_uses(symbol) {
                    let (lhs, length) =
                        (self.facts.lhs(user), self.tail_length(user).saturating_add(length));
                    if length <= LONGEST && !openings.contains_key(&lhs) {
                        queue.push(Reverse((length, lhs, Some(user))));
                    }
                }
            }
            openings
        })
    }

    /// The places in `symbols` at which a string that they derive can start with `token`.
    pub(super) fn opening_places(
        &self,
        symbols: &[Symbol],
        token: Symbol,
    ) -> impl Iterator<Item = usize> {
        let openings = self.openings(token);
        let vanishing = symbols.iter().take_while(|&&it| self.facts.sets.nullable(it)).count();
        let starts = symbols.iter().enumerate().take(vanishing + 1);
        starts.filter(move |it| *it.1 == token || openings.contains_key(it.1)).map(|it| it.0)
    }
}

/// Another seed, the same for the same two numbers. This is the last step of SplitMix64.
#[inline]
pub(super) fn mix(seed: u64, salt: usize) -> u64 {
    let mut bits = seed.wrapping_add((salt as u64 + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15));
    bits = (bits ^ bits >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    bits = (bits ^ bits >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    bits ^ bits >> 31
}

/// One of `all`, by the seed.
pub(super) fn pick<T: Copy>(all: &[T], seed: u64) -> Option<T> {
    all.get(seed.checked_rem(all.len() as u64)? as usize).copied()
}
