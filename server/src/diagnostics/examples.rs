//! `// accept:` and `// reject:` comments, parsed again on each edit.

use grammar_syntax::sentence::{Example, examples};
use text_size::TextRange;

use super::{Code, Diagnostic, Severity, limit_exceeded};
use crate::db::Analysis;
use crate::explanation::trace::{Trace, Tracer};
use crate::markup::ticked;
use crate::phrases;

/// The parser's steps for all the examples of a file.
const BUDGET: usize = 500_000;
/// What a rejection, which tries every token, and a search of other choices are counted as.
const COST_OF_REJECTION: usize = 500;
const COST_OF_SEARCH: usize = 2_000;

const SENTENCE_WORDS: &[&str] = &[
    "the", "an", "any", "all", "only", "this", "that", "these", "it", "we", "is", "are", "be",
    "of", "to", "as", "with", "when", "which", "see",
];

/// Reports the examples that no longer hold.
pub(crate) fn check_examples(analysis: &Analysis, found: &mut Vec<Diagnostic>) {
    let examples = examples(analysis.text(), analysis.syntax());
    if examples.is_empty() || !analysis.is_complete() {
        return;
    }
    let Ok(tracer) = Tracer::new(analysis) else { return };
    let mut checker = Checker { analysis, tracer, spent: 0 };
    for example in &examples {
        if checker.spent > BUDGET {
            let limit = phrases::thousands(BUDGET);
            let message = format!(
                "Not checked from here on: the examples have used up the limit of {limit} steps."
            );
            return found.push(limit_exceeded(example.range, message));
        }
        found.extend(checker.check(example));
    }
}

struct Checker<'a> {
    analysis: &'a Analysis,
    tracer: Tracer<'a>,
    spent: usize,
}

impl Checker<'_> {
    fn check(&mut self, example: &Example) -> Option<Diagnostic> {
        let input = &self.analysis.text()[example.input];
        let trace = match self.tracer.read(input).map(|words| self.tracer.trace(&words)) {
            Ok(Ok(trace)) => trace,
            Ok(Err(limit)) => {
                self.spent += BUDGET / 2;
                return Some(limit_exceeded(example.range, format!("Not checked: {limit}.")));
            }
            Err(range) => {
                self.spent += COST_OF_REJECTION;
                return Some(unreadable(&self.tracer, example, input, range));
            }
        };
        let mut rejection = self.tracer.rejection(&trace);
        self.spent += trace.run.steps.len() + rejection.as_ref().map_or(0, |_| COST_OF_REJECTION);
        // A GLR parser tries every choice. Where that takes too long, nothing is claimed.
        let is_glr = self.analysis.syntax().options.glr;
        if is_glr && rejection.is_some() && self.other_choices_accept(&trace)? {
            rejection = None;
        }
        let message = match (example.accepts, rejection) {
            (true, Some(reason)) => {
                let hint = match !is_glr && self.other_choices_accept(&trace) == Some(true) {
                    true => " Another choice at a conflict would accept it.",
                    false => "",
                };
                format!("This example is rejected: {}.{hint}", ticked(&reason))
            }
            (false, None) => "This example is accepted, but should be rejected.".to_owned(),
            _ => return None,
        };
        Some(Diagnostic::new(Code::FAILED_EXAMPLE, Severity::Warning, example.range, message))
    }

    fn other_choices_accept(&mut self, trace: &Trace) -> Option<bool> {
        let answer = self.tracer.other_choices_accept(trace);
        self.spent += if answer.is_some() { COST_OF_SEARCH } else { BUDGET / 2 };
        answer
    }
}

/// A comment that happens to start with "accept:" must not fail a build.
fn unreadable(tracer: &Tracer, example: &Example, input: &str, unknown: TextRange) -> Diagnostic {
    let is_prose = is_prose(tracer, input);
    let cause = ticked(&tracer.unknown(&input[unknown]));
    let range = unknown + example.input.start();
    if example.accepts && !is_prose {
        let message = format!("This example is rejected: {cause}");
        return Diagnostic::new(Code::FAILED_EXAMPLE, Severity::Warning, range, message);
    }
    let severity = if is_prose { Severity::Hint } else { Severity::Warning };
    Diagnostic::new(
        Code::INVALID_EXAMPLE,
        severity,
        range,
        format!("Not checked as an example: {cause}"),
    )
}

/// Prose is mostly words that are no tokens. So is an example whose tokens were renamed, but that
/// keeps a token, an operator or its capitals, and has no word that only a sentence would have.
fn is_prose(tracer: &Tracer, input: &str) -> bool {
    const SAMPLE: usize = 20;
    const SHORTEST_SENTENCE: usize = 4;
    let words: Vec<&str> = input.split_whitespace().take(SAMPLE).collect();
    let mut strangers: Vec<&str> =
        words.iter().copied().filter(|it| tracer.read(it).is_err()).collect();
    let has_token = strangers.len() < words.len();
    if 2 * strangers.len() <= words.len() {
        return false;
    }
    strangers.sort_unstable();
    strangers.dedup();
    let is_english = |word: &&str| SENTENCE_WORDS.iter().any(|it| word.eq_ignore_ascii_case(it));
    let has_operator = words.iter().any(|word| {
        word.contains(['+', '*', '=', '<', '>']) || !word.contains(char::is_alphanumeric)
    });
    let is_wordy = !has_token || strangers.len() >= SHORTEST_SENTENCE;
    strangers.len() > 1
        && input.contains(char::is_lowercase)
        && (strangers.iter().any(is_english) || (is_wordy && !has_operator))
}
