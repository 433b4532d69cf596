//! The transformations of a course, offered on the name of a rule that they change.

use clap::ValueEnum;
use grammar_syntax::{Fix, Role, TextRange};

use super::Refused;
use crate::db::Analysis;
use crate::explanation::transformation::{Outcome, Transformation};
use crate::markup::ticked;
use crate::phrases;

/// An editor asks whenever the cursor moves, so a larger grammar is offered only its plain BNF.
const MOST_RULES: usize = 300;

pub(crate) fn transformations(analysis: &Analysis, range: TextRange) -> Vec<Result<Fix, Refused>> {
    let syntax = analysis.syntax();
    let name = syntax
        .occurrence_at(range.start())
        .filter(|it| it.role == Role::Definition && it.range.contains_range(range));
    let Some(name) = name.filter(|_| !analysis.generator().has_code) else { return Vec::new() };
    let Some(symbol) = analysis.lowered().ok().and_then(|it| it.symbol(name.symbol)) else {
        return Vec::new();
    };
    let is_cheap = |it: &&Transformation| {
        syntax.productions.len() <= MOST_RULES || **it == Transformation::ExpandEbnf
    };
    let outcomes = Transformation::value_variants()
        .iter()
        .filter(is_cheap)
        .filter_map(|it| it.apply(analysis).ok());
    let here = outcomes
        .filter(|it| it.nothing_to_do().is_none() && it.rewritten.changed().contains(&symbol));
    let offer = |outcome: Outcome| {
        let title = outcome.transformation.title().to_owned();
        checked(analysis, &outcome)
            .map_err(|reason| Refused { title, reason: phrases::sentence(&reason) })
    };
    here.map(offer).collect()
}

/// The title tells what the result does to the conflicts, and names an input that it parses otherwise.
fn checked(analysis: &Analysis, outcome: &Outcome) -> Result<Fix, String> {
    let (edits, after) = outcome.rewritten.edits()?;
    let conflicts = |it: &Analysis| {
        it.automaton().ok().map(|it| it.counts.shift_reduce + it.counts.reduce_reduce)
    };
    let mut notes = Vec::new();
    if let Some((old, new)) = conflicts(analysis).zip(conflicts(&after)).filter(|it| it.0 != it.1) {
        let verb = if new < old { "removes" } else { "adds" };
        notes.push(format!("{verb} {}", phrases::count(old.abs_diff(new), "conflict")));
    }
    if let Some(check) = outcome.check()? {
        match check.comparison.difference {
            Some(input) if outcome.transformation == Transformation::LayerOperators => {
                notes.push(ticked(&format!(
                    "no longer parses {} as before",
                    outcome.symbols(&input)
                )));
            }
            Some(_) => return Err(ticked(&check.verdict)),
            None => {}
        }
    }
    let notes = if notes.is_empty() { String::new() } else { format!(" ({})", notes.join("; ")) };
    Ok(Fix { title: format!("{}{notes}", outcome.transformation.title()), edits })
}
