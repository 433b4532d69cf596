//! Sets of states, which stand for all the stacks that the search has not yet told apart.
//!
//! To pop a symbol is to go from a set to all the states that lead into it on that symbol, and to
//! push one is to go forward again. Each distinct set has a number, so that configurations compare
//! quickly and every step is worked out once.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::explain::Context;
use crate::explain::meter::HASHED;
use crate::{Item, State, Symbol, bits};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct States(u32);

/// Every operation on sets is worked out once.
pub(super) struct Stacks<'a> {
    context: &'a Context<'a>,
    sets: Vec<Rc<[State]>>,
    numbers: FxHashMap<Rc<[State]>, States>,
    moves: FxHashMap<(States, Step), States>,
    places: FxHashMap<(States, Symbol), Rc<Place>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Step {
    /// Back over the symbol.
    Pop(Symbol),
    Push(Symbol),
    /// Keeps the states in which the nonterminal can start.
    Expecting(Symbol),
}

/// What surrounds a nonterminal that starts in one of some states.
pub(super) struct Place {
    /// With the dot behind it.
    pub(super) parents: Vec<Item>,
    pub(super) follow: Vec<u64>,
}

impl<'a> Stacks<'a> {
    pub(super) fn new(context: &'a Context) -> Self {
        Self {
            context,
            sets: Vec::new(),
            numbers: FxHashMap::default(),
            moves: FxHashMap::default(),
            places: FxHashMap::default(),
        }
    }

    pub(super) fn members(&self, set: States) -> &[State] {
        &self.sets[set.0 as usize]
    }

    pub(super) fn set(&mut self, mut members: Vec<State>) -> States {
        self.context.meter.spend(2 * members.len());
        members.sort_unstable();
        members.dedup();
        if let Some(&known) = self.numbers.get(members.as_slice()) {
            return known;
        }
        self.context.keep(HASHED + members.len() / 2);
        let (number, members) = (States(self.sets.len() as u32), Rc::from(members));
        self.sets.push(Rc::clone(&members));
        self.numbers.insert(members, number);
        number
    }

    pub(super) fn step(&mut self, set: States, step: Step) -> States {
        let Context { graph, meter, facts, .. } = self.context;
        meter.spend(2);
        if let Some(&known) = self.moves.get(&(set, step)) {
            return known;
        }
        let states = self.members(set).iter().copied().inspect(|_| meter.spend(2));
        let members = match step {
            Step::Pop(symbol) => {
                let entered = states.filter(|&it| graph.entered_by(it) == Some(symbol));
                entered.flat_map(|it| graph.sources(it)).copied().collect()
            }
            Step::Push(symbol) => states.filter_map(|it| graph.tables.target(it, symbol)).collect(),
            Step::Expecting(symbol) if symbol == facts.grammar.accept() => {
                states.filter(|&it| it == State::START).collect()
            }
            Step::Expecting(symbol) => {
                states.filter(|&it| graph.tables.target(it, symbol).is_some()).collect()
            }
        };
        let result = self.set(members);
        self.context.keep(HASHED);
        self.moves.insert((set, step), result);
        result
    }

    pub(super) fn place(&mut self, set: States, nonterminal: Symbol) -> Rc<Place> {
        if let Some(known) = self.places.get(&(set, nonterminal)) {
            return known.clone();
        }
        let Context { graph, meter, facts, .. } = self.context;
        let mut follow = vec![0; facts.grammar.token_count().div_ceil(64)];
        let mut targets = Vec::new();
        for &state in self.members(set) {
            meter.spend(4 + follow.len() / 8);
            bits::union(&mut follow, graph.follow(state, nonterminal).map_or(&[], |it| it.0));
            targets.extend(graph.tables.target(state, nonterminal));
        }
        targets.sort_unstable();
        targets.dedup();
        let mut parents: Vec<Item> =
            targets.into_iter().flat_map(|it| graph.tables.kernel(it)).copied().collect();
        meter.spend(2 * parents.len());
        parents.sort_unstable();
        parents.dedup();
        parents.shrink_to_fit();
        self.context.keep(4 * HASHED + parents.len() / 2 + follow.len());
        let place = Rc::new(Place { parents, follow });
        self.places.insert((set, nonterminal), place.clone());
        place
    }
}
