//! The different things that can happen after a reduction.
//!
//! The automaton is walked backwards from an item, over the symbols before its dot, to each state
//! in which its rule can have started. There the rule's left side is awaited by some items. One
//! that has more to read is a *context*: it would shift the next token. One that can end there is
//! reduced as well, and the walk goes on from it. Whether an action loses input depends above all
//! on the context, and a rare one is as near in this walk as a common one.

use rustc_hash::{FxHashMap, FxHashSet};

use super::approaches::Spot;
use super::engine::{Engine, LONGEST, mix};
use crate::search::meter::{HASHED, Meter};
use crate::{Item, Symbol};

pub(super) struct Contexts {
    visits: Vec<Visit>,
    /// Each item's shortest context comes before any item's second.
    pub(super) all: Vec<Context>,
    /// The walk was not cut short.
    pub(super) is_complete: bool,
}

#[derive(Clone, Copy)]
struct Visit {
    spot: Spot,
    item: Item,
    /// The length of what has been walked over.
    length: u32,
    /// The first item on the way that has something before the phrase. Only a random walk keeps it.
    turn: Option<Item>,
    from: Option<u32>,
}

#[derive(Clone, Copy)]
pub(super) struct Context {
    visit: u32,
    /// With its dot behind the phrase. `None` after an augmenting rule, where the input ends.
    pub(super) reader: Option<Item>,
    /// How many shorter contexts have the same reader.
    pub(super) rank: u32,
}

impl Contexts {
    /// The walk starts at `item` in each of `spots`. With a seed it goes in a random order, and so
    /// comes to the same contexts by other ways: once for each rule that the phrase can end.
    pub(super) fn new(
        engine: &Engine,
        spots: &[Spot],
        item: Item,
        seed: Option<u64>,
        budget: usize,
        meter: &Meter,
    ) -> Self {
        let Engine { grammar, facts, approaches, tables, .. } = engine;
        let is_exhausted = meter.allow(budget);
        let starts = spots.iter().take(budget / HASHED);
        let mut visits: Vec<_> =
            starts.map(|&spot| Visit { spot, item, length: 0, turn: None, from: None }).collect();
        let (mut seen, mut landed, mut found) =
            (FxHashSet::default(), FxHashSet::default(), Vec::new());
        let mut next = 0;
        while next < visits.len() && !is_exhausted() {
            if let Some(seed) = seed {
                let other = next + mix(seed, next) as usize % (visits.len() - next);
                visits.swap(next, other);
            }
            let (Visit { spot, item, length, turn, .. }, from) = (visits[next], Some(next as u32));
            let mut visit = |spot: Spot, item: Item, length: u32, turn: Option<Item>| {
                meter.spend(2);
                // Where a rule starts, only its left side matters.
                let key = if grammar.dot(item) == 0 { Err(facts.lhs(item)) } else { Ok(item) };
                if length <= LONGEST && seen.insert((spot, key, turn)) {
                    visits.push(Visit { spot, item, length, turn, from });
                }
            };
            let mut context = |reader: Option<Item>| {
                let around = approaches.at(spot).distance + length;
                let cost = around.saturating_add(reader.map_or(0, |it| engine.tail_length(it)));
                found.extend((cost <= LONGEST).then_some((cost, next as u32, reader)));
            };
            if let Some(&symbol) = facts.head(item).last() {
                let (item, length) =
                    (facts.retreated(item), length.saturating_add(facts.length(symbol)));
                approaches.sources(spot).iter().for_each(|&it| visit(it, item, length, turn));
            } else if facts.lhs(item) == grammar.accept() {
                context(None);
            } else {
                let (readers, target) = tables.moved(approaches.at(spot).state, facts.lhs(item));
                let is_new = landed.insert((target, turn));
                meter.spend(HASHED + readers.len() / if is_new { 1 } else { 4 });
                for &reader in readers {
                    if is_new && grammar.after_dot(reader).is_some() {
                        context(Some(reader));
                    }
                    if facts.sets.tail_nullable(reader) {
                        let is_turn = seed.is_some() && grammar.dot(reader) > 1;
                        let turn = turn.or(is_turn.then_some(reader));
                        visit(spot, facts.retreated(reader), length, turn);
                    }
                }
            }
            next += 1;
        }
        meter.spend(found.len() * 2);
        Self { is_complete: next == visits.len(), visits, all: ranked(found) }
    }

    /// Those that can read `token` next.
    pub(super) fn reading(&self, engine: &Engine, token: Symbol) -> Vec<Context> {
        let reads = |it: &&Context| match it.reader {
            Some(reader) => engine.facts.sets.tail_first(reader).contains(token),
            None => token == Symbol::END,
        };
        self.all.iter().filter(reads).copied().collect()
    }

    /// The top of the stack, from the top down, and the items that the walk rose to, from the
    /// innermost to the context's reader.
    pub(super) fn route(&self, context: Context) -> (Vec<Spot>, Vec<Item>) {
        let mut visit = self.visits[context.visit as usize];
        let (mut spots, mut items) = (vec![visit.spot], Vec::from_iter(context.reader));
        while let Some(from) = visit.from.map(|it| self.visits[it as usize]) {
            match visit.item.advanced() == from.item {
                true => spots.push(from.spot),
                false => items.push(visit.item.advanced()),
            }
            visit = from;
        }
        spots.reverse();
        items.reverse();
        (spots, items)
    }
}

fn ranked(mut found: Vec<(u32, u32, Option<Item>)>) -> Vec<Context> {
    found.sort_unstable();
    let mut counts = FxHashMap::<_, u32>::default();
    let rank = |(_, visit, reader)| {
        let count = counts.entry(reader).or_default();
        *count += 1;
        Context { visit, reader, rank: *count - 1 }
    };
    let mut all: Vec<Context> = found.into_iter().map(rank).collect();
    all.sort_by_key(|it| it.rank);
    all
}
