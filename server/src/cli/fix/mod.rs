//! `fix`: lists the checked fixes for conflicts, or applies the best of them.

mod apply;
mod list;

use std::path::PathBuf;

use super::Failure;
use super::batch::Batch;
use super::input::{Input, Reading};
use super::output::{Answer, Status, verdict};
use crate::assists::{all_conflict_fixes, fix_all};

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("applies"))]
pub(super) struct Arguments {
    /// Grammar files, or folders to search for them; `-` is standard input
    #[arg(required = true, value_name = "PATH")]
    files: Vec<PathBuf>,
    /// Apply the best safe fix, analyse again, and repeat
    #[arg(long, group = "applies")]
    write: bool,
    /// Change nothing; show what --write would do, and exit with 1 if that is anything
    #[arg(long, group = "applies")]
    diff: bool,
    /// Also apply fixes that regroup input, or change which code runs and when
    #[arg(long = "unsafe", requires = "applies")]
    allows_unsafe: bool,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    Text,
    Json,
}

pub(super) fn run(arguments: &Arguments) -> Status {
    let (batch, settings) = (Batch::of(&arguments.files), arguments.reading.settings());
    if arguments.write || arguments.diff {
        let search = |input: &Input| {
            is_whole(input, arguments.format)
                .map(|()| fix_all(&input.analysis, arguments.allows_unsafe))
        };
        return batch
            .run(&settings, search, |input, fixed| apply::answer(input, &fixed, arguments));
    }
    let search = |input: &Input| {
        is_whole(input, arguments.format).map(|()| all_conflict_fixes(&input.analysis))
    };
    batch.run(&settings, search, |input, found| {
        let text = match arguments.format {
            Format::Text => list::text(input, &found)?,
            Format::Json => list::json(input, &found)?,
        };
        Ok(Answer { text, status: verdict(input) })
    })
}

/// No fix can be checked on a grammar that had to be guessed at.
fn is_whole(input: &Input, format: Format) -> Result<(), Failure> {
    let failure = match input.analysis.automaton() {
        Ok(_) if input.analysis.is_complete() => return Ok(()),
        Ok(_) => {
            verdict(input);
            let message = "no fix can be checked while the grammar has errors or unknown symbols";
            Failure { status: Status::Findings, ..message.to_owned().into() }
        }
        Err(reason) => reason.into(),
    };
    Err(match format {
        Format::Text => failure,
        Format::Json => failure.with_json(serde_json::json!({"path": input.name(), "fixes": []})),
    })
}
