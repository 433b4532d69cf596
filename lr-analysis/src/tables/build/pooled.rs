//! Jison's LALR(1) lookaheads.
//!
//! Jison files the lookaheads of a reduction under the rule's right side, and not under the rule. So
//! where a state completes two rules with the same right side, each is reduced on the lookaheads of
//! both. The two then conflict, though the grammar may be LALR(1), and its parser takes the wrong one.

use rustc_hash::FxHashMap;

use super::Unresolved;
use crate::limits::{poll_at, room_for_sets};
use crate::{Poll, Rule, State, Symbol, TooLarge, bits};

/// The lookaheads of the reductions that have a twin.
pub(super) type Pooled = FxHashMap<(State, Rule), Vec<u64>>;

pub(super) fn pool(raw: &Unresolved, poll: Poll) -> Result<Pooled, TooLarge> {
    let mut pooled = Pooled::default();
    for state in raw.automaton.states().filter(|&it| !raw.automaton.only_reduces(it)) {
        poll_at(state.index(), poll);
        let mut by_side: FxHashMap<&[Symbol], (Vec<Rule>, Vec<u64>)> = FxHashMap::default();
        for (rule, tokens) in raw.reductions(state) {
            let empty = || (Vec::new(), vec![0; tokens.0.len()]);
            let (twins, union) = by_side.entry(raw.grammar.rhs(rule)).or_insert_with(empty);
            twins.push(rule);
            bits::union(union, tokens.0);
        }
        for (twins, union) in by_side.into_values().filter(|it| it.0.len() > 1) {
            room_for_sets(pooled.len() + twins.len(), raw.grammar.token_count())?;
            pooled.extend(twins.into_iter().map(|rule| ((state, rule), union.clone())));
        }
    }
    Ok(pooled)
}
