//! Finding a comment that lost its `*/`, and so ran on to the end of the next one.
//!
//! The generator reads it that way too, so it is blamed only if the file has faults and ending it
//! early mends some.

use super::read_with;
use crate::builder::span;
use crate::{Problem, ProblemKind, Severity, Syntax};

/// How many other readings are tried.
const MOST_SUSPECTS: usize = 4;

/// `suspects` are the starts of the comments that hold another `/*`.
pub(super) fn best_reading(text: &str, plain: Syntax, suspects: &[usize]) -> Syntax {
    let plain_faults = if suspects.is_empty() { 0 } else { plain.faults() };
    let mut tried = suspects.iter().take(if plain_faults == 0 { 0 } else { MOST_SUSPECTS });
    let better = tried.find_map(|&start| {
        let (syntax, _) = read_with(text, plain.dialect, Some(start));
        // A damaged reading holds faults back, so it may only seem to have fewer.
        let is_better = syntax.faults() < plain_faults && (plain.damaged || !syntax.damaged);
        is_better.then_some((start, syntax))
    });
    let Some((start, mut syntax)) = better else { return plain };
    let range = span(start, start + 2);
    let problem = Problem {
        kind: ProblemKind::SyntaxError,
        severity: Severity::Error,
        range,
        message: "this comment has no closing `*/`, so it runs on through the next comment"
            .to_owned(),
        related: Vec::new(),
        fix: None,
    };
    let index = syntax.problems.partition_point(|it| it.range.start() < range.start());
    syntax.problems.insert(index, problem);
    syntax.damaged = true;
    syntax
}

/// Whether a comment in `text` may hold another `/*`, as far as that shows without lexing.
pub(super) fn may_hold_a_suspect(text: &str) -> bool {
    let mut pieces = text.split("/*").skip(1);
    let mut is_open = false;
    pieces.any(|piece| std::mem::replace(&mut is_open, !piece.contains("*/")))
}
