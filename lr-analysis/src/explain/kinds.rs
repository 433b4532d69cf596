//! Recognising the usual shapes of conflict from their derivations.
//!
//! A conflict comes with two derivations. Each is cut down to its spine, the rules on the way from
//! the dot up to the root. A shape such as the dangling else is a test on the two spines, and the
//! first test that holds names the conflict.

use super::facts::Facts;
use super::{Cause, Derivation, Kind};
use crate::{Item, Rule, Symbol};

/// How far above the dot a cycle or a second way to derive nothing is looked for.
const MAX_LEVELS: usize = 8;

pub(super) fn recognise(
    facts: &Facts,
    cause: Cause,
    derivations: &[Derivation; 2],
) -> Option<Kind> {
    let pair = Pair::new(facts, derivations);
    let usual = match cause {
        Cause::Ambiguous => (pair.duplicate())
            .or_else(|| pair.dangling_else())
            .or_else(|| pair.operators())
            .or_else(|| pair.cycle())
            .or_else(|| pair.empty_element())
            .or_else(|| pair.two_empties()),
        _ => pair.duplicate().or_else(|| pair.trailing_separator()).or_else(|| pair.early_choice()),
    };
    usual.or_else(|| pair.open_choice(cause))
}

pub(super) struct Pair<'a> {
    pub(super) facts: &'a Facts<'a>,
    /// For each derivation, from the dot up to the root: each rule, with the dot before the child
    /// on that path.
    pub(super) spines: [Vec<Item>; 2],
    /// The same for the token after the dot.
    pub(super) token_spines: [Vec<Item>; 2],
}

impl<'a> Pair<'a> {
    fn new(facts: &'a Facts, derivations: &[Derivation; 2]) -> Self {
        let spine = |derivation: &Derivation, position| -> Vec<Item> {
            derivation.open_at(facts.grammar, position).into_iter().rev().map(|it| it.1).collect()
        };
        let of_token =
            |it: &Derivation| it.token_position().map_or_else(Vec::new, |at| spine(it, at));
        Self {
            facts,
            spines: derivations.each_ref().map(|it| spine(it, it.dot_position())),
            token_spines: derivations.each_ref().map(of_token),
        }
    }

    pub(super) fn rule(&self, item: Item) -> Rule {
        self.facts.grammar.rule_of(item)
    }

    fn shift(&self) -> Option<Item> {
        Some(self.spines[0][0]).filter(|&it| !self.facts.tail(it).is_empty())
    }

    fn duplicate(&self) -> Option<Kind> {
        let [one, other] = [self.spines[0][0], self.spines[1][0]];
        let written = |item| (self.facts.lhs(item), self.facts.head(item), self.facts.tail(item));
        (written(one) == written(other))
            .then(|| Kind::Duplicate { first: self.rule(one), second: self.rule(other) })
    }

    /// The same item shifts the token in both derivations, but of an inner construct in one and an
    /// outer in the other. The inner one can also end just before it.
    fn dangling_else(&self) -> Option<Kind> {
        let facts = self.facts;
        self.shift()?;
        let construct =
            |spine: &[Item]| spine.iter().copied().find(|&it| !facts.head(it).is_empty());
        let (long, short) = (construct(&self.spines[0])?, construct(&self.spines[1])?);
        let same_start =
            facts.lhs(long) == facts.lhs(short) && facts.head(long) == facts.head(short);
        let open_ended =
            matches!(facts.head(long), [_, .., last] if !facts.grammar.is_token(*last));
        let nested =
            self.spines[0].iter().filter(|&&it| facts.lhs(it) == facts.lhs(long)).count() > 1;
        (same_start && open_ended && nested && construct(&self.token_spines[1]) == Some(long)).then(
            || Kind::DanglingElse { short: self.rule(self.spines[1][0]), long: self.rule(long) },
        )
    }

    /// One derivation has `right` at the end of `left`, and the other `left` at the start of `right`.
    fn operators(&self) -> Option<Kind> {
        let facts = self.facts;
        self.shift()?;
        let [shifting, reducing] = &self.spines;
        let left = *reducing.iter().find(|&&it| facts.grammar.rhs(self.rule(it)).len() > 1)?;
        let right = *shifting.iter().find(|&&it| !facts.head(it).is_empty())?;
        let ends_left = |&it: &Item| self.rule(it) == self.rule(left) && facts.tail(it).len() == 1;
        let starts_right = facts.retreated(right);
        let rotated = facts.grammar.dot(right) == 1
            && shifting[1..].iter().any(ends_left)
            && reducing[1..].contains(&starts_right);
        // A rule of nothing but nullable symbols has no operator, and no precedence can help it.
        let vanishes = facts.sets.tail_nullable(facts.grammar.item(self.rule(right), 1));
        (rotated && !vanishes)
            .then(|| Kind::Operators { left: self.rule(left), right: self.rule(right) })
    }

    fn cycle(&self) -> Option<Kind> {
        let grammar = self.facts.grammar;
        self.spines.iter().find_map(|spine| {
            let rules = spine.iter().map(|&it| self.rule(it)).take(MAX_LEVELS);
            let units: Vec<Rule> = rules.take_while(|&it| grammar.rhs(it).len() == 1).collect();
            let (&rule, innermost) = (units.first()?, grammar.rhs(units[0])[0]);
            units.iter().any(|&it| grammar.lhs(it) == innermost).then_some(Kind::Cycle { rule })
        })
    }

    /// A list that can grow by an element that derives nothing.
    fn empty_element(&self) -> Option<Kind> {
        let (facts, grammar) = (self.facts, self.facts.grammar);
        let items = self.spines.iter().flat_map(|it| it.iter().take(MAX_LEVELS));
        items.map(|&it| self.rule(it)).find_map(|list| {
            let element = match *grammar.rhs(list) {
                [rest, element] | [element, rest] if rest == grammar.lhs(list) => element,
                _ => return None,
            };
            facts.sets.nullable(element).then_some(Kind::EmptyElement { list, element })
        })
    }

    fn two_empties(&self) -> Option<Kind> {
        let (facts, grammar) = (self.facts, self.facts.grammar);
        let vanishes = |&rule: &Rule| facts.sets.tail_nullable(grammar.item(rule, 0));
        let used = self
            .spines
            .iter()
            .flat_map(|it| it.iter().map(|&it| self.rule(it)).take_while(vanishes));
        used.take(MAX_LEVELS).find_map(|one| {
            let rules = grammar.rules_of(grammar.lhs(one)).iter().copied();
            let other = rules.filter(vanishes).find(|&it| it != one)?;
            Some(Kind::TwoEmpties { first: one.min(other), second: one.max(other) })
        })
    }

    /// One derivation has the token inside a recursive rule, the other at the end of a construct.
    fn trailing_separator(&self) -> Option<Kind> {
        let (facts, grammar) = (self.facts, self.facts.grammar);
        let (shift, other) = (self.shift()?, *self.token_spines[1].first()?);
        let separates = |item| {
            let list = facts.lhs(item);
            let around = matches!((facts.head(item), facts.tail(item)), ([_], [_, _, ..]));
            around && (facts.head(item) == [list]) != (facts.tail(item).last() == Some(&list))
        };
        let trails = |item| match facts.tail(item) {
            [_, closer] => grammar.is_token(*closer) && *closer != Symbol::END,
            tail => tail.len() == 1,
        };
        let after_list = |list: Item, spine: &[Item]| {
            let list = facts.lhs(list);
            spine.iter().any(|&it| facts.head(it).last() == Some(&list))
        };
        let orders = [(shift, other, &self.token_spines[1]), (other, shift, &self.spines[0])];
        let found = (orders.into_iter())
            .find(|&(list, end, spine)| separates(list) && trails(end) && after_list(list, spine));
        found.map(|(list, ..)| Kind::TrailingSeparator { list: self.rule(list) })
    }

    fn early_choice(&self) -> Option<Kind> {
        let rules = self.spines.iter().map(|it| self.rule(it[0]));
        rules
            .into_iter()
            .find(|&it| self.facts.grammar.rhs(it).is_empty())
            .map(|empty| Kind::EarlyChoice { empty })
    }
}
