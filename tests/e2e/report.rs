//! `report`, and the requests behind the explorer. `editors/explorer/test` drives the page itself.

use std::fs;

use serde_json::json;

use crate::support::{Editor, run, run_on};

const ARITHMETIC: &str = "tests/grammars/textbook/arithmetic.bnf";

#[test]
fn the_page_names_the_file_without_its_folder() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.html");
    let output = run(&["report", ARITHMETIC, "-o", path.to_str().unwrap()]);
    assert_eq!((output.code, &*output.stdout, &*output.stderr), (0, "", ""));
    let page = fs::read_to_string(path).unwrap();
    assert!(page.contains(r#""name":"arithmetic.bnf""#) && !page.contains("tests/grammars"));
}

#[test]
fn conflicts_give_status_1_and_a_page() {
    let output = run_on("E -> E + E | id", &["report", "-", "-o", "-"]);
    assert_eq!(output.code, 1);
    assert!(output.stdout.contains(r#""cause":"ambiguous""#));
}

#[test]
fn the_grammar_is_never_overwritten() {
    let folder = tempfile::tempdir().unwrap();
    let (path, alias) = (folder.path().join("a.bnf"), folder.path().join("./a.bnf"));
    fs::write(&path, "S -> x").unwrap();
    let output = run(&["report", path.to_str().unwrap(), "-o", alias.to_str().unwrap()]);
    assert_eq!(output.code, 2);
    assert!(output.stderr.contains("would overwrite the grammar"), "{output:?}");
    assert_eq!(fs::read_to_string(path).unwrap(), "S -> x");
}

#[test]
fn nor_is_its_lexer() {
    let lexer = "%%\n[0-9] return N;\n";
    let folder = crate::support::Folder::with(&[("g.y", "%token N\n%%\ns: N;"), ("g.l", lexer)]);
    assert_eq!(folder.run(&["report", "g.y", "-o", "g.l"]).code, 2);
    assert_eq!(folder.read("g.l"), lexer);
}

#[test]
fn a_page_that_cannot_be_written_is_named() {
    let output = run(&["report", ARITHMETIC, "-o", "no/such/folder.html"]);
    assert_eq!(output.code, 2);
    assert!(output.stderr.contains("cannot write no/such/folder.html"), "{output:?}");
}

#[test]
fn requests_follow_edits_and_take_a_method() {
    let mut editor = Editor::with("a.bnf", "S -> C C\nC -> c C | d\n");
    let states = |editor: &mut Editor, method: &str| {
        let answer = editor.ask("grammar/explorer", json!({"method": method}));
        answer["data"]["states"].as_array().unwrap().len()
    };
    assert_eq!((states(&mut editor, "auto"), states(&mut editor, "lr1")), (7, 10));
    editor.replace("| d", "| d | unsaved");
    assert_eq!(states(&mut editor, "auto"), 8);
    let page = editor.ask("grammar/report", json!({}));
    assert!(page["html"].as_str().unwrap().contains(r#""unsaved""#));
}

#[test]
fn a_file_without_tables_is_refused_with_the_reason() {
    let mut editor = Editor::with("a.y", "%token X\n%%\n");
    let id = editor.send_request("grammar/explorer", json!({"textDocument": {"uri": editor.uri}}));
    let response = editor.response(id);
    assert_eq!(response["error"]["message"], "there are no rules to analyse");
}
