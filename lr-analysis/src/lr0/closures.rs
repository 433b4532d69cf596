//! Works out each distinct closure once.

use super::interner::Interner;
use crate::automaton::{Closures, State, Transition};
use crate::groups::Groups;
use crate::{Grammar, Item, Symbol, bits};

pub(super) struct ClosureBuilder<'a> {
    grammar: &'a Grammar,
    pub(super) built: Closures,
    /// Closures by the nonterminals that stand after a dot in the kernel.
    seeds: Interner<Symbol>,
    seed: Vec<Symbol>,
    /// By nonterminal: the first symbol of each of its rules, and the item after that symbol.
    openings: Groups<(Symbol, Item)>,
    /// By symbol: how many items of the closure in hand move over it, then where the next goes.
    slots: Vec<u32>,
    /// The symbols after a dot in the closure in hand, as bits.
    present: Vec<u64>,
}

impl<'a> ClosureBuilder<'a> {
    pub(super) fn new(grammar: &'a Grammar) -> Self {
        let symbols = grammar.symbol_count();
        let mut openings = Groups::default();
        for symbol in (0..symbols).map(Symbol::new) {
            let items = grammar.rules_of(symbol).iter().map(|&rule| grammar.item(rule, 0));
            openings
                .values
                .extend(items.filter_map(|it| Some((grammar.after_dot(it)?, it.advanced()))));
            openings.close();
        }
        let mut builder = Self {
            grammar,
            built: Closures::default(),
            seeds: Interner::new(symbols),
            seed: Vec::new(),
            openings,
            slots: vec![0; symbols],
            present: vec![0; symbols.div_ceil(64)],
        };
        builder.seeds.intern(&[]);
        builder.add();
        builder
    }

    /// The number of items in all closures.
    pub(super) fn size(&self) -> usize {
        self.built.advanced.values.len() + self.built.empty_rules.values.len()
    }

    /// The closure of a kernel with these symbols, which are sorted, after its dots.
    #[inline]
    pub(super) fn intern(&mut self, after_dots: impl Iterator<Item = Symbol>) -> usize {
        self.seed.clear();
        self.seed.extend(after_dots.filter(|&it| !self.grammar.is_token(it)));
        if self.seed.is_empty() {
            return 0;
        }
        self.seed.dedup();
        let closure = self.seeds.intern(&self.seed) as usize;
        if closure == self.built.members.len() {
            self.add();
        }
        closure
    }

    fn add(&mut self) {
        let mut members = self.seed.clone();
        let mut next = 0;
        while let Some(member) = members.get(next) {
            next += 1;
            for &(symbol, _) in &self.openings[member.index()] {
                self.slots[symbol.index()] += 1;
                if self.slots[symbol.index()] == 1 {
                    bits::insert(&mut self.present, symbol);
                    if !self.grammar.is_token(symbol) && self.seed.binary_search(&symbol).is_err() {
                        members.push(symbol);
                    }
                }
            }
        }
        members.sort_unstable();
        self.add_row(&members);
        self.add_empty_rules(&members);
        self.built.members.push(&members);
    }

    /// Sorts the items by the symbol that they move over, which `slots` has counted.
    fn add_row(&mut self, members: &[Symbol]) {
        let Closures { rows, advanced, .. } = &mut self.built;
        let (first_entry, mut end) = (rows.values.len(), advanced.values.len());
        bits::members(self.present.iter_mut().map(std::mem::take)).for_each(|symbol| {
            rows.values.push(Transition { symbol, target: State::NONE });
            end += std::mem::replace(&mut self.slots[symbol.index()], end as u32) as usize;
            advanced.close_at(end);
        });
        rows.close();
        advanced.values.resize(end, Item(0));
        for member in members {
            for &(symbol, item) in &self.openings[member.index()] {
                advanced.values[self.slots[symbol.index()] as usize] = item;
                self.slots[symbol.index()] += 1;
            }
        }
        for entry in first_entry..rows.values.len() {
            self.slots[rows.values[entry].symbol.index()] = 0;
            let items = advanced.range(entry);
            if items.len() > 1 {
                advanced.values[items].sort_unstable();
            }
        }
    }

    fn add_empty_rules(&mut self, members: &[Symbol]) {
        let (grammar, empty_rules) = (self.grammar, &mut self.built.empty_rules);
        let first = empty_rules.values.len();
        for &member in members {
            let rules = grammar.rules_of(member);
            if rules.len() > self.openings[member.index()].len() {
                empty_rules.values.extend(rules.iter().filter(|&&it| grammar.rhs(it).is_empty()));
            }
        }
        empty_rules.values[first..].sort_unstable();
        empty_rules.close();
    }
}
