use expect_test::{Expect, expect};

use super::Fixture;
use crate::Method::{self, Lalr, Lr0, Slr};

fn check(method: Method, grammar: &str, expected: Expect) {
    expected.assert_eq(&Fixture::new(grammar, method).describe());
}

#[test]
fn operators_without_precedence() {
    check(
        Lalr,
        "top: e $
         e: e + e | - e | N",
        expect![[r#"
            on +: Ambiguous, Some(Operators { left: Rule(2), right: Rule(1) })
              [e: - [e: e • + e]]
              [e: [e: - e •] + e]
              input: - N • + N
            on +: Ambiguous, Some(Operators { left: Rule(1), right: Rule(1) })
              [e: e + [e: e • + e]]
              [e: [e: e + e •] + e]
              input: N + N • + N
        "#]],
    );
}

#[test]
fn dangling_else() {
    check(
        Lalr,
        "top: s $
         s: IF s | IF s ELSE s | X",
        expect![[r#"
            on ELSE: Ambiguous, Some(DanglingElse { short: Rule(1), long: Rule(2) })
              [s: IF [s: IF s • ELSE s]]
              [s: IF [s: IF s •] ELSE s]
              input: IF IF X • ELSE X
        "#]],
    );
}

#[test]
fn dangling_else_as_an_optional_part() {
    check(
        Lalr,
        "top: s $
         s: IF s opt | X
         opt: | ELSE s",
        expect![[r#"
            on ELSE: Ambiguous, Some(DanglingElse { short: Rule(3), long: Rule(1) })
              [s: IF [s: IF s [opt: • ELSE s]] [opt:]]
              [s: IF [s: IF s [opt: •]] [opt: ELSE s]]
              input: IF IF X • ELSE X
        "#]],
    );
}

#[test]
fn the_same_alternative_twice() {
    check(
        Lalr,
        "top: s $
         s: A | A",
        expect![[r#"
            on $: Ambiguous, Some(Duplicate { first: Rule(1), second: Rule(2) })
              [top: [s: A •] $]
              [top: [s: A •] $]
              input: A •
        "#]],
    );
}

#[test]
fn two_ways_to_derive_nothing() {
    check(
        Lalr,
        "top: s $
         s: opt X
         opt: | list
         list: | list A B",
        expect![[r#"
            on X: Ambiguous, Some(TwoEmpties { first: Rule(2), second: Rule(3) })
              [s: [opt: •] X]
              [s: [opt: [list: •]] X]
              input: • X
        "#]],
    );
}

#[test]
fn an_empty_rule_forces_a_choice() {
    check(
        Lalr,
        "top: s $
         s: action ID = ID | ID ( )
         action:",
        expect![[r#"
            on ID: Lookahead(1), Some(EarlyChoice { empty: Rule(3) })
              [s: • ID ( )]
              [s: [action: •] ID = ID]
              input: • ID ( )
        "#]],
    );
}

#[test]
fn a_trailing_separator() {
    check(
        Lalr,
        "top: s $
         s: ( items comma )
         items: X | X , items
         comma: | ,",
        expect![[r#"
            on ,: Lookahead(1), Some(TrailingSeparator { list: Rule(3) })
              [s: ( [items: X • , items] comma )]
              [s: ( [items: X •] [comma: ,] )]
              input: ( X • , X )
        "#]],
    );
}

#[test]
fn merged_states_show_both_contexts() {
    check(
        Lalr,
        "top: s $
         s: A x D | B y D | A y E | B x E
         x: C
         y: C",
        expect![[r#"
            on D: Method(Ielr), Some(MergedStates)
              [s: A [x: C •] D]
              [s: B [y: C •] D]
              input: A C • D
            on E: Method(Ielr), Some(MergedStates)
              [s: B [x: C •] E]
              [s: A [y: C •] E]
              input: B C • E
        "#]],
    );
}

#[test]
fn three_more_tokens_decide() {
    check(
        Lalr,
        "top: s $
         s: a X X X Y | b X X X Z
         a: A
         b: A",
        expect![[r#"
            on X: Lookahead(3), None
              [s: [a: A •] X X X Y]
              [s: [b: A •] X X X Z]
              input: A • X X X Y
        "#]],
    );
}

#[test]
fn unbounded_lookahead_stays_unknown() {
    check(
        Lalr,
        "top: s $
         s: a xs Y | b xs Z
         a: A
         b: A
         xs: X | xs X",
        expect![[r#"
            on X: Unknown, Some(SharedPrefix { repeated: Symbol(9) })
              [s: [a: A •] [xs: X] Y]
              [s: [b: A •] [xs: X] Z]
              input: A • X Y
        "#]],
    );
}

#[test]
fn a_nonterminal_is_opened_if_the_sides_divide_it_differently() {
    check(
        Lalr,
        "top: s $
         s: a T x B | b T x
         a: A
         b: A
         x: C | C B",
        expect![[r#"
            on T: Ambiguous, None
              [s: [a: A •] T [x: C] B]
              [s: [b: A •] T [x: C B]]
              input: A • T C B
            on B: Unknown, None
              [s: a T [x: C • B] B]
              [s: a T [x: C •] B]
              input: A T C • B B
        "#]],
    );
}

#[test]
fn follow_is_too_wide() {
    check(
        Slr,
        "top: s
         s: l = r | r
         l: * r | ID
         r: l",
        expect![[r#"
            on =: Method(Lalr), Some(WideLookahead { rule: Rule(5)
              [top: [s: l • = r]]
              [top: [s: [r: l •]]]
              [s: [l: * [r: l •]] = r]
              input: ID • = ID
        "#]],
    );
}

#[test]
fn lr0_looks_at_no_token() {
    check(
        Lr0,
        "top: s
         s: A | A B",
        expect![[r#"
            on B: Method(Slr), Some(WideLookahead { rule: Rule(1)
              [top: [s: A • B]]
              [top: [s: A •]]
              input: A • B
        "#]],
    );
}

#[test]
fn the_end_of_input_is_implied_without_an_end_marker() {
    check(
        Lalr,
        "top: s
         s: s | a
         a: A",
        expect![[r#"
            on $: Ambiguous, Some(Cycle { rule: Rule(1) })
              [top: s •]
              [top: [s: s •]]
              input: A •
        "#]],
    );
}

#[test]
fn several_start_rules() {
    check(
        Lalr,
        "top: ONE x $ | TWO y $
         x: X
         y: a | b
         a: A
         b: A",
        expect![[r#"
            on $: Ambiguous, None
              [top: TWO [y: [a: A •]] $]
              [top: TWO [y: [b: A •]] $]
              input: TWO A •
        "#]],
    );
}

#[test]
fn precedence_cuts_off_the_only_context() {
    check(
        Lalr,
        "%left A
         top: s $
         s: gate A | A x T | B x U | B y
         gate: %prec A
         x: C
         y: C T
         s: A y",
        expect![[r#"
            on T: Unreachable, None
        "#]],
    );
}

#[test]
fn the_input_keeps_to_precedence() {
    check(
        Lalr,
        "%left LOW
         %left A
         top: s $
         s: x A e
         x: B %prec LOW | B A A | C C
         e: e e | N",
        expect![[r#"
            on N: Ambiguous, Some(Operators { left: Rule(5), right: Rule(5) })
              [e: e [e: e [e: • N]]]
              [e: [e: e e •] [e: N]]
              input: C C A N N • N
        "#]],
    );
}

#[test]
fn examples_avoid_the_recovery_token() {
    check(
        Lalr,
        "top: s $
         s: s s | error | A B C",
        expect![[r#"
            on error: Ambiguous, Some(Operators { left: Rule(1), right: Rule(1) })
              [s: s [s: s [s: • error]]]
              [s: [s: s s •] [s: error]]
              input: A B C A B C • error
            on A: Ambiguous, Some(Operators { left: Rule(1), right: Rule(1) })
              [s: s [s: s [s: • A B C]]]
              [s: [s: s s •] [s: A B C]]
              input: A B C A B C • A B C
        "#]],
    );
}

#[test]
fn choices_that_only_the_author_can_make() {
    let cases = [
        ("NoSeparator", "l: | l e\ne: N | N ( e ) | ( e )"),
        ("ListOfLists", "l: | l p\np: M | w\nw: C | w C"),
        ("ListOfLists", "l: w | l , w\nw: C | w , C"),
        ("OperatorAndKeyword", "%left AND\n%left BETWEEN\nl: N | l AND l | l BETWEEN l AND l"),
        ("PrefixOrPostfix", "l: e | l e\ne: v | v ++ | ++ v\nv: N"),
        ("KeywordAsName", "l: DROP n n | DROP KEY n\nn: ID | KEY"),
        ("SharedPrefix", "l: a xs B | b xs C\na: A\nb: A\nxs: X | xs X"),
    ];
    for (kind, rules) in cases {
        let described = Fixture::new(&format!("top: l $\n{rules}"), Lalr).describe();
        let mut conflicts = described.lines().filter(|it| it.starts_with("on ")).peekable();
        assert!(
            conflicts.peek().is_some() && conflicts.all(|it| it.contains(kind)),
            "{kind}: {described}"
        );
    }
}
