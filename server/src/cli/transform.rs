//! `transform` and `convert`: the commands that write a grammar anew.

use std::path::PathBuf;

use clap::ValueEnum;
use grammar_syntax::Edit;

use super::input::{Input, Reading};
use super::output::{Answer, Status, for_file, print_bytes, verdict};
use super::{Failure, fmt};
use crate::explanation::transformation::Transformation;
use crate::markup::ticked;
use crate::rewrite::{Target, convert};
use crate::views::{self, Format, Refusal, Request, View};

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// Remove left recursion, left-factor and the like, step by step and with a check
    Transform {
        /// What to do
        #[arg(value_enum)]
        transformation: Transformation,
        /// The grammar, or - for standard input
        file: PathBuf,
        /// Change the file instead of showing the steps; for -, print the new file
        #[arg(long, conflicts_with_all = ["format", "full"])]
        write: bool,
        /// text, markdown, json or latex
        #[arg(long, value_enum, default_value_t, hide_possible_values = true)]
        format: Format,
        /// Show every step, however many there are
        #[arg(long)]
        full: bool,
        #[command(flatten)]
        reading: Reading,
    },
    /// Print the bare grammar, without actions, for Bison or as plain BNF
    Convert {
        /// The notation to write
        #[arg(long, value_enum)]
        to: Target,
        /// The grammar, or - for standard input
        file: PathBuf,
        #[command(flatten)]
        reading: Reading,
    },
}

pub(super) fn run(command: &Command) -> Status {
    let (Command::Transform { file, reading, .. } | Command::Convert { file, reading, .. }) =
        command;
    for_file(file, &reading.settings(), |input| {
        // Conflicts are no reason to fail here: they are often why the command is run.
        let status = verdict(input).min(if input.analysis.is_complete() {
            Status::Fine
        } else {
            Status::Findings
        });
        let answer = match *command {
            Command::Convert { to, .. } => Answer { text: convert(&input.analysis, to)?, status },
            Command::Transform { transformation, write: true, .. } => write(input, transformation)?,
            Command::Transform { transformation, format, full, .. } => {
                let (transformation, format) = (Some(transformation), Some(format));
                let request = Request {
                    view: View::Transform,
                    transformation,
                    format,
                    full,
                    ..Request::default()
                };
                let shown =
                    views::render(&input.analysis, &request, None).map_err(|it| match it {
                        Refusal::Call(message) => Failure::from(message),
                        Refusal::NoTables(reason) => reason.into(),
                    })?;
                Answer {
                    text: shown.text.text,
                    status: if shown.rejects { Status::Findings } else { Status::Fine },
                }
            }
        };
        Ok(Answer { status: answer.status.max(status), ..answer })
    })
}

fn write(input: &Input, transformation: Transformation) -> Result<Answer, Failure> {
    let outcome = transformation.apply(&input.analysis)?;
    let check = outcome.check()?;
    if let Some(failed) = check.as_ref().filter(|it| it.comparison.difference.is_some()) {
        let name = transformation
            .to_possible_value()
            .map(|it| it.get_name().to_owned())
            .unwrap_or_default();
        let message = format!(
            "it is left as it is. {} `transform {name}` shows the result.",
            ticked(&failed.verdict)
        );
        return Err(Failure { status: Status::Findings, ..message.into() });
    }
    let edits = match outcome.nothing_to_do() {
        Some(_) => Vec::new(),
        None => outcome.rewritten.edits().map_err(str::to_owned)?.0,
    };
    let bytes = input.encoding.encode(&Edit::apply(input.analysis.text(), &edits));
    let report = match (outcome.nothing_to_do(), check) {
        (Some(sentence), _) => sentence.to_owned(),
        (None, check) => {
            format!("Rewritten. {}", check.map(|it| ticked(&it.verdict)).unwrap_or_default())
        }
    };
    let (written, text) = match input.path.to_str() {
        Some("-") => (print_bytes(&bytes), String::new()),
        _ => {
            let written = if edits.is_empty() { Ok(()) } else { fmt::replace(&input.path, &bytes) };
            (written, format!("{}: {}\n", input.name(), report.trim_end()))
        }
    };
    written.map_err(|error| format!("cannot write it: {error}"))?;
    Ok(Answer { text, status: Status::Fine })
}
