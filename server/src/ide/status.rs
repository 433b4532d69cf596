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
    let parser = analysis.is_complete().then(|| analysis.parser().ok())??;
    Some(Figures { states: parser.tables.state_count(), counts: parser.counts })
}

pub(crate) fn dialect(analysis: &Analysis) -> &'static str {
    if analysis.is_lexer() { "flex" } else { analysis.syntax().dialect.name() }
}
