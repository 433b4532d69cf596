//! `cargo bench --bench compare -- GRAMMAR.y...` times each phase, the `check` command and edits
//! through the real server, beside bison and byacc in the same run. It first times `parse` beside
//! a compiled parser.

mod editing;
mod fixes;
mod parsing;
mod peers;
mod sentences;
#[path = "../support/mod.rs"]
mod support;

use std::path::Path;
use std::time::{Duration, Instant};

const ROUNDS: usize = 15;

fn main() {
    let files: Vec<String> = std::env::args().skip(1).filter(|it| !it.starts_with("--")).collect();
    if files.is_empty() {
        eprintln!("usage: cargo bench --bench compare -- GRAMMAR.y...");
    }
    parsing::measure();
    // Cargo runs a benchmark in its package's folder, and users name files from the root.
    files.iter().for_each(|file| measure(&support::path(file)));
}

fn measure(file: &Path) {
    let bytes = std::fs::read(file).unwrap_or_else(|error| panic!("{}: {error}", file.display()));
    let (name, text) =
        (file.file_name().unwrap().to_string_lossy(), String::from_utf8_lossy(&bytes));
    let bison = peers::bison(file, "lalr");
    println!("\n{name}: median of {ROUNDS} runs, and how many times faster than Bison\n");

    let runs: Vec<_> = (0..ROUNDS).map(|_| grammar_lsp::unstable::phases(&name, &text)).collect();
    for (index, (phase, _)) in runs[0].iter().enumerate() {
        row(phase, Some(median(runs.iter().map(|run| run[index].1))), None);
    }
    println!();
    row("bison -fsyntax-only", bison, None);
    row("byacc", peers::byacc(file), bison);
    row("check", peers::check(file, &[]), bison);
    let ielr = peers::bison(file, "ielr");
    row("bison, IELR", ielr, None);
    row("check --method ielr", peers::check(file, &["--method", "ielr"]), ielr);
    println!();
    fixes::measure(&name, &text, bison);
    sentences::measure(file, &text, bison);
    println!();
    editing::measure(file, &text, bison);
}

fn row(what: &str, time: Option<Duration>, peer: Option<Duration>) {
    let Some(time) = time else {
        return println!("  {what:32} not installed, or it refuses the file");
    };
    let ratio = peer.map(|it| format!("{:9.1}×", it.div_duration_f64(time))).unwrap_or_default();
    println!("  {what:32}{:9.2} ms{ratio}", time.as_secs_f64() * 1000.0);
}

fn median(times: impl Iterator<Item = Duration>) -> Duration {
    let mut times: Vec<_> = times.collect();
    times.sort();
    times[times.len() / 2]
}

fn timed(action: impl FnOnce()) -> Duration {
    let began = Instant::now();
    action();
    began.elapsed()
}
