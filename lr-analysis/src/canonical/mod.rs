//! Canonical LR(1): a state for each LR(0) state, its *core*, and each way to give lookaheads to
//! the kernel.
//!
//! Sets of tokens are numbered, so a state is a short list of numbers. As in the LR(0) automaton,
//! states share a closure and its row when the same tokens follow the same seeds.
//!
//! The first state found for a core keeps the core's number and the others are appended, which
//! numbers them as Bison does.

mod follows;

use std::collections::HashMap;
use std::hash::Hash;
use std::rc::Rc;

use rustc_hash::FxBuildHasher;

pub(crate) use self::follows::Follows;
use crate::automaton::{Automaton, merge};
use crate::bits::{self, BitMatrix};
use crate::groups::Groups;
use crate::limits::{MAX_ITEMS, MAX_STATES, poll_at, room_for_sets, within};
use crate::{Grammar, Poll, Sets, State, Symbol, TooLarge, Transition};

pub(crate) fn split(
    grammar: &Grammar,
    sets: &Sets,
    lr0: &Automaton,
    poll: Poll,
) -> Result<Automaton, TooLarge> {
    let mut builder = Builder::new(grammar, sets, lr0, poll);
    while builder.built.len() < builder.states.len() {
        poll_at(builder.built.len(), poll);
        builder.expand(State::new(builder.built.len()))?;
        let items = builder.items + builder.built.closures.advanced.values.len();
        within(builder.states.len(), MAX_STATES, "states")?;
        within(items, MAX_ITEMS, "items")?;
        room_for_sets(builder.token_sets.lists.len(), grammar.token_count())?;
    }
    Ok(builder.built)
}

struct Builder<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    lr0: &'a Automaton,
    follows: Follows<'a>,
    token_sets: Numbered<u64>,
    /// By state: its core, then the set of each kernel item. Empty until the state is found.
    states: Vec<Rc<[u32]>>,
    state_numbers: HashMap<Rc<[u32]>, State, FxBuildHasher>,
    /// The closure in the LR(0) automaton, then the set that follows each seed.
    closures: Numbered<u32>,
    /// By closure: the set of each member.
    member_sets: Groups<u32>,
    /// By closure: the positions in its row that have no target yet.
    pending: Vec<Vec<usize>>,
    /// The kernel items of all states found.
    items: usize,
    key: Vec<u32>,
    built: Automaton,
}

impl<'a> Builder<'a> {
    fn new(grammar: &'a Grammar, sets: &'a Sets, lr0: &'a Automaton, poll: Poll<'a>) -> Self {
        let mut builder = Self {
            grammar,
            sets,
            lr0,
            follows: Follows::new(grammar, sets, lr0, poll),
            token_sets: Numbered::default(),
            states: vec![Rc::default(); lr0.len()],
            state_numbers: HashMap::default(),
            closures: Numbered::default(),
            member_sets: Groups::default(),
            pending: Vec::new(),
            items: 0,
            key: Vec::new(),
            built: Automaton::default(),
        };
        builder.closures.number(&[0]);
        builder.add_closure(0);

        let mut end = BitMatrix::new(1, grammar.token_count());
        bits::insert(&mut end[0], Symbol::END);
        let end = builder.token_sets.number(&end[0]);
        let kernel = lr0.kernel(State::START).iter().map(|_| end);
        builder.states[0] = [State::START.0].into_iter().chain(kernel).collect();
        builder
    }

    fn expand(&mut self, state: State) -> Result<(), TooLarge> {
        let (lr0, key) = (self.lr0, self.states[state.index()].clone());
        let (core, kernel_sets) = (State(key[0]), &key[1..]);
        let closure = self.closure(core, kernel_sets)?;
        let row = &lr0.closures.rows[lr0.closure(core)];
        let row_start = self.built.closures.rows.range(closure).start;

        let mut pending = std::mem::take(&mut self.pending[closure]);
        let own = lr0.own[core.index()].iter().map(|&it| (it, None));
        let shared = pending.iter().map(|&at| (row[at], Some(row_start + at)));
        for (Transition { symbol, target }, entry) in merge(own, shared, |it| it.0.symbol) {
            let target = self.successor(core, kernel_sets, closure, target);
            match entry {
                Some(entry) => self.built.closures.rows.values[entry].target = target,
                None => self.built.own.values.push(Transition { symbol, target }),
            }
        }
        pending.retain(|at| self.built.closures.rows.values[row_start + at].target == State::NONE);
        pending.shrink_to_fit();
        self.pending[closure] = pending;
        self.built.own.close();
        self.built.kernels.push(lr0.kernel(core));
        self.built.closure_of.push(closure as u32);
        Ok(())
    }

    fn closure(&mut self, core: State, kernel_sets: &[u32]) -> Result<usize, TooLarge> {
        let Self { grammar, sets, lr0, .. } = *self;
        let plain = lr0.closure(core);
        if plain == 0 {
            return Ok(0);
        }
        let follows = self.follows.of(core)?;
        let mut after_seeds = BitMatrix::new(follows.seeds.len(), grammar.token_count());
        for (&item, &set) in lr0.kernel(core).iter().zip(kernel_sets) {
            let Some(seed) = follows.seed(grammar.after_dot(item)) else { continue };
            bits::union(&mut after_seeds[seed], sets.tail_first(item.advanced()).0);
            if sets.tail_nullable(item.advanced()) {
                bits::union(&mut after_seeds[seed], &self.token_sets.lists[set as usize]);
            }
        }
        self.key.clear();
        self.key.push(plain as u32);
        self.key.extend((0..after_seeds.rows()).map(|it| self.token_sets.number(&after_seeds[it])));
        let closure = self.closures.number(&self.key) as usize;
        if closure == self.pending.len() {
            let mut tokens = follows.arising.clone();
            for member in 0..tokens.rows() {
                for seed in follows.inherited(member) {
                    bits::union(&mut tokens[member], &after_seeds[seed]);
                }
                self.member_sets.values.push(self.token_sets.number(&tokens[member]));
            }
            self.add_closure(plain);
        }
        Ok(closure)
    }

    fn add_closure(&mut self, plain: usize) {
        self.member_sets.close();
        self.built.closures.push_copy(&self.lr0.closures, plain);
        self.pending.push((0..self.lr0.closures.rows[plain].len()).collect());
    }

    /// The state with the core `target` that a state with the given core, sets and closure moves to.
    fn successor(
        &mut self,
        core: State,
        kernel_sets: &[u32],
        closure: usize,
        target: State,
    ) -> State {
        let Self { grammar, lr0, .. } = *self;
        self.key.clear();
        self.key.push(target.0);
        self.key.extend(lr0.kernel(target).iter().map(|&item| match lr0.source(core, item) {
            Some(position) => kernel_sets[position],
            None => {
                let member = lr0.closures.member_of_item(grammar, lr0.closure(core), item);
                self.member_sets[closure][member]
            }
        }));
        if let Some(&known) = self.state_numbers.get(&self.key[..]) {
            return known;
        }
        let mut state = target;
        if !self.states[target.index()].is_empty() {
            state = State::new(self.states.len());
            self.states.push(Rc::default());
        }
        self.items += self.key.len() - 1;
        self.states[state.index()] = Rc::from(&self.key[..]);
        self.state_numbers.insert(self.states[state.index()].clone(), state);
        state
    }
}

/// Lists, numbered in the order in which they are first seen.
#[derive(Default)]
struct Numbered<T> {
    lists: Vec<Rc<[T]>>,
    numbers: HashMap<Rc<[T]>, u32, FxBuildHasher>,
}

impl<T: Copy + Eq + Hash> Numbered<T> {
    fn number(&mut self, list: &[T]) -> u32 {
        if let Some(&known) = self.numbers.get(list) {
            return known;
        }
        let (list, number) = (Rc::<[T]>::from(list), self.lists.len() as u32);
        self.numbers.insert(list.clone(), number);
        self.lists.push(list);
        number
    }
}
