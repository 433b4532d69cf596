//! Left factoring.
//!
//! The alternatives of a nonterminal that begin with the same symbol become one: their longest
//! common prefix, and then a new nonterminal for the ways in which they go on. That one is factored
//! in its turn.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::Reason;
use super::draft::{Alternatives, Draft};
use crate::{Symbol, TooLarge};

pub(super) fn factor(draft: &mut Draft) -> Result<(), TooLarge> {
    let mut pending = VecDeque::from(draft.nonterminals());
    while let Some(lhs) = pending.pop_front() {
        while let Some(first) = shared_start(draft.of(lhs)) {
            let mut alternatives = draft.of(lhs).clone();
            let is_member = |it: &Vec<Symbol>| it.first() == Some(&first);
            let place = alternatives.iter().position(is_member).unwrap_or(0);
            let group: Alternatives = alternatives.extract_if(.., |it| is_member(it)).collect();
            let common =
                |rhs: &Vec<Symbol>| rhs.iter().zip(&group[0]).take_while(|(a, b)| a == b).count();
            let prefix = group[0][..group.iter().map(common).min().unwrap_or(1)].to_vec();
            let rest = draft.add(lhs);
            alternatives.insert(place, [&prefix[..], &[rest]].concat());
            let mut rests: Alternatives =
                group.iter().map(|it| it[prefix.len()..].to_vec()).collect();
            rests.sort_by_key(Vec::is_empty);
            draft.step(Reason::CommonPrefix(prefix), vec![(lhs, alternatives), (rest, rests)])?;
            pending.push_front(rest);
        }
    }
    Ok(())
}

/// The first symbol that begins two different alternatives.
fn shared_start(alternatives: &Alternatives) -> Option<Symbol> {
    let mut seen = FxHashMap::default();
    alternatives.iter().find_map(|rhs| {
        let first = *rhs.first()?;
        (*seen.entry(first).or_insert(rhs) != rhs).then_some(first)
    })
}
