use serde_json::{Value, json};

use super::{SUMS, assert_alive};
use crate::support::{Editor, position};

#[test]
fn a_conflict_appears_on_its_rule_and_clears() {
    let mut editor = Editor::with("a.y", SUMS);
    let found = editor.diagnostics();
    assert_eq!((found.len(), &found[0]["code"]), (1, &json!("shift-reduce")));
    assert_eq!(&SUMS[editor.bytes(&found[0]["range"])], "sum '+' sum");
    assert_eq!(found[0]["relatedInformation"][0]["location"]["uri"], editor.uri);
    editor.replace("'+' sum", "'+' term");
    assert_eq!(editor.codes(), [""; 0]);
}

#[test]
fn the_example_follows_and_stays_through_an_edit_to_a_comment() {
    let has_example = |found: &[Value]| found[0]["message"].as_str().unwrap().contains('•');
    let mut editor = Editor::with("a.y", SUMS);
    editor.diagnostics_until(has_example);
    editor.replace("%%", "%% /* sums */");
    assert!(has_example(&editor.diagnostics()));
}

#[test]
fn a_conflict_is_new_until_the_file_is_saved() {
    let is_new = |it: &Value| it["message"].as_str().unwrap().starts_with("New ");
    let mut editor = Editor::with("a.y", SUMS);
    editor.replace("term: N", "term: N | N");
    let found = editor.diagnostics();
    let new: Vec<_> = found.iter().filter(|it| is_new(it)).map(|it| &it["code"]).collect();
    assert_eq!(new, ["reduce-reduce"]);
    editor.notify("textDocument/didSave", json!({"textDocument": {"uri": editor.uri}}));
    assert_eq!(editor.diagnostics_until(|all| !all.iter().any(is_new)).len(), found.len());
}

#[test]
fn two_thousand_edits_keep_their_order() {
    let mut editor = Editor::with("a.y", "%%\ns: x;");
    let mut name = "x".to_owned();
    for n in 0..2000 {
        let (at, digit) = (editor.text.len() - 1, (n % 10).to_string());
        editor.edit(at..at, &digit);
        name += &digit;
        if n % 50 == 0 {
            editor.send_request("textDocument/hover", super::place(&editor.uri, 1, 0));
        }
    }
    assert!(editor.diagnostics()[0]["message"].as_str().unwrap().contains(&format!("`{name}`")));
}

#[test]
fn the_changes_of_one_notification_apply_in_turn() {
    let mut editor = Editor::with("a.y", SUMS);
    let span = |from, to| json!({"start": {"line": 1, "character": from}, "end": {"line": 1, "character": to}});
    editor.change(json!([
        {"text": "%%\ns: 'a';"},
        {"range": span(3, 6), "text": "missing"},
        {"range": span(0, 1), "text": "start"},
    ]));
    assert_eq!(editor.diagnostics()[0]["range"], span(7, 14));
}

#[test]
fn positions_are_right_whatever_the_line_ends_and_characters() {
    for line_end in ["\n", "\r\n", "\r"] {
        for start in ["", "\u{FEFF}"] {
            let body = "%token N\n\x0C\n%%\n/* 😀 語 \u{2028}\u{85}\x0B */\tsum: sum '+' sum | term;\r\nterm: N;";
            let text = format!(
                "{start}{}",
                body.replace("\r\n", "¶").replace('\n', line_end).replace('¶', "\r\n")
            );
            let mut editor = Editor::with("a.y", &text);
            let found = editor.diagnostics();
            assert_eq!(found.len(), 1);
            assert_eq!(&text[editor.bytes(&found[0]["range"])], "sum '+' sum");
            editor.replace("'+' sum", "'+' term");
            assert_eq!(editor.codes(), [""; 0]);
            assert_alive(&mut editor);
        }
    }
}

#[test]
fn utf8_positions_are_used_when_the_editor_offers_them() {
    let capabilities = json!({"general": {"positionEncodings": ["utf-8", "utf-16"]}});
    let mut editor = Editor::initialized(capabilities, Value::Null);
    assert_eq!(editor.server["capabilities"]["positionEncoding"], "utf-8");
    editor.open("file:///a.y", "%%\n/*😀*/s: x;");
    assert_eq!(editor.diagnostics()[0]["range"]["start"], json!({"line": 1, "character": 11}));
}

#[test]
fn odd_paths_and_untitled_buffers_work() {
    let mut editor = Editor::with("a.y", "");
    assert!(editor.diagnostics().len() <= 1);
    for uri in ["file:///my%20files/caf%C3%A9.y", "untitled:Untitled-1"] {
        editor.open(uri, SUMS);
        assert_eq!(editor.codes(), ["shift-reduce"]);
        assert_eq!(editor.at("textDocument/definition", "term;")[0]["uri"], uri);
    }
}

#[test]
fn a_slide_pasted_into_an_empty_buffer_is_read_as_one() {
    let mut editor = Editor::with("a.y", SUMS);
    editor.open("untitled:Untitled-2", "");
    editor.diagnostics();
    editor.edit(0..0, "E → E + E | id\n");
    assert_eq!(editor.codes(), ["shift-reduce"]);
}

#[test]
fn closing_clears_the_diagnostics_and_reopening_starts_afresh() {
    let mut editor = Editor::with("a.y", SUMS);
    assert_eq!(editor.codes(), ["shift-reduce"]);
    editor.notify("textDocument/didClose", json!({"textDocument": {"uri": editor.uri}}));
    editor.diagnostics_until(<[_]>::is_empty);
    assert_eq!(editor.at("textDocument/hover", "term"), Value::Null);

    let uri = editor.uri.clone();
    editor.open(&uri, "%%\ns: x;");
    assert_eq!(editor.codes(), ["undefined-symbol"]);
    editor.open(&uri, SUMS);
    assert_eq!(editor.codes(), ["shift-reduce"]);
}

#[test]
fn fifty_files_keep_their_own_diagnostics() {
    let mut editor = Editor::with("a.y", SUMS);
    let first = editor.version + 1;
    for n in 0..50 {
        editor.open(&format!("file:///{n}.y"), &format!("%%\ns: missing{n};"));
    }
    for n in 0..50 {
        (editor.uri, editor.version) = (format!("file:///{n}.y"), first + n);
        assert!(
            editor.diagnostics()[0]["message"].as_str().unwrap().contains(&format!("`missing{n}`"))
        );
    }
}

#[test]
fn an_edit_does_not_cancel_the_work_on_another_file() {
    let mut editor = Editor::with("slow.y", &super::operators(60));
    let (slow, version) = (editor.uri.clone(), editor.version);
    let hover = json!({"textDocument": {"uri": slow}, "position": position(&editor.text, editor.find("OP5 e"))});
    let hover = editor.send_request("textDocument/hover", hover);
    editor.open("file:///quick.y", SUMS);
    (0..20).for_each(|_| editor.replace("%%", "%% "));
    assert!(editor.response(hover)["result"]["contents"].is_object());
    (editor.uri, editor.version) = (slow, version);
    assert_eq!(editor.diagnostics().len(), 60);
}
