//! Candidates that declare precedence, for operators and for a dangling else.
//!
//! They only rank what has no precedence yet, or break a tie, so what precedence decided before
//! stays decided.

mod ladder;
mod shapes;
mod usual;

use grammar_syntax::{Associativity, Edit, SymbolId, SymbolKind};
use lr_analysis::{Conflict, Rule};

use self::ladder::{Ladder, Level, Place};
use self::shapes::{Grouping, Shape};
use super::conflicts::Candidate;
use super::trial::Version;
use crate::db::{ConflictGroup, ConflictKind};

/// A rule that meets more operators than this has fixes for the first few.
const MOST_SHAPES: usize = 3;

pub(super) fn candidates<'a>(
    version: &Version<'a>,
    group: &'a ConflictGroup,
) -> Vec<Candidate<'a>> {
    let (ConflictKind::ShiftReduce, &[rule]) = (group.kind, &group.rules[..]) else {
        return Vec::new();
    };
    let mut shapes = shapes::of_group(version, group);
    shapes.sort_by_key(|it| it.0 != Shape::Operator(rule));
    let mut candidates = Vec::new();
    if shapes.iter().any(|it| matches!(it.0, Shape::Operator(_))) {
        let aim = version.parser.conflicts_of(group).collect();
        candidates.extend(usual::all_operators(version).map(|(title, edits)| Candidate {
            title,
            ways: vec![edits],
            aim,
        }));
    }
    for (shape, aim) in shapes.into_iter().take(MOST_SHAPES) {
        let groupings: &[Grouping] = match shape {
            Shape::Operator(_) => &[Grouping::Left, Grouping::Right],
            Shape::Dangling(_) => &[Grouping::Right],
        };
        let Some(ranking) = Ranking::new(version, rule, shape, &aim) else { continue };
        for &grouping in groupings {
            let parse = shape.describe(version.names, rule, aim[0].token, grouping);
            candidates.extend(ranking.plans(grouping).into_iter().map(|(declared, mut edits)| {
                edits.extend(ranking.handle.annotation.clone());
                Candidate {
                    title: format!("{parse}: {declared}"),
                    ways: vec![edits],
                    aim: aim.clone(),
                }
            }));
        }
    }
    candidates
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

/// The token by which a rule gets its precedence.
struct Handle {
    written: String,
    /// `None` for a new name, which `annotation` gives to the rule.
    token: Option<SymbolId>,
    annotation: Option<Edit>,
    associativity: Associativity,
}

impl<'a> Ranking<'a> {
    fn new(version: &Version<'a>, rule: Rule, shape: Shape, aim: &[&Conflict]) -> Option<Self> {
        let names = version.names;
        let mut tokens: Vec<SymbolId> = aim.iter().map(|it| names.lowered.id(it.token)).collect();
        tokens.sort_unstable();
        tokens.dedup();
        let first = tokens[0];
        tokens.retain(|&it| names.syntax[it].precedence.is_none());
        tokens.extend(tokens.is_empty().then_some(first));
        let (handle, associativity) = match shape {
            Shape::Operator(right) => {
                (Handle::of_operator(version, rule)?, usual::associativity(names, right))
            }
            Shape::Dangling(_) => {
                (Handle::of_dangling(version, rule, &tokens)?, Associativity::Unspecified)
            }
        };
        let is_chain = shape == Shape::Operator(rule)
            || handle.token.is_some_and(|it| {
                tokens.contains(&it) || usual::are_peers(names.syntax, it, first)
            });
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
        let of_rule =
            Level { associativity: handle.associativity, tokens: vec![handle.written.clone()] };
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
            (Some(own), None) => vec![ladder.add(&[of_tokens], beside(own, !rule_wins))],
            (None, Some(other)) => vec![ladder.add(&[of_rule], beside(other, rule_wins))],
            (None, None) if self.is_chain => {
                let mut level = Level { associativity, ..of_tokens };
                level.tokens.extend(
                    (!level.tokens.contains(&handle.written)).then(|| handle.written.clone()),
                );
                let peer = usual::peer(ladder.source.syntax, tokens[0], associativity)
                    .map(Place::LevelWith);
                let places = peer.into_iter().chain(ladder.ends());
                places.map(|place| ladder.add(std::slice::from_ref(&level), place)).collect()
            }
            (None, None) => {
                let levels = if rule_wins { [of_tokens, of_rule] } else { [of_rule, of_tokens] };
                vec![ladder.add(&levels, Place::Tightest)]
            }
        };
        plans.into_iter().flatten().collect()
    }
}

impl Handle {
    fn of_operator(version: &Version, rule: Rule) -> Option<Self> {
        let names = version.names;
        let is_prefix = names.grammar.is_token(names.grammar.rhs(rule)[0]);
        let is_shared = |&token: &SymbolId| {
            let is_infix = |it: &grammar_syntax::Production| {
                it.rhs.get(1).is_some_and(|second| second.symbol == token)
                    && it.rhs[0].symbol == it.lhs
            };
            is_prefix && names.syntax.productions.iter().any(is_infix)
        };
        let own = own_token(version, rule)
            .filter(|it| names.syntax[*it].precedence.is_some() || !is_shared(it));
        Self::new(
            version,
            rule,
            own,
            if is_prefix { "UNARY" } else { "BINARY" },
            usual::associativity(names, rule),
        )
    }

    /// Punctuation such as `)` ends other rules too, so it is left without precedence.
    fn of_dangling(version: &Version, rule: Rule, tokens: &[SymbolId]) -> Option<Self> {
        let syntax = version.names.syntax;
        let word = |token: SymbolId| {
            let name = syntax[token].name.trim_matches('"');
            name.chars().all(|it| it.is_ascii_alphanumeric() || it == '_').then_some(name)
        };
        let is_fit = |it: &SymbolId| {
            syntax[*it].precedence.is_some() || word(*it).is_some() && !tokens.contains(it)
        };
        let wish = format!("WITHOUT_{}", word(tokens[0]).unwrap_or("MORE").to_uppercase());
        Self::new(
            version,
            rule,
            own_token(version, rule).filter(is_fit),
            &wish,
            Associativity::Unspecified,
        )
    }

    /// `token`, or else a new name like `wish`.
    fn new(
        version: &Version,
        rule: Rule,
        token: Option<SymbolId>,
        wish: &str,
        associativity: Associativity,
    ) -> Option<Self> {
        let source = version.source();
        if let Some(own) = token {
            return Some(Self {
                written: source.written(own).to_owned(),
                token,
                annotation: None,
                associativity,
            });
        }
        let alternative = &source.syntax[version.names.production(rule).alternative?];
        let written =
            source.fresh_name(wish, SymbolKind::Terminal).filter(|_| alternative.prec.is_none())?;
        let annotation = Some(source.add_prec(alternative, &written)?);
        Some(Self { written, token, annotation, associativity })
    }
}

/// The token that gives the rule its precedence, or would if it had one.
fn own_token(version: &Version, rule: Rule) -> Option<SymbolId> {
    let names = version.names;
    let last = names.grammar.rhs(rule).iter().rfind(|&&it| names.grammar.is_token(it));
    names.production(rule).precedence.or(last.map(|&it| names.lowered.id(it)))
}
