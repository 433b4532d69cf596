//! Rewrites of a grammar that are tried on a copy before they are offered.

pub(crate) mod actions;
mod conflicts;
mod effect;
mod fix_all;
mod left_recursion;
pub(crate) mod lexer;
mod quick_fixes;
mod refactorings;
pub(crate) mod rename;
mod renumber;
#[cfg(test)]
mod tests;
mod transformations;
mod trial;

pub(crate) use conflicts::{ConflictFix, Fixes, all_conflict_fixes, conflict_fixes, ready_fixes};
pub(crate) use fix_all::{Fixed, fix_all};
pub(crate) use refactorings::{Refused, extract, inline};
pub(crate) use renumber::renumber;

use grammar_syntax::Edit;

use crate::db::Analysis;

/// A trial copy of the file after the edits.
pub(crate) fn edited(analysis: &Analysis, edits: &[Edit]) -> Analysis {
    analysis.with_text(Edit::apply(analysis.text(), edits))
}
