//! `generate`: sentences that the parser accepts.

use std::io::Write;
use std::path::PathBuf;

use lr_analysis::sentences::{self, Obstacle};
use lr_analysis::{Rule, Symbol};
use serde_json::{Value, json};

use super::Failure;
use super::input::{Input, Reading};
use super::output::{Answer, Status, for_file, verdict};
use super::places::Places;
use crate::db::names::Names;
use crate::phrases::{count, thousands};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A grammar file; `-` reads standard input
    #[arg(value_name = "FILE")]
    file: PathBuf,
    /// A small set that uses every rule; the rules that none uses go to standard error
    #[arg(long, conflicts_with_all = ["random", "seed", "count", "max_length"])]
    cover: bool,
    /// Random sentences, in place of the shortest
    #[arg(long)]
    random: bool,
    /// The same seed gives the same sentences; implies --random [default: 0]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// How many sentences
    #[arg(short = 'n', long, value_name = "N", default_value_t = 10, value_parser = clap::value_parser!(u32).range(1..=100_000))]
    count: u32,
    /// The most tokens in a sentence
    #[arg(long, value_name = "N")]
    max_length: Option<usize>,
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    /// A sentence on each line
    Text,
    Json,
}

pub(super) fn run(arguments: &Arguments) -> Status {
    for_file(&arguments.file, &arguments.reading.settings(), |input| {
        // Conflicts do not fail it, since the sentences hold whatever the parser makes of them.
        let status = verdict(input);
        let status = if input.analysis.is_complete() { Status::Fine } else { status };
        let text = generate(input, arguments).map_err(|failure| match arguments.format {
            Format::Json => failure.with_json(json!({"path": input.name(), "sentences": []})),
            Format::Text => failure,
        })?;
        Ok(Answer { text, status })
    })
}

fn generate(input: &Input, arguments: &Arguments) -> Result<String, Failure> {
    let analysis = &input.analysis;
    let (names, parser, poll) = (Names::of(analysis)?, analysis.runner()?, || analysis.poll());
    let (wanted, longest) = (arguments.count as usize, arguments.max_length.unwrap_or(usize::MAX));
    let (mut found, mut unused) = match arguments.seed.or(arguments.random.then_some(0)) {
        _ if arguments.cover => {
            let cover = sentences::cover(&parser, &poll);
            (cover.sentences, cover.unused)
        }
        Some(seed) => (sentences::random(&parser, wanted, longest, seed, &poll), Vec::new()),
        None => (sentences::shortest(&parser, wanted, &poll), Vec::new()),
    };
    found.retain(|it| it.len() <= longest);
    let is_written = |rule| names.grammar.lhs(rule) != names.grammar.accept();
    unused.retain(|it| is_written(it.0));
    let places = Places::new(input, &[]);
    let start = |rule: Rule| places.locate(names.range(rule));

    if arguments.format == Format::Json {
        let sentence = |it: &Vec<Symbol>| json!({"tokens": it.iter().map(|&it| names.symbol(it)).collect::<Value>(), "text": names.source_text(it)});
        let mut value = json!({"path": input.name(), "sentences": found.iter().map(sentence).collect::<Value>()});
        if arguments.cover {
            let rule = |&(rule, obstacle): &(Rule, Obstacle)| json!({"rule": rule.index(), "line": start(rule).start().0, "reason": reason(obstacle).0});
            value["unused"] = unused.iter().map(rule).collect();
        }
        return Ok(format!("{value}\n"));
    }
    let mut notes = String::new();
    for &(rule, obstacle) in &unused {
        let (at, text) = (start(rule), names.rule(rule).replace(char::is_control, " "));
        notes += &format!(
            "{}:{}: `{text}` is not covered: {}.\n",
            at.name(),
            at.start().0,
            reason(obstacle).1
        );
    }
    if arguments.cover {
        let all = names.grammar.all_rules().filter(|&it| is_written(it)).count();
        let (sentences, used) = (count(found.len(), "sentence"), thousands(all - unused.len()));
        notes +=
            &format!("{}: {sentences}, using {used} of {}\n", input.name(), count(all, "rule"));
    } else if found.len() < wanted {
        notes += &format!(
            "{}: the search found only {}\n",
            input.name(),
            count(found.len(), "sentence")
        );
    }
    let texts: Vec<_> = found.iter().map(|it| names.source_text(it)).collect();
    if let (Some(lexer), unspelled @ 1..) =
        (input.lexer_name(), texts.iter().filter(|it| it.is_none()).count())
    {
        let sentences = count(unspelled, "sentence");
        notes += &format!(
            "{}: tokens are printed for {sentences}, since no text was found that {lexer} turns into them\n",
            input.name()
        );
    }
    let _ = std::io::stderr().write_all(notes.as_bytes());
    let line = |(text, tokens): (Option<String>, &Vec<Symbol>)| match text {
        Some(text) if text.ends_with('\n') => text,
        text => text.unwrap_or_else(|| names.input(tokens)) + "\n",
    };
    Ok(texts.into_iter().zip(&found).map(line).collect())
}

/// For JSON, and in words.
fn reason(obstacle: Obstacle) -> (&'static str, &'static str) {
    match obstacle {
        Obstacle::Useless => ("useless", "no sentence of the grammar uses it"),
        Obstacle::NeedsError => ("needs-error", "only error recovery uses it"),
        Obstacle::NeverReduced => ("never-reduced", "another action always wins against it"),
        Obstacle::NeedsUnusableRule => {
            ("needs-unusable-rule", "it needs a rule that is never reduced")
        }
        _ => ("not-found", "no input that uses it was found"),
    }
}
