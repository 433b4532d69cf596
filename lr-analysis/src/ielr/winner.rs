//! The action that a deterministic parser takes of those that compete: the paper's *dominant
//! contribution*.

use crate::tables::Cell;
use crate::{Grammar, Rule, RulePrecedence, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Winner {
    Shift,
    /// A shift that precedence ranks level with a reduction; this is the first rule left. Bison
    /// keeps it apart from other shifts, and so has more states than it needs.
    Tie(Rule),
    Reduce(Rule),
    Error,
}

pub(super) struct Judge<'a> {
    grammar: &'a Grammar,
    cell: Cell,
}

impl<'a> Judge<'a> {
    pub(super) fn new(grammar: &'a Grammar) -> Self {
        Self { grammar, cell: Cell::default() }
    }

    /// `rules` are sorted. `None` if there is no action at all.
    pub(super) fn winner(
        &mut self,
        token: Symbol,
        shift: bool,
        rules: impl Iterator<Item = Rule>,
    ) -> Option<Winner> {
        let cell = &mut self.cell;
        (cell.shift, cell.forbidden) = (shift, false);
        cell.rules.clear();
        cell.rules.extend(rules);
        cell.settle(self.grammar, token, |_| ());
        let ranked = |token| self.grammar.precedence(token).is_some();
        let ties = |&rule: &Rule| matches!(self.grammar.rule_precedence(rule), RulePrecedence::Of(it) if ranked(it));
        match cell {
            Cell { forbidden: true, .. } => Some(Winner::Error),
            Cell { shift: true, rules, .. } if ranked(token) && rules.iter().any(ties) => {
                Some(Winner::Tie(rules[0]))
            }
            Cell { shift: true, .. } => Some(Winner::Shift),
            Cell { rules, .. } => rules.first().copied().map(Winner::Reduce),
        }
    }
}
