//! The LR(0) automaton.
//!
//! States are expanded in the order of their numbers and their symbols in ascending order, which
//! numbers them as Yacc does. A transition of a shared row is followed once, by the first state
//! that does not override it; until then it is *pending*.

mod closures;
mod interner;
mod lists;

use closures::ClosureBuilder;
use interner::Interner;
use lists::{Opening, key_of};

use crate::automaton::{Automaton, Closures, State, Transition};
use crate::groups::Groups;
use crate::limits::{MAX_ITEMS, MAX_STATES, poll_at, within};
use crate::{Grammar, Item, Poll, Symbol, TooLarge};

/// Where the shifts of keywords are kept.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Layout {
    KeywordsApart,
    /// For a construction that splits the states that keywords lead to.
    FullRows,
}

pub(crate) fn build(grammar: &Grammar, layout: Layout, poll: Poll) -> Result<Automaton, TooLarge> {
    let kernels = Interner::new(grammar.item_count());
    let mut builder = Builder {
        grammar,
        closures: ClosureBuilder::new(grammar, layout, &kernels),
        kernels,
        pending: vec![Vec::new()],
        own: Groups::with_capacity(grammar.item_count(), grammar.item_count()),
        moves: Vec::new(),
        kernel: Vec::new(),
    };
    let start = grammar.rules_of(grammar.accept()).iter().map(|&rule| grammar.item(rule, 0));
    builder.kernels.intern(&start.collect::<Vec<_>>());
    let mut closure_of = Vec::with_capacity(grammar.item_count());
    let mut found_before = Vec::with_capacity(grammar.item_count());
    while closure_of.len() < builder.kernels.lists.len() {
        poll_at(closure_of.len(), poll);
        found_before.push(builder.kernels.lists.len() as u32);
        closure_of.push(builder.expand(State::new(closure_of.len())) as u32);
        let items = builder.kernels.lists.values.len() + builder.closures.size();
        within(builder.kernels.lists.len(), MAX_STATES, "states")?;
        within(items, MAX_ITEMS, "items")?;
    }
    let Builder { kernels, own, closures, .. } = builder;
    Ok(Automaton {
        kernels: kernels.lists,
        own,
        closure_of,
        closures: closures.finish(),
        found_before,
    })
}

struct Builder<'a> {
    grammar: &'a Grammar,
    kernels: Interner<Item>,
    closures: ClosureBuilder<'a>,
    /// By closure: the entries of its row that have no target yet.
    pending: Vec<Vec<usize>>,
    own: Groups<Transition>,
    /// Of the state being expanded, sorted: each kernel item's next symbol and next item.
    moves: Vec<Opening>,
    kernel: Vec<Item>,
}

impl Builder<'_> {
    /// Adds the state's transitions and the states that they lead to, and returns its closure.
    fn expand(&mut self, state: State) -> usize {
        let grammar = self.grammar;
        // Most states hold one item, and have no closure.
        if let [item] = self.kernels.lists[state.index()] {
            let next = grammar.after_dot(item);
            if next.is_none_or(|it| grammar.is_token(it)) {
                if let Some(symbol) = next {
                    let target = State(self.kernels.intern_single(item.advanced()));
                    self.own.values.push(Transition { symbol, target });
                }
                self.own.close();
                return 0;
            }
        }
        let mut moves = std::mem::take(&mut self.moves);
        let kernel = self.kernels.lists[state.index()].iter();
        moves.clear();
        moves.extend(kernel.filter_map(|&it| Some((grammar.after_dot(it)?, it.advanced()))));
        moves.sort_unstable_by_key(key_of);

        let closure = self.closures.intern(moves.iter().map(|&(symbol, _)| symbol), &self.kernels);
        if closure == self.pending.len() {
            let row = self.closures.built.rows.range(closure);
            let pending = self.follow(closure, &moves, row);
            self.pending.push(pending);
        } else {
            let pending = std::mem::take(&mut self.pending[closure]);
            self.pending[closure] = self.follow(closure, &moves, pending.into_iter());
        }
        self.own.close();
        self.moves = moves;
        closure
    }

    /// Follows the kernel's moves and the shared `entries` in the order of their symbols. Returns
    /// the entries that the moves override.
    #[inline]
    fn follow(
        &mut self,
        closure: usize,
        moves: &[(Symbol, Item)],
        entries: impl Iterator<Item = usize>,
    ) -> Vec<usize> {
        let mut overridden = Vec::new();
        let mut entries = entries.peekable();
        let mut own = moves.chunk_by(|a, b| a.0 == b.0);
        loop {
            let next = own.next();
            let bound = next.map_or(u32::MAX, |moves| moves[0].0.0);
            let Closures { rows, advanced, .. } = &mut self.closures.built;
            while let Some(entry) = entries.next_if(|&it| rows.values[it].symbol.0 < bound) {
                rows.values[entry].target = State(self.kernels.intern(&advanced[entry]));
            }
            let Some(moves) = next else { return overridden };
            overridden.extend(entries.next_if(|&it| rows.values[it].symbol.0 == bound));
            self.follow_own(closure, moves);
        }
    }

    /// `moves` are on one symbol.
    fn follow_own(&mut self, closure: usize, moves: &[(Symbol, Item)]) {
        let (symbol, closures) = (moves[0].0, &self.closures.built);
        self.kernel.clear();
        self.kernel.extend(moves.iter().map(|&(_, item)| item));
        let shared = match self.closures.lists.built.target(closure, symbol) {
            Some(state) => &self.kernels.lists[state.index()],
            None => closures.entry(closure, symbol).map_or(&[][..], |it| &closures.advanced[it]),
        };
        if !shared.is_empty() {
            self.kernel.extend_from_slice(shared);
            self.kernel.sort();
        }
        let target = State(self.kernels.intern(&self.kernel));
        self.own.values.push(Transition { symbol, target });
    }
}
