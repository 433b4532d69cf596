//! Nullable, FIRST and FOLLOW.
//!
//! A symbol is nullable if some rule of it holds only nullable symbols. FIRST of a nonterminal
//! includes FIRST of each symbol that one of its rules has behind nullable ones only. FOLLOW of a
//! symbol holds FIRST of what stands behind it, and includes FOLLOW of the left side where all that
//! is nullable. Both are systems of inclusions, which [`digraph`] solves in one pass.

use std::sync::OnceLock;

use crate::bits::{self, BitMatrix};
use crate::grammar::derivers;
use crate::limits::room_for_sets;
use crate::{Grammar, Item, Symbol, Tokens, TooLarge, digraph};

/// Rules that derive no sentence count for none of the sets, and unreachable ones not for FOLLOW.
#[derive(Debug)]
pub struct Sets {
    /// By symbol.
    nullable: Vec<bool>,
    /// A row for each symbol, an empty one, and one for each rule's tail that needs its own.
    first: BitMatrix,
    /// By item: about the symbols after its dot.
    tails: Vec<Tail>,
    /// By symbol. Most methods do without it.
    follow: OnceLock<BitMatrix>,
}

#[derive(Clone, Copy, Debug)]
struct Tail {
    row: u32,
    nullable: bool,
}

impl Sets {
    /// Fails only if the sets would take too much memory.
    pub fn new(grammar: &Grammar) -> Result<Self, TooLarge> {
        let (symbols, tokens) = (grammar.symbol_count(), grammar.token_count());
        room_for_sets(2 * symbols + grammar.item_count(), tokens)?;
        let nullable = derivers(grammar, vec![false; symbols]);
        let mut first = first_sets(grammar, &nullable);
        let tails = tails(grammar, &nullable, &mut first);
        Ok(Self { nullable, first, tails, follow: OnceLock::new() })
    }

    /// Whether the symbol derives the empty string.
    #[inline]
    pub fn nullable(&self, symbol: Symbol) -> bool {
        self.nullable[symbol.index()]
    }

    /// For a token, the token itself.
    #[inline]
    pub fn first(&self, symbol: Symbol) -> Tokens<'_> {
        Tokens(&self.first[symbol.index()])
    }

    /// `grammar` is the one that these sets were made for.
    pub fn follow(&self, grammar: &Grammar, symbol: Symbol) -> Tokens<'_> {
        Tokens(&self.follow.get_or_init(|| self.follow_sets(grammar))[symbol.index()])
    }

    /// FIRST of the symbols after the item's dot.
    #[inline]
    pub fn tail_first(&self, item: Item) -> Tokens<'_> {
        Tokens(&self.first[self.tails[item.index()].row as usize])
    }

    /// Whether all the symbols after the item's dot are nullable.
    #[inline]
    pub(crate) fn tail_nullable(&self, item: Item) -> bool {
        self.tails[item.index()].nullable
    }

    /// FIRST of each symbol, by its index, and of each tail, by [`Self::tail_row`].
    pub(crate) fn first_rows(&self) -> &BitMatrix {
        &self.first
    }

    #[inline]
    pub(crate) fn tail_row(&self, item: Item) -> u32 {
        self.tails[item.index()].row
    }

    fn follow_sets(&self, grammar: &Grammar) -> BitMatrix {
        let mut follow = BitMatrix::new(grammar.symbol_count(), grammar.token_count());
        bits::insert(&mut follow[grammar.accept().index()], Symbol::END);
        let mut inclusions = Vec::new();
        for rule in grammar.rules() {
            for (dot, symbol) in grammar.rhs(rule).iter().enumerate() {
                let rest = grammar.item(rule, dot + 1);
                bits::union(&mut follow[symbol.index()], self.tail_first(rest).0);
                if self.tail_nullable(rest) {
                    inclusions.push((symbol.0, grammar.lhs(rule).0));
                }
            }
        }
        digraph::solve(&mut follow, &inclusions, &|| ());
        follow
    }
}

fn first_sets(grammar: &Grammar, nullable: &[bool]) -> BitMatrix {
    let symbols = grammar.symbol_count();
    // The tails are added later.
    let mut first = BitMatrix::with_room(symbols, grammar.token_count(), 3 * symbols / 2);
    for token in grammar.tokens() {
        bits::insert(&mut first[token.index()], token);
    }
    let mut inclusions = Vec::with_capacity(grammar.all_rules().len());
    for lhs in grammar.nonterminals() {
        for &rule in grammar.rules_of(lhs) {
            for &symbol in grammar.rhs(rule) {
                if grammar.is_token(symbol) {
                    bits::insert(&mut first[lhs.index()], symbol);
                } else {
                    inclusions.push((lhs.0, symbol.0));
                }
                if !nullable[symbol.index()] {
                    break;
                }
            }
        }
    }
    digraph::solve(&mut first, &inclusions, &|| ());
    first
}

fn tails(grammar: &Grammar, nullable: &[bool], first: &mut BitMatrix) -> Vec<Tail> {
    let empty = Tail { row: first.push_row() as u32, nullable: true };
    let mut tails = vec![empty; grammar.item_count()];
    for item in (0..tails.len()).rev() {
        let Some(symbol) = grammar.after_dot(Item::new(item)) else { continue };
        let rest = tails[item + 1];
        let mut row = symbol.index();
        if nullable[symbol.index()] && rest.row != empty.row {
            row = first.push_row();
            first.union_rows(row, symbol.index());
            first.union_rows(row, rest.row as usize);
        }
        tails[item] = Tail { row: row as u32, nullable: nullable[symbol.index()] && rest.nullable };
    }
    tails
}
