//! Grammars typed in character by character, with requests at every half-finished state.

use std::path::Path;

use fastrand::Rng;
use serde_json::{Value, json};

use crate::support::{Editor, grammars, position};

const REQUESTS: &str = "hover definition references documentSymbol codeLens completion prepareRename \
    documentHighlight prepareCallHierarchy codeAction inlayHint selectionRange foldingRange \
    semanticTokens/full semanticTokens/range formatting rangeFormatting";
/// These may refuse, with a message for the user.
const REFUSABLE: [&str; 3] = ["textDocument/rename", "grammar/view", "grammar/explorer"];
const REQUEST_FAILED: i64 = -32803;
const VIEWS: [&str; 10] = [
    "state",
    "states",
    "table",
    "graph",
    "sets",
    "classify",
    "merges",
    "lookaheads",
    "trace",
    "explain",
];
const DELETIONS: usize = 6;

#[test]
fn every_dialect() {
    type_all("dialects");
}

#[test]
fn textbook_grammars() {
    type_all("textbook");
}

#[test]
fn bison_grammars() {
    type_all("accepted");
}

fn type_all(folder: &str) {
    let mut random = Rng::with_seed(9);
    let mut editor = Editor::initialized(Editor::capabilities(), json!({"examples": false}));
    for path in grammars(folder) {
        let text = std::fs::read_to_string(&path).unwrap();
        editor.open(&uri("typed", &path), "");
        for (offset, character) in text.char_indices() {
            editor.edit(offset..offset, character.encode_utf8(&mut [0; 4]));
            let method = random.choice(methods().collect::<Vec<_>>()).unwrap();
            ask(&mut editor, &method, &mut random);
        }
        for _ in 0..DELETIONS {
            let start = text.floor_char_boundary(random.usize(..text.len()));
            let end = text.floor_char_boundary(start + random.usize(1..30));
            editor.edit(start..end, "");
            methods().for_each(|method| ask(&mut editor, &method, &mut random));
            let diagnostics = editor.diagnostics();
            assert!(diagnostics.iter().all(|it| it["code"] != "internal-error"), "{}", editor.text);
            assert_ranges_are_inside(&editor, &diagnostics.into());
            editor.edit(start..start, &text[start..end]);
        }
        // Conflicts count as new until the file is saved.
        editor.notify("textDocument/didSave", json!({"textDocument": {"uri": editor.uri}}));

        let typed = findings(&mut editor).replace("/typed/", "/fresh/");
        editor.open(&uri("fresh", &path), &text);
        assert_eq!(typed, findings(&mut editor), "{}", path.display());
        for folder in ["typed", "fresh"] {
            editor.notify(
                "textDocument/didClose",
                json!({"textDocument": {"uri": uri(folder, &path)}}),
            );
        }
    }
}

fn uri(folder: &str, path: &Path) -> String {
    format!("file:///{folder}/{}", path.file_name().unwrap().display())
}

fn methods() -> impl Iterator<Item = String> {
    let standard = REQUESTS.split_whitespace().map(|it| format!("textDocument/{it}"));
    standard.chain(REFUSABLE.map(str::to_owned))
}

/// At the end of the text, where the typing is, or anywhere. The parameters suit every request.
fn ask(editor: &mut Editor, method: &str, random: &mut Rng) {
    let text = &editor.text;
    let start = if random.bool() { text.len() } else { random.usize(..=text.len()) };
    let [start, end] =
        [start, start + random.usize(..12)].map(|it| position(text, text.floor_char_boundary(it)));
    let params = json!({
        "textDocument": {"uri": editor.uri},
        "position": start,
        "positions": [start, end],
        "range": {"start": start, "end": end},
        "context": {"diagnostics": [], "triggerKind": 1, "includeDeclaration": true},
        "options": {"tabSize": 4, "insertSpaces": true},
        "newName": random.choice(["renamed", "RENAMED"]),
        "view": random.choice(VIEWS),
        "state": random.usize(..4),
        "input": "",
    });
    let id = editor.send_request(method, params.clone());
    let response = editor.response(id);
    let is_refused = REFUSABLE.contains(&method) && response["error"]["code"] == REQUEST_FAILED;
    assert!(
        response.get("error").is_none() || is_refused,
        "{method} {params}: {response}\n{}",
        editor.text
    );
    assert_ranges_are_inside(editor, &response["result"]);
}

fn assert_ranges_are_inside(editor: &Editor, answer: &Value) {
    match answer {
        Value::Object(_) if answer["start"].get("character").is_some() => {
            let bytes = editor.bytes(answer);
            assert!(bytes.start <= bytes.end, "{answer} in\n{}", editor.text);
        }
        Value::Object(fields) => {
            fields.values().for_each(|it| assert_ranges_are_inside(editor, it))
        }
        Value::Array(items) => items.iter().for_each(|it| assert_ranges_are_inside(editor, it)),
        _ => {}
    }
}

/// The diagnostics, the table and explanations or why there are none, and hovers all over the text.
fn findings(editor: &mut Editor) -> String {
    let mut all = Vec::new();
    for view in ["table", "explain"] {
        let id = editor.send_request(
            "grammar/view",
            json!({"textDocument": {"uri": editor.uri}, "view": view}),
        );
        let mut response = editor.response(id);
        all.extend([response["result"].take(), response["error"].take()]);
    }
    // Messages carry the explanations that are known, which is now all of them.
    editor.edit(0..0, "");
    all.extend(editor.diagnostics());
    let text = editor.text.clone();
    for (offset, _) in text.char_indices().step_by(7) {
        all.push(editor.ask("textDocument/hover", json!({"position": position(&text, offset)})));
    }
    format!("{:#}", Value::from(all))
}
