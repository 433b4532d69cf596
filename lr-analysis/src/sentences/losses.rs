//! Sentences of the rules that the parser rejects.
//!
//! Each is made to need one action that the parser does not take: the loser of a conflict, or one
//! that precedence has removed. If the parser accepts it all the same, it had another parse.

use rustc_hash::{FxHashMap, FxHashSet};

use super::approaches::Spot;
use super::engine::Engine;
use super::hunt::{Budget, Quarry};
use super::outline::Aim;
use super::speller::Sentence;
use crate::search::meter::Meter;
use crate::simulate::{Parser, Stop};
use crate::{Action, Conflict, Decision, Outcome, Poll, Rule, State, Symbol};

const FOR_CONFLICTS: Budget = Budget { total: 60_000_000, most: 1_000_000 };
const FOR_PRECEDENCE: Budget = Budget { total: 40_000_000, most: 200_000 };

/// A sentence of the rules that the parser rejects.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lost {
    /// Without the end of input.
    pub tokens: Vec<Symbol>,
    /// How many of them are shifted before the parser makes the choice that loses it.
    pub dot: usize,
    /// The rule that the parser would have to reduce there, or to read on in.
    pub rule: Rule,
    /// How many of them are shifted before the parser fails.
    pub stops_at: usize,
}

/// A sentence that is lost to what precedence made of a clash of actions.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PrecedenceLoss {
    /// Where the actions clashed.
    pub state: State,
    /// How that was settled.
    pub decision: Decision,
    /// The sentence.
    pub lost: Lost,
}

/// For each of `conflicts`, a short input that the parser rejects, and that it would accept by
/// choosing otherwise at that conflict alone. A GLR parser loses none.
pub fn lost_inputs(parser: &Parser, conflicts: &[Conflict], poll: Poll) -> Vec<Option<Lost>> {
    let mut found: Vec<Option<Lost>> = vec![None; conflicts.len()];
    if conflicts.is_empty() || parser.is_general {
        return found;
    }
    let engine = Engine::new(parser, None, poll);
    let spots = spots_by_state(&engine);
    let mut aims = Vec::new();
    for (index, &Conflict { state, token, shift, ref rules, .. }) in conflicts.iter().enumerate() {
        if let Some(&spot) = spots.get(&state).filter(|_| !engine.tables.forbids(state, token)) {
            let losers = rules.iter().skip(usize::from(!shift));
            aims.extend(losers.map(|&rule| (Aim::Reduce { spot, rule, token }, index)));
        }
    }
    for (index, lost) in search(&engine, aims, false, FOR_CONFLICTS, poll) {
        found[index].get_or_insert(lost.0);
    }
    found
}

/// Sentences that the parser rejects, whatever it does at conflicts, because precedence has removed
/// an action. Non-associativity does that on purpose, and is left out.
///
/// There is one for each cause, the shortest first. Clashes have one cause if they are about one
/// rule, or if one item wanted to read the token.
pub fn lost_to_precedence(parser: &Parser, poll: Poll) -> Vec<PrecedenceLoss> {
    let tables = parser.tables;
    if tables.states().all(|it| tables.decisions(it).is_empty()) {
        return Vec::new();
    }
    let engine = Engine::new(parser, None, poll);
    let mut aims = Vec::new();
    for (spot, approach) in engine.approaches.reachable() {
        poll();
        let (state, decisions) = (approach.state, tables.decisions(approach.state));
        for &decision in decisions.iter().filter(|it| !tables.forbids(state, it.token)) {
            aims.push((engine.removed_by(decision, spot), (state, decision)));
        }
    }
    let (mut rules, mut readers) = (FxHashSet::default(), FxHashSet::default());
    let mut losses = Vec::new();
    for ((state, decision), (lost, sentence)) in search(&engine, aims, true, FOR_PRECEDENCE, poll) {
        let is_new_rule = rules.insert(engine.grammar.original(decision.rule));
        if readers.insert((decision.token, sentence.reader)) && is_new_rule {
            losses.push(PrecedenceLoss { state, decision, lost });
        }
    }
    losses
}

impl Engine<'_> {
    /// The action that lost.
    pub(super) fn removed_by(
        &self,
        Decision { token, rule, outcome, .. }: Decision,
        spot: Spot,
    ) -> Aim {
        match outcome {
            Outcome::Reduce => Aim::Shift { spot, rival: self.facts.completed(rule), token },
            _ => Aim::Reduce { spot, rule, token },
        }
    }
}

fn spots_by_state(engine: &Engine) -> FxHashMap<State, Spot> {
    engine.approaches.reachable().map(|(spot, approach)| (approach.state, spot)).collect()
}

/// What the aims lose, the shortest first, each with the label of its aim.
fn search<L: Copy>(
    engine: &Engine,
    mut aims: Vec<(Aim, L)>,
    whatever_conflicts_do: bool,
    budget: Budget,
    poll: Poll,
) -> Vec<(L, (Lost, Sentence))> {
    aims.sort_by_key(|it| it.0);
    let (aims, labels): (Vec<Aim>, Vec<L>) = aims.into_iter().unzip();
    let quarry = Rejection { parser: engine.parser, whatever_conflicts_do };
    let caught = engine.hunt(&aims, &quarry, budget, poll);
    let lost = |((aim, label), mut caught): ((Aim, L), Vec<((), Sentence)>)| {
        let sentence = caught.pop()?.1;
        let rule = match aim.forced(engine)?.action {
            Action::Reduce(rule) => rule,
            Action::Shift(_) => engine.grammar.rule_of(sentence.reader?),
        };
        let stops_at = quarry.stops_at(&sentence.tokens, &Meter::new(poll))?;
        let lost = Lost { tokens: sentence.tokens.clone(), dot: sentence.dot, rule, stops_at };
        Some((label, (lost, sentence)))
    };
    let mut found: Vec<_> = aims.into_iter().zip(labels).zip(caught).filter_map(lost).collect();
    found.sort_by_key(|it| it.1.0.tokens.len());
    found
}

struct Rejection<'a> {
    parser: &'a Parser<'a>,
    /// No choice at conflicts accepts the sentence, and none fails on non-associativity.
    whatever_conflicts_do: bool,
}

impl Rejection<'_> {
    fn stops_at(&self, tokens: &[Symbol], meter: &Meter) -> Option<usize> {
        let Err(Stop::Rejected { state, position }) = self.parser.drive(tokens, meter, |_| ())
        else {
            return None;
        };
        if self.whatever_conflicts_do {
            let forbids = |state, position| {
                self.parser.tables.forbids(state, *tokens.get(position).unwrap_or(&Symbol::END))
            };
            let forest = self.parser.forest(tokens, meter).ok()?;
            let is_meant = forbids(state, position)
                || forest.last_states().any(|it| forbids(it, forest.position));
            return (!is_meant && !forest.is_accepted()).then_some(position);
        }
        Some(position)
    }
}

impl Quarry for Rejection<'_> {
    type Kind = ();

    // Most clashes lose nothing, and in real grammars the first loss shows by the first such walk.
    const BARREN_WALKS: usize = 2;

    fn shown_by(&self, _: Aim, sentence: &Sentence, meter: &Meter) -> Option<()> {
        self.stops_at(&sentence.tokens, meter).map(|_| ())
    }
}
