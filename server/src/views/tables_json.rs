//! The automaton and its tables as JSON.

use lr_analysis::course::Prefixes;
use lr_analysis::{Item, State, Tables};
use serde_json::{Map, Value, json};

use super::View;
use super::subject::{Subject, with_array};
use crate::workspace::settings::method_name;

/// A longer viable prefix is left out.
const LONGEST_PREFIX: usize = 200;

pub(super) fn json(subject: Subject, tables: &Tables, states: &[State]) -> String {
    let has_items = matches!(subject.request.view, View::States | View::State)
        || subject.request.state.is_some();
    let prefixes = has_items.then(|| Prefixes::new(tables));
    let state = |&state: &State| {
        subject.analysis.poll();
        let mut value = actions(subject, tables, state);
        if subject.merged.is_some() {
            value["name"] = subject.state(state).into();
        }
        if let Some(prefixes) = &prefixes {
            add_items(subject, tables, state, &mut value);
            let prefix =
                prefixes.backwards(state).map(|it| subject.names_json(it.take(LONGEST_PREFIX + 1)));
            let prefix = prefix.filter(|it| it.len() <= LONGEST_PREFIX);
            value["prefix"] = prefix.map(|it| it.into_iter().rev().collect::<Value>()).into();
        }
        value
    };
    let head = json!({"method": method_name(tables.method()), "rules": subject.rules_json()});
    with_array(&head, "states", states.iter().map(state))
}

fn actions(subject: Subject, tables: &Tables, state: State) -> Value {
    let (mut shifts, mut gotos) = (Map::new(), Map::new());
    for it in tables.transitions(state) {
        let moves = if tables.grammar().is_token(it.symbol) { &mut shifts } else { &mut gotos };
        moves.insert(subject.names.symbol(it.symbol).to_owned(), it.target.index().into());
    }
    let reductions = tables.reductions(state).into_iter();
    let reductions = reductions.map(
        |it| json!({"rule": it.rule.index(), "lookaheads": subject.names_json(it.lookaheads)}),
    );
    let conflicts = super::table::conflicts_in(tables, state).iter().map(|it| it.token);
    let mut errors: Vec<_> = tables.decisions(state).iter().map(|it| it.token).collect();
    errors.dedup();
    errors.retain(|&it| tables.forbids(state, it));
    Value::from_iter([
        ("state", state.index().into()),
        ("kernel", tables.kernel(state).iter().map(|&it| subject.item_json(it)).collect()),
        ("shifts", Value::Object(shifts)),
        ("gotos", Value::Object(gotos)),
        ("reductions", reductions.collect()),
        ("conflicts", subject.names_json(conflicts).into()),
        ("errors", subject.names_json(errors).into()),
    ])
}

/// The closure goes by nonterminal, since all the rules of one have the same lookaheads.
fn add_items(subject: Subject, tables: &Tables, state: State, value: &mut Value) {
    let grammar = subject.names.grammar;
    let lookaheads =
        |item| json!(tables.lookaheads(state, item).map(|it| subject.names_json(it.iter())));
    let lhs = |item: &Item| grammar.lhs(grammar.rule_of(*item));
    let kernel = tables.kernel(state);
    for (index, &item) in kernel.iter().enumerate() {
        value["kernel"][index]["lookaheads"] = lookaheads(item);
    }
    let member = |items: &[Item]| {
        let rules: Vec<usize> = items.iter().map(|&it| grammar.rule_of(it).index()).collect();
        json!({"nonterminal": subject.names.symbol(lhs(&items[0])), "rules": rules, "lookaheads": lookaheads(items[0])})
    };
    let items = tables.items(state);
    value["closure"] =
        items[kernel.len()..].chunk_by(|a, b| lhs(a) == lhs(b)).map(member).collect();
}
