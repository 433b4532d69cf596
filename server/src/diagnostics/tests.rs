use std::sync::Arc;

use expect_test::{Expect, expect};

use super::{Baseline, Code, MAX_DIAGNOSTICS, diagnostics};
use crate::db::Analysis;
use crate::fixture::{analyse, place};

fn shown(analysis: &Analysis, baseline: Option<&Baseline>) -> String {
    let mut out = String::new();
    for it in diagnostics(analysis, baseline) {
        let (at, code) = (place(analysis, it.range), it.code.name());
        out += &format!("{at} {:?} {code}: {}\n", it.severity, it.message);
        for (crate::db::Place { range, .. }, label) in &it.related {
            out += &format!("  {}: {label}\n", place(analysis, *range));
        }
    }
    out
}

fn check(text: &str, expected: Expect) {
    expected.assert_eq(&shown(&analyse(text), None));
}

/// Each diagnostic as its line, severity and first words.
fn check_edit(saved: &str, old: &str, new: &str, expected: Expect) {
    assert!(saved.contains(old));
    let baseline = Baseline::saved(Arc::new(saved.to_owned()));
    let all = shown(&analyse(&saved.replacen(old, new, 1)), Some(&baseline));
    let heads = all.lines().filter(|it| !it.starts_with(' '));
    let heads = heads.map(|it| format!("{}\n", it.split(": reduce ").next().unwrap()));
    expected.assert_eq(&heads.collect::<String>());
}

#[test]
fn one_message_lists_all_tokens_of_a_rule() {
    check(
        "%token N\n%%\ne: e '+' e { add(); }\n | e '*' N\n | N;",
        expect![[r#"
            3:4 `e '+' e` Warning shift-reduce: Shift/reduce conflicts on '+' and '*': reduce `e → e '+' e` or shift, in state 6. By default the parser shifts.
              3:4 `e '+' e`: `e → e '+' e` shifts '+'
              4:4 `e '*' N`: `e → e '*' N` shifts '*'
        "#]],
    );
}

#[test]
fn a_reduce_reduce_conflict_names_the_rival_and_the_rule_that_it_shuts_out() {
    check(
        "%%\ns: a | b;\na: 'x';\nb: 'x';",
        expect![[r#"
            3:4 `'x'` Warning reduce-reduce: Reduce/reduce conflict on $end: reduce `a → 'x'` or `b → 'x'`, in state 1. By default the parser reduces the first.
              4:4 `'x'`: `b → 'x'` can be reduced too
            4:4 `'x'` Warning never-reduced: The parser never reduces `b → 'x'`: conflicts are always resolved against it.
        "#]],
    );
}

#[test]
fn a_conflict_of_a_mid_rule_action_sits_on_the_action() {
    check(
        "%%\ns: { open(); } 'a' '=' | 'a' '(';",
        expect![[r#"
            2:4 `{ open(); }` Warning shift-reduce: Shift/reduce conflict on 'a': reduce `$@1 → ε` or shift, in state 0. By default the parser shifts.
              2:26 `'a' '('`: `s → 'a' '('` shifts 'a'
            2:4 `{ open(); }` Warning never-reduced: The parser never reduces `$@1 → ε`: conflicts are always resolved against it.
        "#]],
    );
}

const IF: &str = "%expect 1\n%%\ns: 'i' s\n | 'i' s 'e' s\n | 'x'\n ;";

#[test]
fn expected_conflicts_are_hints() {
    check(
        IF,
        expect![[r#"
            3:4 `'i' s` Hint shift-reduce: Expected shift/reduce conflict on 'e': reduce `s → 'i' s` or shift, in state 4. By default the parser shifts.
              4:4 `'i' s 'e' s`: `s → 'i' s 'e' s` shifts 'e'
        "#]],
    );
}

#[test]
fn a_wrong_count_is_an_error_on_the_directive() {
    check(
        "%expect 2\n%%\ns: 'x';",
        expect![[r#"
        1:1 `%expect 2` Error wrong-expect: Expected 2 shift/reduce conflicts, but the grammar has 0.
    "#]],
    );
}

#[test]
fn a_rule_can_expect_its_own_conflicts() {
    check(
        "%%\ns: 'i' s %expect 2 | 'i' s 'e' s | 'x';",
        expect![[r#"
            2:4 `'i' s` Hint shift-reduce: Expected shift/reduce conflict on 'e': reduce `s → 'i' s` or shift, in state 4. By default the parser shifts.
              2:22 `'i' s 'e' s`: `s → 'i' s 'e' s` shifts 'e'
            2:10 `%expect 2` Error wrong-expect: Expected 2 shift/reduce conflicts, but this alternative has 1.
        "#]],
    );
}

#[test]
fn a_new_conflict_stands_out_among_expected_ones() {
    check_edit(
        IF,
        " ;",
        " | 'y' t\n ;\nt: 'a' | t t;",
        expect![[r#"
            1:1 `%expect 1` Error wrong-expect: Expected 1 shift/reduce conflict, but the grammar has 2.
            3:4 `'i' s` Hint shift-reduce: Expected shift/reduce conflict on 'e'
            8:10 `t t` Warning shift-reduce: New shift/reduce conflict on 'a'
        "#]],
    );
}

#[test]
fn expected_conflicts_stay_quiet_while_a_name_is_half_typed() {
    check_edit(
        IF,
        " ;",
        " | 'y' t\n ;\nt: half | t t;",
        expect![[r#"
            3:4 `'i' s` Hint shift-reduce: Expected shift/reduce conflict on 'e'
            8:4 `half` Error undefined-symbol: `half` is not a token and has no rule.
            8:11 `t t` Warning shift-reduce: New shift/reduce conflict on half
        "#]],
    );
}

#[test]
fn conflicts_stay_old_when_rules_states_and_actions_are_renumbered() {
    let saved = "%%\ns: 'z' | t;\nt: { a(); } 'a' '=' | 'a' '(';";
    check_edit(
        saved,
        "'z'",
        "'z' { b(); } 'y' | 'w' 'v'",
        expect![[r#"
            3:4 `{ a(); }` Warning shift-reduce: Shift/reduce conflict on 'a'
            3:4 `{ a(); }` Warning never-reduced: The parser never reduces `$@2 → ε`: conflicts are always resolved against it.
        "#]],
    );
}

#[test]
fn a_rename_brings_no_new_conflict() {
    check_edit(
        "%%\ne: e e | 'n';",
        "e: e e",
        "expr: expr expr",
        expect![[r#"
            2:7 `expr expr` Warning shift-reduce: Shift/reduce conflict on 'n'
        "#]],
    );
}

#[test]
fn a_group_with_old_and_new_conflicts_lists_the_new_ones() {
    check_edit(
        "%%\ne: e '+' e | 'n';",
        "'n'",
        "'n' | e '!'",
        expect![[r#"
            2:4 `e '+' e` Warning shift-reduce: New shift/reduce conflict on '!'
        "#]],
    );
}

#[test]
fn twin_alternatives_are_told_apart() {
    check(
        "%%\ns: 'a' | 'a';",
        expect![[r#"
            2:4 `'a'` Warning reduce-reduce: Reduce/reduce conflict on $end: reduce `s → 'a'` or a copy of it, in state 1. By default the parser reduces the first.
              2:10 `'a'`: `s → 'a'` can be reduced too
            2:10 `'a'` Warning never-reduced: The parser never reduces `s → 'a'`: conflicts are always resolved against it.
        "#]],
    );
}

#[test]
fn the_example_of_a_group_with_two_causes_says_which_conflict_it_is_about() {
    let analysis = analyse("%%\ns: a 'x' 'y' | b 'x' 'z' | a 'w' | b 'w';\na: 'q';\nb: 'q';");
    crate::explanation::all(&analysis).unwrap();
    expect![[r#"
        The parser rejects `'q' 'x' 'z'`, which the rules allow. Reduce/reduce conflicts on 'x' and 'w': reduce `a → 'q'` or `b → 'q'`, in state 1. By default the parser reduces the first.
        On 'x' in state 1: One more token would decide: `'q' • 'x' 'y'` or `'q' • 'x' 'z'`."#]].assert_eq(&diagnostics(&analysis, None)[0].message);
}

#[test]
fn one_operator_without_precedence_is_one_message() {
    let operators = ('a'..='j').map(|it| format!("'{it}'")).collect::<Vec<_>>();
    let rules: String = operators.iter().map(|it| format!(" | e {it} e")).collect();
    let message_for = |mistake: &str| {
        let text = format!("%left {}\n%%\ne: 'n'{rules}\n | {mistake};", operators.join(" "));
        let found = diagnostics(&analyse(&text), None);
        assert_eq!(found.len(), 1, "{found:#?}");
        format!("{}: {}", &text[found[0].range], found[0].message)
    };
    expect!["e '?' e: Shift/reduce conflicts on 'a', 'b', 'c' and 8 more: reduce `e → e '?' e` or shift, in state 25. By default the parser shifts. The tokens are 'a', 'b', 'c', 'd', 'e', 'f', 'g', 'h', 'i', 'j' and '?'. Precedence does not settle it on `'a'`: the rule's last token, `'?'`, has none. Shifting in `e → e '?' e` also conflicts with reducing 10 other rules."].assert_eq(&message_for("e '?' e"));
    expect!["e 'a' e: Shift/reduce conflict on '!': reduce `e → e 'a' e` or shift, in state 15. By default the parser shifts. Precedence does not settle it: `'!'` has none. Shifting in `e → e '!'` also conflicts with reducing 9 other rules."].assert_eq(&message_for("e '!'"));
}

#[test]
fn an_undefined_symbol_gets_a_suggestion_and_causes_nothing_else() {
    check(
        "%token NUMBER\n%expect 1\n%%\ns: NUMBRE | exrp;\nexpr: expr expr | NUMBER;",
        expect![[r#"
        4:4 `NUMBRE` Error undefined-symbol: `NUMBRE` is not a token and has no rule. Did you mean `NUMBER`?
        4:13 `exrp` Error undefined-symbol: `exrp` is not a token and has no rule. Did you mean `expr`?
    "#]],
    );
}

#[test]
fn useless_symbols_and_rules() {
    check(
        "%token A SPARE\n%%\ns: A | never;\nnever: never A;\nisland: A;",
        expect![[r#"
        1:10 `SPARE` Hint unused-token: No rule uses the token `SPARE`.
        3:8 `never` Warning useless-rule: This alternative never matches, because `never` derives no sentence.
        4:1 `never` Warning unproductive-nonterminal: `never` derives no sentence: each alternative needs a nonterminal that never ends. It lacks a base case.
        5:1 `island` Warning unreachable-nonterminal: `island` is never used: no sentence of the start symbol holds it.
    "#]],
    );
}

#[test]
fn a_start_symbol_without_a_sentence_is_an_error() {
    check(
        "%%\ns: s t;\nt: 'a';",
        expect![[r#"
        2:1 `s` Error unproductive-nonterminal: `s` derives no sentence: each alternative needs a nonterminal that never ends. It lacks a base case.
    "#]],
    );
}

#[test]
fn a_half_typed_rule_is_one_error() {
    check(
        "%%\ns: a { if (x) { ;\na: b | b;\nb: 'x';\nc: 'y';",
        expect![[r#"
            2:6 `{` Error syntax-error: This `{` has no closing `}`.
        "#]],
    );
}

#[test]
fn a_flood_is_capped_and_says_so() {
    let alternatives: Vec<String> = (0..2 * MAX_DIAGNOSTICS).map(|n| format!("u{n}")).collect();
    let found = diagnostics(&analyse(&format!("%%\ns: {};", alternatives.join(" | "))), None);
    assert_eq!(found.len(), MAX_DIAGNOSTICS + 1);
    assert_eq!(found[0].code, Code::TOO_MANY_DIAGNOSTICS);
}
