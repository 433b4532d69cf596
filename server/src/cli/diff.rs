//! `diff`: inputs that two versions of a grammar parse differently.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::Arc;

use super::Failure;
use super::input::{Input, Reading, read_text};
use super::output::{Answer, Status, complain, for_file, verdict};
use crate::db::Analysis;
use crate::views::{self, diff};
use crate::workspace::files;

#[derive(clap::Args)]
#[command(
    override_usage = "grammar-lsp diff [OPTIONS] <OLD> <NEW>\n       grammar-lsp diff [OPTIONS] --git <REV> <FILE>"
)]
#[command(
    after_help = "Exit codes: 0 no difference was found; 1 one was; 2 the versions could not be compared."
)]
pub(super) struct Arguments {
    /// The old version and the new one, or with --git only the new; `-` reads standard input
    #[arg(required = true, num_args = 1..=2, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Read the old version from this revision of the file's git repository, such as HEAD or main
    #[arg(long, value_name = "REV")]
    git: Option<String>,
    /// Markdown suits a review comment
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Show every changed line, however many there are
    #[arg(long)]
    full: bool,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    #[value(alias = "md")]
    Markdown,
    Json,
}

pub(super) fn run(arguments: &Arguments) -> Status {
    let (settings, paths) = (arguments.reading.settings(), &arguments.files);
    if paths.len() + usize::from(arguments.git.is_some()) != 2 {
        return complain(
            &paths[0],
            "name the old version and the new one, or one file and `--git REV`",
        );
    } else if paths.iter().filter(|it| *it == Path::new("-")).count() == 2 {
        return complain(&paths[0], "only one of the versions can come from standard input");
    }
    let format = match arguments.format {
        Format::Text => views::Format::Text,
        Format::Markdown => views::Format::Markdown,
        Format::Json => views::Format::Json,
    };
    for_file(&paths[paths.len() - 1], &settings, |new| {
        let old = match &arguments.git {
            Some(revision) => from_git(revision, new)?,
            None => match from_file(&paths[0], new, arguments) {
                Ok(old) => old,
                Err(reason) => {
                    return Ok(Answer {
                        text: String::new(),
                        status: complain(&paths[0], &reason),
                    });
                }
            },
        };
        let shown =
            diff::compare(&old, &new.analysis, format, arguments.full).map_err(|refusal| {
                verdict(new);
                Failure::from(refusal.to_string())
            })?;
        Ok(Answer {
            text: shown.text.text,
            status: if shown.rejects { Status::Findings } else { Status::Fine },
        })
    })
}

/// A pipe or a backup has no telling name, and is read as the new version is.
fn from_file(path: &Path, new: &Input, arguments: &Arguments) -> Result<Analysis, String> {
    match grammar_syntax::may_be_grammar(&path.file_name().unwrap_or_default().to_string_lossy()) {
        true => Ok(Input::open(path, arguments.reading.settings())?.analysis),
        false => Ok(new.analysis.with_text(read_text(path)?.0)),
    }
}

/// All parts of the grammar are taken from the revision. One that it lacks was empty then.
fn from_git(revision: &str, new: &Input) -> Result<Analysis, String> {
    if revision.starts_with('-') || revision.is_empty() {
        return Err(format!("`{revision}` is not a revision"));
    }
    if new.path == Path::new("-") {
        return Err("`--git` needs the name of a file".to_owned());
    }
    let own = Arc::new(show(revision, new.analysis.path())?);
    let text = new.analysis.joined(|part| match part.path == new.analysis.path() {
        true => own.clone(),
        false => Arc::new(show(revision, &part.path).unwrap_or_default()),
    });
    Ok(new.analysis.with_text(text))
}

fn show(revision: &str, path: &Path) -> Result<String, String> {
    // git stores a symbolic link as the name of its target.
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let mut object = std::ffi::OsString::from(format!("{revision}:./"));
    object.push(path.file_name().unwrap_or_default());
    let mut git = Command::new("git");
    git.current_dir(path.parent().unwrap_or(Path::new("."))).args(["cat-file", "blob"]).arg(object);
    let piped = git.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = piped.spawn().map_err(|it| format!("cannot run git: {it}"))?;
    let text = child.stdout.take().map(|it| files::read_text(it, 0)).transpose();
    let output = child.wait_with_output().map_err(|it| format!("cannot run git: {it}"))?;
    let refusal = |reason: &str| format!("cannot read it at `{revision}`: {reason}");
    let text = text.map_err(|it| refusal(&it.to_string()))?;
    let said = String::from_utf8_lossy(&output.stderr);
    let reason = said.lines().next().unwrap_or("git failed").trim_start_matches("fatal: ");
    text.filter(|_| output.status.success()).map(|it| it.0).ok_or_else(|| refusal(reason))
}
