//! Help with writing a grammar. None of it asks for a dialect's name.

pub(crate) mod actions;
mod allow;
mod below;
pub(crate) mod completion;
pub(crate) mod directives;
pub(crate) mod folding;
pub(crate) mod hierarchy;
pub(crate) mod highlights;

mod inherited;
pub(crate) mod inlay_hints;
mod precedence;
mod quick_fixes;
pub(crate) mod rename;
pub(crate) mod selection;
pub(crate) mod semantic_tokens;
pub(crate) mod symbol_search;
#[cfg(test)]
mod tests;
mod values;

use grammar_syntax::Edit;
use text_size::{TextRange, TextSize};

pub(crate) use self::allow::drop_allowed;
use self::values::Value;
use super::diagnostics::Diagnostic;
use super::hover::Hover;
use crate::db::Analysis;

/// What is derived from one set of tables, on first use.
#[derive(Default)]
pub(crate) struct Cache {
    precedence: precedence::Cache,
    below: below::Cache,
}

/// On a reference in an action, or on a directive.
pub(crate) fn hover(analysis: &Analysis, offset: TextSize) -> Option<Hover> {
    values::hover(analysis, offset)
        .or_else(|| values::hover_in_handler(analysis, offset))
        .or_else(|| directives::hover(analysis, offset))
}

/// What a reference in an action stands for.
pub(crate) fn value_definition(analysis: &Analysis, offset: TextSize) -> Option<TextRange> {
    let (value, _) = Value::referred_to_at(analysis, offset)?;
    value.place()
}

/// Reports useless precedence and doubtful inherited values.
pub(crate) fn check(analysis: &Analysis, found: &mut Vec<Diagnostic>) {
    if analysis.is_complete() {
        precedence::check(analysis, found);
        if analysis.syntax().options.reaches_below {
            inherited::check(analysis, found);
        }
    }
}

/// A trial copy of the file after the edits.
fn edited(analysis: &Analysis, edits: &[Edit]) -> Analysis {
    analysis.with_text(Edit::apply(analysis.text(), edits))
}
