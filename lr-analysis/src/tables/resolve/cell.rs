//! How each generator settles the actions that compete for one state and token.
//!
//! All agree on one shift against one reduction. They differ where more actions meet.

mod turns;

use std::cmp::Ordering;

use super::{Counts, Decision, Outcome, Reason};
use crate::{
    Associativity, ConflictPolicy, Grammar, Item, Precedence, Rule, RulePrecedence, Symbol,
};

/// The actions that compete for one token in one state.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Cell {
    pub(crate) shift: bool,
    /// Sorted. Once settled, the one that a parser takes is first.
    pub(crate) rules: Vec<Rule>,
    /// Non-associativity has made the token an error.
    pub(crate) forbidden: bool,
    /// The kernel that the shift leads to, for a generator that minds its items.
    pub(super) shifters: Vec<Item>,
    /// The rules that precedence has removed during one round.
    overruled: Vec<Rule>,
}

impl Cell {
    /// Removes the actions that lose by precedence, tells `decided` of each step, and returns the
    /// conflicts that the generator reports.
    pub(crate) fn settle(
        &mut self,
        grammar: &Grammar,
        token: Symbol,
        mut decided: impl FnMut(Decision),
    ) -> Counts {
        let policy = grammar.conventions().referee;
        if policy == ConflictPolicy::Bison {
            return Contest::new(grammar, token, self, &mut decided).bison();
        }
        let (mut settled, mut decisions) = (self.clone(), Vec::new());
        let mut record = |decision| decisions.push(decision);
        let mut contest = Contest::new(grammar, token, &mut settled, &mut record);
        let counts = match policy {
            ConflictPolicy::Bison => contest.bison(),
            ConflictPolicy::Yacc => contest.yacc(),
            ConflictPolicy::Goyacc => contest.goyacc(),
            ConflictPolicy::Grmtools => contest.grmtools(),
            ConflictPolicy::Lrama => contest.lrama(),
            ConflictPolicy::Lemon => contest.lemon(),
            ConflictPolicy::Menhir => contest.menhir(),
            ConflictPolicy::Happy => contest.happy(),
            ConflictPolicy::Racc => contest.racc(),
            ConflictPolicy::Jison => contest.jison(),
            ConflictPolicy::Cup => contest.cup(),
            ConflictPolicy::Ply => contest.ply(),
            ConflictPolicy::Yecc => contest.yecc(),
        };
        // A conflict that is reported needs two sides, even if a later decision took one away.
        let has_two_sides = usize::from(settled.shift) + settled.rules.len() > 1;
        if has_two_sides || counts == Counts::default() {
            *self = settled;
            decisions.into_iter().for_each(decided);
        }
        counts
    }
}

struct Contest<'a> {
    grammar: &'a Grammar,
    token: Symbol,
    shift_ranked_by: Symbol,
    cell: &'a mut Cell,
    decided: &'a mut dyn FnMut(Decision),
}

/// A reduction, or `None` for the shift.
type Side = Option<Rule>;

impl<'a> Contest<'a> {
    fn new(
        grammar: &'a Grammar,
        token: Symbol,
        cell: &'a mut Cell,
        decided: &'a mut dyn FnMut(Decision),
    ) -> Self {
        Self { grammar, token, shift_ranked_by: token, cell, decided }
    }

    /// Rules meet the shift in order, so once it has lost, later rules do not lose to it.
    fn bison(&mut self) -> Counts {
        self.for_each_rule(|this, rule| {
            if this.cell.shift {
                this.meet_shift(rule);
            }
        });
        let rules = self.cell.rules.len();
        Counts {
            shift_reduce: usize::from(self.cell.shift && rules > 0),
            reduce_reduce: rules.saturating_sub(1),
        }
    }

    /// Each rule meets the action that leads so far, which stays the shift if that is forbidden.
    fn yacc(&mut self) -> Counts {
        let (mut counts, mut shift_leads, mut rule_leads) =
            (Counts::default(), self.cell.shift, false);
        self.for_each_rule(|this, rule| {
            if !shift_leads {
                return counts.reduce_reduce +=
                    usize::from(std::mem::replace(&mut rule_leads, true));
            }
            match this.meet_shift(rule) {
                None => counts.shift_reduce += 1,
                Some(Outcome::Reduce) => (shift_leads, rule_leads) = (false, true),
                Some(_) => {}
            }
        });
        counts
    }

    /// As Yacc, but the empty rules, which are no part of the kernel, come last.
    fn goyacc(&mut self) -> Counts {
        self.cell.rules.sort_by_key(|&rule| self.grammar.rhs(rule).is_empty());
        let counts = self.yacc();
        self.cell.rules.sort_unstable();
        counts
    }

    /// The first rule beats the others, and it alone meets the shift.
    fn grmtools(&mut self) -> Counts {
        let Some(&first) = self.cell.rules.first() else { return Counts::default() };
        let reduce_reduce = self.cell.rules.len() - 1;
        let verdict = self.against_shift(first);
        let shift_reduce = usize::from(self.cell.shift && verdict.is_none());
        if self.cell.shift && (reduce_reduce == 0 || matches!(verdict, Some((Outcome::Reduce, _))))
        {
            self.for_each_rule(|this, rule| _ = (rule == first).then(|| this.meet_shift(rule)));
        }
        Counts { shift_reduce, reduce_reduce }
    }

    /// Each rule meets the shift as if it were the only one.
    fn lrama(&mut self) -> Counts {
        let (has_shift, mut shift_reduce) = (self.cell.shift, 0);
        self.for_each_rule(|this, rule| {
            shift_reduce += usize::from(has_shift && this.meet_shift(rule).is_none());
        });
        Counts { shift_reduce, reduce_reduce: self.cell.rules.len().saturating_sub(1) }
    }

    /// As Bison against the shift. The rules left without a conflict then meet each other.
    fn lemon(&mut self) -> Counts {
        let (mut counts, mut leader) = (Counts::default(), None);
        self.for_each_rule(|this, rule| {
            match this.cell.shift.then(|| this.meet_shift(rule)) {
                Some(None) => return counts.shift_reduce += 1,
                Some(Some(Outcome::Shift)) => return,
                _ => {}
            }
            let Some(rival) = leader else { return leader = Some(rule) };
            match this.compare(rival, rule) {
                None | Some(Ordering::Equal) => counts.reduce_reduce += 1,
                Some(Ordering::Greater) => {
                    this.decide(rule, Outcome::OtherRule(rival), Reason::Level)
                }
                Some(Ordering::Less) => {
                    this.decide(rival, Outcome::OtherRule(rule), Reason::Level);
                    leader = Some(rule);
                }
            }
        });
        counts
    }

    /// Precedence counts against several rules only if it removes them all in the same way.
    fn menhir(&mut self) -> Counts {
        let rules = self.cell.rules.len();
        if !self.cell.shift {
            return Counts { shift_reduce: 0, reduce_reduce: rules.saturating_sub(1) };
        }
        let all = |wanted| {
            self.cell
                .rules
                .iter()
                .all(|&it| self.against_shift(it).is_some_and(|it| it.0 == wanted))
        };
        if !(all(Outcome::Shift) || all(Outcome::Error) || rules == 1 && all(Outcome::Reduce)) {
            return Counts { shift_reduce: rules, reduce_reduce: 0 };
        }
        self.for_each_rule(|this, rule| _ = this.meet_shift(rule));
        Counts::default()
    }

    /// The actions duel in the order of their items, and only the last duel is reported.
    fn happy(&mut self) -> Counts {
        let accepts = |&rule: &Rule| self.grammar.lhs(rule) == self.grammar.accept();
        // A partial parser accepts by shifting `error`, which nothing contests.
        let first = self.cell.shifters.first().map(|&item| self.grammar.rule_of(item));
        if first.is_some_and(|it| accepts(&it) && self.grammar.rhs(it).last() == Some(&self.token))
        {
            self.crown(None, false);
            return Counts::default();
        }
        let shifters = self.cell.shifters.iter().map(|&item| (self.grammar.rule_of(item), None));
        let reductions = self.cell.rules.iter().map(|&rule| (rule, Some(rule)));
        let mut items: Vec<(Rule, Side)> = shifters.chain(reductions).collect();
        items.sort_unstable();
        let unplaced_shift = (self.cell.shift && self.cell.shifters.is_empty()).then_some(None);
        let mut sides = unplaced_shift.into_iter().chain(items.into_iter().map(|it| it.1));
        let Some(first) = sides.next() else { return Counts::default() };
        let last_duel = sides.try_fold((first, false), |(leader, is_conflict), side| {
            if side == leader { Some((leader, is_conflict)) } else { self.duel(leader, side) }
        });
        let Some((winner, is_conflict)) = last_duel else {
            self.for_each_rule(|this, rule| this.decide(rule, Outcome::Error, this.reason(rule)));
            return Counts::default();
        };
        self.crown(winner, is_conflict);
        let count = |applies: bool| usize::from(is_conflict && applies);
        Counts { shift_reduce: count(winner.is_none()), reduce_reduce: count(winner.is_some()) }
    }

    /// Happy's winner and whether it counts as a conflict, or `None` if the token is an error.
    fn duel(&self, leader: Side, challenger: Side) -> Option<(Side, bool)> {
        let (Some(earlier), Some(later)) = (leader, challenger) else {
            let rule = leader.or(challenger)?;
            return match self.against_shift(rule) {
                None => Some((None, true)),
                Some((Outcome::Error, _)) => None,
                Some((outcome, _)) => Some(((outcome == Outcome::Reduce).then_some(rule), false)),
            };
        };
        match (self.yields(earlier), self.yields(later), self.compare(earlier, later)) {
            _ if self.grammar.lhs(earlier) == self.grammar.accept() => Some((leader, false)),
            (true, true, _) => Some((challenger, true)),
            (false, true, _) => Some((leader, false)),
            (true, false, _) | (.., Some(Ordering::Less)) => Some((challenger, false)),
            (.., None) => Some((challenger, true)),
            _ => Some((leader, true)),
        }
    }

    /// Removes the actions that lose to `winner` without a conflict.
    fn crown(&mut self, winner: Side, is_conflict: bool) {
        let had_shift = self.cell.shift;
        self.for_each_rule(|this, rule| {
            let is_settled = match winner {
                Some(winner) => this.yields(rule) && !this.yields(winner),
                None => this.against_shift(rule).is_some(),
            };
            if winner != Some(rule) && (is_settled || !is_conflict) {
                this.decide(
                    rule,
                    winner.map_or(Outcome::Shift, Outcome::OtherRule),
                    this.reason(rule),
                );
            }
        });
        let Some(winner) = winner else { return };
        if had_shift {
            self.decide(winner, Outcome::Reduce, self.reason(winner));
        }
        self.cell.rules.sort_by_key(|&rule| rule != winner);
    }

    /// Visits the rules in order, then removes those that have lost.
    fn for_each_rule(&mut self, mut visit: impl FnMut(&mut Self, Rule)) {
        for index in 0..self.cell.rules.len() {
            visit(self, self.cell.rules[index]);
        }
        let Cell { rules, overruled, .. } = self.cell;
        overruled.sort_unstable();
        rules.retain(|rule| overruled.binary_search(rule).is_err());
        overruled.clear();
    }

    fn meet_shift(&mut self, rule: Rule) -> Option<Outcome> {
        let (outcome, reason) = self.against_shift(rule)?;
        self.decide(rule, outcome, reason);
        Some(outcome)
    }

    fn decide(&mut self, rule: Rule, outcome: Outcome, reason: Reason) {
        let Self { token, shift_ranked_by, .. } = *self;
        (self.decided)(Decision { token, rule, outcome, reason, shift_ranked_by });
        self.cell.shift &= !matches!(outcome, Outcome::Reduce | Outcome::Error);
        self.cell.forbidden |= outcome == Outcome::Error;
        if outcome != Outcome::Reduce {
            self.cell.overruled.push(rule);
        }
    }

    fn against_shift(&self, rule: Rule) -> Option<(Outcome, Reason)> {
        if self.yields(rule) {
            return Some((Outcome::Shift, Reason::Yielded));
        }
        let (of_rule, of_token) = (self.precedence(rule)?, self.grammar.precedence(self.token)?);
        Some(match (of_rule.level.cmp(&of_token.level), of_token.associativity) {
            (Ordering::Less, _) => (Outcome::Shift, Reason::Level),
            (Ordering::Greater, _) => (Outcome::Reduce, Reason::Level),
            (Ordering::Equal, Associativity::Right) => (Outcome::Shift, Reason::Associativity),
            (Ordering::Equal, Associativity::Left) => (Outcome::Reduce, Reason::Associativity),
            (Ordering::Equal, Associativity::NonAssoc) => (Outcome::Error, Reason::Associativity),
            (Ordering::Equal, Associativity::Unspecified) => return None,
        })
    }

    fn reason(&self, rule: Rule) -> Reason {
        self.against_shift(rule).map_or(Reason::Level, |(_, reason)| reason)
    }

    fn compare(&self, first: Rule, second: Rule) -> Option<Ordering> {
        Some(self.precedence(first)?.level.cmp(&self.precedence(second)?.level))
    }

    fn precedence(&self, rule: Rule) -> Option<Precedence> {
        match self.grammar.rule_precedence(rule) {
            RulePrecedence::Of(token) => self.grammar.precedence(token),
            RulePrecedence::None | RulePrecedence::Yields => None,
        }
    }

    fn yields(&self, rule: Rule) -> bool {
        self.grammar.rule_precedence(rule) == RulePrecedence::Yields
    }
}
