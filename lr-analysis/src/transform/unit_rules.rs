//! Removes rules whose right side is one nonterminal.
//!
//! If `A` derives `B` by unit rules alone, `A` takes all the other alternatives of `B`. They stand
//! where the unit rule stood.

use rustc_hash::FxHashSet;

use super::draft::Draft;
use super::{Reason, useless_rules};
use crate::TooLarge;

pub(super) fn remove(draft: &mut Draft) -> Result<(), TooLarge> {
    let given = draft.clone();
    let mut has_changed = false;
    for lhs in given.nonterminals() {
        let (mut reached, mut seen) = (Vec::new(), FxHashSet::from_iter([lhs]));
        let mut alternatives = Vec::new();
        let mut pending: Vec<_> = given.of(lhs).iter().rev().collect();
        while let Some(rhs) = pending.pop() {
            draft.spend(0)?;
            match rhs[..] {
                [only] if !given.given.is_token(only) => {
                    if seen.insert(only) {
                        reached.push(only);
                        pending.extend(given.of(only).iter().rev());
                    }
                }
                _ => alternatives.push(rhs.clone()),
            }
        }
        if alternatives != *given.of(lhs) {
            draft.step(Reason::UnitPairs(reached), vec![(lhs, alternatives)])?;
            has_changed = true;
        }
    }
    if has_changed {
        useless_rules::remove_unproductive(draft)?;
        useless_rules::remove_cut_off(draft)?;
    }
    Ok(())
}
