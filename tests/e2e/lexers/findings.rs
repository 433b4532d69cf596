//! What is reported about a lexer, and what is not because it would be a guess.

use expect_test::expect;

use super::{GRAMMAR, LEXER, findings, pair, with_lexer_edit};

const WHILE: &str = "\"while\"           return WHILE;\n";

#[test]
fn a_sound_pair_has_none() {
    assert_eq!(findings(&pair(GRAMMAR, LEXER)), "");
}

#[test]
fn a_keyword_below_the_rule_for_names_never_matches() {
    let lexer = LEXER.replace(WHILE, "").replace("\"/*\"", &format!("{WHILE}\"/*\""));
    expect![[r#"
        gram.y:20: warning[token-never-returned]: scan.l never returns `WHILE`, so no input can use this alternative. The lexer's rule for it can never match.
        scan.l:13: warning[hidden-lexer-rule]: This rule can never match: `{letter}+` on line 12 matches `while` too, and the first rule wins.
    "#]].assert_eq(&findings(&pair(GRAMMAR, &lexer)));
    // `REJECT` hands the text on.
    assert_eq!(
        findings(&pair(GRAMMAR, &lexer.replace("{ yylval.text", "{ if (f()) REJECT; yylval.text"))),
        ""
    );
}

#[test]
fn a_token_that_is_never_returned() {
    expect![[r#"
        gram.y:20: warning[token-never-returned]: scan.l never returns `WHILE`, so no input can use this alternative.
    "#]].assert_eq(&findings(&with_lexer_edit(WHILE, "")));
    let grammar = GRAMMAR.replace("expr LE expr", "expr LE expr | '(' expr \"&&\" expr ')'");
    expect![[r#"
        gram.y:25: warning[token-never-returned]: scan.l never returns `"&&"`, so no input can use this alternative. A string in double quotes is a token without a name, which no lexer can return.
    "#]].assert_eq(&findings(&pair(&grammar, LEXER)));
    expect![[r#"
        gram.y:24: warning[token-never-returned]: scan.l never returns `'+'`, so no input can use this alternative. For `+` it returns `LE`.
    "#]].assert_eq(&findings(&with_lexer_edit("\"<=\"", "\"<=\"|\"+\"")));
}

#[test]
fn no_token_is_missed_where_other_code_may_make_it() {
    assert_eq!(findings(&with_lexer_edit("return WHILE", "return lookup(yytext)")), "");
    let folder = with_lexer_edit(WHILE, "");
    folder.write(
        "filter.c",
        "int filtered_lex(void) { int t = yylex(); return is_loop(t) ? WHILE : t; }\n",
    );
    assert_eq!(findings(&folder), "");
}

#[test]
fn a_name_that_the_grammar_lacks_unless_a_header_may_define_it() {
    let lexer = LEXER.replace(WHILE, &format!("{WHILE}\"until\" return WHILST;\n"));
    expect![[r#"
        scan.l:11: warning[undeclared-token]: `WHILST` is returned here, but gram.y declares no such token. Did you mean `WHILE`?
    "#]].assert_eq(&findings(&pair(GRAMMAR, &lexer)));
    assert_eq!(findings(&pair(GRAMMAR, &lexer.replace("%{", "%{\n#include \"more.h\""))), "");
}

#[test]
fn a_token_that_no_rule_accepts_is_a_hint() {
    let lexer = LEXER.replace(WHILE, &format!("{WHILE}\"goto\" return GOTO;\n"));
    expect![[r#"
        gram.y:8: hint[unused-token]: No rule uses the token `GOTO`.
        scan.l:11: hint[token-never-accepted]: No rule of the grammar uses `GOTO`, so the parser rejects it wherever it gets it.
    "#]]
        .assert_eq(&findings(&pair(&GRAMMAR.replace("WHILE LE", "WHILE LE GOTO"), &lexer)));
}

#[test]
fn input_that_flex_would_echo() {
    expect![[r#"
        scan.l:16: warning[unmatched-input]: No rule in the start condition COMMENT matches a line break. Flex copies such input to the output and goes on, so the parser never hears of it.
    "#]].assert_eq(&findings(&with_lexer_edit(".|\\n", ".")));
    expect![[r#"
        scan.l:18: warning[unmatched-input]: No rule matches `*`, `<` before `a` or `>`, among others. Flex copies such input to the output and goes on, so the parser never hears of it.
    "#]].assert_eq(&findings(&with_lexer_edit("\n.    ", "\n[-+=;()]")));
}

#[test]
fn a_value_that_is_not_set_or_set_in_another_member() {
    let grammar = GRAMMAR.replace("expr: NUMBER", "expr: NUMBER { use($1); }");
    let with =
        |action| findings(&pair(&grammar, &LEXER.replace("yylval.number = atoi(yytext);", action)));
    expect![[r#"
        scan.l:12: warning[unset-token-value]: This rule returns `NUMBER` without setting `yylval.number`, which the grammar reads: it gets a value left from an earlier token.
    "#]].assert_eq(&with(""));
    expect![[r#"
        scan.l:12: warning[unset-token-value]: This rule sets `yylval.text`, but the grammar reads `NUMBER` as `yylval.number`, which has another type.
    "#]].assert_eq(&with("yylval.text = yytext;"));
    assert_eq!(with("yylval.number = 1;") + &with("store(yytext);"), "");
}

#[test]
fn a_comment_in_the_lexer_switches_a_warning_off() {
    let rule = "\"if\" return IF; /* grammar-lsp: allow hidden-lexer-rule */\n";
    assert_eq!(findings(&with_lexer_edit(WHILE, &format!("{WHILE}{rule}"))), "");
}

#[test]
fn an_exploding_pattern_is_refused() {
    let folder = with_lexer_edit(WHILE, &format!("{WHILE}[ab]*a[ab]{{40}} ;\n"));
    expect![[r#"
        scan.l:11: information[not-analysed]: The lexer's patterns are not analysed: they need too large an automaton. Its counted repetition is the likely cause.
    "#]].assert_eq(&findings(&folder));
    let parsed = folder.run(&["parse", "gram.y", "gram.y"]);
    assert_eq!(parsed.code, 2);
    expect![[r#"
        grammar-lsp: gram.y: the patterns of its lexer scan.l need too large an automaton
    "#]]
    .assert_eq(&parsed.stderr);
}

#[test]
fn samples_that_break_fail_the_check() {
    let folder = pair(GRAMMAR, LEXER);
    folder.write("grammar-lsp.toml", "accept = ['t']\nreject = ['t/**/bad*']\n");
    folder.write("t/a.txt", "a = 1;");
    folder.write("t/more/bad.txt", "a = ;");
    assert_eq!(findings(&folder), "");
    folder.write("t/more/long.txt", &("a = 1;\n".repeat(5000) + "while a"));
    folder.write("t/more/bad.txt", "a = 2;");
    expect![[r#"
        gram.y:14: warning[failed-sample]: The sample t/more/bad.txt is accepted, and should be rejected.
        gram.y:20: warning[failed-sample]: The sample t/more/long.txt is rejected, on line 5001: unexpected `a` (NAME); expected `(`.
    "#]].assert_eq(&findings(&folder));
    assert_eq!(folder.run(&["check", "gram.y"]).code, 1);
    folder.write("grammar-lsp.toml", "accept = ['tests/*.txt']\n");
    expect![[r#"
        gram.y:1: warning[invalid-setting]: No sample is found at `tests/*.txt`.
    "#]]
    .assert_eq(&findings(&folder));
}
