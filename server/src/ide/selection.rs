//! The steps by which a selection grows.

use text_size::{TextRange, TextSize};

use crate::db::Analysis;
use crate::rewrite;
use crate::rewrite::value::Value;

/// Each holds the one before it, from the word at `offset` to the whole file.
pub(crate) fn selections(analysis: &Analysis, offset: TextSize) -> Vec<TextRange> {
    let syntax = analysis.syntax();
    let token = syntax.token_index_at(offset).map(|it| syntax.tokens[it].range);
    let token = token.filter(|&it| !analysis.text()[it].trim().is_empty());
    let value = Value::written_at(analysis, offset);
    let alternative = syntax.alternative_at(offset).map(|it| &syntax[it]);
    let symbols = alternative
        .map(rewrite::body)
        .and_then(|it| Some(it.first()?.range.cover(it.last()?.range)));
    let candidates = [
        Value::referred_to_at(analysis, offset).map(|(_, reference)| reference.range),
        value.and_then(Value::label),
        syntax.occurrence_at(offset).map(|it| it.range),
        token,
        value.and_then(Value::element).map(|it| it.range),
        alternative.and_then(|it| it.prec),
        symbols,
        alternative.map(|it| it.range),
        syntax.rule_at(offset).map(|it| syntax[it].range),
        syntax.declaration_at(offset).map(|it| it.range),
        Some(TextRange::up_to(TextSize::of(analysis.text()))),
    ];
    let mut steps: Vec<_> =
        candidates.into_iter().flatten().filter(|it| it.contains_inclusive(offset)).collect();
    steps.sort_by_key(|it| it.len());
    steps.dedup_by(|outer, inner| outer == inner || !outer.contains_range(*inner));
    steps
}
