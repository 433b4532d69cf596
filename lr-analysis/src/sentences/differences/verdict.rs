//! Running both parsers on one input, and telling which change makes them part ways.

use super::matching::Matching;
use super::{Change, Difference, Version};
use crate::search::meter::Meter;
use crate::sentences::cover::Acceptance;
use crate::sentences::engine::Engine;
use crate::sentences::hunt::{Budget, Quarry};
use crate::sentences::outline::Aim;
use crate::sentences::speller::Sentence;
use crate::simulate::{Move, Parser, Phrase, Stop};
use crate::{Action, Poll, Rule, Symbol};

const FOR_STAND_INS: Budget = Budget { total: 1_000_000, most: 10_000 };
/// How many sentences are tried for a token whose fallback has changed.
const PER_STAND_IN: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    Only(Version),
    Regrouped,
    Reshaped,
}

/// The two parsers as one of them sees them. In each pair its own half comes first.
pub(super) struct Comparison<'a> {
    pub(super) version: Version,
    pub(super) parsers: [&'a Parser<'a>; 2],
    pub(super) matchings: [&'a Matching; 2],
}

/// What one parser does with an input, taking the first action at conflicts.
struct Attempt {
    /// Up to the first token that it does not have.
    tokens: Vec<Symbol>,
    moves: Vec<Move>,
    ending: Result<(), Stop>,
    is_accepted: bool,
}

impl Quarry for Comparison<'_> {
    type Kind = Kind;

    fn shown_by(&self, _: Aim, sentence: &Sentence, meter: &Meter) -> Option<Kind> {
        self.kind(&self.attempts(&sentence.tokens, meter)?, meter)
    }

    fn is_all(&self, aim: Aim, found: &[(Kind, Sentence)]) -> bool {
        let has = |kind| found.iter().any(|it| it.0 == kind);
        has(Kind::Only(self.version)) && (matches!(aim, Aim::Rule(_)) || has(Kind::Regrouped))
    }
}

impl Comparison<'_> {
    pub(super) fn difference(
        &self,
        tokens: Vec<Symbol>,
        meter: &Meter,
    ) -> Option<(Kind, Difference)> {
        let attempts = self.attempts(&tokens, meter)?;
        let kind = self.kind(&attempts, meter)?;
        // The parsers may part ways at a harmless change long before the one that matters.
        let telling = match kind {
            Kind::Only(_) => self.rule_at_failure(&attempts),
            Kind::Reshaped => self.choice_at_crossing(&attempts),
            Kind::Regrouped => None,
        };
        let change = telling.unwrap_or_else(|| self.change(&attempts));
        let shown = if let Kind::Only(version) = kind { version } else { Version::Old };
        let [own, other] = attempts.map(|it| it.tokens);
        Some((kind, Difference { tokens: if shown == self.version { own } else { other }, change }))
    }

    pub(super) fn is_same(&self, own: Action, other: Action) -> bool {
        match (own, other) {
            (Action::Reduce(own), Action::Reduce(other)) => {
                self.matchings[0].rules[own.index()]
                    == Some(self.matchings[1].firsts[other.index()])
            }
            _ => matches!((own, other), (Action::Shift(_), Action::Shift(_))),
        }
    }

    /// Sentences in which a token stands in for another, as it may only in this version. `None` if
    /// there is no such token.
    pub(super) fn stand_ins(&self, engine: &Engine, poll: Poll) -> Option<Vec<Vec<Symbol>>> {
        let ([own, other], grammar) = (self.parsers, engine.grammar);
        let same = |token: Symbol| self.matchings[0].symbols[token.index()];
        let mut changed: Vec<(Symbol, Symbol)> = Vec::new();
        for token in grammar.tokens().skip(1) {
            let theirs = same(token).map(|it| (other.fallbacks.get(&it).copied(), other.wildcard));
            let is_new =
                |ours: Symbol, theirs: Option<Symbol>| theirs.is_none() || same(ours) != theirs;
            let fallback = own
                .fallbacks
                .get(&token)
                .copied()
                .filter(|&it| is_new(it, theirs.and_then(|it| it.0)));
            let wildcard = own.wildcard.filter(|&it| is_new(it, theirs.and_then(|it| it.1)));
            changed.extend(fallback.or(wildcard).map(|it| (it, token)));
        }
        changed.sort_unstable();
        let mut inputs = Vec::new();
        for group in changed.chunk_by(|a, b| a.0 == b.0) {
            let users = engine.facts.uses(group[0].0).iter().take(PER_STAND_IN);
            let aims: Vec<Aim> = users.map(|&it| Aim::Rule(grammar.rule_of(it))).collect();
            for (_, sentence) in
                engine.hunt(&aims, &Acceptance(own), FOR_STAND_INS, poll).into_iter().flatten()
            {
                inputs.extend(group.iter().map(|&(acting, token)| {
                    sentence
                        .tokens
                        .iter()
                        .map(|&it| if it == acting { token } else { it })
                        .collect()
                }));
            }
        }
        (!changed.is_empty()).then_some(inputs)
    }

    /// `None` if a run takes too long.
    fn attempts(&self, tokens: &[Symbol], meter: &Meter) -> Option<[Attempt; 2]> {
        let attempt = |parser: &Parser, known: Vec<Symbol>| {
            let mut moves = Vec::with_capacity(4 * tokens.len());
            let ending = parser.drive(&known, meter, |it| moves.push(it));
            let is_accepted = known.len() == tokens.len()
                && match ending {
                    Err(Stop::Rejected { .. }) if !parser.is_general => false,
                    Err(_) => parser.accepts_metered(&known, meter)?,
                    Ok(()) => true,
                };
            Some(Attempt { tokens: known, moves, ending, is_accepted })
        };
        let translated = tokens.iter().map_while(|it| self.matchings[0].symbols[it.index()]);
        Some([
            attempt(self.parsers[0], tokens.to_vec())?,
            attempt(self.parsers[1], translated.collect())?,
        ])
    }

    fn kind(&self, attempts: &[Attempt; 2], meter: &Meter) -> Option<Kind> {
        match attempts.each_ref().map(|it| it.is_accepted) {
            [false, false] => return None,
            [true, true] => {}
            [_, other] => return Some(Kind::Only(self.version_of(usize::from(other)))),
        }
        // Where a GLR parser has several parses, the first actions do not tell which it keeps.
        let is_plain = |side: usize| {
            let (parser, attempt) = (self.parsers[side], &attempts[side]);
            let has_one =
                || parser.parses(&attempt.tokens, 1, meter.poll).is_ok_and(|it| !it.has_more);
            attempt.ending.is_ok() && (!parser.is_general || has_one())
        };
        if self.parting(attempts).is_none() || !is_plain(0) || !is_plain(1) {
            return None;
        }
        if (0..2).all(|side| self.unshared(side, &attempts[side].moves).is_none()) {
            return Some(Kind::Regrouped);
        }
        let [own, other] = [0, 1].map(|side| {
            let mut phrases = self.parsers[side].phrases_of(&attempts[side].moves);
            phrases.retain(|it| it.end - it.start > 1);
            phrases
        });
        meter.spend(own.len() * other.len() / 8);
        let cross = own.iter().any(|a| other.iter().any(|b| overhangs(a, b) || overhangs(b, a)));
        cross.then_some(Kind::Reshaped)
    }

    /// How many moves the parsers make alike, unless that is all of them.
    fn parting(&self, [own, other]: &[Attempt; 2]) -> Option<usize> {
        let pairs = own.moves.iter().zip(&other.moves);
        let alike = pairs.take_while(|(a, b)| self.is_same(a.action, b.action)).count();
        (alike < own.moves.len().max(other.moves.len())).then_some(alike)
    }

    /// The first rule that one side reduces and the other lacks.
    fn unshared(&self, side: usize, moves: &[Move]) -> Option<Change> {
        moves.iter().find_map(|it| self.if_unshared(side, reduced(it.action)?))
    }

    fn if_unshared(&self, side: usize, rule: Rule) -> Option<Change> {
        let version = self.version_of(side);
        self.matchings[side].rules[rule.index()].is_none().then_some(Change::Rule { version, rule })
    }

    /// The innermost rule of its own that one parser is in where the other fails.
    fn rule_at_failure(&self, attempts: &[Attempt; 2]) -> Option<Change> {
        let taker = usize::from(!attempts[0].is_accepted);
        let at = match attempts[1 - taker].ending {
            Err(Stop::Rejected { position, .. }) => position,
            _ => attempts[1 - taker].tokens.len(),
        };
        let phrases = self.parsers[taker].phrases_of(&attempts[taker].moves);
        let holding =
            phrases.iter().filter(|it| it.start == at || (it.start..it.end).contains(&at));
        let ending = phrases.iter().filter(|it| it.end == at);
        holding.chain(ending).find_map(|it| self.if_unshared(taker, it.rule))
    }

    /// Where phrases of rules that both have cross, one parser reduced and the other read on.
    fn choice_at_crossing(&self, attempts: &[Attempt; 2]) -> Option<Change> {
        let shared = [0, 1].map(|side| {
            let mut phrases = self.parsers[side].phrases_of(&attempts[side].moves);
            phrases.retain(|it| it.end - it.start > 1 && self.if_unshared(side, it.rule).is_none());
            phrases
        });
        (0..2).find_map(|side| {
            let crosses = |own: &&Phrase| shared[1 - side].iter().any(|it| overhangs(own, it));
            let phrase = shared[side].iter().find(crosses)?;
            let token = *attempts[side].tokens.get(phrase.end)?;
            Some(Change::Choice { version: self.version_of(side), rule: phrase.rule, token })
        })
    }

    fn change(&self, attempts: &[Attempt; 2]) -> Change {
        let alike = self.parting(attempts).unwrap_or(attempts[0].moves.len());
        let rest = |side: usize| &attempts[side].moves[alike..];
        let position =
            attempts[0].moves[..alike].iter().filter(|it| reduced(it.action).is_none()).count();
        let token =
            |side: usize| attempts[side].tokens.get(position).copied().unwrap_or(Symbol::END);
        // A rule that one side reduces there, or the only kind of rule that it shifts for.
        let at_once = |side: usize| match rest(side).first()?.action {
            Action::Reduce(rule) => self.if_unshared(side, rule),
            Action::Shift(target) => {
                let tables = self.parsers[side].tables;
                let rules = tables.kernel(target).iter().map(|&it| tables.grammar().rule_of(it));
                rules.map(|it| self.if_unshared(side, it)).collect::<Option<Vec<_>>>()?.pop()
            }
        };
        let choice = |side: usize| {
            let rule = reduced(rest(side).first()?.action)?;
            Some(Change::Choice { version: self.version_of(side), rule, token: token(side) })
        };
        let later = |side: usize| self.unshared(side, rest(side));
        let taker = usize::from(!attempts[0].is_accepted);
        let sides = [taker, 1 - taker];
        (later(taker).filter(|_| !attempts[1 - taker].is_accepted))
            .or_else(|| sides.into_iter().find_map(at_once))
            .or_else(|| sides.into_iter().find_map(later))
            .or_else(|| sides.into_iter().find_map(choice))
            .or_else(|| sides.into_iter().find_map(|it| self.unshared(it, &attempts[it].moves)))
            .unwrap_or(Change::Token { version: self.version_of(taker), token: token(taker) })
    }

    fn version_of(&self, side: usize) -> Version {
        if (self.version == Version::Old) == (side == 0) { Version::Old } else { Version::New }
    }
}

/// Whether `left` ends inside `right`, which starts inside it.
fn overhangs(left: &Phrase, right: &Phrase) -> bool {
    left.start < right.start && right.start < left.end && left.end < right.end
}

fn reduced(action: Action) -> Option<Rule> {
    match action {
        Action::Reduce(rule) => Some(rule),
        Action::Shift(_) => None,
    }
}
