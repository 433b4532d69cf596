//! Fixes for conflicts. Each file here proposes candidates of one sort, and a trial on a copy of the
//! file decides which are offered, and what is said of them.

mod candidate;
mod cures;
mod expect;
mod ielr;
mod precedence;
mod stand_ins;
mod titles;

use grammar_syntax::{Fix, TextRange};

pub(super) use self::titles::words as caveat_words;
use super::effect::Effect;
use super::trial::Version;
use crate::db::trials::Trial;
use crate::db::{Analysis, ConflictGroup};
use crate::rewrite::{Caveat, final_action};

/// The weight of the tables, times the groups for which one request searches.
const MOST_WORK: usize = 1_200_000;
/// A selection may hold any number of groups.
const MOST_GROUPS_AT_ONCE: usize = 8;
const MOST_GROUPS: usize = 300;
/// With up to this many states, a search is quick enough for a hover to wait for it.
const FEW_STATES: usize = 500;

/// A fix that has been tried, with what it was found to do.
#[derive(Clone, Debug)]
pub(crate) struct ConflictFix {
    pub(crate) fix: Fix,
    /// The fall in the generator's count.
    pub(crate) removes: usize,
    /// The indices of the conflicts that go.
    pub(crate) conflicts: Vec<usize>,
    pub(crate) effect: Effect,
    /// The parser accepts input that it lost, whatever else it does.
    pub(crate) recovers: bool,
    pub(crate) caveat: Option<Caveat>,
    pub(crate) standing: Standing,
    /// Sentences on what it writes and does.
    pub(crate) details: Vec<String>,
}

/// How likely the fix is what the author wants, where running the parser cannot tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Standing {
    /// It gives all operators the precedence that they have in most languages, or in the file.
    Customary,
    /// It groups some operators as most languages do.
    Usual,
    Plain,
    /// It recovers some input, and leaves the rest lost without a conflict to show it.
    Partial,
    /// It groups operators as most languages do not, so only the author may choose it.
    Unusual,
    /// It settles conflicts that lose input as the default does, so only the author may choose it.
    GivesUp,
    /// It removes no conflict.
    Silences,
}

impl ConflictFix {
    /// It changes neither how input is grouped, nor which code runs and when.
    pub(crate) fn is_safe(&self) -> bool {
        matches!(self.effect, Effect::SameParses | Effect::AcceptsMore(_)) && self.caveat.is_none()
    }

    /// It may be applied without being chosen by name.
    pub(crate) fn is_automatic(&self) -> bool {
        self.standing <= Standing::Plain && self.caveat != Some(Caveat::CodeGoes)
    }

    /// It removes conflicts whose input stays lost, and recovers none.
    pub(crate) fn gives_up(&self) -> bool {
        self.standing == Standing::GivesUp
    }

    /// What it removes, and whether `fix --write` would apply it.
    pub(crate) fn summary(&self) -> Option<String> {
        let applies = match (self.is_automatic(), self.is_safe()) {
            (true, true) => "It is safe",
            (true, false) => "It needs `--unsafe`",
            (false, _) => "`--write` leaves this choice to you",
        };
        let removes = crate::phrases::count(self.removes, "conflict");
        (self.removes > 0)
            .then(|| format!("Removes {removes} ({}). {applies}.", self.effect.name()))
    }

    /// The best is the least.
    fn rank(&self) -> impl Ord + use<> {
        let size = self.fix.edits.iter().map(|it| usize::from(it.range.len()) + it.text.len());
        let regroups = matches!(self.effect, Effect::Regroups(_));
        (
            !self.recovers,
            !self.is_automatic(),
            self.standing,
            regroups,
            self.caveat,
            size.sum::<usize>(),
        )
    }
}

/// The fixes for some groups of conflicts.
pub(crate) struct Fixes {
    /// Best first.
    pub(crate) fixes: Vec<ConflictFix>,
    /// How many groups were past the budget.
    pub(crate) skipped: usize,
}

/// For the conflicts and wrong `%expect` counts that touch `range`, best first.
pub(crate) fn conflict_fixes(analysis: &Analysis, range: TextRange) -> Vec<ConflictFix> {
    let Some(before) = Version::of(analysis) else { return Vec::new() };
    let groups = (0..before.parser.groups.len())
        .filter(|&it| touches(&before, &before.parser.groups[it], range));
    let groups: Vec<usize> = groups.take(MOST_GROUPS_AT_ONCE).collect();
    let mut fixes = of_groups(&before, &groups).fixes;
    fixes.extend(expect::fixes(&before, range, &groups));
    fixes
}

/// For every conflict of the file.
pub(crate) fn all_conflict_fixes(analysis: &Analysis) -> Fixes {
    let Some(before) = Version::of(analysis) else {
        return Fixes { fixes: Vec::new(), skipped: 0 };
    };
    let groups: Vec<usize> = (0..before.parser.groups.len()).collect();
    let mut all = of_groups(&before, &groups);
    all.fixes.extend(expect::fixes(
        &before,
        TextRange::up_to(grammar_syntax::TextSize::of(analysis.text())),
        &groups,
    ));
    all
}

/// For the group with this index, best first.
pub(super) fn group_fixes(analysis: &Analysis, group: usize) -> Vec<ConflictFix> {
    Version::of(analysis).map_or_else(Vec::new, |it| of_groups(&it, &[group]).fixes)
}

/// As [`group_fixes`], but in a large grammar only if they have been searched for, as an editor has
/// them when the cursor comes to the conflict.
pub(crate) fn ready_fixes(analysis: &Analysis, group: usize) -> Vec<ConflictFix> {
    let is_small = analysis.automaton().is_ok_and(|it| it.tables.state_count() <= FEW_STATES);
    let is_known = || analysis.recalled::<Vec<ConflictFix>>(Trial::Group(group)).is_some();
    if is_small || is_known() { group_fixes(analysis, group) } else { Vec::new() }
}

/// How many groups of these tables one request searches for.
pub(super) fn affordable_groups(parser: &crate::db::Automaton) -> usize {
    (MOST_WORK / parser.tables.weight()).min(MOST_GROUPS)
}

fn of_groups(before: &Version, groups: &[usize]) -> Fixes {
    let (searched, skipped) = groups.split_at(affordable_groups(before.parser).min(groups.len()));
    let mut fixes: Vec<ConflictFix> = Vec::new();
    let mut is_ranked = vec![false; before.parser.tables.conflicts().len()];
    for &group in searched {
        // One operator without precedence is in conflict with all others, and one fix does for all.
        if before.parser.groups[group].conflicts.iter().all(|&it| is_ranked[it]) {
            continue;
        }
        for fix in before.analysis.remembered(Trial::Group(group), || search(before, group)) {
            if fixes.iter().all(|it| it.fix.edits != fix.fix.edits) {
                if fix.standing == Standing::Customary {
                    fix.conflicts.iter().for_each(|&it| is_ranked[it] = true);
                }
                fixes.push(fix);
            }
        }
    }
    fixes.sort_by_key(ConflictFix::rank);
    Fixes { fixes, skipped: skipped.len() }
}

fn search(before: &Version, index: usize) -> Vec<ConflictFix> {
    let group = &before.parser.groups[index];
    let lost = before.lost_inputs(&group.conflicts);
    let check = |candidate: candidate::Candidate| candidate.check(before, group, &lost);
    let losing: Vec<usize> = lost.iter().map(|it| it.0).collect();

    let mut fixes: Vec<_> =
        precedence::operators(before, group).into_iter().filter_map(check).collect();
    // Well-known operators are ambiguous whatever is inlined, so that search would be in vain.
    let needs_no_cure = losing.is_empty() && fixes.iter().any(|it| it.standing <= Standing::Usual);
    fixes.extend(precedence::alternatives(before, group).and_then(check));
    if fixes.is_empty() {
        fixes.extend(precedence::default(before, group, &losing).and_then(check));
    }
    let others =
        ielr::candidate(before, group).into_iter().chain(stand_ins::candidates(before, group));
    fixes.extend(others.filter_map(check));
    if !needs_no_cure {
        fixes.extend(cures::fixes(before, index, !lost.is_empty(), &check));
    }
    if fixes.is_empty() {
        fixes.extend(precedence::giving_up(before, group).and_then(check));
    }

    // Of the fixes that would have one title, the one that does most is enough.
    fixes.sort_by_key(|it| (std::cmp::Reverse(it.removes), it.rank()));
    let mut titles = rustc_hash::FxHashSet::default();
    fixes.retain(|it| titles.insert(it.fix.title.clone()));
    fixes
}

/// Whether `range` meets an alternative that the group would reduce, outside its final action.
fn touches(version: &Version, group: &ConflictGroup, range: TextRange) -> bool {
    let names = version.names;
    group.rules.iter().any(|&rule| {
        let written = names.production(rule).alternative.map(|it| &names.syntax[it]).map(|it| {
            let end = final_action(it).map_or(it.extent.end(), |action| action.code.start());
            TextRange::new(it.extent.start(), end.max(it.extent.start()))
        });
        written.into_iter().chain([names.range(rule)]).any(|it| it.intersect(range).is_some())
    })
}
