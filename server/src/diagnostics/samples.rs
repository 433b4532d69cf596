//! Samples that the parser no longer accepts, or no longer rejects.

use text_size::TextRange;

use super::rejection::rejection;
use super::{Code, Diagnostic, Severity};
use crate::db::Analysis;
use crate::db::lexer::Sample;
use crate::db::lexer::parse::Failure;
use crate::db::lexer::scan::NoParser;
use crate::lines::Lines;
use crate::phrases;
use crate::workspace::files::relative;

pub(super) fn check(analysis: &Analysis, found: &mut Vec<Diagnostic>) {
    let samples = analysis.samples();
    let home = analysis.path().parent().unwrap_or(analysis.path());
    let start = analysis.syntax().rules.first().map(|it| it.name).unwrap_or_default();
    let notice = |message| {
        Diagnostic::new(Code::INVALID_SETTING, Severity::Warning, TextRange::default(), message)
    };
    for pattern in &samples.unmatched {
        found.push(notice(format!(
            "No sample is found at `{}`.",
            relative(&home.join(pattern), home).display()
        )));
    }
    if let Some(limit) = samples.limit {
        let message = format!(
            "Some samples are not parsed: the limit is {limit} files, in a few hundred folders."
        );
        found.push(Diagnostic { severity: Severity::Information, ..notice(message) });
    }
    for sample in samples.all.iter().take_while(|_| analysis.are_samples_ready()) {
        let name = relative(&sample.path, home).display().to_string();
        match (analysis.text_of(sample), analysis.outcome_of(sample)) {
            (Err(reason), _) => {
                found.push(notice(format!("The sample {name} cannot be read: {reason}.")))
            }
            (_, Err(NoParser::NoLexer)) => {
                return found.push(notice("The samples are not parsed: no flex lexer was found. Name one with the setting `lexer`.".into()));
            }
            // Another diagnostic says why.
            (_, Err(_)) => return,
            _ => found.extend(verdict(analysis, sample, &name, start)),
        }
    }
}

fn verdict(
    analysis: &Analysis,
    sample: &Sample,
    name: &str,
    start: TextRange,
) -> Option<Diagnostic> {
    let (file, outcome) = (analysis.text_of(sample).ok()?, analysis.outcome_of(sample).ok()?);
    let failure = outcome.and_then(|it| it.failure.as_ref());
    let is_undecided = matches!(failure, Some(Failure::UnknownToken(_) | Failure::TooLarge(_)));
    if failure.is_none() == sample.is_valid && !is_undecided {
        return None;
    }
    let is_guessed = outcome.is_some_and(|it| it.guessed);
    let severity =
        if is_guessed || is_undecided { Severity::Information } else { Severity::Warning };
    let doubt = if is_guessed && !is_undecided {
        " This rests on a guess at what the lexer's code does."
    } else {
        ""
    };
    let Some(rejection) = outcome.and_then(|it| rejection(analysis, it, file)) else {
        let message = format!("The sample {name} is accepted, and should be rejected.{doubt}");
        let related = vec![(file.place(TextRange::default()), "the sample".to_owned())];
        return Some(Diagnostic {
            related,
            ..Diagnostic::new(Code::FAILED_SAMPLE, severity, start, message)
        });
    };
    let line = Lines::new(&file.text).line(rejection.place.range.start());
    let fate = if is_undecided { "is not parsed to its end" } else { "is rejected" };
    let mut message = format!("The sample {name} {fate}, on line {line}: {}.", rejection.headline);
    let label = phrases::capitalized(rejection.headline.split("; expected ").next()?);
    let mut related = vec![(rejection.place, label)];
    if let Some((sentence, place)) = rejection.cause {
        message += &format!(" {sentence}");
        related.extend(place.file.is_some().then(|| (place, "this rule of the lexer".to_owned())));
    }
    let place = rejection.rule.filter(|it| !it.is_empty()).unwrap_or(start);
    Some(Diagnostic {
        related,
        ..Diagnostic::new(Code::FAILED_SAMPLE, severity, place, message + doubt)
    })
}
