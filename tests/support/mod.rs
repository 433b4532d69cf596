//! Driving the built binary, as a command and as a language server.

#![allow(dead_code, unused_imports, reason = "each test target uses its own part")]

mod editor;
mod folder;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub(crate) use editor::{Editor, position};
pub(crate) use folder::Folder;
use serde_json::Value;

pub(crate) const BINARY: &str = env!("CARGO_BIN_EXE_grammar-lsp");

/// A path from the root of the repository.
pub(crate) fn path(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap().join(relative)
}

/// The files of a folder under `tests/grammars`, sorted.
pub(crate) fn grammars(folder: &str) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(path("tests/grammars").join(folder)).unwrap();
    let mut files: Vec<_> = entries.map(|it| it.unwrap().path()).collect();
    files.retain(|it| it.extension().is_none_or(|it| it != "json"));
    files.sort();
    assert!(!files.is_empty(), "no grammars in {folder}");
    files
}

#[derive(Debug)]
pub(crate) struct Output {
    pub(crate) code: i32,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Output {
    #[track_caller]
    pub(crate) fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|_| panic!("not JSON: {self:?}"))
    }
}

/// Runs the binary from the root of the repository.
pub(crate) fn run(arguments: &[&str]) -> Output {
    run_on("", arguments)
}

/// As [`run`], with standard input.
pub(crate) fn run_on(input: impl AsRef<[u8]>, arguments: &[&str]) -> Output {
    run_in(&path(""), input, arguments)
}

fn run_in(folder: &Path, input: impl AsRef<[u8]>, arguments: &[&str]) -> Output {
    let mut command = Command::new(BINARY);
    command.args(arguments).current_dir(folder).env("NO_COLOR", "1");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    // The binary may refuse its input before it has read all of it.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    let output = child.wait_with_output().unwrap();
    Output {
        code: output.status.code().expect("the binary was killed"),
        stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
        stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
    }
}
