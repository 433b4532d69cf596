use expect_test::{Expect, expect, expect_file};
use serde_json::json;

use super::show;
use crate::fixture::{analyse, place};

const ASSIGNMENT: &str = "S -> L = R | R\nL -> * R | id\nR -> L";
const TWO_LISTS: &str = "S -> C C\nC -> c C | d";
const OPERATORS: &str = "%left '+'\n%nonassoc '<'\n%%\ne: e '+' e | e '<' e | e '|' e | 'n';";
/// Every character that some format gives a meaning to.
const AWKWARD: &str = r#"S -> "|" '"' \ & { } _ ^ ~ % "<b>" "=1+1" ` ∧ 語 | [ S | ε"#;

/// The view that `request` asks for, or the refusal.
fn view(grammar: &str, request: serde_json::Value) -> String {
    let shown = show(&analyse(grammar), &serde_json::from_value(request).unwrap(), None);
    shown.map_or_else(|refusal| format!("refused: {refusal}\n"), |it| it.text)
}

/// Compares the views, one after another, with a file under `snapshots`.
fn check(name: &str, grammar: &str, requests: &[serde_json::Value]) {
    let shown = requests.iter().map(|it| format!("==== {it}\n{}", view(grammar, it.clone())));
    expect_file![format!("snapshots/{name}.txt")].assert_eq(&shown.collect::<String>());
}

fn in_formats(request: &serde_json::Value, formats: &[&str]) -> Vec<serde_json::Value> {
    let with_format = |format: &&str| {
        let mut request = request.clone();
        request["format"] = (*format).into();
        request
    };
    formats.iter().map(with_format).collect()
}

fn trace(input: &str) -> serde_json::Value {
    json!({"view": "trace", "input": input})
}

#[test]
fn item_sets_and_table() {
    check("slr-tables", &format!("%method slr\n{ASSIGNMENT}"), &[json!({"view": "all"})]);
    check(
        "precedence",
        OPERATORS,
        &[json!({"view": "state", "state": 7}), json!({"view": "table"})],
    );
    let state = json!({"view": "state", "state": 2});
    check("state", TWO_LISTS, &in_formats(&state, &["text", "markdown", "json", "dot"]));
}

#[test]
fn table_and_graph_formats() {
    let table = in_formats(&json!({"view": "table"}), &["markdown", "csv", "latex"]);
    let graph = in_formats(&json!({"view": "graph"}), &["text", "dot"]);
    check("formats", TWO_LISTS, &[table, graph].concat());
}

#[test]
fn text_from_the_grammar_stays_text() {
    let sets = in_formats(&json!({"view": "sets"}), &["markdown"]);
    let table = in_formats(&json!({"view": "table", "state": 0}), &["markdown", "csv", "latex"]);
    let state = in_formats(&json!({"view": "state", "state": 0}), &["dot"]);
    check("escapes", AWKWARD, &[sets, table, state].concat());
}

#[test]
fn a_wide_table_becomes_a_list_and_long_lists_are_shortened() {
    let keywords: Vec<String> = (0..200).map(|it| format!("k{it}")).collect();
    let grammar = format!("S -> word word | S S\nword -> {}", keywords.join(" | "));
    let beginning =
        |request| view(&grammar, request).lines().take(24).collect::<Vec<_>>().join("\n");
    let shown = ["states", "sets"].map(|it| beginning(json!({"view": it}))).join("\n");
    expect_file!["snapshots/large.txt"].assert_eq(&(shown + "\n"));
    assert!(view(&grammar, json!({"view": "sets", "full": true})).contains("k199"));
    let table = view(&grammar, json!({"view": "table"}));
    assert!(table.contains("State  Action") && table.contains("/r2]"), "{table}");
    assert!(
        view(&grammar, json!({"view": "graph", "format": "dot"}))
            .contains("40 of its 202 transitions")
    );
}

#[test]
fn sets_and_their_reasons() {
    let grammar = "E -> T E'\nE' -> + T E' | ε\nT -> sign id | ( E )\nsign -> - | ε";
    let why = json!({"view": "why", "token": ")", "symbol": "T"});
    let mut requests = in_formats(&json!({"view": "sets"}), &["text", "json"]);
    requests.extend(in_formats(&why, &["text", "json"]));
    requests.extend([
        json!({"view": "why", "token": "id"}),
        json!({"view": "why", "token": "$", "state": 2}),
    ]);
    check("sets", grammar, &requests);
}

#[test]
fn lookaheads_arrive_pass_by_pass() {
    let mut requests = in_formats(&json!({"view": "lookaheads"}), &["text", "dot"]);
    requests.extend(in_formats(&json!({"view": "lookaheads", "state": 4}), &["text", "json"]));
    check("lookaheads", ASSIGNMENT, &requests);
}

#[test]
fn merges() {
    check("merges", TWO_LISTS, &[json!({"view": "merges"})]);
    let requests = in_formats(&json!({"view": "merges", "state": 6}), &["text", "json"]);
    check("merge-conflict", "S → aAd | bBd | aBe | bAe\nA → c\nB → c", &requests);
}

#[test]
fn classes() {
    let classify = json!({"view": "classify"});
    check("classes", ASSIGNMENT, &in_formats(&classify, &["text", "json"]));
    check("classes-with-precedence", OPERATORS, &[classify]);
}

#[test]
fn traces() {
    let mut requests = in_formats(&trace("cdd"), &["text", "dot"]);
    requests.extend(in_formats(&trace("ccd"), &["text", "json"]));
    check("trace", TWO_LISTS, &requests);
    check("trace-yacc", OPERATORS, &[trace("n|n|n"), trace("n '<' n < n")]);
    check("trace-loop", "%start S\nA -> ε\nS -> A S b | B c\nB -> ε", &[trace("c")]);
}

#[test]
fn traces_with_attributes() {
    let grammar = "E -> E / n {: E.v = E[1].v / n.val; require E.v >= 1 :} | n {: E.v = n.val :}";
    let mut requests = in_formats(&trace("7/2"), &["text", "json"]);
    requests.extend([trace("1/2"), trace("n:1 / n:0")]);
    check("trace-attributes", grammar, &requests);
}

#[test]
fn a_trace_finds_its_start_symbol() {
    let grammar = "%start a b\n%%\na: 'x';\nb: 'y';";
    assert!(view(grammar, trace("y")).contains("Accepted"));
    assert!(view(grammar, trace("y y")).contains("(token 2)"));
    check("trace-starts", grammar, &in_formats(&trace("y y"), &["json"]));
}

#[test]
fn a_word_that_is_no_token_is_rejected_where_it_stands() {
    let mut requests = in_formats(&trace("id=ID * $"), &["text", "json"]);
    requests.extend(["L = id", "= x", "id ∧"].map(trace));
    check("trace-unknown", ASSIGNMENT, &requests);
}

#[test]
fn a_start_rule_that_writes_its_end_marker_is_shown() {
    let grammar = "S -> E $\nE -> x {: E.v = 1 :} | {: E.v = 0 :}";
    check("own-start", grammar, &[json!({"view": "sets"}), trace("x")]);
}

#[test]
fn lines_link_to_their_rules() {
    let analysis = analyse(TWO_LISTS);
    let request = serde_json::from_value(json!({"view": "state", "state": 3})).unwrap();
    let shown = show(&analysis, &request, None).unwrap();
    let lines: Vec<&str> = shown.text.lines().collect();
    let link = |&(line, range): &(usize, _)| {
        format!("{} => {}\n", lines[line].trim(), place(&analysis, range))
    };
    expect![[r#"
        kernel   C → c • C  [c d $] => 2:6 `c C`
        closure  C → • c C  [c d $] => 2:6 `c C`
        C → • d    [c d $] => 2:12 `d`
    "#]]
    .assert_eq(&shown.links.iter().map(link).collect::<String>());
}

#[test]
fn wrong_requests_name_their_cause() {
    let check =
        |request, expected: Expect| expected.assert_eq(view(ASSIGNMENT, request).trim_end());
    check(
        json!({"view": "state", "state": 10}),
        expect!["refused: there is no state 10: the LALR(1) states are 0 to 9"],
    );
    check(
        json!({"view": "state"}),
        expect!["refused: the view `state` needs the number of a state"],
    );
    check(
        json!({"view": "sets", "format": "dot"}),
        expect![
            "refused: the view `sets` has no dot form; it has text, markdown, json, csv, latex"
        ],
    );
    check(json!({"view": "sets", "symbol": "X"}), expect!["refused: there is no nonterminal `X`"]);
    check(
        json!({"view": "why", "token": "+"}),
        expect!["refused: `+` is not a token of the grammar"],
    );
    check(
        trace(&"*".repeat(10_001)),
        expect!["refused: the trace is too long: it needs more than 10,000 tokens of input"],
    );
}

#[test]
fn a_table_without_nonterminals_has_no_goto_part() {
    let table = view("%start missing\n%%\n", json!({"view": "table"}));
    assert!(table.contains("ACTION\n") && !table.contains("  GOTO"), "{table}");
}

const PREDICTIVE: &str = "E -> T E'\nE' -> + T E' | ε\nT -> ( E ) | id";

fn trace_with(input: &str, option: &str) -> serde_json::Value {
    json!({"view": "trace", "input": input, option: true})
}

#[test]
fn the_ll1_table_and_top_down_traces() {
    let mut requests = in_formats(&json!({"view": "ll1"}), &["text", "csv", "json"]);
    requests.extend(in_formats(&trace_with("id + id", "topDown"), &["text", "json"]));
    requests.extend(["( id", "T + id", "id ?"].map(|it| trace_with(it, "topDown")));
    requests.push(json!({"view": "sets", "epsilon": true}));
    check("ll1", PREDICTIVE, &requests);
    let clashing = "%%\ns: 'i' s r | e | 'a' 'b' | 'a' 'c';\nr: %empty | 'e' s;\ne: e '+' | 'n';";
    check("ll1-clashes", clashing, &[json!({"view": "ll1"}), trace_with("i a b e n", "topDown")]);
}

#[test]
fn sentential_forms_and_the_stack_of_lectures() {
    let grammar = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id";
    let requests = [
        trace_with("E + F * id", "lectureStack"),
        trace_with("id*id", "leftmost"),
        trace("E"),
        trace("F * E"),
    ];
    check("forms", grammar, &requests);
}

#[test]
fn merged_names_and_closures() {
    let merged = |view: &str| json!({"view": view, "merged": true});
    let state = json!({"view": "state", "state": 47, "merged": true});
    check(
        "merged-names",
        TWO_LISTS,
        &[merged("table"), merged("graph"), state, trace_with("cdd", "merged"), merged("sets")],
    );
    check(
        "closure",
        ASSIGNMENT,
        &in_formats(&json!({"view": "closure", "state": 0}), &["text", "json"]),
    );
}

#[test]
fn a_fragment_has_states_and_conflicts() {
    let grammar = "S -> if S | if S else S";
    check("fragment", grammar, &[json!({"view": "table"}), trace("if if S else S")]);
    for method in ["lr0", "slr", "lalr", "ielr", "lr1"] {
        for name in ["all", "classify", "sets", "merges", "lookaheads", "closure", "ll1"] {
            let shown = view(
                &format!("%method {method}\nE -> E + E | E * A\nA -> A"),
                json!({"view": name}),
            );
            assert!(!shown.starts_with("refused"), "{method} {name}: {shown}");
        }
    }
}

#[test]
fn printed_rule_numbers_are_those_of_the_file() {
    let grammar = "S -> U | a B\nU -> U\nB -> b";
    let table = view(grammar, json!({"view": "table"}));
    assert!(table.contains("4  B → b") && table.contains("r4") && !table.contains("r1"), "{table}");
    assert!(view(grammar, trace("a b")).contains("reduce 4: B → b"));
    let json = view(grammar, json!({"view": "trace", "input": "a b", "format": "json"}));
    assert!(json.contains(r#""derivation":[1,2]"#), "{json}");
}

#[test]
fn transformations_show_their_steps() {
    let shown = |(name, grammar): (&str, &str)| {
        format!(
            "==== {name}\n{}",
            view(grammar, json!({"view": "transform", "transformation": name}))
        )
    };
    let cases = [
        ("remove-left-recursion", "S -> A a | b\nA -> A c | S d | ε"),
        ("remove-left-recursion", "%%\nlist: list ',' 'x' { f(); } | 'x';"),
        ("left-factor", "S -> i E t S | i E t S e S | a\nE -> b"),
        ("remove-empty-rules", "S -> a S B | ε\nB -> b | ε"),
        ("remove-unit-rules", "E -> E + T | T\nT -> id | ( E )"),
        ("remove-useless-rules", "S -> A B | a\nA -> a\nB -> B b"),
        (
            "layer-operators",
            "%left + -\n%left *\n%right ^\nE -> E + E | E - E | E * E | E ^ E | ( E ) | id",
        ),
        ("layer-operators", "%right not\n%left <\ne -> not e | e < e | x"),
        ("layer-operators", "E -> E + E | id"),
        ("expand-ebnf", "list ::= item (\",\" item)*\nitem ::= \"x\""),
        ("left-factor", PREDICTIVE),
    ];
    expect_file!["snapshots/transformations.txt"].assert_eq(&cases.map(shown).concat());
}

fn menhir_view(grammar: &str, request: serde_json::Value) -> String {
    let analysis = crate::db::Analysis::of("a.mly", grammar, Default::default());
    show(&analysis, &serde_json::from_value(request).unwrap(), None).unwrap().text
}

#[test]
fn the_summary_tells_of_an_end_of_stream_conflict() {
    let grammar = "%token A P\n%left P\n%start <unit> e\n%%\ne: A {} | e P e {}\n";
    let shown = menhir_view(grammar, json!({"view": "table"}));
    assert!(shown.contains("5 states, end-of-stream conflicts."), "{shown}");
}

#[test]
fn a_merge_function_settles_its_own_rule_or_all() {
    let verdict = |declaration: &str, of_start: &str, of_sum: &str| {
        let grammar = format!(
            "%token A P EOF\n%start <unit> s\n{declaration}\n%%\n\
             s: e EOF {{}} {of_start}\ne: A {{}} | e P e {{}} {of_sum}\n"
        );
        let request = json!({"view": "trace", "input": "A P A P A EOF", "parses": 2});
        menhir_view(&grammar, request).replace('\n', " ")
    };
    let merge = "%merge { fun a _ -> a }";
    assert!(!verdict(merge, "", "").contains("fails"));
    assert!(!verdict("", "", merge).contains("fails"));
    assert!(verdict("", merge, "").contains("since no `%merge` settles"));
}
