//! Which lexer a grammar gets.

use expect_test::expect;
use serde_json::Value;

use super::{GRAMMAR, LEXER, findings, pair};
use crate::support::Folder;

const OTHER: &str = "%%\n[a-z]+ return KEY;\n\"=\" return EQUALS;\n.|\\n ;\n";

fn lexer(folder: &Folder, arguments: &[&str]) -> Value {
    folder.run(&[&["check", "--format", "json"], arguments].concat()).json()["lexer"].take()
}

#[test]
fn the_lexer_that_names_the_tokens_is_taken_and_shown() {
    let folder = pair(GRAMMAR, LEXER);
    folder.write("config.l", OTHER);
    assert_eq!(lexer(&folder, &["gram.y"]), "scan.l");
    assert!(folder.run(&["check", "gram.y"]).stdout.starts_with("gram.y: Bison with scan.l, "));
    std::fs::remove_file(folder.path("scan.l")).unwrap();
    assert_eq!(lexer(&folder, &["gram.y"]), Value::Null);
}

#[test]
fn a_folder_next_door_is_searched() {
    let folder = Folder::with(&[("parser/gram.y", GRAMMAR), ("lexer/scan.l", LEXER)]);
    assert_eq!(lexer(&folder, &["parser/gram.y"]), "lexer/scan.l");
}

#[test]
fn a_flag_wins_over_a_comment_and_that_over_the_project_file() {
    let folder = pair(GRAMMAR, LEXER);
    ["a/one.l", "a/two.l", "a/three.l"].iter().for_each(|it| folder.write(it, LEXER));
    folder.write("grammar-lsp.toml", "lexer = 'a/one.l'\n");
    assert_eq!(lexer(&folder, &["gram.y"]), "a/one.l");
    folder.write("gram.y", &format!("/* grammar-lsp: lexer=a/two.l */\n{GRAMMAR}"));
    assert_eq!(lexer(&folder, &["gram.y"]), "a/two.l");
    assert_eq!(lexer(&folder, &["--lexer", "a/three.l", "gram.y"]), "a/three.l");
    assert_eq!(lexer(&folder, &["--lexer", "none", "gram.y"]), Value::Null);
}

#[test]
fn a_lexer_that_is_named_and_missing_is_reported() {
    let folder = pair(&format!("/* grammar-lsp: lexer=lost.l */\n{GRAMMAR}"), LEXER);
    expect![[r#"
        gram.y:1: warning[missing-file]: `lost.l` cannot be read, so the grammar is checked without its lexer: it does not exist.
    "#]].assert_eq(&findings(&folder));
}

#[test]
fn a_jflex_file_gets_one_notice_and_no_grammar() {
    let folder =
        pair(GRAMMAR, "import java_cup.runtime.*;\n%%\n%cup\n%%\n\"if\" { return sym(IF); }\n");
    assert_eq!(findings(&folder), "");
    let checked = folder.run(&["check", "--format", "json", "scan.l"]);
    let found = checked.json()["diagnostics"].take();
    assert_eq!((checked.code, found.as_array().unwrap().len()), (0, 1));
    assert_eq!([&found[0]["code"], &found[0]["severity"]], ["not-analysed", "information"]);
}

#[test]
fn what_is_wrong_with_a_lexer_is_said_once_and_fails_only_check() {
    let folder = pair(GRAMMAR, &LEXER.replace("{letter}", "{leter}"));
    let checked = folder.run(&["check", "gram.y", "scan.l"]);
    assert_eq!((checked.code, checked.stdout.matches("error[").count()), (1, 1));
    assert_eq!(folder.run(&["tables", "gram.y"]).code, 0);
}
