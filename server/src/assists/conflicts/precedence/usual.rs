//! The precedence that operators have in most languages.

use std::collections::BTreeMap;

use grammar_syntax::Associativity::{self, Left, Right, Unspecified};
use grammar_syntax::{Edit, SymbolId, Syntax};
use lr_analysis::{Rule, Symbol};

use super::handle::{Handle, own_token};
use super::ladder::{Ladder, Level, Place};
use super::shapes::{self, Grouping};
use crate::assists::trial::Version;
use crate::db::ConflictKind;
use crate::db::names::Names;

/// The loosest first, by their characters and by the names that their tokens tend to have.
const LEVELS: &[(Associativity, &str)] = &[
    (Right, ":= += -= *= /= assign"),
    (Left, "|| or"),
    (Left, "&& and"),
    (Unspecified, "not"),
    (Left, "== != <> eq ne neq"),
    (Left, "< > <= >= lt gt le ge leq geq"),
    (Left, "<< >>"),
    (Left, "+ - plus minus add sub"),
    (Left, "* / % times star mul mult div divide slash mod"),
    (Unspecified, PREFIX),
    (Right, "^ ** pow power"),
];
const MEAN_TOKEN: [&str; 6] = ["t", "tk", "tok", "token", "sym", "op"];
/// Stands for every prefix operator without a level of its own.
const PREFIX: &str = "";
/// A grammar with more rules in conflict has more than its operators to mend.
pub(super) const MOST_GROUPS: usize = 100;

/// Ranks all operators in conflict whose usual precedence is known, if no other of them has any.
pub(in crate::assists::conflicts) fn all_operators(
    version: &Version,
) -> Option<(String, Vec<Edit>)> {
    let syntax = version.names.syntax;
    if syntax.symbol_ids().any(|it| syntax[it].precedence.is_some() && rank(syntax, it).is_some()) {
        return None;
    }
    let (mut levels, mut edits) = (BTreeMap::<usize, Vec<String>>::new(), Vec::new());
    for group in version.parser.groups.iter().take(MOST_GROUPS) {
        let (ConflictKind::ShiftReduce, &[rule]) = (group.kind, &group.rules[..]) else { continue };
        let is_operator = !shapes::operators_of(version, group).is_empty();
        let Some(rank) = is_operator.then(|| rank_of_rule(version, rule)).flatten() else {
            continue;
        };
        let Some(handle) = Handle::of_operator(version, rule) else { continue };
        edits.extend(handle.annotation);
        let level = levels.entry(rank).or_default();
        level.extend((!level.contains(&handle.written)).then_some(handle.written));
    }
    let levels: Vec<Level> = levels
        .into_iter()
        .map(|(rank, tokens)| Level { associativity: LEVELS[rank].0, tokens })
        .collect();
    if levels.iter().map(|it| it.tokens.len()).sum::<usize>() < 2 {
        return None;
    }
    edits.extend(Ladder::new(version.source()).add(&levels, Place::Tightest)?.1);
    let order: Vec<String> = levels.iter().rev().map(|it| it.tokens.join(" ")).collect();
    Some((format!("Declares these levels, the tightest first: `{}`.", order.join("`, `")), edits))
}

/// Where the token usually stands among those that have a precedence.
pub(super) fn place(
    syntax: &Syntax,
    token: SymbolId,
    associativity: Associativity,
) -> Option<Place> {
    let own = rank(syntax, token)?;
    let ranked =
        syntax.symbol_ids().filter_map(|it| Some((syntax[it].precedence?, rank(syntax, it)?, it)));
    let ranked = Vec::from_iter(ranked);
    let peer = ranked.iter().find(|it| it.1 == own && it.0.associativity == associativity);
    // Many grammars have one level for all comparisons.
    let compares = |rank: usize| ["==", "<"].iter().any(|it| rank_of_word(it) == Some(rank));
    let alike = || {
        ranked
            .iter()
            .find(|it| compares(own) && compares(it.1) && it.0.associativity == associativity)
    };
    let peer = peer.or_else(alike);
    let looser = ranked.iter().filter(|it| it.1 < own).max_by_key(|it| it.0.level);
    let tighter = ranked.iter().filter(|it| it.1 > own).min_by_key(|it| it.0.level);
    (peer.map(|it| Place::LevelWith(it.2)))
        .or(looser.map(|it| Place::TighterThan(it.2)))
        .or(tighter.map(|it| Place::LooserThan(it.2)))
}

/// Ranks the one operator of a conflict that has no precedence yet: its name, and the plan.
pub(super) fn newcomer(
    version: &Version,
    rule: Rule,
    token: Symbol,
) -> Option<(String, (String, Vec<Edit>))> {
    let (names, source) = (version.names, version.source());
    let is_unranked = |it: &SymbolId| names.syntax[*it].precedence.is_none();
    let own = own_token(version, rule).filter(|_| names.grammar.rhs(rule).len() == 3);
    let new = own.filter(is_unranked).or(Some(names.lowered.id(token)).filter(is_unranked))?;
    let (associativity, written) =
        (LEVELS[rank(names.syntax, new)?].0, source.written(new).to_owned());
    let level = Level { associativity, tokens: vec![written.clone()] };
    Some((written, Ladder::new(source).add(&[level], place(names.syntax, new, associativity)?)?))
}

/// What most languages do when the operator of `rule` is followed by `token`.
pub(super) fn grouping(version: &Version, rule: Rule, token: Symbol) -> Option<Grouping> {
    let names = version.names;
    let (left, right) =
        (rank_of_rule(version, rule)?, rank(names.syntax, names.lowered.id(token))?);
    let reduces = left > right || left == right && LEVELS[left].0 == Left;
    Some(if reduces { Grouping::Left } else { Grouping::Right })
}

pub(super) fn are_peers(syntax: &Syntax, one: SymbolId, other: SymbolId) -> bool {
    rank(syntax, one).is_some_and(|it| rank(syntax, other) == Some(it))
}

/// How an operator's rule associates, unless the user says otherwise.
pub(super) fn associativity(names: Names, rule: Rule) -> Associativity {
    let is_token = |symbol| names.grammar.is_token(symbol);
    match *names.grammar.rhs(rule) {
        [first, .., last] if is_token(first) || is_token(last) => Unspecified,
        [_, operator, _] => {
            rank(names.syntax, names.lowered.id(operator)).map_or(Left, |it| LEVELS[it].0)
        }
        [_, _, _, _, ..] => Right,
        _ => Left,
    }
}

pub(super) fn rank_of_rule(version: &Version, rule: Rule) -> Option<usize> {
    let names = version.names;
    let own = rank(names.syntax, own_token(version, rule)?);
    match *names.grammar.rhs(rule) {
        [operator, _] if names.grammar.is_token(operator) => own
            .filter(|&it| LEVELS[it].0 == Unspecified)
            .or(LEVELS.iter().position(|it| it.1 == PREFIX)),
        [_, operator, _] if names.grammar.is_token(operator) => own,
        _ => None,
    }
}

fn rank(syntax: &Syntax, token: SymbolId) -> Option<usize> {
    let name = syntax[token].name.to_lowercase();
    // A project may put a word of its own before the operator's, and one that means "token" after.
    let words = Vec::from_iter(name.split('_').filter(|it| !MEAN_TOKEN.contains(it)));
    let is_compound = words.len() > 2 || words.len() == 2 && rank_of_word(words[0]).is_some();
    let bare =
        words.last().copied().filter(|it| !is_compound && (words.len() == 1 || *it != "assign"));
    [syntax[token].literal.as_deref(), bare].into_iter().flatten().find_map(rank_of_word)
}

fn rank_of_word(word: &str) -> Option<usize> {
    LEVELS.iter().position(|level| level.1.split_whitespace().any(|it| it == word))
}
