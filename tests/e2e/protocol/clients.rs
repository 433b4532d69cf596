//! What editors other than VS Code and Neovim do and need.

use std::path::PathBuf;

use serde_json::{Value, json};
use tower_lsp::lsp_types::Url;

use super::{SUMS, assert_alive, place};
use crate::support::{Editor, run};

#[test]
fn uris_come_back_as_they_were_sent() {
    let mut editor = Editor::initialized(Editor::capabilities(), json!(null));
    for uri in [
        "file://wsl%24/Ubuntu/a.y",
        "file://me%40Host/share/a.y",
        "file:/one/slash.y",
        "file:///raw space/é.y",
        "file:///c%3A/a.y",
    ] {
        editor.open(uri, SUMS);
        let conflict = editor.diagnostics().remove(0);
        assert_eq!(conflict["relatedInformation"][0]["location"]["uri"], uri);
        assert_eq!(editor.at("textDocument/definition", "term;")[0]["uri"], uri);
        let hover = editor.at("textDocument/hover", "'+'")["contents"]["value"].to_string();
        assert!(hover.contains(&format!("](<{uri}#L3>)")), "{hover}");
        let mut rename = place(uri, 3, 0);
        rename["newName"] = "atom".into();
        assert!(editor.request("textDocument/rename", rename)["changes"][uri].is_array());
    }
}

#[test]
fn initialize_takes_values_that_the_server_does_not_know() {
    let mut editor = Editor::start();
    let params = json!({
        "rootUri": "",
        "trace": "compact",
        "workspaceFolders": [{"uri": "", "name": ""}],
        "capabilities": {
            "textDocument": {
                "hover": {"contentFormat": ["asciidoc", "markdown"]},
                "semanticTokens": {"formats": 7},
            },
            "workspace": {"workspaceEdit": {"resourceOperations": ["copy"], "failureHandling": "retry"}},
        },
    });
    editor.request("initialize", params);
    editor.open("file:///a.y", SUMS);
    assert_alive(&mut editor);
    assert_eq!(editor.at("textDocument/hover", "term:")["contents"]["kind"], "markdown");
}

fn with(capabilities: Value, text: &str) -> Editor {
    let mut editor = Editor::initialized(capabilities, Value::Null);
    editor.open("file:///a.y", text);
    editor
}

fn path_of(uri: &str) -> PathBuf {
    Url::parse(uri).unwrap().to_file_path().unwrap()
}

/// Reads a file that the server wrote, which must be gone once the server is.
fn read_and_exit(mut editor: Editor, uri: &str) -> String {
    let text = std::fs::read_to_string(path_of(uri)).unwrap();
    editor.process.wait().unwrap();
    assert!(!path_of(uri).exists());
    text
}

#[test]
fn without_related_information_the_message_names_the_rival() {
    let text = "%%\ns: 'i' s\n | 'i' s 'e' s | 'x';";
    let rival = "\nLine 3: `s → 'i' s 'e' s` shifts 'e'";
    let message = |mut it: Editor| it.diagnostics()[0]["message"].as_str().unwrap().to_owned();
    assert!(message(with(json!({}), text)).ends_with(rival));
    assert!(!message(Editor::with("a.y", text)).contains("Line 3"));
}

#[test]
fn a_code_links_to_its_help() {
    let able = json!({"textDocument": {"publishDiagnostics": {"codeDescriptionSupport": true}}});
    let mut editor = with(able, SUMS);
    let link = editor.diagnostics()[0]["codeDescription"]["href"].clone();
    let text = read_and_exit(editor, link.as_str().unwrap());
    assert_eq!(text, run(&["help", "shift-reduce"]).stdout);
}

#[test]
fn a_shortened_set_links_to_the_whole() {
    let tokens: Vec<String> = (10..50).map(|it| format!("T{it}")).collect();
    let text = format!("%token {}\n%%\nword: {};", tokens.join(" "), tokens.join(" | "));
    let mut editor = Editor::with("a.y", &text);
    let hover = editor.at("textDocument/hover", "word:")["contents"]["value"].to_string();
    let links: Vec<_> = hover.split("(40 in all)` [show all](<").skip(1).collect();
    assert_eq!((links.len(), hover.matches("show all").count()), (1, 1), "{hover}");
    let whole = read_and_exit(editor, links[0].split('>').next().unwrap());
    assert_eq!(whole, format!("FIRST(word): 40 tokens\n\n{}\n", tokens.join("\n")));
}

fn lenses(editor: &mut Editor) -> Vec<Value> {
    let lenses = editor.ask("textDocument/codeLens", json!({}));
    lenses.as_array().unwrap().iter().map(|it| it["command"].clone()).collect()
}

#[test]
fn the_server_runs_every_lens_for_an_editor_that_cannot() {
    let mut editor = with(json!({"window": {"showDocument": {"support": true}}}), SUMS);
    let expected = [
        ("7 states", "State 6"),
        ("1 conflict", "ambiguous"),
        ("ACTION/GOTO", "acc"),
        ("FIRST/FOLLOW", "Nullable"),
        ("Explorer", "<!doctype html>"),
    ];
    let (commands, mut last) = (lenses(&mut editor), String::new());
    assert_eq!(commands.len(), expected.len());
    for (command, (title, part)) in commands.into_iter().zip(expected) {
        assert_eq!(command["title"], title);
        let offered = &editor.server["capabilities"]["executeCommandProvider"]["commands"];
        assert!(offered.as_array().unwrap().contains(&command["command"]));
        editor.send_request("workspace/executeCommand", command);
        let request = editor.expect("window/showDocument");
        editor.send(json!({"id": request["id"], "result": {"success": true}}));
        assert_eq!(request["params"]["external"], title == "Explorer");
        last = request["params"]["uri"].as_str().unwrap().to_owned();
        assert!(std::fs::read_to_string(path_of(&last)).unwrap().contains(part), "{title}");
    }
    read_and_exit(editor, &last);
}

#[test]
fn an_editor_without_lenses_gets_actions_and_is_told_where_the_file_is() {
    let mut editor = with(json!({"workspace": {"executeCommand": {}}}), SUMS);
    let cursor = json!({"line": 3, "character": 6});
    let mut params =
        json!({"range": {"start": cursor, "end": cursor}, "context": {"diagnostics": []}});
    let actions = editor.ask("textDocument/codeAction", params.clone());
    let explorer =
        actions.as_array().unwrap().iter().find(|it| it["command"] == "grammarLsp.openExplorer");
    params["context"]["triggerKind"] = 2.into();
    assert!(!editor.ask("textDocument/codeAction", params).to_string().contains("openExplorer"));

    let file = editor.request("workspace/executeCommand", explorer.unwrap().clone());
    let uri = file["uri"].as_str().unwrap();
    let message = format!("Open {} in a browser.", path_of(uri).display());
    assert_eq!(editor.expect("window/showMessage")["params"]["message"], message);
    assert!(read_and_exit(editor, uri).contains(r#"data-line="4" data-column="7""#));
}

#[test]
fn settings_are_fetched_at_the_start_and_an_empty_answer_changes_nothing() {
    let quiet = json!({"allow": ["shift-reduce"]});
    let mut editor = with(json!({"workspace": {"configuration": true}}), SUMS);
    let question = editor.expect("workspace/configuration");
    assert_eq!(editor.codes(), ["shift-reduce"]);
    editor.send(json!({"id": question["id"], "result": [quiet]}));
    editor.diagnostics_until(<[_]>::is_empty);

    let mut editor = with(json!({"workspace": {"configuration": true}}), SUMS);
    let question = editor.expect("workspace/configuration");
    editor.notify("workspace/didChangeConfiguration", json!({"settings": quiet}));
    editor.send(json!({"id": question["id"], "result": [null]}));
    assert_alive(&mut editor);
    editor.replace("term: N", "term:  N");
    assert_eq!(editor.codes(), [""; 0]);
}
