//! A derivation through an aim, with nothing expanded but the way from its root to the aim.
//!
//! A stack fixes everything on the left. The items that rise from the aim to the augmenting rule
//! fix what is still to be read on the right.

use super::approaches::Spot;
use super::contexts::{Context, Contexts};
use super::engine::{Engine, LONGEST, mix, pick};
use super::speller::{Forced, Task, Wish};
use crate::search::cheapest::{Edge, cheapest};
use crate::search::meter::{HASHED, Meter};
use crate::{Action, Item, Rule, State, Symbol};

const STEPS_TO_RISE: usize = 50_000;

/// What a sentence is to make the parser do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Aim {
    /// Reduce the rule, anywhere.
    Rule(Rule),
    /// Reduce the rule here, before the token.
    Reduce { spot: Spot, rule: Rule, token: Symbol },
    /// Shift the token here. `rival` is an item of the state whose contexts are worth trying.
    Shift { spot: Spot, rival: Item, token: Symbol },
}

impl Aim {
    /// Where the walk to its contexts starts. Aims that agree in this share one walk.
    pub(super) fn origin(self, engine: &Engine) -> (Option<Spot>, Item) {
        match self {
            Self::Rule(rule) => (None, engine.grammar.item(rule, 0)),
            Self::Reduce { spot, rule, .. } => (Some(spot), engine.facts.completed(rule)),
            Self::Shift { spot, rival, .. } => (Some(spot), rival),
        }
    }

    pub(super) fn forced(self, engine: &Engine) -> Option<Forced> {
        let (spot, token, rule) = match self {
            Self::Rule(_) => return None,
            Self::Reduce { spot, rule, token } => (spot, token, Some(rule)),
            Self::Shift { spot, token, .. } => (spot, token, None),
        };
        let state = engine.approaches.at(spot).state;
        let shift = || Action::Shift(engine.tables.moved(state, token).1);
        Some(Forced { state, token, action: rule.map_or_else(shift, Action::Reduce) })
    }
}

/// The choices that make one sentence. With all numbers at zero it is the shortest in its context.
#[derive(Clone, Default)]
pub(super) struct Sketch {
    /// Without one, a rule starts in one of the places where it can.
    pub(super) context: Option<Context>,
    /// Which of those places, or which of the items that shift the token.
    pub(super) variant: usize,
    pub(super) seed: u64,
    /// How many entries of the stack below the context are drawn at random.
    pub(super) depth: usize,
    /// How many rules around the context are drawn at random.
    pub(super) height: usize,
    /// Out of 256: how often a nonterminal next to the aim takes a rule at random.
    pub(super) chance: u8,
    /// The seeds of those that do not after all.
    pub(super) tamed: Vec<u64>,
}

pub(super) struct Outline {
    /// From left to right.
    pub(super) tasks: Vec<(State, Task)>,
    /// How many of them make the stack.
    pub(super) dot: usize,
    /// The item that reads the aim's token.
    pub(super) reader: Option<Item>,
}

impl Engine<'_> {
    pub(super) fn outline(
        &self,
        aim: Aim,
        contexts: Option<&Contexts>,
        sketch: &Sketch,
        meter: &Meter,
    ) -> Option<Outline> {
        let (spots, mut items) = match (contexts.zip(sketch.context), aim) {
            (Some((contexts, context)), _) => contexts.route(context),
            (None, Aim::Rule(rule)) => {
                let homes = self.approaches.homes(self.grammar.lhs(rule));
                (vec![pick(homes, sketch.variant as u64)?], Vec::new())
            }
            (None, _) => return None,
        };
        let stack = self.stack(spots, sketch);
        meter.spend(stack.len());
        let mut reader = sketch.context.and_then(|it| it.reader);
        // How many items end right where they are, and the token that comes next then.
        let mut ahead = None;
        match aim {
            Aim::Shift { token, .. } => {
                let shifters = self.tables.moved(stack[stack.len() - 1], token).0;
                reader = pick(shifters, sketch.variant as u64);
                items = vec![self.facts.retreated(reader?)];
            }
            _ => items.insert(0, aim.origin(self).1),
        }
        if let Aim::Reduce { token, .. } = aim {
            ahead = Some((items.len() - usize::from(reader.is_some()), token));
        }
        self.rise(&stack, &mut items, sketch, meter)?;
        // The speller pays for an outline of ordinary size, but refuses one that is too long.
        let size = stack.len() + items.iter().map(|&it| self.facts.tail(it).len()).sum::<usize>();
        meter.spend(HASHED * size.saturating_sub(LONGEST as usize));
        let tasks = self.tasks(&stack, &items, ahead, aim.forced(self), sketch.seed)?;
        Some(Outline { tasks, dot: stack.len() - 1, reader })
    }

    /// From the start state to the first of `spots`, which are its top from the top down.
    fn stack(&self, mut spots: Vec<Spot>, sketch: &Sketch) -> Vec<State> {
        for step in 0..sketch.depth {
            let sources = self.approaches.sources(spots[spots.len() - 1]);
            spots.extend(pick(sources, mix(!sketch.seed, step)));
        }
        spots.extend(self.approaches.way_back(spots[spots.len() - 1]).skip(1));
        spots.into_iter().rev().map(|it| self.approaches.at(it).state).collect()
    }

    /// Adds the items around `items`, up to one of an augmenting rule.
    fn rise(
        &self,
        stack: &[State],
        items: &mut Vec<Item>,
        sketch: &Sketch,
        meter: &Meter,
    ) -> Option<()> {
        let above = |(level, _): (usize, Symbol), item: Item| {
            (level + 1 - self.grammar.dot(item), self.facts.lhs(item))
        };
        let parents = |(level, symbol): (usize, Symbol)| self.tables.moved(stack[level], symbol).0;
        let innermost = (stack.len() - 1 - self.grammar.dot(items[0]), self.facts.lhs(items[0]));
        let mut at = items[1..].iter().fold(innermost, |at, &item| above(at, item));
        for step in 0..sketch.height {
            let parent = pick(parents(at), mix(sketch.seed.rotate_left(32), step));
            if let Some(item) = parent.filter(|&it| self.tail_length(it) <= LONGEST) {
                items.push(item);
                at = above(at, item);
            }
        }
        items.extend(cheapest(at, meter, STEPS_TO_RISE, |at, edges| {
            let all = parents(at).iter().map(|&label| Edge {
                to: above(at, label),
                label,
                cost: self.tail_length(label),
            });
            edges.extend(all.filter(|it| it.to != at && it.cost <= LONGEST));
            at.1 == self.grammar.accept()
        })?);
        Some(())
    }

    fn tasks(
        &self,
        stack: &[State],
        items: &[Item],
        ahead: Option<(usize, Symbol)>,
        forced: Option<Forced>,
        seed: u64,
    ) -> Option<Vec<(State, Task)>> {
        let mut tasks = Vec::with_capacity(stack.len() + 3 * items.len());
        for pair in stack.windows(2) {
            let symbol = *self.facts.head(self.tables.kernel(pair[1])[0]).last()?;
            tasks.push((pair[0], Task::Derive(symbol, Wish::Anything)));
        }
        let mut level = stack.len() - 1;
        let mut state = stack[level];
        for (number, &item) in items.iter().enumerate() {
            let (rule, tail) = (self.grammar.rule_of(item), self.facts.tail(item));
            let opening = match ahead {
                Some((ending, _)) if number < ending => Some(tail.len()),
                Some((ending, token)) if number == ending => {
                    Some(pick(&self.opening_places(tail, token).collect::<Vec<_>>(), seed)?)
                }
                _ => None,
            };
            for (place, &symbol) in tail.iter().enumerate() {
                tasks.push((state, Task::Derive(symbol, Wish::at(place, opening))));
                state = self.advance(state, symbol, forced)?;
            }
            if let Some((_, token)) = ahead.filter(|it| number < it.0) {
                self.takes(state, token, Action::Reduce(rule), forced)?;
            }
            tasks.push((state, Task::Reduce(rule)));
            level = level + usize::from(number > 0) - self.grammar.dot(item);
            state = self.tables.moved(stack[level], self.grammar.lhs(rule)).1;
        }
        Some(tasks)
    }
}
