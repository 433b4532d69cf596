//! The steps that are worth trying on some conflicts between the same reductions.
//!
//! Most rewrites cannot touch a given conflict, so only those near it are proposed: dropping or
//! merging the rules that compete, turning a list around, and writing a reduced rule out where the
//! conflict's token can follow it. Whether a proposal helps is left to the tables that the search
//! then builds.

use std::collections::{BTreeMap, BTreeSet};

use super::cover::is_covered;
use super::draft::{Draft, Slot};
use super::trial::Trial;
use super::{Part, Step};
use crate::{Conflict, Grammar, Rule, RulePrecedence, State, Symbol};

/// Of a larger group, only this many rules and states get proposals of their own.
const LOOKED_AT: usize = 3;
/// Of the rules around a conflict, only this many are tested for being covered.
const MOST_COVER_TESTS: usize = 10;
/// An author would not write out a nonterminal with more alternatives, operators apart.
const MOST_GUESTS: usize = 4;
const MOST_OPERATORS: usize = 40;
/// In a longer list, as of keywords, one alternative is set apart only for the original conflict.
const MOST_SIBLINGS: usize = 40;
/// One step writes at most this many alternatives.
const MOST_WRITTEN: usize = 48;

/// A place in a draft: an index into its rules, and a position.
type Use = (usize, usize);

/// `group` holds indices into the trial's conflicts. Each proposal is one step or a few. The
/// author may choose among ways to take the first step, but one way will do for a later step.
pub(super) fn of(trial: &Trial, group: &[usize], is_first: bool) -> Vec<Vec<Step>> {
    let conflicts: Vec<&Conflict> = group.iter().map(|&it| &trial.tables.conflicts()[it]).collect();
    let rules = &conflicts[0].rules[..conflicts[0].rules.len().min(LOOKED_AT)];
    let (draft, grammar) = (&trial.draft, &**trial.tables.grammar());
    let this = Proposer { trial, draft, grammar, conflicts, is_first };
    let are_copies = rules.iter().all(|&it| trial.origin(it) == trial.origin(rules[0]));
    if let Some(step) = this.factor().filter(|_| are_copies) {
        return vec![vec![step]];
    }
    let single = (this.drops(rules).into_iter())
        .chain(this.merges(rules))
        .chain(this.factor())
        .chain(this.turns(rules))
        .chain(rules.iter().filter_map(|&it| this.operators(it)))
        .chain(rules.iter().filter_map(|&it| this.postpone(it)));
    let mut all: Vec<Vec<Step>> = single.map(|it| vec![it]).collect();
    all.extend(rules.iter().flat_map(|&it| this.inlinings(it)));
    all
}

struct Proposer<'a> {
    trial: &'a Trial,
    draft: &'a Draft,
    grammar: &'a Grammar,
    conflicts: Vec<&'a Conflict>,
    is_first: bool,
}

impl Proposer<'_> {
    /// The reduced rules, the later first, and then those that are being read in the first state.
    fn around(&self, rules: &[Rule]) -> Vec<Rule> {
        let kernel = self.trial.tables.kernel(self.conflicts[0].state).iter();
        let mut all: Vec<Rule> = rules.iter().rev().copied().collect();
        all.extend(kernel.map(|&it| self.grammar.rule_of(it)).take(MOST_COVER_TESTS));
        all.retain(|&it| self.draft.is_written(self.grammar.lhs(it)));
        all
    }

    fn drops(&self, rules: &[Rule]) -> Vec<Step> {
        let (grammar, mut seen) = (self.grammar, BTreeSet::new());
        let siblings = rules.iter().flat_map(|&it| grammar.rules_of(grammar.lhs(it)).iter().rev());
        let siblings = siblings.copied().filter(|&it| self.draft.is_written(grammar.lhs(it)));
        let candidates = self.around(rules).into_iter().chain(siblings);
        let mut steps = Vec::new();
        for rule in candidates.filter(|&it| seen.insert(it)).take(MOST_COVER_TESTS) {
            let mut symbols = grammar.rhs(rule).to_vec();
            symbols.retain(|&it| it < self.draft.next_symbol());
            // Of two equal alternatives the parser takes the first, so that one stays.
            let is_later_copy = |&it: &Rule| it > rule && grammar.rhs(it) == grammar.rhs(rule);
            let has_copy = grammar.rules_of(grammar.lhs(rule)).iter().any(is_later_copy);
            if !has_copy && is_covered(grammar, rule, &symbols) {
                let alternative = self.draft.alternative(self.trial.place(rule).index);
                steps.push(Step::Drop { alternative });
            }
        }
        steps
    }

    fn merges(&self, rules: &[Rule]) -> Vec<Step> {
        let (kept, draft) = (self.grammar.lhs(rules[0]), self.draft);
        let merge = |&rule: &Rule| {
            let merged = self.grammar.lhs(rule);
            let renamed = |it| if it == Part::Symbol(merged) { Part::Symbol(kept) } else { it };
            let [one, other] = [kept, merged].map(|symbol| {
                let bodies = draft.rules_of(symbol).map(|it| draft.rules[it].parts().map(renamed));
                bodies.map(Vec::from_iter).collect::<rustc_hash::FxHashSet<_>>()
            });
            let is_start = draft.uses_of(merged).any(|it| !draft.is_written(draft.rules[it.0].lhs));
            let can_go = merged != kept && draft.is_written(kept) && draft.is_written(merged);
            (can_go && !is_start && one == other).then_some(Step::Merge { kept, merged })
        };
        rules[1..].iter().filter_map(merge).collect()
    }

    /// Where mid-rule actions compete that come after the same symbols.
    fn factor(&self) -> Option<Step> {
        let places = self.conflicts[0].rules.iter().map(|&it| self.trial.place(it));
        let actions = places.filter_map(|it| Some(self.draft.site((it.index, it.action?))));
        let actions: Vec<_> = actions.collect();
        let starts: Vec<&[Part]> = actions.iter().map(|it| &it.host.rhs[..it.position]).collect();
        let is_shared = starts.len() > 1 && starts.iter().all(|it| *it == starts[0]);
        (is_shared && !starts[0].contains(&Part::Action))
            .then(|| Step::Factor { actions, prefix: self.draft.next_symbol() })
    }

    fn turns(&self, rules: &[Rule]) -> Vec<Step> {
        let lists = BTreeSet::from_iter(self.around(rules).iter().map(|&it| self.grammar.lhs(it)));
        let lists = lists.into_iter().filter(|&it| self.draft.item_of_list(it).is_some());
        lists.map(|list| Step::Turn { list }).collect()
    }

    /// A rule without precedence may have its operator behind a nonterminal.
    fn operators(&self, rule: Rule) -> Option<Step> {
        let grammar = self.grammar;
        let &[.., symbol, operand] = grammar.rhs(rule) else { return None };
        let is_operator = |&it: &Rule| {
            !grammar.rhs(it).is_empty() && grammar.rhs(it).iter().all(|&it| grammar.is_token(it))
        };
        let guests = grammar.rules_of(symbol);
        let applies = grammar.rule_precedence(rule) == RulePrecedence::None
            && self.conflicts[0].shift
            && !grammar.is_token(operand)
            && self.draft.is_written(symbol)
            && guests.len() <= MOST_OPERATORS
            && guests.iter().all(is_operator);
        let site = (self.trial.place(rule).index, grammar.rhs(rule).len() - 2);
        applies.then(|| self.inline(self.draft, symbol, &[site])).flatten()
    }

    fn postpone(&self, rule: Rule) -> Option<Step> {
        let place = self.trial.place(rule);
        let action = self.draft.site((place.index, place.action?));
        self.draft.is_written(action.host.lhs).then_some(Step::Postpone { action })
    }

    /// Writes out the reduced rule where the token can follow it: in all the states, or in each one.
    /// Since that leaves two ways to say the same, also in all of those nonterminals, or at every use.
    fn inlinings(&self, rule: Rule) -> Vec<Vec<Step>> {
        let symbol = self.grammar.lhs(rule);
        if !self.draft.is_written(symbol) {
            return Vec::new();
        }
        let by_state = self.early_uses(rule);
        let near = BTreeSet::from_iter(by_state.values().flatten().copied());
        let everywhere = BTreeSet::from_iter(self.draft.uses_of(symbol));
        let is_worth_it = everywhere.len() <= 2 * near.len() + 1;
        let host = |it: &Use| self.draft.rules[it.0].lhs;
        let hosts = BTreeSet::from_iter(near.iter().map(host));
        let beside = everywhere.iter().copied().filter(|it| hosts.contains(&host(it))).collect();
        let mut choices = vec![near];
        choices.extend(is_worth_it.then_some(beside));
        choices.extend(is_worth_it.then_some(everywhere));
        choices.extend(by_state.into_values().take(if self.is_first { LOOKED_AT } else { 0 }));

        let guests = self.grammar.rules_of(symbol);
        let is_recursive = guests.iter().any(|&it| self.grammar.rhs(it).contains(&symbol));
        let mut all = Vec::new();
        for uses in choices.into_iter().map(Vec::from_iter) {
            let is_small = !is_recursive && guests.len() <= MOST_GUESTS;
            let whole = is_small.then(|| self.inline(self.draft, symbol, &uses)).flatten();
            let is_kept_in_list = guests.len() == 2 && self.is_repeated(symbol, &uses);
            let is_needed = self.is_first || whole.is_none() && guests.len() <= MOST_SIBLINGS;
            all.extend(whole.map(|it| vec![it]));
            if is_kept_in_list || is_needed && (is_recursive || guests.len() > 2) {
                all.extend(self.split(rule, &uses));
            }
        }
        all
    }

    /// Whether one of the uses is the element of a list, which reads better with its name.
    fn is_repeated(&self, symbol: Symbol, uses: &[Use]) -> bool {
        let hosts = uses.iter().map(|it| &self.draft.rules[it.0]);
        hosts.into_iter().any(|it| it.lhs != symbol && it.rhs.len() == 2 && it.uses(it.lhs))
    }

    /// By the state of the conflict: the uses of the rule's left side that lead to it.
    fn early_uses(&self, rule: Rule) -> BTreeMap<State, BTreeSet<Use>> {
        let (tables, grammar) = (&self.trial.tables, self.grammar);
        let mut tokens = BTreeMap::<State, Vec<Symbol>>::new();
        self.conflicts.iter().for_each(|it| tokens.entry(it.state).or_default().push(it.token));
        let mut found = BTreeMap::<State, BTreeSet<Use>>::new();
        for below in tables.states() {
            let Some(reduced) = tables.target(below, grammar.lhs(rule)) else { continue };
            let top = grammar.rhs(rule).iter().try_fold(below, |at, &it| tables.target(at, it));
            let Some((&top, tokens)) = top.and_then(|it| tokens.get_key_value(&it)) else {
                continue;
            };
            for &item in tables.kernel(reduced) {
                let can_follow = |&token: &Symbol| {
                    tables.sets().tail_first(item).contains(token)
                        || tables.sets().tail_nullable(item)
                            && tables.lookaheads(reduced, item).is_none_or(|it| it.contains(token))
                };
                if tokens.iter().any(can_follow) {
                    let host = self.trial.place(grammar.rule_of(item)).index;
                    found.entry(top).or_default().insert((host, grammar.dot(item) - 1));
                }
            }
        }
        found
    }

    fn inline(&self, draft: &Draft, symbol: Symbol, uses: &[Use]) -> Option<Step> {
        let guests = draft.rules_of(symbol).count();
        let copies = |uses: &[Use]| guests.saturating_pow(uses.len() as u32);
        let written = uses.chunk_by(|a, b| a.0 == b.0).map(copies).fold(0, usize::saturating_add);
        let is_open = |it: &Use| {
            let host = draft.rules[it.0].lhs;
            host != symbol && draft.is_written(host)
        };
        ((1..=MOST_WRITTEN).contains(&written) && uses.iter().all(is_open)).then(|| Step::Inline {
            symbol,
            sites: uses.iter().map(|&it| draft.site(it)).collect(),
        })
    }

    /// Sets the rule apart from its siblings, so that only it is written out.
    fn split(&self, rule: Rule, uses: &[Use]) -> Option<Vec<Step>> {
        let (symbol, index) = (self.grammar.lhs(rule), self.trial.place(rule).index);
        let rest = self.draft.next_symbol();
        let separate = Step::Separate { kept: self.draft.alternative(index), rest };
        let mut draft = self.draft.clone();
        draft.apply(&separate);
        // The rule has moved up to where the first of its siblings was, with one more behind it.
        let first = self.draft.rules_of(symbol).next()?;
        let moved = |host: usize| match host {
            _ if host == index => first,
            _ if host < first => host,
            _ => host + 1 + usize::from(host < index),
        };
        let mut uses: Vec<Use> = uses.iter().map(|it| (moved(it.0), it.1)).collect();
        uses.sort_unstable();
        debug_assert!(uses.iter().all(|it| draft.rules[it.0].rhs[it.1] == Slot::Symbol(symbol)));
        Some(vec![separate, self.inline(&draft, symbol, &uses)?])
    }
}
