//! The tables of a draft, and the way back from their rules to the draft's.

use std::sync::Arc;

use super::draft::{Draft, DraftRule, Slot};
use crate::{GrammarBuilder, Poll, Rule, RulePrecedence, Sets, Symbol, Tables};

pub(super) struct Trial {
    pub(super) draft: Draft,
    pub(super) tables: Tables,
    /// By the position at which a rule was given.
    places: Vec<Place>,
}

/// What a rule of the tables is in the draft.
#[derive(Clone, Copy)]
pub(super) struct Place {
    /// An index into the draft's rules.
    pub(super) index: usize,
    /// For the empty rule of a mid-rule action, where that stands.
    pub(super) action: Option<usize>,
}

impl Trial {
    /// By the method and the conventions of `model`. `None` if the tables pass a limit.
    pub(super) fn new(draft: Draft, model: &Tables, poll: Poll) -> Option<Self> {
        let (old, mut places) = (model.grammar(), Vec::with_capacity(draft.rules.len()));
        let slots = draft.rules.iter().flat_map(|it| &it.rhs);
        let symbols = draft.roles.len() + slots.filter(|it| matches!(it, Slot::Action(_))).count();
        let mut builder = GrammarBuilder::new(old.token_count(), symbols - old.token_count());
        for (symbol, precedence) in old.precedences() {
            builder.set_precedence(symbol, precedence);
        }
        let (mut actions, mut rhs) = (draft.roles.len().., Vec::new());
        for (index, rule) in draft.rules.iter().enumerate() {
            for (position, &slot) in rule.rhs.iter().enumerate() {
                rhs.push(match slot {
                    Slot::Symbol(symbol) => symbol,
                    Slot::Action(_) => {
                        let action = Symbol::new(actions.next()?);
                        builder.add_rule(action, [], RulePrecedence::None);
                        places.push(Place { index, action: Some(position) });
                        action
                    }
                });
            }
            builder.add_rule(rule.lhs, rhs.drain(..), rule.precedence);
            places.push(Place { index, action: None });
        }
        let written = |given: usize| {
            let Place { index, action } = places[given];
            let rule = &draft.rules[index];
            rule.origin
                .filter(|_| action.is_none() && !rule.is_rewritten)
                .map(|it| old.original(it))
        };
        let grammar = builder.finish(old.conventions()).with_variants(written);
        let sets = Arc::new(Sets::new(&grammar).ok()?);
        let tables = Tables::new(Arc::new(grammar), sets, model.method(), poll).ok()?;
        Some(Self { draft, tables, places })
    }

    pub(super) fn place(&self, rule: Rule) -> Place {
        self.places[self.tables.grammar().given_position(rule)]
    }

    /// For a mid-rule action, the rule around it.
    pub(super) fn drafted(&self, rule: Rule) -> &DraftRule {
        &self.draft.rules[self.place(rule).index]
    }

    /// The original rule that this one is a version of.
    pub(super) fn origin(&self, rule: Rule) -> Option<Rule> {
        let drafted = self.drafted(rule);
        match self.place(rule).action.map(|it| drafted.rhs[it]) {
            Some(Slot::Action(original)) => Some(original),
            _ => drafted.origin,
        }
    }
}
