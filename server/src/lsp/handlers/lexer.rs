//! Quick fixes that edit a lexer, or both it and its grammar.

use serde_json::json;
use tower_lsp::lsp_types::*;

use super::actions::APPLY_EDIT;
use super::edits::edit_across_files;
use crate::ide::lexer::edits::{Repair, offers};
use crate::lsp::context::Context;

pub(in crate::lsp) fn code_actions(
    context: &Context,
    range: Range,
    asked: &CodeActionContext,
) -> CodeActionResponse {
    let kind = CodeActionKind::QUICKFIX;
    let is_wanted = |it: &CodeActionKind| it.as_str().is_empty() || *it == kind;
    if asked.only.as_ref().is_some_and(|only| !only.is_empty() && !only.iter().any(is_wanted)) {
        return Vec::new();
    }
    let listed: Vec<_> = asked.diagnostics.iter().map(|it| context.text_range(it.range)).collect();
    let found =
        offers(&context.analysis, context.lexer().is_some(), context.text_range(range), &listed);
    let convert = |(Repair { title, edits }, about): (Repair, crate::diagnostics::Diagnostic)| {
        let edit = edit_across_files(context, edits);
        if !context.document.abilities.action_literals {
            return Command::new(title, APPLY_EDIT.to_owned(), Some(vec![json!(edit)])).into();
        }
        let code = Some(NumberOrString::String(about.code.name().to_owned()));
        let answered = asked
            .diagnostics
            .iter()
            .filter(|it| it.code == code && context.text_range(it.range) == about.range);
        let diagnostics = Some(answered.cloned().collect::<Vec<_>>()).filter(|it| !it.is_empty());
        CodeAction {
            title,
            kind: Some(kind.clone()),
            diagnostics,
            edit: Some(edit),
            ..Default::default()
        }
        .into()
    };
    found.into_iter().map(convert).collect()
}
