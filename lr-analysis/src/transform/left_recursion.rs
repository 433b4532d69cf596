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
use crate::{Symbol, TooLarge};

pub(super) fn remove(draft: &mut Draft) -> Result<(), TooLarge> {
    if !is_left_recursive(draft)? {
        return Ok(());
    }
    useless_rules::remove_unproductive(draft)?;
    let mut attempt = draft.clone();
    if paull(&mut attempt).is_ok() && is_left_recursive(&mut attempt) == Ok(false) {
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
    let order = draft.nonterminals();
    for (done, &lhs) in order.iter().enumerate() {
        if !leads_to(draft, lhs, lhs, &[])? {
            continue;
        }
        for &earlier in &order[..done] {
            let begins = |rhs: &Vec<Symbol>| rhs.first() == Some(&earlier);
            if !draft.of(lhs).iter().any(begins) || !leads_to(draft, earlier, lhs, &[])? {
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

pub(super) fn is_left_recursive(draft: &mut Draft) -> Result<bool, TooLarge> {
    let nullable = draft.nullable();
    for symbol in draft.nonterminals() {
        if leads_to(draft, symbol, symbol, &nullable)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Whether `from` derives a string that begins with `to`, looking past the `nullable` symbols.
fn leads_to(
    draft: &mut Draft,
    from: Symbol,
    to: Symbol,
    nullable: &[bool],
) -> Result<bool, TooLarge> {
    let (mut pending, mut seen) = (vec![from], FxHashSet::default());
    while let Some(symbol) = pending.pop() {
        draft.spend(0)?;
        for rhs in draft.of(symbol) {
            let skipped =
                rhs.iter().take_while(|it| nullable.get(it.index()) == Some(&true)).count();
            let corners = rhs.iter().take(skipped + 1).filter(|&&it| !draft.given.is_token(it));
            pending.extend(corners.filter(|&&it| seen.insert(it)));
        }
        if seen.contains(&to) {
            return Ok(true);
        }
    }
    Ok(false)
}
