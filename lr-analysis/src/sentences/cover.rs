//! A small set of sentences that uses every rule.
//!
//! As in Purdom's algorithm, each sentence is made for one unused rule and takes other unused rules
//! wherever it can. Rules that resist are hunted for, and sentences that add nothing are dropped.

use super::engine::{Engine, LONGEST, mix};
use super::hunt::{Budget, Quarry};
use super::outline::{Aim, Sketch};
use super::speller::{Sentence, Speller};
use crate::search::meter::Meter;
use crate::simulate::Parser;
use crate::{Poll, Rule, Symbol};

const FOR_STUBBORN_RULES: Budget = Budget { total: 30_000_000, most: 2_000_000 };
const MAX_STEPS: usize = 150_000_000;

/// Sentences that the parser accepts, and the rules that none of them uses.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cover {
    /// Without the end of input, the shortest first.
    pub sentences: Vec<Vec<Symbol>>,
    /// In order.
    pub unused: Vec<(Rule, Obstacle)>,
}

/// Why no sentence uses a rule. All but the last are proved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Obstacle {
    /// It is in no derivation of a sentence.
    Useless,
    /// Every derivation with it holds the token of error recovery.
    NeedsError,
    /// Another action wins wherever it could be reduced.
    NeverReduced,
    /// Every derivation with it has a rule that is never reduced, or the token of error recovery.
    NeedsUnusableRule,
    /// The search found no sentence.
    NotFound,
}

/// Few sentences that between them use every rule for which one can be found.
pub fn cover(parser: &Parser, poll: Poll) -> Cover {
    let (engine, meter) = (Engine::new(parser, None, poll), Meter::new(poll));
    let grammar = engine.grammar;
    let obstacles = obstacles(&engine);
    let mut open: Vec<Rule> =
        grammar.rules().filter(|it| obstacles[it.index()] == Obstacle::NotFound).collect();
    // Outer rules go first, since their sentences have room for inner ones.
    let distance = |rule| {
        Some(engine.approaches.at(*engine.approaches.homes(grammar.lhs(rule)).first()?).distance)
    };
    open.sort_by_key(|&it| distance(it));
    let mut uses = vec![0usize; obstacles.len()];
    let mut favourites = vec![Vec::new(); grammar.symbol_count()];
    open.iter().for_each(|&it| favourites[grammar.lhs(it).index()].push(it));

    let mut chosen: Vec<Sentence> = Vec::new();
    let mut choose = |mut sentence: Sentence, uses: &mut [usize], favourites: &mut [Vec<Rule>]| {
        sentence.rules.sort_unstable();
        sentence.rules.dedup();
        for &rule in &sentence.rules {
            if uses[rule.index()] == 0 {
                favourites[grammar.lhs(rule).index()].retain(|&it| it != rule);
            }
            uses[rule.index()] += 1;
        }
        chosen.push(sentence);
    };
    for &rule in &open {
        for chance in [u8::MAX, 0] {
            if uses[rule.index()] == 0 && meter.spent() < MAX_STEPS {
                let sketch = Sketch { chance, seed: mix(0, rule.index()), ..Sketch::default() };
                let speller = Speller {
                    engine: &engine,
                    forced: None,
                    sketch: &sketch,
                    favourites: Some(&favourites),
                    meter: &meter,
                };
                let outline = engine.outline(Aim::Rule(rule), None, &sketch, &meter);
                let sentence = outline.and_then(|it| speller.spell(&it, LONGEST as usize));
                if let Some(sentence) = sentence.filter(|it| is_fit(parser, &it.tokens, &meter)) {
                    choose(sentence, &mut uses, &mut favourites);
                }
            }
        }
    }
    let stubborn: Vec<Aim> =
        open.iter().filter(|it| uses[it.index()] == 0).map(|&it| Aim::Rule(it)).collect();
    for (_, sentence) in
        engine.hunt(&stubborn, &Acceptance(parser), FOR_STUBBORN_RULES, poll).into_iter().flatten()
    {
        choose(sentence, &mut uses, &mut favourites);
    }

    chosen.sort_by_key(|it| it.tokens.len());
    chosen.retain(|sentence| {
        let is_spare = sentence.rules.iter().all(|it| uses[it.index()] > 1);
        sentence.rules.iter().for_each(|it| uses[it.index()] -= usize::from(is_spare));
        !is_spare
    });
    let mut sentences: Vec<_> = chosen.into_iter().map(|it| it.tokens).collect();
    sentences.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
    sentences.dedup();
    let unused = grammar.all_rules().zip(obstacles).filter(|it| uses[it.0.index()] == 0);
    Cover { sentences, unused: unused.collect() }
}

/// Whether the generated parser gets through the input. A GLR parser fails on an ambiguity.
pub(super) fn is_fit(parser: &Parser, tokens: &[Symbol], meter: &Meter) -> bool {
    match parser.is_general {
        true => parser
            .forest(tokens, meter)
            .is_ok_and(|it| it.is_accepted() && parser.unresolved(&it).is_none()),
        false => parser.drive(tokens, meter, |_| ()).is_ok(),
    }
}

pub(super) struct Acceptance<'a>(pub(super) &'a Parser<'a>);

impl Quarry for Acceptance<'_> {
    type Kind = ();

    fn shown_by(&self, _: Aim, sentence: &Sentence, meter: &Meter) -> Option<()> {
        is_fit(self.0, &sentence.tokens, meter).then_some(())
    }
}

/// By rule: what can be proved to keep it out of every sentence.
fn obstacles(engine: &Engine) -> Vec<Obstacle> {
    let mut is_reduced = vec![true; engine.grammar.rules().len()];
    let without_error = usable(engine, &is_reduced);
    if !engine.parser.is_general {
        engine.tables.never_reduced().into_iter().for_each(|it| is_reduced[it.index()] = false);
    }
    let in_the_parser = usable(engine, &is_reduced);
    let obstacle = |rule: Rule| match rule.index() {
        it if it >= is_reduced.len() => Obstacle::Useless,
        it if !without_error[it] => Obstacle::NeedsError,
        it if !is_reduced[it] => Obstacle::NeverReduced,
        it if !in_the_parser[it] => Obstacle::NeedsUnusableRule,
        _ => Obstacle::NotFound,
    };
    engine.grammar.all_rules().map(obstacle).collect()
}

/// By rule: whether it is in a derivation of allowed rules without the token of error recovery.
fn usable(engine: &Engine, is_allowed: &[bool]) -> Vec<bool> {
    let grammar = engine.grammar;
    let mut missing: Vec<usize> = grammar
        .rules()
        .map(|it| grammar.rhs(it).len() + usize::from(!is_allowed[it.index()]))
        .collect();
    let mut is_seen = vec![false; grammar.symbol_count()];
    let mut todo: Vec<Symbol> =
        grammar.tokens().filter(|&it| Some(it) != engine.parser.error_token).collect();
    todo.extend(grammar.rules().filter(|it| missing[it.index()] == 0).map(|it| grammar.lhs(it)));
    while let Some(symbol) = todo.pop() {
        if !std::mem::replace(&mut is_seen[symbol.index()], true) {
            for rule in engine.facts.uses(symbol).iter().map(|&it| grammar.rule_of(it)) {
                missing[rule.index()] -= 1;
                todo.extend((missing[rule.index()] == 0).then(|| grammar.lhs(rule)));
            }
        }
    }
    let mut is_usable = vec![false; missing.len()];
    todo.push(grammar.accept());
    while let Some(symbol) = todo.pop() {
        if std::mem::take(&mut is_seen[symbol.index()]) {
            for &rule in grammar.rules_of(symbol).iter().filter(|it| missing[it.index()] == 0) {
                is_usable[rule.index()] = true;
                todo.extend(grammar.rhs(rule));
            }
        }
    }
    is_usable
}
