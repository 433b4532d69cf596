//! Sentences that need an action which precedence has removed.
//!
//! Where precedence settles an ambiguity, such a sentence has another parse and is still accepted.
//! Where it settles anything else, the sentence is lost. Whether any is lost cannot be decided, so
//! this gives the shortest sentence for each place in the grammar that the action can serve, and
//! then variations of those, drawn with a fixed seed. A small grammar also gives its short ones.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap, VecDeque};

use fastrand::Rng;
use rustc_hash::{FxHashMap, FxHashSet};

use super::facts::Facts;
use super::meter::{HASHED, Meter};
use crate::{Decision, Item, Poll, Rule, State, Symbol, Tables};

/// All actions share this many sentences, but each gets a few.
const SENTENCES: usize = 3000;
const FEWEST_SENTENCES: usize = 2;
const MOST_SENTENCES: usize = 300;
const SHORT_SENTENCES: usize = 500;
const SMALL_GRAMMAR: usize = 60;
const MOST_DETOURS: usize = 4;
const MAX_TOKENS: usize = 300;
const STEPS_PER_SENTENCE: usize = 1000;

/// Sentences of the grammar, without the end of input, that take either side of `decisions`.
pub fn sentences_of_losers(
    tables: &Tables,
    decisions: &[(State, Decision)],
    error_token: Option<Symbol>,
    poll: Poll,
) -> Vec<Vec<Symbol>> {
    let mut actions = BTreeSet::new();
    for of_state in decisions.chunk_by(|a, b| a.0 == b.0) {
        poll();
        let items = tables.items(of_state[0].0);
        for &(_, Decision { token, rule, .. }) in of_state {
            let shifted = items.iter().copied();
            let shifted = shifted.filter(|&it| tables.grammar().after_dot(it) == Some(token));
            actions.extend(shifted.map(Some).chain([None]).map(|shift| (token, rule, shift)));
        }
    }
    if actions.is_empty() {
        return Vec::new();
    }
    let meter = Meter::new(poll);
    let facts = Facts::new(tables.grammar(), tables.sets(), error_token, &meter);
    let search = Search { parents: shortest_contexts(&facts), facts: &facts, meter: &meter };
    let share = (SENTENCES / actions.len()).clamp(FEWEST_SENTENCES, MOST_SENTENCES);
    let (mut sentences, mut rng) = (BTreeSet::new(), Rng::with_seed(0));
    let actions: Vec<_> = actions.into_iter().collect();
    for of_token in actions.chunk_by(|a, b| a.0 == b.0) {
        let openings = search.openings(of_token[0].0);
        for &(_, rule, shift) in of_token {
            let phrases = search.phrases(rule, shift, &openings, share);
            for (number, phrase) in phrases.iter().cycle().take(share).enumerate() {
                let detours = if number < phrases.len() { 0 } else { rng.usize(1..=MOST_DETOURS) };
                sentences.extend(search.sentence(phrase, detours, &mut rng));
            }
        }
    }
    sentences.extend(search.short_sentences());
    sentences.into_iter().collect()
}

struct Search<'a> {
    facts: &'a Facts<'a>,
    meter: &'a Meter<'a>,
    /// By nonterminal: the item behind it on the way to its shortest sentence.
    parents: FxHashMap<Symbol, Item>,
}

/// What `symbol` derives on both sides of the clash. `right` starts with the token, or is empty.
struct Phrase {
    symbol: Symbol,
    left: Vec<Symbol>,
    right: Vec<Symbol>,
}

type Openings = FxHashMap<Symbol, Vec<Symbol>>;

impl Search<'_> {
    /// Phrases with the right side of `rule` before the token. They `shift` it, or else reduce.
    fn phrases(
        &self,
        rule: Rule,
        shift: Option<Item>,
        openings: &Openings,
        most: usize,
    ) -> Vec<Phrase> {
        let facts = self.facts;
        let (item, stack) = (shift.unwrap_or(facts.completed(rule)), facts.grammar.rhs(rule));
        let (left, right) = (facts.head(item).to_vec(), facts.tail(item).to_vec());
        // Phrases that lack a side are served before those that only gain a wider context.
        let mut queues = [VecDeque::new(), VecDeque::new()];
        let is_whole = |it: &Phrase| it.left.len() >= stack.len() && !it.right.is_empty();
        let first = Phrase { symbol: facts.lhs(item), left, right };
        queues[usize::from(is_whole(&first))].push_back(first);
        let (mut seen, mut found) = (FxHashSet::default(), Vec::new());
        let exhausted = self.meter.allow(STEPS_PER_SENTENCE * most.max(20));
        while let Some(phrase) = queues.iter_mut().find_map(VecDeque::pop_front) {
            let key = (phrase.symbol, phrase.left.len().min(stack.len()), phrase.right.is_empty());
            if !exhausted() && seen.insert(key) {
                for wider in facts
                    .uses(phrase.symbol)
                    .iter()
                    .filter_map(|&it| self.widen(&phrase, it, openings))
                {
                    if wider.left.iter().rev().zip(stack.iter().rev()).all(|(a, b)| a == b) {
                        queues[usize::from(is_whole(&wider))].push_back(wider);
                    }
                }
            }
            if is_whole(&phrase) || phrase.symbol == facts.grammar.accept() {
                found.push(phrase);
            }
            if found.len() == most {
                break;
            }
        }
        found
    }

    /// The phrase within a rule that uses it, unless the token cannot come next there.
    fn widen(&self, phrase: &Phrase, user: Item, openings: &Openings) -> Option<Phrase> {
        let facts = self.facts;
        let (head, tail) = (facts.head(facts.retreated(user)), facts.tail(user));
        let length = head.len() + phrase.left.len() + phrase.right.len() + tail.len();
        if length > MAX_TOKENS {
            return None;
        }
        self.meter.spend(HASHED + length);
        let mut right = [&phrase.right, tail].concat();
        if phrase.right.is_empty() {
            let vanishing = tail.iter().take_while(|&&it| facts.sets.nullable(it)).count();
            let mut starts = tail.iter().enumerate().take(vanishing + 1);
            right = match starts.find_map(|(at, it)| Some((openings.get(it)?, &tail[at + 1..]))) {
                Some((opening, rest)) => [opening, rest].concat(),
                None if vanishing == tail.len() => Vec::new(),
                None => return None,
            };
        }
        Some(Phrase { symbol: facts.lhs(user), left: [head, &phrase.left].concat(), right })
    }

    /// For each symbol that can start with `token`, a short way for it to do so.
    fn openings(&self, token: Symbol) -> Openings {
        let mut openings = Openings::from_iter([(token, vec![token])]);
        let mut todo = VecDeque::from([token]);
        while let Some(symbol) = todo.pop_front() {
            for &user in self.facts.corner_uses(symbol) {
                self.meter.spend(HASHED);
                let (lhs, tail) = (self.facts.lhs(user), self.facts.tail(user));
                if !openings.contains_key(&lhs)
                    && openings[&symbol].len() + tail.len() <= MAX_TOKENS
                {
                    openings.insert(lhs, [&openings[&symbol], tail].concat());
                    todo.push_back(lhs);
                }
            }
        }
        openings
    }

    /// The phrase in a context, with tokens for each symbol. All are the shortest, but for some
    /// `detours` through other rules.
    fn sentence(&self, phrase: &Phrase, detours: usize, rng: &mut Rng) -> Option<Vec<Symbol>> {
        let (facts, grammar) = (self.facts, self.facts.grammar);
        let mut symbols = [&*phrase.left, &phrase.right].concat();
        let (mut root, mut outward) = (phrase.symbol, rng.usize(..=detours));
        let inward = detours - outward;
        while root != grammar.accept() && symbols.len() <= MAX_TOKENS {
            self.meter.spend(HASHED + symbols.len());
            let parent =
                if outward > 0 { rng.choice(facts.uses(root)) } else { self.parents.get(&root) };
            let parent = *parent?;
            symbols = [facts.head(facts.retreated(parent)), &symbols, facts.tail(parent)].concat();
            (root, outward) = (facts.lhs(parent), outward.saturating_sub(1));
        }
        for _ in 0..inward {
            let places = (0..symbols.len()).filter(|&it| !grammar.is_token(symbols[it]));
            let Some(place) = rng.choice(places.collect::<Vec<_>>()) else { break };
            let rule = *rng.choice(grammar.rules_of(symbols[place]))?;
            symbols.splice(place..=place, grammar.rhs(rule).iter().copied());
        }
        let fits = root == grammar.accept() && facts.length_of(&symbols) as usize <= MAX_TOKENS;
        fits.then(|| self.tokens(symbols))
    }

    /// By leftmost derivations, shortest first.
    fn short_sentences(&self) -> BTreeSet<Vec<Symbol>> {
        let (facts, grammar) = (self.facts, self.facts.grammar);
        let (mut seen, mut found) = (FxHashSet::default(), BTreeSet::new());
        let mut queue = BinaryHeap::from([Reverse((0, vec![grammar.accept()]))]);
        let exhausted = self.meter.allow(STEPS_PER_SENTENCE * SHORT_SENTENCES);
        while grammar.rules().len() <= SMALL_GRAMMAR
            && found.len() < SHORT_SENTENCES
            && !exhausted()
        {
            let Some(Reverse((_, form))) = queue.pop() else { break };
            let first = form.iter().position(|&it| !grammar.is_token(it));
            for &rule in first.map_or(&[][..], |it| grammar.rules_of(form[it])) {
                let (before, after) = form.split_at(first.unwrap_or_default());
                let next = [before, grammar.rhs(rule), &after[1..]].concat();
                self.meter.spend(HASHED + next.len());
                let length = facts.length_of(&next) as usize;
                if length <= MAX_TOKENS && seen.insert(next.clone()) {
                    queue.push(Reverse((length + next.len(), next)));
                }
            }
            if facts.length_of(&form) as usize <= MAX_TOKENS {
                found.insert(self.tokens(form));
            }
        }
        found
    }

    fn tokens(&self, mut todo: Vec<Symbol>) -> Vec<Symbol> {
        let mut tokens = Vec::new();
        todo.reverse();
        while let Some(symbol) = todo.pop() {
            self.meter.spend(1);
            match self.facts.shortest_rule(symbol) {
                Some(_) if self.facts.length(symbol) == 0 => {}
                Some(rule) => todo.extend(self.facts.grammar.rhs(rule).iter().rev()),
                None => tokens.push(symbol),
            }
        }
        tokens.pop_if(|it| *it == Symbol::END);
        tokens
    }
}

fn shortest_contexts(facts: &Facts) -> FxHashMap<Symbol, Item> {
    let (grammar, mut parents) = (facts.grammar, FxHashMap::default());
    let mut queue = BinaryHeap::from([Reverse((0u32, grammar.accept(), None))]);
    while let Some(Reverse((around, symbol, parent))) = queue.pop() {
        if parents.contains_key(&symbol) {
            continue;
        }
        parents.extend(parent.map(|it| (symbol, it)));
        for &rule in grammar.rules_of(symbol) {
            let whole = around.saturating_add(facts.length_of(grammar.rhs(rule)));
            for (dot, &used) in grammar.rhs(rule).iter().enumerate() {
                if !grammar.is_token(used) && !parents.contains_key(&used) {
                    let item = grammar.item(rule, dot + 1);
                    queue.push(Reverse((whole - facts.length(used), used, Some(item))));
                }
            }
        }
    }
    parents
}
