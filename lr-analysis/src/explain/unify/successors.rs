//! Which moves are worth making from a configuration, and what they cost.
//!
//! First the tokens that each side allows next are intersected, and a configuration with none in
//! common is dropped. A side that is inside a symbol then climbs towards it. If both sides have a
//! symbol pending, the two are matched, or one is erased. A side with nothing pending rises into a
//! rule around its root.

use super::config::{Config, Frame, Move, Phase};
use super::{Cost, Search, costs};
use crate::explain::lists::List;
use crate::{Item, Symbol, bits};

impl Search<'_, '_> {
    /// Offers every move that the next token does not rule out.
    pub(super) fn expand(&mut self, config: Config, cost: Cost) {
        self.phase = config.phase;
        if !self.find_next_tokens(config) {
            return;
        }
        let heads = config.pending.map(|it| Some(self.frames.split(it)?.0));
        for (side, head) in heads.into_iter().enumerate() {
            if let Some(Frame { goal, corner: Some(corner) }) = head {
                return self.offer_climbs(side, goal, corner, cost);
            }
        }
        let heads = heads.map(|it| it.map(|it| it.goal));
        for (side, head) in heads.into_iter().enumerate() {
            if head.is_some_and(|it| self.context.facts.sets.nullable(it))
                && config.phase != Phase::Descending
            {
                self.offer(
                    Move::Erase(side as u8),
                    cost.plus(costs::RULE).exchange(side, costs::NULLABLE, 0),
                );
            }
        }
        match heads {
            [Some(one), Some(other)] => self.offer_matches(config, [one, other], cost),
            [None, Some(_)] => self.offer_rises(config, 0, cost),
            [Some(_), None] => self.offer_rises(config, 1, cost),
            [None, None] if config.agrees() => self.offer_rises(config, 0, cost),
            [None, None] if config.gap == List::EMPTY => {
                self.offer_rises(config, 0, cost);
                self.offer_rises(config, 1, cost);
            }
            [None, None] => self.offer_rises(config, usize::from(1 - config.deeper), cost),
        }
    }

    /// Works out which tokens both sides allow next, and tells whether there are any.
    fn find_next_tokens(&mut self, config: Config) -> bool {
        let sets = self.context.facts.sets;
        for side in 0..2 {
            let (tokens, mut nullable) = (&mut self.next_tokens[side], true);
            tokens.fill(0);
            for Frame { goal, corner } in self.frames.iter(config.pending[side]) {
                self.context.meter.spend(2 + tokens.len() / 4);
                if let Some(corner) = corner {
                    let ascent = self.corners.ascent(goal, corner);
                    bits::union(tokens, &ascent.first);
                    nullable = ascent.nullable;
                } else {
                    bits::union(tokens, sets.first(goal).0);
                    nullable = sets.nullable(goal);
                }
                if !nullable {
                    break;
                }
            }
            if nullable {
                bits::union(
                    tokens,
                    &self.stacks.place(config.start_of(side), config.roots[side]).follow,
                );
            }
        }
        let [both, other] = &mut self.next_tokens;
        both.iter_mut().zip(other).for_each(|(both, other)| *both &= *other);
        match config.phase {
            Phase::Token => crate::Tokens(both).contains(self.conflict.token),
            _ => both.iter().any(|&word| word != 0),
        }
    }

    fn may_come_next(&self, item: Item) -> bool {
        let sets = self.context.facts.sets;
        let first = sets.tail_first(item);
        sets.tail_nullable(item)
            || match self.phase {
                Phase::Token => first.contains(self.conflict.token),
                _ => bits::common(first.0, &self.next_tokens[0]).any(|word| word != 0),
            }
    }

    fn offer_climbs(&mut self, side: usize, goal: Symbol, corner: Symbol, cost: Cost) {
        let ascent = self.corners.ascent(goal, corner);
        self.context.meter.spend(ascent.steps.len());
        if goal == corner {
            self.offer(Move::Finish(side as u8), cost);
        }
        for &(item, distance) in &ascent.steps {
            if self.may_come_next(item) {
                let cost =
                    cost.plus(costs::RULE).exchange(side, ascent.distance, distance - costs::RULE);
                self.offer(Move::Climb(side as u8, item), cost);
            }
        }
    }

    fn offer_matches(&mut self, config: Config, goals: [Symbol; 2], cost: Cost) {
        let facts = &self.context.facts;
        let weights =
            goals.map(|it| if facts.sets.nullable(it) { costs::NULLABLE } else { costs::SYMBOL });
        let matched = |corner, distances: [u32; 2]| {
            let error = if facts.error_token == Some(corner) { costs::ERROR } else { 0 };
            let cost = cost.plus(costs::SYMBOL + error);
            (0..2).fold(cost, |cost, side| cost.exchange(side, weights[side], distances[side]))
        };
        if config.phase == Phase::Token {
            let token = self.conflict.token;
            if let [Some(one), Some(other)] =
                goals.map(|it| self.corners.distances(it).get(&token).copied())
            {
                self.offer(Move::Match(token), matched(token, [one, other]));
            }
            return;
        }
        let meeting = self.corners.meeting(goals);
        let corners = if config.phase == Phase::Free { &meeting.outer } else { &meeting.inner };
        for &(corner, distances) in corners {
            self.offer(Move::Match(corner), matched(corner, distances));
        }
        if config.phase == Phase::Free && !meeting.inner.is_empty() {
            self.offer(Move::Descend, cost.plus(costs::DESCENT));
        }
    }

    fn offer_rises(&mut self, config: Config, side: usize, cost: Cost) {
        let facts = &self.context.facts;
        let place = self.stacks.place(config.start_of(side), config.roots[side]);
        let behind =
            if side == usize::from(config.deeper) { 0 } else { self.gaps.iter(config.gap).count() };
        self.context.meter.spend(place.parents.len());
        for &item in &place.parents {
            if !self.may_come_next(item) {
                continue;
            }
            let head = facts.head(facts.retreated(item));
            let beyond = &head[..head.len().saturating_sub(behind)];
            self.context.meter.spend(beyond.len());
            let error = if facts.error_token.is_some_and(|it| beyond.contains(&it)) {
                costs::ERROR
            } else {
                0
            };
            let cost = cost.plus(costs::RULE + error + beyond.len() as u32 * costs::SYMBOL);
            let cost = cost.exchange(side, 0, costs::tail(facts, item));
            match config.agrees() {
                true => {
                    self.offer(Move::RiseBoth(item), cost.exchange(1, 0, costs::tail(facts, item)))
                }
                false => self.offer(Move::Rise(side as u8, item), cost),
            }
        }
    }
}
