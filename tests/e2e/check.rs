//! The `check` command.

use expect_test::expect;
use serde_json::json;

use crate::support::{grammars, run, run_on};

const DANGLING_ELSE: &str = "tests/grammars/accepted/dangling-else.y";

#[test]
fn text_shows_the_rules_in_conflict() {
    let output = run(&["check", DANGLING_ELSE]);
    assert_eq!(output.code, 1);
    expect![[r#"
        warning[shift-reduce]: Shift/reduce conflict on ELSE: reduce `stmt → IF ID THEN stmt` or shift, in state 7. By default the parser shifts.
         --> tests/grammars/accepted/dangling-else.y:3:7
          |
        3 | stmt: IF ID THEN stmt
          |       ^^^^^^^^^^^^^^^
          |
         ::: tests/grammars/accepted/dangling-else.y:4:7
          |
        4 |     | IF ID THEN stmt ELSE stmt
          |       ------------------------- `stmt → IF ID THEN stmt ELSE stmt` shifts ELSE

        tests/grammars/accepted/dangling-else.y: Bison, 10 LALR(1) states, 1 shift/reduce conflict, 1 warning
        For the cause of each conflict, run `grammar-lsp explain tests/grammars/accepted/dangling-else.y`.
    "#]].assert_eq(&output.stdout);
}

#[test]
fn json_is_one_line_for_each_file() {
    let output = run_on("%%\ns: x;", &["check", "--format", "json", DANGLING_ELSE, "-"]);
    expect![[r#"
        {"path":"tests/grammars/accepted/dangling-else.y","dialect":"bison","method":"lalr","lexer":null,"states":10,"shift_reduce":1,"reduce_reduce":0,"diagnostics":[{"code":"shift-reduce","severity":"warning","message":"Shift/reduce conflict on ELSE: reduce `stmt → IF ID THEN stmt` or shift, in state 7. By default the parser shifts.","line":3,"column":7,"end_line":3,"end_column":22,"related":[{"message":"`stmt → IF ID THEN stmt ELSE stmt` shifts ELSE","line":4,"column":7,"end_line":4,"end_column":32}]}]}
        {"path":"-","dialect":"bison","method":"lalr","lexer":null,"states":null,"shift_reduce":null,"reduce_reduce":null,"diagnostics":[{"code":"undefined-symbol","severity":"error","message":"`x` is not a token and has no rule.","line":2,"column":4,"end_line":2,"end_column":5,"related":[]}]}
    "#]].assert_eq(&output.stdout);
}

#[test]
fn errors_are_for_the_files_that_bison_refuses() {
    for (folder, refused) in [("accepted", false), ("refused", true)] {
        for file in grammars(folder) {
            let answer = run(&["check", "--format", "json", file.to_str().unwrap()]).json();
            let errors = answer["diagnostics"]
                .as_array()
                .unwrap()
                .iter()
                .filter(|it| it["severity"] == "error");
            assert_eq!(errors.count(), usize::from(refused), "{answer}");
        }
    }
}

#[test]
fn exit_codes() {
    let code = |text: &str| run_on(text, &["check", "-"]).code;
    assert_eq!(code("%%\ns: 'a';\nunused: 'b';"), 0);
    assert_eq!(code("%expect 1\n%%\ns: s s | 'a';"), 0);
    assert_eq!(code("%%\ns: s s | 'a';"), 1);
    assert_eq!(code("%%\ns: x;"), 1);
    assert_eq!(run(&["check", "--method", "lr2", DANGLING_ELSE]).code, 2);
    assert_eq!(run(&["check"]).code, 2);
}

#[test]
fn an_unreadable_file_is_named_and_the_others_are_checked() {
    let output = run(&["check", "missing.y", DANGLING_ELSE]);
    assert_eq!(output.code, 2);
    assert!(output.stderr.contains("missing.y: cannot read it"));
    assert!(output.stdout.contains("1 shift/reduce conflict"));
}

#[test]
fn standard_input_cannot_be_its_own_baseline() {
    let output = run_on("%%\ns: 'a' | 'a';", &["check", "--baseline", "-", "-"]);
    assert!(output.code == 2 && output.stderr.contains("only one of the versions"), "{output:?}");
}

#[test]
fn a_baseline_fails_on_new_conflicts_alone() {
    let old = std::fs::read_to_string(crate::support::path(DANGLING_ELSE)).unwrap();
    let check = |text: String| {
        run_on(text, &["check", "--format", "json", "--baseline", DANGLING_ELSE, "-"])
    };
    assert_eq!(check(old.replace("stmt: ", "stmt: '{' stmt '}' | ")).code, 0);

    let output = check(old.replace("| ID", "| e") + "e: e e | ID;");
    assert_eq!(output.code, 1);
    let answer = output.json();
    let found = answer["diagnostics"].as_array().unwrap().iter();
    let found: Vec<_> = found.map(|it| json!([it["line"], it["severity"], it["new"]])).collect();
    assert_eq!(found, [json!([3, "hint", null]), json!([7, "warning", true])]);
}

#[test]
fn a_column_counts_characters_whatever_ends_the_lines() {
    let text = "/* café */\r\n%token N\n%%\x0C\r\t/* é */ e: e '+' e\n | N;\n";
    let found = &run_on(text, &["check", "--format", "json", "-"]).json()["diagnostics"][0];
    assert_eq!((&found["line"], &found["column"]), (&json!(4), &json!(13)));
}

#[test]
fn a_file_without_tables_still_gets_json() {
    for (command, key) in [("tables", "states"), ("explain", "conflicts")] {
        let output = run_on("%%\ns: s 'a';", &[command, "--format", "json", "-"]);
        assert_eq!((output.code, &output.json()[key]), (1, &json!([])));
        assert_eq!(output.json()["error"], "the start symbol derives no sentence");
    }
}

#[test]
fn help_and_version() {
    assert_eq!(run(&["--version"]).stdout, format!("grammar-lsp {}\n", env!("CARGO_PKG_VERSION")));
    assert!(run(&["check", "--help"]).stdout.contains("--baseline"));
}
