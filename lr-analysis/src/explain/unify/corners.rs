//! Left corners: the symbols that a nonterminal can start with. Worked out on demand, and kept.
//!
//! When the two derivations have different symbols next, both must begin with some common corner. A
//! shortest-path search down from each symbol gives its corners, with the cost of climbing back.
//! The common ones are where the two sides can meet.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::costs;
use crate::explain::Context;
use crate::explain::meter::HASHED;
use crate::{Item, Symbol, bits};

/// For each left corner of a goal, the goal included: what it costs to complete the goal from it.
type Distances = FxHashMap<Symbol, u32>;

pub(super) struct Corners<'a> {
    context: &'a Context<'a>,
    distances: FxHashMap<Symbol, Rc<Distances>>,
    ascents: FxHashMap<(Symbol, Symbol), Rc<Ascent>>,
    meetings: FxHashMap<[Symbol; 2], Rc<Meeting>>,
}

/// The ways on from a corner towards its goal.
pub(super) struct Ascent {
    /// The items that have it as their corner, each with the cost of completing the goal that way.
    pub(super) steps: Vec<(Item, u32)>,
    pub(super) distance: u32,
    /// The tokens that can follow the corner within the goal.
    pub(super) first: Vec<u64>,
    /// Whether the goal can end with the corner.
    pub(super) nullable: bool,
}

/// The corners that two symbols have in common, each with its distances from them.
#[derive(Default)]
pub(super) struct Meeting {
    /// Those that one of the two reaches without passing another.
    pub(super) outer: Vec<(Symbol, [u32; 2])>,
    /// The others. They matter only if the two sides divide a common corner's text differently.
    pub(super) inner: Vec<(Symbol, [u32; 2])>,
}

impl<'a> Corners<'a> {
    pub(super) fn new(context: &'a Context) -> Self {
        Self {
            context,
            distances: FxHashMap::default(),
            ascents: FxHashMap::default(),
            meetings: FxHashMap::default(),
        }
    }

    pub(super) fn distances(&mut self, goal: Symbol) -> Rc<Distances> {
        let context = self.context;
        self.distances.entry(goal).or_insert_with(|| Rc::new(distances(context, goal))).clone()
    }

    pub(super) fn ascent(&mut self, goal: Symbol, corner: Symbol) -> Rc<Ascent> {
        if let Some(known) = self.ascents.get(&(goal, corner)) {
            return known.clone();
        }
        let ascent = Rc::new(ascent(self.context, &self.distances(goal), goal, corner));
        self.ascents.insert((goal, corner), ascent.clone());
        ascent
    }

    pub(super) fn meeting(&mut self, goals: [Symbol; 2]) -> Rc<Meeting> {
        if let Some(known) = self.meetings.get(&goals) {
            return known.clone();
        }
        let meeting = Rc::new(meeting(self.context, goals, goals.map(|it| self.distances(it))));
        self.meetings.insert(goals, meeting.clone());
        meeting
    }
}

fn distances(context: &Context, goal: Symbol) -> Distances {
    let (facts, grammar) = (&context.facts, context.facts.grammar);
    let mut found = Distances::default();
    let mut queue = BinaryHeap::from([Reverse((0u32, goal))]);
    while let Some(Reverse((distance, symbol))) = queue.pop() {
        if found.contains_key(&symbol) {
            continue;
        }
        found.insert(symbol, distance);
        for &rule in grammar.rules_of(symbol) {
            for (dot, &corner) in grammar.rhs(rule).iter().enumerate() {
                context.keep(HASHED);
                let step = costs::RULE + costs::tail(facts, grammar.item(rule, dot + 1));
                queue.push(Reverse((distance.saturating_add(step), corner)));
                if !facts.sets.nullable(corner) {
                    break;
                }
            }
        }
    }
    found
}

fn ascent(context: &Context, distances: &Distances, goal: Symbol, corner: Symbol) -> Ascent {
    let facts = &context.facts;
    let mut first = vec![0; facts.grammar.token_count().div_ceil(64)];
    let (mut steps, mut todo, mut ends) =
        (Vec::new(), vec![corner], FxHashSet::from_iter([corner]));
    while let Some(symbol) = todo.pop() {
        for &item in facts.corner_uses(symbol) {
            context.meter.spend(2 + first.len() / 8);
            let Some(&above) = distances.get(&facts.lhs(item)) else { continue };
            if symbol == corner {
                steps.push((item, above + costs::RULE + costs::tail(facts, item)));
            }
            bits::union(&mut first, facts.sets.tail_first(item).0);
            if facts.sets.tail_nullable(item) && ends.insert(facts.lhs(item)) {
                todo.push(facts.lhs(item));
            }
        }
    }
    context.keep(4 * HASHED + steps.len() + first.len());
    Ascent { steps, distance: distances[&corner], first, nullable: ends.contains(&goal) }
}

fn meeting(context: &Context, goals: [Symbol; 2], sides: [Rc<Distances>; 2]) -> Meeting {
    let facts = &context.facts;
    let fewer = if sides[0].len() < sides[1].len() { &sides[0] } else { &sides[1] };
    let both = |&it: &Symbol| Some((it, [*sides[0].get(&it)?, *sides[1].get(&it)?]));
    let mut common: Vec<_> = fewer.keys().filter_map(both).collect();
    common.sort_unstable_by_key(|&(symbol, distances)| (distances, symbol));
    context.meter.spend(fewer.len() * 2);
    context.keep(4 * HASHED + common.len() * 2);

    let mut meeting = Meeting::default();
    for found @ (symbol, _) in common {
        let (mut outer, mut ways) = (goals.contains(&symbol), 0);
        for &item in facts.corner_uses(symbol) {
            context.meter.spend(2);
            let [one, other] = sides.each_ref().map(|it| it.contains_key(&facts.lhs(item)));
            outer |= one != other;
            // A corner with one unit rule above it is as good as that rule's left side.
            ways += usize::from(one) * (1 + facts.tail(item).len());
        }
        if outer {
            meeting.outer.push(found);
        } else if ways > 1 {
            meeting.inner.push(found);
        }
    }
    meeting
}
