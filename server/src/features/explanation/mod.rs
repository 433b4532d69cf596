//! Why a conflict is there, with examples.

use crate::db::{Analysis, Parser};
use crate::markup::Page;

/// The explanations found so far for one set of tables.
#[derive(Default)]
pub(crate) struct Cache {}

/// Whether [`prepare`] has nothing left to do for this group of conflicts.
pub(crate) fn is_ready(_: &Parser, _group: usize) -> bool {
    true
}

/// Searches for what [`summary`] needs.
pub(crate) fn prepare(_: &Analysis, _: &Parser, _group: usize) {}

/// The short example for the diagnostic, if it is ready. It never searches or waits.
pub(crate) fn summary(_: &Analysis, _: &Parser, _group: usize) -> Option<String> {
    None
}

pub(crate) fn hover(_: &Analysis, _: &Parser, _group: usize) -> Page {
    Page::default()
}

/// The conflicts at `offset`, or all of them.
pub(crate) fn page(_: &Analysis, _: &Parser, _offset: Option<text_size::TextSize>) -> Page {
    Page::default()
}
