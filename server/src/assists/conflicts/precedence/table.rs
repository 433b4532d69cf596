//! Precedence levels that stand in a table between two words, with its tight end first or last.

use grammar_syntax::{Declaration, Edit};

use crate::rewrite::Source;

/// Adds `lines`, the loosest first, just tighter than the `below` loosest of the levels that are
/// `declared`. `None` if the dialect has no such table.
pub(super) fn add(
    source: Source,
    declared: &[&Declaration],
    mut lines: Vec<String>,
    below: usize,
) -> Option<Edit> {
    let (tight, loose) = source.spelling().level_table?;
    let Some(first) = declared.first() else {
        let rows: String =
            lines.iter().rev().map(|it| format!("  {it}{}", source.line_break())).collect();
        return Some(source.declare(&format!("{tight}{}{rows}{loose}", source.line_break())));
    };
    let opener =
        source.syntax.declarations.iter().rfind(|it| it.range.end() <= first.range.start())?;
    let mut index = below;
    if &source.text[opener.keyword] == tight {
        lines.reverse();
        index = declared.len().checked_sub(below)?;
    }
    let new_line =
        source.line_break() + source.indentation(first.range.start()).unwrap_or_default();
    let text = lines.join(&new_line);
    Some(match declared.get(index) {
        Some(next) => source.declare_above(next, &text),
        None => source.declare_below(declared.last()?, &text),
    })
}
