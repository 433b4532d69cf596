use expect_test::{Expect, expect};

use crate::scan::testing::{checked_read, problems, references, summary, summary_of, survives_editing};
use crate::{Dialect, ReadOptions};

const SAMPLE: &str = include_str!("../../../tests/grammars/dialects/lemon.y");

fn check(text: &str, expected: Expect) {
    expected.assert_eq(&summary(text, Dialect::Lemon));
}

fn check_problems(texts: &[&str], expected: Expect) {
    expected.assert_eq(&texts.iter().map(|it| problems(it, Dialect::Lemon)).collect::<String>());
}

fn holds(condition: &str, defines: &[&str]) -> bool {
    let options = ReadOptions { defines: defines.iter().map(|it| it.to_string()).collect() };
    let text = format!("%if {condition}\na ::= YES.\n%else\na ::= NO.\n%endif\n");
    summary_of(&checked_read(&text, Dialect::Lemon, &options), &text).contains("a -> YES")
}

#[test]
fn sample() {
    check(SAMPLE, expect![]);
    expect![].assert_eq(&references(SAMPLE, Dialect::Lemon));
    survives_editing(SAMPLE, Dialect::Lemon);
}

#[test]
fn a_rule_takes_the_first_precedence_that_it_has() {
    check("s ::= X A B. s ::= Y|B A. s ::= A. {} [B]\n%left A. %left B.", expect![]);
}

#[test]
fn conditions_group_to_the_right() {
    assert!(holds("!A && (B || C)", &["C=1"]));
    assert!(holds("A || B && C", &["A"]));
    assert!(!holds("A && B || C", &["C"]));
    assert!(!holds("!(A || B)", &["B"]));
    assert!(holds(&format!("{}A{}", "(".repeat(100_000), ")".repeat(100_000)), &["A"]));
}

#[test]
fn false_branches_nest_and_keep_their_mentions() {
    let text = "%ifdef A\n%ifndef B\ns ::= t(t).\n%else\n%endif\n%else\ns ::= t.\n%endif\nt ::= X.";
    check(text, expect![]);
    let syntax = checked_read(text, Dialect::Lemon, &ReadOptions::default());
    assert_eq!(syntax.occurrences_of(syntax.rules[1].lhs).count(), 3);
}

#[test]
fn accepts_what_lemon_accepts() {
    let texts = [
        "%include <version.h>\n% name \"P\" %realloc grow s ::= error A/B. {NEVER-REDUCE}",
        "s ::= A(X). { /* X } */ '}'; \"}\"; fn f<'a>() {}\n} /*/ %type unused {int}",
        "s ::= A(X). %left A. { X }",
    ];
    check_problems(&texts, expect![]);
}

#[test]
fn one_error_at_the_cause() {
    let texts = [
        "s ::= t A\nt ::= B.",
        "s ::= t.\nu\nt ::= B.",
        "s ::= t(\nt ::= B.",
        "s ::= t(X). { if (X) {\n}\nt ::= B. { }",
        "s ::= t | A.\nt ::= B.",
        "%left A\ns ::= A.",
        "%tokn A.\ns ::= A.",
        "%ifdef X\ns ::= A.",
        "%if X Y\ns ::= A.\n%endif",
        "s ::= A\u{a0}B. t ::= ‘+’.",
    ];
    check_problems(&texts, expect![]);
}

#[test]
fn refuses_what_lemon_refuses() {
    let texts = [
        "s(A) ::= B(X).",
        "s(A) ::= B C(A). { A }",
        "%type s {int} %type t {char} s(A) ::= t(A). t ::= B.",
        "s ::= s A. s ::= .",
        "%start_symbol x s ::= A.",
        "%left A. %right A. %fallback B C. %fallback A C. %wildcard A B. s ::= A.",
        "s ::= c. %token_class c A|B.",
        "s ::= A. [b] A ::= B.",
    ];
    check_problems(&texts, expect![]);
}
