//! Works out each distinct closure once.
//!
//! The closure of a kernel depends only on the nonterminals that stand after its dots, its *seeds*.
//! So closures are looked up by their seeds, and built only when those are new: the rules of each
//! seed are added, then those of every nonterminal that begins one of them, and so on. The items
//! are sorted by the symbol that they move over, which gives the closure's row of transitions.

use super::Layout;
use super::interner::Interner;
use super::lists::{Lists, Opening, key_of};
use crate::automaton::{Closures, State, Transition};
use crate::groups::Groups;
use crate::{Grammar, Item, Rule, Symbol, Tokens, bits};

pub(super) struct ClosureBuilder<'a> {
    grammar: &'a Grammar,
    pub(super) built: Closures,
    /// Closures by the nonterminals that stand after a dot in the kernel.
    seeds: Interner<Symbol>,
    seed: Vec<Symbol>,
    /// By nonterminal: those of its rules, but for keywords.
    openings: Groups<Opening>,
    /// By nonterminal.
    empty_rules: Groups<Rule>,
    pub(super) lists: Lists,
    /// Those of the closure in hand.
    members: Vec<Symbol>,
    row: Row,
}

/// The items of the closure in hand, by the symbol that they move over.
struct Row {
    /// By symbol: the first one found.
    first: Vec<Item>,
    /// The other items. Most symbols have none.
    others: Vec<Opening>,
    /// The symbols that have any, as bits.
    present: Vec<u64>,
}

impl<'a> ClosureBuilder<'a> {
    pub(super) fn new(grammar: &'a Grammar, layout: Layout, kernels: &Interner<Item>) -> Self {
        let symbols = grammar.symbol_count();
        let mut openings = Groups::with_capacity(symbols, grammar.rules().len());
        let mut empty_rules = Groups::with_capacity(symbols, 0);
        let (mut lists, mut own) = (Lists::new(grammar), Vec::new());
        for lhs in (0..symbols).map(Symbol::new) {
            own.clear();
            for &rule in grammar.rules_of(lhs) {
                match grammar.rhs(rule).first() {
                    Some(&first) => own.push((first, grammar.item(rule, 1))),
                    None => empty_rules.values.push(rule),
                }
            }
            if layout == Layout::KeywordsApart {
                lists.take(grammar, lhs, &mut own);
            }
            openings.push(&own);
            empty_rules.close();
        }
        let row = Row {
            first: vec![Item(0); symbols],
            others: Vec::new(),
            present: vec![0; symbols.div_ceil(64)],
        };
        // Enough for large real grammars, so that these are seldom moved.
        let (entries, closures) = (2 * grammar.item_count(), symbols / 2);
        let built = Closures {
            members: Groups::with_capacity(closures, entries / 4),
            rows: Groups::with_capacity(closures, entries),
            advanced: Groups::with_capacity(entries, entries),
            ..Closures::default()
        };
        let mut builder = Self {
            grammar,
            built,
            seeds: Interner::new(symbols),
            seed: Vec::new(),
            openings,
            empty_rules,
            lists,
            members: Vec::new(),
            row,
        };
        builder.seeds.intern(&[]);
        builder.add(kernels);
        builder
    }

    pub(super) fn finish(self) -> Closures {
        Closures { keywords: self.lists.built, ..self.built }
    }

    /// The number of items in all closures.
    pub(super) fn size(&self) -> usize {
        self.built.advanced.values.len() + self.built.empty_rules.values.len() + self.lists.size
    }

    /// The closure of a kernel with these symbols, which are sorted, after its dots.
    #[inline]
    pub(super) fn intern(
        &mut self,
        after_dots: impl Iterator<Item = Symbol>,
        kernels: &Interner<Item>,
    ) -> usize {
        self.seed.clear();
        self.seed.extend(after_dots.filter(|&it| !self.grammar.is_token(it)));
        if self.seed.is_empty() {
            return 0;
        }
        self.seed.dedup();
        let closure = self.seeds.intern(&self.seed) as usize;
        if closure == self.built.members.len() {
            self.add(kernels);
        }
        closure
    }

    fn add(&mut self, kernels: &Interner<Item>) {
        let Self { grammar, built, seed, members, row, .. } = self;
        members.clone_from(seed);
        let mut next = 0;
        while let Some(member) = members.get(next) {
            next += 1;
            for &(symbol, item) in &self.openings[member.index()] {
                if row.add((symbol, item))
                    && !grammar.is_token(symbol)
                    && seed.binary_search(&symbol).is_err()
                {
                    members.push(symbol);
                }
            }
        }
        members.sort_unstable();
        built.members.push(members);
        for keyword in self.lists.add_closure(members, &row.present, kernels) {
            row.add(keyword);
        }
        row.move_to(built);

        let empty_rules = &mut built.empty_rules.values;
        let first = empty_rules.len();
        members.iter().for_each(|it| empty_rules.extend(&self.empty_rules[it.index()]));
        empty_rules[first..].sort_unstable();
        built.empty_rules.close();
    }
}

impl Row {
    /// Returns whether the symbol is new.
    #[inline]
    fn add(&mut self, (symbol, item): Opening) -> bool {
        let is_new = !Tokens(&self.present).contains(symbol);
        if is_new {
            bits::insert(&mut self.present, symbol);
            self.first[symbol.index()] = item;
        } else {
            self.others.push((symbol, item));
        }
        is_new
    }

    fn move_to(&mut self, Closures { rows, advanced, .. }: &mut Closures) {
        self.others.sort_unstable_by_key(key_of);
        let mut others = &self.others[..];
        bits::drain(&mut self.present, |symbol| {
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
}
