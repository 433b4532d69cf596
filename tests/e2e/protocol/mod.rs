//! The server as editors treat it, well and badly.

mod clients;
mod documents;
mod frames;
mod lifecycle;
mod requests;

use serde_json::{Value, json};

use crate::support::Editor;

const SUMS: &str = "%token N\n%%\nsum: sum '+' sum | term;\nterm: N;\n";

/// `count` operators without precedence, which is `count²` conflicts and takes a while.
fn operators(count: usize) -> String {
    let tokens: String = (0..count).map(|n| format!(" OP{n}")).collect();
    let rules: String = (0..count).map(|n| format!("\n | e OP{n} e")).collect();
    format!("%token{tokens}\n%%\ne: 'n'{rules};\n")
}

/// The error code with which a request is answered.
fn refusal(editor: &mut Editor, method: &str, params: Value) -> Value {
    let id = editor.send_request(method, params);
    editor.response(id)["error"]["code"].clone()
}

fn place(uri: &str, line: u64, character: u64) -> Value {
    json!({"textDocument": {"uri": uri}, "position": {"line": line, "character": character}})
}

/// Asserts that the server still works, with `SUMS` open.
#[track_caller]
fn assert_alive(editor: &mut Editor) {
    let found = editor.at("textDocument/definition", "term;");
    assert_eq!(&editor.text[editor.bytes(&found[0]["range"])], "term");
}
