//! The precedence that operators have in most languages.

use std::collections::BTreeMap;

use grammar_syntax::Associativity::{self, Left, Right, Unspecified};
use grammar_syntax::{Edit, SymbolId, Syntax};
use lr_analysis::Rule;

use super::ladder::{Ladder, Level, Place};
use super::shapes::{self, Shape};
use super::{Handle, own_token};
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
/// Stands for every prefix operator without a level of its own.
const PREFIX: &str = "";
/// A grammar with more rules in conflict has more than its operators to mend.
const MOST_GROUPS: usize = 100;

/// Ranks all operators in conflict whose usual precedence is known, if no other of them has any.
pub(super) fn all_operators(version: &Version) -> Option<(String, Vec<Edit>)> {
    let syntax = version.names.syntax;
    if syntax.symbol_ids().any(|it| syntax[it].precedence.is_some() && rank(syntax, it).is_some()) {
        return None;
    }
    let (mut levels, mut edits) = (BTreeMap::<usize, Vec<String>>::new(), Vec::new());
    for group in version.parser.groups.iter().take(MOST_GROUPS) {
        let (ConflictKind::ShiftReduce, &[rule]) = (group.kind, &group.rules[..]) else { continue };
        let is_operator =
            shapes::of_group(version, group).iter().any(|it| matches!(it.0, Shape::Operator(_)));
        let Some(rank) = is_operator.then(|| rank_of_rule(version, rule)).flatten() else {
            continue;
        };
        let handle = Handle::of_operator(version, rule)?;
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
    Some((format!("Declare the usual precedence: {}", order.join(" before ")), edits))
}

/// A token of the same usual level that has a precedence with this associativity.
pub(super) fn peer(
    syntax: &Syntax,
    token: SymbolId,
    associativity: Associativity,
) -> Option<SymbolId> {
    syntax.symbol_ids().find(|&it| {
        syntax[it].precedence.is_some_and(|it| it.associativity == associativity)
            && are_peers(syntax, it, token)
    })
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

fn rank_of_rule(version: &Version, rule: Rule) -> Option<usize> {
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
    let bare =
        ["t_", "tk_", "tok_", "op_"].iter().find_map(|it| name.strip_prefix(it)).unwrap_or(&name);
    let spellings = [Some(bare), syntax[token].literal.as_deref()];
    LEVELS
        .iter()
        .position(|level| level.1.split_whitespace().any(|it| spellings.contains(&Some(it))))
}
