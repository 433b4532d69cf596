//! The shift/reduce conflicts that precedence is meant for, and the parses between which it picks.

use lr_analysis::{Conflict, Item, Rule, Symbol};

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

/// The conflicts of a group with one reduction, by shape.
pub(super) fn of_group<'a>(
    version: &Version<'a>,
    group: &'a ConflictGroup,
) -> Vec<(Shape, Vec<&'a Conflict>)> {
    let mut shapes: Vec<(Shape, Vec<&Conflict>)> = Vec::new();
    for conflict in version.parser.conflicts_of(group).take(LOOKED_AT) {
        let Some(shape) = Shape::of(version, conflict) else { continue };
        match shapes.iter_mut().find(|it| it.0 == shape) {
            Some((_, conflicts)) => conflicts.push(conflict),
            None => shapes.push((shape, vec![conflict])),
        }
    }
    shapes
}

impl Shape {
    fn of(version: &Version, conflict: &Conflict) -> Option<Self> {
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
        let read = match reduced {
            [] => &grammar.rhs(grammar.rule_of(kernel[0]))[..grammar.dot(kernel[0])],
            _ => reduced,
        };
        let openers = tables.sets().first(*read.first()?);
        let dangles = openers.len() == 1
            && !grammar.is_token(*read.last()?)
            && grammar.rules_of(grammar.lhs(rule)).iter().any(is_longer);
        openers.iter().next().filter(|_| dangles).map(Self::Dangling)
    }

    /// Such as "a + b * c groups as a + (b * c)".
    pub(super) fn describe(
        self,
        names: Names,
        left: Rule,
        token: Symbol,
        grouping: Grouping,
    ) -> String {
        let right = match self {
            Self::Operator(right) => right,
            Self::Dangling(opener) => {
                return format!(
                    "Bind {} to the nearest {}",
                    names.symbol(token),
                    names.symbol(opener)
                );
            }
        };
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
            return format!("{plain} groups to the {side}");
        }
        words[start].insert(0, '(');
        words[end].push(')');
        format!("{plain} groups as {}", words.join(" "))
    }
}
