//! The formatter.

use crate::{Edit, Syntax, TextRange};

/// The edits that format `text`, or its part `within`; or why it is left alone.
pub fn format(
    _text: &str,
    _syntax: &Syntax,
    _within: Option<TextRange>,
) -> Result<Vec<Edit>, String> {
    Err("this dialect has no formatter".to_owned())
}
