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
    check(
        "s: f(A) f(A) A+ {}\nf(X): X? B {}",
        expect![[r#"
        $accept -> s  «s»
        s -> f(A) f(A) nonempty_list(A)  «f(A) f(A) A+»
        f(A) -> option(A) B [B]  «X? B»
        nonempty_list(A) -> A [A]  «A+»
        nonempty_list(A) -> A nonempty_list(A) [A]  «A+»
        option(A) ->  «X?»
        option(A) -> A [A]  «X?»
    "#]],
    );
}

#[test]
fn an_argument_may_be_a_rule_or_go_unused() {
    check(
        "s: apply(option, A, list(B)) {}\napply(F, X, Y): F(X) %prec X {}",
        expect![[r#"
        $accept -> s  «s»
        s -> apply(option,A,list(B))  «apply(option, A, list(B))»
        apply(option,A,list(B)) -> option(A) [A]  «F(X)»
        option(A) ->  «F(X)»
        option(A) -> A [A]  «F(X)»
    "#]],
    );
}

#[test]
fn inlining_multiplies_out_and_carries_precedence() {
    check(
        "s: i j {}\n%inline i: A {} | {}\n%inline j: B {} | i %prec B {}",
        expect![[r#"
        $accept -> s  «s»
        s -> A B [B]  «i j»
        s -> A A [B]  «i j»
        s -> A [B]  «i j»
        s -> B [B]  «i j»
        s -> A [B]  «i j»
        s -> [B]  «i j»
    "#]],
    );
    check(
        "s: i A {}\n%inline i: B %prec A {}",
        expect![[r#"
        $accept -> s  «s»
        s -> B A [A]  «i A»
        Error invalid-expansion «i»: `i` carries a `%prec`, so it can only be inlined at the end of an alternative that has no `%prec` of its own
    "#]],
    );
}

#[test]
fn wrong_numbers_of_arguments() {
    check(
        "s: option(A, B) list A(B) missing(A) {}",
        expect![[r#"
        $accept -> s  «s»
        s -> option list A missing [A]  «option(A, B) list A(B) missing(A)»
        undefined missing
        Error invalid-expansion «option(A, B)»: `option` takes 1 argument, but is given 2
        Error invalid-expansion «list»: `list` takes 1 argument, but is given 0
        Error invalid-expansion «A(B)»: `A` takes no arguments, but is given 1
    "#]],
    );
}

#[test]
fn endless_expansions_are_refused() {
    check(
        "s: f(A) {}\nf(X): f(pair(X, X)) f(X?) {}",
        expect![[r#"
        Error invalid-expansion «f(pair(X, X))»: the expansion of `f` does not end: its arguments nest more than 64 deep, the limit
    "#]],
    );
    check(
        "s: i {}\n%inline i: j {}\n%inline j: A i {}",
        expect![[r#"
        Error invalid-expansion «i»: `i` contains itself, so it cannot be inlined
    "#]],
    );
}

#[test]
fn huge_expansions_are_refused() {
    let messages = |rules: String| {
        let syntax = read(&with_tokens(&rules), Dialect::Menhir, &ReadOptions::default());
        syntax.problems.into_iter().map(|it| it.message + "\n").collect::<String>()
    };
    expect![[r#"
        expanding the rules adds more than 1000000 symbols, the limit
    "#]]
    .assert_eq(&messages(format!("s: {} {{}}", "ioption(A) ".repeat(40))));
    expect![[r#"
        arguments nest more than 64 deep, the limit
    "#]]
    .assert_eq(&messages(format!("s: {}A {{}}", "list(".repeat(100_000))));
    expect![[r#"
        arguments nest more than 64 deep, the limit
    "#]]
    .assert_eq(&messages(format!("s: A{} {{}}", "?".repeat(100_000))));
}

#[test]
fn a_long_chain_of_inlined_rules_needs_no_stack() {
    let chain: String = (0..20_000).map(|n| format!("%inline r{n}: r{} {{}}\n", n + 1)).collect();
    check(
        &format!("s: r0 {{}}\n{chain}%inline r20000: A {{}}"),
        expect![[r#"
        $accept -> s  «s»
        s -> A [A]  «r0»
    "#]],
    );
}
