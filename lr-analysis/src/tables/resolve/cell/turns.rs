//! The generators that keep one action in a cell, and let the others challenge it in turn.
//!
//! Racc, Jison, CUP, PLY and yecc differ in the order of the turns, in what a missing precedence
//! means, and in which turns they report. Each is played out on a [`Round`], which then tells who
//! holds the cell and which rules were in a reported conflict. All other rules have lost in silence.

use std::cmp::{Ordering, Reverse};

use super::{Contest, Side};
use crate::{Associativity, Counts, Outcome, Precedence, Reason, Rule, Symbol};

/// What a cell holds.
#[derive(Clone, Copy, Default, PartialEq)]
enum Holder {
    /// At the end of a round, this makes the token an error.
    #[default]
    Nothing,
    Shift,
    Rule(Rule),
}

#[derive(Default)]
struct Round {
    holder: Holder,
    /// The rules that a reported conflict names.
    reported: Vec<Rule>,
    counts: Counts,
}

impl Round {
    /// `rule` meets the shift, with this outcome by precedence. Without one the shift wins.
    fn shift_against(&mut self, rule: Rule, outcome: Option<Outcome>) {
        self.holder = match outcome {
            Some(Outcome::Reduce) => Holder::Rule(rule),
            Some(Outcome::Error) => Holder::Nothing,
            _ => Holder::Shift,
        };
        if outcome.is_none() {
            self.counts.shift_reduce += 1;
            self.reported.push(rule);
        }
    }

    /// Two rules meet, and precedence has no say.
    fn rule_against(&mut self, winner: Rule, loser: Rule) {
        self.holder = Holder::Rule(winner);
        self.counts.reduce_reduce += 1;
        self.reported.extend([winner, loser]);
    }
}

impl Contest<'_> {
    /// The first rule beats the others, which counts once, and it alone meets the shift.
    pub(super) fn racc(&mut self) -> Counts {
        let mut round = self.first_rule_first(|this, rule| this.by_both(rule));
        round.counts.reduce_reduce = round.counts.reduce_reduce.min(1);
        self.conclude(round)
    }

    /// As Racc, but a precedence on one side is enough. Where rules conflict, each also counts
    /// against the shift, whatever precedence says. The caller counts a pair of rules once a state.
    pub(super) fn cup(&mut self) -> Counts {
        let rules = self.cell.rules.len();
        let mut round = self.first_rule_first(|this, rule| {
            by_either(this.precedence(rule), this.grammar.precedence(this.token))
        });
        if rules > 1 {
            let shift_reduce = if self.cell.shift { rules } else { 0 };
            round.counts = Counts { shift_reduce, reduce_reduce: rules * (rules - 1) / 2 };
        }
        self.conclude(round)
    }

    /// The shift comes first, then the rules, from the longest. An error leaves the cell free.
    pub(super) fn jison(&mut self) -> Counts {
        let mut rules = self.cell.rules.clone();
        rules.sort_by_key(|&rule| Reverse(self.grammar.rhs(rule).len()));
        let holder = if self.cell.shift { Holder::Shift } else { Holder::Nothing };
        let mut round = Round { holder, ..Round::default() };
        for rule in rules {
            match round.holder {
                Holder::Nothing => round.holder = Holder::Rule(rule),
                Holder::Shift => round.shift_against(rule, self.by_both(rule)),
                Holder::Rule(holder) => round.rule_against(holder, rule),
            }
        }
        self.conclude(round)
    }

    /// Every item takes a turn, those that shift too, and an error leaves the cell free. A rule
    /// with a precedence beats a token without, but a rule without is always in conflict.
    pub(super) fn ply(&mut self) -> Counts {
        let of_token = self.grammar.precedence(self.token);
        let mut round = Round::default();
        for side in self.oldest_items_first() {
            match (round.holder, side) {
                (Holder::Nothing | Holder::Shift, None) => round.holder = Holder::Shift,
                (Holder::Nothing, Some(rule)) => round.holder = Holder::Rule(rule),
                (Holder::Shift, Some(rule)) | (Holder::Rule(rule), None) => {
                    let outcome =
                        self.precedence(rule).and_then(|it| by_either(Some(it), of_token));
                    round.shift_against(rule, outcome);
                }
                (Holder::Rule(holder), Some(rule)) => {
                    round.rule_against(holder.min(rule), holder.max(rule));
                }
            }
        }
        self.conclude(round)
    }

    /// The rules meet each other by precedence, and their winner meets the shift. No precedence
    /// is level 0, and two sides of one level must agree on their associativity.
    pub(super) fn yecc(&mut self) -> Counts {
        let level = |precedence: Option<Precedence>| precedence.map_or(0, |it| it.level);
        let Some((&first, others)) = self.cell.rules.split_first() else {
            return Counts::default();
        };
        let (mut round, mut best) = (Round::default(), first);
        for &rule in others {
            match level(self.precedence(best)).cmp(&level(self.precedence(rule))) {
                Ordering::Equal => round.rule_against(best, rule),
                Ordering::Less => best = rule,
                Ordering::Greater => {}
            }
        }
        round.holder = Holder::Rule(best);
        round.counts.reduce_reduce = round.counts.reduce_reduce.min(1);
        if self.cell.shift {
            self.shift_ranked_by = self.yecc_shift_rank();
            let of_shift = self.grammar.precedence(self.shift_ranked_by);
            let outcome = match (self.precedence(best), of_shift) {
                (Some(a), Some(b)) if a.level == b.level && a != b => None,
                (a, b) if level(a) == level(b) && (a.is_none() || b.is_none()) => None,
                (a, b) => by_either(a, b),
            };
            round.shift_against(best, outcome);
        }
        self.conclude(round)
    }

    /// A shift that completes a rule takes the precedence of that rule's left side, if it has one.
    fn yecc_shift_rank(&self) -> Symbol {
        let grammar = self.grammar;
        let completed = self.cell.shifters.iter().filter(|&&it| grammar.after_dot(it).is_none());
        let sides = completed.map(|&item| grammar.lhs(grammar.rule_of(item)));
        let ranked = sides.filter_map(|lhs| Some((grammar.precedence(lhs)?.level, lhs)));
        ranked.max().map_or(self.token, |(_, lhs)| lhs)
    }

    fn first_rule_first(&self, judge: impl Fn(&Self, Rule) -> Option<Outcome>) -> Round {
        let Some((&first, others)) = self.cell.rules.split_first() else {
            return Round { holder: Holder::Shift, ..Round::default() };
        };
        let mut round = Round { holder: Holder::Rule(first), ..Round::default() };
        others.iter().for_each(|&rule| round.rule_against(first, rule));
        if self.cell.shift {
            round.shift_against(first, judge(self, first));
        }
        round
    }

    /// PLY appends a closure to its kernel, so the items that have read the most come first.
    fn oldest_items_first(&self) -> Vec<Side> {
        let grammar = self.grammar;
        let shifts =
            self.cell.shifters.iter().map(|&it| (grammar.dot(it) - 1, grammar.rule_of(it)));
        let reductions = self.cell.rules.iter().map(|&it| ((grammar.rhs(it).len(), it), Some(it)));
        let mut items: Vec<_> = shifts.map(|place| (place, None)).chain(reductions).collect();
        items.sort_unstable_by_key(|&((read, rule), _)| (Reverse(read), rule));
        let unplaced_shift = (self.cell.shift && self.cell.shifters.is_empty()).then_some(None);
        unplaced_shift.into_iter().chain(items.into_iter().map(|it| it.1)).collect()
    }

    /// The usual judgement, which needs a precedence on both sides.
    fn by_both(&self, rule: Rule) -> Option<Outcome> {
        self.against_shift(rule).map(|(outcome, _)| outcome)
    }

    /// Removes the actions that have lost in silence, and puts the holder first.
    fn conclude(&mut self, Round { holder, mut reported, counts }: Round) -> Counts {
        reported.sort_unstable();
        let had_shift = self.cell.shift;
        let loss = match holder {
            Holder::Nothing => Outcome::Error,
            Holder::Shift => Outcome::Shift,
            Holder::Rule(winner) => Outcome::OtherRule(winner),
        };
        self.for_each_rule(|this, rule| {
            if holder != Holder::Rule(rule) && reported.binary_search(&rule).is_err() {
                this.decide(rule, loss, this.reason_against_shift(rule));
            }
        });
        match (holder, self.cell.rules.first()) {
            (Holder::Rule(winner), _) => {
                if had_shift {
                    self.decide(winner, Outcome::Reduce, self.reason_against_shift(winner));
                }
                self.cell.rules.sort_by_key(|&rule| rule != winner);
            }
            // The token is an error, but the rule stays to be shown in its conflict.
            (Holder::Nothing, Some(&rule)) if !self.cell.forbidden => {
                self.decide(rule, Outcome::Error, Reason::Associativity);
                self.cell.overruled.clear();
            }
            _ => {}
        }
        counts
    }

    fn reason_against_shift(&self, rule: Rule) -> Reason {
        match (self.precedence(rule), self.grammar.precedence(self.shift_ranked_by)) {
            (Some(a), Some(b)) if a.level == b.level => Reason::Associativity,
            _ => Reason::Level,
        }
    }
}

/// The judgement by which any precedence is higher than none.
fn by_either(of_rule: Option<Precedence>, of_shift: Option<Precedence>) -> Option<Outcome> {
    match of_rule.map(|it| it.level).cmp(&of_shift.map(|it| it.level)) {
        Ordering::Less => Some(Outcome::Shift),
        Ordering::Greater => Some(Outcome::Reduce),
        Ordering::Equal => match of_shift?.associativity {
            Associativity::Left => Some(Outcome::Reduce),
            Associativity::Right => Some(Outcome::Shift),
            Associativity::NonAssoc => Some(Outcome::Error),
            Associativity::Unspecified => None,
        },
    }
}
