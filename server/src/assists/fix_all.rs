//! Applying the best fix, analysing again, and so on until none is left.

use grammar_syntax::{Edit, Fix};
use rustc_hash::FxHashSet;

use super::conflicts::{ConflictFix, affordable_groups, group_fixes};
use crate::db::Analysis;
use crate::db::names::Names;
use crate::phrases;
use crate::rewrite::difference;

/// Each new text needs its lost input found anew. For so many conflicts, that costs a search.
const CONFLICTS_AS_A_SEARCH: usize = 200;

/// What came of it.
pub(crate) struct Fixed {
    /// In the order in which they were applied. The edits of each are for the text before it.
    pub(crate) applied: Vec<ConflictFix>,
    /// `None` if nothing was applied.
    pub(crate) analysis: Option<Analysis>,
    /// How many of the groups that are left have only a fix that is not safe.
    pub(crate) withheld: usize,
    /// The budget ran out before every group was looked at.
    pub(crate) is_cut_short: bool,
}

/// A group without a fix is not searched again until all others have been, as that is slow.
pub(crate) fn fix_all(original: &Analysis, allows_unsafe: bool) -> Fixed {
    let mut fixed = Fixed { applied: Vec::new(), analysis: None, withheld: 0, is_cut_short: false };
    let mut searches = original.automaton().map_or(0, affordable_groups) * 2;
    let (mut hopeless, mut has_changed) = (FxHashSet::default(), false);
    loop {
        let analysis = fixed.analysis.as_ref().unwrap_or(original);
        let (Ok(names), Ok(automaton)) = (Names::of(analysis), analysis.automaton()) else { break };
        let mut groups = automaton
            .groups
            .iter()
            .map(|it| (it.kind, Vec::from_iter(it.rules.iter().map(|&it| names.rule(it)))));
        let Some(group) = groups.position(|it| hopeless.insert(it)) else {
            if !std::mem::take(&mut has_changed) {
                break;
            }
            (hopeless, fixed.withheld) = Default::default();
            continue;
        };
        if searches == 0 {
            fixed.is_cut_short = true;
            break;
        }
        searches -= 1;
        let mut fixes = group_fixes(analysis, group);
        fixes.retain(ConflictFix::is_automatic);
        let Some(best) = fixes.iter().find(|it| allows_unsafe || it.is_safe()) else {
            fixed.withheld += usize::from(!fixes.is_empty());
            continue;
        };
        searches =
            searches.saturating_sub(automaton.tables.conflicts().len() / CONFLICTS_AS_A_SEARCH);
        let text = Edit::apply(analysis.text(), &best.fix.edits);
        fixed.analysis = Some(original.with_text_and_lexer(text));
        fixed.applied.push(best.clone());
        has_changed = true;
    }
    fixed
}

/// All safe fixes as one, for `source.fixAll`.
pub(super) fn safe_fixes(analysis: &Analysis) -> Option<Fix> {
    let fixed = fix_all(analysis, false);
    let edits: Vec<Edit> = difference(analysis.text(), fixed.analysis?.text());
    let removed = phrases::count(fixed.applied.iter().map(|it| it.removes).sum(), "conflict");
    Some(Fix { title: format!("Apply the safe fixes, which remove {removed}"), edits })
}
