//! The command `parse`.

use expect_test::expect;
use serde_json::json;

use super::{GRAMMAR, LEXER, pair, with_lexer_edit};
use crate::support::{Folder, Output};

fn parse(folder: &Folder, flags: &[&str], input: &str) -> Output {
    folder.write("input", input);
    folder.run(&[&["parse", "gram.y", "input"], flags].concat())
}

#[track_caller]
fn printed(folder: &Folder, flags: &[&str], input: &str, code: i32) -> String {
    let output = parse(folder, flags, input);
    assert_eq!(output.code, code, "{output:?}");
    output.stdout + &output.stderr
}

#[test]
fn an_accepted_input_with_its_tokens_and_its_tree() {
    let folder = pair(GRAMMAR, LEXER);
    expect![[r#"
        1:9      NAME    `a`                  scan.l:13
        1:11     '='     `=`                  scan.l:18
        2:2      NAME    `b`                  scan.l:13
        2:4      '+'     `+`                  scan.l:18
        2:6      NUMBER  `1`                  scan.l:12
        2:7      ';'     `;`                  scan.l:18
        program
          program → ε
          statement
            NAME `a`
            '=' `=`
            expr
              expr → NAME `b`
              '+' `+`
              expr → NUMBER `1`
            ';' `;`
        input: accepted, 6 tokens from scan.l
    "#]]
    .assert_eq(&printed(&folder, &["--tokens", "--tree"], "/* é */ a =\n b + 1;", 0));
    let answer = parse(&folder, &["--format", "json"], "/* é */ a = 1;").json();
    assert_eq!([&answer["accepted"], &answer["guessed"]], [true, false]);
    assert_eq!(
        answer["tokens"][0],
        json!({"token": "NAME", "offset": 9, "length": 1, "lexer_line": 13})
    );
}

#[test]
fn a_syntax_error_is_told_in_the_spelling_of_the_language() {
    let folder = pair(GRAMMAR, LEXER);
    expect![[r#"
        error[syntax-error]: Unexpected `else`; expected `<=`, `+` or `;`.
         --> input:2:1
          |
        2 | else b = a;
          | ^^^^
          |
          = while reading statement → NAME '=' expr • ';'
          =        inside statement → IF '(' expr ')' • statement
          =        inside program → program • statement
        input: rejected, with tokens from scan.l
    "#]]
    .assert_eq(&printed(&folder, &[], "if (a) a = b\nelse b = a;\n", 1));
    expect![[r#"
        error[syntax-error]: Unexpected end of the input; expected NAME, `if` or `while`.
         --> input:1:10
          |
        1 | while (a)
          |          ^
          |
          = while reading statement → WHILE '(' expr ')' • statement
          =        inside program → program • statement
        input: rejected, with tokens from scan.l
    "#]]
    .assert_eq(&printed(&folder, &[], "while (a)\n", 1));
}

#[test]
fn a_hidden_rule_is_blamed() {
    let rule = "\"while\"           return WHILE;\n";
    let lexer = LEXER.replace(rule, "").replace("\"/*\"", &format!("{rule}\"/*\""));
    expect![[r#"
        error[syntax-error]: Unexpected `(`; expected `=`.
         --> input:1:7
          |
        1 | while (a) a = 1;
          |       ^
          |
          = while reading statement → NAME • '=' expr ';'
          =        inside program → program • statement
          = A hidden lexer rule is to blame: the parser would have read on if `while` were WHILE, as the rule at scan.l:13 says, but the rule at scan.l:12 comes first.
        input: rejected, with tokens from scan.l
    "#]].assert_eq(&printed(&pair(GRAMMAR, &lexer), &[], "while (a) a = 1;", 1));
}

const CALLS: &str = "%token NAME\n%%\ns: label NAME ';' | NAME NAME '=' ;\nlabel: NAME ;\n";
const NAMES: &str = "%%\n[a-z]+ return NAME;\n[ \\n] ;\n. return *yytext;\n";

#[test]
fn a_conflict_is_blamed_and_a_glr_parser_gets_past_it() {
    expect![[r#"
        error[syntax-error]: Unexpected `;`; expected `=`.
         --> input:1:4
          |
        1 | a b;
          |    ^
          |
          = while reading s → NAME NAME • '='
          = A conflict is to blame: at `b` on line 1, the parser would have read on if it had reduced `label → NAME`, but the conflict in state 1 is settled the other way.
        input: rejected, with tokens from scan.l
    "#]].assert_eq(&printed(&pair(CALLS, NAMES), &[], "a b;", 1));
    let general = pair(&format!("%glr-parser\n{CALLS}"), NAMES);
    expect![[r#"
        s
          label → NAME `a`
          NAME `b`
          ';' `;`
        input: accepted, 3 tokens from scan.l
    "#]]
    .assert_eq(&printed(&general, &["--tree"], "a b;", 0));
    expect![[r#"
        error[syntax-error]: Unexpected `c` (NAME); expected `;` or `=`.
         --> input:1:5
          |
        1 | a b c
          |     ^
          |
          = while reading s → NAME NAME • '='
        input: rejected, with tokens from scan.l
    "#]]
    .assert_eq(&printed(&general, &[], "a b c", 1));
    let sums = pair("%glr-parser\n%token NAME\n%%\ne: e '+' e | NAME;\n", NAMES);
    expect![[r#"
        error[syntax-error]: Syntax is ambiguous: this text is derived by `e → e '+' e` in two ways.
         --> input:1:1
          |
        1 | a + b + c
          | ^^^^^^^^^
        input: rejected, with tokens from scan.l
    "#]]
    .assert_eq(&printed(&sums, &[], "a + b + c", 1));
}

#[test]
fn coverage_lists_the_alternatives_that_no_input_uses() {
    expect![[r#"
        input: accepted, 10 tokens from scan.l
        gram.y:19:12: not used: statement → IF '(' expr ')' statement ELSE statement
        gram.y:20:12: not used: statement → WHILE '(' expr ')' statement
        gram.y:25:7: not used: expr → expr LE expr
        gram.y: the accepted inputs use 7 of 10 alternatives
    "#]]
    .assert_eq(&printed(&pair(GRAMMAR, LEXER), &["--coverage"], "if (a) a = 1 + 2;", 0));
}

#[test]
fn a_table_of_keywords_is_guessed_until_the_project_file_states_it() {
    let lexer = LEXER.replace("\"while\"           return WHILE;\n", "");
    let folder = pair(GRAMMAR, &lexer.replace("return NAME", "return lookup(yytext)"));
    let verdict = |input| {
        let answer = parse(&folder, &["--format", "json"], input).json();
        [answer["accepted"] == true, answer["guessed"] == true]
    };
    assert_eq!(verdict("solange (a) a = 1;"), [false, true]);
    folder.write(
        "grammar-lsp.toml",
        "keywords = { solange = 'WHILE' }\npatterns = { '{letter}+' = 'NAME' }\n",
    );
    assert_eq!(verdict("solange (a) a = 1;"), [true, false]);
}

#[test]
fn what_cannot_be_parsed_is_refused_with_the_reason() {
    let alone = Folder::with(&[("gram.y", GRAMMAR)]);
    expect![[r#"
        grammar-lsp: gram.y: no flex lexer was found for it; name one with `--lexer FILE`
    "#]]
    .assert_eq(&printed(&alone, &[], "", 2));
    expect![[r#"
        grammar-lsp: gram.y: its lexer cannot be used: scan.l:12: this `[` is never closed
    "#]]
    .assert_eq(&printed(&with_lexer_edit("[0-9]+", "[0-9+"), &[], "", 1));
    expect![[r#"
        grammar-lsp: input: it is larger than the limit of 32 MB for an input
    "#]]
    .assert_eq(&printed(&pair(GRAMMAR, LEXER), &[], &" ".repeat(33 << 20), 2));
}

#[test]
fn inputs_are_shown_as_text_that_parses() {
    let dangling =
        GRAMMAR.replace(" %prec THEN", "").replace("%precedence THEN\n%precedence ELSE\n", "");
    let folder = pair(&dangling, LEXER);
    let explained = folder.run(&["explain", "gram.y"]).stdout;
    let explained = explained.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(explained.contains("= 1; • else a = 1;"), "{explained}");
    folder.write("old.y", &dangling.replace("| expr LE expr", ""));
    let difference = folder.run(&["diff", "old.y", "gram.y"]).stdout;
    assert!(difference.contains("a = 1 <= 1;"), "{difference}");

    let sentences = folder.run(&["generate", "--seed", "1", "--format", "json", "gram.y"]).json();
    assert_eq!(sentences["sentences"].as_array().unwrap().len(), 10);
    for sentence in sentences["sentences"].as_array().unwrap() {
        let parsed =
            parse(&folder, &["--format", "json"], sentence["text"].as_str().unwrap()).json();
        let tokens: Vec<_> =
            parsed["tokens"].as_array().unwrap().iter().map(|it| &it["token"]).collect();
        assert_eq!((&parsed["accepted"], &json!(tokens)), (&json!(true), &sentence["tokens"]));
    }
}

#[test]
fn without_a_lexer_an_input_has_aliases_and_literals() {
    let folder = Folder::with(&[("gram.y", "%token N LE \"<=\"\n%%\ns: N LE N ';';\n")]);
    assert_eq!(folder.run(&["generate", "gram.y"]).stdout, "N \"<=\" N ';'\n");
}

#[test]
fn a_token_for_the_end_of_the_input_is_listed_apart() {
    let folder =
        pair("%token N DONE\n%%\ns: N DONE;\n", "%%\n[0-9] return N;\n<<EOF>> return DONE;\n");
    let answer = parse(&folder, &["--format", "json"], "1").json();
    assert_eq!(
        (&answer["accepted"], answer["tokens"].as_array().unwrap().len()),
        (&json!(true), 1)
    );
    assert_eq!(answer["final_tokens"][0]["token"], "DONE");
}
