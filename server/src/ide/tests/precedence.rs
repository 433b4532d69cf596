use expect_test::{Expect, expect};
use lr_analysis::Method;

use super::{findings, open};

fn check(file_name: &str, text: &str, expected: Expect) {
    expected.assert_eq(&findings(&open(file_name, text).0, "useless-"));
}

#[test]
fn what_settles_nothing_is_a_hint() {
    let text = "%right '='\n%left '+'\n%left NEG\n%precedence '!'\n%left '('\n%%\n\
                e: 'x' '=' e | e '+' e | '-' e %prec NEG | '!' | '(' e ')';";
    check(
        "a.y",
        text,
        expect![[r#"
        1:8 `'='` useless-associativity: The associativity of `'='` settles no conflict; `%precedence` would do.
        3:7 `NEG` useless-associativity: The associativity of `NEG` settles no conflict; `%precedence` would do.
        4:13 `'!'` useless-precedence: The precedence of `'!'` settles no conflict.
        5:7 `'('` useless-precedence: The precedence of `'('` settles no conflict.
    "#]],
    );
}

#[test]
fn associativity_is_no_matter_where_every_level_has_one() {
    let text =
        "%left PLUS.\n%right NOT.\n%left N.\ns ::= e.\ne ::= e PLUS e.\ne ::= NOT e.\ne ::= N.\n";
    check(
        "a.lemon",
        text,
        expect![[r#"
        3:7 `N` useless-precedence: The precedence of `N` settles no conflict.
    "#]],
    );
}

#[test]
fn precedence_between_reductions_counts() {
    check(
        "a.lemon",
        "%left A.\n%left B.\ns ::= a.\ns ::= b.\na ::= X. [A]\nb ::= X. [B]\n",
        expect![[""]],
    );
}

#[test]
fn an_unfinished_grammar_or_another_method_gets_no_hint() {
    check("a.y", "%left '+'\n%%\ne: e '+' missing | 'x';", expect![[""]]);
    let (analysis, _) = open("a.y", "%left '+'\n%%\ne: e '+' 'x' | 'x';");
    assert_ne!(findings(&analysis, "useless-"), "");
    assert_eq!(findings(&analysis.with_method(Method::Lr1), "useless-"), "");
}
