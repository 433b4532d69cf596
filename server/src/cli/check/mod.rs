//! `check`: the diagnostics of each file.

mod floods;
mod github;
mod json;
mod sarif;
mod text;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;
use text_size::TextRange;

pub(super) use self::text::excerpt;
use super::batch::Batch;
use super::input::{Input, Reading, read_text};
use super::output::{Answer, Status, complain, print};
use crate::diagnostics::{Baseline, Code, Diagnostic, diagnostics};
use crate::workspace::files::absolute;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Grammar files, or folders to search for them; `-` reads standard input
    #[arg(required = true, value_name = "PATH")]
    files: Vec<PathBuf>,
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    #[command(flatten)]
    reading: Reading,
    /// An earlier version of the file: only conflicts that it lacks make the check fail
    #[arg(long, value_name = "OLD")]
    baseline: Option<PathBuf>,
    /// Show hints too, such as unused tokens and expected conflicts; JSON always has them
    #[arg(long)]
    hints: bool,
    /// In text, show every diagnostic of a code that has more than ten
    #[arg(long)]
    full: bool,
    /// Search for an example of each conflict, as the editor does in the background
    #[arg(long)]
    examples: bool,
    /// Switch off the warnings and hints with this code; errors cannot be switched off
    #[arg(long, value_name = "CODE", value_delimiter = ',', value_parser = Code::parse)]
    allow: Vec<Code>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    /// One SARIF 2.1.0 log, for code scanning
    Sarif,
    /// Annotations for GitHub Actions
    Github,
}

pub(super) fn run(arguments: &Arguments) -> Status {
    let mut old_text = None;
    if let Some(path) = &arguments.baseline {
        if path == Path::new("-") && arguments.files.contains(path) {
            return complain(path, "only one of the versions can come from standard input");
        }
        match read_text(path) {
            Ok((text, _)) => old_text = Some(Arc::new(text)),
            Err(reason) => return complain(path, &reason),
        }
    }
    let mut settings = arguments.reading.settings();
    settings.allow = arguments.allow.iter().map(|it| it.name().to_owned()).collect();
    // These are hints, and it is the format that decides about those.
    settings.useless_associativity = true;
    let prepare = |input: &Input| {
        let baseline = old_text.as_ref().map(|text| baseline(input, text)).transpose()?;
        input.analysis.parse_samples();
        if arguments.examples {
            let _ = input.analysis.explanations();
            if input.analysis.is_complete() {
                input.analysis.precedence_losses();
            }
        }
        Ok(diagnostics(&input.analysis, baseline.as_ref()))
    };
    let batch = Batch::of(&arguments.files);
    let (mut log, mut elsewhere) = (sarif::Log::default(), Elsewhere::new(&batch));
    let status = batch.run(&settings, prepare, |input, mut found| {
        found.retain(|it| elsewhere.is_due(input, it));
        let all = found.len();
        if !arguments.hints && !matches!(arguments.format, Format::Json) {
            found.retain(|it| !it.is_minor());
        }
        let omitted_hints = all - found.len();
        let text = match arguments.format {
            Format::Text => text::render(input, &found, omitted_hints, arguments.full),
            Format::Json => json::render(input, &found),
            Format::Github => github::render(input, &found, omitted_hints),
            Format::Sarif => {
                log.add(input, &found, omitted_hints);
                String::new()
            }
        };
        Ok(Answer { text, status: Status::of(&found) })
    });
    match arguments.format {
        Format::Sarif => print(&log.render(status != Status::Failed)).max(status),
        _ => status,
    }
}

fn baseline(input: &Input, text: &Arc<String>) -> Result<Baseline, String> {
    if input.analysis.with_text(text.clone()).syntax().damaged {
        return Err("the baseline has syntax errors, so its conflicts are unknown".to_owned());
    }
    Ok(Baseline::accepted(text.clone()))
}

/// Sees that what several grammars say about one other file, such as the project file, is said once.
struct Elsewhere {
    /// Each of these has its own turn.
    checked: FxHashSet<PathBuf>,
    said: FxHashSet<(PathBuf, TextRange, String)>,
}

impl Elsewhere {
    fn new(batch: &Batch) -> Self {
        Self {
            checked: batch.files.iter().map(|it| absolute(&it.0)).collect(),
            said: FxHashSet::default(),
        }
    }

    fn is_due(&mut self, input: &Input, diagnostic: &Diagnostic) -> bool {
        let (file, range) = input.analysis.locate(diagnostic.place());
        let is_part = input.analysis.parts().any(|it| it.0.path == file.path);
        file.path == input.analysis.path() && !input.analysis.is_lexer()
            || !(is_part && !input.analysis.is_lexer() && self.checked.contains(&file.path))
                && self.said.insert((file.path.clone(), range, diagnostic.message.clone()))
    }
}
