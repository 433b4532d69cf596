//! The commands that open a view or the explorer: in code lenses, and in code actions for editors
//! that show no lenses.

use serde_json::{Value, json};
use tower_lsp::lsp_types::*;

use crate::ide::lenses::{self, EXPLORER};
use crate::lsp::context::Context;

/// Its argument is the parameters of `grammar/view`.
pub(in crate::lsp) const SHOW_VIEW: &str = "grammarLsp.showView";
/// Its argument is the parameters of `grammar/report`.
pub(in crate::lsp) const OPEN_EXPLORER: &str = "grammarLsp.openExplorer";

const ACTIONS: [(&str, &str); 9] = [
    ("Explain the conflicts", "explain"),
    ("Open the explorer in a browser", EXPLORER),
    ("Show the states", "states"),
    ("Show the ACTION and GOTO table", "table"),
    ("Show the closures step by step", "closure"),
    ("Show the LL(1) table", "ll1"),
    ("Show FIRST and FOLLOW", "sets"),
    ("Show whether the grammar is LL(1), SLR(1), LALR(1) or LR(1)", "classify"),
    ("Compare the language with that of the saved file", "diff"),
];

pub(in crate::lsp) fn code_lenses(context: &Context) -> Vec<CodeLens> {
    if !context.analysis.settings().code_lens {
        return Vec::new();
    }
    let own = lenses::lenses(&context.analysis).into_iter().filter(|it| context.owns(it.range));
    let convert = |lens: lenses::Lens| CodeLens {
        range: context.range(lens.range),
        command: Some(command(context, lens.title, lens.view, None)),
        data: None,
    };
    own.map(convert).collect()
}

pub(super) fn code_actions(context: &Context, cursor: Position) -> Vec<CodeActionOrCommand> {
    let Ok(automaton) = context.analysis.automaton() else { return Vec::new() };
    let offered =
        ACTIONS.into_iter().filter(|it| it.1 != "explain" || !automaton.groups.is_empty());
    let convert = |(title, view): (&str, &str)| {
        let position = (view == EXPLORER).then_some(cursor);
        let command = command(context, title.to_owned(), view, position);
        if !context.document.abilities.action_literals {
            return command.into();
        }
        let (title, kind) = (title.to_owned(), Some(CodeActionKind::SOURCE));
        CodeAction { title, kind, command: Some(command), ..Default::default() }.into()
    };
    offered.map(convert).collect()
}

fn command(context: &Context, title: String, view: &str, position: Option<Position>) -> Command {
    let mut argument: Value = json!({"textDocument": {"uri": context.document.uri}, "view": view});
    if let Some(position) = position {
        argument["position"] = json!(position);
    }
    let name = if view == EXPLORER { OPEN_EXPLORER } else { SHOW_VIEW };
    Command::new(title, name.to_owned(), Some(vec![argument]))
}
