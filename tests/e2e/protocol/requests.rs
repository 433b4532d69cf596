use serde_json::{Value, json};

use super::{SUMS, assert_alive, operators, place, refusal};
use crate::support::Editor;

const MERGED: &str = "%%\ns: 'a' x 'd' | 'b' y 'd' | 'a' y 'e' | 'b' x 'e';\nx: 'c';\ny: 'c';";

#[test]
fn unknown_methods_documents_and_parameters() {
    let mut editor = Editor::with("a.y", SUMS);
    assert_eq!(refusal(&mut editor, "no/such", json!({})), -32601);
    assert_eq!(refusal(&mut editor, "textDocument/hover", json!({"position": 1})), -32602);
    assert_eq!(editor.request("textDocument/hover", place("file:///other.y", 0, 0)), Value::Null);
    let other = json!({"uri": "file:///other.y", "version": 2});
    for method in [
        "no/such",
        "$/odd",
        "textDocument/didChange",
        "textDocument/didSave",
        "textDocument/didClose",
    ] {
        editor.notify(method, json!({"textDocument": other, "contentChanges": [{"text": ""}]}));
    }
    assert_alive(&mut editor);
}

#[test]
fn a_position_past_the_end_means_the_end() {
    let mut editor = Editor::with("a.y", "%%\ns: term\nterm: 'x'");
    let uri = editor.uri.clone();
    assert_eq!(
        editor.request("textDocument/definition", place(&uri, 1, 999))[0]["range"]["start"]["line"],
        2
    );
    assert!(
        editor
            .request("textDocument/hover", place(&uri, u32::MAX.into(), u32::MAX.into()))
            .is_object()
    );
}

#[test]
fn hovers_are_markdown_or_plain_as_the_editor_says() {
    let hover = Editor::with("a.y", SUMS).at("textDocument/hover", "term:");
    assert!(hover["contents"]["value"].as_str().unwrap().contains("- **FOLLOW**: `$end '+'`"));
    let mut plain = Editor::initialized(json!({}), Value::Null);
    plain.open("file:///a.y", SUMS);
    let hover = plain.at("textDocument/hover", "term:");
    assert_eq!(hover["contents"]["kind"], "plaintext");
    assert!(hover["contents"]["value"].as_str().unwrap().contains("- FOLLOW: `$end '+'`"));
}

#[test]
fn references_and_the_outline() {
    let mut editor = Editor::with("a.y", SUMS);
    let mut params = place(&editor.uri, 2, 0);
    params["context"] = json!({"includeDeclaration": false});
    assert_eq!(editor.request("textDocument/references", params).as_array().unwrap().len(), 2);
    let outline = editor.ask("textDocument/documentSymbol", json!({}));
    let names: Vec<_> = outline.as_array().unwrap().iter().map(|it| &it["name"]).collect();
    assert_eq!(names, ["N", "sum", "term"]);
}

fn ask_for_explanations(editor: &mut Editor) -> Value {
    editor.send_request(
        "grammar/view",
        json!({"textDocument": {"uri": editor.uri}, "view": "explain"}),
    )
}

#[test]
fn many_requests_in_flight_can_be_cancelled_and_navigation_passes_them() {
    let mut editor = Editor::with("a.y", &operators(300));
    let slow: Vec<Value> = (0..12).map(|_| ask_for_explanations(&mut editor)).collect();
    assert_eq!(editor.at("textDocument/definition", "e OP7 e")[0]["range"]["start"]["line"], 2);
    slow.iter().for_each(|id| editor.notify("$/cancelRequest", json!({"id": id})));
    for id in slow {
        assert_eq!(editor.response(id)["error"]["code"], -32800);
    }
    // The diagnostics shared their tables with the cancelled requests.
    assert_eq!(editor.diagnostics().len(), 300);
}

#[test]
fn an_edit_cancels_the_work_on_the_older_text() {
    let mut editor = Editor::with("a.y", &operators(300));
    let slow = ask_for_explanations(&mut editor);
    editor.edit(0..editor.text.len(), SUMS);
    assert_eq!(editor.response(slow)["error"]["code"], -32801);
    assert_eq!(editor.codes(), ["shift-reduce"]);
}

#[test]
fn slow_examples_report_progress_until_they_are_cancelled() {
    let mut editor =
        Editor::initialized(json!({"window": {"workDoneProgress": true}}), Value::Null);
    editor.open("file:///a.y", &operators(500));
    let create = editor.expect("window/workDoneProgress/create");
    editor.edit(0..editor.text.len(), SUMS);
    assert_eq!(editor.codes(), ["shift-reduce"]);
    // The work that asked is gone by now, and the late reply must do no harm.
    editor.send(json!({"id": create["id"], "result": null}));
    assert_eq!(editor.expect("$/progress")["params"]["value"]["kind"], "begin");
    while editor.expect("$/progress")["params"]["value"]["kind"] != "end" {}
    assert_alive(&mut editor);
}

#[test]
fn settings_apply_at_the_start_and_when_they_change() {
    let capabilities = json!({"experimental": {"grammarStatus": true}});
    let mut editor = Editor::initialized(capabilities, json!({"method": "ielr"}));
    editor.open("file:///a.y", MERGED);
    assert_eq!(editor.codes(), [""; 0]);
    assert_eq!(editor.expect("grammar/status")["params"]["method"], "ielr");
    let settings = json!({"settings": {"grammarLsp": {"method": "auto"}}});
    editor.notify("workspace/didChangeConfiguration", settings);
    assert_eq!(editor.diagnostics_until(|it| !it.is_empty())[0]["code"], "reduce-reduce");
    assert_eq!(editor.expect("grammar/status")["params"]["reduceReduce"], 2);
}

#[test]
fn settings_are_fetched_when_the_editor_sends_none() {
    let mut editor =
        Editor::initialized(json!({"workspace": {"configuration": true}}), Value::Null);
    editor.open("file:///a.y", MERGED);
    assert_eq!(editor.codes()[0], "reduce-reduce");
    editor.expect("workspace/configuration");
    editor.notify("workspace/didChangeConfiguration", json!({"settings": null}));
    let question = editor.expect("workspace/configuration");
    editor.send(json!({"id": question["id"], "result": [{"method": "lr1"}]}));
    editor.diagnostics_until(<[_]>::is_empty);
}

#[test]
fn a_wrong_setting_is_named() {
    let mut editor = Editor::initialized(json!({}), json!({"method": "lr2"}));
    let message = editor.expect("window/showMessage")["params"]["message"].to_string();
    assert!(message.contains("`method`") && message.contains("`lr2` is none of lr0"), "{message}");
}
