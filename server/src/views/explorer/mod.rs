//! The explorer page and its data. `editors/explorer/src/data.ts` describes the same JSON.

mod automaton;
mod conflicts;
mod course;
mod rules;
#[cfg(test)]
mod tests;

use serde::Serialize;
use text_size::TextSize;

use crate::db::names::Names;
use crate::db::{Analysis, NoTables};
use crate::lines::Lines;
use crate::phrases::thousands;
use crate::workspace::settings::method_name;

const SCRIPT: &str = include_str!("../../../assets/explorer.js");
const STYLE: &str = include_str!("../../../assets/explorer.css");
/// It allows that script and that style by their hashes, and nothing else.
const POLICY: &str = include_str!("../../../assets/explorer.csp");

/// The page with its data inside. It opens at the rule under `cursor`.
pub(crate) fn report(
    analysis: &Analysis,
    name: &str,
    cursor: Option<TextSize>,
) -> Result<String, Refusal> {
    let json = serde_json::to_string(&data(analysis, name)?).expect("the data has no map keys");
    // Without `<`, no name can end the element.
    let json = json.replace('<', "\\u003c");
    let start = cursor.map_or_else(String::new, |it| {
        let lines = Lines::new(analysis.text());
        format!(r#" data-line="{}" data-column="{}""#, lines.line(it), lines.column(it))
    });
    Ok(format!(
        r#"<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Grammar explorer</title>
<style>{STYLE}</style>
</head>
<body>
<noscript>The grammar explorer needs JavaScript.</noscript>
<script type="application/json" id="data"{start}>{json}</script>
<script>{SCRIPT}</script>
</body>
</html>
"#
    ))
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Data<'a> {
    name: &'a str,
    dialect: &'static str,
    method: &'static str,
    complete: bool,
    /// Rules that derive no sentence are kept, since the start symbol derives none.
    fragment: bool,
    symbols: Vec<String>,
    token_count: usize,
    rules: Vec<rules::RuleData>,
    #[serde(flatten)]
    automaton: automaton::Automaton,
    shift_reduce: usize,
    reduce_reduce: usize,
    end_of_stream: bool,
    conflicts: Vec<conflicts::ConflictData>,
    classes: Vec<course::Class>,
    lexicon: course::Lexicon,
    has_attributes: bool,
    attributes: Vec<(usize, String)>,
    merged_names: Option<Vec<String>>,
    transformations: Option<Vec<course::Rewriting>>,
}

/// Why a file has no explorer.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Refusal {
    #[error(transparent)]
    NoTables(#[from] NoTables),
    #[error("the automaton is too large for the explorer: it has more than {} {}", thousands(*.0), .1)]
    Limit(usize, &'static str),
}

pub(crate) fn data<'a>(whole: &Analysis, name: &'a str) -> Result<Data<'a>, Refusal> {
    let fragment =
        (whole.automaton().err() == Some(NoTables::Unproductive)).then(|| whole.as_fragment());
    let analysis = fragment.as_ref().unwrap_or(whole);
    let (names, automaton) = (Names::of(analysis)?, analysis.automaton()?);
    let grammar = names.grammar;
    Ok(Data {
        automaton: automaton::Automaton::new(analysis, &automaton.tables)?,
        conflicts: conflicts::conflicts(analysis, names, automaton, fragment.is_none())?,
        fragment: fragment.is_some(),
        name,
        dialect: names.syntax.dialect.name(),
        method: method_name(analysis.method()),
        complete: analysis.is_complete(),
        symbols: grammar
            .tokens()
            .chain(grammar.nonterminals())
            .map(|it| names.symbol(it).to_owned())
            .collect(),
        token_count: grammar.token_count(),
        rules: rules::rules(names, analysis.text()),
        shift_reduce: automaton.counts.shift_reduce,
        reduce_reduce: automaton.counts.reduce_reduce,
        end_of_stream: fragment.is_none() && !analysis.end_of_stream_conflicts().is_empty(),
        classes: course::classes(analysis)?,
        lexicon: course::Lexicon::new(names, analysis.text()),
        has_attributes: names.syntax.attributes.is_some(),
        attributes: course::attributes(names),
        merged_names: course::merged_names(analysis),
        transformations: course::transformations(whole, names),
    })
}
