//! Ranking operators against each other.

use grammar_syntax::{Associativity, Edit, SymbolId};
use lr_analysis::{Rule, Symbol};

use super::handle::{Handle, annotation};
use super::ladder::{Ladder, Level, Place};
use super::shapes::{self, Grouping, Shape};
use super::usual;
use crate::assists::conflicts::Standing;
use crate::assists::conflicts::candidate::{Candidate, Promise};
use crate::assists::conflicts::titles::Title;
use crate::assists::trial::Version;
use crate::db::{ConflictGroup, ConflictKind};

/// A rule that meets more operators than this has fixes for the first few.
const MOST_SHAPES: usize = 3;

pub(in crate::assists::conflicts) fn operators(
    version: &Version,
    group: &ConflictGroup,
) -> Vec<Candidate> {
    let (ConflictKind::ShiftReduce, &[rule]) = (group.kind, &group.rules[..]) else {
        return Vec::new();
    };
    let mut rivals = shapes::operators_of(version, group);
    if rivals.is_empty() {
        return Vec::new();
    }
    rivals.sort_by_key(|it| it.0 != rule);
    let customary = usual::all_operators(version).map(|plan| {
        let title = Title::Whole("Give the operators their usual precedence".to_owned());
        Candidate {
            standing: Standing::Customary,
            ..Candidate::new(title, vec![plan], Promise::Ranks)
        }
    });
    let first = version.parser.tables.conflicts()[rivals[0].1[0]].token;
    let customary = customary.or_else(|| {
        let (operator, plan) = usual::newcomer(version, rule, first)?;
        let title = Title::Whole(format!("Give {operator} its usual precedence"));
        Some(Candidate {
            standing: Standing::Customary,
            ..Candidate::new(title, vec![plan], Promise::Ranks)
        })
    });
    let mut candidates = Vec::from_iter(customary.into_iter().chain(inner_token(version, rule)));
    for (right, conflicts) in rivals.into_iter().take(MOST_SHAPES) {
        let all = version.parser.tables.conflicts();
        let tokens: Vec<Symbol> = conflicts.iter().map(|&it| all[it].token).collect();
        let Some(ranking) = Ranking::new(version, rule, right, &tokens) else { continue };
        let allowed = |it: &Grouping| shapes::allows(version, &all[conflicts[0]], *it);
        for grouping in [Grouping::Left, Grouping::Right].into_iter().filter(allowed) {
            let title = Title::Whole(Shape::title(version.names, rule, right, grouping));
            let promise = Promise::Settles {
                conflicts: conflicts.clone(),
                by_shifting: grouping == Grouping::Right,
            };
            let standing = match usual::grouping(version, rule, tokens[0]) {
                Some(usual) if usual == grouping => Standing::Usual,
                Some(_) => Standing::Unusual,
                None if shapes::hides_operators(version.names.grammar, rule) => Standing::Unusual,
                None => Standing::Plain,
            };
            candidates.push(Candidate {
                standing,
                ..Candidate::new(title, ranking.plans(grouping), promise)
            });
        }
    }
    candidates
}

/// A rule without precedence may have an operator with one before its last token.
fn inner_token(version: &Version, rule: Rule) -> Option<Candidate> {
    let token = version.names.lowered.id(shapes::unused_rank(version.names.grammar, rule)?);
    let written = version.source().written(token);
    let ways = vec![(
        format!("Marks the rule as one of `{written}`."),
        vec![annotation(version, rule, written)?],
    )];
    let title = Title::Whole(format!("Give this rule the precedence of {written}"));
    Some(Candidate { standing: Standing::Usual, ..Candidate::new(title, ways, Promise::Ranks) })
}

/// A rule and some tokens that are to be ranked against each other.
struct Ranking<'a> {
    ladder: Ladder<'a>,
    handle: Handle,
    /// Those without precedence if there are any, else the first.
    tokens: Vec<SymbolId>,
    /// How a level of `tokens` alone associates.
    associativity: Associativity,
    /// The rule meets itself or its like, so one level with an associativity does it.
    is_chain: bool,
}

impl<'a> Ranking<'a> {
    fn new(version: &Version<'a>, rule: Rule, right: Rule, tokens: &[Symbol]) -> Option<Self> {
        let names = version.names;
        let mut tokens: Vec<SymbolId> = tokens.iter().map(|&it| names.lowered.id(it)).collect();
        tokens.sort_unstable();
        tokens.dedup();
        let first = tokens[0];
        tokens.retain(|&it| names.syntax[it].precedence.is_none());
        tokens.extend(tokens.is_empty().then_some(first));
        let (handle, associativity) =
            (Handle::of_operator(version, rule)?, usual::associativity(names, right));
        let is_peer = |it| tokens.contains(&it) || usual::are_peers(names.syntax, it, first);
        let is_chain = right == rule || handle.token.is_some_and(is_peer);
        Some(Self {
            ladder: Ladder::new(version.source()),
            handle,
            tokens,
            associativity,
            is_chain,
        })
    }

    /// Each way to get the grouping: what it declares, in words, and its edits.
    fn plans(&self, grouping: Grouping) -> Vec<(String, Vec<Edit>)> {
        let Self { ladder, handle, tokens, .. } = self;
        let written = tokens.iter().map(|&it| ladder.source.written(it).to_owned());
        let of_tokens = Level { associativity: self.associativity, tokens: written.collect() };
        let of_rule = handle.level();
        let (rule_wins, associativity) = match grouping {
            Grouping::Left => (true, Associativity::Left),
            Grouping::Right => (false, Associativity::Right),
        };
        let beside = |token, tighter| {
            if tighter { Place::TighterThan(token) } else { Place::LooserThan(token) }
        };
        let ranked = |token: &SymbolId| ladder.source.syntax[*token].precedence.is_some();
        let plans = match (handle.token.filter(ranked), tokens.first().copied().filter(ranked)) {
            (Some(_), Some(tied)) => vec![ladder.associate(tied, associativity)],
            (Some(own), None) => {
                let usual = usual::place(ladder.source.syntax, tokens[0], self.associativity);
                let places = usual.into_iter().chain([beside(own, !rule_wins)]);
                places.map(|place| ladder.add(std::slice::from_ref(&of_tokens), place)).collect()
            }
            (None, Some(other)) => vec![ladder.add(&[of_rule], beside(other, rule_wins))],
            (None, None) if self.is_chain => {
                let mut level = Level { associativity, ..of_tokens };
                level.tokens.extend(
                    (!level.tokens.contains(&handle.written)).then(|| handle.written.clone()),
                );
                let usual = usual::place(ladder.source.syntax, tokens[0], associativity);
                let places = usual.into_iter().chain(ladder.ends());
                places.map(|place| ladder.add(std::slice::from_ref(&level), place)).collect()
            }
            (None, None) => {
                let levels = if rule_wins { [of_tokens, of_rule] } else { [of_rule, of_tokens] };
                vec![ladder.add(&levels, Place::Tightest)]
            }
        };
        let annotated = |(words, edits): (String, Vec<Edit>)| {
            (words, edits.into_iter().chain(handle.annotation.clone()).collect())
        };
        plans.into_iter().flatten().map(annotated).collect()
    }
}
