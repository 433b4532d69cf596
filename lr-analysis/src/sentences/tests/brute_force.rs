//! Every answer about random grammars, held to trying all short inputs.

use std::collections::{BTreeSet, HashSet};

use super::compare;
use crate::fixture::{Fixture, random_grammar};
use crate::sentences::{cover, lost_inputs, lost_to_precedence, shortest};
use crate::{Action, Conflict, Method, State, Symbol, Tables};

fn grammars(count: u64) -> impl Iterator<Item = (String, Fixture)> {
    (0..count).map(|seed| {
        let mut random = fastrand::Rng::with_seed(seed);
        let text = random_grammar(&mut random);
        let method =
            random.choice([Method::Lr0, Method::Slr, Method::Lalr, Method::Lalr, Method::Lr1]);
        let fixture = Fixture::new(&text, method.unwrap());
        (text, fixture)
    })
}

fn accepts(fixture: &Fixture, input: &[Symbol]) -> bool {
    fixture.parser().accepts(input, &|| ()).unwrap()
}

/// Whether the parser accepts if it may take any action at this one conflict.
fn accepts_otherwise(tables: &Tables, conflict: &Conflict, input: &[Symbol], steps: usize) -> bool {
    let (grammar, mut seen) = (tables.grammar(), HashSet::new());
    let mut todo = std::collections::VecDeque::from([(vec![State::START], 0)]);
    while let Some((stack, at)) = todo.pop_front().filter(|_| seen.len() < steps) {
        let cell = (stack[stack.len() - 1], *input.get(at).unwrap_or(&Symbol::END));
        let free = if cell == (conflict.state, conflict.token) { usize::MAX } else { 1 };
        for action in tables.actions(cell.0, cell.1).into_iter().take(free) {
            let next = match action {
                Action::Shift(state) => ([&stack[..], &[state]].concat(), at + 1),
                Action::Reduce(rule) => {
                    let below = &stack[..stack.len() - grammar.rhs(rule).len()];
                    let Some(state) = tables.target(below[below.len() - 1], grammar.lhs(rule))
                    else {
                        return true;
                    };
                    ([below, &[state]].concat(), at)
                }
            };
            todo.extend(seen.insert(next.clone()).then_some(next));
        }
    }
    false
}

#[test]
fn lost_inputs_are_lost_and_few_are_missed() {
    let (mut proved, mut missed) = (0, 0);
    for (text, fixture) in grammars(120) {
        let tables = &fixture.tables;
        let mut rejected = fixture.inputs_up_to(4);
        rejected.retain(|it| {
            !accepts(&fixture, it) && fixture.parser().could_accept(it, &|| ()).unwrap()
        });
        for (conflict, lost) in tables.conflicts().iter().zip(lost_inputs(
            &fixture.parser(),
            tables.conflicts(),
            &|| (),
        )) {
            if let Some(lost) = lost {
                assert!(!accepts(&fixture, &lost.tokens), "{text}");
                assert!(accepts_otherwise(tables, conflict, &lost.tokens, 100_000), "{text}");
                assert_eq!(
                    *lost.tokens.get(lost.dot).unwrap_or(&Symbol::END),
                    conflict.token,
                    "{text}"
                );
                proved += 1;
            } else {
                missed += usize::from(
                    rejected.iter().any(|it| accepts_otherwise(tables, conflict, it, 100)),
                );
            }
        }
    }
    assert!(proved > 60 && missed * 50 < proved, "{proved} proved, {missed} missed");
}

#[test]
fn what_precedence_loses_is_a_sentence_of_the_rules() {
    let (mut proved, mut missed) = (0, 0);
    for (text, fixture) in grammars(400).filter(|it| it.0.contains("%left")) {
        let plain = Fixture::new(&text[text.find("top:").unwrap()..], Method::Lalr);
        let is_lost = |input: &[Symbol]| {
            let same: Option<Vec<_>> =
                input.iter().map(|it| plain.symbol(&fixture.names[it.index()])).collect();
            same.is_some_and(|it| plain.parser().could_accept(&it, &|| ()).unwrap())
                && !fixture.parser().could_accept(input, &|| ()).unwrap()
        };
        let found = lost_to_precedence(&fixture.parser(), &|| ());
        assert!(found.iter().all(|it| is_lost(&it.lost.tokens)), "{text}");
        proved += usize::from(!found.is_empty());
        missed +=
            usize::from(found.is_empty() && fixture.inputs_up_to(3).iter().any(|it| is_lost(it)));
    }
    assert!(proved > 10 && missed * 4 < proved, "{proved} proved, {missed} missed");
}

#[test]
fn covers_and_shortest_sentences_match_all_short_inputs() {
    for (text, fixture) in grammars(100) {
        let parser = fixture.parser();
        let used = |inputs: &[Vec<Symbol>]| {
            let phrases = inputs.iter().flat_map(|it| parser.phrases(it, &|| ()).expect(&text));
            phrases.map(|it| it.rule).collect::<BTreeSet<_>>()
        };
        let mut accepted = fixture.inputs_up_to(4);
        accepted.retain(|it| accepts(&fixture, it));
        let found = cover(&parser, &|| ());
        let covered = used(&found.sentences);
        assert!(covered.is_superset(&used(&accepted)), "{text}");
        assert!(found.unused.iter().all(|it| !covered.contains(&it.0)), "{text}");
        accepted.truncate(3);
        let lengths = |inputs: &[Vec<Symbol>]| inputs.iter().map(Vec::len).collect::<Vec<_>>();
        assert_eq!(
            lengths(&shortest(&parser, accepted.len(), &|| ())),
            lengths(&accepted),
            "{text}"
        );
    }
}

#[test]
fn differences_hold_and_few_are_missed() {
    let (mut proved, mut missed) = (0, 0);
    for (number, (text, old)) in grammars(90).enumerate() {
        let rules = &text[text.find("top:").unwrap()..];
        let changed = match number % 3 {
            0 => format!("%left Z\n%left W X\n%left Y\n{rules}"),
            1 => text.replacen("\na: ", "\na: X s | ", 1),
            _ => text.replacen("\ns: ", "\ns: a Y | ", 1),
        };
        let new = Fixture::new(&changed, old.tables.method());
        let found = compare(&old, &new);
        for (own, other, claimed) in [(&old, &new, &found.only_old), (&new, &old, &found.only_new)]
        {
            let only_own = |input: &[Symbol]| {
                let same: Option<Vec<_>> =
                    input.iter().map(|it| other.symbol(&own.names[it.index()])).collect();
                accepts(own, input) && !same.is_some_and(|it| accepts(other, &it))
            };
            assert!(claimed.iter().all(|it| only_own(&it.tokens)), "{text}{changed}");
            let exists = own.inputs_up_to(4).iter().any(|it| only_own(it));
            assert!(!(exists && found.proved_same), "{text}{changed}");
            proved += usize::from(!claimed.is_empty());
            missed += usize::from(exists && claimed.is_empty());
        }
        assert!(compare(&old, &old).proved_same, "{text}");
    }
    assert!(proved > 40 && missed == 0, "{proved} proved, {missed} missed");
}
