//! The places that belong with the one at the cursor.

use grammar_syntax::{ReferenceForm, Role, Target};
use text_size::{TextRange, TextSize};

use crate::db::Analysis;
use crate::rewrite::value::Value;

pub(crate) struct Highlight {
    pub(crate) range: TextRange,
    /// It defines what the others use.
    pub(crate) defines: bool,
}

/// For a symbol: its mentions, and the references to the one at the cursor. For a reference or a
/// label: the element, and all references to it. In text order.
pub(crate) fn highlights(analysis: &Analysis, offset: TextSize) -> Vec<Highlight> {
    let syntax = analysis.syntax();
    let mut found = Vec::new();
    if let Some(mention) = syntax.occurrence_at(offset) {
        found.extend(syntax.occurrences_of(mention.symbol).map(|it| Highlight {
            range: it.range,
            defines: matches!(it.role, Role::Definition | Role::Declaration),
        }));
    }
    if let Some(value) = value_at(analysis, offset) {
        let written = value.place().into_iter().chain(value.label());
        found.extend(written.map(|range| Highlight { range, defines: true }));
        found.extend(value.references().map(|it| Highlight {
            range: it.range,
            defines: it.target == Target::Lhs && it.form == ReferenceForm::Result,
        }));
    }
    found.sort_by_key(|it| it.range.start());
    found.dedup_by(|later, earlier| later.range.start() < earlier.range.end());
    found
}

fn value_at(analysis: &Analysis, offset: TextSize) -> Option<Value<'_>> {
    if let Some((value, _)) = Value::referred_to_at(analysis, offset) {
        return Some(value).filter(|it| it.target != Target::Unresolved);
    }
    let value = Value::written_at(analysis, offset)?;
    let is_named =
        value.place().into_iter().chain(value.label()).any(|it| it.contains_inclusive(offset));
    (is_named && value.references().next().is_some()).then_some(value)
}
