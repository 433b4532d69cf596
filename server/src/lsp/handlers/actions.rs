//! Code actions.

use std::sync::Arc;

use grammar_syntax::Fix;
use serde_json::json;
use text_size::TextSize;
use tower_lsp::lsp_types::*;

use super::edits::{edit_across_files, workspace_edit};
use crate::assists::actions::{self, Kind, Offer};
use crate::assists::{lexer, renumber};
use crate::lsp::capabilities::Abilities;
use crate::lsp::context::Context;

/// For editors whose code actions can only be commands. Its argument is a `WorkspaceEdit`.
pub(in crate::lsp) const APPLY_EDIT: &str = "grammarLsp.applyEdit";

static KINDS: [(Kind, CodeActionKind); 5] = [
    (Kind::QuickFix, CodeActionKind::QUICKFIX),
    (Kind::Inline, CodeActionKind::REFACTOR_INLINE),
    (Kind::Extract, CodeActionKind::REFACTOR_EXTRACT),
    (Kind::Rewrite, CodeActionKind::REFACTOR_REWRITE),
    (Kind::FixAll, CodeActionKind::SOURCE_FIX_ALL),
];

pub(in crate::lsp) fn options(abilities: &Abilities) -> CodeActionProviderCapability {
    let views = abilities.views_as_actions.then_some(CodeActionKind::SOURCE);
    let code_action_kinds = Some(KINDS.iter().map(|it| it.1.clone()).chain(views).collect());
    match abilities.action_literals {
        true => CodeActionOptions { code_action_kinds, ..Default::default() }.into(),
        false => true.into(),
    }
}

pub(in crate::lsp) fn code_actions(
    context: &Context,
    range: Range,
    asked: &CodeActionContext,
) -> CodeActionResponse {
    let (cursor, range) = (range.start, context.text_range(range));
    // Some editors list the diagnostics of the whole line, and expect their fixes.
    let listed = asked.diagnostics.iter().map(|it| context.text_range(it.range));
    let listed: Vec<_> = listed.collect();
    let (abilities, mut response) = (&context.document.abilities, Vec::new());
    if is_wanted(&CodeActionKind::QUICKFIX, asked) {
        for (repair, about) in
            lexer::offers(&context.analysis, context.lexer().is_some(), range, &listed)
        {
            let offer = Offer::new(Fix { title: repair.title, edits: Vec::new() }, &[about]);
            let edit = edit_across_files(context, repair.edits);
            response.push(with_edit(context, offer, edit, &CodeActionKind::QUICKFIX, asked));
        }
    }
    if context.lexer().is_some() {
        return response;
    }
    // Fixing all searches the whole file, so it is done only for an editor that names it.
    let is_named = asked.only.as_ref().is_some_and(|it| !it.is_empty());
    let kinds = KINDS.iter().filter(|(kind, _)| is_named || *kind != Kind::FixAll);
    for (kind, name) in kinds.filter(|(_, name)| is_wanted(name, asked)) {
        let mut offers = actions::offers(&context.analysis, *kind, range, &listed);
        if *kind == Kind::QuickFix {
            offers.splice(..0, renumbering(context, range.start()));
        }
        offers.retain(|it| {
            it.obstacle.is_none() || abilities.action_literals && abilities.disabled_actions
        });
        response.extend(offers.into_iter().map(|offer| convert(context, offer, name, asked)));
    }
    // They apply everywhere, so they would keep an automatic light bulb on.
    let is_called_for = asked.trigger_kind != Some(CodeActionTriggerKind::AUTOMATIC);
    if abilities.views_as_actions && is_called_for && is_wanted(&CodeActionKind::SOURCE, asked) {
        response.extend(super::views::code_actions(context, cursor));
    }
    response
}

fn renumbering(context: &Context, offset: TextSize) -> Option<Offer> {
    let Context { analysis, document, .. } = context;
    let earlier = document.history().into_iter().map(|saved| {
        analysis
            .joined(|it| Arc::clone(if it.path == document.path { saved.text() } else { &it.text }))
    });
    renumber(analysis, earlier, offset).map(|fix| Offer::new(fix, &[]))
}

fn is_wanted(kind: &CodeActionKind, asked: &CodeActionContext) -> bool {
    let is_under = |family: &CodeActionKind| {
        let rest = kind.as_str().strip_prefix(family.as_str());
        family.as_str().is_empty() || rest.is_some_and(|it| it.is_empty() || it.starts_with('.'))
    };
    asked.only.as_ref().is_none_or(|only| only.is_empty() || only.iter().any(is_under))
}

fn convert(
    context: &Context,
    mut offer: Offer,
    kind: &CodeActionKind,
    asked: &CodeActionContext,
) -> CodeActionOrCommand {
    let edit = workspace_edit(context, std::mem::take(&mut offer.fix.edits));
    with_edit(context, offer, edit, kind, asked)
}

fn with_edit(
    context: &Context,
    offer: Offer,
    edit: WorkspaceEdit,
    kind: &CodeActionKind,
    asked: &CodeActionContext,
) -> CodeActionOrCommand {
    let title = offer.fix.title;
    let abilities = &context.document.abilities;
    if !abilities.action_literals {
        return Command::new(title, APPLY_EDIT.to_owned(), Some(vec![json!(edit)])).into();
    }
    let is_answered = |it: &&Diagnostic| {
        offer.answers.iter().any(|&(code, range)| {
            matches!(&it.code, Some(NumberOrString::String(name)) if name == code.name())
                && context.text_range(it.range) == range
        })
    };
    let answered: Vec<_> = asked.diagnostics.iter().filter(is_answered).cloned().collect();
    CodeActionOrCommand::CodeAction(CodeAction {
        title,
        kind: Some(kind.clone()),
        diagnostics: (!answered.is_empty()).then_some(answered),
        edit: offer.obstacle.is_none().then_some(edit),
        disabled: offer.obstacle.map(|reason| CodeActionDisabled { reason }),
        is_preferred: (offer.preferred && abilities.preferred_actions).then_some(true),
        ..Default::default()
    })
}
