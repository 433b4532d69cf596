//! Works out each distinct closure once.

use super::interner::Interner;
use crate::automaton::{Closures, State, Transition};
use crate::groups::Groups;
use crate::{Grammar, Item, Symbol, Tokens, bits};

pub(super) struct ClosureBuilder<'a> {
    grammar: &'a Grammar,
    pub(super) built: Closures,
    /// Closures by the nonterminals that stand after a dot in the kernel.
    seeds: Interner<Symbol>,
    seed: Vec<Symbol>,
    /// By nonterminal: the first symbol of each of its rules, and the item after that symbol.
    openings: Groups<(Symbol, Item)>,
    /// By symbol: the first item of the closure in hand to move over it.
    first: Vec<Item>,
    /// The other items. Most symbols have none.
    others: Vec<(Symbol, Item)>,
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
            first: vec![Item(0); symbols],
            others: Vec::new(),
            present: vec![0; symbols.div_ceil(64)],
        };
        // Enough for the largest real grammars, so that these are never moved.
        let entries = 10 * grammar.item_count();
        builder.built.rows.reserve(0, entries);
        builder.built.advanced.reserve(entries, entries);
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
        let (present, first) = (&mut self.present[..], &mut self.first[..]);
        let mut next = 0;
        while let Some(member) = members.get(next) {
            next += 1;
            for &(symbol, item) in &self.openings[member.index()] {
                if Tokens(present).contains(symbol) {
                    self.others.push((symbol, item));
                    continue;
                }
                bits::insert(present, symbol);
                first[symbol.index()] = item;
                if !self.grammar.is_token(symbol) && self.seed.binary_search(&symbol).is_err() {
                    members.push(symbol);
                }
            }
        }
        members.sort_unstable();
        self.add_row();
        self.add_empty_rules(&members);
        self.built.members.push(&members);
    }

    /// Makes a row of `present`, `first` and `others`, and empties them.
    fn add_row(&mut self) {
        let Closures { rows, advanced, .. } = &mut self.built;
        self.others
            .sort_unstable_by_key(|&(symbol, item)| u64::from(symbol.0) << 32 | u64::from(item.0));
        let mut others = &self.others[..];
        bits::members(self.present.iter_mut().map(std::mem::take)).for_each(|symbol| {
            rows.values.push(Transition { symbol, target: State::NONE });
            let mut held = self.first[symbol.index()];
            while let [(on, item), rest @ ..] = others
                && *on == symbol
            {
                advanced.values.push(held.min(*item));
                (held, others) = (held.max(*item), rest);
            }
            advanced.values.push(held);
            advanced.close();
        });
        rows.close();
        self.others.clear();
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
