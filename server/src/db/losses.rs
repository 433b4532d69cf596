//! The queries for input that the parser loses. They outlive the edits that leave the grammar as it is.

use std::sync::atomic::Ordering;

use lr_analysis::sentences::{Lost, PrecedenceLoss, lost_inputs, lost_to_precedence};

use super::inputs::Conduct;
use super::names::Names;
use super::parse::parsed;
use super::tables::automaton;
use super::{Analysis, Automaton, Db, Unit};

#[salsa::tracked]
pub(super) fn conduct(db: &dyn Db, unit: Unit) -> Conduct {
    Names::in_query(db, unit, &parsed(db, unit)).map(Conduct::of).unwrap_or_default()
}

#[salsa::tracked(no_eq)]
pub(super) fn losses(db: &dyn Db, unit: Unit) -> Vec<Option<Lost>> {
    let Ok(Automaton { tables, .. }) = automaton(db, unit) else { return Vec::new() };
    lost_inputs(&conduct(db, unit).parser(tables), tables.conflicts(), &|| db.poll())
}

#[salsa::tracked(no_eq)]
fn precedence_losses(db: &dyn Db, unit: Unit) -> Vec<PrecedenceLoss> {
    let Ok(parser) = automaton(db, unit) else { return Vec::new() };
    let found = lost_to_precedence(&conduct(db, unit).parser(&parser.tables), &|| db.poll());
    parser.knows_precedence_losses.store(true, Ordering::Relaxed);
    found
}

impl Analysis {
    /// For each conflict of the tables, an input that it loses, if one is found. The first call
    /// searches, unless [`Self::explanations`] has ended.
    pub(crate) fn losses(&self) -> &[Option<Lost>] {
        losses(&self.db, self.unit)
    }

    /// An input for each cause by which precedence loses some. The first call searches.
    pub(crate) fn precedence_losses(&self) -> &[PrecedenceLoss] {
        precedence_losses(&self.db, self.unit)
    }
}

impl Automaton {
    /// Whether [`Analysis::precedence_losses`] has nothing left to search for.
    pub(crate) fn knows_precedence_losses(&self) -> bool {
        self.knows_precedence_losses.load(Ordering::Relaxed)
    }
}
