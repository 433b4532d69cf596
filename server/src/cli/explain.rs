//! `explain`: each conflict with its cause, an example and both derivations.

use std::path::PathBuf;

use serde_json::json;

use super::Failure;
use super::input::{Input, Reading};
use super::output::{Answer, Status, for_file, verdict};
use crate::explanation::{self, Grouping};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A grammar file; `-` reads standard input
    #[arg(value_name = "FILE")]
    file: PathBuf,
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    #[command(flatten)]
    reading: Reading,
    /// Only the conflicts of this state
    #[arg(long, value_name = "N")]
    state: Option<usize>,
    /// Draw every conflict, and not one for all that are alike
    #[arg(long)]
    each: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Markdown,
    Json,
}

pub(super) fn run(arguments: &Arguments) -> Status {
    for_file(&arguments.file, &arguments.reading.settings(), |input| {
        let status = verdict(input);
        let text = explain(input, arguments).map_err(|failure| match arguments.format {
            Format::Json => failure.with_json(json!({"path": input.name(), "conflicts": []})),
            Format::Text | Format::Markdown => failure,
        })?;
        Ok(Answer { text, status })
    })
}

fn explain(input: &Input, arguments: &Arguments) -> Result<String, Failure> {
    let (analysis, parser) = (&input.analysis, input.analysis.automaton()?);
    let (conflicts, last) = (parser.tables.conflicts(), parser.tables.state_count() - 1);
    if let Some(state) = arguments.state.filter(|&it| it > last) {
        return Err(format!("there is no state {state}: the last is {last}").into());
    }
    let wanted =
        |&index: &usize| arguments.state.is_none_or(|it| it == conflicts[index].state.index());
    let chosen: Vec<usize> = (0..conflicts.len()).filter(wanted).collect();
    let grouping =
        if arguments.each { Grouping::Each } else { Grouping::Alike { most: usize::MAX } };
    let page = || explanation::sections(analysis, parser, &chosen, grouping);
    let text = match arguments.format {
        Format::Text => page().map(|it| it.text().text),
        Format::Markdown => page().map(|it| it.markdown(&|_| None) + "\n"),
        Format::Json => explanation::json(analysis, parser, &chosen, Some(&input.name())),
    };
    text.map_err(|reason| reason.to_string().into())
}
