use expect_test::expect;

use crate::fixture::analyse;
use crate::views::Format;

const SUMS: &str = "%token N \"number\"\n%left '+'\n%left '*'\n%%\ne: e '+' e\n | e '*' e\n | '(' e ')'\n | N\n ;\n";

fn after(old: &str, new: &str, format: Format) -> String {
    let shown = super::compare(&analyse(SUMS), &analyse(&SUMS.replace(old, new)), format, false);
    shown.map_or_else(|refusal| format!("refused: {refusal}"), |it| it.text.text)
}

#[test]
fn a_changed_alternative_loses_and_gains_input() {
    expect![[r#"
        The new parser loses some input and accepts new input.

        ---

        Old line 7: `| '(' e ')'`

        No longer accepted: `'(' N ')'`

        ---

        Line 7: `| '[' e ']'`

        Newly accepted: `'[' N ']'`
    "#]]
    .assert_eq(&after("'(' e ')'", "'[' e ']'", Format::Text));
}

#[test]
fn a_changed_level_regroups_input() {
    expect![[r#"
        The new parser groups some input differently.

        ---

        Line 2: `%right '+'`

        Grouped differently: `N '+' N '+' N`

          Old:
            N '+' N '+' N
            └─────┘        e, line 5
            └───────────┘  e, line 5
          New:
            N '+' N '+' N
                  └─────┘  e, line 5
            └───────────┘  e, line 5
    "#]]
    .assert_eq(&after("%left '+'", "%right '+'", Format::Text));
    expect![[r#"
        **The new parser groups some input differently.**

        ---

        **Line 2**: `%right '+'`

        Grouped differently: `N '+' N '+' N`

        ```text
        Old:
          N '+' N '+' N
          └─────┘        e, line 5
          └───────────┘  e, line 5
        New:
          N '+' N '+' N
                └─────┘  e, line 5
          └───────────┘  e, line 5
        ```
    "#]]
    .assert_eq(&after("%left '+'", "%right '+'", Format::Markdown));
    expect![[r#"
        {"only_new":[],"only_old":[],"proved_same":false,"regrouped":[{"line":2,"new":[{"end":1,"rule":4,"start":0,"symbol":"e"},{"end":3,"rule":4,"start":2,"symbol":"e"},{"end":5,"rule":4,"start":4,"symbol":"e"},{"end":5,"rule":1,"start":2,"symbol":"e"},{"end":5,"rule":1,"start":0,"symbol":"e"}],"old":[{"end":1,"rule":4,"start":0,"symbol":"e"},{"end":3,"rule":4,"start":2,"symbol":"e"},{"end":3,"rule":1,"start":0,"symbol":"e"},{"end":5,"rule":4,"start":4,"symbol":"e"},{"end":5,"rule":1,"start":0,"symbol":"e"}],"tokens":["N","'+'","N","'+'","N"],"version":"new"}],"reshaped":[]}
    "#]].assert_eq(&after("%left '+'", "%right '+'", Format::Json));
}

#[test]
fn equal_tables_are_a_proof_and_nothing_else_is() {
    expect![[r#"
        No difference. The two versions have the same tables, so they parse every input alike. Actions are
        not compared.
    "#]].assert_eq(&after("N", "NUMBER", Format::Text));
    expect![[r#"
        No difference found. The tables differ, so this is no proof, but the parsers accepted and grouped
        alike every input that was tried.
    "#]].assert_eq(&after("| N\n ;", "| atom;\natom: N;", Format::Text));
}

#[test]
fn a_broken_version_is_refused() {
    expect![
        "refused: the new version cannot be compared: it has syntax errors or undefined symbols"
    ]
    .assert_eq(&after("| N", "| missing", Format::Text));
}
