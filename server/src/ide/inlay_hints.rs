//! The symbol behind each `$3`.

use grammar_syntax::{ReferenceForm, Target};
use text_size::{TextRange, TextSize};

use crate::db::Analysis;
use crate::diagnostics::inherited::Stack;
use crate::rewrite::value::Value;
use crate::rewrite::{self, Source};

/// How many of the symbols that `$0` can be are named.
const MOST_NAMES: usize = 3;

pub(crate) struct Hint {
    pub(crate) offset: TextSize,
    pub(crate) label: String,
}

pub(crate) fn hints(analysis: &Analysis, range: TextRange) -> Vec<Hint> {
    let source = Source::of(analysis);
    let alternatives = &source.syntax.alternatives;
    let first = alternatives.partition_point(|it| it.range.end() < range.start());
    // Only an inherited value waits for the tables.
    let stack = std::cell::LazyCell::new(|| Stack::of(analysis));
    let mut hints = Vec::new();
    for alternative in alternatives[first..].iter().take_while(|it| it.range.start() <= range.end())
    {
        let numbered =
            rewrite::references(alternative).filter(|it| it.form == ReferenceForm::Number);
        for reference in numbered.filter(|it| range.contains_inclusive(it.range.end())) {
            let value = Value { source, alternative, target: reference.target };
            let name = match value.target {
                Target::Below(_) => stack.as_ref().and_then(|it| inherited_name(it, value)),
                _ => value.name(),
            };
            hints.extend(
                name.map(|it| Hint { offset: reference.range.end(), label: format!(":{it}") }),
            );
        }
    }
    hints
}

fn inherited_name(stack: &Stack, value: Value) -> Option<String> {
    let below = stack.below(value).filter(|it| !it.symbols.is_empty())?;
    let names: Vec<&str> =
        below.symbols.iter().take(MOST_NAMES).map(|&it| stack.name(it)).collect();
    Some(names.join("|") + if names.len() < below.symbols.len() { "|…" } else { "" })
}
