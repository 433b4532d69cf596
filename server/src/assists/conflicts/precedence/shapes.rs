//! The shift/reduce conflicts that precedence is meant for, and the parses between which it picks.

use lr_analysis::{Associativity, Conflict, Grammar, Item, Rule, RulePrecedence, Symbol};
use rustc_hash::FxHashSet;

use crate::assists::conflicts::titles::fitting;
use crate::assists::trial::Version;
use crate::db::ConflictGroup;
use crate::db::names::Names;

/// Of a larger group, only this many conflicts are looked at.
const LOOKED_AT: usize = 500;
/// A longer rule is no operator, and would not fit into a title.
const MOST_SYMBOLS: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    /// The last operand of the reduced rule can also be the first of this one.
    Operator(Rule),
    /// The reduced rule can go on with an optional ending. The construct starts with this token.
    Dangling(Symbol),
}

/// `Left` is to reduce and `Right` to shift.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Grouping {
    Left,
    Right,
}

/// For a group with one reduction: each rule of an operator that it meets, with those conflicts.
pub(super) fn operators_of(version: &Version, group: &ConflictGroup) -> Vec<(Rule, Vec<usize>)> {
    let mut rivals: Vec<(Rule, Vec<usize>)> = Vec::new();
    for &index in group.conflicts.iter().take(LOOKED_AT) {
        let conflict = &version.parser.tables.conflicts()[index];
        let Some(Shape::Operator(right)) = Shape::of(version, conflict) else { continue };
        match rivals.iter_mut().find(|it| it.0 == right) {
            Some((_, conflicts)) => conflicts.push(index),
            None => rivals.push((right, vec![index])),
        }
    }
    rivals
}

/// Whether precedence may settle the conflict so. It may not hide a cycle, in which the parser can
/// loop, nor go against what the author has declared of the rule's operator.
pub(super) fn allows(version: &Version, conflict: &Conflict, grouping: Grouping) -> bool {
    let (grammar, tables, rule) =
        (version.names.grammar, &version.parser.tables, conflict.rules[0]);
    let around = tables.kernel(conflict.state).iter().map(|&it| grammar.rule_of(it));
    if around.chain([rule]).take(LOOKED_AT).any(|it| is_cyclic(version, grammar.lhs(it))) {
        return false;
    }
    let Some(ahead) = grammar.precedence(conflict.token) else { return true };
    let agrees = |operator: Symbol| match grammar.precedence(operator) {
        Some(own) if own.level != ahead.level => {
            (own.level > ahead.level) == (grouping == Grouping::Left)
        }
        Some(own) if own.associativity == Associativity::Left => grouping == Grouping::Left,
        Some(own) if own.associativity == Associativity::Right => grouping == Grouping::Right,
        _ => true,
    };
    let is_operator = matches!(Shape::of(version, conflict), Some(Shape::Operator(_)));
    match *grammar.rhs(rule) {
        _ if !is_operator || grammar.rule_precedence(rule) != RulePrecedence::None => true,
        [.., operator, _] if !grammar.is_token(operator) && operator != grammar.lhs(rule) => {
            let only = |&it: &Rule| <[Symbol; 1]>::try_from(grammar.rhs(it)).ok();
            let tokens = grammar.rules_of(operator).iter().filter_map(only);
            tokens
                .filter(|it| grammar.is_token(it[0]))
                .all(|it| grammar.precedence(it[0]).is_none())
        }
        _ => unused_rank(grammar, rule).is_none_or(agrees),
    }
}

/// Whether the rule's operator is a nonterminal that stands for several tokens. One level for the
/// rule would group them all alike.
pub(super) fn hides_operators(grammar: &Grammar, rule: Rule) -> bool {
    let &[.., operator, _] = grammar.rhs(rule) else { return false };
    let is_token = |&it: &Rule| matches!(*grammar.rhs(it), [only] if grammar.is_token(only));
    !grammar.is_token(operator)
        && grammar.rules_of(operator).len() > 1
        && grammar.rules_of(operator).iter().all(is_token)
}

/// The first token with a precedence in a rule that has none.
pub(super) fn unused_rank(grammar: &Grammar, rule: Rule) -> Option<Symbol> {
    let is_ranked = |it: &Symbol| grammar.is_token(*it) && grammar.precedence(*it).is_some();
    grammar
        .rhs(rule)
        .iter()
        .copied()
        .find(is_ranked)
        .filter(|_| grammar.rule_precedence(rule) == RulePrecedence::None)
}

/// Whether the nonterminal derives itself alone.
fn is_cyclic(version: &Version, symbol: Symbol) -> bool {
    let (grammar, sets) = (version.names.grammar, version.parser.tables.sets());
    let (mut todo, mut seen) = (vec![symbol], FxHashSet::default());
    while let Some(next) = todo.pop() {
        for rhs in grammar.rules_of(next).iter().map(|&it| grammar.rhs(it)) {
            let solid =
                Vec::from_iter(rhs.iter().copied().filter(|&it| !sets.nullable(it)).take(2));
            let alone = match solid.len() {
                0 => rhs,
                1 => &solid,
                _ => continue,
            };
            todo.extend(alone.iter().filter(|&&it| seen.insert(it)));
        }
    }
    seen.contains(&symbol)
}

fn can_end_in(grammar: &Grammar, outer: Symbol, inner: Symbol) -> bool {
    let (mut todo, mut seen) = (vec![outer], FxHashSet::from_iter([outer]));
    while let Some(next) = todo.pop() {
        let lasts = grammar.rules_of(next).iter().filter_map(|&it| grammar.rhs(it).last());
        todo.extend(lasts.filter(|&&it| seen.insert(it)));
    }
    seen.contains(&inner)
}

impl Shape {
    pub(super) fn of(version: &Version, conflict: &Conflict) -> Option<Self> {
        let (grammar, tables) = (version.names.grammar, &version.parser.tables);
        let (rule, kernel) = (conflict.rules[0], tables.kernel(conflict.state));
        let reduced = grammar.rhs(rule);
        let goes_on = |item: &&Item| tables.sets().tail_first(**item).contains(conflict.token);
        let is_longer = |&other: &Rule| {
            grammar.rhs(other).starts_with(reduced) && goes_on(&&grammar.item(other, reduced.len()))
        };
        let ends_in_operand = matches!(*reduced, [_, .., last] if !grammar.is_token(last));
        let right = kernel
            .iter()
            .filter(goes_on)
            .find(|&&it| grammar.dot(it) == 1)
            .map(|&it| grammar.rule_of(it));
        if let Some(right) = right.filter(|_| ends_in_operand) {
            let is_short = reduced.len().max(grammar.rhs(right).len()) <= MOST_SYMBOLS;
            return is_short.then_some(Self::Operator(right));
        }
        // What has been read of the construct, which must be able to end in another of its kind.
        let (construct, read) = match reduced {
            [] => {
                let host =
                    *kernel.iter().find(|&&it| grammar.after_dot(it) == Some(grammar.lhs(rule)))?;
                (grammar.rule_of(host), &grammar.rhs(grammar.rule_of(host))[..grammar.dot(host)])
            }
            _ => (rule, reduced),
        };
        let openers = tables.sets().first(*read.first()?);
        let dangles = openers.len() == 1
            && grammar.rules_of(grammar.lhs(rule)).iter().any(is_longer)
            && can_end_in(grammar, *read.last()?, grammar.lhs(construct));
        openers.iter().next().filter(|_| dangles).map(Self::Dangling)
    }

    /// Such as "Group `a + b * c` as `a + (b * c)`".
    pub(super) fn title(names: Names, left: Rule, right: Rule, grouping: Grouping) -> String {
        let (first, second) = (names.grammar.rhs(left), names.grammar.rhs(right));
        let is_operand =
            |symbol| [first[first.len() - 1], names.grammar.lhs(left), second[0]].contains(&symbol);
        let is_token_name = |letter: char| {
            first.iter().chain(second).any(|&it| {
                names.grammar.is_token(it)
                    && names.symbol(it).trim_matches(['\'', '"']).chars().eq([letter])
            })
        };
        let mut letters = ('a'..='z').filter(|&it| !is_token_name(it));
        let mut words: Vec<String> = (first.iter().chain(&second[1..]))
            .map(|&symbol| {
                let data = &names.syntax[names.lowered.id(symbol)];
                let shown =
                    data.literal.as_ref().filter(|it| it.chars().all(|it| it.is_ascii_graphic()));
                let letter = is_operand(symbol).then(|| letters.next()).flatten();
                letter.map_or_else(|| shown.unwrap_or(&data.name).clone(), String::from)
            })
            .collect();
        let plain = words.join(" ");
        let (start, end, side) = match grouping {
            Grouping::Left => (0, first.len() - 1, "left"),
            Grouping::Right => (first.len() - 1, words.len() - 1, "right"),
        };
        if left == right {
            return format!("Group `{plain}` to the {side}");
        }
        words[start].insert(0, '(');
        words[end].push(')');
        let grouped = words.join(" ");
        fitting([format!("Group `{plain}` as `{grouped}`"), format!("Group as `{grouped}`")])
    }
}
