//! The tables, sets and traces of a grammar, in each output format.

use text_size::TextSize;

use crate::db::Analysis;
use crate::markup::PlainText;

/// The parameters of a view that need no translation from the protocol.
#[derive(Debug, serde::Deserialize)]
pub(crate) struct Request {
    pub(crate) view: String,
    pub(crate) format: Option<String>,
    pub(crate) state: Option<usize>,
    pub(crate) input: Option<String>,
}

pub(crate) fn show(
    _: &Analysis,
    request: &Request,
    _at: Option<TextSize>,
) -> Result<PlainText, String> {
    Err(format!("there is no view named `{}`", request.view))
}
