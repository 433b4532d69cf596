//! A grammar with its flex lexer.

mod editing;
mod findings;
mod pairing;
mod parse;

use crate::support::Folder;

const GRAMMAR: &str = include_str!("../../../docs/examples/lexer/gram.y");
const LEXER: &str = include_str!("../../../docs/examples/lexer/scan.l");

fn pair(grammar: &str, lexer: &str) -> Folder {
    Folder::with(&[("gram.y", grammar), ("scan.l", lexer)])
}

/// The example of the manual, with one change to its lexer.
#[track_caller]
fn with_lexer_edit(old: &str, new: &str) -> Folder {
    assert!(LEXER.contains(old), "{old}");
    pair(GRAMMAR, &LEXER.replacen(old, new, 1))
}

/// A line for each diagnostic of `gram.y`.
fn findings(folder: &Folder) -> String {
    let report = folder.run(&["check", "--format", "json", "gram.y"]).json();
    let line = |it: &serde_json::Value| {
        let [path, severity, code, message] =
            ["path", "severity", "code", "message"].map(|key| it[key].as_str().unwrap_or("gram.y"));
        format!("{path}:{}: {severity}[{code}]: {message}\n", it["line"])
    };
    report["diagnostics"].as_array().unwrap().iter().map(line).collect()
}
