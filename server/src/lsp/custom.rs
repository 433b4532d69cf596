//! The requests that are this server's own.

use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::LspServiceBuilder;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{Location, Position, TextDocumentIdentifier};

use super::backend::Backend;
use super::context::Context;
use crate::db::Analysis;
use crate::ide::lexer::scan::{Scanned, scan};
use crate::views;
use crate::views::explorer;
use crate::workspace::settings::parse_method;

pub(super) fn register(service: LspServiceBuilder<Backend>) -> LspServiceBuilder<Backend> {
    service
        .custom_method("grammar/view", Backend::view)
        .custom_method("grammar/explorer", Backend::explorer)
        .custom_method("grammar/report", Backend::report)
        .custom_method("grammar/scan", Backend::scan)
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Subject {
    text_document: TextDocumentIdentifier,
    method: Option<String>,
}

#[derive(Deserialize)]
pub(super) struct ViewParams {
    #[serde(flatten)]
    pub(super) subject: Subject,
    #[serde(flatten)]
    pub(super) request: views::Request,
    pub(super) position: Option<Position>,
}

#[derive(Deserialize)]
pub(super) struct ReportParams {
    #[serde(flatten)]
    pub(super) subject: Subject,
    pub(super) position: Option<Position>,
}

#[derive(Deserialize)]
struct ScanParams {
    #[serde(flatten)]
    subject: Subject,
    text: String,
}

impl Backend {
    async fn scan(&self, ScanParams { subject, text }: ScanParams) -> Result<Scanned> {
        self.about(subject, move |_, analysis| Ok(scan(analysis, &text))).await
    }

    async fn view(&self, ViewParams { subject, request, position }: ViewParams) -> Result<Value> {
        self.about(subject, move |context, analysis| {
            let shown = views::show(analysis, &request, context.cursor(position))?;
            let link = |&(line, range): &(_, text_size::TextRange)| {
                let Location { uri, range } = context.location(range);
                json!({"line": line, "range": range, "uri": uri})
            };
            Ok(json!({"links": shown.links.iter().map(link).collect::<Value>(), "text": shown.text}))
        })
        .await
    }

    async fn explorer(&self, subject: Subject) -> Result<Value> {
        self.about(subject, |context, analysis| {
            let data = explorer::data(analysis, context.document.file_name());
            let parts = analysis
                .parts()
                .map(|(file, _)| json!({"uri": context.locations.target(file).uri}));
            let (data, lexer) =
                (data.map_err(|it| it.to_string())?, analysis.lexer().map(|it| it.name()));
            Ok(json!({"data": data, "parts": parts.collect::<Value>(), "lexer": lexer}))
        })
        .await
    }

    async fn report(&self, ReportParams { subject, position }: ReportParams) -> Result<Value> {
        self.about(subject, move |context, analysis| {
            Ok(json!({"html": page(context, analysis, position)?}))
        })
        .await
    }

    /// Gives `handler` the analysis by the method that the request names.
    pub(super) async fn about<T: Send + 'static>(
        &self,
        subject: Subject,
        handler: impl Fn(&Context, &Analysis) -> std::result::Result<T, String> + Send + 'static,
    ) -> Result<T> {
        let named = subject.method.as_deref().filter(|&it| it != "auto");
        let method = named.map(parse_method).transpose().map_err(Error::invalid_params)?;
        let answer =
            move |context: &Context| match method.filter(|&it| it != context.analysis.method()) {
                Some(other) => handler(context, &context.analysis.with_method(other)),
                None => handler(context, &context.analysis),
            };
        self.session.answer_or_refuse(&subject.text_document.uri, answer).await
    }
}

/// The explorer, open at the rule at `position`.
pub(super) fn page(
    context: &Context,
    analysis: &Analysis,
    position: Option<Position>,
) -> std::result::Result<String, String> {
    let cursor = context.cursor(position);
    explorer::report(analysis, context.document.file_name(), cursor).map_err(|it| it.to_string())
}
