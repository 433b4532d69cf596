use expect_test::{Expect, expect};

use crate::scan::testing::summary;
use crate::{Dialect, ReadOptions, read};

fn with_tokens(rules: &str) -> String {
    format!("%token A B\n%left A\n%left B\n%start <t> s\n%%\n{rules}")
}

fn check(rules: &str, expected: Expect) {
    expected.assert_eq(&summary(&with_tokens(rules), Dialect::Menhir));
}

#[test]
fn instances_are_shared_and_point_at_the_source() {
    check("s: f(A) f(A) A+ {}\nf(X): X? B {}", expect![]);
}

#[test]
fn an_argument_may_be_a_rule_or_go_unused() {
    check("s: apply(option, A, list(B)) {}\napply(F, X, Y): F(X) %prec X {}", expect![]);
}

#[test]
fn inlining_multiplies_out_and_carries_precedence() {
    check("s: i j {}\n%inline i: A {} | {}\n%inline j: B {} | i %prec B {}", expect![]);
    check("s: i A {}\n%inline i: B %prec A {}", expect![]);
}

#[test]
fn wrong_numbers_of_arguments() {
    check("s: option(A, B) list A(B) missing(A) {}", expect![]);
}

#[test]
fn endless_expansions_are_refused() {
    check("s: f(A) {}\nf(X): f(pair(X, X)) f(X?) {}", expect![]);
    check("s: i {}\n%inline i: j {}\n%inline j: A i {}", expect![]);
}

#[test]
fn huge_expansions_are_refused() {
    let messages = |rules: String| {
        let syntax = read(&with_tokens(&rules), Dialect::Menhir, &ReadOptions::default());
        syntax.problems.into_iter().map(|it| it.message + "\n").collect::<String>()
    };
    expect![].assert_eq(&messages(format!("s: {} {{}}", "ioption(A) ".repeat(40))));
    expect![].assert_eq(&messages(format!("s: {}A {{}}", "list(".repeat(100_000))));
    expect![].assert_eq(&messages(format!("s: A{} {{}}", "?".repeat(100_000))));
}

#[test]
fn a_long_chain_of_inlined_rules_needs_no_stack() {
    let chain: String = (0..20_000).map(|n| format!("%inline r{n}: r{} {{}}\n", n + 1)).collect();
    check(&format!("s: r0 {{}}\n{chain}%inline r20000: A {{}}"), expect![]);
}
