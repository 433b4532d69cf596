//! The binary builds Bison's automaton, down to the state numbers, and gives Bison's verdicts.

mod report;

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use serde_json::Value;

pub(crate) use self::report::Report;
use self::report::State;
use crate::support;

const LR_TYPES: [&str; 3] = ["lalr", "ielr", "canonical-lr"];

#[test]
fn accepted_and_refused_files() {
    for (folder, accepted) in [("accepted", true), ("refused", false)] {
        for path in support::grammars(folder) {
            let text = std::fs::read_to_string(&path).unwrap();
            let report = Report::of(&text);
            assert_eq!(report.is_some_and(|it| it.accepted), accepted, "{}", path.display());
            for lr_type in LR_TYPES {
                check(&format!("%define lr.type {lr_type}\n{text}"));
            }
        }
    }
}

#[test]
fn random_grammars() {
    for (number, lr_type) in LR_TYPES.into_iter().enumerate() {
        let seeds = (0..200).map(|seed| Rng::with_seed(1000 * number as u64 + seed));
        let texts = seeds.map(|mut rng| random_grammar(&mut rng, false));
        let compared = texts.filter_map(|it| check(&format!("%define lr.type {lr_type}\n{it}")));
        assert!(compared.count() >= 80, "too few grammars were compared under {lr_type}");
    }
}

#[test]
fn random_expectations() {
    let texts = (5000..5300).map(|seed| random_grammar(&mut Rng::with_seed(seed), true));
    let verdicts: Vec<bool> = texts.filter_map(|it| check(&it)).collect();
    let accepted = verdicts.iter().filter(|&&it| it).count();
    assert!(accepted >= 30 && verdicts.len() - accepted >= 30, "{accepted} of {}", verdicts.len());
}

/// Gives Bison's verdict, if there were automata to compare.
fn check(text: &str) -> Option<bool> {
    let run =
        |command| support::run_on(text, &[command, "--format=json", "--dialect=bison", "-"]).json();
    let summary = run("check");
    let diagnostics = summary["diagnostics"].as_array().unwrap();
    let refused = diagnostics.iter().any(|it| it["severity"] == "error");
    // Bison 3.8 loses lookaheads, or aborts, when it splits states and a nonterminal is useless.
    let is_useless = |it: &Value| it["code"].as_str().unwrap().ends_with("-nonterminal");
    if summary["method"] != "lalr" && diagnostics.iter().any(is_useless) {
        return None;
    }
    let Some(report) = Report::of(text) else {
        assert!(refused, "Bison refuses:\n{text}");
        return None;
    };
    assert_eq!(refused, !report.accepted, "{diagnostics:#?}\n{text}");
    let counts = ["shift_reduce", "reduce_reduce"].map(|it| number(&summary[it]));
    assert_eq!(counts, report.counts(), "{text}");
    let never_reduced = diagnostics.iter().filter(|it| it["code"] == "never-reduced").count();
    if !text.contains("%glr-parser") {
        assert_eq!(never_reduced, report.never_reduced, "rules useless due to conflicts:\n{text}");
    }
    check_tables(&run("tables"), &report, text);
    Some(report.accepted)
}

fn check_tables(tables: &Value, report: &Report, text: &str) {
    // Bison spells some symbols otherwise, so its names are read off the rules.
    let mut names = BTreeMap::new();
    assert_eq!(list(&tables["rules"]).len(), report.automaton.rules.len(), "{text}");
    for (rule, expected) in list(&tables["rules"]).iter().zip(&report.automaton.rules) {
        let symbols = [&rule["lhs"]].into_iter().chain(list(&rule["rhs"]));
        let mut spellings = expected.iter().cloned();
        let mut translate = |it: &Value| {
            let spelling = spellings.next().unwrap_or_default();
            names.entry(it.as_str().unwrap().to_owned()).or_insert(spelling).clone()
        };
        assert_eq!(symbols.map(&mut translate).collect::<Vec<_>>(), *expected, "{text}");
    }
    assert_eq!(names.values().collect::<BTreeSet<_>>().len(), names.len(), "{text}");
    assert_eq!(list(&tables["states"]).len(), report.automaton.states.len(), "{text}");
    for (index, expected) in report.automaton.states.iter().enumerate() {
        let mut state = read_state(&tables["states"][index], &names);
        state.lookaheads.retain(|rule, _| expected.lookaheads.contains_key(rule));
        assert_eq!(state, *expected, "state {index}:\n{text}");
    }
}

fn read_state(state: &Value, names: &BTreeMap<String, String>) -> State {
    let moves = ["shifts", "gotos"].into_iter().flat_map(|it| state[it].as_object().unwrap());
    let reduction = |it: &Value| {
        let tokens = list(&it["lookaheads"]).iter().map(|it| names[it.as_str().unwrap()].clone());
        (number(&it["rule"]), tokens.collect())
    };
    State {
        kernel: list(&state["kernel"])
            .iter()
            .map(|it| (number(&it["rule"]), number(&it["dot"])))
            .collect(),
        moves: moves.map(|(symbol, target)| (names[symbol].clone(), number(target))).collect(),
        lookaheads: list(&state["reductions"]).iter().map(reduction).collect(),
    }
}

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

fn number(value: &Value) -> usize {
    value.as_u64().unwrap() as usize
}

/// With empty rules, cycles, useless symbols, mid-rule actions, precedence and maybe `%expect`.
fn random_grammar(rng: &mut Rng, expects: bool) -> String {
    let mut tokens = ["A", "'+'", "B", "\"c\"", "D"][..rng.usize(2..=5)].to_vec();
    let nonterminals = &["s", "t", "u", "v"][..rng.usize(1..=if expects { 2 } else { 4 })];
    let mut text = "%token A B C \"c\" D\n".to_owned();
    rng.shuffle(&mut tokens);
    for level in tokens[rng.usize(..=tokens.len())..].chunks(rng.usize(1..=2)) {
        let directive = ["%left", "%right", "%nonassoc", "%precedence"][rng.usize(..4)];
        text += &format!("{directive} {}\n", level.join(" "));
    }
    let expect = |rng: &mut Rng, odds: u8| match rng.u8(..odds) {
        0 | 1 if expects => format!(" %expect {}", rng.u8(..3)),
        2 if expects => format!(" %expect-rr {}", rng.u8(..3)),
        _ => String::new(),
    };
    let glr = if expects && rng.bool() { "%glr-parser" } else { "" };
    text += &format!("{glr}{}\n%%\n", expect(rng, 8));
    for lhs in nonterminals {
        for _ in 0..rng.usize(1..=4) {
            text += &format!("{lhs}:");
            for _ in 0..[0, 1, 1, 2, 2, 3, 3, 4][rng.usize(..8)] {
                let action = if rng.u8(..15) == 0 { " {}" } else { "" };
                let symbols = if rng.u8(..5) < 3 { &tokens } else { nonterminals };
                text += &format!("{action} {}", rng.choice(symbols).unwrap());
            }
            if rng.u8(..6) == 0 {
                text += &format!(" %prec {}", rng.choice(&tokens).unwrap());
            }
            text += &format!("{};\n", expect(rng, 14));
        }
    }
    text
}
