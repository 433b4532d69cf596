//! Quick fixes for conflicts: candidates are made up by shape, and a trial decides.

use grammar_syntax::{Edit, Fix, TextRange};
use lr_analysis::Conflict;

use super::trial::Version;
use super::{expect, language, precedence, reshape};
use crate::db::{Analysis, ConflictGroup, ConflictKind};
use crate::phrases;
use crate::rewrite::final_action;

/// One request analyses at most this many copies of the file.
const MAX_TRIALS: usize = 24;

/// Edits that may remove a conflict.
pub(super) struct Candidate<'a> {
    pub(super) title: String,
    /// Ways to do what the title says. The first that works is offered.
    pub(super) ways: Vec<Vec<Edit>>,
    /// One of these must go.
    pub(super) aim: Vec<&'a Conflict>,
}

/// For the conflicts and wrong `%expect` counts that touch `range`, best first.
pub(crate) fn conflict_fixes(analysis: &Analysis, range: TextRange) -> Vec<Fix> {
    let Some(before) = Version::original(analysis) else { return Vec::new() };
    let groups: Vec<&ConflictGroup> = before
        .parser
        .groups
        .iter()
        .filter(|it| touches(&before, it, range))
        .take(MAX_TRIALS)
        .collect();
    let candidates = groups.iter().flat_map(|group| {
        let reshaped = reshape::candidates(&before, group);
        precedence::candidates(&before, group).into_iter().chain(reshaped)
    });
    let (mut fixes, mut tried) = (Vec::<Fix>::new(), Vec::new());
    for Candidate { title, ways, aim } in candidates {
        analysis.poll();
        let found = ways.into_iter().find_map(|edits| {
            if tried.len() == MAX_TRIALS || tried.contains(&edits) {
                return None;
            }
            tried.push(edits.clone());
            before.attempt(edits, |after| removed(&before, after, &aim).ok_or("it is no cure")).ok()
        });
        if let Some((edits, removed)) = found {
            let title = format!("{title} (removes {})", phrases::count(removed, "conflict"));
            fixes.push(Fix { title, edits });
        }
        if tried.len() == MAX_TRIALS {
            break;
        }
    }
    fixes.extend(expect::fixes(&before, range, !groups.is_empty()));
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

/// How many conflicts go, if one of `aim` does, none comes, and no input is lost.
fn removed(before: &Version, after: &Version, aim: &[&Conflict]) -> Option<usize> {
    let grows = |kind: ConflictKind| kind.of(after.parser.counts) > kind.of(before.parser.counts);
    let removed = before.conflict_count().checked_sub(after.conflict_count())?;
    if removed == 0 || ConflictKind::ALL.into_iter().any(grows) {
        return None;
    }
    let (old, new) = (before.conflicts(), after.conflicts());
    let is_cure = aim.iter().any(|it| !before.key(it).is_within(&new))
        && new.iter().all(|it| it.is_within(&old))
        && !language::loses_input(before, after);
    is_cure.then_some(removed)
}
