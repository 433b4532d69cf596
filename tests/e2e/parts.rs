//! A Menhir grammar in several files.

use serde_json::{Value, json};

use crate::support::{Editor, Folder, position};

const DUNE: &str = "(menhir (modules tokens) (flags --only-tokens))\n\
                    (menhir (modules tokens main sums) (merge_into parser))\n";
const TOKENS: &str = "(* é *)\n%token PLUS \"+\" N EOF\n%%\n%%\nlet trailer = ()\n";
const MAIN: &str = "%start <unit> main\n%%\nmain: sum rest {}\nrest: EOF {}\n";
const SUMS: &str = "%%\n\n%public sum:\n  | sum \"+\" sum {}\n  | rest {}\nrest: N {}\n";

fn project() -> Folder {
    Folder::with(&[("dune", DUNE), ("tokens.mly", TOKENS), ("main.mly", MAIN), ("sums.mly", SUMS)])
}

fn findings(summary: &Value) -> Value {
    let all = summary["diagnostics"].as_array().unwrap().iter();
    all.map(|it| json!([it["code"], it["path"], it["line"]])).collect()
}

/// Waits until the editor shows these codes for the file.
fn await_codes(editor: &mut Editor, uri: &str, expected: &[&str]) {
    let codes = |it: &Value| {
        it["diagnostics"]
            .as_array()
            .unwrap()
            .iter()
            .map(|it| it["code"].clone())
            .collect::<Vec<_>>()
    };
    while editor.published.get(uri).is_none_or(|it| codes(it) != expected) {
        editor.receive();
    }
}

#[test]
fn the_parts_are_checked_as_one_and_private_names_stay_apart() {
    let folder = project();
    let summary = folder.run(&["check", "--format", "json", "main.mly"]).json();
    assert_eq!(findings(&summary), json!([["shift-reduce", "sums.mly", 4]]));
    assert_eq!(summary["shift_reduce"], 1);
    assert!(folder.run(&["check", "tokens.mly"]).stdout.contains("--> sums.mly:4:5"));
    assert_eq!(
        folder.run(&["explain", "--format", "json", "main.mly"]).json()["conflicts"][0]["line"],
        4
    );
    assert_eq!(folder.run(&["check", "."]).stdout.matches("[shift-reduce]").count(), 1);
}

#[test]
fn the_project_file_can_list_the_parts() {
    let folder = project();
    std::fs::remove_file(folder.path("dune")).unwrap();
    folder.write(
        "grammar-lsp.toml",
        "[[grammar]]\nparts = ['tokens.mly', './main.mly', 'x/../sums.mly']\n",
    );
    let summary = folder.run(&["check", "--format", "json", "sums.mly"]).json();
    assert_eq!(findings(&summary), json!([["shift-reduce", null, 4]]));
}

#[test]
fn a_private_rule_is_undefined_in_the_other_parts() {
    let folder = project();
    folder.write("sums.mly", &SUMS.replace("%public ", ""));
    let summary = folder.run(&["check", "--format", "json", "main.mly"]).json();
    assert_eq!(findings(&summary)[0], json!(["undefined-symbol", null, 3]));
}

#[test]
fn an_unclosed_comment_ends_with_its_part() {
    let folder = project();
    folder.write("main.mly", &format!("{MAIN}(* open"));
    folder.write("sums.mly", &format!("(* shut *){SUMS}"));
    let summary = folder.run(&["check", "--format", "json", "sums.mly"]).json();
    assert_eq!(findings(&summary), json!([["syntax-error", "main.mly", 5]]));
}

#[test]
fn a_part_that_cannot_be_read_gets_one_notice() {
    let folder = project();
    folder.write("dune", &DUNE.replace("sums)", "sums levels)"));
    let notices = || {
        let summary = folder.run(&["check", "--format", "json", "main.mly"]).json();
        assert_eq!(
            findings(&summary),
            json!([["missing-file", null, 1], ["shift-reduce", "sums.mly", 4]])
        );
        summary["diagnostics"][0]["message"].as_str().unwrap().to_owned()
    };
    assert!(notices().ends_with("without this part: it does not exist."));
    std::fs::create_dir(folder.path("levels.mly")).unwrap();
    assert!(notices().ends_with("it is not a regular file."));
    std::fs::remove_dir(folder.path("levels.mly")).unwrap();
    std::fs::File::create(folder.path("levels.mly")).unwrap().set_len(1 << 30).unwrap();
    assert!(notices().ends_with("larger than the limit of 10 MB."));
}

#[test]
fn the_stanza_chooses_the_generator_and_the_method() {
    let text = "%token A B C D E\n%start s\n%type <unit> s\n%%\n\
                s: A x D {} | B y D {} | A y E {} | B x E {}\nx: C {}\ny: C {}\n";
    for (dune, expected) in [
        ("(menhir (modules p))", json!(["menhir", 0])),
        ("(menhir (modules p) (flags --lalr))", json!(["menhir", 2])),
        ("(ocamlyacc p)", json!(["ocamlyacc", 2])),
    ] {
        let folder = Folder::with(&[("dune", dune), ("p.mly", text)]);
        let summary = folder.run(&["check", "--format", "json", "p.mly"]).json();
        assert_eq!(json!([summary["dialect"], summary["reduce_reduce"]]), expected, "{dune}");
    }
}

#[test]
fn navigation_and_rename_cross_the_parts() {
    let folder = project();
    let mut editor = Editor::initialized(Editor::capabilities(), Value::Null);
    editor.open(&folder.uri("tokens.mly"), &format!("\n\n{TOKENS}"));
    folder.open(&mut editor, "main.mly");
    let starts = |found: Value| {
        found
            .as_array()
            .unwrap()
            .iter()
            .map(|it| json!([it["uri"], it["range"]["start"]]))
            .collect::<Value>()
    };
    let at =
        |name, line, character| json!([folder.uri(name), {"line": line, "character": character}]);
    assert_eq!(
        starts(editor.at("textDocument/definition", "EOF")),
        json!([at("tokens.mly", 3, 18)])
    );
    assert_eq!(starts(editor.at("textDocument/definition", "rest")), json!([at("main.mly", 3, 0)]));

    let sum = position(MAIN, editor.find("sum"));
    let uses = editor.ask(
        "textDocument/references",
        json!({"position": sum, "context": {"includeDeclaration": false}}),
    );
    assert_eq!(
        starts(uses),
        json!([at("main.mly", 2, 6), at("sums.mly", 3, 4), at("sums.mly", 3, 12)])
    );
    let renamed = editor.ask("textDocument/rename", json!({"position": sum, "newName": "total"}));
    let edits = |name| renamed["changes"][folder.uri(name)].as_array().unwrap().len();
    assert_eq!([edits("main.mly"), edits("sums.mly")], [1, 3]);

    let explorer = editor.ask("grammar/explorer", json!({}));
    let last = explorer["data"]["rules"].as_array().unwrap().last().unwrap();
    assert_eq!(
        explorer["parts"][last["part"].as_u64().unwrap() as usize]["uri"],
        folder.uri("sums.mly")
    );
    assert_eq!(last["span"], json!([6, 7, 6, 8]));

    let outline = editor.ask("textDocument/documentSymbol", json!({}));
    assert_eq!(
        outline.as_array().unwrap().iter().map(|it| &it["name"]).collect::<Vec<_>>(),
        ["main", "rest"]
    );
    let colours = editor.ask("textDocument/semanticTokens/full", json!({}));
    let lines =
        colours["data"].as_array().unwrap().iter().step_by(5).map(|it| it.as_u64().unwrap());
    assert_eq!(lines.sum::<u64>(), 3);
}

#[test]
fn an_unsaved_part_counts_until_it_is_closed() {
    let (folder, mut editor) =
        (project(), Editor::initialized(Editor::capabilities(), Value::Null));
    let sums = folder.uri("sums.mly");
    folder.open(&mut editor, "main.mly");
    await_codes(&mut editor, &sums, &["shift-reduce"]);
    folder.open(&mut editor, "tokens.mly");
    editor.replace("%%", "%left PLUS\n%%");
    assert_eq!(editor.codes(), [""; 0]);
    await_codes(&mut editor, &sums, &[]);
    editor.notify("textDocument/didClose", json!({"textDocument": {"uri": editor.uri}}));
    await_codes(&mut editor, &sums, &["shift-reduce"]);
    editor
        .notify("textDocument/didClose", json!({"textDocument": {"uri": folder.uri("main.mly")}}));
    await_codes(&mut editor, &sums, &[]);
}

#[test]
fn changes_on_disk_are_noticed_unasked() {
    let (folder, mut editor) =
        (project(), Editor::initialized(Editor::capabilities(), Value::Null));
    let (main, sums) = (folder.uri("main.mly"), folder.uri("sums.mly"));
    folder.open(&mut editor, "main.mly");
    await_codes(&mut editor, &sums, &["shift-reduce"]);
    folder.write("sums.mly", &SUMS.replace("\"+\" sum", "\"+\" N"));
    await_codes(&mut editor, &sums, &[]);
    std::fs::remove_file(folder.path("dune")).unwrap();
    await_codes(&mut editor, &main, &["not-analysed"]);
    folder.write("dune", DUNE);
    await_codes(&mut editor, &main, &[]);
}
