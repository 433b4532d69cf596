//! The tokens that the lexer makes of a text, for the explorer's stepper.

use std::sync::Arc;

use serde::Serialize;

use crate::db::lexer::parse::Failure;
use crate::db::names::Names;
use crate::db::{Analysis, File};
use crate::diagnostics::lexer::quoted;
use crate::diagnostics::rejection::rejection;
use crate::phrases;

/// The stepper draws far fewer steps than so long a text takes.
const MAX_BYTES: usize = 1 << 20;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) enum Scanned {
    Tokens(Vec<String>),
    Error(String),
}

pub(crate) fn scan(analysis: &Analysis, text: &str) -> Scanned {
    tokens(analysis, text).map_or_else(|it| Scanned::Error(phrases::sentence(&it)), Scanned::Tokens)
}

/// The text is parsed too, since that settles the lexer's guesses.
fn tokens(analysis: &Analysis, text: &str) -> Result<Vec<String>, String> {
    if text.len() > MAX_BYTES {
        return Err(format!("the text is longer than the limit of {} MB", MAX_BYTES >> 20));
    }
    let outcome = analysis.with_text_parser(|it| it.parse(text.as_bytes()));
    let outcome =
        outcome.map_err(|reason| format!("text cannot be scanned for this grammar: {reason}"))?;
    if let Some(Failure::Halted(..) | Failure::UnknownToken(_)) = outcome.failure {
        let file = Arc::new(File { path: Default::default(), text: Arc::new(text.to_owned()) });
        return Err(rejection(analysis, &outcome, &file).map(|it| it.headline).unwrap_or_default());
    }
    let names = Names::of(analysis).map_err(|it| it.to_string())?;
    let name = |word: &crate::db::lexer::scan::Word| {
        let written = &text.as_bytes()[word.lexeme.start as usize..word.lexeme.end as usize];
        let unknown =
            || format!("what the lexer returns for {} is no token of the grammar", quoted(written));
        word.token.map(|it| names.symbol(it).to_owned()).ok_or_else(unknown)
    };
    outcome.scan.words.iter().map(name).collect()
}
