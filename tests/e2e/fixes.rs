//! Conflict fixes and refactorings, as an editor and `fix` apply them.

use serde_json::json;

use crate::support::{Editor, position, run, run_on};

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
    assert_eq!(title, "Group `a + b + c` to the left");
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

/// The first conflict has a safe fix, and the second only one that regroups.
const TWO_CONFLICTS: &str =
    "%token N\r\n%%\r\ns: o 'a' 'b' | 'a' 'c' | e; /* é */\r\no: | 'o';\r\ne: e '-' e | N;\r\n";

#[test]
fn fix_all_applies_the_safe_fixes_and_only_when_asked_for() {
    let mut editor = Editor::with("a.y", TWO_CONFLICTS);
    let start = position(&editor.text, 0);
    let params = json!({"range": {"start": start, "end": start}, "context": {"diagnostics": []}});
    assert!(!editor.ask("textDocument/codeAction", params).to_string().contains("fixAll"));
    let title = apply_first(&mut editor, "source.fixAll", "%token");
    assert_eq!(title, "Apply the safe fixes, which remove 1 conflict");
    editor.find("s: 'a' 'b' | 'o' 'a' 'b' |");
    assert_eq!(editor.codes(), ["shift-reduce"]);
}

#[test]
fn references_are_renumbered_even_after_saving() {
    let mut editor = Editor::with("a.y", "%token A B\n%%\ns: A B { f($2); };\n");
    editor.replace("s: A", "s: A '='");
    editor.notify("textDocument/didSave", json!({"textDocument": {"uri": editor.uri}}));
    let title = apply_first(&mut editor, "quickfix", "'='");
    assert_eq!(title, "Renumber $2 to $3, to follow the symbols");
    editor.find("s: A '=' B { f($3); };");
}

#[test]
fn a_right_recursive_list_is_turned() {
    let rules = "%token X\n%%\nrows: %empty | X ';' rows;\n";
    let mut editor = Editor::with("a.y", rules);
    assert_eq!(editor.codes(), ["right-recursion"]);
    assert_eq!(apply_first(&mut editor, "quickfix", "';'"), "Make `rows` left-recursive");
    editor.find("rows: %empty | rows X ';';");
    // A stack that grows, an operator and a prefix operator.
    let others = ["%token X\n%%\ne: X | X '^' e;\n", "%token X\n%%\ne: X | '-' e;\n"];
    for text in others.into_iter().chain([&*format!("%language \"c++\"\n{rules}")]) {
        assert!(Editor::with("a.y", text).codes().is_empty(), "{text}");
    }
}

#[test]
fn fix_lists_the_best_first_with_its_effect() {
    let listed = run_on(TWO_CONFLICTS, &["fix", "--format", "json", "-"]).json();
    let fixes = listed["fixes"].as_array().unwrap();
    let effects = Vec::from_iter(fixes.iter().map(|it| it["effect"].as_str().unwrap()));
    assert_eq!(effects, ["accepts-more", "regroups", "same-parses", "same-parses"]);
    assert_eq!(fixes[0]["example"], json!({"tokens": ["'a'", "'b'"]}));
    assert_eq!(fixes[0]["conflicts"], json!([{"state": 0, "token": "'a'"}]));
    assert_eq!(fixes[3]["title"], "Declare %expect 2, hiding that `'a' 'b'` is rejected");
}

#[test]
fn fix_writes_in_the_encoding_of_the_file() {
    let latin = |text: &str| Vec::from_iter(text.chars().map(|it| it as u8));
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.y");
    std::fs::write(&path, latin(TWO_CONFLICTS)).unwrap();
    let fix = |flags: &[&str]| run(&[&["fix", path.to_str().unwrap()], flags].concat());

    let shown = fix(&["--diff"]);
    assert!(shown.code == 1 && shown.stdout.contains("\n-o: | 'o';\r\n"), "{shown:?}");
    assert_eq!(std::fs::read(&path).unwrap(), latin(TWO_CONFLICTS));

    let safe = fix(&["--write"]);
    assert!(
        safe.code == 1 && safe.stdout.contains("1 conflict removed, 1 left. `--unsafe`"),
        "{safe:?}"
    );
    assert_eq!(fix(&["--write", "--unsafe"]).code, 0);
    let expected = "%token N\r\n%left '-'\r\n%%\r\ns: 'a' 'b' | 'o' 'a' 'b' | 'a' 'c' | e; /* é */\r\ne: e '-' e | N;\r\n";
    assert_eq!(std::fs::read(&path).unwrap(), latin(expected));
    assert_eq!((fix(&["--diff"]).code, fix(&["--unsafe"]).code), (0, 2));
}

#[test]
fn fix_leaves_a_broken_file_alone() {
    let answer = run_on("%%\ne: e '+' e | missing;\n", &["fix", "--write", "-"]);
    assert!(answer.code == 1 && answer.stderr.contains("`missing`"), "{answer:?}");
}

#[test]
fn every_applied_fix_quotes_text_from_the_lexer() {
    let folder = tempfile::tempdir().unwrap();
    let grammar = "%token NUM PLUS IF THEN ELSE\n%%\n\
                   s: IF e THEN s | IF e THEN s ELSE s | e;\ne: e PLUS e | NUM;\n";
    let lexer = "%%\n[0-9]+ return NUM;\n\"+\" return PLUS;\nif return IF;\nthen return THEN;\n\
                 else return ELSE;\n[ \\n] ;\n";
    let path = folder.path().join("a.y");
    std::fs::write(&path, grammar).unwrap();
    std::fs::write(path.with_extension("l"), lexer).unwrap();
    let shown = run(&["fix", "--diff", "--unsafe", "--format", "json", path.to_str().unwrap()]);
    assert!(shown.stdout.contains("`1 + 1 + 1`"), "{shown:?}");
}
