//! Rewrites of a grammar that are tried on a copy before they are offered.

pub(crate) mod actions;
mod conflicts;
mod expect;
mod language;
mod precedence;
mod quick_fixes;
mod refactorings;
pub(crate) mod rename;
mod reshape;
#[cfg(test)]
mod tests;
mod trial;

pub(crate) use conflicts::conflict_fixes;
pub(crate) use refactorings::{Refused, extract, inline};

use grammar_syntax::Edit;

use crate::db::Analysis;

/// A trial copy of the file after the edits.
pub(crate) fn edited(analysis: &Analysis, edits: &[Edit]) -> Analysis {
    analysis.with_text(Edit::apply(analysis.text(), edits))
}
