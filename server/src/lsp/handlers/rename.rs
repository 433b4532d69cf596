//! Renaming.

use tower_lsp::lsp_types::*;

use super::edits::workspace_edit;
use crate::assists::rename;
use crate::lsp::context::Context;

pub(in crate::lsp) fn prepare(
    context: &Context,
    position: Position,
) -> Option<PrepareRenameResponse> {
    let name = rename::prepare(&context.analysis, context.offset(position))?;
    Some(PrepareRenameResponse::Range(context.range(name)))
}

/// With what is left for the user to do.
pub(in crate::lsp) fn rename(
    context: &Context,
    position: Position,
    name: &str,
) -> Result<(WorkspaceEdit, Option<String>), String> {
    let renaming = rename::rename(&context.analysis, context.offset(position), name)?;
    Ok((workspace_edit(context, renaming.edits), renaming.reminder))
}
