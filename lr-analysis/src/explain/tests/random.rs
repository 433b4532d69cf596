//! Every claim about random grammars, held to brute force.

use std::collections::{BTreeMap, BTreeSet};

use super::Fixture;
use crate::explain::Cause;
use crate::fixture::random_grammar;
use crate::{Action, Conflict, Method, State, Symbol, Tables};

#[test]
fn every_explanation_of_random_grammars_holds() {
    let mut seen = BTreeMap::<&str, usize>::new();
    for seed in 0..600 {
        let mut random = fastrand::Rng::with_seed(seed);
        let text = random_grammar(&mut random);
        let method = random
            .choice([
                Method::Lr0,
                Method::Slr,
                Method::Lalr,
                Method::Lalr,
                Method::Ielr,
                Method::Lr1,
            ])
            .unwrap();
        println!("{seed} {method:?}\n{text}");
        let fixture = Fixture::new(&text, method);
        for (conflict, explanation) in fixture.tables.conflicts().iter().zip(fixture.verified()) {
            *seen
                .entry(check_cause(&text, &fixture.tables, conflict, explanation.cause))
                .or_default() += 1;
        }
    }
    for cause in ["ambiguous", "method", "lookahead"] {
        assert!(seen.get(cause).is_some_and(|&count| count >= 50), "too few of {cause}: {seen:?}");
    }
    assert!(seen["unknown"] * 10 < seen.values().sum(), "{seen:?}");
}

fn check_cause(text: &str, tables: &Tables, conflict: &Conflict, cause: Cause) -> &'static str {
    match cause {
        Cause::Ambiguous => "ambiguous",
        Cause::Unknown => "unknown",
        Cause::Method(method) => {
            assert!(method > tables.method());
            let stronger = Fixture::new(text, method).tables;
            let same = |it: &Conflict| {
                it.token == conflict.token
                    && stronger.kernel(it.state) == tables.kernel(conflict.state)
            };
            assert!(!stronger.conflicts().iter().any(same));
            "method"
        }
        Cause::Lookahead(further) => {
            let mut taken = BTreeSet::new();
            for strings in continuations(tables, conflict, further + 1) {
                assert!(taken.is_disjoint(&strings), "{further} more tokens do not decide");
                taken.extend(strings);
            }
            "lookahead"
        }
        Cause::Unreachable => {
            assert!(text.contains("%left"), "only precedence cuts a conflict off");
            let possible = continuations(tables, conflict, 1).filter(|it| !it.is_empty());
            assert!(possible.count() < 2);
            "unreachable"
        }
    }
}

/// For each action, the strings of `length` tokens that can be read after it from some low stack.
/// One that ends the input is shorter.
fn continuations(
    tables: &Tables,
    conflict: &Conflict,
    length: usize,
) -> impl Iterator<Item = BTreeSet<Vec<Symbol>>> {
    let mut stacks = vec![vec![State::START]];
    let mut next = 0;
    while let Some(stack) = stacks.get(next).filter(|it| it.len() < 6).cloned() {
        let moves = tables.transitions(stack[stack.len() - 1]);
        stacks.extend(moves.map(|it| [&stack[..], &[it.target]].concat()));
        next += 1;
    }
    stacks.retain(|it| it.last() == Some(&conflict.state));
    stacks.truncate(20);
    tables.actions(conflict.state, conflict.token).into_iter().map(move |action| {
        let start = stacks.iter().map(|it| (it.clone(), vec![conflict.token], action));
        read_on(tables, start.collect(), length)
    })
}

/// Each of `todo` is a stack, the tokens up to the lookahead, and the action to take.
fn read_on(
    tables: &Tables,
    mut todo: Vec<(Vec<State>, Vec<Symbol>, Action)>,
    length: usize,
) -> BTreeSet<Vec<Symbol>> {
    let (grammar, mut strings, mut seen) = (tables.grammar(), BTreeSet::new(), BTreeSet::new());
    while let Some((mut stack, tokens, action)) = todo.pop().filter(|_| seen.len() < 2000) {
        let (top, inputs) = match action {
            Action::Shift(target)
                if tokens.len() < length && tokens.last() != Some(&Symbol::END) =>
            {
                (Some(target), grammar.tokens().map(|it| [&tokens[..], &[it]].concat()).collect())
            }
            Action::Shift(_) => (None, Vec::new()),
            Action::Reduce(rule) => {
                stack.truncate(stack.len() - grammar.rhs(rule).len());
                (tables.target(stack[stack.len() - 1], grammar.lhs(rule)), vec![tokens.clone()])
            }
        };
        let Some(top) = top else {
            strings.insert(tokens);
            continue;
        };
        stack.push(top);
        for input in inputs
            .into_iter()
            .filter(|it| stack.len() < 12 && seen.insert((stack.clone(), it.clone())))
        {
            let actions = tables.actions(top, input[input.len() - 1]);
            todo.extend(actions.into_iter().map(|it| (stack.clone(), input.clone(), it)));
        }
    }
    strings
}
