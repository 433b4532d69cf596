//! The rules that Lemon says "can not be reduced".
//!
//! It looks for each rule among the actions that are left once conflicts are settled, before any
//! state gets a default reduction. So a rule that only the error token can follow is missing, while
//! one that `%nonassoc` turns into an error is still there. So may be its rivals on that token, and
//! no rule of such a state is named. Neither is a rule that beats a shift, whatever else it meets.

use crate::{Outcome, Poll, Rule, Tables};

/// In order. A rule with variants counts as reduced if one of them is.
pub fn unreducible_rules(tables: &Tables, poll: Poll) -> Vec<Rule> {
    let grammar = tables.grammar();
    let mut wins = vec![true; grammar.rules().len()];
    tables.never_reduced().into_iter().for_each(|it| wins[it.index()] = false);
    for state in tables.states() {
        let decisions = tables.decisions(state);
        let winners = decisions.iter().filter(|it| it.outcome == Outcome::Reduce);
        winners.for_each(|it| wins[it.rule.index()] = true);
        if decisions.iter().any(|it| it.outcome == Outcome::Error) {
            let items = tables.items(state).into_iter();
            let completed = items.filter(|&it| grammar.after_dot(it).is_none());
            completed.for_each(|it| wins[grammar.rule_of(it).index()] = true);
        }
    }

    let never_ahead = grammar.conventions().never_ahead;
    let has_it = |rule| grammar.rhs(rule).iter().any(|&it| Some(it) == never_ahead);
    let mut has_lookahead = vec![true; wins.len()];
    if grammar.rules().any(has_it) {
        tables.solve_lookaheads(poll);
        has_lookahead.fill(false);
        for reduction in tables.states().flat_map(|it| tables.reductions(it)) {
            has_lookahead[reduction.rule.index()] |= !reduction.lookaheads.is_empty();
        }
    }
    let mut is_reduced = vec![false; wins.len()];
    for rule in grammar.rules() {
        is_reduced[grammar.original(rule).index()] |=
            wins[rule.index()] && has_lookahead[rule.index()];
    }
    let written = grammar.rules().filter(|&it| grammar.lhs(it) != grammar.accept());
    written.filter(|&it| grammar.original(it) == it && !is_reduced[it.index()]).collect()
}
