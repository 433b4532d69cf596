//! Compares the parser of a grammar with that of its layers.
//!
//! Precedence is no part of the rules, so their sentences say nothing about it. Both parsers are run
//! on each short sentence of the ambiguous rules instead. They agree if both reject it, or if both
//! group the same stretches of it. Rules of one symbol group nothing, so the unit rules that lead
//! from one layer to the next do not count.

use std::sync::Arc;

use super::sentences::by_length;
use super::{Comparison, Transformed};
use crate::simulate::{Ending, Node, Parser};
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

/// The end and the length of each phrase of several symbols. `None` if the input is rejected.
fn groups(parser: &Parser, input: &[Symbol], poll: Poll) -> Option<Vec<(usize, usize)>> {
    let run = parser.run(input, poll).ok().filter(|it| it.ending == Ending::Accepted)?;
    let (mut lengths, mut groups, mut end) = (Vec::new(), Vec::new(), 0);
    for node in &run.nodes {
        match node {
            Node::Token { .. } => {
                end += 1;
                lengths.push(1);
            }
            Node::Branch { children, .. } => {
                let length = children.iter().map(|&it| lengths[it]).sum();
                groups.extend((children.len() > 1).then_some((end, length)));
                lengths.push(length);
            }
        }
    }
    Some(groups)
}
