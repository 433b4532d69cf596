//! Removes empty rules.
//!
//! Each alternative is replaced by all the ways to leave some of its nullable symbols out, and the
//! empty ones are dropped. That loses only the empty sentence, which a start symbol that no rule
//! uses is then given back.

use super::draft::{Alternatives, Draft};
use super::{Reason, useless_rules};
use crate::{Symbol, TooLarge};

pub(super) fn remove(draft: &mut Draft) -> Result<(), TooLarge> {
    let (nullable, all, accept) = (draft.nullable(), draft.nonterminals(), draft.given.accept());
    let is_start = |draft: &Draft, it: Symbol| draft.of(accept).iter().any(|rhs| rhs.contains(&it));
    let is_used = |draft: &Draft, it: Symbol| {
        all.iter().any(|&lhs| draft.of(lhs).iter().any(|rhs| rhs.contains(&it)))
    };
    let may_stay = |it: Symbol| is_start(draft, it) && !is_used(draft, it);
    if all.iter().all(|&it| !draft.of(it).contains(&Vec::new()) || may_stay(it)) {
        return Ok(());
    }
    let listed: Vec<Symbol> = all.iter().copied().filter(|it| nullable[it.index()]).collect();
    draft.step(Reason::Nullable(listed.clone()), Vec::new())?;
    for &lhs in &all {
        let mut alternatives = Vec::new();
        for rhs in draft.of(lhs).clone() {
            alternatives.extend(variants(draft, &rhs, &nullable)?);
        }
        alternatives.retain(|it| !it.is_empty() && it[..] != [lhs]);
        if alternatives != *draft.of(lhs) {
            draft.step(Reason::LeaveOutNullable, vec![(lhs, alternatives)])?;
        }
    }
    for start in listed {
        if !is_start(draft, start) {
            continue;
        }
        let changes = if is_used(draft, start) {
            let new = draft.add(start);
            let renamed = |rhs: &Vec<Symbol>| {
                rhs.iter().map(|&it| if it == start { new } else { it }).collect()
            };
            vec![
                (accept, draft.of(accept).iter().map(renamed).collect()),
                (new, vec![vec![start], vec![]]),
            ]
        } else {
            vec![(start, [&draft.of(start)[..], &[vec![]]].concat())]
        };
        draft.step(Reason::EmptySentence, changes)?;
    }
    // A nonterminal that derived nothing but the empty string has no rule left.
    useless_rules::remove_unproductive(draft)
}

/// The whole of `rhs` first.
fn variants(
    draft: &mut Draft,
    rhs: &[Symbol],
    nullable: &[bool],
) -> Result<Alternatives, TooLarge> {
    let mut variants = vec![Vec::new()];
    for &symbol in rhs {
        let without = if nullable[symbol.index()] { variants.clone() } else { Vec::new() };
        draft.spend(without.iter().map(|it| it.len() + 1).sum::<usize>() + variants.len() - 1)?;
        variants.iter_mut().for_each(|it| it.push(symbol));
        variants.extend(without);
    }
    Ok(variants)
}
