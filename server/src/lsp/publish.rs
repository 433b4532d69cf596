//! Pushing diagnostics: the conflicts at once, and again when their examples have been found.

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Duration;

use futures::FutureExt;
use futures::future::BoxFuture;
use serde::{Deserialize, Serialize};
use tower_lsp::Client;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::notification::{Notification, PublishDiagnostics};
use tower_lsp::lsp_types::{
    self as lsp, DiagnosticSeverity, NumberOrString, PublishDiagnosticsParams, Url,
};

use super::capabilities::Abilities;
use super::context::Context;
use super::document::{Document, Stamp};
use super::progress::Progress;
use super::published::Published;
use super::transport::Outbox;
use crate::db::{self, Analysis, Interrupted, Parser};
use crate::diagnostics::{Code, diagnostics};
use crate::explanation;
use crate::ide::status;
use crate::workspace::settings::method_name;

/// The search for examples waits this long, so that it never competes with the next keystroke.
const PAUSE_BEFORE_EXAMPLES: Duration = Duration::from_millis(40);

#[derive(Clone)]
pub(super) struct Publisher {
    pub(super) client: Client,
    pub(super) outbox: Outbox,
}

impl Publisher {
    /// Starts at once. Work that has been asked for but has not begun will see this change too.
    pub(super) fn schedule(&self, document: Arc<Document>) {
        if !document.awaits_diagnostics.swap(true, Ordering::SeqCst) {
            let publisher = self.clone();
            tokio::task::spawn_blocking(move || publisher.analyse(document));
        }
    }

    pub(super) fn close(&self, document: Arc<Document>) {
        let version = Some(document.close());
        let params = PublishDiagnosticsParams::new(document.uri.clone(), Vec::new(), version);
        self.outbox.notify::<PublishDiagnostics>(params);
        // Cancels what still runs, and frees the database off the async thread.
        self.schedule(document);
    }

    /// Asks the editor to fetch again what the settings affect.
    pub(super) fn refresh(&self, abilities: &Abilities) {
        let ask = |wanted: bool, request: fn(Client) -> BoxFuture<'static, Result<()>>| {
            wanted.then(|| tokio::spawn(request(self.client.clone())));
        };
        ask(abilities.refresh_code_lens, |it| async move { it.code_lens_refresh().await }.boxed());
        ask(abilities.refresh_inlay_hints, |it| {
            async move { it.inlay_hint_refresh().await }.boxed()
        });
        ask(abilities.refresh_semantic_tokens, |it| {
            async move { it.semantic_tokens_refresh().await }.boxed()
        });
    }

    fn analyse(self, document: Arc<Document>) {
        let stale = self.with_context(&document, None, |context| {
            self.publish(context);
            self.publish_status(context);
            unexplained(&context.analysis).map(|_| context.stamp)
        });
        let Some(stamp) = stale.flatten() else { return };
        tokio::spawn(async move {
            tokio::time::sleep(PAUSE_BEFORE_EXAMPLES).await;
            if document.stamp() == stamp {
                let search =
                    move || self.with_context(&document, Some(stamp), |it| self.find_examples(it));
                tokio::task::spawn_blocking(search);
            }
        });
    }

    /// Runs `work` on the text with that stamp, or on the latest, unless a change comes between.
    fn with_context<T>(
        &self,
        document: &Document,
        mut stamp: Option<Stamp>,
        work: impl Fn(&Context) -> T,
    ) -> Option<T> {
        loop {
            let attempt = || {
                let context = document.context_for_diagnostics(stamp)?;
                stamp = Some(context.stamp);
                Some(work(&context))
            };
            match db::catch(attempt) {
                Ok(result) => return result,
                // Unless the document has changed, it shared the work of a cancelled request.
                Err(Interrupted::Cancelled) => {}
                Err(Interrupted::Panicked(cause)) => {
                    self.publish_bug(document, &cause);
                    return None;
                }
            }
        }
    }

    fn find_examples(&self, context: &Context) {
        if let Some(parser) = unexplained(&context.analysis) {
            let conflicts = parser.tables.conflicts().len();
            let progress = Progress::new(self, context.document, "Explaining conflicts", conflicts);
            // Past its limits the search finds nothing, and the hover says so.
            let _ = explanation::all(&context.analysis, parser, &mut |done| progress.set(done));
        }
        self.publish(context);
    }

    fn publish(&self, context: &Context) {
        let found = diagnostics(&context.analysis, Some(&context.baseline));
        let params = Published::new(context, &found);
        let send = || self.outbox.notify_with::<PublishDiagnostics>(params);
        context.document.if_current(context.stamp, send);
    }

    /// Replaces the diagnostics of an earlier text, which would otherwise stay.
    fn publish_bug(&self, document: &Document, cause: &str) {
        let bug = lsp::Diagnostic {
            severity: Some(DiagnosticSeverity::INFORMATION),
            code: Some(NumberOrString::String(Code::INTERNAL_ERROR.name().to_owned())),
            message: format!("A bug in grammar-lsp keeps this text from being checked: {cause}"),
            ..lsp::Diagnostic::default()
        };
        document.if_open(|version| {
            let params =
                PublishDiagnosticsParams::new(document.uri.clone(), vec![bug], Some(version));
            self.outbox.notify::<PublishDiagnostics>(params);
        });
    }

    fn publish_status(&self, context: &Context) {
        if !context.document.abilities.status {
            return;
        }
        let (analysis, figures) = (&context.analysis, status::figures(&context.analysis));
        let status = Status {
            uri: context.document.uri.clone(),
            version: context.version,
            dialect: analysis.syntax().dialect.name().to_owned(),
            method: method_name(analysis.method()).to_owned(),
            states: figures.map(|it| it.states),
            shift_reduce: figures.map(|it| it.counts.shift_reduce),
            reduce_reduce: figures.map(|it| it.counts.reduce_reduce),
        };
        context.document.if_current(context.stamp, || self.outbox.notify::<Status>(status));
    }
}

/// The parser, if its conflicts are waiting for their examples.
fn unexplained(analysis: &Analysis) -> Option<&Parser> {
    let wanted = analysis.settings().examples && !analysis.syntax().damaged;
    let parser = wanted.then(|| analysis.parser().ok())??;
    (!parser.groups.is_empty() && !explanation::is_ready(parser)).then_some(parser)
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Status {
    uri: Url,
    version: i32,
    dialect: String,
    method: String,
    states: Option<usize>,
    shift_reduce: Option<usize>,
    reduce_reduce: Option<usize>,
}

impl Notification for Status {
    type Params = Self;
    const METHOD: &'static str = "grammar/status";
}
