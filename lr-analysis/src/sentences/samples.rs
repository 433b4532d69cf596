//! The shortest sentences, and random ones.
//!
//! The shortest come from a best-first search of leftmost derivations, ordered by the length of the
//! shortest string that each can still become. A random one is built around a rule drawn at random.
//! Precedence can make the parser reject what the rules derive, so each sentence is run on the
//! tables.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::cover::is_fit;
use super::engine::{Engine, LONGEST, facts_without_error, mix, pick};
use super::outline::{Aim, Sketch};
use crate::search::facts::Facts;
use crate::search::lists::{List, Lists};
use crate::search::meter::{HASHED, Meter};
use crate::simulate::Parser;
use crate::{Grammar, Poll, Rule, Sets, Symbol};

const STEPS: usize = 300_000;
const STEPS_PER_SENTENCE: usize = 20_000;
/// The search for the shortest keeps what it has tried, so this also bounds its memory.
const MAX_STEPS: usize = 150_000_000;
/// Random sentences are drawn until so many in a row bring nothing new.
const MOST_FAILURES: usize = 2_000;
/// So many choices that add symbols but no length count as one token, or a cycle through empty
/// rules would never be left. The order is a little off then, so some more are found and sorted.
const CHOICES_PER_TOKEN: u32 = 3;
const SPARE: usize = 10;

/// Up to `count` sentences that the parser accepts, the shortest first.
pub fn shortest(parser: &Parser, count: usize, poll: Poll) -> Vec<Vec<Symbol>> {
    let meter = Meter::new(poll);
    let facts = facts_without_error(parser, &meter);
    let budget = count.saturating_mul(STEPS_PER_SENTENCE).saturating_add(20 * STEPS).min(MAX_STEPS);
    let accepted = strings(&facts, facts.grammar.accept(), budget, &meter)
        .filter(|it| is_fit(parser, it, &meter));
    first_by_length(accepted, count)
}

/// Up to `count` strings of tokens that a useful nonterminal derives, the shortest first. None
/// holds `error_token`. These need no tables, so precedence may keep a parser from accepting them.
pub fn shortest_of(
    grammar: &Grammar,
    sets: &Sets,
    nonterminal: Symbol,
    error_token: Option<Symbol>,
    count: usize,
    poll: Poll,
) -> Vec<Vec<Symbol>> {
    let meter = Meter::new(poll);
    let facts = Facts::weighing_error(grammar, sets, error_token, u32::MAX, &meter);
    first_by_length(strings(&facts, nonterminal, STEPS, &meter), count)
}

/// Up to `count` different sentences that the parser accepts, of at most `longest` tokens. Each is
/// made around a rule drawn at random, so that rare rules occur as well.
pub fn random(
    parser: &Parser,
    count: usize,
    longest: usize,
    seed: u64,
    poll: Poll,
) -> Vec<Vec<Symbol>> {
    let (engine, meter) = (Engine::new(parser, None, poll), Meter::new(poll));
    let rules: Vec<Rule> =
        engine.grammar.nonterminals().flat_map(|it| engine.rules_of(it)).copied().collect();
    let (mut found, mut seen, mut failures) = (Vec::new(), FxHashSet::default(), 0);
    for seed in (0..).map(|number| mix(mix(seed, 0), number)) {
        let Some(rule) =
            pick(&rules, seed).filter(|_| found.len() < count && failures < MOST_FAILURES)
        else {
            break;
        };
        let mut sketch = Sketch::random(None, seed);
        sketch.chance = sketch.chance.saturating_add(45);
        let sentence = engine.sentence(Aim::Rule(rule), None, &sketch, longest, &meter);
        match sentence
            .filter(|it| is_fit(parser, &it.tokens, &meter) && seen.insert(it.tokens.clone()))
        {
            Some(sentence) => {
                found.push(sentence.tokens);
                failures = 0;
            }
            None => failures += 1,
        }
    }
    found
}

fn first_by_length(strings: impl Iterator<Item = Vec<Symbol>>, count: usize) -> Vec<Vec<Symbol>> {
    let mut strings: Vec<_> = strings.take(count.saturating_add(SPARE)).collect();
    strings.sort_by_key(Vec::len);
    strings.truncate(count);
    strings
}

/// The different strings that `symbol` derives, by a best-first search of its leftmost derivations.
fn strings(
    facts: &Facts,
    symbol: Symbol,
    budget: usize,
    meter: &Meter,
) -> impl Iterator<Item = Vec<Symbol>> {
    let (grammar, is_exhausted) = (facts.grammar, meter.allow(budget));
    let (mut lists, mut seen) = (Lists::default(), FxHashSet::default());
    // The tokens so far, the last first; the symbols still to derive; the fewest tokens in all.
    let mut forms = vec![(List::EMPTY, lists.push(List::EMPTY, symbol), facts.length(symbol))];
    let mut queue = BinaryHeap::from([(Reverse(0), 0)]);
    std::iter::from_fn(move || {
        while let Some((Reverse(cost), index)) = queue.pop().filter(|_| !is_exhausted()) {
            let (mut done, mut todo, length) = forms[index];
            while let Some((token, rest)) = lists.split(todo).filter(|it| grammar.is_token(it.0)) {
                meter.spend(HASHED);
                (done, todo) =
                    (if token == Symbol::END { done } else { lists.push(done, token) }, rest);
            }
            if length > LONGEST || !seen.insert((done, todo)) {
                continue;
            }
            let Some((first, rest)) = lists.split(todo) else {
                let mut tokens: Vec<Symbol> = lists.iter(done).collect();
                tokens.reverse();
                return Some(tokens);
            };
            for &rule in grammar.rules_of(first).iter().rev() {
                let rhs = grammar.rhs(rule);
                meter.spend(HASHED * (2 + rhs.len()));
                let longer = facts.length_of(rhs).saturating_sub(facts.length(first));
                if longer <= LONGEST {
                    let is_idle =
                        longer == 0 && rhs.len() > 1 && facts.shortest_rule(first) != Some(rule);
                    let todo = rhs.iter().rev().fold(rest, |list, &it| lists.push(list, it));
                    queue.push((
                        Reverse(cost + longer * CHOICES_PER_TOKEN + u32::from(is_idle)),
                        forms.len(),
                    ));
                    forms.push((done, todo, length + longer));
                }
            }
        }
        None
    })
}
