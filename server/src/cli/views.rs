//! The commands that print a view of the grammar.

use std::path::PathBuf;

use serde_json::{Value, json};

use super::Failure;
use super::input::Reading;
use super::output::{Answer, Status, for_file, verdict};
use crate::db::NoTables;
use crate::views::{self, Format, Refusal, Request, View};

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// Print the item sets, the ACTION and GOTO table, and where lookaheads come from
    Tables {
        #[command(flatten)]
        common: Common,
        /// What to show
        #[arg(long, value_enum, default_value_t)]
        view: View,
        /// Show only this state, in full
        #[arg(long, value_name = "N")]
        state: Option<usize>,
        /// Show the rules that make this token a lookahead in the state
        #[arg(
            long,
            value_name = "TOKEN",
            requires = "state",
            conflicts_with = "view",
            allow_hyphen_values = true
        )]
        why: Option<String>,
        /// Name LALR(1) states by the canonical states that they merge: 36, 47, 89
        #[arg(long)]
        merged: bool,
    },
    /// Print which nonterminals are nullable, and their FIRST and FOLLOW sets
    Sets {
        #[command(flatten)]
        common: Common,
        /// Show only this nonterminal, in full
        #[arg(long, value_name = "NAME")]
        symbol: Option<String>,
        /// Show the rules that put this token in FIRST or FOLLOW
        #[arg(long, value_name = "TOKEN", allow_hyphen_values = true)]
        why: Option<String>,
        /// Put ε in FIRST of each nullable nonterminal
        #[arg(long)]
        epsilon: bool,
    },
    /// Say whether the grammar is LL(1), LR(0), SLR(1), LALR(1) and LR(1), and why not
    Classify {
        #[command(flatten)]
        common: Common,
    },
    /// Run the parser on one input, and print its steps, derivation and tree
    Trace {
        #[command(flatten)]
        common: Common,
        /// The input: tokens by name, alias or literal, such as "id+(id)"; or a sentential form, "E + id"
        #[arg(allow_hyphen_values = true)]
        tokens: String,
        /// Go on after errors, with the generator's default reductions and error recovery
        #[arg(long)]
        recover: bool,
        /// Show every parse of an ambiguous input, up to N of them [default: 10]
        #[arg(long, value_name = "N", num_args = 0..=1, require_equals = true, default_missing_value = "10", conflicts_with = "recover")]
        all_parses: Option<usize>,
        #[command(flatten)]
        lecture: Lecture,
    },
}

/// The ways in which lectures show a trace.
#[derive(Clone, Copy, clap::Args)]
pub(super) struct Lecture {
    /// Run the LL(1) parser instead, and show the leftmost derivation
    #[arg(long, conflicts_with_all = ["recover", "all_parses", "lecture_stack", "merged"])]
    top_down: bool,
    /// Show the leftmost derivation instead of the rightmost
    #[arg(long)]
    leftmost: bool,
    /// Show states and symbols in one stack: 0 ( 2 L 4
    #[arg(long)]
    lecture_stack: bool,
    /// Name LALR(1) states by the canonical states that they merge: 36, 47, 89
    #[arg(long)]
    merged: bool,
}

#[derive(clap::Args)]
pub(super) struct Common {
    /// The grammar, or - for standard input
    file: PathBuf,
    /// csv is for tables, and dot for graphs and trees
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Do not shorten long sets and lists
    #[arg(long)]
    full: bool,
    /// Keep the rules that derive no sentence, as in E → E + E without a base case
    #[arg(long)]
    fragment: bool,
    #[command(flatten)]
    reading: Reading,
}

pub(super) fn run(command: &Command) -> Status {
    let (common, request) = request(command);
    let request = Request {
        format: Some(common.format),
        full: common.full,
        fragment: common.fragment,
        ..request
    };
    for_file(&common.file, &common.reading.settings(), |input| {
        let status = verdict(input);
        let shown =
            views::render(&input.analysis, &request, None).map_err(|refusal| match refusal {
                Refusal::Call(message) => Failure::from(message),
                Refusal::NoTables(reason) if common.format == Format::Json => {
                    Failure::from(reason).with_json(empty_answer(command))
                }
                Refusal::NoTables(reason @ NoTables::Unproductive) => Failure {
                    message: format!("{reason}; --fragment keeps the rules that have no base case"),
                    ..reason.into()
                },
                Refusal::NoTables(reason) => reason.into(),
            })?;
        let own = if shown.rejects { Status::Findings } else { Status::Fine };
        Ok(Answer { text: shown.text.text, status: status.max(own) })
    })
}

fn empty_answer(command: &Command) -> Value {
    match command {
        Command::Tables { view: View::Ll1, .. } => json!({"rules": [], "table": {}}),
        Command::Tables { .. } => json!({"rules": [], "states": []}),
        Command::Sets { .. } => json!({"sets": {}}),
        Command::Classify { .. } => json!({"classes": {}}),
        Command::Trace { .. } => json!({"accepted": false, "steps": []}),
    }
}

fn request(command: &Command) -> (&Common, Request) {
    let or_why = |view, token: &Option<String>| Request {
        view: if token.is_some() { View::Why } else { view },
        token: token.clone(),
        ..Request::default()
    };
    match command {
        Command::Tables { common, view, state, why, merged } => {
            (common, Request { state: *state, merged: *merged, ..or_why(*view, why) })
        }
        Command::Sets { common, symbol, why, epsilon } => (
            common,
            Request { symbol: symbol.clone(), epsilon: *epsilon, ..or_why(View::Sets, why) },
        ),
        Command::Classify { common } => (common, or_why(View::Classify, &None)),
        Command::Trace { common, tokens, recover, all_parses, lecture } => {
            let (input, recover, parses) = (Some(tokens.clone()), *recover, *all_parses);
            let Lecture { top_down, leftmost, lecture_stack, merged } = *lecture;
            (
                common,
                Request {
                    input,
                    recover,
                    parses,
                    top_down,
                    leftmost,
                    lecture_stack,
                    merged,
                    ..or_why(View::Trace, &None)
                },
            )
        }
    }
}
