//! The lexer section of a Jison grammar.

use serde_json::json;

use crate::support::{Editor, Folder, path};

fn example() -> String {
    std::fs::read_to_string(path("docs/examples/jison/compare.jison")).unwrap()
}

#[test]
fn a_shorter_rule_hides_a_longer_one() {
    let mut editor = Editor::with("a.jison", &example());
    assert_eq!(editor.codes(), ["hidden-lexer-rule", "token-never-returned"]);
    editor.replace("%lex\n", "%lex\n%options flex\n");
    assert_eq!(editor.codes(), [""; 0]);
}

#[test]
fn the_two_halves_must_agree_on_their_tokens() {
    let text = "%lex\n%%\n[0-9]+ return 'NUMBR'\n<<EOF>> return 'EOF'\n. return 'INVALID'\n\\n return 'NL'\n/lex\n%%\ns: NUMBER NL;\n";
    let all = Editor::with("a.jison", text).diagnostics();
    let found: Vec<_> = all.iter().map(|it| json!([it["code"], it["severity"]])).collect();
    let expected = json!([
        ["token-never-accepted", 4],
        ["token-never-accepted", 2],
        ["token-never-returned", 2]
    ]);
    assert_eq!(json!(found), expected);
    assert!(all[2]["message"].as_str().unwrap().contains("It returns `NUMBR`"));
}

#[test]
fn a_lexer_that_is_not_read_leaves_the_grammar_checked() {
    let text = "%lex\n%%\n(a)\\1 return 'A'\n/lex\n%%\ns: s s | B;\n";
    assert_eq!(Editor::with("a.jison", text).codes(), ["shift-reduce"]);
    let folder = Folder::with(&[("a.jison", text), ("input", "aa")]);
    assert!(
        folder.run(&["parse", "a.jison", "input"]).stderr.contains("a reference back to a group")
    );
}

#[test]
fn text_is_parsed_with_it() {
    let folder = Folder::with(&[("a.jison", &example()), ("good", "1 < 2\n"), ("bad", "1 <= 2")]);
    assert_eq!(folder.run(&["parse", "a.jison", "good"]).code, 0);
    let rejected = folder.run(&["parse", "a.jison", "bad"]);
    assert!(
        rejected.code == 1 && rejected.stdout.contains("No rule of the lexer matches `=`"),
        "{rejected:?}"
    );
}

#[test]
fn fixes_and_rename_reach_into_it() {
    let mut editor = Editor::with("a.jison", &example().replace("<<EOF>>  return 'EOF'\n", ""));
    let apply = |editor: &mut Editor, edit: &serde_json::Value| {
        editor.apply(
            edit["changes"].get(&editor.uri).unwrap_or(&edit["documentChanges"][0]["edits"]),
        );
    };
    for code in ["hidden-lexer-rule", "token-never-returned"] {
        let found = editor.diagnostics().into_iter().find(|it| it["code"] == code).unwrap();
        let context = json!({"diagnostics": [found], "only": ["quickfix"]});
        let actions = editor
            .ask("textDocument/codeAction", json!({"range": found["range"], "context": context}));
        apply(&mut editor, &actions[0]["edit"]);
    }
    assert!(editor.text.contains("<<EOF>> return 'EOF';"), "{}", editor.text);
    let at = crate::support::position(&editor.text, editor.find("NUMBER '<' "));
    let edit = editor.ask("textDocument/rename", json!({"position": at, "newName": "INT"}));
    apply(&mut editor, &edit);
    assert!(editor.text.contains("return 'INT'"), "{}", editor.text);
    assert_eq!(editor.codes(), [""; 0]);
}
