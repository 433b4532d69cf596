//! Rewrites of a grammar that are tried on a copy before they are offered.

use grammar_syntax::Fix;
use text_size::TextRange;

use crate::db::Analysis;

/// For the conflicts and wrong `%expect` counts that touch `range`, best first.
pub(crate) fn conflict_fixes(_: &Analysis, _range: TextRange) -> Vec<Fix> {
    Vec::new()
}

pub(crate) fn inline(_: &Analysis, _range: TextRange) -> Option<Fix> {
    None
}

pub(crate) fn extract(_: &Analysis, _range: TextRange) -> Option<Fix> {
    None
}
