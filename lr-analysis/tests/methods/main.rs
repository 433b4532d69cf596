//! Every method, on thousands of random grammars, against the textbook constructions.

mod limits;
mod naive;
mod random;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use lr_analysis::{
    Action, Counts, Grammar, Method, Rule, Sets, State, Symbol, Tables, Tokens, Usefulness,
};
use naive::{Cell, Items, Naive, NaiveState, Set};
use random::Sample;

const GRAMMARS: u64 = 3000;
/// The few grammars with more canonical states would take most of the time.
const MAX_STATES: usize = 300;

#[test]
fn all_methods_agree_with_the_textbook() {
    let (mut compared, mut split) = (0, 0);
    for seed in 0..GRAMMARS {
        let sample = Sample::new(seed);
        let _shown = ShowOnPanic(seed, &sample);
        let (grammar, naive) = (sample.grammar(), Naive::new(&sample));
        let sets = Arc::new(Sets::new(&grammar).unwrap());
        check_sets(&grammar, &sets, &naive);
        let Some(canonical) = naive.canonical(MAX_STATES).filter(|_| !naive.rules.is_empty())
        else {
            continue;
        };
        let tables = |method| Tables::new(grammar.clone(), sets.clone(), method, &|| ()).unwrap();
        let lalr = naive::merged(&canonical);
        check_same(&tables(Method::Lr1), &naive, &canonical);
        check_same(&tables(Method::Lalr), &naive, &lalr);
        let follow = |lhs: usize| naive.follow[lhs].clone();
        check_same(&tables(Method::Slr), &naive, &with_lookaheads(&naive, &lalr, follow));
        let any = |lhs| match lhs == sample.tokens {
            true => Set::from([0]),
            false => naive.useful.range(..sample.tokens).copied().collect(),
        };
        check_same(&tables(Method::Lr0), &naive, &with_lookaheads(&naive, &lalr, any));
        let ielr = tables(Method::Ielr);
        check_acts_as(&ielr, &naive, &canonical);
        compared += 1;
        split += usize::from(ielr.state_count() > lalr.len());
    }
    assert!(compared > 2000 && split > 100, "{compared} compared, {split} split by IELR");
}

fn check_sets(grammar: &Grammar, sets: &Sets, naive: &Naive) {
    assert_eq!(grammar.rules().len(), naive.rules.len());
    for (rule, expected) in grammar.rules().zip(&naive.rules) {
        assert_eq!(grammar.lhs(rule).index(), expected.lhs);
        assert!(grammar.rhs(rule).iter().map(|it| it.index()).eq(expected.rhs.iter().copied()));
    }
    for index in 0..grammar.symbol_count() {
        let symbol = Symbol::new(index);
        let usefulness = match (naive.productive.contains(&index), naive.useful.contains(&index)) {
            (false, _) => Usefulness::Unproductive,
            (true, false) => Usefulness::Unreachable,
            (true, true) => Usefulness::Useful,
        };
        assert_eq!(grammar.usefulness(symbol), usefulness, "{symbol:?}");
        assert_eq!(sets.nullable(symbol), naive.nullable.contains(&index), "{symbol:?}");
        if usefulness == Usefulness::Useful {
            assert_eq!(set(sets.first(symbol)), naive.first[index], "FIRST of {symbol:?}");
            assert_eq!(set(sets.follow(grammar, symbol)), naive.follow[index], "{symbol:?}");
        }
    }
}

/// The same states, items, lookaheads, actions, conflicts and rules that are never reduced.
fn check_same(tables: &Tables, naive: &Naive, states: &[NaiveState]) {
    let (grammar, method) = (tables.grammar(), tables.method());
    let pairs = pairs(tables, naive, states);
    assert_eq!(pairs.len(), tables.state_count(), "{method:?}");
    assert!(pairs.iter().map(|it| it.0).eq(tables.states()), "{method:?}");
    let (mut counts, mut reduced) = (Counts::default(), Set::new());
    for (state, expected) in pairs.into_iter().map(|(state, number)| (state, &states[number])) {
        assert_eq!(items(tables, state), expected.items, "{method:?}, {state:?}");
        for token in grammar.tokens() {
            let expected = naive.cell(expected, token.index());
            assert_eq!(cell(tables, state, token), expected, "{method:?}, {state:?}, {token:?}");
            counts.shift_reduce += usize::from(expected.shift && !expected.rules.is_empty());
            counts.reduce_reduce += expected.rules.len().saturating_sub(1);
            reduced
                .extend(expected.rules.first().filter(|_| !expected.shift && !expected.forbidden));
        }
    }
    assert_eq!(tables.counts(), counts, "{method:?}");
    let never: Vec<Rule> = grammar.rules().filter(|it| !reduced.contains(&it.index())).collect();
    assert_eq!(tables.never_reduced(), never, "{method:?}");
}

/// Wherever the canonical parser has an action, this one takes the same.
fn check_acts_as(tables: &Tables, naive: &Naive, canonical: &[NaiveState]) {
    let taken = |cell: Cell| match cell {
        Cell { forbidden: true, .. } => Some("error".to_owned()),
        Cell { shift: true, .. } => Some("shift".to_owned()),
        Cell { rules, .. } => rules.first().map(|rule| format!("reduce {rule}")),
    };
    let mut united: BTreeMap<State, Items> = BTreeMap::new();
    let pairs = pairs(tables, naive, canonical);
    for &(state, number) in &pairs {
        naive::add_items(united.entry(state).or_default(), &canonical[number].items);
        for token in tables.grammar().tokens() {
            if let Some(expected) = taken(naive.cell(&canonical[number], token.index())) {
                assert_eq!(
                    taken(cell(tables, state, token)),
                    Some(expected),
                    "{state:?} {token:?}"
                );
            }
        }
    }
    assert_eq!(united.len(), tables.state_count());
    // Contexts that precedence has cut off still lend their lookaheads.
    if tables.states().all(|state| tables.decisions(state).is_empty()) {
        for (state, expected) in united {
            assert_eq!(items(tables, state), expected, "IELR, {state:?}");
        }
    }
}

/// The states of both automata that one prefix leads to, along transitions that precedence left.
fn pairs(tables: &Tables, naive: &Naive, states: &[NaiveState]) -> BTreeSet<(State, usize)> {
    let (mut pairs, mut todo) = (BTreeSet::new(), vec![(State::START, 0)]);
    while let Some((state, number)) = todo.pop() {
        if !pairs.insert((state, number)) {
            continue;
        }
        let mut expected = states[number].targets.clone();
        expected.retain(|&symbol, _| naive.cell(&states[number], symbol).shift);
        let symbols = tables.transitions(state).map(|it| it.symbol.index());
        assert!(symbols.eq(expected.keys().copied()), "{:?}, {state:?}", tables.method());
        todo.extend(tables.transitions(state).map(|it| (it.target, expected[&it.symbol.index()])));
    }
    pairs
}

/// Gives completed items the lookaheads of their left side, and the others none.
fn with_lookaheads(
    naive: &Naive,
    states: &[NaiveState],
    of_lhs: impl Fn(usize) -> Set,
) -> Vec<NaiveState> {
    let mut states = states.to_vec();
    for (&(rule, dot), tokens) in states.iter_mut().flat_map(|state| &mut state.items) {
        let rule = &naive.rules[rule];
        *tokens = if dot == rule.rhs.len() { of_lhs(rule.lhs) } else { Set::new() };
    }
    states
}

fn items(tables: &Tables, state: State) -> Items {
    let grammar = tables.grammar();
    let entry = |item| {
        let tokens = tables.lookaheads(state, item).map(set).unwrap_or_default();
        ((grammar.rule_of(item).index(), grammar.dot(item)), tokens)
    };
    tables.items(state).into_iter().map(entry).collect()
}

fn cell(tables: &Tables, state: State, token: Symbol) -> Cell {
    let mut cell = Cell { forbidden: tables.forbids(state, token), ..Cell::default() };
    for action in tables.actions(state, token) {
        match action {
            Action::Shift(_) => cell.shift = true,
            Action::Reduce(rule) => cell.rules.push(rule.index()),
        }
    }
    cell
}

fn set(tokens: Tokens) -> Set {
    tokens.iter().map(Symbol::index).collect()
}

struct ShowOnPanic<'a>(u64, &'a Sample);

impl Drop for ShowOnPanic<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("seed {}:\n{}", self.0, self.1);
        }
    }
}
