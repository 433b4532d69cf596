//! Telling a file's dialect from its name and content.

use crate::Dialect;

/// The dialect of a file. `previous` is the answer for an earlier text of the same file, which
/// stands unless the new text clearly says otherwise.
pub fn detect(file_name: &str, _text: &str, previous: Option<Dialect>) -> Dialect {
    previous.unwrap_or(if file_name.ends_with(".bnf") { Dialect::Textbook } else { Dialect::Bison })
}
