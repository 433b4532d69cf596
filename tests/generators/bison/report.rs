//! Running Bison, and reading its XML report, in which each element is on a line of its own.

use std::collections::{BTreeMap, BTreeSet};
use std::process::Command;

pub(crate) struct Report {
    /// Bison ended without an error.
    pub(crate) accepted: bool,
    pub(super) automaton: Automaton,
    /// Those that conflicts make useless.
    pub(super) never_reduced: usize,
}

#[derive(Default)]
pub(super) struct Automaton {
    /// The left side and then the right, without the rules that are useless in the grammar.
    pub(super) rules: Vec<Vec<String>>,
    pub(super) states: Vec<State>,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub(super) struct State {
    /// Rules and dots.
    pub(super) kernel: BTreeSet<(usize, usize)>,
    pub(super) moves: BTreeMap<String, usize>,
    /// By rule, after precedence. Bison gives them only where it needs a lookahead.
    pub(super) lookaheads: BTreeMap<usize, BTreeSet<String>>,
}

impl Report {
    /// `None` if Bison builds no automaton.
    pub(crate) fn of(text: &str) -> Option<Self> {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("a.y"), text).unwrap();
        let mut command = Command::new("bison");
        command.args(["-Wnone", "--xml=report.xml", "a.y"]).current_dir(&folder);

        let accepted = command.output().expect("bison is installed").status.success();
        let xml = std::fs::read(folder.path().join("report.xml")).ok()?;
        let xml = String::from_utf8_lossy(&xml);
        let (grammar, states) = xml.split_once("<automaton>").unwrap();
        Some(Self {
            accepted,
            automaton: Automaton { rules: read_rules(grammar), states: read_states(states) },
            never_reduced: grammar.matches("useless-in-parser").count(),
        })
    }

    /// The shift/reduce conflicts, and the reduce/reduce ones.
    pub(crate) fn counts(&self) -> [usize; 2] {
        let mut counts = [0, 0];
        for state in &self.automaton.states {
            let all = state.lookaheads.values().flatten();
            let distinct: BTreeSet<&String> = all.clone().collect();
            counts[0] += distinct.iter().filter(|&&it| state.moves.contains_key(it)).count();
            counts[1] += all.count() - distinct.len();
        }
        counts
    }
}

fn read_rules(xml: &str) -> Vec<Vec<String>> {
    let rules = xml
        .split("<rule ")
        .skip(1)
        .filter(|it| !it.lines().next().unwrap().contains("useless-in-grammar"));
    let symbol = |line| content(line, "lhs").or_else(|| content(line, "symbol"));
    rules.map(|rule| rule.lines().filter_map(symbol).collect()).collect()
}

fn read_states(xml: &str) -> Vec<State> {
    let read = |xml: &str| {
        let (mut state, mut rule) = (State::default(), 0);
        for line in xml.lines().map(str::trim_start) {
            let number = |name| attribute(line, name).parse::<usize>().unwrap();
            if line.starts_with("<item ") {
                rule = number("rule-number");
                state.kernel.extend(Some((rule, number("dot"))).filter(|it| it.0 == 0 || it.1 > 0));
            } else if line.starts_with("<lookaheads") {
                state.lookaheads.insert(rule, BTreeSet::new());
            } else if line.starts_with("<transition ") {
                state.moves.insert(attribute(line, "symbol"), number("state"));
            } else if let Some(token) = content(line, "symbol") {
                state.lookaheads.get_mut(&rule).unwrap().insert(token);
            }
        }
        state
    };
    xml.split("<state ").skip(1).map(read).collect()
}

fn attribute(line: &str, name: &str) -> String {
    let (_, rest) = line.split_once(&format!(" {name}=\"")).unwrap();
    rest.split('"').next().unwrap().to_owned()
}

fn content(line: &str, element: &str) -> Option<String> {
    let rest = line.trim_start().strip_prefix(&format!("<{element}>"))?;
    rest.split('<').next().map(str::to_owned)
}
