//! `// accept:` and `// reject:` comments, parsed again on each edit.

use grammar_syntax::ProblemKind;
use grammar_syntax::sentence::{Example, examples};
use lr_analysis::course::Ending;
use text_size::TextRange;

use super::Tracer;
use crate::db::Analysis;
use crate::features::diagnostics::{Code, Diagnostic, Severity};
use crate::features::phrases;
use crate::markup::ticked;

const MAX_EXAMPLES: usize = 1000;

/// Reports the examples that no longer hold.
pub(crate) fn check_examples(analysis: &Analysis, found: &mut Vec<Diagnostic>) {
    let examples = examples(analysis.text(), analysis.syntax());
    if examples.is_empty() || !analysis.is_complete() {
        return;
    }
    let Ok(tracer) = Tracer::new(analysis) else { return };
    found.extend(examples.iter().take(MAX_EXAMPLES).filter_map(|it| check(analysis, &tracer, it)));
    if let Some(first_unchecked) = examples.get(MAX_EXAMPLES) {
        let message =
            format!("Only the first {} examples are checked.", phrases::thousands(MAX_EXAMPLES));
        found.push(past_limit(first_unchecked.range, message));
    }
}

fn check(analysis: &Analysis, tracer: &Tracer, example: &Example) -> Option<Diagnostic> {
    let input = &analysis.text()[example.input];
    let words = match tracer.read(input) {
        Ok(words) => words,
        Err(range) => return Some(unreadable(tracer, example, input, range)),
    };
    let trace = match tracer.trace(&words) {
        Ok(trace) => trace,
        Err(limit) => return Some(past_limit(example.range, format!("Not checked: {limit}."))),
    };
    let could_accept = trace.other_choices_accept == Some(true);
    // A GLR parser tries every choice. Where that takes too long, nothing is claimed.
    let rejection = match trace.other_choices_accept {
        _ if !analysis.syntax().options.glr || trace.run.ending == Ending::Accepted => {
            tracer.rejection(&trace)
        }
        Some(true) => None,
        None if trace.met_conflict() => return None,
        _ => tracer.rejection(&trace),
    };
    let message = match (example.accepts, rejection) {
        (true, Some(reason)) => {
            let hint =
                if could_accept { " Another choice at a conflict would accept it." } else { "" };
            format!("This example is rejected: {}.{hint}", ticked(&reason))
        }
        (false, None) => "This example is accepted, but should be rejected.".to_owned(),
        _ => return None,
    };
    Some(Diagnostic::new(Code::FAILED_EXAMPLE, Severity::Warning, example.range, message))
}

/// A comment that happens to start with "accept:" must not fail a build.
fn unreadable(tracer: &Tracer, example: &Example, input: &str, unknown: TextRange) -> Diagnostic {
    const SAMPLE: usize = 20;
    let words = input.split_whitespace().take(SAMPLE);
    let strangers = words.clone().filter(|it| tracer.read(it).is_err()).count();
    let is_prose = strangers > 1 && 2 * strangers > words.count();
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

fn past_limit(range: TextRange, message: String) -> Diagnostic {
    Diagnostic::new(ProblemKind::LimitExceeded.into(), Severity::Warning, range, message)
}
