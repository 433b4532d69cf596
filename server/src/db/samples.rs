//! The query for a nonterminal's shortest sentences. It needs no tables.

use lr_analysis::Symbol;
use lr_analysis::sentences::shortest_of;

use super::explanations::error_token;
use super::tables::{grammar, sets};
use super::{Analysis, Db, Unit};

const COUNT: usize = 3;

#[salsa::tracked]
fn shortest(db: &dyn Db, unit: Unit, nonterminal: Symbol) -> Vec<Vec<Symbol>> {
    let (Ok(grammar), Ok(sets)) = (grammar(db, unit), sets(db, unit)) else { return Vec::new() };
    shortest_of(grammar, sets, nonterminal, error_token(db, unit), COUNT, &|| db.poll())
}

impl Analysis {
    /// A few of the shortest strings of tokens that the nonterminal derives.
    pub(crate) fn shortest_sentences(&self, nonterminal: Symbol) -> &[Vec<Symbol>] {
        shortest(&self.db, self.unit, nonterminal)
    }
}
