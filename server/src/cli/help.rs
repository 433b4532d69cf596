//! What the program says about itself: `help`, `completions`, `man` and `schema`.

use std::io::Write;

use clap::builder::PossibleValuesParser;
use clap::error::ErrorKind;
use clap_complete::Shell;
use clap_mangen::Man;
use grammar_syntax::Dialect;

use super::output::{Status, print};
use crate::code::Code;
use crate::workspace::schema::schema;
use crate::workspace::settings::method_names;

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// Print the script that completes this program's commands and flags in a shell
    Completions {
        #[arg(value_enum)]
        shell: Shell,
    },
    /// Print the manual page, as roff
    Man,
    /// Print the JSON schema of grammar-lsp.toml
    Schema,
    /// Explain a command, or a diagnostic code such as shift-reduce
    Help {
        /// A command, a diagnostic code, or `codes` for the list of codes
        topic: Option<String>,
    },
}

pub(super) fn run(command: &Command, mut program: clap::Command) -> Status {
    if let Command::Completions { .. } = command {
        program = program.mut_subcommands(|it| it.mut_args(with_values));
    }
    program.build();
    print(&match command {
        Command::Completions { shell } => completions(program, *shell),
        Command::Man => {
            let mut page = Vec::new();
            man(&program, &mut page).expect("memory can be written");
            String::from_utf8_lossy(&page).into_owned()
        }
        Command::Schema => format!("{:#}\n", schema()),
        Command::Help { topic } => return help(program, topic.as_deref()),
    })
}

/// These arguments have parsers of our own, for their messages, so clap does not know their values.
fn with_values(argument: clap::Arg) -> clap::Arg {
    let codes = || sorted_codes().into_iter().map(Code::name);
    let values: Vec<&'static str> = match argument.get_id().as_str() {
        "method" => method_names().collect(),
        "dialect" => Dialect::ALL.iter().map(|it| it.name()).collect(),
        "allow" => codes().collect(),
        "topic" => codes().chain(["codes"]).collect(),
        _ => return argument,
    };
    argument.value_parser(PossibleValuesParser::new(values))
}

fn completions(mut program: clap::Command, shell: Shell) -> String {
    let (name, mut script) = (program.get_name().to_owned(), Vec::new());
    clap_complete::generate(shell, &mut program, name, &mut script);
    let script = String::from_utf8_lossy(&script);
    match shell {
        // `clap_complete` spells the hyphen of our name in two ways, so no command's flags would match.
        Shell::Bash => script.replace("grammar__subcmd__lsp", "grammar__lsp"),
        _ => script.into_owned(),
    }
}

fn help(mut program: clap::Command, topic: Option<&str>) -> Status {
    let Some(topic) = topic else { return print(&program.render_long_help().to_string()) };
    if let Some(command) = program.find_subcommand_mut(topic) {
        return print(&command.render_long_help().to_string());
    } else if topic == "codes" {
        let width = Code::all().map(|it| it.name().len()).max().unwrap_or(0);
        let line = |code: Code| format!("{:width$}  {}\n", code.name(), code.summary());
        return print(&sorted_codes().into_iter().map(line).collect::<String>());
    }
    match Code::parse(topic) {
        Ok(code) => print(&code.help()),
        Err(reason) => {
            let commands: Vec<_> = program.get_subcommands().map(|it| it.get_name()).collect();
            let message = format!("{reason}. The commands are {}.\n", commands.join(", "));
            let _ = clap::Error::raw(ErrorKind::InvalidValue, message).print();
            Status::Failed
        }
    }
}

fn sorted_codes() -> Vec<Code> {
    let mut codes: Vec<Code> = Code::all().collect();
    codes.sort_by_key(|it| it.name());
    codes
}

/// One page for all commands, where `clap_mangen` would write a page for each.
fn man(program: &clap::Command, out: &mut Vec<u8>) -> std::io::Result<()> {
    let page = Man::new(program.clone());
    page.render_title(out)?;
    page.render_name_section(out)?;
    page.render_synopsis_section(out)?;
    page.render_description_section(out)?;
    page.render_options_section(out)?;
    writeln!(out, ".SH COMMANDS")?;
    for command in program.get_subcommands() {
        let (page, mut sections) = (Man::new(command.clone()), Vec::new());
        page.render_synopsis_section(&mut sections)?;
        page.render_description_section(&mut sections)?;
        page.render_options_section(&mut sections)?;
        writeln!(out, ".SS {}", command.get_name())?;
        for line in String::from_utf8_lossy(&sections).lines() {
            writeln!(out, "{}", if line.starts_with(".SH") { ".PP" } else { line })?;
        }
    }
    writeln!(out, ".SH DIAGNOSTICS")?;
    let roff = |text: &str| text.replace('\\', "\\e").replace('-', "\\-");
    for code in sorted_codes() {
        writeln!(out, ".TP\n.B {}\n\\&{}", roff(code.name()), roff(&code.summary()))?;
    }
    writeln!(out, ".SH EXIT STATUS\n{}", roff(super::EXIT_CODES))
}
