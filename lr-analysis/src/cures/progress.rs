//! Which conflicts of a draft were there before, and which of the original ones are gone.
//!
//! States and rules change their numbers with every step. A conflict is taken for an original one if
//! it is on the same token, reduces versions of the same rules, and arises within one of the same.

use std::collections::BTreeMap;
use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHasher};

use super::trial::Trial;
use super::{Cure, Leftover, Step};
use crate::{Conflict, Counts, Rule, Symbol, Tables};

/// No few steps remove more groups of conflicts than this, nor more conflicts among reductions.
const MOST_PENDING: usize = 4;
const MOST_AMONG_RULES: usize = 12;

pub(super) struct Baseline {
    /// The indices of the conflicts that are to go, sorted.
    aim: Vec<usize>,
    /// The rules that are complete once the parser has shifted at one of those.
    shifted: Vec<Rule>,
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
    pub(super) fn new(tables: &Tables, aim: &[usize]) -> Self {
        let (mut known, mut reducing) = (Vec::new(), FxHashMap::<_, Vec<usize>>::default());
        for (index, conflict) in tables.conflicts().iter().enumerate() {
            let kernel = tables.kernel(conflict.state).iter();
            let within = kernel.map(|&it| tables.grammar().rule_of(it)).collect();
            known.push(Known { conflict: conflict.clone(), within });
            for &rule in &conflict.rules {
                reducing.entry((conflict.token, rule)).or_default().push(index);
            }
        }
        let (grammar, aimed) = (tables.grammar(), aim.iter().map(|&it| &tables.conflicts()[it]));
        let targets = aimed.filter_map(|it| tables.target(it.state, it.token));
        let complete =
            targets.flat_map(|it| tables.kernel(it)).filter(|&&it| grammar.after_dot(it).is_none());
        let shifted = complete.map(|&it| grammar.rule_of(it)).collect();
        Self { aim: aim.to_vec(), shifted, counts: tables.counts(), known, reducing }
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

    pub(super) fn progress(&self, trial: &Trial) -> Progress {
        let aim = &self.aim;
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
    /// Whether a few more steps may finish the cure. One step parts any number of competing actions.
    pub(super) fn has_hope(&self, trial: &Trial) -> bool {
        let conflicts = self.pending.iter().flatten().map(|&it| &trial.tables.conflicts()[it]);
        let is_among_rules = |it: &&Conflict| {
            it.rules.iter().filter(|&&rule| trial.place(rule).action.is_none()).nth(1).is_some()
        };
        self.pending.len() <= MOST_PENDING
            && conflicts.filter(is_among_rules).count() <= MOST_AMONG_RULES
    }

    /// Drafts that agree in this face the same conflicts, though they may have got there by other steps.
    pub(super) fn fingerprint(&self, trial: &Trial) -> u64 {
        let of_conflict = |&index: &usize| {
            let (conflict, mut hasher) = (&trial.tables.conflicts()[index], FxHasher::default());
            (conflict.token, conflict.shift).hash(&mut hasher);
            for &rule in &conflict.rules {
                let drafted = trial.drafted(rule);
                (drafted.lhs, &drafted.rhs, trial.place(rule).action).hash(&mut hasher);
            }
            hasher.finish()
        };
        self.pending.iter().flatten().map(of_conflict).fold(0, u64::wrapping_add)
    }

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
            let is_reduced = trial.origin(rule).is_some_and(|it| before.shifted.contains(&it));
            let leftover = |token| Leftover { alternative: alternative.clone(), token, is_reduced };
            leftovers.extend(tokens.into_iter().map(leftover));
        }
        let remaining = counts.shift_reduce + counts.reduce_reduce;
        let (steps, cured) = (steps.to_vec(), self.cured.clone());
        before.is_lowered_to(counts).then_some(Cure { steps, cured, leftovers, remaining })
    }
}
