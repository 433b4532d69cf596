//! The query for why each conflict is there. It outlives the edits that leave the grammar as it is.

use std::sync::atomic::Ordering;

use lr_analysis::explain::{Explanation, explain};
use lr_analysis::{Symbol, TooLarge};

use super::names::Names;
use super::parse::parsed;
use super::tables::automaton;
use super::{Analysis, Automaton, Db, Unit};

#[salsa::tracked(returns(copy))]
pub(super) fn error_token(db: &dyn Db, unit: Unit) -> Option<Symbol> {
    let parsed = parsed(db, unit);
    let Names { syntax, lowered, grammar, .. } = Names::in_query(db, unit, &parsed)?;
    lowered.symbol(syntax.error_token()?).filter(|&it| grammar.is_token(it))
}

#[salsa::tracked(no_eq)]
fn explanations(db: &dyn Db, unit: Unit) -> Result<Vec<Explanation>, TooLarge> {
    let Ok(parser) = automaton(db, unit) else { return Ok(Vec::new()) };
    let found =
        explain(&parser.tables, error_token(db, unit), &|| db.poll(), &mut |it| db.report(it));
    super::losses::losses(db, unit);
    parser.is_explained.store(true, Ordering::Relaxed);
    found
}

impl Analysis {
    /// One for each conflict of the tables. The first call searches, which can take seconds.
    pub(crate) fn explanations(&self) -> Result<&[Explanation], TooLarge> {
        explanations(&self.db, self.unit).as_deref().map_err(|&it| it)
    }

    /// The built-in token of error recovery.
    pub(crate) fn error_token(&self) -> Option<Symbol> {
        error_token(&self.db, self.unit)
    }
}

impl Automaton {
    /// Whether [`Analysis::explanations`] and [`Analysis::losses`] have nothing left to search for.
    pub(crate) fn is_explained(&self) -> bool {
        self.is_explained.load(Ordering::Relaxed)
    }
}
