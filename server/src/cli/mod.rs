//! The command line, over the same features as the editor.

mod batch;
mod check;
mod diff;
mod explain;
mod failure;
mod fix;
mod fmt;
mod generate;
mod help;
mod input;
mod output;
mod parse;
mod places;
mod report;
mod transform;
mod views;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use self::failure::Failure;

/// Runs the command that the process's arguments name.
pub fn run() -> ExitCode {
    let status = match Arguments::parse().command {
        None => return crate::lsp::serve(),
        Some(Command::Check(arguments)) => check::run(&arguments),
        Some(Command::Explain(arguments)) => explain::run(&arguments),
        Some(Command::Fix(arguments)) => fix::run(&arguments),
        Some(Command::Diff(arguments)) => diff::run(&arguments),
        Some(Command::Generate(arguments)) => generate::run(&arguments),
        Some(Command::Parse(arguments)) => parse::run(&arguments),
        Some(Command::View(command)) => views::run(&command),
        Some(Command::Transform(command)) => transform::run(&command),
        Some(Command::Report(arguments)) => report::run(&arguments),
        Some(Command::Fmt(arguments)) => fmt::run(&arguments),
        Some(Command::About(command)) => help::run(&command, Arguments::command()),
    };
    ExitCode::from(status as u8)
}

const EXIT_CODES: &str = "Exit codes: 0 fine; 1 errors, conflicts that no %expect covers, or a \
                          rejected input; 2 a wrong call, an unreadable file or a limit passed.";

/// A language server and checker for LR grammars: Bison and other Yaccs, Lemon, Menhir, Happy, Racc,
/// Jison, CUP, PLY, yecc, LALRPOP, BNF and EBNF. With no command it serves an editor.
#[derive(Parser)]
#[command(name = "grammar-lsp", version, after_help = EXIT_CODES, args_conflicts_with_subcommands = true)]
#[command(disable_help_subcommand = true)]
struct Arguments {
    /// Serve an editor on standard input and output (the default)
    #[arg(long)]
    stdio: bool,
    /// Some editors pass it; the server takes the process from `initialize`.
    #[arg(long = "clientProcessId", hide = true)]
    client_process: Option<u32>,
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Report errors and conflicts, as the editor shows them
    Check(check::Arguments),
    /// Explain each conflict with its cause, an example and both derivations
    Explain(explain::Arguments),
    /// List the checked fixes for conflicts, or apply the best of them
    Fix(fix::Arguments),
    /// Find inputs that only one of two versions accepts, or that they group differently
    Diff(diff::Arguments),
    /// Print sentences that the parser accepts: the shortest, random ones, or a cover of the rules
    Generate(generate::Arguments),
    /// Run text files through the grammar's lexer and its parser, without compiling either
    Parse(parse::Arguments),
    #[command(flatten)]
    View(views::Command),
    #[command(flatten)]
    Transform(transform::Command),
    /// Write the grammar explorer as one self-contained HTML page
    Report(report::Arguments),
    /// Format files in place
    Fmt(fmt::Arguments),
    #[command(flatten)]
    About(help::Command),
}
