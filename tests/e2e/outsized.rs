//! The commands that search, rewrite and scan end on input far past real use, in 2 GB of memory.

use crate::limits::{MANY, joined};
use crate::support::Folder;

const SUMS: &str = "%token N\n%left '+'\n%%\ne: e '+' e | '(' e ')' | N;\n";
const RULES: &str = "2+ return N;\n. return yytext[0];\n";

/// The call gives this exit code, and says this on either stream.
#[track_caller]
fn assert_ends(files: &[(&str, &str)], call: &str, code: i32, said: &str) {
    let output = Folder::with(files).run_capped(&call.split(' ').collect::<Vec<_>>());
    let all = output.stderr + &output.stdout;
    let start = &all[..all.floor_char_boundary(600)];
    assert!(output.code == code && all.contains(said), "{call}: {}: {start}", output.code);
}

#[test]
fn the_shortest_sentence_is_astronomically_long() {
    let doubling = joined(60, "\n", |n| format!("a{n}: a{0} a{0};", n + 1));
    let text = format!("%%\n{doubling}\na60: 'x' | 'x' 'x';");
    let files = [("g.y", &*text), ("sums.y", SUMS)];
    assert_ends(&files, "generate g.y", 0, "found only 0 sentences");
    assert_ends(&files, "generate --random g.y", 0, "found only 0 sentences");
    assert_ends(&files, "generate --cover g.y", 0, "using 0 of 62 rules");
    assert_ends(&files, "fix --format json g.y", 1, "\"fixes\"");
    assert_ends(&files, "diff --format json sums.y g.y", 1, "\"only_new\":[]");
    assert_ends(&files, "convert --to bnf g.y", 0, "a60 a60");
}

#[test]
fn a_rule_is_longer_than_any_sentence_that_is_made() {
    let text = format!("%%\ns: {}e;\ne: e '+' e | 'n';", "'x' ".repeat(MANY));
    let files = [("g.y", &*text), ("sums.y", SUMS)];
    assert_ends(&files, "generate --cover g.y", 0, "using 0 of 3 rules");
    assert_ends(&files, "diff --format json sums.y g.y", 1, "\"only_new\":[]");
}

#[test]
fn a_rule_has_thousands_of_optional_parts() {
    let text = format!("%%\ns: {};\no: %empty | 'x';", "o ".repeat(3000));
    assert_ends(&[("g.y", &text)], "check g.y", 1, "2,999 shift/reduce conflicts");
    assert_ends(&[("g.y", &text)], "transform remove-empty-rules g.y", 2, "more than");
}

#[test]
fn removing_left_recursion_doubles_the_rules_at_each_step() {
    let text = joined(40, "\n", |n| format!("A{n} -> A{0} x | A{0} y | z", (n + 1) % 40));
    assert_ends(&[("g.bnf", &text)], "transform remove-left-recursion g.bnf", 2, "more than");
}

#[test]
fn a_lexer_has_patterns_that_explode() {
    let doubling = joined(60, "\n", |n| format!("D{} {{D{n}}}{{D{n}}}", n + 1));
    for (definitions, pattern) in [
        (String::new(), "((a{1000}){1000}){1000}".to_owned()),
        (String::new(), format!("{}a{}", "(".repeat(MANY), ")".repeat(MANY))),
        (format!("D0 a\n{doubling}\n"), "{D60}".to_owned()),
    ] {
        let lexer = format!("{definitions}%%\n{pattern} return N;\n{RULES}");
        let files = [("g.y", SUMS), ("g.l", &*lexer), ("in", "2")];
        assert_ends(&files, "parse g.y in", 2, "too large");
    }
}

#[test]
fn a_lexer_has_actions_that_never_get_on() {
    for action in ["yyless(0);", "unput('1'); unput('1');", "yy_push_state(A); yyless(0);"] {
        let lexer = format!("%option stack\n%s A\n%%\n1 {{ {action} }}\n{RULES}");
        let files = [("g.y", SUMS), ("g.l", &*lexer), ("in", "2+1")];
        assert_ends(&files, "parse g.y in", 1, "rejected");
    }
}

#[test]
fn an_input_nests_millions_deep_and_never_closes() {
    let (lexer, input) = (format!("%%\n{RULES}"), "(".repeat(4_000_001));
    let files = [("g.y", SUMS), ("g.l", &*lexer), ("in", &*input)];
    assert_ends(&files, "parse --coverage g.y in", 2, "only its first 4,000,000 tokens");
}

#[test]
fn every_reader_takes_deep_nesting_or_names_its_limit() {
    let nest = |open: &str, inner, close: &str| open.repeat(MANY) + inner + &close.repeat(MANY);
    let cup = format!("terminal A; non terminal s;\ns ::= A {{: {} :}};\n", nest("{", "", "}"));
    let yecc = "Nonterminals s.\nTerminals a.\nRootsymbol s.\ns -> a : ";
    let ply = format!("import ply.yacc as yacc\ntokens = {}\n", nest("(", "'A',", ")"));
    for (name, text) in [
        ("g.cup", cup),
        ("g.yrl", format!("{yecc}{}.\n", nest("[", "", "]"))),
        ("g.py", ply + "def p_s(p):\n    's : A'\n"),
    ] {
        assert_ends(&[(name, &text)], &format!("check {name}"), 0, "no conflicts");
    }
    let options = joined(60, " ", |n| format!("\"a{n}\"?"));
    for (name, text) in [
        ("g.lalrpop", format!("grammar;\npub S: () = {};\n", nest("(", "\"a\"", ")"))),
        ("g.lalrpop", format!("grammar;\npub S: () = {options};\n")),
        ("g.jison", format!("%ebnf\n%%\ns: {};\n", nest("(", "A", ")*"))),
    ] {
        assert_ends(&[(name, &text)], &format!("check {name}"), 2, "limit-exceeded");
    }
}

#[test]
fn fixes_are_searched_for_only_some_of_thousands_of_groups() {
    let uses = joined(2000, " | ", |n| format!("\"{n}\" o{n} 'a' 'b'"));
    let text = format!("%%\ns: {uses};\n{}", joined(2000, "\n", |n| format!("o{n}: | 'a';")));
    assert_ends(&[("g.y", &text)], "fix --diff g.y", 1, "run it again to go on");
}
