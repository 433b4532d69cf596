//! Running a command over its files, and printing what comes of it.

use std::io::{ErrorKind, IsTerminal, Write};
use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use grammar_syntax::ProblemKind;
use indicatif::{ProgressBar, ProgressStyle};

use super::Failure;
use super::input::Input;
use super::places::Places;
use crate::db::{self, Interrupted};
use crate::diagnostics::{Code, Diagnostic, Severity, without_lexer};
use crate::workspace::settings::Settings;

/// The exit code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Status {
    Fine = 0,
    Findings = 1,
    Failed = 2,
}

impl Status {
    pub(super) fn of(diagnostics: &[Diagnostic]) -> Self {
        let of_one = |it: &Diagnostic| match it.severity {
            _ if it.code == ProblemKind::LimitExceeded.into() => Self::Failed,
            Severity::Error => Self::Findings,
            Severity::Warning if it.fails_a_build() => Self::Findings,
            _ => Self::Fine,
        };
        diagnostics.iter().map(of_one).max().unwrap_or(Self::Fine)
    }
}

pub(super) struct Answer {
    pub(super) text: String,
    pub(super) status: Status,
}

/// Prints the answer of a command that takes one file.
pub(super) fn for_file(
    path: &Path,
    settings: &Settings,
    command: impl FnOnce(&Input) -> Result<Answer, Failure>,
) -> Status {
    let work = || command(&Input::open(path, settings.clone())?);
    conclude(path, with_progress(path, || db::catch(work)))
}

/// Prints what has come of one file.
pub(super) fn conclude(
    path: &Path,
    outcome: Result<Result<Answer, Failure>, Interrupted>,
) -> Status {
    match outcome {
        Ok(Ok(answer)) => print(&answer.text).max(answer.status),
        Ok(Err(failure)) => {
            complain(path, &failure.message);
            print(&failure.stand_in).max(failure.status)
        }
        Err(Interrupted::Panicked(cause)) => complain(path, &format!("internal error: {cause}")),
        Err(Interrupted::Cancelled) => complain(path, "cancelled"),
    }
}

/// The status of a file, for commands other than `check`. Its errors, and the settings that were
/// not followed, go to standard error, as the answer rests on a guess then.
pub(super) fn verdict(input: &Input) -> Status {
    let found = without_lexer(&input.analysis);
    let about_settings =
        [Code::INVALID_SETTING, Code::MISSING_FILE, ProblemKind::InvalidDefine.into()];
    let told = found
        .iter()
        .filter(|it| it.severity == Severity::Error || about_settings.contains(&it.code));
    let places = Places::new(input, told.clone());
    for diagnostic in told {
        let _ = writeln!(std::io::stderr(), "{}", one_line(&places, diagnostic));
    }
    Status::of(&found)
}

/// `a.y:3:7: warning[shift-reduce]: …`
pub(super) fn one_line(places: &Places, diagnostic: &Diagnostic) -> String {
    let at = places.locate(diagnostic.place());
    let ((line, column), message) = (at.start(), diagnostic.message.replace(char::is_control, " "));
    let (severity, code) = (severity_name(diagnostic.severity), diagnostic.code.name());
    format!("{}:{line}:{column}: {severity}[{code}]: {message}", at.name())
}

pub(super) fn severity_name(severity: Severity) -> &'static str {
    match severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Information => "information",
        Severity::Hint => "hint",
    }
}

pub(super) fn print(text: &str) -> Status {
    match print_bytes(text.as_bytes()) {
        Ok(()) => Status::Fine,
        Err(error) => complain(Path::new("standard output"), &error.to_string()),
    }
}

/// A reader that has gone away, as `head` does, is no failure.
pub(super) fn print_bytes(bytes: &[u8]) -> std::io::Result<()> {
    let mut stdout = std::io::stdout().lock();
    match stdout.write_all(bytes).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        result => result,
    }
}

pub(super) fn complain(path: &Path, message: &str) -> Status {
    let _ = writeln!(std::io::stderr(), "grammar-lsp: {}: {message}", path.display());
    Status::Failed
}

/// On a terminal, shows a spinner once `work` has taken a while.
pub(super) fn with_progress<T>(path: &Path, work: impl FnOnce() -> T) -> T {
    const PATIENCE: Duration = Duration::from_millis(500);
    const TICK: Duration = Duration::from_millis(100);
    if !std::io::stderr().is_terminal() || path == Path::new("-") {
        return work();
    }
    let (working, done) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            if done.recv_timeout(PATIENCE) != Err(RecvTimeoutError::Timeout) {
                return;
            }
            let style = ProgressStyle::with_template("{spinner} {msg} ({elapsed})");
            let spinner = ProgressBar::new_spinner()
                .with_style(style.expect("the template is valid"))
                .with_message(format!("Analysing {}", path.display()));
            while done.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                spinner.tick();
            }
            spinner.finish_and_clear();
        });
        let result = work();
        drop(working);
        result
    })
}
