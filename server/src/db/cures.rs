//! The query for the rewrites that cure a group of conflicts.

use grammar_syntax::Origin;
use lr_analysis::Symbol;
use lr_analysis::cures::{self, Cure, Role};

use super::losses::losses;
use super::names::Names;
use super::parse::parsed;
use super::tables::automaton;
use super::{Analysis, Db, Unit};

/// By symbol. It is a query of its own so that the search outlives edits to actions and comments.
#[salsa::tracked]
fn roles(db: &dyn Db, unit: Unit) -> Vec<Role> {
    let parsed = parsed(db, unit);
    let Some(Names { syntax, lowered, grammar, .. }) = Names::in_query(db, unit, &parsed) else {
        return Vec::new();
    };
    let role = |index| match syntax[lowered.id(Symbol::new(index))].origin {
        Origin::Written => Role::Written,
        Origin::MidRuleAction => Role::Action,
        _ => Role::Fixed,
    };
    (0..grammar.symbol_count()).map(role).collect()
}

#[salsa::tracked(no_eq)]
fn search(db: &dyn Db, unit: Unit, group: usize) -> Vec<Cure> {
    let (Ok(parser), roles) = (automaton(db, unit), roles(db, unit)) else { return Vec::new() };
    let Some(group) = parser.groups.get(group) else { return Vec::new() };
    let lost = group.conflicts.iter().filter_map(|&it| losses(db, unit)[it].as_ref());
    let lost = Vec::from_iter(lost.map(|it| it.tokens.clone()));
    cures::cures(&parser.tables, &group.conflicts, &lost, &|it| roles[it.index()], &|| db.poll())
}

impl Analysis {
    /// For the group of conflicts with this index. The first call searches.
    pub(crate) fn cures(&self, group: usize) -> &[Cure] {
        search(&self.db, self.unit, group)
    }
}
