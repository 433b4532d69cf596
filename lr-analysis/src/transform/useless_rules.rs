//! Removes what takes no part in deriving a sentence.
//!
//! The order matters: a rule that derives no sentence may be the only one that uses some
//! nonterminal, so what is unreachable shows only after such rules are gone.

use super::Reason;
use super::draft::Draft;
use crate::{Symbol, TooLarge, Usefulness};

pub(super) fn remove(draft: &mut Draft) -> Result<(), TooLarge> {
    remove_unproductive(draft)?;
    remove_unreachable(draft, |_| true)
}

pub(super) fn remove_unproductive(draft: &mut Draft) -> Result<(), TooLarge> {
    let grammar = draft.grammar();
    let is_dead = |it: &Symbol| grammar.usefulness(*it) == Usefulness::Unproductive;
    let mut dead = Vec::new();
    let mut changes = Vec::new();
    for lhs in [grammar.accept()].into_iter().chain(draft.nonterminals()) {
        let (lost, kept): (Vec<_>, _) =
            draft.of(lhs).iter().cloned().partition(|it| it.iter().any(is_dead));
        dead.extend(lost.iter().flatten().chain([&lhs]).copied().filter(is_dead));
        changes.extend((!lost.is_empty()).then_some((lhs, kept)));
    }
    dead.sort_unstable();
    dead.dedup();
    if changes.is_empty() { Ok(()) } else { draft.step(Reason::Unproductive(dead), changes) }
}

/// Removes the nonterminals that a rewriting has cut off, and keeps those that the author has.
pub(super) fn remove_cut_off(draft: &mut Draft) -> Result<(), TooLarge> {
    let given = draft.given;
    let was_unused = |it: &Symbol| {
        it.index() < given.symbol_count() && given.usefulness(*it) != Usefulness::Useful
    };
    let mut pending: Vec<Symbol> = draft.nonterminals().into_iter().filter(was_unused).collect();
    let mut kept = rustc_hash::FxHashSet::default();
    while let Some(symbol) = pending.pop() {
        if kept.insert(symbol) {
            pending.extend(draft.of(symbol).iter().flatten());
        }
    }
    remove_unreachable(draft, |it| !kept.contains(&it))
}

fn remove_unreachable(draft: &mut Draft, may_go: impl Fn(Symbol) -> bool) -> Result<(), TooLarge> {
    let grammar = draft.grammar();
    let mut unused = draft.nonterminals();
    unused.retain(|&it| grammar.usefulness(it) == Usefulness::Unreachable && may_go(it));
    let changes: Vec<_> = unused.iter().map(|&it| (it, Vec::new())).collect();
    if unused.is_empty() { Ok(()) } else { draft.step(Reason::Unreachable(unused), changes) }
}
