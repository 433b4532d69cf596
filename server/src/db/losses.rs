//! The queries for input that the parser loses. They outlive the edits that leave the grammar as it is.

use lr_analysis::sentences::{Lost, lost_inputs};

use super::inputs::Conduct;
use super::names::Names;
use super::parse::{lower, parsed};
use super::tables::parser;
use super::{Analysis, Db, Parser, Unit};

#[salsa::tracked]
pub(super) fn conduct(db: &dyn Db, unit: Unit) -> Conduct {
    let (Ok(lowered), parsed) = (lower(db, unit), parsed(db, unit)) else {
        return Conduct::default();
    };
    Conduct::of(Names { syntax: &parsed.reading.syntax, lowered, grammar: &lowered.grammar })
}

#[salsa::tracked(no_eq)]
pub(super) fn losses(db: &dyn Db, unit: Unit) -> Vec<Option<Lost>> {
    let Ok(Parser { tables, .. }) = parser(db, unit) else { return Vec::new() };
    lost_inputs(&conduct(db, unit).parser(tables), tables.conflicts(), &|| db.poll())
}

impl Analysis {
    /// For each conflict of the tables, an input that it loses, if one is found. The first call
    /// searches, unless [`Self::explanations`] has ended.
    pub(crate) fn losses(&self) -> &[Option<Lost>] {
        losses(&self.db, self.unit)
    }
}
