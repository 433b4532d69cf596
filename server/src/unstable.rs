//! Ways in for the project's own tests, benchmark and fuzz targets. Any release may change them.

use std::time::{Duration, Instant};

use lr_analysis::{Phase, Tables};

use crate::db::Analysis;
use crate::diagnostics::{Code, diagnostics};
use crate::explanation;
use crate::workspace::settings::{KEYS, Settings};

/// Every diagnostic code.
pub fn codes() -> Vec<&'static str> {
    Code::all().map(Code::name).collect()
}

/// The key of every setting.
pub fn settings() -> Vec<&'static str> {
    KEYS.iter().map(|key| key.name).collect()
}

/// How long each step from a text to its diagnostics takes; empty if it has no tables.
pub fn phases(file_name: &str, text: &str) -> Vec<(&'static str, Duration)> {
    let (mut times, text) = (Vec::new(), text.to_owned());
    let mut clock = Instant::now();
    let mut lap =
        |name| times.push((name, std::mem::replace(&mut clock, Instant::now()).elapsed()));
    let analysis = Analysis::of(file_name, text, Settings::default());
    analysis.syntax();
    lap("read");
    let Ok(grammar) = analysis.grammar() else { return Vec::new() };
    lap("lower");
    let Ok(sets) = analysis.sets() else { return Vec::new() };
    lap("FIRST sets");
    let mut finished = |phase| {
        lap(match phase {
            Phase::Lr0 => "LR(0)",
            Phase::Lookaheads => "lookaheads",
            Phase::Conflicts => "conflicts",
            _ => "splitting states",
        });
    };
    let (grammar, method) = (grammar.clone(), analysis.method());
    let tables = Tables::observed(grammar, sets.clone(), method, &|| (), &mut finished);
    if tables.is_err() || analysis.automaton().is_err() {
        return Vec::new();
    }
    let began = Instant::now();
    std::hint::black_box(diagnostics(&analysis, None));
    times.push(("diagnostics", began.elapsed()));
    times
}

/// Takes a text all the way to the explanations of its conflicts, and returns those.
pub fn explanations(file_name: &str, text: &str) -> String {
    let analysis = Analysis::of(file_name, text, Settings::default());
    let page = analysis.automaton().map(|automaton| explanation::page(&analysis, automaton, None));
    for diagnostic in diagnostics(&analysis, None) {
        let range = std::ops::Range::<usize>::from(diagnostic.range);
        assert!(text.get(range).is_some(), "{diagnostic:?} lies outside the text");
    }
    page.unwrap_or_default().text().text
}
