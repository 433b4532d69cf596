//! The project file, definitions on the command line, and folders.

use expect_test::expect;
use serde_json::{Value, json};

use crate::support::{Editor, Folder};

/// LR(1), but not LALR(1).
const MERGED: &str =
    "%expect 0\n%%\ns: 'a' x 'd' | 'b' y 'd' | 'a' y 'e' | 'b' x 'e';\nx: 'c';\ny: 'c';\n";
const PLAIN: &str = "%%\ns: 'a' ;\n";

fn check(folder: &Folder, arguments: &[&str]) -> Value {
    folder.run(&[&["check", "--format", "json"], arguments].concat()).json()
}

fn messages(summary: &Value) -> String {
    let line = |it: &Value| {
        let [severity, message] = [&it["severity"], &it["message"]].map(|it| it.as_str().unwrap());
        format!("{}:{} {severity}: {message}\n", it["path"].as_str().unwrap_or(""), it["line"])
    };
    summary["diagnostics"].as_array().unwrap().iter().map(line).collect()
}

#[test]
fn flags_win_over_comments_and_those_over_the_project_file() {
    let toml = "method = 'slr'\n[[grammar]]\nfiles = ['deep/**/*.y']\nmethod = 'lr1'\n\
                [[grammar]]\nfiles = 'b*.y'\ndialect = 'byacc'\n";
    let commented = format!("/* grammar-lsp: method=ielr, dialect=goyacc*/\n{PLAIN}");
    let folder = Folder::with(&[
        ("grammar-lsp.toml", toml),
        ("a.y", PLAIN),
        ("deep/er/b.y", PLAIN),
        ("deep/b2.y", &commented),
        ("other/grammar-lsp.toml", ""),
        ("other/b.y", PLAIN),
    ]);
    let chosen = |arguments: &[&str]| {
        let summary = check(&folder, arguments);
        json!([summary["method"], summary["dialect"]])
    };
    assert_eq!(chosen(&["a.y"]), json!(["slr", "bison"]));
    assert_eq!(chosen(&["deep/er/b.y"]), json!(["lr1", "byacc"]));
    assert_eq!(chosen(&["deep/b2.y"]), json!(["ielr", "goyacc"]));
    assert_eq!(chosen(&["--method=lr0", "--dialect=bison", "deep/b2.y"]), json!(["lr0", "bison"]));
    assert_eq!(chosen(&["other/b.y"]), json!(["lalr", "bison"]));
}

#[test]
fn the_editor_follows_the_project_file_where_its_own_settings_are_silent() {
    let folder = Folder::with(&[
        ("grammar-lsp.toml", "defines = ['lr.type=ielr']\nfolding = false\n"),
        ("a.y", MERGED),
    ]);
    let mut editor =
        Editor::initialized(Editor::capabilities(), json!({"method": "auto", "defines": []}));
    folder.open(&mut editor, "a.y");
    assert_eq!(editor.codes(), [""; 0]);
    assert_eq!(editor.ask("textDocument/foldingRange", json!({})), Value::Null);
    editor.notify("workspace/didChangeConfiguration", json!({"settings": {"folding": true}}));
    assert_eq!(editor.ask("textDocument/foldingRange", json!({})), json!([]));

    folder.write("grammar-lsp.toml", "\nmetod = 'ielr'\n");
    editor.notify("workspace/didChangeWatchedFiles", json!({"changes": []}));
    editor.diagnostics_until(|found| found.iter().any(|it| it["code"] == "wrong-expect"));
    let toml = folder.uri("grammar-lsp.toml");
    while !editor.published.contains_key(&toml) {
        editor.receive();
    }
    assert_eq!(editor.published[&toml]["diagnostics"][0]["range"]["start"]["line"], 1);
}

#[test]
fn a_mistake_in_the_project_file_is_reported_once_at_its_line() {
    let toml = "code-lens = false\nmethod = 'fast'\nallow = ['unused-tokn']\n\n[[grammar]]\nexamples = 1\n\n\
                [[grammar]]\nfiles = ['[']\n";
    let folder = Folder::with(&[("grammar-lsp.toml", toml), ("a.y", PLAIN), ("b.y", PLAIN)]);
    expect![[r#"
        grammar-lsp.toml:1 warning: There is no setting `code-lens` here, so it is ignored. Did you mean `codeLens`?
        grammar-lsp.toml:2 warning: A value of the setting `method` is ignored: `fast` is none of lr0, slr, lalr, ielr, lr1.
        grammar-lsp.toml:3 warning: A value of the setting `allow` is ignored: `unused-tokn` is not a diagnostic code; the closest is `unused-token`.
        grammar-lsp.toml:5 warning: This section is for no file. Add a line such as `files = ["src/*.y"]`.
        grammar-lsp.toml:6 warning: A value of the setting `examples` is ignored: 1 is neither true nor false.
        grammar-lsp.toml:9 warning: This pattern is ignored: unclosed character class; missing ']'.
    "#]].assert_eq(&messages(&check(&folder, &["a.y"])));
    let both = folder.run(&["check", "."]);
    assert_eq!((both.code, both.stdout.matches("`fast`").count()), (1, 1));
    assert!(folder.run(&["sets", "a.y"]).stderr.starts_with("grammar-lsp.toml:1:1: warning"));

    folder.write("grammar-lsp.toml", "# é\nmethod = ielr\n");
    expect![[r#"
        grammar-lsp.toml:2 warning: This is not valid TOML, so the file is ignored: a word needs quotes.
    "#]].assert_eq(&messages(&check(&folder, &["a.y"])));
    folder.write("grammar-lsp.toml", &format!("a = {}", "[".repeat(100_000)));
    assert_eq!(check(&folder, &["a.y"])["states"], 4);
}

#[test]
fn definitions_mean_what_they_mean_to_the_generator() {
    let defined = format!("%define lr.type lalr\n{MERGED}");
    let folder = Folder::with(&[
        ("a.y", MERGED),
        ("defined.y", &defined),
        ("b.y", PLAIN),
        ("c.lemon", "s ::= A.\n"),
    ]);
    let method = |arguments: &[&str]| check(&folder, arguments)["method"].clone();
    assert_eq!(messages(&check(&folder, &["-Dlr.type=ielr", "a.y"])), "");
    assert_eq!(method(&["-Dlr.type=ielr", "-D", "lr.type=canonical-lr", "a.y"]), "lr1");
    assert_eq!(messages(&check(&folder, &["-Flr.type=ielr", "defined.y"])), "");
    assert_eq!(method(&["--dialect=lrama", "-Dparse.trace,lr.type=ielr", "a.y"]), "ielr");
    assert_eq!(method(&["--dialect=lrama", "-Dlr.type=ielr", "defined.y"]), "lalr");

    folder.write("defined.y", &format!("\n%define lr.type lalr\n{PLAIN}"));
    let calls: [&[&str]; 6] = [
        &["-Dlr.type=lalr", "-Dapi.prefix={p}", "-Dparse.trace", "defined.y"],
        &["-Dlr.type=ielr", "defined.y"],
        &["-Dlr.type=fast", "-Dlr.typ=ielr", "b.y"],
        &["--dialect=byacc", "-Dlr.type=ielr", "b.y"],
        &["--dialect=lrama", "-Flr.type=ielr", "b.y"],
        &["-DFAST", "-Dlr.type=ielr", "c.lemon"],
    ];
    expect![[r#"
        :2 error: `-Dlr.type=ielr` contradicts this `%define`, which Bison refuses; only `-F` overrides the file.
        :1 error: `-Dlr.type=fast` is refused by Bison: `lr.type` must be one of `lalr`, `ielr`, `canonical-lr`, `lr(0)`.
        :1 information: `-Dlr.typ=ielr` is ignored: Bison's own skeletons have no such variable; did you mean `lr.type`?
        :1 information: `-Dlr.type=ielr` is ignored: Berkeley Yacc takes no such definitions.
        :1 information: `-Flr.type=ielr` is ignored: Lrama has `-D`, but no `-F`.
        :1 information: `-Dlr.type=ielr` is ignored: for Lemon, `-D` names a macro for `%ifdef`.
    "#]].assert_eq(&calls.map(|it| messages(&check(&folder, it))).concat());
}

#[test]
fn a_folder_means_the_grammars_under_it() {
    let folder = Folder::with(&[
        (".gitignore", "build/\n"),
        ("grammar-lsp.toml", "exclude = ['vendor']\n"),
        ("build/made.y", PLAIN),
        ("src/vendor/theirs.y", PLAIN),
        ("notes.txt", PLAIN),
        ("score.ly", "\\version \"2.24\"\n{ c e g }\n"),
        ("src/binary.y", "\0\u{1}\u{2}\0\0"),
        ("src/z.lemon", "s ::= A.\n"),
        ("a.bnf", "S -> a  \n"),
    ]);
    let many: Vec<String> = (10..60).map(|it| format!("src/g{it}.y")).collect();
    many.iter().for_each(|it| folder.write(it, MERGED));
    #[cfg(unix)]
    std::os::unix::fs::symlink("..", folder.path("src/loop")).unwrap();

    let output = folder.run(&["check", "--format", "json", "."]);
    let path = |line| {
        serde_json::from_str::<Value>(line).unwrap()["path"].as_str().unwrap().replace('\\', "/")
    };
    let expected = [&["a.bnf".to_owned()], &many[..], &["src/z.lemon".to_owned()]].concat();
    assert_eq!(output.stdout.lines().map(path).collect::<Vec<_>>(), expected);
    assert_eq!((output.code, &*output.stderr), (1, ""));

    assert!(folder.run(&["fmt", "--check", "."]).stdout.starts_with("a.bnf:1: not formatted\n"));
    assert_eq!(folder.run(&["fmt", "."]).code, 0);
    assert_eq!(folder.read("a.bnf"), "S -> a\n");
    assert_eq!(folder.run(&["fmt", "src/z.lemon"]).code, 2);
    assert!(folder.run(&["check", "src/vendor"]).stderr.contains("no grammar was found"));
}

#[test]
fn workspace_symbols_cover_the_grammars_that_are_not_open() {
    let folder =
        Folder::with(&[("a.y", "%%\nsum_a: 'a' ;\n"), ("src/b.bnf", "\nsum_b -> b\nother -> c\n")]);
    let mut editor = Editor::start();
    editor.request("initialize", json!({"capabilities": {}, "rootUri": folder.uri("")}));
    editor.notify("initialized", json!({}));
    editor.open(&folder.uri("a.y"), "%%\nsum_unsaved: 'a' ;\n");
    let mut found = || {
        let all = editor.request("workspace/symbol", json!({"query": "sum"}));
        all.as_array()
            .unwrap()
            .iter()
            .map(|it| json!([it["name"], it["location"]["range"]["start"]["line"]]))
            .collect::<Value>()
    };
    assert_eq!(found(), json!([["sum_unsaved", 1], ["sum_b", 1]]));
    folder.write("src/b.bnf", "sum_c -> b\n");
    assert_eq!(found(), json!([["sum_unsaved", 1], ["sum_c", 0]]));
}

#[test]
fn a_cheap_request_is_answered_from_the_text_that_it_was_asked_on() {
    let mut editor = Editor::with("a.y", "%%\ns: t ;\nt: 'a' ;\n");
    for line in 2..50 {
        let at = json!({"textDocument": {"uri": editor.uri}, "position": {"line": line - 1, "character": 3}});
        let asked = ["textDocument/definition", "textDocument/completion"]
            .map(|it| editor.send_request(it, at.clone()));
        editor.edit(0..0, "\n");
        let [definition, completion] = asked.map(|id| editor.response(id));
        assert_eq!(definition["result"][0]["range"]["start"]["line"], line, "{definition}");
        assert!(completion["result"].is_array(), "{completion}");
    }
}
