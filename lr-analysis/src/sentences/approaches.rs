//! The ways into each state, the shortest first.
//!
//! To compare two parsers, both automata are walked in step. A *spot* is then a state together with
//! the state that the other parser is in after the same symbols, so that a search can aim at a pair.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::engine::LONGEST;
use crate::groups::Groups;
use crate::search::facts::Facts;
use crate::search::meter::{HASHED, Meter};
use crate::{State, Symbol, Tables, Transition};

const MAX_STEPS: usize = 100_000_000;
const MAX_SPOTS: usize = 1_000_000;
/// Past so many transitions, only those are kept that shorten a way.
const MAX_TRANSITIONS: usize = 10_000_000;

/// An index into [`Approaches::spots`].
pub(super) type Spot = u32;

/// Other tables, and by symbol what it is there.
pub(super) type Counterpart<'a> = (&'a Tables, &'a [Option<Symbol>]);

/// States that only reduce lead nowhere, and are left out unless their twin does more.
pub(super) struct Approaches {
    pub(super) spots: Vec<Approach>,
    /// By spot: those with a transition to it, the nearest to the start first.
    sources: Groups<Spot>,
    /// By nonterminal: the spots in which it can start, the nearest first.
    homes: Groups<Spot>,
    /// No way was left out for being too long, and the steps did not run out.
    pub(super) is_complete: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Approach {
    pub(super) state: State,
    /// The state of the other parser, unless it has no such way.
    pub(super) twin: Option<State>,
    /// The length of a shortest input that leads here.
    pub(super) distance: u32,
    /// The spot before it on that way.
    before: Spot,
}

impl Approaches {
    pub(super) fn new(
        tables: &Tables,
        other: Option<Counterpart>,
        facts: &Facts,
        meter: &Meter,
    ) -> Self {
        let twin = other.map(|_| State::START);
        let mut spots = vec![Approach { state: State::START, twin, distance: 0, before: 0 }];
        let mut known = FxHashMap::default();
        let (mut sources, mut homes) = (Vec::new(), Vec::new());
        let mut queue = BinaryHeap::from([Reverse((0, 0))]);
        let is_exhausted = meter.allow(MAX_STEPS);
        while !is_exhausted() && spots.len() < MAX_SPOTS {
            let Some(Reverse((distance, spot))) = queue.pop() else { break };
            let here = spots[spot as usize];
            if here.distance < distance {
                continue;
            }
            if distance <= LONGEST && homes.len() < MAX_TRANSITIONS {
                homes.extend(tables.awaited(here.state).iter().map(|it| (it.0, spot)));
            }
            for Transition { symbol, target: state } in tables.transitions(here.state) {
                meter.spend(1);
                let twin = other
                    .zip(here.twin)
                    .and_then(|((tables, same), twin)| tables.target(twin, same[symbol.index()]?));
                let twin_only_reduces =
                    || other.zip(twin).is_none_or(|it| it.0.0.only_reduces(it.1));
                if tables.only_reduces(state) && twin_only_reduces() {
                    continue;
                }
                meter.spend(HASHED);
                let distance = distance.saturating_add(facts.length(symbol).min(LONGEST + 1));
                let next = *known.entry((state, twin)).or_insert_with(|| {
                    spots.push(Approach { state, twin, distance: u32::MAX, before: spot });
                    spots.len() as Spot - 1
                });
                let best = &mut spots[next as usize];
                let is_shorter = distance < best.distance;
                if is_shorter {
                    (best.distance, best.before) = (distance, spot);
                    queue.push(Reverse((distance, next)));
                }
                if distance <= LONGEST && (is_shorter || sources.len() < MAX_TRANSITIONS) {
                    sources.push((next, spot));
                }
            }
        }
        let sources = Groups::from_pairs(spots.len(), &sources);
        let homes = Groups::from_pairs(facts.grammar.symbol_count(), &homes);
        Self { spots, sources, homes, is_complete: queue.is_empty() }
    }

    pub(super) fn at(&self, spot: Spot) -> Approach {
        self.spots[spot as usize]
    }

    pub(super) fn sources(&self, spot: Spot) -> &[Spot] {
        &self.sources[spot as usize]
    }

    pub(super) fn homes(&self, nonterminal: Symbol) -> &[Spot] {
        &self.homes[nonterminal.index()]
    }

    /// The spots that a sentence can reach.
    pub(super) fn reachable(&self) -> impl Iterator<Item = (Spot, Approach)> {
        (0..).zip(self.spots.iter().copied()).filter(|it| it.1.distance <= LONGEST)
    }

    /// The shortest way from `spot` back to the start, both included.
    pub(super) fn way_back(&self, spot: Spot) -> impl Iterator<Item = Spot> {
        std::iter::successors(Some(spot), |&it| (it != 0).then(|| self.at(it).before))
    }
}
