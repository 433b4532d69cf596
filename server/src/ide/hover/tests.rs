use expect_test::{Expect, expect};

use crate::fixture::at_cursor;

fn shown(text: &str) -> Option<String> {
    let (analysis, cursor) = at_cursor(text);
    super::hover(&analysis, cursor).map(|it| it.page.text().text)
}

fn check(text: &str, expected: Expect) {
    expected.assert_eq(&shown(text).expect("there is a hover"));
}

#[test]
fn nonterminal() {
    let text = "%union { int n; }\n%type <n> list\n%%\ns: list ';';\n\n/*\n * Items, with commas\n * between them.\n */\n\
                ¦list: %empty { $$ = 0; } | list ',' { f(); } 'a' { $$ = 1; };";
    check(
        text,
        expect![[r#"
            `list` — nonterminal of type `n`

            - Nullable: yes
            - FIRST: `','`
            - FOLLOW: `';' ','`
            - Shortest sentences: `ε`, `',' 'a'`, `',' 'a' ',' 'a'`

              list → ε
                   | list ',' {…} 'a'

            Items, with commas between them.
        "#]],
    );
}

#[test]
fn token() {
    let text = "%token <op> ¦LE 300 \"<=\" /* at most */\n%left '='\n%nonassoc LE '<'\n%left '+'\n%%\ns: LE;";
    check(
        text,
        expect![[r#"
        `LE` — token of type `op`

        at most

        - Alias: `"<="`
        - Number: 300
        - Precedence: level 2 of 3, non-associative; above `'='`; with `'<'`; below `'+'`
    "#]],
    );
}

const SUMS: &str = "%left '+'\n%left '*'\n%%\ne: e '+' e | e '*' e | 'n';";

#[test]
fn a_completed_item_tells_what_precedence_decided() {
    check(
        &SUMS.replace("e | e '*'", "e ¦ | e '*'"),
        expect![[r#"
        `e → e '+' e •` — rule 1, in 1 state

        - State 6: reduce; lookaheads `$end '+' '*'`. On `'+'` it reduces (left-associative). On `'*'` it
          shifts (the token binds tighter)
    "#]],
    );
}

#[test]
fn an_item_tells_where_it_shifts_and_where_not() {
    check(
        &SUMS.replace("e '+' e", "e ¦ '+' e"),
        expect![[r#"
        `e → e • '+' e` — rule 1, in 3 states

        - State 6: `'+'` is not shifted; lookaheads `$end '+' '*'`. On `'+'` it reduces (left-associative)
          against `e → e '+' e`
        - State 7: `'+'` is not shifted; lookaheads `$end '+' '*'`. On `'+'` it reduces (the rule binds
          tighter) against `e → e '*' e`
        - State 2: shift `'+'`, go to state 4; lookaheads `$end '+' '*'`
    "#]],
    );
}

#[test]
fn a_bar_stands_for_the_start_of_the_alternative_after_it() {
    check(
        &SUMS.replace("| 'n'", "¦| 'n'"),
        expect![[r#"
        `e → • 'n'` — rule 3, in 3 states

        - States 0, 4 and 5: shift `'n'`, go to state 1; lookaheads `$end '+' '*'`
    "#]],
    );
}

#[test]
fn conflict() {
    check(
        "%token IF ELSE\n%%\ns: IF s¦ | IF s ELSE s | 'x';",
        expect![[r#"
            Shift/reduce conflict on `ELSE` in state 4

            No lost input was found. Given `IF «IF 'x' ELSE 'x'»`, the parser reads the marked part as `s → IF s
            ELSE s`.

              IF IF s • ELSE s
                 └───────────┘  s, line 3  ← shift
              └──────────────┘  s, line 3

              IF IF s • ELSE s
                 └──┘           s, line 3  ← reduce
              └──────────────┘  s, line 3

            - Shifting by `s → IF s • ELSE s`
            - Reducing by `s → IF s •`

            The grammar is ambiguous. `IF IF s • ELSE s` can be read as `s` in two ways,
            so no amount of lookahead can decide.

            This is the dangling else problem: when `s → IF s ELSE s` is nested,
            `ELSE` can belong to the inner one or to the outer one. Shifting gives it to the inner, nearest one,
            which is what most languages want.

            An input that runs into it at the dot: `IF IF 'x' • ELSE 'x'`

            Quick fixes, each tried on a copy of the file:

            - Bind ELSE to the nearest IF, as the parser does now. Declares `%precedence IF`,
              then `%precedence ELSE`. No input was found that parses otherwise.

            State 4, with `ELSE` next:

              reduce  s → IF s •         [ELSE $end]
              shift   s → IF s • ELSE s  [ELSE $end]

            Why `ELSE` can follow `s → IF s`:

              s → IF • s ELSE s  in state 1, ELSE can follow s

            ---

            `s` — nonterminal

            - Nullable: no
            - FIRST: `IF 'x'`
            - FOLLOW: `$end ELSE`
            - Shortest sentences: `'x'`, `IF 'x'`, `IF IF 'x'`

              s → IF s
                | IF s ELSE s
                | 'x'

            ---

            `s → IF s •` — rule 1, in 1 state

            - State 4: reduce; lookaheads `$end ELSE`. In conflict on `ELSE`
        "#]],
    );
}

#[test]
fn comments_and_code_have_none() {
    assert_eq!(shown("%%\ns: 'a' /* a¦ */;"), None);
    assert_eq!(shown("%%\ns: 'a' { f¦(); };"), None);
}

#[test]
fn stays_short_with_500_tokens_and_1000_states() {
    let words: Vec<String> = (0..500).map(|n| format!("W{n}")).collect();
    let uses: Vec<String> = words.iter().map(|it| format!("{it} word {it} word")).collect();
    let (tokens, uses, words) = (words.join(" "), uses.join(" | "), words.join(" | "));
    let hover =
        shown(&format!("%token {tokens}\n%%\ns: {uses};\nword: ¦name | '?';\nname: {words};"));
    let hover = hover.unwrap();
    assert!(hover.contains("… (500") && hover.contains("in 1,000 states"), "{hover}");
    assert!(hover.len() < 1500 && hover.lines().count() < 36, "{hover}");
}
