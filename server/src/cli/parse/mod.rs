//! `parse`: text files through the lexer and the parser.

mod json;
mod saving;
mod text;

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use lr_analysis::simulate::Node;

use super::Failure;
use super::input::{Input, Reading, open};
use super::output::{Answer, Status, conclude, for_file, print};
use crate::db::File;
use crate::db::lexer::parse::{self, MAX_INPUT_BYTES, Outcome, TextParser};
use crate::db::lexer::scan::{MAX_KEPT_TOKENS, NoParser};
use crate::db::names::Names;
use crate::diagnostics::rejection::{Rejection, rejection};
use crate::workspace::files::absolute;

/// A tree takes a hundred times the memory of its text.
const MAX_TREE_TOKENS: usize = 200_000;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The grammar
    grammar: PathBuf,
    /// The texts to parse; `-` reads standard input
    #[arg(required = true, value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Print the tokens, each with the rule of the lexer that made it
    #[arg(long)]
    tokens: bool,
    /// Print the parse tree
    #[arg(long)]
    tree: bool,
    /// List the alternatives that no accepted input uses
    #[arg(long)]
    coverage: bool,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    Text,
    Json,
}

/// One input, parsed.
struct Parsed<'a> {
    grammar: &'a Input,
    names: Names<'a>,
    name: String,
    file: Arc<File>,
    outcome: Outcome,
    rejection: Option<Rejection>,
    tree: Vec<Node>,
}

pub(super) fn run(arguments: &Arguments) -> Status {
    for_file(&arguments.grammar, &arguments.reading.settings(), |grammar| {
        let outcome =
            grammar.analysis.with_text_parser(|parser| parse_all(arguments, grammar, parser));
        outcome.unwrap_or_else(|reason| Err(failure(arguments, grammar, reason)))
    })
}

/// A fault in the two files is a finding, as it is for `check`.
fn failure(arguments: &Arguments, grammar: &Input, reason: NoParser) -> Failure {
    let message = reason.to_string();
    let status = match reason {
        NoParser::NoTables(reason) => Failure::from(reason).status,
        NoParser::BrokenGrammar | NoParser::BrokenLexer(_) => Status::Findings,
        NoParser::NoGrammar
        | NoParser::NoLexer
        | NoParser::UnreadLexer(_)
        | NoParser::Explosion(_) => Status::Failed,
    };
    let answered = arguments
        .inputs
        .iter()
        .filter(|_| arguments.format == Format::Json && status == Status::Findings);
    Failure {
        stand_in: answered.map(|it| json::refusal(grammar, it, &message)).collect(),
        message,
        status,
    }
}

fn parse_all(
    arguments: &Arguments,
    grammar: &Input,
    parser: &TextParser,
) -> Result<Answer, Failure> {
    let names = Names::of(&grammar.analysis)?;
    let mut is_used = vec![false; names.grammar.rules().len()];
    let mut one = |path| parse_one(arguments, grammar, parser, path, &mut is_used);
    let statuses = arguments.inputs.iter().map(|path| conclude(path, Ok(one(path))));
    let status = statuses.max().unwrap_or(Status::Fine);
    if !arguments.coverage {
        return Ok(Answer { text: String::new(), status });
    }
    let written = names.grammar.rules().filter(|&it| {
        let lhs = &names.syntax[names.production(it).lhs];
        names.grammar.lhs(it) != names.grammar.accept()
            && lhs.origin != grammar_syntax::Origin::MidRuleAction
    });
    let (used, unused): (Vec<_>, Vec<_>) = written.partition(|it| is_used[it.index()]);
    let text = match arguments.format {
        Format::Text => text::coverage(grammar, names, used.len(), &unused),
        Format::Json => json::coverage(grammar, names, used.len(), &unused),
    };
    Ok(Answer { text: String::new(), status: print(&text).max(status) })
}

/// Marks the rules that an accepted input uses, if coverage is asked for.
fn parse_one(
    arguments: &Arguments,
    grammar: &Input,
    parser: &TextParser,
    path: &Path,
    is_used: &mut [bool],
) -> Result<Answer, Failure> {
    let names = Names::of(&grammar.analysis)?;
    let (bytes, name) = (read(path)?, path.display().to_string());
    let wants_more = arguments.tokens
        || arguments.tree
        || arguments.coverage
        || arguments.format == Format::Json;
    if !wants_more && let Some(count) = parser.accepts_plainly(&bytes) {
        return Ok(Answer { text: text::accepted(grammar, &name, count), status: Status::Fine });
    }
    let outcome = parser.parse(&bytes);
    let file = Arc::new(File { path: absolute(path), text: Arc::new(readable(&bytes)) });
    let (mut tree, count) = (Vec::new(), outcome.scan.words.len());
    let most = if arguments.tree { MAX_TREE_TOKENS } else { MAX_KEPT_TOKENS };
    match &outcome.failure {
        Some(parse::Failure::TooLarge(reason)) => {
            return Err(format!("it is too large to parse: {reason}").into());
        }
        _ if count > most
            && (arguments.tree || arguments.tokens || arguments.format == Format::Json) =>
        {
            return Err(format!(
                "it has more than the {} tokens that can be printed so",
                crate::phrases::thousands(most)
            )
            .into());
        }
        None if arguments.tree => tree = parser.tree(&outcome.scan).map_err(|it| it.to_string())?,
        _ => {}
    }
    if outcome.failure.is_none() && arguments.coverage {
        parser.reductions(&outcome.scan, |rule| is_used[rule.index()] = true);
    }
    let status = if outcome.failure.is_none() { Status::Fine } else { Status::Findings };
    let mut rejection = rejection(&grammar.analysis, &outcome, &file);
    if let Some(Rejection { place, cause, .. }) = &mut rejection
        && let Some(sentence) = saving::cause(&bytes, place.range.start().into())
    {
        *cause = Some((sentence.to_owned(), place.clone()));
    }
    let parsed = Parsed { grammar, names, name, file, outcome, rejection, tree };
    let text = match arguments.format {
        Format::Text => text::render(&parsed, arguments.tokens),
        Format::Json => json::render(&parsed, arguments.tree),
    };
    Ok(Answer { text, status })
}

/// A lexer reads bytes, so they are taken as they are.
fn read(path: &Path) -> Result<Vec<u8>, String> {
    let most = MAX_INPUT_BYTES as u64 + 1;
    let mut bytes = Vec::new();
    let (source, length) = open(path)?;
    bytes.reserve(length.min(most) as usize + 1);
    match source.take(most).read_to_end(&mut bytes) {
        Ok(..=MAX_INPUT_BYTES) => Ok(bytes),
        Ok(_) => {
            Err(format!("it is larger than the limit of {} MB for an input", MAX_INPUT_BYTES >> 20))
        }
        Err(error) => Err(format!("cannot read it: {error}")),
    }
}

/// With `?` for each byte that is not UTF-8, so that offsets stay the same.
fn readable(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text.extend(chunk.invalid().iter().map(|_| '?'));
    }
    text
}

impl Parsed<'_> {
    fn text_of(&self, word: usize) -> &str {
        let lexeme = self.outcome.scan.words[word].lexeme;
        let place = crate::diagnostics::rejection::place_in(
            &self.file,
            lexeme.start as usize,
            lexeme.end as usize,
        );
        &self.file.text[place.range]
    }

    /// By rule of the lexer.
    fn lexer_lines(&self) -> Vec<usize> {
        let Some(lexer) = self.grammar.analysis.lexer() else { return Vec::new() };
        let lines = crate::lines::Lines::new(lexer.text());
        lexer.lexer().rules.iter().map(|it| lines.line(it.range.start())).collect()
    }
}
