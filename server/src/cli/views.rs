//! The commands that print a view of the grammar.

use std::path::PathBuf;

use serde_json::{Map, Value, json};

use super::input::Reading;
use super::output::{Answer, Status, for_each_file, verdict};
use crate::features::names::Names;
use crate::settings::method_name;

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// Print the item sets, and the ACTION and GOTO tables
    Tables(Arguments),
}

#[derive(clap::Args)]
pub(super) struct Arguments {
    file: PathBuf,
    #[arg(long, value_parser = ["json"])]
    format: String,
    #[command(flatten)]
    reading: Reading,
}

pub(super) fn run(Command::Tables(arguments): &Command) -> Status {
    for_each_file(std::slice::from_ref(&arguments.file), &arguments.reading.settings(), |input| {
        let status = verdict(input);
        let (names, tables) = (Names::of(&input.analysis)?, &input.analysis.parser()?.tables);
        let grammar = names.grammar;
        let spell = |symbols: &[_]| symbols.iter().map(|&it| names.symbol(it)).collect::<Vec<_>>();
        let rules = grammar
            .rules()
            .map(|it| json!({"lhs": names.symbol(grammar.lhs(it)), "rhs": spell(grammar.rhs(it))}));
        let states = tables.states().map(|state| {
            let moves = |tokens: bool| -> Map<String, Value> {
                let own = tables.transitions(state).filter(|it| grammar.is_token(it.symbol) == tokens);
                own.map(|it| (names.symbol(it.symbol).to_owned(), it.target.index().into())).collect()
            };
            let kernel = tables.kernel(state).iter().map(|&it| json!({"rule": grammar.rule_of(it).index(), "dot": grammar.dot(it)}));
            let reductions = tables.reductions(state).into_iter().map(|it| json!({"rule": it.rule.index(), "lookaheads": spell(&it.lookaheads)}));
            json!({"kernel": kernel.collect::<Value>(), "shifts": moves(true), "gotos": moves(false), "reductions": reductions.collect::<Value>()})
        });
        let all = json!({"method": method_name(tables.method()), "rules": rules.collect::<Value>(), "states": states.collect::<Value>()});
        Ok(Answer { text: format!("{all}\n"), status })
    })
}
