//! Help with writing a grammar.

pub(crate) mod actions;

use text_size::{TextRange, TextSize};

use super::diagnostics::Diagnostic;
use super::hover::Hover;
use crate::db::Analysis;

/// On a reference in an action, or on a directive.
pub(crate) fn hover(_: &Analysis, _: TextSize) -> Option<Hover> {
    None
}

/// What a reference in an action stands for.
pub(crate) fn value_definition(_: &Analysis, _: TextSize) -> Option<TextRange> {
    None
}

/// Reports useless precedence and doubtful inherited values.
pub(crate) fn check(_: &Analysis, _found: &mut Vec<Diagnostic>) {}

/// Removes what the settings or a comment switch off.
pub(crate) fn drop_allowed(_: &Analysis, _found: &mut Vec<Diagnostic>) {}

/// What is derived from one set of tables, on first use.
#[derive(Default)]
pub(crate) struct Cache {}
