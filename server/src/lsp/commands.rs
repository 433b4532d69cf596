//! `workspace/executeCommand`. For an editor that has no view of its own, the server writes a file
//! and asks the editor to show it.
//!
//! Requests to the editor are detached, since tower-lsp cannot take a reply for a handler that was
//! cancelled.

use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;

use super::backend::Backend;
use super::capabilities::Abilities;
use super::context::Context;
use super::custom::{ReportParams, ViewParams};
use super::handlers::actions::APPLY_EDIT;
use super::handlers::views::{OPEN_EXPLORER, SHOW_VIEW};
use super::scratch;
use crate::views::Format;

pub(super) fn offered(abilities: &Abilities) -> Option<ExecuteCommandOptions> {
    // The editors that ask for the status have these two as commands of their own, and VS Code
    // refuses a command that is registered twice.
    let views = [SHOW_VIEW, OPEN_EXPLORER].into_iter().filter(|_| !abilities.status);
    let edits = (!abilities.action_literals).then_some(APPLY_EDIT);
    let commands: Vec<String> = edits.into_iter().chain(views).map(str::to_owned).collect();
    (!commands.is_empty()).then(|| ExecuteCommandOptions { commands, ..Default::default() })
}

impl Backend {
    pub(super) async fn execute(&self, call: ExecuteCommandParams) -> Result<Option<Value>> {
        match &*call.command {
            APPLY_EDIT => {
                let (edit, client) = (argument(call)?, self.session.client().clone());
                tokio::spawn(async move { client.apply_edit(edit).await });
                Ok(None)
            }
            SHOW_VIEW => {
                let ViewParams { subject, request, position } = argument(call)?;
                let extension = match request.format.unwrap_or_default() {
                    Format::Text => "txt",
                    Format::Markdown => "md",
                    Format::Json => "json",
                    Format::Csv => "csv",
                    Format::Latex => "tex",
                    Format::Dot => "dot",
                };
                let suffix = format!("{:?}.{extension}", request.view).to_lowercase();
                let file = self.about(subject, move |context, analysis| {
                    let cursor = context.cursor(position);
                    write(context, &suffix, &crate::views::show(analysis, &request, cursor)?.text)
                });
                Ok(Some(self.show(file.await?, false).await))
            }
            OPEN_EXPLORER => {
                let ReportParams { subject, position } = argument(call)?;
                let file = self.about(subject, move |context, analysis| {
                    write(context, "html", &super::custom::page(context, analysis, position)?)
                });
                Ok(Some(self.show(file.await?, true).await))
            }
            other => Err(Error::invalid_params(format!("there is no command `{other}`"))),
        }
    }

    /// An editor that cannot show the file tells the user where it is.
    async fn show(&self, uri: Url, in_browser: bool) -> Value {
        let answer = json!({"uri": uri});
        let (client, is_able) =
            (self.session.client().clone(), self.session.abilities().show_document);
        let shown = tokio::spawn(async move {
            let path = uri.to_file_path().unwrap_or_default();
            let (external, take_focus) = (Some(in_browser), Some(true));
            let params = ShowDocumentParams { uri, external, take_focus, selection: None };
            if !is_able || client.show_document(params).await != Ok(true) {
                let how = if in_browser { " in a browser" } else { "" };
                client
                    .show_message(MessageType::INFO, format!("Open {}{how}.", path.display()))
                    .await;
            }
        });
        // Emacs 28 overlooks a message that follows close behind the answer that it waits for.
        let _ = shown.await;
        answer
    }
}

fn argument<T: DeserializeOwned>(mut call: ExecuteCommandParams) -> Result<T> {
    serde_json::from_value(call.arguments.pop().unwrap_or_default()).map_err(|error| {
        Error::invalid_params(format!("the argument of `{}` is wrong: {error}", call.command))
    })
}

fn write(context: &Context, suffix: &str, text: &str) -> std::result::Result<Url, String> {
    let name = format!("{}.{suffix}", context.document.file_name());
    scratch::write(&context.document.uri, &name, text)
        .map_err(|error| format!("cannot write `{name}` to the temporary folder: {error}"))
}
