//! What a course on LR parsing asks of an editor.

use grammar_syntax::SymbolId;
use lr_analysis::Conflict;
use text_size::{TextRange, TextSize};

use super::diagnostics::Diagnostic;
use super::hover::Hover;
use crate::db::{Analysis, Parser};
use crate::markup::Page;

pub(crate) struct Lens {
    pub(crate) range: TextRange,
    pub(crate) title: String,
    /// The name of the view that a click opens.
    pub(crate) view: &'static str,
}

pub(crate) fn lenses(_: &Analysis) -> Vec<Lens> {
    Vec::new()
}

/// Reports the `accept:` and `reject:` comments that no longer hold.
pub(crate) fn check_examples(_: &Analysis, _found: &mut Vec<Diagnostic>) {}

pub(crate) fn attribute_hover(_: &Analysis, _: TextSize) -> Option<Hover> {
    None
}

/// Which attributes of the symbol are synthesized, and which inherited.
pub(crate) fn attribute_summary(_: &Analysis, _: SymbolId) -> Page {
    Page::default()
}

/// Why the conflict's token is a lookahead of its reductions.
pub(crate) fn why_in_conflict(_: &Analysis, _: &Parser, _: &Conflict) -> Page {
    Page::default()
}
