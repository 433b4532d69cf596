//! SARIF 2.1.0, which code scanning services read: one log for all files.

use std::path::Path;

use serde_json::{Value, json};

use crate::cli::input::Input;
use crate::cli::places::Places;
use crate::db::Place;
use crate::diagnostics::{Diagnostic, Severity};

#[derive(Default)]
pub(super) struct Log {
    /// The codes that occur.
    rules: Vec<&'static str>,
    results: Vec<Value>,
}

impl Log {
    pub(super) fn add(&mut self, input: &Input, found: &[Diagnostic]) {
        let places = Places::new(input, found);
        let place = |place: Place| {
            let at = places.locate(place);
            let ((line, column), (end_line, end_column)) = (at.start(), at.end());
            let region = json!({"startLine": line, "startColumn": column, "endLine": end_line, "endColumn": end_column});
            json!({"artifactLocation": {"uri": uri(at.path)}, "region": region})
        };
        for diagnostic in found {
            let related = diagnostic.related.iter().enumerate().map(|(id, (at, label))| {
                json!({"id": id, "physicalLocation": place(at.clone()), "message": message(label)})
            });
            let result = json!({
                "ruleId": diagnostic.code.name(),
                "ruleIndex": self.rule_index(diagnostic.code.name()),
                "level": match diagnostic.severity {
                    Severity::Error => "error",
                    Severity::Warning => "warning",
                    Severity::Information | Severity::Hint => "note",
                },
                "message": message(&diagnostic.message),
                "locations": [{"physicalLocation": place(diagnostic.place())}],
                "relatedLocations": related.collect::<Vec<_>>(),
            });
            self.results.push(result);
        }
    }

    fn rule_index(&mut self, code: &'static str) -> usize {
        self.rules.iter().position(|&it| it == code).unwrap_or_else(|| {
            self.rules.push(code);
            self.rules.len() - 1
        })
    }

    /// `is_complete` is false if some file could not be checked.
    pub(super) fn render(self, is_complete: bool) -> String {
        let rules: Vec<Value> = self.rules.iter().map(|id| json!({"id": id})).collect();
        let driver =
            json!({"name": "grammar-lsp", "version": env!("CARGO_PKG_VERSION"), "rules": rules});
        let run = json!({
            "tool": {"driver": driver},
            "invocations": [{"executionSuccessful": is_complete}],
            "columnKind": "unicodeCodePoints",
            "results": self.results,
        });
        let schema = "https://json.schemastore.org/sarif-2.1.0.json";
        json!({"$schema": schema, "version": "2.1.0", "runs": [run]}).to_string() + "\n"
    }
}

/// In SARIF's plain text, `[this](that)` would be a link. Other brackets need no escape.
fn message(text: &str) -> Value {
    json!({"text": text.replace("](", "\\](")})
}

/// A relative path stays relative, which is how services match it with their repository.
fn uri(path: &Path) -> String {
    let text = path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    let encode = |byte: u8| match byte {
        _ if byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte) => {
            char::from(byte).to_string()
        }
        b':' if path.is_absolute() => ":".to_owned(),
        _ => format!("%{byte:02X}"),
    };
    let encoded: String = text.trim_start_matches("./").bytes().map(encode).collect();
    if path.is_absolute() {
        format!("file:///{}", encoded.trim_start_matches('/'))
    } else {
        encoded
    }
}
