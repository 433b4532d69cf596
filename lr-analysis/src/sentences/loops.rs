//! Input on which error recovery never ends.
//!
//! Recovery gets on by discarding tokens, but only while it knows that it is recovering. An action
//! that tells it otherwise, or starts it anew, before any token has been shifted can hold it on one
//! token for ever. So the parser is led to each place where it shifts the error token, and is given
//! every token there.

use rustc_hash::FxHashSet;

use super::engine::Engine;
use super::outline::{Aim, Sketch};
use crate::groups::Groups;
use crate::search::facts::Facts;
use crate::search::meter::Meter;
use crate::simulate::{Ending, Event, Exit, Parser, Recovery};
use crate::{Action, Grammar, Poll, Rule, Sets, Symbol, Usefulness};

const MAX_STEPS: usize = 1_000_000;
/// Of the places where a rule with the error token can start.
const PLACES: usize = 3;
/// What a step of a kept run costs.
const STEP: usize = 20;

/// An input on which the parser recovers from the same error again and again.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RecoveryLoop {
    /// The rule whose action keeps recovery from getting on.
    pub rule: Rule,
    /// Without the end of input.
    pub tokens: Vec<Symbol>,
    /// How many of them the parser gets past.
    pub stuck_at: usize,
}

/// One for each rule that was found to cause a loop. This costs next to nothing unless an action
/// that resumes or raises an error can run right after the error token.
pub fn recovery_loops(parser: &Parser, recovery: &Recovery, poll: Poll) -> Vec<RecoveryLoop> {
    let (grammar, sets) = (parser.tables.grammar(), parser.tables.sets());
    let Some(error) = parser.error_token.filter(|_| !recovery.commands.is_empty()) else {
        return Vec::new();
    };
    let mut open = rules_after(grammar, sets, error);
    open.retain(|it| {
        recovery.commands.get(it).is_some_and(|it| it.resume || it.exit == Some(Exit::Error))
    });
    if open.is_empty() {
        return Vec::new();
    }
    let meter = Meter::new(poll);
    let engine =
        Engine::with_facts(parser, Facts::new(grammar, sets, Some(error), &meter), None, poll);
    let (is_exhausted, mut tried, mut found) =
        (meter.allow(MAX_STEPS), FxHashSet::default(), Vec::new());
    let rules = engine.facts.uses(error).iter().map(|&it| grammar.rule_of(it));
    for (rule, variant) in
        (0..PLACES).flat_map(|variant| rules.clone().map(move |it| (it, variant)))
    {
        let sketch = Sketch { variant, ..Sketch::default() };
        let Some(sentence) = engine.sentence(Aim::Rule(rule), None, &sketch, usize::MAX, &meter)
        else {
            continue;
        };
        let start: Vec<Symbol> =
            sentence.tokens.into_iter().take_while(|&it| it != error).collect();
        if !tried.insert(start.clone()) {
            continue;
        }
        let wrong =
            grammar.tokens().skip(1).filter(|&it| it != error && !engine.facts.uses(it).is_empty());
        for token in wrong.map(Some).chain([None]) {
            if open.is_empty() || is_exhausted() {
                return found;
            }
            let tokens: Vec<Symbol> = start.iter().copied().chain(token).collect();
            let Ok(run) = parser.run_recovering(&tokens, recovery, poll) else { return found };
            meter.spend(STEP * run.steps.len());
            if run.ending == Ending::Looped {
                let stuck_at = run.steps[run.steps.len() - 1].position;
                let stuck = || run.steps.iter().rev().take_while(|it| it.position == stuck_at);
                let culprit = stuck().find_map(|it| match it.action {
                    Some(Action::Reduce(rule)) => open.iter().position(|&it| it == rule),
                    _ => None,
                });
                if let Some(index) =
                    culprit.filter(|_| stuck().any(|it| it.event == Some(Event::ShiftError)))
                {
                    found.push(RecoveryLoop { rule: open.remove(index), tokens, stuck_at });
                }
            }
        }
    }
    found
}

/// The rules that can be reduced after `token` has been shifted and before the next one is, sorted.
/// Of those that derive nothing, only the ones that stand right in a rule with it are found.
pub fn rules_after(grammar: &Grammar, sets: &Sets, token: Symbol) -> Vec<Rule> {
    if grammar.usefulness(token) != Usefulness::Useful {
        return Vec::new();
    }
    let mut uses = Vec::new();
    for rule in grammar.rules() {
        let rhs = grammar.rhs(rule);
        let may_end = |dot: &usize| rhs.get(*dot).is_none_or(|&it| sets.nullable(it));
        uses.extend(
            (1..=rhs.len()).filter(may_end).map(|dot| (rhs[dot - 1].0, grammar.item(rule, dot))),
        );
    }
    let uses = Groups::from_pairs(grammar.symbol_count(), &uses);
    let (mut rules, mut todo) = (Vec::new(), vec![token]);
    let (mut endings, mut empties) = (FxHashSet::default(), FxHashSet::default());
    while let Some(symbol) = todo.pop() {
        for &item in &uses[symbol.index()] {
            let (rule, tail) =
                (grammar.rule_of(item), &grammar.rhs(grammar.rule_of(item))[grammar.dot(item)..]);
            for &empty in
                tail.iter().take_while(|&&it| sets.nullable(it)).filter(|&&it| empties.insert(it))
            {
                rules.extend(
                    grammar
                        .rules_of(empty)
                        .iter()
                        .filter(|&&it| sets.tail_nullable(grammar.item(it, 0))),
                );
            }
            if sets.tail_nullable(item) {
                rules.push(rule);
                todo.extend(endings.insert(grammar.lhs(rule)).then(|| grammar.lhs(rule)));
            }
        }
    }
    rules.sort_unstable();
    rules.dedup();
    rules
}
