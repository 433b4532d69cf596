//! The closure of each state, built from its kernel one step at a time.

use lr_analysis::course::{Addition, closure_steps};
use lr_analysis::{Item, Method, State, Symbol, Tables};
use serde_json::{Value, json};

use super::subject::{Subject, with_array};
use super::{Content, Format, Refusal};
use crate::markup::{Page, Row, code};
use crate::phrases::count;
use crate::workspace::settings::method_name;

pub(super) fn view(subject: Subject) -> Result<Content, Refusal> {
    let tables = &subject.analysis.automaton()?.tables;
    let states = subject.chosen_states(tables)?;
    let steps = |state| closure_steps(tables, state, &|| subject.analysis.poll());
    if subject.format() == Format::Json {
        let head = json!({"method": method_name(tables.method()), "rules": subject.rules_json()});
        let states = states.iter().map(|&it| json(subject, tables, it, &steps(it)));
        return Ok(Content::Json(with_array(&head, "states", states)));
    }
    let mut page = Page::default();
    page.paragraph(subject.summary(tables));
    for &state in subject.listed(&states, &mut page) {
        page.heading(format!("State {}", subject.state(state)));
        page.columns(rows(subject, tables, state, &steps(state)));
    }
    Ok(Content::Page(page))
}

fn rows(subject: Subject, tables: &Tables, state: State, steps: &[Addition]) -> Vec<Row> {
    let grammar = subject.names.grammar;
    let has_lookaheads = !matches!(tables.method(), Method::Lr0 | Method::Slr);
    let row = |label: String, item: Item, tokens: Vec<Symbol>, why: String| {
        let lookaheads =
            if has_lookaheads { format!("[{}]", subject.set(tokens)) } else { String::new() };
        subject.item_row(item, [label, subject.item(item), lookaheads, why])
    };
    let mut rows = Vec::new();
    for &item in tables.kernel(state) {
        let label = if rows.is_empty() { "kernel" } else { "" }.to_owned();
        let tokens = tables.lookaheads(state, item).into_iter().flat_map(|it| it.iter());
        rows.push(row(label, item, tokens.collect(), String::new()));
    }
    let mut hidden = 0;
    for (number, step) in (1..).zip(steps) {
        let (mut label, mut why) =
            (format!("step {number}"), reason(subject, step, has_lookaheads));
        for &rule in grammar.rules_of(step.nonterminal) {
            if rows.len() >= 4 * subject.most() {
                hidden += 1;
                continue;
            }
            let (label, why) = (std::mem::take(&mut label), std::mem::take(&mut why));
            rows.push(row(label, grammar.item(rule, 0), step.lookaheads.clone(), why));
        }
    }
    rows.extend(
        (hidden > 0)
            .then(|| Row::new([String::new(), format!("… and {}", count(hidden, "more line"))])),
    );
    rows
}

fn reason(subject: Subject, step: &Addition, has_lookaheads: bool) -> String {
    let (grammar, item) = (subject.names.grammar, subject.item(step.item));
    let rest = &grammar.rhs(grammar.rule_of(step.item))[grammar.dot(step.item) + 1..];
    let can_vanish =
        subject.analysis.sets().is_ok_and(|sets| rest.iter().all(|&it| sets.nullable(it)));
    let first = || format!("FIRST({})", code(subject.names_json(rest.iter().copied()).join(" ")));
    let with = match rest {
        _ if !has_lookaheads => String::new(),
        [] => ", with its lookaheads".to_owned(),
        _ if can_vanish => format!(", with {} and its lookaheads", first()),
        _ => format!(", with {}", first()),
    };
    format!("{} {item}{with}", if step.is_new { "from" } else { "again, from" })
}

fn json(subject: Subject, tables: &Tables, state: State, steps: &[Addition]) -> Value {
    let step = |it: &Addition| {
        json!({
            "item": subject.item_json(it.item),
            "nonterminal": subject.names.symbol(it.nonterminal),
            "new": it.is_new,
            "lookaheads": subject.names_json(it.lookaheads.iter().copied()),
        })
    };
    json!({
        "state": state.index(),
        "kernel": tables.kernel(state).iter().map(|&it| subject.item_json(it)).collect::<Value>(),
        "steps": steps.iter().map(step).collect::<Value>(),
    })
}
