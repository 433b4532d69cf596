use expect_test::expect;
use serde_json::{Value, json};

use crate::fixture::analyse;

const ENTRIES: &str =
    "%token K\n%%\ns: %empty | s e;\ne: K '=' K ';' | error ';' { if (ok) yyerrok; };";
const SUMS: &str = "%%\ne: e '+' e | 'n';";

fn trace(grammar: &str, mut request: Value) -> String {
    request["view"] = "trace".into();
    let shown =
        crate::views::show(&analyse(grammar), &serde_json::from_value(request).unwrap(), None);
    shown.map_or_else(|refusal| format!("refused: {refusal}"), |it| it.text)
}

fn first_line(text: &str) -> &str {
    text.lines().next().unwrap()
}

#[test]
fn recovery_pops_shifts_the_error_token_and_discards() {
    expect![[r#"
        Step  Stack    Symbols        Input         Action
        ────  ───────  ─────────────  ────────────  ──────────────────────────────────────────────
        1     0        «ε»            K K ';' $end  reduce 1: s → ε
        2     0 1      s              K K ';' $end  shift 4
        3     0 1 4    s K            K ';' $end    error, reported
        4     0 1 4    s K            K ';' $end    pop, as the state cannot shift the error token
        5     0 1      s              K ';' $end    shift 3, on the error token
        6     0 1 3    s error        K ';' $end    error, too soon after the last to be reported
        7     0 1 3    s error        K ';' $end    discard the token
        8     0 1 3    s error        ';' $end      pop, as the state cannot shift the error token
        9     0 1      s              ';' $end      shift 3, on the error token
        10    0 1 3    s error        ';' $end      shift 6
        11    0 1 3 6  s «error ';'»  $end          reduce 4: e → error ';'
        12    0 1 5    «s e»          $end          reduce 2: s → s e
        13    0 1      s              $end          shift 2
        14    0 1 2    s $end                       accept

        Bison's parser reports 1 syntax error, at `K` (token 2). It recovers,
        and gets to the end of the input.

        - `yyerrok` on line 4 does not always run, and this trace takes it that it did not.

        Parse tree
          s
          ├─ s
          │  └─ ε
          └─ e
             ├─ error
             └─ ';'
    "#]]
    .assert_eq(&trace(ENTRIES, json!({"input": "K K ;", "recover": true})));
}

#[test]
fn recovery_can_give_up_or_loop() {
    let ending = |grammar: &str, input: &str| {
        let text = trace(grammar, json!({"input": input, "recover": true, "format": "json"}));
        let value: Value = serde_json::from_str(&text).unwrap();
        format!("{} {} {}", value["ending"], value["errors"], value["accepted"])
    };
    expect![[r#""accept" [] true"#]].assert_eq(&ending(ENTRIES, "K = K ;"));
    expect![[r#""abort" [1] false"#]].assert_eq(&ending(ENTRIES, "K K"));
    expect![[r#""loop" [0,0] false"#]]
        .assert_eq(&ending(&ENTRIES.replace("';' { if (ok)", "{"), ";"));
}

#[test]
fn recovery_is_refused_where_it_is_not_known() {
    let request = json!({"input": "n", "recover": true});
    expect!["refused: error recovery is followed for the deterministic parsers of Bison, Berkeley Yacc and Lemon, and not for a GLR parser"].assert_eq(&trace(&format!("%glr-parser\n{SUMS}"), request));
}

#[test]
fn all_parses_are_drawn() {
    expect![[r#"
        The input is ambiguous: it has 2 parses.

        Parse 1, which the parser takes by default
          e
          ├─ e
          │  └─ 'n'
          ├─ '+'
          └─ e
             ├─ e
             │  └─ 'n'
             ├─ '+'
             └─ e
                └─ 'n'

        Parse 2
          e
          ├─ e
          │  ├─ e
          │  │  └─ 'n'
          │  ├─ '+'
          │  └─ e
          │     └─ 'n'
          ├─ '+'
          └─ e
             └─ 'n'
    "#]]
    .assert_eq(&trace(SUMS, json!({"input": "n+n+n", "parses": 10})));
}

#[test]
fn parses_are_counted_up_to_the_limit() {
    let verdict = |grammar: &str, input, most: usize| {
        first_line(&trace(grammar, json!({"input": input, "parses": most}))).to_owned()
    };
    expect!["The input has one parse."].assert_eq(&verdict(SUMS, "n+n", 5));
    expect!["The input is ambiguous: it has 5 parses."].assert_eq(&verdict(SUMS, "n+n+n+n", 5));
    expect!["The input is ambiguous: it has more than the 4 parses shown."]
        .assert_eq(&verdict(SUMS, "n+n+n+n", 4));
    expect!["No parse: whatever it does at conflicts, the parser stops at the end of the input, expecting `'n'`."].assert_eq(&verdict(SUMS, "n+", 4));
    expect!["refused: from 1 to 1,000 parses can be shown"].assert_eq(&verdict(SUMS, "n", 0));
    expect!["The input is ambiguous: it has 2 parses. The GLR parser fails on it,"]
        .assert_eq(&verdict(&format!("%glr-parser\n{SUMS}"), "n+n+n", 4));
}
