use expect_test::{Expect, expect};

use crate::scan::testing::{
    checked_read, problems, references, summary, summary_of, survives_editing,
};
use crate::{Dialect, ReadOptions};

const SAMPLE: &str = include_str!("../../../../tests/grammars/dialects/lemon.y");

fn check(text: &str, expected: Expect) {
    expected.assert_eq(&summary(text, Dialect::Lemon));
}

fn check_problems(texts: &[&str], expected: Expect) {
    expected.assert_eq(&texts.iter().map(|it| problems(it, Dialect::Lemon)).collect::<String>());
}

fn holds(condition: &str, defines: &[&str]) -> bool {
    let defines = defines.iter().map(|it| it.to_string()).collect();
    let options = ReadOptions { defines, ..ReadOptions::default() };
    let text = format!("%if {condition}\na ::= YES.\n%else\na ::= NO.\n%endif\n");
    summary_of(&checked_read(&text, Dialect::Lemon, &options), &text).contains("a -> YES")
}

#[test]
fn sample() {
    check(
        SAMPLE,
        expect![[r#"
        $accept -> program  «program»
        program -> stmt  «stmt»
        stmt -> SHOW expr  «SHOW expr(E)»
        stmt -> IF expr THEN stmt  «IF expr THEN stmt»
        stmt -> IF expr THEN stmt ELSE stmt  «IF expr THEN stmt ELSE stmt»
        expr -> expr PLUS expr [PLUS]  «expr(B) PLUS|MINUS(Op) expr(C)»
        expr -> expr MINUS expr [PLUS]  «expr(B) PLUS|MINUS(Op) expr(C)»
        expr -> expr TIMES expr [TIMES]  «expr(A) TIMES expr(C)»
        expr -> MINUS expr [NEGATE]  «MINUS expr(B)»
        expr -> NUMBER  «value(A)»
        expr -> NAME  «value(A)»
    "#]],
    );
    expect![[r#"
        E Element(1)
        A Lhs
        @Op Element(1)
        B Element(0)
        C Element(2)
        B Element(0)
        C Element(2)
        A Lhs
        C Element(2)
        A Lhs
        B Element(1)
    "#]]
    .assert_eq(&references(SAMPLE, Dialect::Lemon));
    survives_editing(SAMPLE, Dialect::Lemon);
}

#[test]
fn a_rule_takes_the_first_precedence_that_it_has() {
    check(
        "s ::= X A B. s ::= Y|B A. s ::= A. {} [B]\n%left A. %left B.",
        expect![[r#"
        $accept -> s  «s»
        s -> X A B [A]  «X A B»
        s -> Y A [B]  «Y|B A»
        s -> B A [B]  «Y|B A»
        s -> A [B]  «A»
    "#]],
    );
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
    check(
        text,
        expect![[r#"
        $accept -> s  «s»
        s -> t  «t»
        t -> X  «X»
    "#]],
    );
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
    check_problems(
        &texts,
        expect![[r#"
        rules: s/1
        rules: s/1
        rules: s/1
    "#]],
    );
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
    check_problems(
        &texts,
        expect![[r#"
            Error syntax-error «A»: expected `.` after `A`
            rules: s/1 t/1
            Error syntax-error «u»: expected `::=` after `u`
            rules: s/1 t/1
            Error syntax-error «(»: expected a label after `(`
            rules: s/1 t/1
            Error syntax-error «{»: this `{` is never closed
            rules: s/1 t/1
            Error syntax-error «|»: in Lemon each alternative is a rule of its own; `|` only joins tokens, as in `A|B`
            rules: s/1 t/1
            Error syntax-error «A»: expected `.` after `A`
            rules: s/1
            Error unknown-directive «%tokn»: Lemon has no `%tokn` declaration
            rules: s/1
            Error syntax-error «%ifdef»: this `%ifdef` has no `%endif`
            rules: s/1
            Error syntax-error «%if X Y»: a condition is made of macro names, `!`, `&&`, `||` and parentheses
            rules: s/1
            Error stray-character « »: a no-break space (U+00A0) is not allowed outside code and comments
            Error stray-character «‘+’»: the curly quote `‘` (U+2018) must be a straight `'`
            rules: s/1 t/1
        "#]],
    );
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
    check_problems(
        &texts,
        expect![[r#"
            Error unused-value «A»: the label `A` is never used in the rule's code
            Error unused-value «X»: the label `X` is never used in the rule's code
            rules: s/1
            Error redeclaration «A»: `A` is taken; only the left side and the first symbol may share a label
            rules: s/1
            Error type-clash «A»: `A` labels values of two types, `int` and `char`
            rules: s/1 t/1
            Error invalid-declaration «s»: Lemon does not allow the start symbol `s` on a right side; start from a new rule such as `input ::= s.`
            rules: s/1 s/1
            Error invalid-declaration «x»: `x` is not defined by any rule, so it cannot be a start symbol
            rules: s/1
            Error redeclaration «A»: `A` already has a precedence
            Error redeclaration «C»: `C` already has a fallback
            Error redeclaration «B»: `B` would be a second wildcard; Lemon allows one
            rules: s/1
            Error redeclaration «c»: `c` is already in use; a token class must come before its first mention
            rules: s/1
            Error syntax-error «b»: expected a token, whose name starts with a capital letter, found `b`
            Error rule-for-token «A»: `A` is a token, so it cannot have a rule
            rules: s/1 A/1
        "#]],
    );
}
