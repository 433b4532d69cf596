//! The queries for what only some generators object to.

use lr_analysis::Rule;
use lr_analysis::objections::{self, EndOfStream, Loop, Objection};

use super::{automaton, grammar};
use crate::db::{Analysis, Db, Unit};

#[salsa::tracked(no_eq)]
fn end_of_stream_conflicts(db: &dyn Db, unit: Unit) -> Vec<EndOfStream> {
    let Ok(parser) = automaton(db, unit) else { return Vec::new() };
    objections::end_of_stream_conflicts(&parser.tables, &|| db.poll())
}

#[salsa::tracked(no_eq)]
fn loops(db: &dyn Db, unit: Unit) -> Vec<Loop> {
    let Ok(parser) = automaton(db, unit) else { return Vec::new() };
    objections::loops(parser.tables.grammar(), parser.tables.sets())
}

#[salsa::tracked(no_eq)]
fn unreducible_rules(db: &dyn Db, unit: Unit) -> Vec<Rule> {
    let Ok(parser) = automaton(db, unit) else { return Vec::new() };
    objections::unreducible_rules(&parser.tables, &|| db.poll())
}

#[salsa::tracked(returns(copy))]
fn unproductive_objection(db: &dyn Db, unit: Unit) -> Option<Objection> {
    objections::with_unproductive_rules(grammar(db, unit).as_ref().ok()?, &|| db.poll()).ok()?
}

impl Analysis {
    /// The first of each start symbol. There are none where the parser is given an end marker.
    pub(crate) fn end_of_stream_conflicts(&self) -> &[EndOfStream] {
        let applies = self.generator().stops_at_sentence && self.is_complete();
        if applies { end_of_stream_conflicts(&self.db, self.unit) } else { &[] }
    }

    /// Cycles, or else hidden left recursion.
    pub(crate) fn loops(&self) -> &[Loop] {
        loops(&self.db, self.unit)
    }

    /// The rules that no state has as an action on any token.
    pub(crate) fn unreducible_rules(&self) -> &[Rule] {
        unreducible_rules(&self.db, self.unit)
    }

    /// What a generator finds wrong if it keeps the rules that derive no sentence.
    pub(crate) fn unproductive_objection(&self) -> Option<Objection> {
        unproductive_objection(&self.db, self.unit)
    }
}
