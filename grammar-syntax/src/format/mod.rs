//! The formatter.
//!
//! It changes only the blanks between tokens, so comments and code stay byte for byte. The gaps
//! of each kind, such as those before a `|` that starts a line, vote on a style, and the others
//! are brought in line. A kind depends only on the kinds settled before it, which makes
//! formatting idempotent.

mod layout;
mod places;
mod style;
#[cfg(test)]
mod tests;

use crate::{Edit, ProblemKind, ReadOptions, Severity, Syntax, TextRange, TokenKind, read};
use layout::Layout;

/// The edits that format `text`, or its part `within`; or why it is left alone.
pub fn format(text: &str, syntax: &Syntax, within: Option<TextRange>) -> Result<Vec<Edit>, String> {
    if !syntax.dialect.generator().has_formatter {
        return Err(format!("there is no formatter for the {} dialect", syntax.dialect.name()));
    }
    let is_syntax_error = |it: &crate::Problem| {
        it.severity == Severity::Error
            && matches!(it.kind, ProblemKind::SyntaxError | ProblemKind::StrayCharacter)
    };
    if syntax.damaged || syntax.problems.iter().any(is_syntax_error) {
        return Err("it has syntax errors, so it is left as it is".to_owned());
    }
    let mut layout = Layout::new(text, &syntax.tokens);
    places::arrange(&mut layout, syntax);
    let mut edits = layout.edits();
    edits.retain(|edit| within.is_none_or(|within| within.contains_range(edit.range)));
    if !edits.is_empty() && !keeps_meaning(text, syntax, &Edit::apply(text, &edits)) {
        return Err("its layout carries meaning, so it is left as it is".to_owned());
    }
    Ok(edits)
}

/// In textbook notation, blanks can decide where symbols and rules end.
fn keeps_meaning(text: &str, syntax: &Syntax, formatted: &str) -> bool {
    fn words<'a>(text: &'a str, syntax: &'a Syntax) -> impl Iterator<Item = (TokenKind, &'a str)> {
        let tokens = syntax.tokens.iter().filter(|it| it.kind != TokenKind::Whitespace);
        tokens.map(|it| (it.kind, &text[it.range]))
    }
    fn shape(syntax: &Syntax) -> impl Iterator<Item = (crate::SymbolId, usize)> {
        syntax.productions.iter().map(|it| (it.lhs, it.rhs.len()))
    }
    let after = read(formatted, syntax.dialect, &ReadOptions::default());
    !after.damaged
        && words(text, syntax).eq(words(formatted, &after))
        && shape(syntax).eq(shape(&after))
}
