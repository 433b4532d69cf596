//! Diagnostics as the protocol writes them, and those that the editor shows for each file.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use percent_encoding::percent_decode_str;
use rustc_hash::FxHashMap;
use serde::Serialize;
use tower_lsp::lsp_types::notification::PublishDiagnostics;
use tower_lsp::lsp_types::{
    CodeDescription, DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag, Location,
    Range, Url,
};

use super::capabilities::Abilities;
use super::scratch;
use super::transport::Outbox;
use crate::db::{Place, lock};
use crate::diagnostics::{Diagnostic, Severity};

/// Every keystroke sends them all, so this copies less than the type of `lsp_types` would.
#[derive(Serialize, PartialEq)]
#[serde(rename_all = "camelCase")]
pub(super) struct Entry {
    range: Range,
    severity: DiagnosticSeverity,
    code: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    code_description: Option<CodeDescription>,
    source: &'static str,
    message: String,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    related_information: Vec<DiagnosticRelatedInformation>,
    #[serde(skip_serializing_if = "Option::is_none")]
    tags: Option<[DiagnosticTag; 1]>,
}

impl Entry {
    pub(super) fn new(
        diagnostic: Diagnostic,
        range: Range,
        abilities: &Abilities,
        locate: impl Fn(Place) -> Location,
    ) -> Self {
        let (own, mut message, mut related) = (diagnostic.place(), diagnostic.message, Vec::new());
        for (place, label) in diagnostic.related {
            let location = locate(place);
            if abilities.related_information {
                related.push(DiagnosticRelatedInformation { location, message: label });
            } else {
                message += &format!("\n{}: {label}", line_of(&location, &locate(own.clone()).uri));
            }
        }
        let documentation = abilities.code_links.then(|| scratch::documentation(diagnostic.code));
        let is_faded = abilities.diagnostic_tags && diagnostic.unnecessary;
        Self {
            range,
            severity: match diagnostic.severity {
                Severity::Error => DiagnosticSeverity::ERROR,
                Severity::Warning => DiagnosticSeverity::WARNING,
                Severity::Information => DiagnosticSeverity::INFORMATION,
                Severity::Hint => DiagnosticSeverity::HINT,
            },
            code: diagnostic.code.name(),
            code_description: documentation.flatten().map(|href| CodeDescription { href }),
            source: "grammar-lsp",
            message,
            related_information: related,
            tags: is_faded.then_some([DiagnosticTag::UNNECESSARY]),
        }
    }
}

/// "Line 4", or for another file than `own`, "Line 4 of scan.l".
fn line_of(location: &Location, own: &Url) -> String {
    let line = format!("Line {}", location.range.start.line + 1);
    match location.uri.path().rsplit('/').next().filter(|_| location.uri != *own) {
        Some(name) => format!("{line} of {}", percent_decode_str(name).decode_utf8_lossy()),
        None => line,
    }
}

/// What one unit has to say about one file.
pub(super) struct Report {
    pub(super) uri: Url,
    pub(super) version: Option<i32>,
    pub(super) entries: Vec<Entry>,
    /// It is sent even if it has not changed, since the editor waits for it.
    pub(super) is_awaited: bool,
}

/// The protocol has one list for a file, while several units may speak of it: a project file, or a
/// part that two grammars share.
#[derive(Default)]
pub(super) struct Published(Mutex<FxHashMap<Url, ByUnit>>);

type ByUnit = BTreeMap<PathBuf, Vec<Entry>>;

impl Published {
    /// Replaces all that the unit has said.
    pub(super) fn replace(&self, outbox: &Outbox, unit: &Path, mut reports: Vec<Report>) {
        let mut files = lock(&self.0);
        let earlier = files.iter().filter(|(_, by_unit)| by_unit.contains_key(unit));
        let dropped = earlier.filter(|(uri, _)| reports.iter().all(|it| it.uri != **uri));
        let emptied = |uri: &Url| Report {
            uri: uri.clone(),
            version: None,
            entries: Vec::new(),
            is_awaited: false,
        };
        reports.extend(dropped.map(|(uri, _)| emptied(uri)).collect::<Vec<_>>());
        for Report { uri, version, entries, is_awaited } in reports {
            let by_unit = files.entry(uri.clone()).or_default();
            let is_due = is_awaited || by_unit.get(unit).map_or(&[][..], |it| it) != entries;
            match entries.is_empty() {
                true => by_unit.remove(unit),
                false => by_unit.insert(unit.to_owned(), entries),
            };
            if is_due {
                send(outbox, &uri, version, by_unit);
            }
            if by_unit.is_empty() {
                files.remove(&uri);
            }
        }
    }
}

fn send(outbox: &Outbox, uri: &Url, version: Option<i32>, by_unit: &ByUnit) {
    #[derive(Serialize)]
    struct Params<'a> {
        uri: &'a Url,
        diagnostics: Vec<&'a Entry>,
        #[serde(skip_serializing_if = "Option::is_none")]
        version: Option<i32>,
    }
    let mut diagnostics: Vec<&Entry> = Vec::new();
    for entries in by_unit.values() {
        let new: Vec<_> = entries.iter().filter(|it| !diagnostics.contains(it)).collect();
        diagnostics.extend(new);
    }
    outbox.notify_with::<PublishDiagnostics>(Params { uri, diagnostics, version });
}
