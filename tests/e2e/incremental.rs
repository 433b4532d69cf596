//! After any edits, the server's answers are those for a freshly opened copy.

use serde_json::{Value, json};

use crate::support::{Editor, grammars, position};

const PIECES: &[&str] = &[
    "x",
    " ",
    "\n",
    "1",
    "é",
    ";",
    " | ",
    " N ",
    " e ",
    " '+' ",
    "$1",
    "$$",
    "/* note */",
    "{ f(); }",
    "{",
    "}",
    "/*",
    "*/",
    "\"",
    "%left '+'\n",
    "%prec N",
    "%expect 1\n",
    "%empty",
];

#[test]
fn random_edits_end_where_a_fresh_database_does() {
    let mut random = fastrand::Rng::with_seed(5);
    // Examples arrive at a time of their own.
    let start = || {
        Editor::initialized(Editor::capabilities(), json!({"examples": false, "dialect": "bison"}))
    };
    let (mut edited, mut fresh) = (start(), start());
    for file in grammars("accepted") {
        let text = std::fs::read_to_string(&file).unwrap();
        edited.open("file:///a.y", &format!("{text}\n/* A last comment. */"));
        for _ in 0..25 {
            let before = edited.text.clone();
            for _ in 0..random.usize(1..4) {
                edit(&mut edited, &mut random);
            }
            fresh.version = edited.version - 1;
            fresh.open("file:///a.y", &edited.text);
            let at = position(&edited.text, boundary(&edited.text, &mut random));
            assert_eq!(answers(&mut edited, &at), answers(&mut fresh, &at), "{}", edited.text);
            // Left broken, a file would soon have nothing to compare.
            if edited.codes().iter().any(|it| it == "syntax-error") {
                edited.edit(0..edited.text.len(), &before);
            }
        }
    }
}

fn boundary(text: &str, random: &mut fastrand::Rng) -> usize {
    text.floor_char_boundary(random.usize(..=text.len()))
}

fn edit(editor: &mut Editor, random: &mut fastrand::Rng) {
    let start = boundary(&editor.text, random);
    match random.u8(..4) {
        0 => editor.edit(start..editor.text.ceil_char_boundary(start + random.usize(1..4)), ""),
        _ => editor.edit(start..start, PIECES[random.usize(..PIECES.len())]),
    }
}

fn answers(editor: &mut Editor, at: &Value) -> Value {
    // Saving forgets which conflicts the edits brought.
    editor.notify("textDocument/didSave", json!({"textDocument": {"uri": editor.uri}}));
    editor.change(json!([]));
    let table = json!({"textDocument": {"uri": editor.uri}, "view": "states"});
    let table = editor.send_request("grammar/view", table);
    let mut table = editor.response(table);
    table["id"].take();
    json!([
        editor.diagnostics(),
        table,
        editor.ask("textDocument/hover", json!({"position": at})),
        editor.ask("textDocument/definition", json!({"position": at})),
        editor.ask("textDocument/documentSymbol", json!({})),
    ])
}
