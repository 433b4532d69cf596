//! The rules, and where they stand in the text.

use grammar_syntax::{AlternativeId, PART_SEPARATOR, Syntax};
use lr_analysis::Rule;
use rustc_hash::FxHashMap;
use serde::Serialize;
use text_size::{TextRange, TextSize};

use crate::db::names::Names;
use crate::lines::Lines;

#[derive(Serialize)]
pub(super) struct RuleData {
    lhs: usize,
    rhs: Vec<usize>,
    /// The file's own number for it, where that is not its index.
    #[serde(skip_serializing_if = "Option::is_none")]
    number: Option<usize>,
    /// Which of the grammar's files holds it, where that is not the first.
    #[serde(skip_serializing_if = "Option::is_none")]
    part: Option<usize>,
    span: Span,
    /// Where the cursor counts as being on it.
    extent: Option<Span>,
}

/// From a line and column to a line and column.
type Span = [usize; 4];

pub(super) fn rules(names: Names, text: &str) -> Vec<RuleData> {
    let Names { grammar, syntax, .. } = names;
    let extent = |rule: Rule| names.production(rule).alternative.map(|it| extent(syntax, it));
    let ranges = grammar.rules().flat_map(|rule| [Some(names.range(rule)), extent(rule)]).flatten();
    let places = places(text, ranges.flat_map(|it| [it.start(), it.end()]).collect());
    let span = |range: TextRange| {
        let ((line, column), (end_line, end_column)) =
            (places[&range.start()], places[&range.end()]);
        [line, column, end_line, end_column]
    };
    let separators: Vec<usize> = text.match_indices(PART_SEPARATOR).map(|it| it.0).collect();
    let part = |range: TextRange| separators.partition_point(|&it| it < range.start().into());
    let data = |rule| RuleData {
        part: Some(part(names.range(rule))).filter(|&it| it > 0),
        lhs: grammar.lhs(rule).index(),
        rhs: grammar.rhs(rule).iter().map(|it| it.index()).collect(),
        number: Some(names.number(rule)).filter(|&it| it != rule.index()),
        span: span(names.range(rule)),
        extent: extent(rule).map(span),
    };
    grammar.rules().map(data).collect()
}

/// The first alternative of a rule takes in its left side.
fn extent(syntax: &Syntax, id: AlternativeId) -> TextRange {
    let alternative = &syntax[id];
    let rule = &syntax[alternative.rule];
    let opening =
        if rule.alternatives.start == id.index() { rule.name } else { alternative.opener };
    alternative.extent.cover(opening)
}

/// Counts on from the offset before, since a whole grammar can stand on one line.
fn places(text: &str, mut offsets: Vec<TextSize>) -> FxHashMap<TextSize, (usize, usize)> {
    let lines = Lines::new(text);
    offsets.sort_unstable();
    let mut last = (TextSize::new(0), (1, 1));
    let place = |offset| {
        let (previous, (line, column)) = last;
        last = match lines.line(offset) {
            next if next != line || text[TextRange::new(previous, offset)].contains('\n') => {
                (offset, (next, lines.column(offset)))
            }
            _ => (offset, (line, column + text[TextRange::new(previous, offset)].chars().count())),
        };
        last
    };
    offsets.into_iter().map(place).collect()
}
