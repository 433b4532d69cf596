use expect_test::expect;

use crate::Dialect::Yecc;
use crate::scan::testing::{problems, references, summary, survives_editing};

const HEAD: &str = "Nonterminals s t. Terminals a 'b' '+' '-'. Rootsymbol s.\n";

#[test]
fn a_rule_takes_the_precedence_of_its_left_side_or_last_ranked_symbol() {
    let rules = "Left 5 '+'. Unary 9 t.\ns -> s '+' 'a'.\ns -> t b.\nt -> '-' s.\nt -> '$empty'.";
    expect![[r#"
        $accept -> s  «s»
        s -> s '+' a ['+']  «s '+' 'a'»
        s -> t b [t]  «t b»
        t -> '-' s [t]  «'-' s»
        t -> [t]  «'$empty'»
    "#]]
    .assert_eq(&summary(&format!("{HEAD}{rules}"), Yecc));
}

#[test]
fn values_are_found_outside_strings_and_comments() {
    let rule = "s -> a b : {'$2', \"'$1'\", $', $., 1.5, % '$1'\n '$3'}.";
    expect![[r#"
        '$2' Element(1)
        '$3' Unresolved
        Error value-out-of-range «$3»: `$3` is out of range: the alternative has 2 symbols
    "#]]
    .assert_eq(&references(&format!("{HEAD}{rule}"), Yecc));
}

#[test]
fn one_slip_leaves_the_other_rules() {
    let rules = "s -> a | b.\ns -> .\ns -> t\nt -> a : f('$1')\nt -> b.\n";
    expect![[r#"
        Error syntax-error «|»: expected `:` or `.` (each alternative is a rule of its own), found `|`
        Error syntax-error «.»: expected a symbol or `'$empty'`, found `.`
        Error syntax-error «t»: expected `.` after `t`
        Warning syntax-error «: f('$1')»: this code seems to lack its `.`, so yecc takes the next rule for a part of it
        rules: s/1 s/1 s/1 t/1
    "#]].assert_eq(&problems(&format!("{HEAD}{rules}"), Yecc));
}

#[test]
fn every_symbol_must_be_listed() {
    expect![[r#"
        Error invalid-declaration «c»: neither `Terminals` nor `Nonterminals` lists `c`
        Error invalid-declaration «u»: `Nonterminals` does not list `u`
        rules: s/1 u/1
    "#]]
    .assert_eq(&problems(&format!("{HEAD}Left 1 c.\ns -> u.\nu -> a."), Yecc));
}

#[test]
fn any_edit_can_be_read() {
    survives_editing(include_str!("../../../../tests/grammars/dialects/yecc.yrl"), Yecc);
}
