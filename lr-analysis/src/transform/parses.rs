//! Compares the parser of a grammar with that of its layers.
//!
//! Precedence is no part of the rules, so their sentences say nothing about it. Both parsers are run
//! on each short sentence of the ambiguous rules instead. They agree if both reject it, or if both
//! group the same stretches of it. Rules of one symbol group nothing, so the unit rules that lead
//! from one layer to the next do not count.

use std::sync::Arc;

use super::sentences::by_length;
use super::{Comparison, Transformed};
use crate::simulate::Parser;
use crate::{Poll, Sets, Symbol, Tables, TooLarge};

impl Transformed {
    /// `given` are the tables of the grammar that was rewritten.
    pub fn compare_parses(&self, given: &Tables, poll: Poll) -> Result<Comparison, TooLarge> {
        let grammar = Arc::new(self.grammar(given.grammar()));
        let sets = Arc::new(Sets::new(&grammar)?);
        let tables = Tables::new(grammar, sets, given.method(), poll)?;
        let (old, new) = (Parser::new(given), Parser::new(&tables));
        Ok(Comparison::of(by_length(given.grammar(), &self.before, poll), |sentences| {
            let differs = |it: &&Vec<Symbol>| groups(&old, it, poll) != groups(&new, it, poll);
            Some(sentences.iter().find(differs).cloned())
        }))
    }
}

/// The start and the end of each phrase of several symbols. `None` if the input is rejected.
fn groups(parser: &Parser, input: &[Symbol], poll: Poll) -> Option<Vec<(usize, usize)>> {
    let (grammar, phrases) = (parser.tables.grammar(), parser.phrases(input, poll)?);
    let several = phrases.into_iter().filter(|it| grammar.rhs(it.rule).len() > 1);
    Some(several.map(|it| (it.start, it.end)).collect())
}
