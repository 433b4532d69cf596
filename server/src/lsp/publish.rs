//! Pushing diagnostics: the conflicts at once, and again when their examples have been found.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use serde::{Deserialize, Serialize};
use tower_lsp::Client;
use tower_lsp::lsp_types::notification::{Notification, PublishDiagnostics};
use tower_lsp::lsp_types::{
    self as lsp, DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag, NumberOrString,
    PublishDiagnosticsParams, Url,
};

use super::capabilities::Abilities;
use super::context::Context;
use super::document::Document;
use super::progress::Progress;
use super::transport::Outbox;
use crate::db::{self, Interrupted};
use crate::features::diagnostics::{Code, Diagnostic, Severity, diagnostics};
use crate::features::{explanation, status};
use crate::settings::method_name;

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
            tokio::task::spawn_blocking(move || publisher.analyse(&document));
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
    pub(super) fn refresh(&self, abilities: &Arc<Abilities>) {
        let (client, abilities) = (self.client.clone(), abilities.clone());
        tokio::spawn(async move {
            let _ = futures::join!(
                async {
                    if abilities.refresh_code_lens {
                        client.code_lens_refresh().await
                    } else {
                        Ok(())
                    }
                },
                async {
                    if abilities.refresh_inlay_hints {
                        client.inlay_hint_refresh().await
                    } else {
                        Ok(())
                    }
                },
                async {
                    if abilities.refresh_semantic_tokens {
                        client.semantic_tokens_refresh().await
                    } else {
                        Ok(())
                    }
                },
            );
        });
    }

    fn analyse(&self, document: &Document) {
        let mut stamp = None;
        loop {
            let outcome = db::catch(|| {
                let Some(context) = document.context_for_diagnostics(stamp) else { return };
                stamp = Some(context.stamp);
                self.publish(&context);
                self.publish_status(&context);
                self.find_examples(&context);
            });
            match outcome {
                // Unless the document has changed, it shared the work of a cancelled request.
                Err(Interrupted::Cancelled) => {}
                Err(Interrupted::Panicked(cause)) => return self.publish_bug(document, &cause),
                Ok(()) => return,
            }
        }
    }

    fn find_examples(&self, context: &Context) {
        let analysis = &context.analysis;
        let wanted = analysis.settings().examples && !analysis.syntax().damaged;
        let Some(parser) = wanted.then(|| analysis.parser().ok()).flatten() else { return };
        let conflicts = parser.tables.conflicts().len();
        if conflicts == 0 || explanation::is_ready(parser) {
            return;
        }
        let progress = Progress::new(self, context.document, "Explaining conflicts", conflicts);
        if explanation::all(analysis, parser, &mut |done| progress.set(done)).is_ok() {
            self.publish(context);
        }
    }

    fn publish(&self, context: &Context) {
        let found = diagnostics(&context.analysis, Some(&context.baseline));
        let converted = found.iter().map(|it| convert(context, it)).collect();
        let uri = context.document.uri.clone();
        let params = PublishDiagnosticsParams::new(uri, converted, Some(context.version));
        let send = || self.outbox.notify::<PublishDiagnostics>(params);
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

fn convert(context: &Context, diagnostic: &Diagnostic) -> lsp::Diagnostic {
    let abilities = &context.document.abilities;
    let related = diagnostic.related.iter().map(|(range, label)| DiagnosticRelatedInformation {
        location: context.location(*range),
        message: label.clone(),
    });
    let has_related = abilities.related_information && !diagnostic.related.is_empty();
    let is_faded = abilities.diagnostic_tags && diagnostic.unnecessary;
    lsp::Diagnostic {
        range: context.positions.range(diagnostic.range),
        severity: Some(match diagnostic.severity {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
            Severity::Information => DiagnosticSeverity::INFORMATION,
            Severity::Hint => DiagnosticSeverity::HINT,
        }),
        code: Some(NumberOrString::String(diagnostic.code.name().to_owned())),
        source: Some("grammar-lsp".to_owned()),
        message: diagnostic.message.clone(),
        related_information: has_related.then(|| related.collect()),
        tags: is_faded.then(|| vec![DiagnosticTag::UNNECESSARY]),
        ..lsp::Diagnostic::default()
    }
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
