//! The commands that search for input.

use std::path::Path;
use std::time::Duration;

use crate::support::{self, BINARY};
use crate::{peers, row};

/// `bison` is the time of one run of Bison on the file.
pub(crate) fn measure(file: &Path, text: &str, bison: Option<Duration>) {
    let scratch = tempfile::tempdir().unwrap();
    let old = scratch.path().join(file.file_name().unwrap());
    for (what, edited) in
        [("diff, %left to %right", turned(text)), ("diff, one alternative", widened(text))]
    {
        let Some(edited) = edited else { continue };
        std::fs::write(&old, edited).unwrap();
        row(what, peers::process(BINARY, &["diff", old.to_str().unwrap()], file, 1), bison);
    }
    row("generate --cover", peers::process(BINARY, &["generate", "--cover"], file, 0), bison);
    row("check --examples", peers::check(file, &["--examples"]), bison);

    let explained = support::run(&["explain", "--format=json", file.to_str().unwrap()]).json();
    if explained["conflicts"].as_array().is_some_and(|it| !it.is_empty()) {
        let counterexamples = peers::counterexamples(file);
        row("bison -Wcex, one run", counterexamples, None);
        row("explain", peers::process(BINARY, &["explain"], file, 1), counterexamples);
    }
}

/// The last left-associative level groups to the right.
fn turned(text: &str) -> Option<String> {
    let (before, after) = text.rsplit_once("\n%left")?;
    Some(format!("{before}\n%right{after}"))
}

/// The rule in the middle of the file has one more alternative.
fn widened(text: &str) -> Option<String> {
    let rules = text.split("\n%%").nth(1)?;
    let bars: Vec<&str> = rules.lines().filter(|it| it.trim_start().starts_with("| ")).collect();
    let at = bars.get(bars.len() / 2)?.as_ptr().addr() - text.as_ptr().addr();
    Some(format!("{}| '\\1' '\\2'\n{}", &text[..at], &text[at..]))
}
