use expect_test::{Expect, expect};

use super::Node;
use crate::ProductionId;
use crate::dialects::textbook::tests::problems;
use crate::dialects::textbook::tests::read;

fn check(text: &str, expected: Expect) {
    expected.assert_eq(&problems(text, &read(text)));
}

/// The value of an expression, or why it has none.
fn value(expression: &str) -> String {
    let syntax = read(&format!("S -> {{: S.v = {expression} :}}"));
    assert_eq!(syntax.problems, []);
    let branch =
        |production, children| Node::Branch { production: ProductionId::new(production), children };
    let tree = [branch(1, vec![]), branch(0, vec![0])];
    let evaluation = syntax.attributes.as_ref().unwrap().evaluate(&syntax, &tree);
    evaluation.failure.map_or_else(|| evaluation.instances[0].value.to_string(), |it| it.reason)
}

#[test]
fn expressions() {
    for (expression, right) in [
        ("1 + 2 * 3 - 4 - 1", "2"),
        ("2 ^ 3 ^ 2", "512"),
        ("-2 ^ 2", "-4"),
        ("2 ^ -2 * 3", "0.75"),
        ("max(7 % 4, abs(−2.5)) + floor(1.5) + len(“ab”)", "6"),
        ("\"t\" + 1 + \":}\"", "\"t1:}\""),
        ("not 1 > 2 and 2 ≤ 2 && \"a\" < \"b\"", "true"),
        ("if 1 == 1 then 5 else 1 / 0", "5"),
        ("true or 1 / 0 == 1", "true"),
        ("1 / 0", "cannot be computed: division by zero"),
        ("true * 2", "cannot be computed: `*` does not apply to true and 2"),
        ("10 ^ 400", "cannot be computed: `^` gives no finite number"),
    ] {
        assert_eq!(value(expression), right, "{expression}");
    }
}

#[test]
fn well_formed_grammars() {
    check(
        "E -> E1 + T {: E.v = E1.v + T.v :} | T {: E.v = T.v :}\nT -> n {: T.v = n.val :}",
        expect![],
    );
    check(
        "S' -> S {: S.d = 0 :}\nS -> ( S ) {: S[1].d = S.d + 1\n require S.d < 3 :} | x",
        expect![],
    );
    check("<a b> ::= x {: <a b>.v = 1 :}", expect![]);
}

#[test]
fn bad_names_and_syntax() {
    check(
        "S -> A A {: S.v = A.v; S.w = A[3].v; S.x = B.v; S.y = ; S.z = 1 2 :}\n\
         A -> a {: a.v = 1; A.v = 1 :} | A b {: A[1].v = 2 :}",
        expect![[r#"
            Error invalid-equation at `A.v`: the right side has several `A`: write `A[1]` to `A[2]`
            Error invalid-equation at `A[3].v`: there is no `A[3]`: the right side has 2 `A`
            Error invalid-equation at `B.v`: there is no `B` in this alternative
            Error invalid-equation at `;`: expected a number, a quoted string or an attribute such as `E.v`, found `;`
            Error invalid-equation at `2`: expected an operator or `;`, found `2`
            Error invalid-equation at `a.v`: `a.v` belongs to a terminal, so it comes from the input
            Error invalid-equation at `A[1].v`: `A.v` is synthesized elsewhere, so only rules for `A` define it
        "#]],
    );
}

#[test]
fn missing_and_doubled_equations() {
    check(
        "S -> A {: S.v = A.v + A.typo; S.v = 2 :} | A b {: A.i = 1 :}\nA -> a {: A.v = A.i :}",
        expect![[r#"
            Error missing-equation at `A`: this alternative needs an equation for `A.i`
            Error missing-equation at `A.typo`: no equation defines `A.typo`
            Error duplicate-equation at `S.v = 2`: `S.v` already has an equation in this alternative
            Error missing-equation at `A b`: this alternative needs an equation for `S.v`
        "#]],
    );
    check(
        "S -> ( S ) {: S[1].d = S.d + 1 :} | x",
        expect![[r#"
        Error missing-equation at `S`: nothing defines the inherited `S.d` at the root; add a rule `S' -> S` that does
    "#]],
    );
}

#[test]
fn cycles() {
    check(
        "S -> a {: S.v = S.v :}",
        expect![[r#"
        Error circular-attributes at `S.v = S.v`: circular attributes: `S.v` needs `S.v`
    "#]],
    );
    check(
        "S -> A {: A.i = A.s :}\nA -> B {: B.i = A.i; A.s = B.s :}\nB -> b {: B.s = B.i :}",
        expect![[r#"
            Error circular-attributes at `A.i = A.s`: circular attributes: `A.i` needs `A.s`, which needs `A.i`
        "#]],
    );
}

#[test]
fn no_cycle_where_only_merged_dependencies_have_one() {
    check(
        "S -> A {: A.i = A.t; A.j = A.s :}\n\
         A -> a {: A.s = A.i; A.t = 0 :} | b {: A.s = 0; A.t = A.j :}",
        expect![],
    );
}

#[test]
fn deep_nesting_is_refused() {
    check(
        &format!("S -> a {{: S.v = {} :}}", "(".repeat(100_000)),
        expect![[r#"
        Error invalid-equation at `(`: nested deeper than the limit of 100
    "#]],
    );
}
