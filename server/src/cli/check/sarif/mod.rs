//! SARIF 2.1.0, which code scanning services read: one log for all files.

mod fingerprints;
mod paths;

use serde_json::{Value, json};

use self::fingerprints::Fingerprints;
use self::paths::Root;
use crate::cli::input::Input;
use crate::cli::places::Places;
use crate::db::Place;
use crate::diagnostics::{Code, Diagnostic, Severity};

const SCHEMA: &str = "https://json.schemastore.org/sarif-2.1.0.json";

#[derive(Default)]
pub(super) struct Log {
    /// The codes that occur.
    rules: Vec<Code>,
    results: Vec<Value>,
    /// Chosen by the first file.
    root: Option<Root>,
    omitted_hints: usize,
}

impl Log {
    pub(super) fn add(&mut self, input: &Input, found: &[Diagnostic], omitted_hints: usize) {
        self.omitted_hints += omitted_hints;
        let root = self.root.get_or_insert_with(|| Root::for_file(&input.path));
        let (places, mut fingerprints) = (Places::new(input, found), Fingerprints::default());
        let place = |place: Place| {
            let at = places.locate(place);
            let ((line, column), (end_line, end_column)) = (at.start(), at.end());
            let region = json!({"startLine": line, "startColumn": column, "endLine": end_line, "endColumn": end_column});
            json!({"artifactLocation": root.locate(at.path), "region": region})
        };
        for diagnostic in found {
            let related = diagnostic.related.iter().zip(1..).map(|((at, label), id)| {
                let message = json!({"text": escape(label)});
                json!({"id": id, "physicalLocation": place(at.clone()), "message": message})
            });
            let known = self.rules.iter().position(|&it| it == diagnostic.code);
            let rule_index = known.unwrap_or_else(|| {
                self.rules.push(diagnostic.code);
                self.rules.len() - 1
            });
            let fingerprint = fingerprints.next(&input.analysis, diagnostic);
            self.results.push(json!({
                "ruleId": diagnostic.code.name(),
                "ruleIndex": rule_index,
                "level": match diagnostic.severity {
                    Severity::Error => "error",
                    Severity::Warning => "warning",
                    Severity::Information | Severity::Hint => "note",
                },
                "message": {"text": message(diagnostic)},
                "locations": [{"physicalLocation": place(diagnostic.place())}],
                "relatedLocations": related.collect::<Vec<_>>(),
                // The only name that GitHub reads.
                "partialFingerprints": {"primaryLocationLineHash": fingerprint},
            }));
        }
    }

    /// `is_complete` is false if some file could not be checked.
    pub(super) fn render(self, is_complete: bool) -> String {
        let (rules, version) = (self.rules.into_iter().map(rule), env!("CARGO_PKG_VERSION"));
        let driver = json!({
            "name": "grammar-lsp",
            "version": version,
            "semanticVersion": version,
            "rules": rules.collect::<Vec<_>>(),
        });
        let mut run = json!({
            "tool": {"driver": driver},
            "invocations": [{"executionSuccessful": is_complete}],
            "columnKind": "unicodeCodePoints",
            "results": self.results,
            "properties": {"omittedHints": self.omitted_hints},
        });
        if let Some(root) = self.root {
            run["originalUriBaseIds"] = root.bases();
        }
        json!({"$schema": SCHEMA, "version": "2.1.0", "runs": [run]}).to_string() + "\n"
    }
}

fn rule(code: Code) -> Value {
    let help = code.help();
    let body = help.split_once("\n\n").map_or("", |it| it.1);
    let opening = body.split("\n\n").next().unwrap_or_default().replace('\n', " ");
    let plain: Vec<&str> = body.lines().filter(|it| !it.starts_with("```")).collect();
    json!({
        "id": code.name(),
        "name": code.name().split('-').map(crate::phrases::capitalized).collect::<String>(),
        "shortDescription": {"text": escape(&code.summary())},
        "fullDescription": {"text": escape(&opening)},
        "help": {"text": escape(&plain.join("\n")), "markdown": escape(body)},
    })
}

/// A service shows only the related locations that the message links to.
fn message(diagnostic: &Diagnostic) -> String {
    let link = |((_, label), id): (&(Place, String), usize)| {
        let label = label.replace('\\', "\\\\").replace('[', "\\[").replace(']', "\\]");
        format!("\nSee also: [{}]({id}).", double_braces(&label))
    };
    escape(&diagnostic.message) + &diagnostic.related.iter().zip(1..).map(link).collect::<String>()
}

/// `[this](that)` would be a link. Other brackets need no escape.
fn escape(text: &str) -> String {
    double_braces(text).replace("](", "\\](")
}

/// `{0}` would stand for an argument.
fn double_braces(text: &str) -> String {
    text.replace('{', "{{").replace('}', "}}")
}
