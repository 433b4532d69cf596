//! Renaming.

use tower_lsp::lsp_types::*;

use super::edits::edit_across_files;
use crate::assists::lexer::rename::from_grammar;
use crate::assists::rename;
use crate::ide::lexer;
use crate::lsp::context::Context;

pub(in crate::lsp) fn prepare(
    context: &Context,
    position: Position,
) -> Option<PrepareRenameResponse> {
    let (analysis, offset) = (&context.analysis, context.offset(position));
    let name = match context.lexer() {
        Some(file) => lexer::subject_at(analysis, file, offset)?.1,
        None => rename::prepare(analysis, offset)?,
    };
    Some(PrepareRenameResponse::Range(context.range(name)))
}

/// With what is left for the user to do.
pub(in crate::lsp) fn rename(
    context: &Context,
    position: Position,
    name: &str,
) -> Result<(WorkspaceEdit, Option<String>), String> {
    let (analysis, offset) = (&context.analysis, context.offset(position));
    let (edits, reminder) = match context.lexer() {
        Some(file) => lexer::rename(analysis, file, offset, name)?,
        None => from_grammar(analysis, offset, name)?,
    };
    Ok((edit_across_files(context, edits), reminder))
}
