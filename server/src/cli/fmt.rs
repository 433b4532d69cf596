//! `fmt`: formats files in place.

use std::io::Write;
use std::path::{Path, PathBuf};

use grammar_syntax::{Dialect, Edit};

use super::Failure;
use super::batch::Batch;
use super::input::Input;
use super::output::{Answer, Status, one_line, print_bytes};
use super::places::Places;
use crate::diagnostics::{Diagnostic, Severity};
use crate::lines::Lines;
use crate::workspace::settings::{Settings, parse_dialect};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Grammar files, or folders to search for them; `-` formats standard input to standard output
    #[arg(required = true, value_name = "PATH")]
    files: Vec<PathBuf>,
    /// Change nothing; list the files that would change, and exit with 1 if there are any
    #[arg(long)]
    check: bool,
    /// Such as bison, goyacc or textbook [default: detected]
    #[arg(long, value_parser = parse_dialect)]
    dialect: Option<Dialect>,
}

pub(super) fn run(arguments: &Arguments) -> Status {
    let settings = Settings { dialect: arguments.dialect, ..Settings::default() };
    let batch = Batch::of(&arguments.files);
    let format = |input: &Input| {
        let (text, syntax) = (input.analysis.text(), input.analysis.syntax());
        let is_named =
            || batch.files.iter().any(|(path, is_named)| *is_named && *path == input.path);
        if !input.analysis.generator().has_formatter && !is_named() {
            return Ok(Vec::new());
        }
        grammar_syntax::format(text, syntax, None).map_err(|why| refusal(input, why))
    };
    batch.run(&settings, format, |input, edits| {
        if arguments.check {
            return Ok(report(input, &edits));
        }
        let bytes = input.encoding.encode(&Edit::apply(input.analysis.text(), &edits));
        let written = match input.path.to_str() {
            Some("-") => print_bytes(&bytes),
            _ if edits.is_empty() => Ok(()),
            _ => replace(&input.path, &bytes),
        };
        written.map_err(|error| format!("cannot write it: {error}"))?;
        Ok(Answer { text: String::new(), status: Status::Fine })
    })
}

/// Adds the first error, if errors are why the file is left alone.
fn refusal(input: &Input, why: String) -> Failure {
    let problems = &input.analysis.syntax().problems;
    let Some(error) = problems.iter().find(|it| it.severity == Severity::Error) else {
        return why.into();
    };
    let error = Diagnostic::new(error.kind.into(), error.severity, error.range, &*error.message);
    let cause = one_line(&Places::new(input, []), &error);
    Failure { status: Status::Findings, ..format!("{why}\n{cause}").into() }
}

fn report(input: &Input, edits: &[Edit]) -> Answer {
    let Some(first) = edits.first() else {
        return Answer { text: String::new(), status: Status::Fine };
    };
    let line = Lines::new(input.analysis.text()).line(first.range.start());
    Answer { text: format!("{}:{line}: not formatted\n", input.name()), status: Status::Findings }
}

/// Writes beside the file and then renames, so that a failure leaves the file whole. A symbolic
/// link stays a link, a hard link stays one, and the file keeps its permissions.
pub(super) fn replace(path: &Path, bytes: &[u8]) -> std::io::Result<()> {
    let target = path.canonicalize()?;
    let metadata = target.metadata()?;
    if !metadata.is_file() {
        return Err(std::io::Error::other("it is not a regular file"));
    } else if metadata.permissions().readonly() {
        return Err(std::io::Error::other("it is read-only"));
    }
    let mut copy = tempfile::NamedTempFile::new_in(target.parent().unwrap_or(&target))?;
    copy.write_all(bytes)?;
    copy.as_file().set_permissions(metadata.permissions())?;
    // Only a privileged user can give a file away; anyone else becomes its owner.
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        let _ = fchown(copy.as_file(), Some(metadata.uid()), Some(metadata.gid()));
    }
    copy.as_file().sync_all()?;
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::nlink(&metadata) > 1 {
        return overwrite(&target, bytes, copy);
    }
    copy.persist(&target)?;
    Ok(())
}

/// A rename would part a file from its other names. If writing fails halfway, `copy` is kept.
#[cfg(unix)]
fn overwrite(target: &Path, bytes: &[u8], copy: tempfile::NamedTempFile) -> std::io::Result<()> {
    let mut file = std::fs::File::options().write(true).open(target)?;
    let written = file.write_all(bytes).and_then(|()| file.set_len(bytes.len() as u64));
    let Err(error) = written.and_then(|()| file.sync_all()) else { return Ok(()) };
    let (_, kept) = copy.keep()?;
    Err(std::io::Error::other(format!("{error}; the whole new text is in {}", kept.display())))
}
