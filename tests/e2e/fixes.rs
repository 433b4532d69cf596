//! Conflict fixes and refactorings, as an editor applies them.

use serde_json::json;

use crate::support::{Editor, position};

/// Applies the first action of that kind on the last place where `needle` stands.
fn apply_first(editor: &mut Editor, kind: &str, needle: &str) -> String {
    let start = editor.text.rfind(needle).unwrap();
    let [start, end] = [start, start + needle.len()].map(|it| position(&editor.text, it));
    let context = json!({"diagnostics": [], "only": [kind]});
    let params = json!({"range": {"start": start, "end": end}, "context": context});
    let action = editor.ask("textDocument/codeAction", params)[0].take();
    editor.apply(&action["edit"]["changes"][&editor.uri.clone()]);
    action["title"].as_str().unwrap().to_owned()
}

#[test]
fn a_fix_clears_its_conflict() {
    let mut editor = Editor::with("a.y", "%token N\r\n%%\r\ne: /* 𝑥 */ e '+' e | N;\r\n");
    assert_eq!(editor.codes(), ["shift-reduce"]);
    let title = apply_first(&mut editor, "quickfix", "'+'");
    assert_eq!(title, "a + b + c groups to the left: %left '+' (removes 1 conflict)");
    assert_eq!(editor.text, "%token N\r\n%left '+'\r\n%%\r\ne: /* 𝑥 */ e '+' e | N;\r\n");
    assert!(editor.codes().is_empty());
}

#[test]
fn inlining_undoes_extracting() {
    let text = "%union { int n; }\n%token <n> N\n%%\ns: N '(' N ')' N { f($1, $3, $5); };\n";
    let mut editor = Editor::with("a.y", text);
    assert_eq!(apply_first(&mut editor, "refactor.extract", "'(' N ')'"), "Extract into `s_part`");
    editor.find("s: N s_part N { f($1, $2, $3); };\ns_part: '(' N ')' { $$ = $2; };");
    assert_eq!(apply_first(&mut editor, "refactor.inline", "s_part"), "Inline `s_part`");
    assert_eq!(editor.text, text);
}
