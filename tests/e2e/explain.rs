//! The `explain` command, and explanations in the editor.

use expect_test::expect;
use serde_json::{Value, json};

use crate::support::{Editor, grammars, run, run_on};

const DANGLING_ELSE: &str = "%token IF ELSE X\n%%\ns: IF s | IF s ELSE s | X;\n";
const OPERATORS: &str = "%token N\n%%\ne: e '+' e | e '*' e | N;\n";

#[test]
fn json_has_the_cause_the_input_and_both_derivations() {
    let output = run_on(DANGLING_ELSE, &["explain", "--format", "json", "-"]);
    assert_eq!(output.code, 1);
    expect![[r#"
        {"path":"-","method":"lalr","conflicts":[{"state":4,"token":"ELSE","shift":true,"rules":[1],"line":3,"cause":"ambiguous","kind":"dangling-else","input":{"tokens":["IF","IF","X","ELSE","X"],"dot":3},"lost":null,"derivations":[{"rule":1,"children":["IF",{"rule":2,"children":["IF","s",null,"ELSE","s"]}]},{"rule":2,"children":["IF",{"rule":1,"children":["IF","s",null]},"ELSE","s"]}]}]}
    "#]].assert_eq(&output.stdout);
}

#[test]
fn json_states_what_would_decide() {
    let first = |file: &str, method: &str| {
        let path = format!("tests/grammars/{file}");
        run(&["explain", "--format", "json", "--method", method, &path]).json()["conflicts"][0]
            .take()
    };
    assert_eq!(first("textbook/two-lookaheads.bnf", "lalr")["further_tokens"], 1);
    assert_eq!(first("accepted/merged-states.y", "lalr")["method"], "ielr");
    let wide = first("textbook/assignment.bnf", "slr");
    assert_eq!((&wide["method"], &wide["kind"]), (&json!("lalr"), &json!("wide-lookahead")));
    assert!(wide["elsewhere"]["children"].is_array());
}

#[test]
fn every_sample_conflict_has_a_proved_cause_and_two_derivations() {
    let mut conflicts = 0;
    for file in [grammars("accepted"), grammars("textbook")].concat() {
        let output = run(&["explain", "--format", "json", file.to_str().unwrap()]).json();
        for conflict in output["conflicts"].as_array().unwrap() {
            assert_ne!(conflict["cause"], "unknown", "{}", file.display());
            assert_eq!(conflict["derivations"].as_array().unwrap().len(), 2);
            conflicts += 1;
        }
    }
    assert!(conflicts > 20);
}

#[test]
fn alike_conflicts_are_drawn_once_unless_each_is_asked_for() {
    let drawn = |flags: &[&str]| {
        let output = run_on(OPERATORS, &[&["explain", "-"], flags].concat());
        output.stdout.matches("← reduce").count()
    };
    assert_eq!((drawn(&[]), drawn(&["--each"]), drawn(&["--each", "--state", "6"])), (2, 4, 2));
}

#[test]
fn a_state_that_does_not_exist_is_a_wrong_call() {
    let output = run_on(OPERATORS, &["explain", "--state", "99", "-"]);
    assert_eq!(output.code, 2);
    assert!(output.stderr.contains("there is no state 99: the last is 7"), "{output:?}");
}

#[test]
fn no_conflicts_and_expected_ones_are_fine() {
    let clean = run_on("%%\ns: 'a';", &["explain", "-"]);
    assert_eq!((clean.code, clean.stdout.as_str()), (0, "No conflicts.\n"));
    let expected = run_on(format!("%expect 1\n{DANGLING_ELSE}"), &["explain", "-"]);
    assert!(expected.code == 0 && expected.stdout.contains("dangling else"), "{expected:?}");
}

#[test]
fn a_derivation_past_the_limit_is_refused() {
    let doubling: String = (0..40).map(|it| format!("n{it}: n{0} n{0};\n", it + 1)).collect();
    let grammar = format!("%%\ns: a n0 'x' | 'a' 'x';\na: 'a';\n{doubling}n40: %empty;");
    let output = run_on(grammar, &["explain", "-"]);
    assert_eq!(output.code, 2);
    assert!(output.stderr.contains("nodes in one derivation"), "{output:?}");
}

#[test]
fn the_example_follows_the_diagnostic_and_the_hover_draws_it() {
    let mut editor = Editor::with("a.y", DANGLING_ELSE);
    let has_example = |it: &Value| it["message"].as_str().unwrap().contains("`IF IF s • ELSE s`");
    editor.diagnostics_until(|all| all.iter().any(has_example));
    let hover = editor.at("textDocument/hover", "IF s |");
    let text = hover["contents"]["value"].as_str().unwrap();
    assert!(text.contains("← shift") && text.contains(&format!("{}#L3", editor.uri)), "{text}");
}

#[test]
fn the_view_links_its_rows_to_the_rules() {
    let mut editor = Editor::with("a.y", DANGLING_ELSE);
    let view = editor.ask("grammar/view", json!({"view": "explain"}));
    let row = view["text"].as_str().unwrap().lines().position(|it| it.contains("← shift"));
    let links = view["links"].as_array().unwrap();
    let link = links.iter().find(|it| it["line"] == row.unwrap()).unwrap();
    assert_eq!(&editor.text[editor.bytes(&link["range"])], "IF s ELSE s");
}
