use expect_test::{Expect, expect};

use crate::diagnostics::Code;
use crate::diagnostics::examples::check_examples;
use crate::explanation::classes::{Effort, classes};
use crate::explanation::why::why_in_conflict;
use crate::fixture::{analyse, at_cursor, place};
use crate::ide::hover::attributes::{attribute_hover, attribute_summary};
use crate::ide::lenses::lenses;
use crate::markup::ticked;

fn check_comments(text: &str, expected: Expect) {
    let (analysis, mut found) = (analyse(text), Vec::new());
    check_examples(&analysis, &mut found);
    let lines = found.iter().map(|it| {
        format!(
            "{} {:?} {}: {}\n",
            place(&analysis, it.range),
            it.severity,
            it.code.name(),
            it.message
        )
    });
    expected.assert_eq(&lines.collect::<String>());
}

#[test]
fn examples_that_hold_are_silent() {
    check_comments("// accept: id+id\n// reject: id +\n// reject:\nE -> E + id | id", expect![]);
    check_comments(
        "%token N \"number\"\n%%\n/* accept: number '+' N */\ne: e '+' N | N;",
        expect![],
    );
}

#[test]
fn examples_that_fail_say_why() {
    check_comments(
        "// accept: id +\n// reject: id\n// accept: id * id\n// reject: idd\n\
         // accept: whatever the old parser did\nE -> E + id | id",
        expect![[r#"
            1:4 `accept: id +` Warning failed-example: This example is rejected: the parser stops at the end of the input, expecting `id`.
            2:4 `reject: id` Warning failed-example: This example is accepted, but should be rejected.
            3:15 `*` Warning failed-example: This example is rejected: `*` is not a token of the grammar.
            4:12 `idd` Warning invalid-example: Not checked as an example: `idd` is not a token of the grammar. Did you mean `id`?
            5:12 `whatever` Hint invalid-example: Not checked as an example: `whatever` is not a token of the grammar.
        "#]],
    );
    check_comments(
        "// accept: n:9\nS -> n {: require n.val < 5 :}",
        expect![[r#"
        1:4 `accept: n:9` Warning failed-example: This example is rejected: `require n.val < 5` is false, with n.val = 9.
    "#]],
    );
}

#[test]
fn an_example_with_renamed_tokens_is_not_prose() {
    let fails = |grammar: &str, input: &str| {
        let mut found = Vec::new();
        check_examples(&analyse(&format!("// accept: {input}\n{grammar}")), &mut found);
        found[0].code == Code::FAILED_EXAMPLE
    };
    for grammar in ["E -> E + num | num | a", "%token num\n%%\ne: e '+' num | num | 'a';"] {
        for input in ["id + id", "x * y", "id id", "NUMBER PLUS NUMBER", "num plus id", "x+y z"] {
            assert!(fails(grammar, input), "{input}");
        }
        for prose in [
            "see RFC 822",
            "old syntax",
            "a list, possibly empty, ending here",
            "the + is optional",
        ] {
            assert!(!fails(grammar, prose), "{prose}");
        }
    }
}

#[test]
fn examples_wait_for_a_whole_grammar() {
    check_comments("// accept: a b\nS -> a <B>", expect![]);
}

#[test]
fn only_a_glr_parser_tries_every_choice() {
    let rules = "%%\n// accept: a x z\n// reject: a x x\ns: p 'x' 'y' | q 'x' 'z'; p: 'a'; q: 'a';";
    check_comments(
        rules,
        expect![[r#"
        2:4 `accept: a x z` Warning failed-example: This example is rejected: the parser stops at `'z'` (token 3), expecting `'y'`. Another choice at a conflict would accept it.
    "#]],
    );
    check_comments(&format!("%glr-parser\n{rules}"), expect![]);
}

#[test]
fn the_lens_sits_on_the_start_symbol() {
    let analysis = analyse("%start S\nR -> L\nS -> L = R | R\nL -> * R | id");
    let lenses = lenses(&analysis);
    let lines = lenses
        .iter()
        .map(|it| format!("{} {}: {}\n", place(&analysis, it.range), it.view, it.title));
    expect![[r#"
        3:1 `S` states: 10 states
        3:1 `S` table: ACTION/GOTO
        3:1 `S` sets: FIRST/FOLLOW
        3:1 `S` explorer: Explorer
        3:1 `S` classify: not LL(1) (rules 2, 3) · not LR(0), SLR(1) (state 2) · LALR(1) ✓ 10 states · LR(1) ✓ 14 states
    "#]].assert_eq(&lines.collect::<String>());
}

#[test]
fn each_way_not_to_be_ll1() {
    let grammars = ["S -> S a | a", "S -> a b | a c", "S -> A a\nA -> ε | a", "S -> A | ε\nA -> ε"];
    let reason = |text| {
        let ll1 = classes(&analyse(text), Effort::Command).unwrap().remove(0);
        ticked(&ll1.obstacle.unwrap().reason) + "\n"
    };
    expect![[r#"
        `S → S a` is left-recursive.
        `S → a b` and `S → a c` can both begin with `a`.
        `A → a` can begin with `a`, which can also follow an empty `A → ε`.
        `S` can be empty by `S → A` and by `S → ε`.
    "#]]
    .assert_eq(&grammars.map(reason).concat());
}

#[test]
fn lr1_is_decided_without_counting_its_states() {
    let padding = format!("\nS -> {}", "p ".repeat(400));
    for (text, right) in [
        ("S -> a A d | b B d | a B e | b A e\nA -> c\nB -> c", true),
        ("S -> A x y | B x z\nA -> a\nB -> a", false),
        ("S -> S S | a", false),
    ] {
        let analysis = analyse(&(text.to_owned() + &padding));
        let lr1 = |effort| {
            classes(&analysis, effort).unwrap().pop().map(|it| (it.holds, it.states.is_some()))
        };
        assert_eq!(lr1(Effort::Keystroke), Some((Some(right), false)), "{text}");
        assert_eq!(lr1(Effort::Command), Some((Some(right), true)), "{text}");
    }
}

#[test]
fn a_conflict_says_where_its_token_comes_from() {
    let analysis = analyse("%method slr\nS -> L = R | R\nL -> * R | id\nR -> L");
    let automaton = analysis.automaton().unwrap();
    let page = why_in_conflict(&analysis, automaton, &automaton.tables.conflicts()[0]);
    expect![[r#"
        Why `=` can follow `R → L`:

          L → * R    what follows L follows R
          S → L = R  = can follow L
    "#]]
    .assert_eq(&page.text().text);
}

#[test]
fn attributes_say_which_way_they_flow() {
    let (analysis, cursor) = at_cursor("S -> A {: A.d = 1 :}\nA¦ -> a {: A.v = A.d :}");
    let symbol = analysis.syntax().occurrence_at(cursor).unwrap().symbol;
    expect![[r#"
        - ↑ Synthesized attributes: `v`
        - ↓ Inherited attributes: `d`"#]]
    .assert_eq(&attribute_summary(&analysis, symbol).markdown(&|_| None));
    let (analysis, cursor) = at_cursor("S -> A {: A.d = 1 :}\nA -> a {: A.v = A.¦d :}");
    expect![[r#"
        `A.d` is inherited ↓: the rules that use `A` define it.

        ```text
        A.d = 1
        ```"#]]
    .assert_eq(&attribute_hover(&analysis, cursor).unwrap().page.markdown(&|_| None));
}

#[test]
fn examples_share_one_budget() {
    let doubling: String = (0..40).map(|it| format!("n{it} -> n{0} n{0}\n", it + 1)).collect();
    let text = format!("{}S -> n0 x\n{doubling}n40 ->", "// accept: x\n".repeat(100));
    check_comments(
        &text,
        expect![[r#"
        1:4 `accept: x` Warning limit-exceeded: Not checked: it needs more than 200,000 steps of the parser.
        2:4 `accept: x` Warning limit-exceeded: Not checked: it needs more than 200,000 steps of the parser.
        3:4 `accept: x` Warning limit-exceeded: Not checked: it needs more than 200,000 steps of the parser.
        4:4 `accept: x` Warning limit-exceeded: Not checked from here on: the examples have used up the limit of 500,000 steps.
    "#]],
    );
}
