use expect_test::{Expect, expect};

use super::{findings, open};
use crate::fixture::{analyse, place};
use crate::ide::{hover, navigation};

/// The hover, and where the definition is.
fn check(file_name: &str, text: &str, expected: Expect) {
    let (analysis, cursor) = open(file_name, text);
    let shown = hover::hover(&analysis, cursor).map(|it| it.page.text().text).unwrap_or_default();
    let places = navigation::definitions(&analysis, cursor).into_iter();
    let places: String = places.map(|it| format!("\n=> {}", place(&analysis, it))).collect();
    expected.assert_eq(&format!("{}{places}", shown.trim_end()));
}

const TYPED: &str =
    "%union { int num; char *str; }\n%token <num> NUM\n%token <str> ID\n%type <num> e\n%%\n";

#[test]
fn a_number_counts_mid_rule_actions() {
    let rule = "e: ID { $<str>$ = $1; } NUM { f($<str>2); $$ = $3; };";
    let with_cursor = |at: &str| TYPED.to_owned() + &rule.replacen(at, &format!("¦{at}"), 1);
    check(
        "a.y",
        &with_cursor("$3"),
        expect![[r#"
        `$3` — the value of `NUM`, of type `num`

          e → ID {…} NUM
                     ^^^
        => 6:25 `NUM`"#]],
    );
    check(
        "a.y",
        &with_cursor("$<str>2"),
        expect![[r#"
        `$<str>2` — the value of a mid-rule action, of type `str`

          e → ID {…} NUM
                 ^^^
        => 6:7 `{`"#]],
    );
    check(
        "a.y",
        &with_cursor("$<str>$"),
        expect![[r#"
        `$<str>$` — the value of this mid-rule action, of type `str`

          e → ID {…} NUM
                 ^^^
        => 6:7 `{`"#]],
    );
    check(
        "a.y",
        &with_cursor("$$"),
        expect![[r#"
        `$$` — the value of the result `e`, of type `num`

          e → ID {…} NUM
          ^
        => 6:1 `e`"#]],
    );
}

#[test]
fn names_locations_and_casts() {
    check(
        "a.y",
        &format!("{TYPED}e: e[left] NUM {{ $$ = $le¦ft; }} | NUM;"),
        expect![[r#"
        `$left` — the value of `e`, of type `num`

          e → e NUM
              ^
        => 6:4 `e`"#]],
    );
    check(
        "a.y",
        &format!("{TYPED}e: ID NUM {{ f(@¦NUM); }};"),
        expect![[r#"
        `@NUM` — the location of `NUM`

          e → ID NUM
                 ^^^
        => 6:7 `NUM`"#]],
    );
    check(
        "a.y",
        &format!("{TYPED}e: ID {{ $$ = $<num>¦1; }};"),
        expect![[r#"
        `$<num>1` — the value of `ID`, of type `str`, taken as `num`

          e → ID
              ^^
        => 6:4 `ID`"#]],
    );
}

#[test]
fn strings_and_comments_hold_no_references() {
    check("a.y", "%%\ns: 'a' { f(\"$¦1\"); };", expect![[""]]);
    check("a.y", "%%\ns: 'a' { /* $¦1 */ };", expect![[""]]);
}

#[test]
fn labels_of_other_dialects() {
    check(
        "a.lemon",
        "%type e {int}\ns ::= e.\ne(A) ::= e(B) PLUS. { A = ¦B; }\ne ::= N.\n",
        expect![[r#"
            `B` — the value of `e`, of type `int`

              e → e PLUS
                  ^
            => 3:10 `e`"#]],
    );
    check(
        "a.mly",
        "%token <int> N\n%start <int> s\n%%\ns: x = N { ¦x }\n",
        expect![[r#"
        `x` — the value of `N`, of type `int`

          s → N
              ^
        => 4:8 `N`"#]],
    );
}

#[test]
fn directives_and_their_arguments() {
    check(
        "a.y",
        "%destructor { f($¦$); } s\n%%\ns: 'x';",
        expect!["`$$` — the value of the symbol that this `%destructor` runs for"],
    );
    check(
        "a.y",
        "%le¦ft '+'\n%%\ns: '+';",
        expect![[r#"
        `%left` — Adds a precedence level, tighter than those above it, whose tokens group to the left: `a -
        b - c` is `(a - b) - c`."#]],
    );
    check(
        "a.y",
        "%define lr.type ie¦lr\n%%\ns: '+';",
        expect!["`ielr` — IELR(1): as strong as canonical LR(1), and nearly as small as LALR(1)."],
    );
}

const INHERITING: &str = "%union { int num; char *str; }\n%token <num> NUM\n%token <str> ID\n%%\n";

#[test]
fn an_inherited_value_shows_what_can_be_below() {
    let rules =
        "s: NUM ':' list | ID '=' list;\nlist: item | list item;\nitem: 'x' { f($<num>¦-1); };";
    check(
        "a.y",
        &format!("{INHERITING}{rules}"),
        expect![[r#"
        `$<num>-1` — the value of the symbol 2 places below this rule on the stack, taken as `num`

        It can be:

        - `NUM` of type `num`
        - `ID` of type `str`
        - `':'`
        - `'='`"#]],
    );
}

fn check_warnings(rules: &str, expected: Expect) {
    expected.assert_eq(&findings(&analyse(&format!("{INHERITING}{rules}")), "inherited"));
}

#[test]
fn an_inherited_value_of_another_type_is_a_warning() {
    check_warnings(
        "s: NUM t | ID t;\nt: 'x' { f($<num>0); };",
        expect![[r#"
        6:12 `$<num>0` inherited-value: `$<num>0` is taken as `num`, but it can be `ID`, of type `str`.
    "#]],
    );
    check_warnings(
        "s: { $<str>$ = 0; } t;\nt: 'x' { f($<num>0); };",
        expect![[r#"
        6:12 `$<num>0` inherited-value: `$<num>0` is taken as `num`, but it can be `{…}`, of type `str`.
    "#]],
    );
    check_warnings(
        "s: t | NUM t;\nt: 'x' { f($<num>0); };",
        expect![[r#"
        6:12 `$<num>0` inherited-value: `$<num>0` can refer to nothing: this rule can come too early in the input.
    "#]],
    );
}

#[test]
fn an_inherited_value_that_always_fits_is_fine() {
    check_warnings(
        "s: NUM ID t | NUM ID '!' ID u;\nt: 'x' { f($<num>-1, $<str>0); };\nu: 'x' { f(@-9); };",
        expect![[""]],
    );
    check_warnings("s: ID { $<num>$ = 1; } t;\nt: u;\nu: 'x' { f($<num>0); };", expect![[""]]);
}

#[test]
fn a_place_that_precedence_cuts_off_does_not_count() {
    let rules = "s: NUM t | a '+' | '-' '+' ID t;\na: '-';\nt: 'x' { f($<num>0); };";
    let warnings =
        |levels| findings(&analyse(&format!("{levels}{INHERITING}{rules}")), "inherited");
    assert!(warnings("").contains("can be `ID`"));
    assert_eq!(warnings("%left '+' '-'\n"), "");
}

#[test]
fn a_very_deep_inherited_value_ends_at_the_budget() {
    let (analysis, cursor) = open("a.y", "%%\ns: 'a' s | t;\nt: 'x' { f($¦-2000000000); };");
    let shown = hover::hover(&analysis, cursor).unwrap().page.text().text;
    assert!(shown.contains("2000000001 places below") && !shown.contains("It can be"), "{shown}");
}
