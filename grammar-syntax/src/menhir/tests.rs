use expect_test::{Expect, expect};

use crate::Dialect;
use crate::scan::testing::{problems, references, summary, survives_editing};

const SAMPLE: &str = include_str!("../../../tests/grammars/dialects/menhir.mly");

fn with_tokens(rules: &str) -> String {
    format!("%left \"b\" P\n%token A B \"b\"\n%start <[> `T] -> t> s\n%%\n{rules}")
}

fn check(rules: &str, expected: Expect) {
    expected.assert_eq(&summary(&with_tokens(rules), Dialect::Menhir));
}

fn check_problems(texts: &[&str], expected: Expect) {
    let all = texts.iter().map(|it| problems(&with_tokens(it), Dialect::Menhir));
    expected.assert_eq(&all.collect::<String>());
}

#[test]
fn sample() {
    expect![].assert_eq(&summary(SAMPLE, Dialect::Menhir));
    survives_editing(SAMPLE, Dialect::Menhir);
    survives_editing(SAMPLE, Dialect::Ocamlyacc);
}

#[test]
fn alternatives_share_an_action_and_its_precedence() {
    check("s: x = A | x = \"b\"; { x } %prec P [@name n] | | A A { () };;", expect![]);
}

#[test]
fn anonymous_rules_in_both_syntaxes() {
    let text = "s: f(A) f(B) t {}\nf(X): list(A B {} | B {}) {}\nlet t := (x, _) = midrule(A | B; A); <F>";
    check(text, expect![]);
    survives_editing(&with_tokens(text), Dialect::Menhir);
}

#[test]
fn a_rule_may_hide_one_of_the_library() {
    check("s: separated_list(A, B) loption {}\nloption: A {}", expect![]);
}

#[test]
fn code_may_hold_any_delimiter() {
    check("s: A { (* } \"*)\" *) '}', \"}\n\", (x' : 'a), '\"', '\\'' } /* { */ // {\n%% } (*", expect![]);
}

#[test]
fn references_are_variables_and_numbers() {
    let rules = "s: x = A y = A B { x.y, {x = x}, f ~x:$startpos(y), $3, $endpos($0), $1, $4 }
        | pun = A { { pun } }
        let t := ~ = s; { s }";
    expect![].assert_eq(&references(&with_tokens(rules), Dialect::Menhir));
}

#[test]
fn part_of_a_grammar_has_no_errors() {
    expect![].assert_eq(&summary("%%\n%public e: term PLUS {}", Dialect::Menhir));
    expect![].assert_eq(&summary("%start <t> e\n%%\ne: term PLUS {}", Dialect::Menhir));
    check("s: t {}\n%public u: A {}", expect![]);
}

#[test]
fn ocamlyacc_lacks_the_extensions() {
    let text = "%token a\n%start s\n%type <t> s\n%%\ns: a {}\nt: a* {}\nt: x = a {}\nu: a | a {}";
    expect![].assert_eq(&problems(text, Dialect::Ocamlyacc));
}

#[test]
fn one_error_at_the_cause() {
    let texts = [
        "s: A\nt: B {}",
        "s: A { match x with\n  | Y -> {\n| B {}\nt: B {}",
        "s: list(A {}\nt: B {}",
        "s: x = {}\nt: B {}",
        "s: A {}\nu\nt: B {}",
        "s: A { \"x }\nt: B {}",
        "s: A {} (* open\nt: B {}",
        "let s := x = A { x }\nlet t := B",
        "let s :=\nlet t := B",
    ];
    check_problems(&texts, expect![]);
    expect![].assert_eq(&problems("%token <int A\n%start <t> s\ns: {}", Dialect::Menhir));
}

#[test]
fn refuses_what_menhir_refuses() {
    let texts = ["s: t {}\nt: A {}\nt: B {}", "%inline s: A {}", "s: A %prec P {} %prec P"];
    check_problems(&texts, expect![]);
    let text = "%token A \"a\" B \"a\" A\n%start s\n%%\ns: A {}";
    expect![].assert_eq(&problems(text, Dialect::Menhir));
}
