//! The manual is true: its commands run, its links lead somewhere, and it leaves nothing out.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::support::{BINARY, path, run};

fn pages() -> Vec<(PathBuf, String)> {
    let docs = std::fs::read_dir(path("docs")).unwrap().map(|it| it.unwrap().path());
    let pages =
        docs.filter(|it| it.extension().is_some_and(|it| it == "md")).chain([path("README.md")]);
    pages.map(|it| (it.clone(), std::fs::read_to_string(it).unwrap())).collect()
}

fn assert_documented(page: &str, names: Vec<&str>) {
    let text = std::fs::read_to_string(path(page)).unwrap();
    let missing: Vec<_> = names.iter().filter(|it| !text.contains(&format!("`{it}`"))).collect();
    assert!(!names.is_empty() && missing.is_empty(), "{page} lacks {missing:?}");
}

#[test]
fn every_code_setting_and_dialect_is_documented() {
    assert_documented("docs/diagnostics.md", grammar_lsp::unstable::codes());
    assert_documented("docs/settings.md", grammar_lsp::unstable::settings());
    assert_documented(
        "docs/dialects.md",
        grammar_syntax::Dialect::ALL.iter().map(|it| it.name()).collect(),
    );
}

#[test]
fn vs_code_declares_every_setting() {
    let manifest = std::fs::read_to_string(path("editors/vscode/package.json")).unwrap();
    for key in grammar_lsp::unstable::settings() {
        assert!(manifest.contains(&format!("\"grammarLsp.{key}\"")), "{key}");
    }
}

#[test]
fn every_flag_is_documented() {
    let manual: String = pages().into_iter().map(|(_, text)| text).collect();
    for command in crate::file_forms::commands() {
        let help = run(&[&command, "-h"]).stdout;
        let flags: Vec<_> =
            help.split([' ', '\n', '[']).filter(|it| it.starts_with("--")).collect();
        let missing: Vec<_> = flags.iter().filter(|it| !manual.contains(**it)).collect();
        assert!(!flags.is_empty() && missing.is_empty(), "{command}: {missing:?}");
    }
}

#[test]
fn every_link_leads_to_a_file() {
    for (page, text) in pages() {
        let targets = text.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next());
        for target in targets.filter(|it| !it.contains(':') && it.contains('.')) {
            assert!(page.with_file_name(target).exists(), "{}: {target}", page.display());
        }
    }
}

/// The commands of a page that call the binary, without what they are piped into.
fn commands(page: &str) -> Vec<&str> {
    let blocks = page.split("```").skip(1).step_by(2);
    let shell = blocks.filter(|it| it.starts_with("sh\n") || it.starts_with("console\n"));
    let lines = shell.flat_map(str::lines).map(|it| it.trim_start_matches("$ "));
    let calls =
        lines.filter_map(|it| it.strip_prefix("grammar-lsp ").or(it.strip_prefix("cargo run -- ")));
    calls.map(|it| it.split(" | ").next().unwrap()).collect()
}

#[cfg(unix)]
#[test]
fn every_command_runs() {
    // Some of them write files.
    let scratch = tempfile::tempdir().unwrap();
    for folder in ["docs/examples", "tests/grammars"] {
        copy(&path(folder), &scratch.path().join(folder));
    }
    let mut count = 0;
    for (page, text) in pages() {
        for command in commands(&text) {
            let mut shell = Command::new("sh");
            shell.args(["-c", &format!("\"$0\" {command}"), BINARY]).current_dir(&scratch);
            let output = shell.output().unwrap();
            let worked = output.status.code().is_some_and(|it| it <= 1) && output.stderr.is_empty();
            assert!(
                worked,
                "{}: {command}: {}",
                page.display(),
                String::from_utf8_lossy(&output.stderr)
            );
            count += 1;
        }
    }
    assert!(count >= 10, "only {count} commands were found");
}

fn copy(from: &Path, to: &Path) {
    if from.is_file() {
        std::fs::copy(from, to).unwrap();
        return;
    }
    std::fs::create_dir_all(to).unwrap();
    for entry in std::fs::read_dir(from).unwrap().map(Result::unwrap) {
        copy(&entry.path(), &to.join(entry.file_name()));
    }
}
