use expect_test::expect;

use crate::Dialect::Lalrpop;
use crate::ReadOptions;
use crate::scan::testing::{
    checked_read, problems, references, summary, summary_of, survives_editing,
};

#[test]
fn macros_keep_the_alternatives_whose_conditions_hold() {
    let text = r#"grammar;
        pub S: () = M<"x", "no"> (<T> ",")* => ();
        pub T = M<"y", "yes">;
        M<X, F>: () = { X => (), "!" X if F ~~ "^y" => () };"#;
    expect![[r#"
        $accept -> #S S  «S»
        $accept -> #T T  «T»
        S -> M<"x", "no">  «M<"x", "no"> (<T> ",")*»
        S -> M<"x", "no"> (<T> ",")+  «M<"x", "no"> (<T> ",")*»
        T -> M<"y", "yes">  «M<"y", "yes">»
        M<"x", "no"> -> "x"  «X»
        M<"y", "yes"> -> "y"  «X»
        M<"y", "yes"> -> "!" "y"  «"!" X»
        (<T> ",")+ -> T ","  «(<T> ",")*»
        (<T> ",")+ -> (<T> ",")+ T ","  «(<T> ",")*»
    "#]]
    .assert_eq(&summary(text, Lalrpop));
}

#[test]
fn each_level_of_precedence_is_a_nonterminal() {
    let text = r#"grammar;
        pub E: () = {
            #[precedence(level="0")] "n" => (),
            #[precedence(level="1")] #[assoc(side="right")] E "^" E => (),
            #[precedence(level="2")] #[assoc(side="left")] E Op E => (),
        };
        #[inline] Op = { "+", "-" };"#;
    expect![[r#"
        $accept -> E  «E»
        E0 -> "n"  «"n"»
        E1 -> E0 "^" E1  «E "^" E»
        E1 -> E0  «E»
        E -> E "+" E1  «E Op E»
        E -> E "-" E1  «E Op E»
        E -> E1  «E»
    "#]]
    .assert_eq(&summary(text, Lalrpop));
}

#[test]
fn a_feature_switches_an_alternative_on() {
    let text = r#"grammar; pub S = { "a", #[cfg(feature = "more")] "b" };"#;
    let options = ReadOptions { defines: vec!["more".to_owned()], ..ReadOptions::default() };
    assert!(!summary(text, Lalrpop).contains("S -> \"b\""));
    assert!(summary_of(&checked_read(text, Lalrpop, &options), text).contains("S -> \"b\""));
}

#[test]
fn a_name_that_code_uses_as_a_field_is_no_reference() {
    let text = r#"grammar; pub S: P = <a:"a"> <b:"b"> => P { a: a.b, b };"#;
    expect![[r#"
        a Element(0)
    "#]]
    .assert_eq(&references(text, Lalrpop));
}

#[test]
fn one_slip_leaves_the_other_rules() {
    let text =
        "grammar;\npub A = \"a\" | B;\nB = { \"b\" => 1 };\nC = <c:\"c\">\nD = (A | B);\nE = A;";
    expect![[r#"
        Error syntax-error «|»: expected `;`, or braces around several alternatives, found `|`
        Error untyped-value «B»: `B` needs a type, as in `B: Type =`: code does not show it
        Error syntax-error «>»: expected `;` after `>`
        Error syntax-error «|»: expected `)`, since a choice needs a rule of its own, found `|`
        rules: A/1 B/1 C/1 D/0 E/1
    "#]]
    .assert_eq(&problems(text, Lalrpop));
}

#[test]
fn any_edit_can_be_read() {
    survives_editing(include_str!("../../../../tests/grammars/dialects/lalrpop.lalrpop"), Lalrpop);
}
