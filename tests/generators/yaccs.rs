//! The Yacc-like readers and the formatter, against the generators themselves.

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use tempfile::TempDir;

use crate::support::{grammars, path, run_on};

fn generate(folder: &Path, grammar: &str, command: &[&str]) -> Output {
    fs::write(folder.join("g.y"), grammar).unwrap();
    let output = Command::new(command[0]).args(&command[1..]).current_dir(folder).output();
    output.unwrap_or_else(|error| panic!("cannot run {}: {error}", command[0]))
}

/// The unit tests hold the readers to the same lists.
fn check_verdicts(dialect: &str, command: &[&str], accepts: fn(&Output) -> bool) {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("g.l"), "%%\nunused \"unused\"\n").unwrap();
    fs::write(folder.path().join("input"), "").unwrap();
    let cases =
        fs::read_to_string(path(&format!("tests/grammars/verdicts/{dialect}.txt"))).unwrap();
    for case in cases.lines().filter(|it| !it.starts_with('#')) {
        let (verdict, text) = case.split_once(' ').unwrap();
        let output = generate(folder.path(), &(text.replace('⏎', "\n") + "\n"), command);
        let said = String::from_utf8_lossy(&output.stderr);
        assert_eq!(accepts(&output), verdict == "accepts", "{case}\n{said}");
    }
}

#[test]
fn bison_gives_the_listed_verdicts() {
    check_verdicts("bison", &["bison", "g.y"], |it| it.status.success());
}

#[test]
fn byacc_gives_the_listed_verdicts() {
    check_verdicts("byacc", &["byacc", "g.y"], |it| it.status.success());
}

#[test]
fn goyacc_gives_the_listed_verdicts() {
    check_verdicts("goyacc", &["goyacc", "g.y"], |it| it.status.success());
}

#[test]
fn grmtools_gives_the_listed_verdicts() {
    // Complaints about the lexer or the input come once the grammar has been accepted.
    check_verdicts("grmtools", &["nimbleparse", "g.l", "g.y", "input"], |it| {
        let said = String::from_utf8_lossy(&[&*it.stdout, &*it.stderr].concat()).into_owned();
        it.status.success() || said.contains("lexer") || said.contains("Parsing error")
    });
}

#[test]
fn formatting_leaves_bisons_report_unchanged() {
    let folder = TempDir::new().unwrap();
    let report = |grammar: &str| {
        assert!(
            generate(folder.path(), grammar, &["bison", "--report=all", "g.y"]).status.success()
        );
        fs::read_to_string(folder.path().join("g.output")).unwrap()
    };
    let mut changed = 0;
    for file in grammars("accepted") {
        let messy =
            fs::read_to_string(&file).unwrap().replace('\n', " \n").replace(" | ", "   |  ");
        let formatted = run_on(&messy, &["fmt", "--dialect", "bison", "-"]).stdout;
        assert_eq!(report(&formatted), report(&messy), "{}", file.display());
        changed += usize::from(formatted != messy);
    }
    assert!(changed > 20);
}
