//! A transformation step by step, with its result and the check of that.

use serde_json::{Value, json};

use super::subject::Subject;
use super::{Content, Format, Refusal};
use crate::explanation::transformation::{Check, Outcome, Step};
use crate::markup::{Page, Row, code, ticked};
use crate::phrases::count;

/// Also returns whether the check has found a difference.
pub(super) fn view(subject: Subject) -> Result<(Content, bool), Refusal> {
    let transformation = subject
        .request
        .transformation
        .ok_or_else(|| Refusal::call("the view `transform` needs a transformation"))?;
    let outcome = transformation.apply(subject.analysis).map_err(Refusal::Call)?;
    let check = outcome.check().map_err(Refusal::Call)?;
    let content = match subject.format() {
        Format::Json => Content::Json(json(&outcome, check.as_ref()).to_string()),
        _ => Content::Page(page(subject, &outcome, check.as_ref())),
    };
    Ok((content, check.is_some_and(|it| it.comparison.difference.is_some())))
}

fn page(subject: Subject, outcome: &Outcome, check: Option<&Check>) -> Page {
    let mut page = Page::default();
    if let Some(sentence) = outcome.nothing_to_do() {
        page.paragraph(sentence);
        return page;
    }
    let steps = outcome.steps();
    page.heading(format!("{}, in {}", outcome.transformation.title(), count(steps.len(), "step")));
    for (number, step) in (1..).zip(&steps).take(subject.most()) {
        page.paragraph(format!("Step {number}. {}", step.reason));
        let rows = |label: &str, rules: &[String]| -> Vec<Row> {
            let row = |(index, it)| {
                Row::new([if index == 0 { label } else { "" }.to_owned(), code(it)]).to(step.place)
            };
            rules.iter().enumerate().map(row).collect()
        };
        page.columns([rows("before", &step.before), rows("after", &step.after)].concat());
    }
    if steps.len() > subject.most() {
        page.paragraph(format!("… and {}.", count(steps.len() - subject.most(), "more step")));
    }
    page.heading("Result");
    page.listing(outcome.result());
    check.inspect(|it| page.paragraph(&it.verdict));
    page
}

fn json(outcome: &Outcome, check: Option<&Check>) -> Value {
    let rewritten = &outcome.rewritten;
    let names = |symbols: &[_]| symbols.iter().map(|&it| rewritten.name(it)).collect::<Value>();
    let rules = rewritten.result.after.iter().filter(|it| rewritten.is_shown(it)).flat_map(|it| {
        it.alternatives.iter().map(|rhs| json!({"lhs": rewritten.name(it.lhs), "rhs": names(rhs)}))
    });
    let step = |it: Step| json!(Step { reason: ticked(&it.reason), ..it });
    let steps = if outcome.nothing_to_do().is_none() { outcome.steps() } else { Vec::new() };
    json!({
        "transformation": outcome.transformation,
        "steps": steps.into_iter().map(step).collect::<Value>(),
        "rules": rules.collect::<Value>(),
        "check": check.map(|Check { comparison, verdict }| json!({
            "length": comparison.agree_below.checked_sub(1),
            "sentences": comparison.sentences,
            "difference": comparison.difference.as_deref().map(names),
            "message": ticked(verdict),
        })),
    })
}
