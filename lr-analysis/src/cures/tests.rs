use std::collections::BTreeSet;
use std::sync::Arc;

use expect_test::{Expect, expect};
use fastrand::Rng;

use super::draft::{Draft, Slot};
use super::trial::Trial;
use super::{Cure, Role, cures};
use crate::sentences::lost_inputs;
use crate::simulate::Parser;
use crate::{Conventions, GrammarBuilder, Method, RulePrecedence, Sets, Symbol, Tables};

const TOKENS: &str = "$abc,";
const NONTERMINALS: &str = "^SXYZ";
/// Each of these stands for an action in the middle of one rule.
const ACTIONS: &str = "12";

/// Of rules such as `S:aX|` with one character for each symbol.
fn tables(rules: &str) -> Tables {
    let all = [TOKENS, NONTERMINALS, ACTIONS].concat();
    let symbol = |name: char| Symbol::new(all.find(name).unwrap());
    let mut builder = GrammarBuilder::new(TOKENS.len(), all.len() - TOKENS.len());
    for rule in format!("^:S$ 1: 2: {rules}").split_whitespace() {
        for rhs in rule[2..].split('|') {
            let lhs = symbol(rule.chars().next().unwrap());
            builder.add_rule(lhs, rhs.chars().map(symbol), RulePrecedence::None);
        }
    }
    let grammar = Arc::new(builder.finish(Conventions::default()));
    Tables::new(grammar.clone(), Arc::new(Sets::new(&grammar).unwrap()), Method::Lalr, &|| ())
        .unwrap()
}

fn role(symbol: Symbol) -> Role {
    if symbol.index() < TOKENS.len() + NONTERMINALS.len() { Role::Written } else { Role::Action }
}

/// The cures of the first group of conflicts, each with the rules that it gives.
fn cured(tables: &Tables) -> Vec<(Cure, Draft)> {
    let all = tables.conflicts();
    let group = Vec::from_iter((0..all.len()).filter(|&it| all[it].rules == all[0].rules));
    let apply = |cure: Cure| {
        let mut draft = Draft::new(tables.grammar(), &role);
        cure.steps.iter().for_each(|it| draft.apply(it));
        (cure, draft)
    };
    let conflicts = Vec::from_iter(group.iter().map(|&it| all[it].clone()));
    let lost = lost_inputs(&Parser::new(tables), &conflicts, &|| ());
    let lost = Vec::from_iter(lost.into_iter().flatten().map(|it| it.tokens));
    cures(tables, &group, &lost, &role, &|| ()).into_iter().map(apply).collect()
}

fn check(rules: &str, expected: Expect) {
    let names = Vec::from_iter([TOKENS, NONTERMINALS, ACTIONS, "PQRTUV"].concat().chars());
    let (cure, draft) = cured(&tables(rules)).swap_remove(0);
    assert!(cure.leftovers.is_empty());
    let name = |slot: &Slot| match *slot {
        Slot::Symbol(symbol) => names[symbol.index()],
        Slot::Action(_) => '@',
    };
    let shown = draft.rules[1..].chunk_by(|a, b| a.lhs == b.lhs).map(|rules| {
        let bodies =
            Vec::from_iter(rules.iter().map(|it| String::from_iter(it.rhs.iter().map(name))));
        format!("{}:{}", names[rules[0].lhs.index()], bodies.join("|"))
    });
    expected.assert_eq(&Vec::from_iter(shown).join(" "));
}

#[test]
fn each_step_cures_its_kind_of_conflict() {
    check("S:Xab|ac X:|b", expect!["S:ab|bab|ac"]);
    check("S:XY X:|Xab Y:|Yac", expect!["S:XY X:|Xab Y:|P P:ac|Pac"]);
    check("S:X,a|Y,b X:c|Xc Y:c|Yc", expect!["S:X,a|X,b X:c|Xc"]);
    check("S:a1bb|a2bc", expect!["S:Pbb P:a S:Pbc"]);
    check("S:Xb|X,b X:a|a,X", expect!["S:Xb|X,b X:a|X,a"]);
    check("S:|a|Sa", expect!["S:|Sa"]);
    check("S:1abc|acc", expect!["S:a@bc|acc"]);
}

#[test]
fn a_cure_may_move_the_conflict_before_it_removes_it() {
    check("S:Xab|cac X:Y Y:Z Z:c", expect!["S:cab|cac"]);
}

#[test]
fn an_ambiguous_operator_has_no_cure() {
    assert!(cured(&tables("S:SaS|b")).iter().all(|it| !it.0.leftovers.is_empty()));
}

#[test]
fn cures_of_random_grammars_keep_the_language_and_lower_the_count() {
    let mut found = 0;
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let mut body = |symbols: &str| {
            String::from_iter(
                (0..rng.usize(..4)).filter_map(|_| rng.choice(symbols.chars().collect::<Vec<_>>())),
            )
        };
        let rules = ["S", "X", "Y"]
            .map(|it| format!("{it}:{}|{}|{}", body("abc"), body("abXY"), body("acSXY")));
        let (rules, count) =
            (rules.join(" "), |it: &Tables| it.counts().shift_reduce + it.counts().reduce_reduce);
        let before = tables(&rules);
        if before.conflicts().is_empty() {
            continue;
        }
        let expected = sentences(&Draft::new(before.grammar(), &role));
        for (cure, draft) in cured(&before) {
            assert_eq!(sentences(&draft), expected, "{rules}: {cure:?}");
            let after = Trial::new(draft, &before, &|| ()).unwrap().tables;
            assert!(cure.remaining < count(&before), "{rules}: {cure:?}");
            assert!(
                !cure.leftovers.is_empty() || count(&after) == cure.remaining,
                "{rules}: {cure:?}"
            );
            found += 1;
        }
    }
    assert!(found > 100, "{found}");
}

/// All of up to four tokens and the end marker.
fn sentences(draft: &Draft) -> BTreeSet<Vec<Symbol>> {
    let of_token =
        |index| BTreeSet::from_iter((index < TOKENS.len()).then(|| vec![Symbol::new(index)]));
    let mut derived = Vec::from_iter((0..draft.roles.len()).map(of_token));
    loop {
        let known: usize = derived.iter().map(BTreeSet::len).sum();
        for rule in &draft.rules {
            let mut starts = BTreeSet::from([Vec::new()]);
            for slot in &rule.rhs {
                let Slot::Symbol(symbol) = slot else { continue };
                let pairs =
                    starts.iter().flat_map(|a| derived[symbol.index()].iter().map(move |b| (a, b)));
                starts = pairs
                    .filter(|(a, b)| a.len() + b.len() <= 5)
                    .map(|(a, b)| [&a[..], b].concat())
                    .collect();
            }
            derived[rule.lhs.index()].extend(starts);
        }
        if known == derived.iter().map(BTreeSet::len).sum() {
            return derived.swap_remove(TOKENS.len());
        }
    }
}
