use expect_test::expect;

use super::{findings, open};
use crate::db::Analysis;
use crate::diagnostics::diagnostics;
use crate::workspace::settings::Settings;

/// The texts that still have a diagnostic.
#[track_caller]
fn check(file_name: &str, text: &str, expected: &[&str]) {
    let (analysis, _) = open(file_name, text);
    let left: Vec<&str> = diagnostics(&analysis, None).iter().map(|it| &text[it.range]).collect();
    assert_eq!(left, expected);
}

#[test]
fn after_other_text_a_comment_is_for_its_line() {
    check(
        "a.y",
        "%token A // grammar-lsp: allow unused-token (the lexer needs it)\n  B\n%%\ns: 'x';",
        &["B"],
    );
}

#[test]
fn on_its_own_line_it_is_for_what_starts_on_the_next() {
    check(
        "a.y",
        "/* grammar-lsp: allow unused-token */\n%token A\n  B\n%token C\n%%\ns: 'x';",
        &["C"],
    );
    check(
        "a.y",
        "%token A\r// grammar-lsp: allow unused-token\r  B\r  C\r%%\rs: 'x';",
        &["A", "C"],
    );
    let rules =
        "%%\ns: e | f;\n// grammar-lsp: allow shift-reduce\ne: 'x'\n | e '+' e;\nf: 'y' | f '*' f;";
    check("a.y", rules, &["f '*' f"]);
    let alternatives =
        "%%\ne: 'x'\n /* grammar-lsp: allow shift-reduce */\n |\n e '+' e\n | e '*' e;";
    check("a.y", alternatives, &["e '*' e"]);
}

#[test]
fn after_the_head_of_a_rule_it_is_for_the_rule() {
    check("a.y", "%%\ne: // grammar-lsp: allow shift-reduce\n 'x'\n | e '+' e\n | e '*' e;", &[]);
}

#[test]
fn the_file_form_takes_several_codes_in_any_dialect() {
    check(
        "a.bnf",
        "%token a b\nE -> E + E | a\n# grammar-lsp: allow-file shift-reduce, unused-token\n",
        &[],
    );
    check(
        "a.mly",
        "(*grammar-lsp: allow-file unused-token*)\n%token A B\n%start <int> s\n%%\ns: A { 0 }\n",
        &[],
    );
}

#[test]
fn blanks_may_separate_codes() {
    check(
        "a.y",
        "// grammar-lsp: allow-file shift-reduce unused-token for now\n%token A\n%%\ne: e e | 'x';",
        &[],
    );
}

#[test]
fn a_comment_inside_code_counts() {
    check("a.y", "%{\n/* grammar-lsp: allow-file unused-token */\n%}\n%token A\n%%\ns: 'x';", &[]);
    let action = "{\r\n // grammar-lsp: allow inherited-value\r\n f($-1);\r\n f($-2); // grammar-lsp: allow inherited-value\r\n f($-3);\r\n}";
    check("a.y", &format!("%%\ns: 'x' {action};"), &["$-3"]);
}

#[test]
fn errors_and_other_codes_stay() {
    check("a.y", "// grammar-lsp: allow-file undefined-symbol\n%%\ns: missing;", &["missing"]);
    check("a.y", "%token A // grammar-lsp: allow shift-reduce\n%%\ns: 'x';", &["A"]);
    check("a.y", "%token A\n%%\ns: 'x' { f(\"grammar-lsp: allow-file unused-token\"); };", &["A"]);
}

#[test]
fn a_misspelt_code_is_pointed_out() {
    let (analysis, _) = open("a.y", "// grammar-lsp: allow unused-tokens\n%%\ns: 'x';");
    expect![[r#"
        1:23 `unused-tokens` unknown-code: `unused-tokens` is not a diagnostic code; the closest is `unused-token`.
    "#]].assert_eq(&findings(&analysis, ""));
}

#[test]
fn the_setting_is_for_the_whole_file() {
    let settings = Settings { allow: vec!["unused-token".to_owned()], ..Settings::default() };
    assert_eq!(findings(&Analysis::of("a.y", "%token A\n%%\ns: 'x';", settings), ""), "");
}
