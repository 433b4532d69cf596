//! Edits that may remove a conflict, and the trial that decides whether they are a fix.

use std::hash::{Hash, Hasher};

use grammar_syntax::{Edit, Fix};
use lr_analysis::sentences::Effort;
use lr_analysis::{Conflict, Decision, State};
use rustc_hash::{FxHashMap, FxHashSet, FxHasher};

use super::titles::{Title, describe, quoted, still_rejects};
use super::{ConflictFix, Standing};
use crate::assists::effect::{Comparison, Effect, Example};
use crate::assists::trial::Version;
use crate::db::{ConflictGroup, ConflictKind};
use crate::rewrite::{Caveat, Refusal};

const NO_CURE: Refusal = "it is no cure";

/// A sentence on what is written, and the edits.
pub(super) type Plan = (String, Vec<Edit>);

pub(super) struct Candidate {
    pub(super) title: Title,
    /// Ways to do what the title says, each with a sentence on what it writes. The first that works
    /// is offered.
    pub(super) ways: Vec<Plan>,
    pub(super) promise: Promise,
    pub(super) caveat: Option<Caveat>,
    pub(super) standing: Standing,
}

/// What the result must be like for the title to be true.
pub(super) enum Promise {
    /// The rules stay as they are, and no conflict comes.
    NoNewConflict,
    /// A rule gives way to one with the same values, and no conflict comes.
    Replaces,
    /// Precedence settles conflicts, one way or the other.
    Ranks,
    /// Precedence settles conflicts, and those with these indices by shifting, or else by reducing.
    Settles { conflicts: Vec<usize>, by_shifting: bool },
    /// Precedence settles every conflict that goes as the default did.
    KeepsDefault,
    /// The same, though some of them lose input, as the title says.
    GivesUp,
    /// As the search for cures has found. A list that `turns` is meant to nest the other way.
    Cures { conflicts: Vec<usize>, remaining: usize, turns: bool },
}

struct Verdict {
    removes: usize,
    conflicts: Vec<usize>,
    effect: Effect,
    recovers: bool,
    /// An input that a conflict lost, and that precedence now loses.
    hidden: Option<Example>,
}

impl Candidate {
    pub(super) fn new(title: Title, ways: Vec<Plan>, promise: Promise) -> Self {
        Self { title, ways, promise, caveat: None, standing: Standing::Plain }
    }

    /// `lost` is what the conflicts of the group lose.
    pub(super) fn check(
        self,
        before: &Version,
        group: &ConflictGroup,
        lost: &[(usize, Example)],
    ) -> Option<ConflictFix> {
        let Self { title, ways, promise, caveat, standing } = self;
        let (writes, (edits, verdict)) = ways.into_iter().find_map(|(writes, edits)| {
            let judge = |after: &Version| promise.judge(before, after, group, lost);
            Some((writes, before.attempt(edits, judge).ok()?))
        })?;
        let Verdict { removes, conflicts, effect, recovers, hidden } = verdict;
        let (title, mut details) = describe(before.names, &title, writes, &effect, caveat);
        details.extend(hidden.map(|it| still_rejects(&quoted(before.names, &it))));
        let fix = Fix { title, edits };
        Some(ConflictFix { fix, removes, conflicts, effect, recovers, caveat, standing, details })
    }
}

impl Promise {
    fn is_precedence(&self) -> bool {
        matches!(self, Self::Ranks | Self::Settles { .. } | Self::KeepsDefault | Self::GivesUp)
    }

    fn judge(
        &self,
        before: &Version,
        after: &Version,
        group: &ConflictGroup,
        lost: &[(usize, Example)],
    ) -> Result<Verdict, Refusal> {
        let grows =
            |kind: ConflictKind| kind.of(after.parser.counts) > kind.of(before.parser.counts);
        if ConflictKind::ALL.into_iter().any(grows) || after.parser.counts == before.parser.counts {
            return Err(NO_CURE);
        }
        let removes = before.conflict_count() - after.conflict_count();
        let conflicts = self.gone(before, after).ok_or(NO_CURE)?;
        let (own, others): (Vec<usize>, Vec<usize>) =
            conflicts.iter().partition(|it| group.conflicts.binary_search(it).is_ok());
        if own.is_empty() {
            return Err(NO_CURE);
        }
        let lost = lost
            .iter()
            .filter(|it| own.contains(&it.0))
            .cloned()
            .chain(before.lost_inputs(&others));
        let (recovered, hidden) = after.sort_out(before, lost.map(|it| it.1).collect());
        let hidden = hidden.into_iter().next().filter(|_| self.is_precedence());
        if hidden.is_some() != matches!(self, Self::GivesUp) {
            return Err("it would hide that input is lost");
        }
        let mut found = self.compare(before, after, &conflicts)?;
        let gained = recovered.into_iter().chain(found.gained).min_by_key(Vec::len);
        let recovers = gained.is_some();
        if matches!(self, Self::Replaces)
            || matches!(self, Self::Cures { turns: true, .. }) && recovers
        {
            found.reshaped = None;
        }
        match (Comparison { gained, ..found }).effect() {
            Effect::ChangesLanguage(_) => Err("the parser would lose input"),
            effect => Ok(Verdict { removes, conflicts, effect, recovers, hidden }),
        }
    }

    /// The indices of the conflicts that go, if the promise is kept.
    fn gone(&self, before: &Version, after: &Version) -> Option<Vec<usize>> {
        if let Self::Cures { conflicts, remaining, .. } = self {
            return (after.conflict_count() <= *remaining).then(|| conflicts.clone());
        }
        let [old, new] = [before, after].map(keys);
        let [known, left] = [&old, &new].map(FxHashSet::<&u64>::from_iter);
        let gone: Vec<usize> = (0..old.len()).filter(|&it| !left.contains(&old[it])).collect();
        let is_kept = match self {
            Self::Settles { conflicts, by_shifting } => {
                let meant =
                    Vec::from_iter(gone.iter().copied().filter(|it| conflicts.contains(it)));
                !meant.is_empty() && shifts(before, after, &meant).all(|it| it == *by_shifting)
            }
            Self::KeepsDefault | Self::GivesUp => keeps_shifts(before, after),
            _ => true,
        };
        (is_kept && left.is_subset(&known)).then_some(gone)
    }

    fn compare(
        &self,
        before: &Version,
        after: &Version,
        gone: &[usize],
    ) -> Result<Comparison, Refusal> {
        let is_precedence = self.is_precedence();
        if is_precedence && keeps_shifts(before, after) {
            return Ok(Comparison::default());
        }
        let mut found = Comparison::of(before, after, Effort::Quick);
        // Where the parser now reduces instead of shifting, it does differ, so an input is owed.
        if is_precedence && found.lost.is_none() && shifts(before, after, gone).any(|it| !it) {
            found = Comparison::of(before, after, Effort::Thorough);
            if found.regrouped.is_none() && found.gained.is_none() {
                return Err("no input was found that shows what it changes");
            }
        }
        if found.regrouped.is_none() && found.reshaped.is_some() && !after.has_new_rule(before) {
            return Err("it would take a way of grouping away");
        }
        Ok(found)
    }
}

/// Where only precedence differs, this proves that the parsers do the same: what it settled is settled
/// as before, and what it settles now goes to the shift.
fn keeps_shifts(before: &Version, after: &Version) -> bool {
    let conflicts = before.parser.tables.conflicts();
    let with_shift = Vec::from_iter((0..conflicts.len()).filter(|&it| conflicts[it].shift));
    let among_rules =
        |version: &Version| version.parser.tables.conflicts().iter().filter(|it| !it.shift).count();
    shifts(before, after, &with_shift).all(|it| it)
        && among_rules(before) == among_rules(after)
        && keeps_decisions(before, after)
}

/// For CUP, PLY and yecc a precedence on one side decides, so one more can overturn that.
fn keeps_decisions(before: &Version, after: &Version) -> bool {
    let (old, new) = (&before.parser.tables, &after.parser.tables);
    let (same, mut outcomes) = (before.names.counterparts(after.names), FxHashMap::default());
    for state in old.states() {
        let key = |it: &Decision| (old.kernel(state), it.rule, same[it.token.index()]);
        outcomes.extend(old.decisions(state).iter().map(|it| (key(it), it.outcome)));
    }
    new.states().all(|state| {
        new.decisions(state).iter().all(|it| {
            let earlier = outcomes.get(&(new.kernel(state), it.rule, Some(it.token)));
            earlier.is_none_or(|&outcome| outcome == it.outcome)
        })
    })
}

/// For each of these conflicts, whether the states with its items still shift its token. The two
/// versions have the same rules.
fn shifts(before: &Version, after: &Version, indices: &[usize]) -> impl Iterator<Item = bool> {
    let (old, new) = (&before.parser.tables, &after.parser.tables);
    let (same, mut states) =
        (before.names.counterparts(after.names), FxHashMap::<_, Vec<State>>::default());
    new.states().for_each(|it| states.entry(new.kernel(it)).or_default().push(it));
    let still_shifts = |&index: &usize| {
        let Conflict { state, token, .. } = old.conflicts()[index];
        let (states, token) = (states.get(old.kernel(state))?, same[token.index()]?);
        Some(states.iter().all(|&it| new.target(it, token).is_some()))
    };
    Vec::from_iter(indices.iter().map(|it| still_shifts(it) == Some(true))).into_iter()
}

/// For each conflict, a hash of its token and its state's items that goes by names alone.
fn keys(version: &Version) -> Vec<u64> {
    let (names, tables) = (version.names, &version.parser.tables);
    let of_state = |conflicts: &[Conflict]| {
        let mut items = FxHasher::default();
        tables.kernel(conflicts[0].state).iter().for_each(|&it| names.item(it).hash(&mut items));
        let key = |conflict: &Conflict| {
            let mut hasher = items.clone();
            names.symbol(conflict.token).hash(&mut hasher);
            hasher.finish()
        };
        Vec::from_iter(conflicts.iter().map(key))
    };
    tables.conflicts().chunk_by(|a, b| a.state == b.state).flat_map(of_state).collect()
}
