use expect_test::{Expect, expect};
use lr_analysis::Method;

use super::{all, example, hover, page};
use crate::db::Analysis;
use crate::fixture::{analyse, at_cursor};

/// The page, then the line that the first conflict adds to its diagnostic.
fn shown(analysis: &Analysis) -> String {
    let automaton = analysis.automaton().unwrap();
    let text = page(analysis, automaton, None).text().text;
    format!("{text}=> {}\n", example(analysis, automaton, &[0]).unwrap())
}

fn check(grammar: &str, expected: Expect) {
    expected.assert_eq(&shown(&analyse(grammar)));
}

#[test]
fn operators() {
    check(
        "%token N\n%%\ne: e '+' e\n | '-' e\n | N;",
        expect![[r#"
            Line 3: shift/reduce conflict on '+' in state 7

            No lost input was found. Given `N '+' «N '+' N»`, the parser reads the marked part as `e → e '+' e`.

            The grammar is ambiguous. `e '+' e • '+' e` can be read as `e` in two ways,
            so no amount of lookahead can decide.

            Nothing says whether `e → e '+' e` groups to the left or to the right when it is repeated. Declare
            its associativity, or make the rule recursive on one side only.

            An input that runs into it at the dot: `N '+' N • '+' N`

            Shifting by `e → e • '+' e`:

              e '+' e • '+' e
                    └───────┘  e, line 3  ← shift
              └─────────────┘  e, line 3

            Reducing by `e → e '+' e •`:

              e '+' e • '+' e
              └─────┘          e, line 3  ← reduce
              └─────────────┘  e, line 3

            ---

            Line 4: shift/reduce conflict on '+' in state 4

            No lost input was found. Given `'-' «N '+' N»`, the parser reads the marked part as `e → e '+' e`.

            The grammar is ambiguous. `'-' e • '+' e` can be read as `e` in two ways,
            so no amount of lookahead can decide.

            Nothing says whether `e → '-' e` or `e → e '+' e` binds tighter. Declare their precedence,
            or give each level of binding a nonterminal of its own.

            An input that runs into it at the dot: `'-' N • '+' N`

            Shifting by `e → e • '+' e`:

              '-' e • '+' e
                  └───────┘  e, line 3  ← shift
              └───────────┘  e, line 4

            Reducing by `e → '-' e •`:

              '-' e • '+' e
              └───┘          e, line 4  ← reduce
              └───────────┘  e, line 3

            ---

            2 conflicts: 2 ambiguous. Of these, none was found to lose input.
            => Ambiguous (no precedence): `'-' e • '+' e` can be read in two ways.
        "#]],
    );
}

#[test]
fn a_dangling_else() {
    check(
        "%token IF ELSE X\n%%\ns: IF s\n | IF s ELSE s\n | X;",
        expect![[r#"
            Line 3: shift/reduce conflict on ELSE in state 4

            No lost input was found. Given `IF «IF X ELSE X»`, the parser reads the marked part as `s → IF s
            ELSE s`.

            The grammar is ambiguous. `IF IF s • ELSE s` can be read as `s` in two ways,
            so no amount of lookahead can decide.

            This is the dangling else problem: when `s → IF s ELSE s` is nested,
            `ELSE` can belong to the inner one or to the outer one. Shifting gives it to the inner, nearest one,
            which is what most languages want.

            An input that runs into it at the dot: `IF IF X • ELSE X`

            Shifting by `s → IF s • ELSE s`:

              IF IF s • ELSE s
                 └───────────┘  s, line 4  ← shift
              └──────────────┘  s, line 3

            Reducing by `s → IF s •`:

              IF IF s • ELSE s
                 └──┘           s, line 3  ← reduce
              └──────────────┘  s, line 4
            => Ambiguous (dangling else): `IF IF s • ELSE s` can be read in two ways.
        "#]],
    );
}

#[test]
fn the_same_alternative_twice() {
    check(
        "%token A\n%%\ns: A\n | A;",
        expect![[r#"
            Line 3: reduce/reduce conflict on $end in state 1

            No lost input was found. Given `A`, the parser reads it as `s → A`.

            The grammar is ambiguous. `A • $end` can be read in two ways, so no amount of lookahead can decide.

            The same alternative is there twice: `s → A` and `s → A`. Remove one of them.

            An input that runs into it at the dot: `A •`

            Reducing by `s → A •`:

              A • $end
              ╵         s, line 3  ← reduce
              └──────┘  $accept

            Reducing by `s → A •`:

              A • $end
              ╵         s, line 4  ← reduce
              └──────┘  $accept
            => Ambiguous (the same alternative twice): `A • $end` can be read in two ways.
        "#]],
    );
}

#[test]
fn a_cycle() {
    check(
        "%token A\n%%\ns: t | A;\nt: s;",
        expect![[r#"
            Line 4: shift/reduce conflict on $end in state 2

            No lost input was found.

            The grammar is ambiguous. `s • $end` can be read in two ways, so no amount of lookahead can decide.

            `t` derives itself by way of `t → s`, so the parser can go round that cycle any number of times.
            Break the cycle.

            An input that runs into it at the dot: `A •`

            Shifting by `$accept → s • $end`:

              s • $end
              └──────┘  $accept  ← shift

            Reducing by `t → s •`:

              s • $end
              ╵         t, line 4  ← reduce
              ╵         s, line 3
              └──────┘  $accept
            => Ambiguous (a cycle): `s • $end` can be read in two ways.
        "#]],
    );
}

#[test]
fn two_ways_to_derive_nothing() {
    check(
        "%token A X\n%%\ns: opt X;\nopt: %empty | list;\nlist: %empty | list A;",
        expect![[r#"
            Line 4: reduce/reduce conflict on X in state 0

            No lost input was found. Given `«ε» X`, the parser reads the marked part as `opt → ε`.

            The grammar is ambiguous. `• X` can be read as `s` in two ways, so no amount of lookahead can decide.

            `opt` has two ways to derive nothing: `opt → ε` and `opt → list`. Let only one of them be empty.

            An input that runs into it at the dot: `• X`

            Reducing by `opt → •`:

              ε • X
              ╵      opt, line 4  ← reduce
              └───┘  s, line 3

            Reducing by `list → •`:

              ε • X
              ╵      list, line 5  ← reduce
              ╵      opt, line 4
              └───┘  s, line 3
            => Ambiguous (two ways to derive nothing): `• X` can be read in two ways.
        "#]],
    );
}

#[test]
fn a_mid_rule_action() {
    check(
        "%token ID\n%%\ns: { open(); } ID '=' ID\n | ID '(' ')';",
        expect![[r#"
            Line 3: shift/reduce conflict on ID in state 0

            Input is lost. The parser rejects `ID '=' ID`, which the rules allow. It would accept that by
            reducing `$@1 → ε` before the first `ID`.

            The parser would have to look further. It must choose when it sees `ID`. The token after that would
            tell which action is right.

            The action `$@1` in the middle of a rule is an empty rule of its own. The parser must run it before
            it reads `ID`, and so commit to that rule too early. Move the action further right.

            An input that runs into it at the dot: `• ID '(' ')'`

            Shifting by `s → • ID '(' ')'`:

              • ID '(' ')'
                └────────┘  s, line 4  ← shift

            Reducing by `$@1 → •`:

              ε • ID '=' ID
              ╵              $@1, line 3  ← reduce
              └───────────┘  s, line 3
            => One more token would decide (mid-rule action): `• ID '(' ')'` or `• ID '=' ID`.
        "#]],
    );
}

#[test]
fn an_optional_part() {
    check(
        "%token COLUMN ID\n%%\ns: column name;\ncolumn: %empty | COLUMN;\nname: ID | COLUMN;",
        expect![[r#"
            Line 4: shift/reduce conflict on COLUMN in state 0

            Input is lost. The parser rejects `COLUMN`, which the rules allow. It would accept that by reducing
            `column → ε` before the `COLUMN`.

            The parser would have to look further. It must choose when it sees `COLUMN`. The token after that
            would tell which action is right.

            The parser must decide that `column` is empty before it reads `COLUMN`,
            which is too early. Writing out the rules that use it, with and without it, puts the choice off.

            An input that runs into it at the dot: `• COLUMN ID`

            Shifting by `column → • COLUMN`:

              • COLUMN name
                └────┘       column, line 4  ← shift
                └─────────┘  s, line 3

            Reducing by `column → •`:

              ε • COLUMN
              ╵           column, line 4  ← reduce
                  └────┘  name, line 5
              └────────┘  s, line 3
            => One more token would decide (optional part): `• COLUMN name` or `• COLUMN`.
        "#]],
    );
}

#[test]
fn a_trailing_separator() {
    check(
        "%token X\n%%\ns: '[' items ',' ']';\nitems: X | X ',' items;",
        expect![[r#"
            Line 4: shift/reduce conflict on ',' in state 3

            Input is lost. The parser rejects `'[' X ',' ']'`, which the rules allow. It would accept that by
            reducing `items → X` before the `','`.

            The parser would have to look further. It must choose when it sees `','`. The token after that would
            tell which action is right.

            `','` separates the elements in `items → X ',' items` and can also come after the last one,
            so it does not tell whether the list goes on. With a left-recursive list,
            and the last separator written right behind it, the parser can shift first and choose later.

            An input that runs into it at the dot: `'[' X • ',' X ',' ']'`

            Shifting by `items → X • ',' items`:

              '[' X • ',' items ',' ']'
                  └───────────┘          items, line 4  ← shift
              └───────────────────────┘  s, line 3

            Reducing by `items → X •`:

              '[' X • ',' ']'
                  ╵            items, line 4  ← reduce
              └─────────────┘  s, line 3
            => One more token would decide (trailing separator): `'[' X • ',' items ',' ']'` or `'[' X • ',' ']'`.
        "#]],
    );
}

#[test]
fn merged_states() {
    check(
        "%%\ns: 'a' x 'd' | 'b' y 'd' | 'a' y 'e' | 'b' x 'e';\nx: 'c';\ny: 'c';",
        expect![[r#"
            Line 3: reduce/reduce conflict on 'd' in state 4

            1 more like it: on 'e' in state 4.

            Input is lost. The parser rejects `'b' 'c' 'd'`, which the rules allow. It would accept that by
            reducing `y → 'c'` before the `'d'`.

            LALR(1) is too weak here. IELR(1) has no such conflict.

            Two contexts with the same items share this state, and so their lookaheads are mixed. In each
            context below, only one action is right before `'d'`.

            An input that runs into it at the dot: `'a' 'c' • 'd'`

            Reducing by `x → 'c' •`:

              'a' 'c' • 'd'
                  └─┘        x, line 3  ← reduce
              └───────────┘  s, line 2

            Reducing by `y → 'c' •`:

              'b' 'c' • 'd'
                  └─┘        y, line 4  ← reduce
              └───────────┘  s, line 2

            ---

            2 conflicts: 2 gone under a stronger method. Of these, 2 lose input.
            => No conflict under IELR(1) (merged states): `'a' 'c' • 'd'` or `'b' 'c' • 'd'`.
        "#]],
    );
}

#[test]
fn an_unknown_cause() {
    check(
        "%%\ns: a xs 'y' | b xs 'z';\na: 'a';\nb: 'a';\nxs: 'x' | xs 'x';",
        expect![[r#"
            Line 3: reduce/reduce conflict on 'x' in state 1

            Input is lost. The parser rejects `'a' 'x' 'z'`, which the rules allow. It would accept that by
            reducing `b → 'a'` before the `'x'`.

            The cause is not known. Within its budget the search found no ambiguity,
            and no proof that a few more tokens decide. The choice may depend on text that is any distance ahead.

            After either action comes something of any length, such as `xs`, and what tells them apart may only
            come after that. The usual ways out are to read the shared part with the same nonterminals in both
            constructs and check it afterwards, to start one of them with a keyword, or to use a GLR parser.

            An input that runs into it at the dot: `'a' • 'x' 'y'`

            Reducing by `a → 'a' •`:

              'a' • 'x' 'y'
              └─┘            a, line 3  ← reduce
                    └─┘      xs, line 5
              └───────────┘  s, line 2

            Reducing by `b → 'a' •`:

              'a' • 'x' 'z'
              └─┘            b, line 4  ← reduce
                    └─┘      xs, line 5
              └───────────┘  s, line 2
            => Cause unknown (a shared start of any length): `'a' • 'x' 'y'` or `'a' • 'x' 'z'`.
        "#]],
    );
}

#[test]
fn a_conflict_that_precedence_cuts_off() {
    check(
        "%left 'a'\n%%\ns: gate 'a' | 'a' x 't' | 'b' x 'u' | 'b' y | 'a' y;\ngate: %empty %prec 'a';\nx: 'c';\ny: 'c' 't';",
        expect![[r#"
            Line 5: shift/reduce conflict on 't' in state 4

            No lost input was found.

            Precedence has cut this conflict off. It has removed every way into the state on which two of the
            actions could be right.
            => Precedence has removed every way into it.
        "#]],
    );
}

#[test]
fn chains_and_empty_neighbours_share_a_row() {
    check(
        "%%\ns: 'x' o p a | 'x' 'y';\no: %empty; p: q; q: %empty;\na: b; b: c; c: d; d: 'y';",
        expect![[r#"
            Line 3: shift/reduce conflict on 'y' in state 1

            No lost input was found. Given `'x' 'y'`, the parser reads it as `s → 'x' 'y'`.

            The grammar is ambiguous. `'x' • 'y'` can be read as `s` in two ways,
            so no amount of lookahead can decide.

            An input that runs into it at the dot: `'x' • 'y'`

            Shifting by `s → 'x' • 'y'`:

              'x' • 'y'
              └───────┘  s, line 2  ← shift

            Reducing by `o → •`:

              'x' ε • ε 'y'
                  ╵          o, line 3  ← reduce
                      ╵      p, line 3
                        └─┘  a → … → d, line 4
              └───────────┘  s, line 2
            => Ambiguous: `'x' • 'y'` can be read in two ways.
        "#]],
    );
}

#[test]
fn slr_shows_where_the_token_does_follow() {
    let analysis = analyse("S -> L = R | R\nL -> * R | id\nR -> L\n").with_method(Method::Slr);
    expect![[r#"
        Line 3: shift/reduce conflict on = in state 2

        No lost input was found.

        SLR(1) is too weak here. LALR(1) has no such conflict.

        SLR(1) reduces `R → L` before every token in `FOLLOW(R)`, though in this state `=` never follows it.

        An input that runs into it at the dot: `id • = id`

        Shifting by `S → L • = R`:

          L • = R
          └─────┘  S, line 1  ← shift
          └─────┘  S'

        Reducing by `R → L •`:

          L •
          ╵    R, line 3  ← reduce
          ╵    S' → S, line 1

        Where `=` does follow, in another state:

          * L • = R
            ╵        R, line 3  ← reduce
          └─┘        L, line 2
          └───────┘  S, line 1
        => No conflict under LALR(1) (lookaheads too wide): `L • = R` or `L •`.
    "#]].assert_eq(&shown(&analysis));
}

#[test]
fn a_hover_links_to_the_rules_and_does_not_search_for_the_others() {
    let analysis = analyse("%token N\n%%\ne: e '`' e | e '<' e | N;");
    let automaton = analysis.automaton().unwrap();
    let link = |range| Some(format!("{range:?}"));
    expect![[r#"
        No lost input was found. Given `` N '`' «N '`' N» ``, the parser reads the marked part as `` e → e '`' e ``.

        ```text
        e '`' e • '`' e
              └───────┘  e, line 3  ← shift
        └─────────────┘  e, line 3

        e '`' e • '`' e
        └─────┘          e, line 3  ← reduce
        └─────────────┘  e, line 3
        ```

        - **Shifting** by [`` e → e • '`' e ``](<15..22>)
        - **Reducing** by [`` e → e '`' e • ``](<15..22>)

        **The grammar is ambiguous.** `` e '`' e • '`' e `` can be read as `e` in two ways, so no amount of lookahead can decide.

        Nothing says whether [`` e → e '`' e ``](<15..22>) groups to the left or to the right when it is repeated. Declare its associativity, or make the rule recursive on one side only.

        An input that runs into it at the dot: `` N '`' N • '`' N ``"#]].assert_eq(&hover(&analysis, automaton, 0).markdown(&link));
    assert_eq!(example(&analysis, automaton, &[0]), None);
}

#[test]
fn a_hover_counts_the_causes_of_a_mixed_group() {
    let analysis = analyse("%%\ns: a 'x' | 'a' 'x' | a 'y' 'p' | 'a' 'y' 'q';\na: 'a';");
    let automaton = analysis.automaton().unwrap();
    all(&analysis).unwrap();
    let text = hover(&analysis, automaton, 0).text().text;
    expect!["Of the 2 conflicts on this rule: 1 ambiguous and 1 decided by more lookahead."]
        .assert_eq(text.lines().last().unwrap());
}

#[test]
fn a_position_chooses_the_conflicts_of_its_alternative() {
    let (analysis, cursor) = at_cursor("%token N\n%%\ne: e '+' e\n | '-' ¦e\n | N;");
    let text = page(&analysis, analysis.automaton().unwrap(), Some(cursor)).text().text;
    let headings: Vec<_> = text.lines().filter(|it| it.starts_with("Line")).collect();
    expect!["Line 4: shift/reduce conflict on '+' in state 4"].assert_eq(&headings.join("\n"));
}

#[test]
fn a_large_derivation_is_cropped_around_its_dot() {
    let chain: String = (0..100).map(|it| format!("n{it}: n{} 'z';\n", it + 1)).collect();
    let long = "'a' ".repeat(100);
    let text = shown(&analyse(&format!("%%\ns: n0 | {long} 'z';\n{chain}n100: {long};")));
    assert!(text.contains("… and 78 more rules"), "{text}");
    assert!(text.lines().all(|it| it.chars().count() < 400) && text.lines().count() < 60, "{text}");
}

#[test]
fn a_list_of_something_empty_is_no_matter_of_associativity() {
    let analysis = analyse("%token N\n%%\nl: %empty | l i;\ni: %empty | N;");
    let automaton = analysis.automaton().unwrap();
    let kinds = all(&analysis).unwrap().iter().map(|it| &it.kind);
    assert!(
        kinds
            .into_iter()
            .all(|it| matches!(it, Some(lr_analysis::explain::Kind::EmptyElement { .. })))
    );
    assert!(
        page(&analysis, automaton, None).text().text.contains("repeats `i`, which can be empty")
    );
}
