//! The grammar's class, and what the stepper needs to read an input as `trace` does.

use serde::Serialize;

use crate::db::Analysis;
use crate::features::names::Names;

#[derive(Serialize)]
pub(super) struct Class {}

pub(super) fn classes(_: &Analysis) -> Vec<Class> {
    Vec::new()
}

#[derive(Serialize)]
pub(super) struct Lexicon {
    spellings: Vec<(String, usize)>,
    fallbacks: Vec<(usize, usize)>,
    wildcard: Option<usize>,
    samples: Vec<String>,
}

impl Lexicon {
    pub(super) fn new(names: Names) -> Self {
        let spellings =
            names.grammar.tokens().map(|it| (names.symbol(it).to_owned(), it.index())).collect();
        Self { spellings, fallbacks: Vec::new(), wildcard: None, samples: Vec::new() }
    }
}
