//! Two half-built derivations, and the moves that grow them.
//!
//! The search does not keep the trees. It keeps only what decides how they can go on: each root,
//! the symbols behind the dot that the other side has yet to match, and the states in which each
//! root can start. The trees are rebuilt from the moves once two derivations agree.

use super::Search;
use super::stacks::{States, Step};
use crate::explain::lists::List;
use crate::explain::meter::HASHED;
use crate::{Item, Symbol};

/// All that matters for going on. Equal configurations are explored once.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Config {
    /// The nonterminal at the root of each derivation.
    pub(super) roots: [Symbol; 2],
    /// What each has behind the dot that is not yet matched with the other.
    pub(super) pending: [List; 2],
    /// The symbols of the stack that one root covers and the other does not, the deepest first.
    pub(super) gap: List,
    /// The side whose root covers the gap; the first if there is none.
    pub(super) deeper: u8,
    /// The states in which the deeper root can start, and those in which the other can.
    pub(super) starts: [States; 2],
    pub(super) phase: Phase,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Phase {
    /// The conflict's token has to be matched first.
    Token,
    Free,
    /// The next match is to be of an inner corner.
    Descending,
}

/// A symbol to be matched, and the left corner of it that has been so far.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Frame {
    pub(super) goal: Symbol,
    pub(super) corner: Option<Symbol>,
}

/// The number in a move is the side that makes it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Move {
    /// From the pair of conflicting items with this number.
    Start(u32),
    /// The root becomes a child of the item.
    Rise(u8, Item),
    RiseBoth(Item),
    /// The first pending symbol derives nothing.
    Erase(u8),
    /// Both first pending symbols start with this one, which joins the example.
    Match(Symbol),
    Descend,
    /// The corner becomes the first child of the item, on the way up to its goal.
    Climb(u8, Item),
    /// The corner is its goal.
    Finish(u8),
}

impl Config {
    pub(super) fn start_of(&self, side: usize) -> States {
        self.starts[usize::from(side != usize::from(self.deeper))]
    }

    /// Whether the derivations have the same root and, so far, the same yield.
    pub(super) fn agrees(&self) -> bool {
        self.pending == [List::EMPTY; 2]
            && self.gap == List::EMPTY
            && self.roots[0] == self.roots[1]
    }
}

impl Search<'_, '_> {
    /// The configuration of two items of the conflict's state.
    pub(super) fn start(&mut self, items: [Item; 2]) -> Option<Config> {
        let facts = &self.context.facts;
        let top = self.stacks.set(vec![self.conflict.state]);
        let mut config = Config {
            roots: items.map(|it| facts.lhs(it)),
            pending: [List::EMPTY; 2],
            gap: List::EMPTY,
            deeper: 0,
            starts: [top; 2],
            phase: Phase::Token,
        };
        for (side, item) in items.into_iter().enumerate() {
            config = self.cover(config, side, item, facts.head(item))?;
        }
        Some(config)
    }

    /// `None` if no stack allows the move.
    pub(super) fn apply(&mut self, mut config: Config, step: Move) -> Option<Config> {
        let facts = &self.context.facts;
        let before_child = |item| facts.head(facts.retreated(item));
        match step {
            Move::Start(pair) => return self.start(self.pairs[pair as usize]),
            Move::Rise(side, item) => {
                return self.cover(config, side.into(), item, before_child(item));
            }
            Move::RiseBoth(item) => {
                let config = self.cover(config, 0, item, before_child(item))?;
                return self.cover(config, 1, item, before_child(item));
            }
            Move::Erase(side) | Move::Finish(side) => {
                let pending = &mut config.pending[usize::from(side)];
                *pending = self.frames.split(*pending)?.1;
            }
            Move::Match(corner) => {
                for pending in &mut config.pending {
                    *pending = self.with_corner(*pending, corner)?;
                }
                config.phase = Phase::Free;
            }
            Move::Descend => config.phase = Phase::Descending,
            Move::Climb(side, item) => {
                let pending = &mut config.pending[usize::from(side)];
                let above = self.with_corner(*pending, facts.lhs(item))?;
                *pending = self.with_tail(above, item);
            }
        }
        Some(config)
    }

    /// Makes `item` the root of one side, which then covers `more` symbols of the stack.
    fn cover(
        &mut self,
        mut config: Config,
        side: usize,
        item: Item,
        more: &[Symbol],
    ) -> Option<Config> {
        let root = self.context.facts.lhs(item);
        config.roots[side] = root;
        config.pending[side] = self.with_tail(List::EMPTY, item);

        let mut gap: Vec<Symbol> = self.gaps.iter(config.gap).collect();
        let behind = if side == usize::from(config.deeper) { 0 } else { gap.len() };
        let (beyond, within) = more.split_at(more.len().saturating_sub(behind));
        gap.truncate(gap.len() - within.len());
        let mut bottom = config.starts[0];
        if behind == within.len() {
            let popped = beyond.iter().rev().map(|&it| Step::Pop(it));
            bottom = popped
                .chain([Step::Expecting(root)])
                .fold(bottom, |set, it| self.stacks.step(set, it));
            gap.splice(..0, beyond.iter().copied());
            config.deeper = if gap.is_empty() { 0 } else { side as u8 };
        }
        if self.stacks.members(bottom).is_empty() {
            return None;
        }
        self.context.meter.spend(gap.len() * HASHED);
        config.gap = gap.iter().rev().fold(List::EMPTY, |rest, &it| self.gaps.push(rest, it));
        config.starts =
            [bottom, gap.iter().fold(bottom, |set, &it| self.stacks.step(set, Step::Push(it)))];
        Some(config)
    }

    fn with_tail(&mut self, rest: List, item: Item) -> List {
        let tail = self.context.facts.tail(item);
        self.context.meter.spend(tail.len() * HASHED);
        tail.iter()
            .rev()
            .fold(rest, |rest, &goal| self.frames.push(rest, Frame { goal, corner: None }))
    }

    fn with_corner(&mut self, pending: List, corner: Symbol) -> Option<List> {
        let (Frame { goal, .. }, rest) = self.frames.split(pending)?;
        Some(self.frames.push(rest, Frame { goal, corner: Some(corner) }))
    }
}
