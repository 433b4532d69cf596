//! The figures that sum up a file.

use lr_analysis::Counts;

use crate::db::Analysis;

#[derive(Clone, Copy)]
pub(crate) struct Figures {
    pub(crate) states: usize,
    pub(crate) counts: Counts,
}

/// `None` where the generator would build no automaton.
pub(crate) fn figures(analysis: &Analysis) -> Option<Figures> {
    let automaton = analysis.is_complete().then(|| analysis.automaton().ok())??;
    Some(Figures { states: automaton.tables.state_count(), counts: automaton.counts })
}

pub(crate) fn dialect(analysis: &Analysis) -> &'static str {
    if analysis.is_lexer() { "flex" } else { analysis.syntax().dialect.name() }
}
