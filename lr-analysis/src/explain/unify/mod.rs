//! The search for one sentential form with two derivations.
//!
//! As in Isradisaikul and Myers (2015), two derivations grow outwards from the conflicting items,
//! cheapest first, until they have the same root and yield. That root is the innermost ambiguous
//! nonterminal. Four things keep the search narrow:
//!
//! - The stack below the dot is a set of states, so contexts that behave alike are explored once.
//! - Behind the dot, two different symbols are matched at a common left corner, and each side then
//!   climbs back to its own symbol. Nothing is expanded by guessing.
//! - A side grows only when it must, and only in ways that the other's next tokens allow.
//! - A configuration is put off if many with the same roots and next symbols have been explored.

mod config;
mod corners;
mod costs;
mod stacks;
mod successors;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use self::config::{Config, Frame, Move, Phase};
use self::corners::Corners;
use self::stacks::Stacks;
use super::lists::Lists;
use super::meter::HASHED;
use super::tree::Tree;
use super::{Context, Derivation};
use crate::{Conflict, Item, State, Symbol, TooLarge};

/// The most pairs of items that one search starts from.
const MAX_PAIRS: usize = 512;
/// What the searches share is forgotten when it passes about this many words of memory.
const MAX_KEPT: usize = 1 << 20;
/// Few searches spend less on one configuration.
const STEPS_PER_CONFIG: usize = 40;

pub(super) struct Ambiguity {
    pub(super) derivations: [Derivation; 2],
    /// From the start to the conflict.
    pub(super) stack: Vec<State>,
}

/// Keeps what one search has worked out about the grammar and the automaton for the next.
pub(super) struct Unifier<'a> {
    context: &'a Context<'a>,
    corners: Corners<'a>,
    stacks: Stacks<'a>,
}

struct Search<'a, 's> {
    context: &'a Context<'a>,
    corners: &'s mut Corners<'a>,
    stacks: &'s mut Stacks<'a>,
    conflict: &'s Conflict,
    pairs: Vec<[Item; 2]>,
    frames: Lists<Frame>,
    gaps: Lists<Symbol>,
    /// The configurations explored, each with the offer that led to it.
    visited: Vec<(Config, u32, Move)>,
    queue: BinaryHeap<Offer>,
    /// For the configuration in hand.
    phase: Phase,
    next_tokens: [Vec<u64>; 2],
    staleness: u32,
}

/// A move that is only made once it is the cheapest.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Offer {
    estimate: Reverse<u32>,
    /// An index into `visited`. Among equals, the latest is followed up.
    from: u32,
    step: Reverse<Move>,
    cost: Cost,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Cost {
    spent: u32,
    /// Of what each side has pending.
    owed: [u32; 2],
}

impl Cost {
    fn plus(self, more: u32) -> Self {
        Self { spent: self.spent.saturating_add(more), ..self }
    }

    fn exchange(mut self, side: usize, less: u32, more: u32) -> Self {
        self.owed[side] = self.owed[side].saturating_add(more).saturating_sub(less);
        self
    }
}

impl<'a> Unifier<'a> {
    pub(super) fn new(context: &'a Context) -> Self {
        context.kept.set(0);
        Self { context, corners: Corners::new(context), stacks: Stacks::new(context) }
    }

    pub(super) fn search(
        &mut self,
        conflict: &Conflict,
        budget: usize,
    ) -> Result<Option<Ambiguity>, TooLarge> {
        let context = self.context;
        if context.kept.get() > MAX_KEPT {
            *self = Self::new(context);
        }
        let words = context.facts.grammar.token_count().div_ceil(64);
        let mut search = Search {
            context,
            corners: &mut self.corners,
            stacks: &mut self.stacks,
            conflict,
            pairs: pairs(context, conflict),
            frames: Lists::default(),
            gaps: Lists::default(),
            visited: Vec::new(),
            queue: BinaryHeap::new(),
            phase: Phase::Token,
            next_tokens: [vec![0; words], vec![0; words]],
            staleness: 0,
        };
        search.run(budget).map(|()| search.ambiguity()).transpose()
    }
}

/// Items of different actions, in the order of the actions.
fn pairs(context: &Context, conflict: &Conflict) -> Vec<[Item; 2]> {
    let facts = &context.facts;
    let shifts = context.graph.parents(conflict.state, conflict.token);
    let with_each = |(index, &rule)| {
        let shifts = shifts.iter().map(|&it| facts.retreated(it));
        let earlier = conflict.rules[..index].iter().map(|&it| facts.completed(it));
        shifts.chain(earlier).map(move |it| [it, facts.completed(rule)])
    };
    conflict.rules.iter().enumerate().flat_map(with_each).take(MAX_PAIRS).collect()
}

impl Search<'_, '_> {
    /// On success, the last configuration visited is an ambiguity.
    fn run(&mut self, budget: usize) -> Option<()> {
        let Context { facts, meter, .. } = self.context;
        let exhausted = meter.allow(budget);
        for (pair, items) in self.pairs.clone().into_iter().enumerate() {
            let stack = items.map(|it| facts.grammar.dot(it) as u32).into_iter().max()?;
            let cost =
                Cost { spent: stack * costs::SYMBOL, owed: items.map(|it| costs::tail(facts, it)) };
            self.offer(Move::Start(pair as u32), cost);
        }
        // Growing a large table would hold up the next poll.
        let room = budget / STEPS_PER_CONFIG;
        let mut seen = FxHashSet::with_capacity_and_hasher(room, FxBuildHasher);
        let mut outlines = FxHashMap::with_capacity_and_hasher(room, FxBuildHasher);
        while let Some(Offer { from, step: Reverse(step), cost, .. }) =
            self.queue.pop().filter(|_| !exhausted())
        {
            meter.spend(4 * HASHED);
            let config = match step {
                Move::Start(pair) => self.start(self.pairs[pair as usize]),
                _ => self.apply(self.visited[from as usize].0, step),
            };
            let Some(config) = config.filter(|&it| seen.insert(it)) else { continue };
            self.visited.push((config, from, step));
            let at_end =
                self.conflict.token == Symbol::END && config.roots[0] == facts.grammar.accept();
            if config.agrees() && (config.phase != Phase::Token || at_end) {
                return Some(());
            }
            let heads = config.pending.map(|it| self.frames.split(it).map(|it| it.0));
            let count: &mut u32 =
                outlines.entry((config.roots, heads, config.phase, config.deeper)).or_default();
            self.staleness = *count * costs::STALE;
            *count += 1;
            self.expand(config, cost);
        }
        None
    }

    fn offer(&mut self, step: Move, cost: Cost) {
        self.context.meter.spend(HASHED);
        let owed = cost.owed[0].max(cost.owed[1]);
        let estimate = cost.spent.saturating_add(owed).saturating_add(self.staleness);
        let from = self.visited.len().saturating_sub(1) as u32;
        self.queue.push(Offer { estimate: Reverse(estimate), from, step: Reverse(step), cost });
    }

    /// Builds the derivations by making the moves again.
    fn ambiguity(&self) -> Result<Ambiguity, TooLarge> {
        let Context { facts, graph, meter, .. } = self.context;
        let (mut moves, mut index) = (Vec::new(), self.visited.len() - 1);
        let items = loop {
            match self.visited[index] {
                (_, _, Move::Start(pair)) => break self.pairs[pair as usize],
                (_, from, step) => {
                    moves.push(step);
                    index = from as usize;
                }
            }
        };
        let mut trees = items.map(|item| Tree::new(facts, item));
        for step in moves.into_iter().rev() {
            match step {
                Move::Start(_) | Move::Descend => {}
                Move::Rise(side, item) => trees[usize::from(side)].rise(item),
                Move::RiseBoth(item) => trees.iter_mut().for_each(|it| it.rise(item)),
                Move::Erase(side) => trees[usize::from(side)].erase(),
                Move::Match(corner) => trees.iter_mut().for_each(|it| it.begin(corner)),
                Move::Climb(side, item) => trees[usize::from(side)].climb(item),
                Move::Finish(side) => trees[usize::from(side)].close(),
            }
        }
        let [one, other] = trees;
        let derivations = [one.finish(meter)?, other.finish(meter)?];

        let bottoms = self.stacks.members(self.visited[self.visited.len() - 1].0.starts[0]);
        let bottom = bottoms.iter().copied().min_by_key(|&it| graph.distance(it));
        let mut stack = graph.stack_to(bottom.expect("a configuration has a stack"));
        meter.spend(stack.len() + bottoms.len());
        for symbol in derivations[0].before() {
            stack.extend(graph.tables.target(stack[stack.len() - 1], symbol));
        }
        Ok(Ambiguity { derivations, stack })
    }
}
