//! Which conflicts of a draft were there before, and which of the original ones are gone.
//!
//! States and rules change their numbers with every step. A conflict is taken for an original one if
//! it is on the same token, reduces versions of the same rules, and arises within one of the same.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::trial::Trial;
use super::{Cure, Step};
use crate::{Conflict, Counts, Rule, Symbol, Tables};

pub(super) struct Baseline {
    counts: Counts,
    /// By the index of the conflict.
    known: Vec<Known>,
    /// The conflicts on a token that reduce a rule.
    reducing: FxHashMap<(Symbol, Rule), Vec<usize>>,
}

struct Known {
    conflict: Conflict,
    /// The rules of its state's kernel, sorted.
    within: Vec<Rule>,
}

pub(super) struct Progress {
    /// The original conflicts that are gone, if one of them was aimed at.
    cured: Vec<usize>,
    /// The conflicts of the draft that stand in the way, grouped by the rules that they reduce.
    pub(super) pending: Vec<Vec<usize>>,
}

impl Baseline {
    pub(super) fn new(tables: &Tables) -> Self {
        let (mut known, mut reducing) = (Vec::new(), FxHashMap::<_, Vec<usize>>::default());
        for (index, conflict) in tables.conflicts().iter().enumerate() {
            let kernel = tables.kernel(conflict.state).iter();
            let within = kernel.map(|&it| tables.grammar().rule_of(it)).collect();
            known.push(Known { conflict: conflict.clone(), within });
            for &rule in &conflict.rules {
                reducing.entry((conflict.token, rule)).or_default().push(index);
            }
        }
        Self { counts: tables.counts(), known, reducing }
    }

    /// The original conflicts that this one may be a version of.
    fn ancestors(&self, trial: &Trial, conflict: &Conflict) -> Vec<usize> {
        let origins: Option<Vec<Rule>> =
            conflict.rules.iter().map(|&it| trial.origin(it)).collect();
        let Some(origins) = origins else { return Vec::new() };
        let (grammar, kernel) = (trial.tables.grammar(), trial.tables.kernel(conflict.state));
        let is_ancestor = |&index: &usize| {
            let Known { conflict: old, within } = &self.known[index];
            let hosts = kernel.iter().map(|&it| trial.drafted(grammar.rule_of(it)));
            let mut hosts = hosts.flat_map(|it| it.origin.iter().chain(&it.guests));
            (old.shift || !conflict.shift)
                && origins.len() <= old.rules.len()
                && origins.iter().all(|it| old.rules.contains(it))
                && hosts.any(|it| within.binary_search(it).is_ok())
        };
        let candidates = self.reducing.get(&(conflict.token, origins[0])).into_iter().flatten();
        candidates.copied().filter(is_ancestor).collect()
    }

    /// `aim` holds indices of original conflicts, sorted.
    pub(super) fn progress(&self, trial: &Trial, aim: &[usize]) -> Progress {
        let (conflicts, mut stays) = (trial.tables.conflicts(), vec![false; self.known.len()]);
        let (mut new, mut aimed, mut copied) = (Vec::new(), Vec::new(), Vec::new());
        for (index, conflict) in conflicts.iter().enumerate() {
            let ancestors = self.ancestors(trial, conflict);
            if ancestors.is_empty() {
                new.push(index);
            } else if ancestors.iter().any(|it| aim.binary_search(it).is_ok()) {
                aimed.push(index);
            } else if conflict.rules.iter().any(|&it| trial.drafted(it).is_rewritten) {
                copied.push(index);
            }
            ancestors.into_iter().for_each(|it| stays[it] = true);
        }
        let mut cured: Vec<usize> = (0..stays.len()).filter(|&it| !stays[it]).collect();
        if aim.iter().all(|&it| stays[it]) {
            cured.clear();
            new.extend(aimed);
        } else if new.is_empty() && !self.is_lowered_to(trial.tables.counts()) {
            new = [aimed, copied].concat();
        }
        let mut groups = BTreeMap::<&[Rule], Vec<usize>>::new();
        for index in new {
            groups.entry(&conflicts[index].rules).or_default().push(index);
        }
        Progress { cured, pending: groups.into_values().collect() }
    }

    /// Neither count has grown, and one has fallen.
    fn is_lowered_to(&self, counts: Counts) -> bool {
        counts != self.counts
            && counts.shift_reduce <= self.counts.shift_reduce
            && counts.reduce_reduce <= self.counts.reduce_reduce
    }
}

impl Progress {
    /// `None` unless the counts have fallen, but for conflicts that precedence could settle.
    pub(super) fn cure(&self, trial: &Trial, steps: &[Step], before: &Baseline) -> Option<Cure> {
        let (mut counts, mut leftovers) = (trial.tables.counts(), Vec::new());
        for group in &self.pending {
            let conflicts = || group.iter().map(|&it| &trial.tables.conflicts()[it]);
            let [rule] = *conflicts().next()?.rules else { return None };
            let place = Some(trial.place(rule)).filter(|it| it.action.is_none())?;
            let alternative = trial.draft.alternative(place.index);
            counts.shift_reduce = counts.shift_reduce.checked_sub(group.len())?;
            let mut tokens: Vec<Symbol> = conflicts().map(|it| it.token).collect();
            tokens.sort_unstable();
            tokens.dedup();
            leftovers.extend(tokens.into_iter().map(|it| (alternative.clone(), it)));
        }
        let remaining = counts.shift_reduce + counts.reduce_reduce;
        let (steps, cured) = (steps.to_vec(), self.cured.clone());
        before.is_lowered_to(counts).then_some(Cure { steps, cured, leftovers, remaining })
    }
}
