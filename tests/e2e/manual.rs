//! The manual is true: its commands print what it shows, its links lead somewhere, and it leaves
//! nothing out.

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
        let words = help.split(|c: char| !c.is_alphanumeric() && c != '-');
        let missing: Vec<_> =
            words.filter(|it| it.starts_with("--") && !manual.contains(it)).collect();
        assert!(help.contains("--help") && missing.is_empty(), "{command}: {missing:?}");
    }
}

/// The fragment that leads to a heading.
fn anchor(heading: &str) -> String {
    let title = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
    title.chars().filter(|&c| c.is_alphanumeric() || c == '-' || c == '_').collect()
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let mut broken = Vec::new();
    for (page, text) in pages() {
        let links = text.split("](").skip(1).filter_map(|rest| rest.split(')').next());
        for link in links.filter(|it| !it.contains([':', ' ']) && it.contains(['.', '#'])) {
            let (file, fragment) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let has_heading = || {
                let text = std::fs::read_to_string(&target).unwrap();
                text.lines().any(|it| it.starts_with('#') && anchor(it) == fragment)
            };
            if !target.exists() || !(fragment.is_empty() || has_heading()) {
                broken.push(format!("{}: {link}", page.display()));
            }
        }
    }
    assert!(broken.is_empty(), "{broken:#?}");
}

/// The lines of a page's shell blocks, each with the output that the page shows for it.
fn commands(page: &str) -> Vec<(&str, Vec<&str>)> {
    let mut commands = Vec::new();
    for block in page.split("```").skip(1).step_by(2) {
        if let Some(lines) = block.strip_prefix("sh\n") {
            commands.extend(lines.lines().map(|it| (it, Vec::new())));
        }
        for line in block.strip_prefix("console\n").into_iter().flat_map(str::lines) {
            match line.strip_prefix("$ ") {
                Some(command) => commands.push((command, Vec::new())),
                None => commands.last_mut().unwrap().1.push(line),
            }
        }
    }
    commands
}

/// The first shown line that is not printed in its turn. A `…` at its end stands for more.
fn first_untrue<'a>(shown: &[&'a str], printed: &str) -> Option<&'a str> {
    let mut printed = printed.lines();
    let mut shown = shown.iter().copied().filter(|it| !it.is_empty() && it.trim() != "…");
    shown.find(|line| match line.strip_suffix('…') {
        Some(start) => !printed.any(|it| it.starts_with(start)),
        None => !printed.any(|it| it.trim_end() == line.trim_end()),
    })
}

#[cfg(unix)]
#[test]
fn every_command_prints_what_is_shown() {
    let (mut count, mut faults) = (0, Vec::new());
    for (page, text) in pages() {
        // Some of them write files.
        let scratch = tempfile::tempdir().unwrap();
        for folder in ["docs/examples", "tests/grammars"] {
            copy(&path(folder), &scratch.path().join(folder));
        }
        let mut folder = scratch.path().to_owned();
        for (line, shown) in commands(&text) {
            if let Some(example) = line.strip_prefix("cd ").filter(|it| it.starts_with("docs/")) {
                folder = scratch.path().join(example);
            }
            let call = line.strip_prefix("grammar-lsp ").or(line.strip_prefix("cargo run -- "));
            let Some(arguments) = call.and_then(|it| it.split(" | ").next()) else { continue };
            let mut shell = Command::new("sh");
            shell.args(["-c", &format!("\"$0\" 2>&1 {arguments}"), BINARY]).current_dir(&folder);
            let output = shell.output().unwrap();
            let printed = String::from_utf8_lossy(&output.stdout);
            let untrue = first_untrue(&shown, &printed);
            if untrue.is_some() || output.status.code().is_none_or(|it| it > 1) {
                faults.push(format!("{}: {line}: {untrue:?} against\n{printed}", page.display()));
            }
            count += 1;
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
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
