//! Rules that can be rewritten, each of which remembers where it came from.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use rustc_hash::FxHasher;

use super::{Alternative, Part, Role, Site, Step};
use crate::{Grammar, Rule, RulePrecedence, Symbol};

/// A grammar as its author would write it: mid-rule actions stand within their rules.
#[derive(Clone)]
pub(super) struct Draft {
    pub(super) rules: Vec<Arc<DraftRule>>,
    /// By symbol. Tokens are fixed.
    pub(super) roles: Vec<Role>,
    tokens: usize,
}

#[derive(Clone)]
pub(super) struct DraftRule {
    pub(super) lhs: Symbol,
    pub(super) rhs: Vec<Slot>,
    pub(super) precedence: RulePrecedence,
    /// The original rule that it is a version of, if any.
    pub(super) origin: Option<Rule>,
    /// The original rules that have been written out within it.
    pub(super) guests: Vec<Rule>,
    pub(super) is_rewritten: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Slot {
    Symbol(Symbol),
    /// With its original empty rule.
    Action(Rule),
}

impl Slot {
    fn part(self) -> Part {
        match self {
            Self::Symbol(symbol) => Part::Symbol(symbol),
            Self::Action(_) => Part::Action,
        }
    }
}

impl DraftRule {
    fn new(lhs: Symbol, rhs: Vec<Slot>) -> Self {
        let (precedence, guests) = (RulePrecedence::None, Vec::new());
        Self { lhs, rhs, precedence, origin: None, guests, is_rewritten: true }
    }

    pub(super) fn parts(&self) -> impl Iterator<Item = Part> {
        self.rhs.iter().map(|it| it.part())
    }

    fn says(&self, lhs: Symbol, rhs: &[Part]) -> bool {
        self.lhs == lhs && self.parts().eq(rhs.iter().copied())
    }

    pub(super) fn uses(&self, symbol: Symbol) -> bool {
        self.rhs.contains(&Slot::Symbol(symbol))
    }
}

impl Draft {
    pub(super) fn new(grammar: &Grammar, role: &dyn Fn(Symbol) -> Role) -> Self {
        let role = |it: Symbol| match grammar.is_token(it) || it == grammar.accept() {
            true => Role::Fixed,
            false => role(it),
        };
        let roles: Vec<Role> = (0..grammar.symbol_count()).map(Symbol::new).map(role).collect();
        let slot = |&symbol: &Symbol| match (roles[symbol.index()], grammar.rules_of(symbol)) {
            (Role::Action, &[rule]) => Slot::Action(rule),
            _ => Slot::Symbol(symbol),
        };
        let mut given = grammar.given_rules();
        given.retain(|&it| roles[grammar.lhs(it).index()] != Role::Action);
        let rules = given.into_iter().map(|rule| DraftRule {
            precedence: grammar.rule_precedence(rule),
            origin: Some(rule),
            is_rewritten: false,
            ..DraftRule::new(grammar.lhs(rule), grammar.rhs(rule).iter().map(slot).collect())
        });
        Self { rules: rules.map(Arc::new).collect(), roles, tokens: grammar.token_count() }
    }

    pub(super) fn fingerprint(&self) -> u64 {
        let mut hasher = FxHasher::default();
        self.rules.iter().for_each(|it| (it.lhs, &it.rhs).hash(&mut hasher));
        hasher.finish()
    }

    pub(super) fn is_written(&self, symbol: Symbol) -> bool {
        self.roles.get(symbol.index()) == Some(&Role::Written)
    }

    /// The number that the next new nonterminal gets.
    pub(super) fn next_symbol(&self) -> Symbol {
        Symbol::new(self.roles.len())
    }

    /// Indices into the rules.
    pub(super) fn rules_of(&self, symbol: Symbol) -> impl Iterator<Item = usize> {
        (0..self.rules.len()).filter(move |&it| self.rules[it].lhs == symbol)
    }

    /// Each as an index into the rules, and a position.
    pub(super) fn uses_of(&self, symbol: Symbol) -> impl Iterator<Item = (usize, usize)> {
        self.rules.iter().enumerate().flat_map(move |(index, rule)| {
            let slots = rule.rhs.iter().enumerate();
            slots.filter(move |it| *it.1 == Slot::Symbol(symbol)).map(move |it| (index, it.0))
        })
    }

    pub(super) fn alternative(&self, index: usize) -> Alternative {
        let (lhs, rhs) = (self.rules[index].lhs, Vec::from_iter(self.rules[index].parts()));
        let copy = self.rules[..index].iter().filter(|it| it.says(lhs, &rhs)).count();
        Alternative { lhs, rhs, copy }
    }

    pub(super) fn site(&self, (index, position): (usize, usize)) -> Site {
        Site { host: self.alternative(index), position }
    }

    fn index_of(&self, Alternative { lhs, rhs, copy }: &Alternative) -> usize {
        let mut same = (0..self.rules.len()).filter(|&it| self.rules[it].says(*lhs, rhs));
        same.nth(*copy).expect("a step names rules of the draft that it is made for")
    }

    fn edit(&mut self, index: usize) -> &mut DraftRule {
        let rule = Arc::make_mut(&mut self.rules[index]);
        rule.is_rewritten = true;
        rule
    }

    pub(super) fn apply(&mut self, step: &Step) {
        match step {
            Step::Inline { symbol, sites } => self.inline(*symbol, sites),
            Step::Separate { kept, rest } => self.separate(self.index_of(kept), *rest),
            Step::Merge { kept, merged } => self.merge(*kept, *merged),
            Step::Factor { actions, prefix } => self.factor(actions, *prefix),
            Step::Turn { list } => self.turn(*list),
            Step::Drop { alternative } => _ = self.rules.remove(self.index_of(alternative)),
            Step::Postpone { action } => {
                self.postpone(self.index_of(&action.host), action.position)
            }
        }
    }

    /// Removes each `x: x` that rewriting has made, and tells the steps.
    pub(super) fn drop_loops(&mut self) -> Vec<Step> {
        let is_loop = |it: &Arc<DraftRule>| it.is_rewritten && it.rhs == [Slot::Symbol(it.lhs)];
        let mut steps = Vec::new();
        while let Some(index) = self.rules.iter().position(is_loop) {
            steps.push(Step::Drop { alternative: self.alternative(index) });
            self.rules.remove(index);
        }
        steps
    }

    fn inline(&mut self, symbol: Symbol, sites: &[Site]) {
        let guests: Vec<_> = self.rules_of(symbol).map(|it| self.rules[it].clone()).collect();
        let mut places: Vec<_> =
            sites.iter().map(|it| (self.index_of(&it.host), it.position)).collect();
        places.sort_unstable();
        // From the end, so that the places still to come stay where they are.
        for places in places.chunk_by(|a, b| a.0 == b.0).rev() {
            let index = places[0].0;
            let mut variants = vec![self.rules[index].clone()];
            for &(_, position) in places.iter().rev() {
                let with = |guest| variants.iter().map(move |host| (host, guest));
                let pairs = guests.iter().flat_map(with);
                variants = pairs.map(|it| Arc::new(self.spliced(it.0, position, it.1))).collect();
            }
            self.rules.splice(index..=index, variants);
        }
        if !self.rules.iter().any(|it| it.uses(symbol)) {
            self.rules.retain(|it| it.lhs != symbol);
        }
    }

    /// A host without precedence takes that of the guest, unless a token of its own comes later.
    fn spliced(&self, host: &DraftRule, position: usize, guest: &DraftRule) -> DraftRule {
        let is_token = |it: &Slot| matches!(it, Slot::Symbol(it) if it.index() < self.tokens);
        let mut rule = DraftRule { is_rewritten: true, ..host.clone() };
        if host.precedence == RulePrecedence::None && !host.rhs[position..].iter().any(is_token) {
            rule.precedence = guest.precedence;
        }
        rule.rhs.splice(position..=position, guest.rhs.iter().copied());
        rule.guests.extend(guest.origin.iter().chain(&guest.guests));
        rule
    }

    fn separate(&mut self, kept: usize, rest: Symbol) {
        let lhs = self.rules[kept].lhs;
        self.roles.push(Role::Written);
        let all = Vec::from_iter(self.rules_of(lhs));
        for &index in all.iter().filter(|&&it| it != kept) {
            self.edit(index).lhs = rest;
        }
        let both = [self.rules.remove(kept), DraftRule::new(lhs, vec![Slot::Symbol(rest)]).into()];
        self.rules.splice(all[0]..all[0], both);
    }

    fn merge(&mut self, kept: Symbol, merged: Symbol) {
        self.rules.retain(|it| it.lhs != merged);
        for (index, position) in Vec::from_iter(self.uses_of(merged)) {
            self.edit(index).rhs[position] = Slot::Symbol(kept);
        }
    }

    fn factor(&mut self, actions: &[Site], prefix: Symbol) {
        let hosts: Vec<usize> = actions.iter().map(|it| self.index_of(&it.host)).collect();
        let (position, first) = (actions[0].position, &self.rules[hosts[0]]);
        let rule = DraftRule {
            guests: hosts.iter().filter_map(|&it| self.rules[it].origin).collect(),
            ..DraftRule::new(prefix, first.rhs[..position].to_vec())
        };
        for &host in &hosts {
            self.edit(host).rhs.splice(..=position, [Slot::Symbol(prefix)]);
        }
        self.roles.push(Role::Written);
        self.rules.insert(hosts[0] + 1, Arc::new(rule));
    }

    /// The length of the item, if the nonterminal is a list that [`Step::Turn`] can turn.
    pub(super) fn item_of_list(&self, list: Symbol) -> Option<usize> {
        let (recursive, ends): (Vec<_>, Vec<_>) =
            self.rules.iter().filter(|it| it.lhs == list).partition(|it| it.uses(list));
        let ([end], [_, ..]) = (&ends[..], &recursive[..]) else { return None };
        let repeats = |rule: &&Arc<DraftRule>| {
            let before = &rule.rhs[..rule.rhs.len() - 1];
            let is_other = |it: &Slot| matches!(*it, Slot::Symbol(it) if it != list);
            !before.is_empty() && before.starts_with(&end.rhs) && before.iter().all(is_other)
        };
        recursive.iter().all(repeats).then_some(end.rhs.len())
    }

    fn turn(&mut self, list: Symbol) {
        let item = self.item_of_list(list).unwrap_or_default();
        for index in Vec::from_iter(self.rules_of(list)) {
            if self.rules[index].uses(list) {
                let rhs = &mut self.edit(index).rhs;
                rhs.rotate_right(1);
                rhs[1..].rotate_left(item);
            }
        }
    }

    fn postpone(&mut self, index: usize, position: usize) {
        let rhs = &mut self.edit(index).rhs;
        let action = rhs.remove(position);
        let is_symbol = |it: Option<&Slot>| matches!(it, Some(Slot::Symbol(_)));
        if is_symbol(rhs.get(position)) && is_symbol(rhs.get(position + 1)) {
            rhs.insert(position + 1, action);
        }
    }
}
