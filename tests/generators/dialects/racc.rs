//! Conflict counts and verdicts, against Racc.

use std::path::Path;
use std::process::Command;

use super::peer::{Peer, Verdict, printed_verdicts};
use super::random::Sketch;

const RACC: Peer = Peer { dialect: "racc", extension: "y", generate };

/// What the `racc` command does, without starting Ruby for each file.
const SCRIPT: &str = r#"
require 'racc'
require 'racc/grammarfileparser'
ARGV.each do |name|
  states = Racc::States.new(Racc::GrammarFileParser.new.parse(File.read(name), name).grammar)
  states.nfa
  states.dfa
  puts "verdict 0 #{states.n_srconflicts} #{states.n_rrconflicts}"
rescue StandardError
  puts 'verdict 1 0 0'
end
"#;

#[test]
fn racc_counts_as_we_do() {
    RACC.check_counts((0..300).map(|seed| write(&Sketch::new(seed))).chain([RACC.sample()]));
}

#[test]
fn racc_refuses_what_we_call_an_error() {
    RACC.check_verdicts(
        "class P\n",
        &[
            "rule\ns: A t",
            "token A\nrule\ns: A B",
            "token A\nrule\ns: A '+'",
            "token A s\nrule\ns: A",
            "rule\ns: A { val[3] } B { x = %w(a) }",
            "rule\ns: A { x =~ /}/; \"#{y}\" }\nend",
            "rule\ns: A =B =C",
            "rule\ns: s A",
            "prechigh\nleft A\nrule\ns: A",
            "prechigh\nnonassoc P\npreclow\nrule\ns: A =P",
            "convert\nA ':a'\nend\nrule\ns: A",
            "options no_result_var\nrule\ns: A",
            "options fast\nrule\ns: A",
            "expect 1\nrule\ns: A",
            "expect 1\nexpect 2\nrule\ns: A",
            "start t\nrule\ns: A\nt: s",
            "rule\ns: A\nend\n---- inner\ndef x; end",
            "rule\ns: A\nend\n---- middle\n",
            "rule\nend",
        ],
    );
}

/// An alternative that would yield in Happy gets a mid-rule action.
fn write(sketch: &Sketch) -> String {
    let levels: String =
        sketch.levels.iter().map(|(side, token)| format!("{side} {token}\n")).collect();
    let table = if levels.is_empty() { levels } else { format!("preclow\n{levels}prechigh\n") };
    let rules = sketch.alternatives.iter().map(|it| {
        let action = if it.yields && !it.rhs.is_empty() { "{} " } else { "" };
        format!("{}: {action}{}\n", it.lhs, it.annotated().replace("%prec ", "="))
    });
    format!("class P\n{table}rule\n{}end\n", rules.collect::<String>())
}

fn generate(folder: &Path, files: &[String]) -> Vec<Verdict> {
    printed_verdicts(Command::new("ruby").args(["-e", SCRIPT]).args(files).current_dir(folder))
}
