//! What Menhir and Lemon object to besides conflicts, on seeded random grammars.

use super::random::Sketch;
use super::{check, generate};

/// Whether we report the code, and whether as an error.
fn reports(answer: &serde_json::Value, code: &str, severity: &str) -> bool {
    let mut found = answer["diagnostics"].as_array().unwrap().iter();
    found.any(|it| it["code"] == code && it["severity"] == severity)
}

#[test]
fn menhir_finds_the_same_loops_and_end_of_stream_conflicts() {
    let mut seen = [0; 4];
    for seed in 0..160 {
        let grammar = Sketch::new(seed).menhir();
        // Most random grammars have such a conflict unless a last token ends them.
        let ended = grammar.replace("s: a {", "s: a EOF {").replace("%token A", "%token EOF A");
        let grammar = if seed % 4 == 0 { ended } else { grammar };
        let (answer, (succeeded, said)) = (check("menhir", &grammar), generate("menhir", &grammar));
        // Menhir stops at this error, and does not look for the others.
        let is_empty = said.contains("{epsilon}");
        assert_eq!(reports(&answer, "only-empty-input", "error"), is_empty, "{grammar}");
        if is_empty {
            continue;
        }
        let theirs =
            ["is cyclic", "hidden left recursion", "end-of-stream"].map(|it| said.contains(it));
        let ours = [
            reports(&answer, "cyclic-grammar", "error"),
            reports(&answer, "hidden-left-recursion", "error"),
            succeeded && reports(&answer, "end-of-stream", "warning"),
        ];
        assert_eq!(ours, theirs, "{grammar}{said}");
        seen[theirs.iter().position(|&it| it).unwrap_or(3)] += 1;
    }
    assert!(seen.iter().all(|&it| it >= 2), "{seen:?}");
}

/// Beside `%nonassoc` and choices of tokens, Lemon finds more than we do.
#[test]
fn lemon_cannot_reduce_what_we_say_it_cannot() {
    let mut found = 0;
    for seed in 0..160 {
        let grammar = Sketch::new(seed).lemon();
        let said = generate("lemon", &grammar).1;
        // It crashes on some cycles, before it prints its statistics.
        if said.contains("Parser statistics") {
            let theirs = said.contains("can not be reduced");
            let ours = reports(&check("lemon", &grammar), "never-reduced", "error");
            assert!(theirs || !ours, "{grammar}");
            found += usize::from(ours);
        }
    }
    assert!(found >= 34, "only {found} were found");
}
