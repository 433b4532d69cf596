//! Diagnostics as the protocol writes them. Every keystroke sends them all, so unlike the types of
//! `lsp_types` these borrow their text.

use serde::Serialize;
use tower_lsp::lsp_types::{DiagnosticSeverity, DiagnosticTag, Range, Url};

use super::context::Context;
use crate::diagnostics::{Diagnostic, Severity};

#[derive(Serialize)]
pub(super) struct Published<'a> {
    uri: &'a Url,
    diagnostics: Vec<Entry<'a>>,
    version: i32,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Entry<'a> {
    range: Range,
    severity: DiagnosticSeverity,
    code: &'static str,
    source: &'static str,
    message: &'a str,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    related_information: Vec<Related<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    tags: Option<[DiagnosticTag; 1]>,
}

#[derive(Serialize)]
struct Related<'a> {
    location: Location<'a>,
    message: &'a str,
}

#[derive(Serialize)]
struct Location<'a> {
    uri: &'a Url,
    range: Range,
}

impl<'a> Published<'a> {
    pub(super) fn new(context: &'a Context, found: &'a [Diagnostic]) -> Self {
        let diagnostics = found.iter().map(|it| Entry::new(context, it)).collect();
        Self { uri: &context.document.uri, diagnostics, version: context.version }
    }
}

impl<'a> Entry<'a> {
    fn new(context: &'a Context, diagnostic: &'a Diagnostic) -> Self {
        let (abilities, uri) = (&context.document.abilities, &context.document.uri);
        let related = if abilities.related_information { &diagnostic.related[..] } else { &[] };
        let related = related.iter().map(|(range, message)| Related {
            location: Location { uri, range: context.positions.range(*range) },
            message,
        });
        let is_faded = abilities.diagnostic_tags && diagnostic.unnecessary;
        Self {
            range: context.positions.range(diagnostic.range),
            severity: match diagnostic.severity {
                Severity::Error => DiagnosticSeverity::ERROR,
                Severity::Warning => DiagnosticSeverity::WARNING,
                Severity::Information => DiagnosticSeverity::INFORMATION,
                Severity::Hint => DiagnosticSeverity::HINT,
            },
            code: diagnostic.code.name(),
            source: "grammar-lsp",
            message: &diagnostic.message,
            related_information: related.collect(),
            tags: is_faded.then_some([DiagnosticTag::UNNECESSARY]),
        }
    }
}
