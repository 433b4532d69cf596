//! The LR(0) automaton.
//!
//! States are expanded in the order of their numbers and their symbols in ascending order, which
//! numbers them as Yacc does. A transition of a shared row is followed once, by the first state
//! that does not override it; until then it is *pending*.

mod closures;
mod interner;

use closures::ClosureBuilder;
use interner::Interner;

use crate::automaton::{Automaton, State, Transition};
use crate::groups::Groups;
use crate::limits::{MAX_ITEMS, MAX_STATES, poll_at, within};
use crate::{Grammar, Item, Poll, Symbol, TooLarge};

pub(crate) fn build(grammar: &Grammar, poll: Poll) -> Result<Automaton, TooLarge> {
    let mut builder = Builder {
        grammar,
        kernels: Interner::new(grammar.item_count()),
        closures: ClosureBuilder::new(grammar),
        pending: vec![Vec::new()],
        own: Groups::default(),
        moves: Vec::new(),
        kernel: Vec::new(),
    };
    let start = grammar.rules_of(grammar.accept()).iter().map(|&rule| grammar.item(rule, 0));
    builder.kernels.intern(&start.collect::<Vec<_>>());
    let mut closure_of = Vec::new();
    while closure_of.len() < builder.kernels.lists.len() {
        poll_at(closure_of.len(), poll);
        closure_of.push(builder.expand(State::new(closure_of.len())) as u32);
        let items = builder.kernels.lists.values.len() + builder.closures.size();
        within(builder.kernels.lists.len(), MAX_STATES, "states")?;
        within(items, MAX_ITEMS, "items")?;
    }
    let Builder { kernels, own, closures, .. } = builder;
    Ok(Automaton { kernels: kernels.lists, own, closure_of, closures: closures.built })
}

struct Builder<'a> {
    grammar: &'a Grammar,
    kernels: Interner<Item>,
    closures: ClosureBuilder<'a>,
    /// By closure: the entries of its row that have no target yet.
    pending: Vec<Vec<u32>>,
    own: Groups<Transition>,
    /// Of the state being expanded, sorted: each kernel item's next symbol and next item.
    moves: Vec<(Symbol, Item)>,
    kernel: Vec<Item>,
}

impl Builder<'_> {
    /// Adds the state's transitions and the states that they lead to, and returns its closure.
    fn expand(&mut self, state: State) -> usize {
        let grammar = self.grammar;
        let mut moves = std::mem::take(&mut self.moves);
        let kernel = self.kernels.lists[state.index()].iter();
        moves.clear();
        moves.extend(kernel.filter_map(|&it| Some((grammar.after_dot(it)?, it.advanced()))));
        moves.sort_unstable();

        let closure = self.closures.intern(moves.iter().map(|&(symbol, _)| symbol));
        let mut pending = match self.pending.get_mut(closure) {
            Some(known) => std::mem::take(known),
            None => {
                self.pending.push(Vec::new());
                self.closures.built.rows.range(closure).map(|entry| entry as u32).collect()
            }
        };
        let mut own = moves.chunk_by(|a, b| a.0 == b.0).peekable();
        pending.retain(|&entry| {
            let symbol = self.closures.built.rows.values[entry as usize].symbol;
            let mut overridden = false;
            while let Some(moves) = own.next_if(|moves| moves[0].0 <= symbol) {
                overridden = moves[0].0 == symbol;
                self.follow_own(closure, moves);
            }
            if !overridden {
                self.follow_shared(entry as usize);
            }
            overridden
        });
        own.for_each(|moves| self.follow_own(closure, moves));
        self.own.close();
        pending.shrink_to_fit();
        self.pending[closure] = pending;
        self.moves = moves;
        closure
    }

    #[inline]
    fn follow_shared(&mut self, entry: usize) {
        let closures = &mut self.closures.built;
        closures.rows.values[entry].target = State(self.kernels.intern(&closures.advanced[entry]));
    }

    /// `moves` are on one symbol.
    fn follow_own(&mut self, closure: usize, moves: &[(Symbol, Item)]) {
        let (symbol, closures) = (moves[0].0, &self.closures.built);
        self.kernel.clear();
        self.kernel.extend(moves.iter().map(|&(_, item)| item));
        if let Some(entry) = closures.entry(closure, symbol) {
            self.kernel.extend_from_slice(&closures.advanced[entry]);
            self.kernel.sort();
        }
        let target = State(self.kernels.intern(&self.kernel));
        self.own.values.push(Transition { symbol, target });
    }
}
