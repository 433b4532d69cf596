//! Passing lookaheads forward, and splitting a state when they arrive with another winner.
//!
//! States with one *core*, their LR(0) state, form a ring. Only annotated cores can split, so only
//! the transitions into them are followed, with only the items and tokens that annotations name.
//! Transitions are taken in the paper's order, which numbers the new states as Bison does.

use std::ops::Range;

use super::Context;
use super::annotations::Annotation;
use super::cores::Core;
use super::winner::Judge;
use crate::automaton::{Automaton, merge};
use crate::groups::Groups;
use crate::limits::{MAX_ITEMS, MAX_STATES, room_for_sets, within};
use crate::{State, Symbol, TooLarge, Transition, bits};

pub(super) fn split(
    context: &mut Context,
    annotations: &[(Annotation, Vec<u64>)],
) -> Result<Option<Automaton>, TooLarge> {
    let mut cores: Vec<Option<Box<Core>>> = context.lr0.states().map(|_| None).collect();
    for of_core in annotations.chunk_by(|a, b| a.0.state == b.0.state) {
        cores[of_core[0].0.state.index()] = Some(Box::new(Core::new(of_core)));
    }
    let mut splitter = Splitter::new(context, &cores)?;
    let mut next = 0;
    while next < splitter.states.len() {
        splitter.expand(State::new(next))?;
        next += 1;
    }
    Ok((splitter.states.len() > splitter.context.lr0.len()).then(|| splitter.finish()))
}

struct Splitter<'a, 'b> {
    context: &'a mut Context<'b>,
    judge: Judge<'b>,
    /// By LR(0) state, for those with annotations.
    cores: &'a [Option<Box<Core<'a>>>],
    states: Vec<Isocore>,
    /// By state: its transitions into annotated cores.
    transitions: Groups<Transition>,
    /// The lookaheads of all states.
    lookaheads: Vec<u64>,
    /// What the transition in hand brings to its target.
    arriving: Vec<u64>,
    /// The LR(0) states below this number have been reached, as they are numbered in that order.
    reached: usize,
}

/// One of the states with a given core.
struct Isocore {
    core: State,
    next_in_ring: State,
    /// A range of [`Splitter::lookaheads`]: a set for each tracked item. Empty until any arrive.
    lookaheads: Range<usize>,
}

impl<'a, 'b> Splitter<'a, 'b> {
    fn new(
        context: &'a mut Context<'b>,
        cores: &'a [Option<Box<Core<'a>>>],
    ) -> Result<Self, TooLarge> {
        let unsplit = |core| Isocore { core, next_in_ring: core, lookaheads: 0..0 };
        let mut splitter = Self {
            judge: Judge::new(context.grammar),
            cores,
            states: context.lr0.states().map(unsplit).collect(),
            transitions: into_annotated(context.lr0, cores)?,
            lookaheads: Vec::new(),
            arriving: Vec::new(),
            reached: 1,
            context,
        };
        for (_, filter) in cores[State::START.index()].iter().flat_map(|core| core.tracked()) {
            let end = splitter.arriving.len();
            splitter.arriving.resize(end + filter.len(), 0);
            splitter.arriving[end] = filter[0] & (1 << Symbol::END.index());
        }
        splitter.store_arriving(State::START)?;
        Ok(splitter)
    }

    fn expand(&mut self, state: State) -> Result<(), TooLarge> {
        // Each entry is a state whose lookaheads have grown, and the transitions yet to carry them.
        let mut todo = Vec::new();
        for position in self.transitions.range(state.index()) {
            self.reach(state, Some(self.transitions.values[position].symbol));
            todo.push((state, position..position + 1));
            while let Some((from, positions)) = todo.last_mut() {
                let (from, Some(position)) = (*from, positions.next()) else {
                    todo.pop();
                    continue;
                };
                if let Some(grown) = self.follow(from, position)? {
                    todo.push((grown, self.ready_transitions(grown, state)?));
                }
            }
        }
        self.reach(state, None);
        Ok(())
    }

    /// Counts the states that are first reached from `state`, on symbols up to `last` or on any.
    fn reach(&mut self, state: State, last: Option<Symbol>) {
        let lr0 = self.context.lr0;
        while self.reached < lr0.len() {
            let next = State::new(self.reached);
            let symbol = self.context.accessing_symbol(next);
            if last.is_some_and(|last| last < symbol) || lr0.target(state, symbol) != Some(next) {
                break;
            }
            self.reached += 1;
        }
    }

    /// The state's transitions before the first that leads to a core not yet reached. The others
    /// will be followed when the state has its turn after `current`.
    fn ready_transitions(
        &mut self,
        state: State,
        current: State,
    ) -> Result<Range<usize>, TooLarge> {
        let (lr0, core) = (self.context.lr0, self.states[state.index()].core);
        let all = self.transitions.range(state.index());
        if core < current || all.is_empty() {
            return Ok(all);
        }
        self.context.spend(lr0.closures.rows[lr0.closure(core)].len())?;
        let unready = lr0.transitions(core).find(|it| it.target.index() >= self.reached);
        let is_ready = |it: &Transition| unready.is_none_or(|unready| it.symbol < unready.symbol);
        Ok(all.start..all.start + self.transitions[state.index()].partition_point(is_ready))
    }

    /// Leads a transition to a state that agrees with what it brings. Returns that state if this
    /// added to lookaheads that it had.
    fn follow(&mut self, from: State, position: usize) -> Result<Option<State>, TooLarge> {
        let first = self.transitions.values[position].target;
        let core = self.states[first.index()].core;
        let annotated = self.cores[core.index()].as_ref().expect("only these are followed");
        self.gather(from, core, annotated)?;
        if self.states[first.index()].lookaheads.is_empty() {
            return self.store_arriving(first).map(|()| None);
        }
        let mut candidate = first;
        loop {
            let Isocore { ref lookaheads, next_in_ring, .. } = self.states[candidate.index()];
            let known = &mut self.lookaheads[lookaheads.clone()];
            self.transitions.values[position].target = candidate;
            if *known == *self.arriving {
                return Ok(None);
            }
            self.context.spend(annotated.size)?;
            if annotated.agrees(&mut self.judge, known, &self.arriving) {
                let grows = known.iter().zip(&self.arriving).any(|(old, new)| new & !old != 0);
                bits::union(known, &self.arriving);
                return Ok(grows.then_some(candidate));
            }
            if next_in_ring == first {
                self.transitions.values[position].target = self.add_state(candidate, first)?;
                return Ok(None);
            }
            candidate = next_in_ring;
        }
    }

    /// Works out what arrives in the tracked items of the core `target` from the state `from`.
    fn gather(&mut self, from: State, target: State, annotated: &Core) -> Result<(), TooLarge> {
        let (lr0, width) = (self.context.lr0, self.context.width());
        let Isocore { core, ref lookaheads, .. } = self.states[from.index()];
        let (source, known) = (&self.cores[core.index()], &self.lookaheads[lookaheads.clone()]);
        let mut inherited = Vec::new();
        self.arriving.clear();
        for (position, filter) in annotated.tracked() {
            let (item, row) = (lr0.kernel(target)[position], self.arriving.len());
            self.arriving.resize(row + width, 0);
            let tokens = &mut self.arriving[row..];
            match lr0.source(core, item) {
                Some(position) => inherited.push(position),
                None => {
                    self.context.closure_sources(core, item, tokens, |it| inherited.push(it))?
                }
            }
            for known in inherited.drain(..).filter_map(|it| source.as_ref()?.set(known, it)) {
                bits::union(tokens, known);
            }
            tokens.iter_mut().zip(filter).for_each(|(word, filter)| *word &= filter);
        }
        self.context.spend(self.arriving.len())
    }

    fn store_arriving(&mut self, state: State) -> Result<(), TooLarge> {
        let start = self.lookaheads.len();
        self.lookaheads.extend_from_slice(&self.arriving);
        self.states[state.index()].lookaheads = start..self.lookaheads.len();
        room_for_sets(self.lookaheads.len(), 64)
    }

    /// Puts a copy of `original` into their ring, after `last`.
    fn add_state(&mut self, last: State, original: State) -> Result<State, TooLarge> {
        let (state, core) = (State::new(self.states.len()), self.states[original.index()].core);
        self.states.push(Isocore { core, next_in_ring: original, lookaheads: 0..0 });
        self.states[last.index()].next_in_ring = state;
        self.transitions.values.extend_from_within(self.transitions.range(original.index()));
        self.transitions.close();
        within(self.states.len(), MAX_STATES, "states")?;
        within(self.transitions.values.len(), MAX_ITEMS, "transitions")?;
        self.store_arriving(state).map(|()| state)
    }

    /// A state owns the transitions that its core owns, and those that now lead to a new state.
    fn finish(&self) -> Automaton {
        let lr0 = self.context.lr0;
        let mut built = Automaton { closures: lr0.closures.clone(), ..Automaton::default() };
        for (state, &Isocore { core, .. }) in self.states.iter().enumerate() {
            let moved = self.transitions[state].iter().filter(|it| it.target.index() >= lr0.len());
            built.own.values.extend(merge(moved, lr0.own[core.index()].iter(), |it| it.symbol));
            built.own.close();
            built.kernels.push(lr0.kernel(core));
            built.closure_of.push(lr0.closure_of[core.index()]);
        }
        built
    }
}

/// By state: its transitions into annotated states.
fn into_annotated(
    lr0: &Automaton,
    cores: &[Option<Box<Core>>],
) -> Result<Groups<Transition>, TooLarge> {
    let annotated = |it: &Transition| cores.get(it.target.index()).is_some_and(Option::is_some);
    let mut rows = Groups::default();
    for closure in 0..lr0.closures.rows.len() {
        rows.values.extend(lr0.closures.rows[closure].iter().copied().filter(annotated));
        rows.close();
    }
    let mut transitions = Groups::default();
    for state in lr0.states() {
        let (own, shared) = (&lr0.own[state.index()], &rows[lr0.closure(state)]);
        let all = merge(own.iter().copied(), shared.iter().copied(), |it| it.symbol);
        transitions.values.extend(all.filter(annotated));
        transitions.close();
        within(transitions.values.len(), MAX_ITEMS, "transitions")?;
    }
    Ok(transitions)
}
