//! Whole processes. `None` means that the program is missing or fails on the file.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use crate::support::BINARY;
use crate::{ROUNDS, median, timed};

/// Its quickest way to report conflicts: it writes no parser.
pub(crate) fn bison(file: &Path, method: &str) -> Option<Duration> {
    let flags: &[&str] = if method == "ielr" { &["-Flr.type=ielr"] } else { &[] };
    // Another method may break `%expect`, but the tables have been built by then.
    process("bison", &[&["-Wnone", "-fsyntax-only"], flags].concat(), file, flags.len() as i32)
}

/// It runs once, since it can take minutes, with 3 seconds for each conflict in place of 5.
pub(crate) fn counterexamples(file: &Path) -> Option<Duration> {
    let mut command = Command::new("bison");
    command.args(["-Wcounterexamples", "-fsyntax-only"]).arg(file).env("TIME_LIMIT", "3");
    let mut has_worked = false;
    let time = timed(|| has_worked = command.output().is_ok_and(|it| it.status.success()));
    has_worked.then_some(time)
}

pub(crate) fn byacc(file: &Path) -> Option<Duration> {
    process("byacc", &[], file, 0)
}

pub(crate) fn check(file: &Path, flags: &[&str]) -> Option<Duration> {
    process(BINARY, &[&["check"], flags].concat(), file, 1)
}

pub(crate) fn process(
    program: &str,
    flags: &[&str],
    file: &Path,
    worst_code: i32,
) -> Option<Duration> {
    let scratch = tempfile::tempdir().unwrap();
    let mut command = Command::new(program);
    command.args(flags).arg(file).current_dir(&scratch).stdout(Stdio::null()).stderr(Stdio::null());
    command.status().ok()?.code().filter(|&code| code <= worst_code)?;
    Some(median((0..ROUNDS).map(|_| timed(|| drop(command.status())))))
}
