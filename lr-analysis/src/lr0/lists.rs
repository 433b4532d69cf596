//! Finds the lists of [`Keywords`], and which keywords each closure can leave to them.
//!
//! A nonterminal counts as a list if enough of its rules are one token each. A closure that holds
//! the list need not copy these keywords into its row, with two exceptions: a keyword that some
//! other item of the closure shifts too, and one whose state has no number yet.

use super::interner::Interner;
use crate::automaton::{Keywords, State};
use crate::bits::{self, BitMatrix};
use crate::groups::Groups;
use crate::{Grammar, Item, Symbol, Tokens};

/// A list has a target for every token, so at least one token in so many must be its keyword.
const SPARSEST: usize = 32;

/// The first symbol of a rule, and the item after that symbol.
pub(super) type Opening = (Symbol, Item);

/// Orders openings as their pairs do, in one comparison.
#[inline]
pub(super) fn key_of(&(symbol, item): &Opening) -> u64 {
    u64::from(symbol.0) << 32 | u64::from(item.0)
}

pub(super) struct Lists {
    pub(super) built: Keywords,
    /// How many keywords the closures so far have left to their lists.
    pub(super) size: usize,
    token_count: usize,
    /// By symbol.
    list_of: Vec<Option<u32>>,
    /// By list, sorted.
    keywords: Groups<Opening>,
    /// By list: the tokens of `keywords`.
    tokens: BitMatrix,
    /// By list: the keywords that have no state yet. States are numbered as rows are followed, so
    /// these stay in the rows.
    unfollowed: Vec<Vec<Opening>>,
    /// For the closure in hand: the keywords that its row must have.
    in_row: Vec<u64>,
}

impl Lists {
    pub(super) fn new(grammar: &Grammar) -> Self {
        Self {
            built: Keywords::default(),
            size: 0,
            token_count: grammar.token_count(),
            list_of: vec![None; grammar.symbol_count()],
            keywords: Groups::default(),
            tokens: BitMatrix::new(0, grammar.token_count()),
            unfollowed: Vec::new(),
            in_row: Vec::new(),
        }
    }

    /// If the nonterminal with these openings is a list, takes its keywords out of them.
    pub(super) fn take(&mut self, grammar: &Grammar, lhs: Symbol, openings: &mut Vec<Opening>) {
        let is_keyword = |it: &Opening| grammar.is_token(it.0) && grammar.after_dot(it.1).is_none();
        let fewest = (self.token_count / SPARSEST).max(2);
        if openings.len() < fewest || openings.iter().filter(|it| is_keyword(it)).count() < fewest {
            return;
        }
        let list = self.tokens.push_row();
        let tokens = &mut self.tokens[list];
        let is_first = |it: &mut Opening| {
            let is_first = is_keyword(it) && !Tokens(tokens).contains(it.0);
            if is_first {
                bits::insert(tokens, it.0);
            }
            is_first
        };
        let mut keywords: Vec<_> = openings.extract_if(.., is_first).collect();
        keywords.sort_unstable_by_key(|it| it.0);
        self.list_of[lhs.index()] = Some(list as u32);
        self.keywords.push(&keywords);
        self.unfollowed.push(keywords);
        let targets = &mut self.built.targets;
        targets.values.resize((list + 1) * self.token_count, State::NONE);
        targets.close();
    }

    /// Adds a closure whose other rules open with the symbols in `taken`. Returns the keywords that
    /// its row must have.
    pub(super) fn add_closure(
        &mut self,
        members: &[Symbol],
        taken: &[u64],
        kernels: &Interner<Item>,
    ) -> Vec<Opening> {
        let lists: Vec<u32> = members.iter().filter_map(|it| self.list_of[it.index()]).collect();
        if lists.is_empty() {
            self.built.push_none();
            return Vec::new();
        }
        let mut shifted = vec![0; self.token_count.div_ceil(64)];
        self.in_row.clear();
        self.in_row.extend_from_slice(&taken[..shifted.len()]);
        for list in lists.iter().map(|&it| it as usize) {
            self.note_states(list, kernels);
            self.unfollowed[list].iter().for_each(|it| bits::insert(&mut self.in_row, it.0));
            bits::add_and_note_repeats(&mut shifted, &mut self.in_row, &self.tokens[list]);
        }
        shifted.iter_mut().zip(&self.in_row).for_each(|(word, in_row)| *word &= !in_row);
        self.size += Tokens(&shifted).len();
        self.built.shifted.push(&shifted);
        self.built.lists.push(&lists);

        let mut for_row = Vec::new();
        for list in lists.into_iter().map(|it| it as usize) {
            let keywords = &self.keywords[list];
            let tokens = bits::members(bits::common(&self.tokens[list], &self.in_row));
            for_row
                .extend(tokens.map(|token| keywords[keywords.partition_point(|it| it.0 < token)]));
        }
        for_row
    }

    fn note_states(&mut self, list: usize, kernels: &Interner<Item>) {
        let targets = &mut self.built.targets.values[list * self.token_count..];
        self.unfollowed[list].retain(|&(token, item)| {
            let state = kernels.number_of_single(item);
            targets[token.index()] = state.map_or(State::NONE, State);
            state.is_none()
        });
    }
}
