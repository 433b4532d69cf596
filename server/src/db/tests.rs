use std::sync::{Arc, Mutex};

use super::{Database, Project};

const GRAMMAR: &str = "%token N\n%%\n/* sums */\ne: e '+' e { add(); } | N;\n";

/// The queries that run when `GRAMMAR` is edited so and its tables are asked for.
fn queries_after(old: &str, new: &str) -> Vec<String> {
    let log = Arc::new(Mutex::new(Vec::new()));
    let sink = log.clone();
    let storage = salsa::Storage::new(Some(Box::new(move |event| {
        if let salsa::EventKind::WillExecute { database_key } = event.kind {
            let call = format!("{database_key:?}");
            sink.lock().unwrap().push(call[..call.find('(').unwrap()].to_owned());
        }
    })));
    let db = Database { storage, ..Database::default() };
    let mut project = Project::in_database(db, "a.y", Arc::new(GRAMMAR.into()), Arc::default());
    project.analysis(Arc::default()).parser().unwrap();
    log.lock().unwrap().clear();

    assert!(GRAMMAR.contains(old));
    project.update(Arc::new(GRAMMAR.replace(old, new)), Arc::default());
    project.analysis(Arc::default()).parser().unwrap();
    let mut queries = log.lock().unwrap().clone();
    queries.sort();
    queries
}

#[test]
fn edits_that_leave_the_grammar_keep_the_automaton() {
    for (old, new) in
        [("sums", "sums\nof numbers"), ("add()", "sum($1)"), (" | ", "\n | "), ("N", "NUM")]
    {
        assert_eq!(queries_after(old, new), ["grammar", "own_method"]);
    }
}

#[test]
fn an_edit_to_a_rule_rebuilds_it() {
    let expected = ["grammar", "own_method", "parser", "sets"];
    assert_eq!(queries_after("| N", "| N | '-' e"), expected);
}
