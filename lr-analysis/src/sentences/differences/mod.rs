//! Inputs that tell two versions of a parser apart.
//!
//! An input that one version parses otherwise than the other either uses a rule that the other
//! lacks, or comes to a state and token at which actions clashed in the other, and another one won.
//! So the search aims at those rules, and at the clashes that are found by walking both automata in
//! step. If there is no such rule and no such clash, the parsers are the same.

mod matching;
mod verdict;

use rustc_hash::FxHashSet;

use self::matching::{Matching, match_up};
use self::verdict::{Comparison, Kind};
use super::engine::Engine;
use super::hunt::{Budget, MOST_AIMS};
use super::outline::Aim;
use crate::search::meter::Meter;
use crate::search::parallel;
use crate::simulate::Parser;
use crate::{Action, Item, Poll, Rule, State, Symbol};

/// One of the two parsers that are compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Version {
    /// The first.
    Old,
    /// The second.
    New,
}

/// How long a search for differences may take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Effort {
    /// For one of many trials: about an eighth of the steps.
    Quick,
    /// For an answer that a user reads.
    Thorough,
}

/// What was found to differ. Each list has one input for each change, the shortest first.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Differences {
    /// Both take the same steps on every input.
    pub proved_same: bool,
    /// Only the old parser accepts these, which are in its symbols.
    pub only_old: Vec<Difference>,
    /// Only the new parser accepts these, which are in its symbols.
    pub only_new: Vec<Difference>,
    /// Both accept these by rules that both have, with different trees. In the old one's symbols.
    pub regrouped: Vec<Difference>,
    /// Both accept these, by rules that differ, and a phrase of one tree crosses a phrase of the
    /// other. In the old one's symbols.
    pub reshaped: Vec<Difference>,
}

/// An input that the parsers treat differently.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// Without the end of input.
    pub tokens: Vec<Symbol>,
    /// Why the parsers first part ways on it.
    pub change: Change,
}

/// A cause of differences, in the symbols and rules of `version`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Change {
    /// Only this version has the rule.
    Rule {
        /// The version that has it.
        version: Version,
        /// The rule.
        rule: Rule,
    },
    /// Both have the rule, but only one reduces it before the token.
    Choice {
        /// The version that reduces it.
        version: Version,
        /// The rule.
        rule: Rule,
        /// The lookahead.
        token: Symbol,
    },
    /// The parsers make something else of the token, by its precedence or by a fallback.
    Token {
        /// A version that has it.
        version: Version,
        /// The token.
        token: Symbol,
    },
}

/// Searches for inputs that only one of the parsers accepts, or that they group differently.
///
/// `same` tells what a token or nonterminal of `old` is in `new`. A nonterminal for which it has no
/// answer is matched by the rules that use it.
pub fn differences(
    old: &Parser,
    new: &Parser,
    same: &dyn Fn(Symbol) -> Option<Symbol>,
    effort: Effort,
    poll: Poll,
) -> Differences {
    let parsers = [old, new];
    let matchings = match_up(parsers.map(|it| &**it.tables.grammar()), same, poll);
    let sides =
        [(Version::Old, 0, 1), (Version::New, 1, 0)].map(|(version, own, other)| Comparison {
            version,
            parsers: [parsers[own], parsers[other]],
            matchings: [&matchings[own], &matchings[other]],
        });
    let engines = parallel::map(&sides, poll, |side, poll| {
        let other = (side.parsers[1].tables, &side.matchings[0].symbols[..]);
        let engine = Engine::new(side.parsers[0], Some(other), poll);
        let aims = aims(&engine, side, poll);
        (engine, aims)
    });
    let budget = match effort {
        Effort::Quick => Budget { total: 1_000_000, most: 100_000 },
        Effort::Thorough => Budget { total: 8_000_000, most: 1_500_000 },
    };
    let (mut found, mut proved_same) = (Vec::new(), old.is_general == new.is_general);
    for (side, (engine, aims)) in sides.iter().zip(&engines) {
        let stand_ins = side.stand_ins(engine, poll);
        proved_same &= aims.is_empty() && engine.approaches.is_complete && stand_ins.is_none();
        let caught = engine.hunt(aims, side, budget, poll).into_iter().flatten();
        let inputs = caught.map(|it| it.1.tokens).chain(stand_ins.into_iter().flatten());
        found.extend(inputs.filter_map(|it| side.difference(it, &Meter::new(poll))));
    }
    found.sort_by_key(|it| it.1.tokens.len());
    let mut all = Differences { proved_same, ..Differences::default() };
    let mut seen = FxHashSet::default();
    for (kind, difference) in found.into_iter().filter(|it| seen.insert((it.0, it.1.change))) {
        match kind {
            Kind::Only(Version::Old) => all.only_old.push(difference),
            Kind::Only(Version::New) => all.only_new.push(difference),
            Kind::Regrouped => all.regrouped.push(difference),
            Kind::Reshaped => all.reshaped.push(difference),
        }
    }
    all
}

/// What the engine's parser does and the other may not.
fn aims(engine: &Engine, side: &Comparison, poll: Poll) -> Vec<Aim> {
    let (tables, other) = (engine.tables, side.parsers[1].tables);
    let [Matching { symbols, rules, .. }, back] = side.matchings;
    let unshared = engine.grammar.rules().filter(|it| rules[it.index()].is_none());
    let mut aims: Vec<Aim> = unshared.map(Aim::Rule).collect();
    let mut has_twin = vec![false; tables.state_count()];
    for approach in &engine.approaches.spots {
        has_twin[approach.state.index()] |= approach.twin.is_some();
    }
    for (spot, approach) in (0..).zip(&engine.approaches.spots) {
        poll();
        if aims.len() > MOST_AIMS {
            break;
        }
        let state = approach.state;
        let aim = |token, action| match action {
            Action::Reduce(rule) => Aim::Reduce { spot, rule, token },
            Action::Shift(_) => Aim::Shift { spot, rival: rival(engine, state), token },
        };
        if let Some(twin) = approach.twin {
            let contested =
                other.contested(twin).into_iter().filter_map(|it| back.symbols[it.index()]);
            for token in contested {
                let theirs = symbols[token.index()]
                    .map_or_else(Vec::new, |it| taken(side.parsers[1], twin, it));
                let own = taken(engine.parser, state, token).into_iter();
                let differing = own.filter(|&own| !theirs.iter().any(|&it| side.is_same(own, it)));
                aims.extend(differing.map(|it| aim(token, it)));
            }
        } else if !has_twin[state.index()] {
            // The rules here are new, and what their clashes keep or lose may differ from before.
            for token in tables.contested(state) {
                aims.extend(tables.actions(state, token).into_iter().map(|it| aim(token, it)));
            }
            aims.extend(tables.decisions(state).iter().map(|&it| engine.removed_by(it, spot)));
        }
    }
    aims.sort_unstable();
    aims.dedup();
    aims
}

/// The actions that a parser takes in a cell.
fn taken(parser: &Parser, state: State, token: Symbol) -> Vec<Action> {
    let mut actions = parser.tables.actions(state, token);
    actions.truncate(match parser.is_general {
        _ if parser.tables.forbids(state, token) => 0,
        true => usize::MAX,
        false => 1,
    });
    actions
}

/// The kernel item that says most about the stack.
fn rival(engine: &Engine, state: State) -> Item {
    let kernel = engine.tables.kernel(state).iter().copied();
    let weight = |&it: &Item| (engine.grammar.after_dot(it).is_none(), engine.grammar.dot(it));
    kernel.max_by_key(weight).expect("every state has a kernel")
}
