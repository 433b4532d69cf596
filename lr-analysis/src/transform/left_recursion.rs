//! Removes left recursion, by Paull's method.
//!
//! The nonterminals are taken in the order of the file. Where an alternative begins with an earlier
//! one that leads back to it, the earlier one's alternatives are written out, which makes indirect
//! recursion direct. Direct recursion then becomes right recursion of a new nonterminal.
//!
//! The method is sure to work only without empty rules and cycles. It often works with them, and
//! gives a smaller grammar, so they are removed only if some recursion is left.

use rustc_hash::FxHashSet;

use super::draft::{Alternatives, Draft};
use super::{Reason, empty_rules, unit_rules, useless_rules};
use crate::digraph::components;
use crate::{Symbol, TooLarge};

pub(super) fn remove(draft: &mut Draft) -> Result<(), TooLarge> {
    if left_recursive(draft).is_empty() {
        return Ok(());
    }
    useless_rules::remove_unproductive(draft)?;
    let mut attempt = draft.clone();
    if paull(&mut attempt).is_ok() && left_recursive(&attempt).is_empty() {
        *draft = attempt;
    } else {
        draft.step(Reason::HiddenRecursion, Vec::new())?;
        empty_rules::remove(draft)?;
        unit_rules::remove(draft)?;
        paull(draft)?;
    }
    useless_rules::remove_cut_off(draft)
}

fn paull(draft: &mut Draft) -> Result<(), TooLarge> {
    let (order, recursive) = (draft.nonterminals(), left_recursive(draft));
    for (done, &lhs) in order.iter().enumerate() {
        if !recursive.contains(&lhs) || !leads_to(draft, lhs, lhs)? {
            continue;
        }
        for &earlier in &order[..done] {
            let begins = |rhs: &Vec<Symbol>| rhs.first() == Some(&earlier);
            if !draft.of(lhs).iter().any(begins) || !leads_to(draft, earlier, lhs)? {
                continue;
            }
            let mut alternatives = Vec::new();
            for rhs in draft.of(lhs).clone() {
                if begins(&rhs) {
                    draft.spend(draft.of(earlier).iter().map(|it| it.len() + rhs.len()).sum())?;
                    alternatives
                        .extend(draft.of(earlier).iter().map(|it| [it, &rhs[1..]].concat()));
                } else {
                    alternatives.push(rhs);
                }
            }
            draft.step(Reason::Substitute(earlier), vec![(lhs, alternatives)])?;
        }
        remove_direct(draft, lhs)?;
    }
    Ok(())
}

fn remove_direct(draft: &mut Draft, lhs: Symbol) -> Result<(), TooLarge> {
    let (recursive, others): (Alternatives, Alternatives) =
        draft.of(lhs).iter().cloned().partition(|it| it.first() == Some(&lhs));
    if recursive.is_empty() {
        return Ok(());
    }
    // `A → A` adds nothing.
    let tails: Vec<&[Symbol]> =
        recursive.iter().map(|it| &it[1..]).filter(|it| !it.is_empty()).collect();
    if tails.is_empty() {
        return draft.step(Reason::DirectRecursion, vec![(lhs, others)]);
    }
    let rest = draft.add(lhs);
    let starts = others.iter().map(|it| [it, &[rest][..]].concat()).collect();
    let tails = tails.iter().map(|&it| [it, &[rest]].concat()).chain([Vec::new()]).collect();
    draft.step(Reason::DirectRecursion, vec![(lhs, starts), (rest, tails)])
}

/// The nonterminals that derive a string which begins with themselves, also past nullable symbols.
pub(super) fn left_recursive(draft: &Draft) -> FxHashSet<Symbol> {
    let (nullable, mut edges) = (draft.nullable(), Vec::new());
    for lhs in draft.nonterminals() {
        for rhs in draft.of(lhs) {
            let skipped = rhs.iter().take_while(|it| nullable[it.index()]).count();
            edges.extend(rhs.iter().take(skipped + 1).map(|it| (lhs.0, it.0)));
        }
    }
    let component = components(nullable.len(), &edges);
    edges.retain(|&(from, to)| component[from as usize] == component[to as usize]);
    edges.into_iter().map(|(from, _)| Symbol(from)).collect()
}

/// Whether `to` is reached from `from` through the first symbols of alternatives.
fn leads_to(draft: &mut Draft, from: Symbol, to: Symbol) -> Result<bool, TooLarge> {
    let (mut pending, mut seen) = (vec![from], FxHashSet::default());
    while let Some(symbol) = pending.pop() {
        draft.spend(0)?;
        let firsts = draft.of(symbol).iter().filter_map(|rhs| rhs.first().copied());
        pending.extend(firsts.filter(|&it| !draft.given.is_token(it) && seen.insert(it)));
        if seen.contains(&to) {
            return Ok(true);
        }
    }
    Ok(false)
}
