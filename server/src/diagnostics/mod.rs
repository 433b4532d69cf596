//! Everything that is wrong with a file, for the editor and for `check` alike.

pub(crate) mod allow;
mod baseline;
mod conflicts;
pub(crate) mod examples;
mod expectations;
pub(crate) mod inherited;
pub(crate) mod lexer;
mod lost_input;
mod objections;
pub(crate) mod precedence;
mod recovery_loop;
pub(crate) mod rejection;
mod right_recursion;
mod samples;
mod settings;
mod suggestions;
mod symbols;
#[cfg(test)]
mod tests;
mod token_choices;
mod verdicts;

use std::sync::Arc;

use grammar_syntax::{Problem, ProblemKind};
use text_size::TextRange;

pub(crate) use crate::code::Code;
pub(crate) use baseline::Baseline;
pub(crate) use grammar_syntax::Severity;
pub(crate) use suggestions::similar_symbols;

use crate::db::{Analysis, File, NoTables, Place};
use crate::phrases;
use crate::workspace::settings::method_title;

/// The most that a file shows. Each source may stop one past it.
pub(crate) const MAX_DIAGNOSTICS: usize = 1000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Diagnostic {
    pub(crate) code: Code,
    pub(crate) severity: Severity,
    /// `None` for the text of the grammar.
    pub(crate) file: Option<Arc<File>>,
    pub(crate) range: TextRange,
    pub(crate) message: String,
    pub(crate) related: Vec<(Place, String)>,
    /// Editors fade the text.
    pub(crate) unnecessary: bool,
    /// A conflict or a loss that the baseline does not have.
    pub(crate) new: bool,
    /// It shows an input on which the parser fails, though the rules allow it.
    pub(crate) does_harm: bool,
}

impl Diagnostic {
    pub(crate) fn new(
        code: Code,
        severity: Severity,
        place: impl Into<Place>,
        message: impl Into<String>,
    ) -> Self {
        let (Place { file, range }, message) = (place.into(), message.into());
        Self {
            code,
            severity,
            file,
            range,
            message,
            related: Vec::new(),
            unnecessary: false,
            new: false,
            does_harm: false,
        }
    }

    pub(crate) fn place(&self) -> Place {
        Place { file: self.file.clone(), range: self.range }
    }

    pub(crate) fn faded(self) -> Self {
        Self { unnecessary: true, ..self }
    }

    /// A hint, unless `%expect` hides a loss in it.
    pub(crate) fn is_minor(&self) -> bool {
        self.severity == Severity::Hint && !self.does_harm
    }

    /// Whether it makes `check` fail even as a warning.
    pub(crate) fn fails_a_build(&self) -> bool {
        [
            Code::SHIFT_REDUCE,
            Code::REDUCE_REDUCE,
            Code::FAILED_EXAMPLE,
            Code::FAILED_SAMPLE,
            Code::INVALID_SETTING,
        ]
        .contains(&self.code)
    }
}

/// In text order. Conflicts carry the examples that are ready; none is searched for.
pub(crate) fn diagnostics(analysis: &Analysis, baseline: Option<&Baseline>) -> Vec<Diagnostic> {
    let mut found =
        if analysis.is_lexer() { Vec::new() } else { about_grammar(analysis, baseline) };
    lexer::check(analysis, &mut found);
    samples::check(analysis, &mut found);
    finished(analysis, found)
}

/// As [`diagnostics`], for a command whose answer does not rest on the lexer.
pub(crate) fn without_lexer(analysis: &Analysis) -> Vec<Diagnostic> {
    finished(analysis, about_grammar(analysis, None))
}

fn about_grammar(analysis: &Analysis, baseline: Option<&Baseline>) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    if analysis.is_truncated() {
        let reason = NoTables::FileTooLarge;
        let message = format!("Not checked: {reason}. Navigation works up to that size.");
        return vec![limit_exceeded(TextRange::default(), message)];
    }
    let syntax = analysis.syntax();
    let mut problems: Vec<&Problem> = syntax.problems.iter().collect();
    problems.sort_by_key(|it| it.severity);
    found.extend(problems.into_iter().take(MAX_DIAGNOSTICS + 1).map(from_problem));
    if analysis.settings().dialect.is_none() {
        let warnings = grammar_syntax::detection_warnings(analysis.text(), syntax.dialect);
        found.extend(warnings.iter().map(from_problem));
    }
    settings::check(analysis, &mut found);
    symbols::check(analysis, &mut found);
    if !syntax.damaged {
        match analysis.automaton() {
            Ok(automaton) => {
                conflicts::check(analysis, automaton, baseline, &mut found);
                token_choices::check(analysis, automaton, &mut found);
            }
            Err(NoTables::TooLarge(limit)) => found.push(too_large(analysis, limit)),
            Err(_) => {}
        }
    }
    examples::check_examples(analysis, &mut found);
    if analysis.is_complete() {
        objections::check(analysis, &mut found);
        precedence::check(analysis, &mut found);
        lost_input::check(analysis, baseline, &mut found);
        recovery_loop::check(analysis, &mut found);
        right_recursion::check(analysis, &mut found);
        if syntax.options.reaches_below {
            inherited::check(analysis, &mut found);
        }
    }
    found
}

fn finished(analysis: &Analysis, mut found: Vec<Diagnostic>) -> Vec<Diagnostic> {
    allow::drop_allowed(analysis, &mut found);
    cap(&mut found);
    found.sort_by_cached_key(|it| order(analysis, it));
    found
}

/// Those in the unit's own file come first.
fn order(analysis: &Analysis, diagnostic: &Diagnostic) -> impl Ord + use<> {
    let (file, range) = analysis.locate(diagnostic.place());
    let is_own = file.path.as_os_str() == analysis.path();
    ((!is_own).then(|| file.path.clone()), range.start(), diagnostic.severity)
}

fn from_problem(problem: &Problem) -> Diagnostic {
    let Problem { kind, severity, range, message, related, .. } = problem;
    let plain = Diagnostic::new((*kind).into(), *severity, *range, phrases::sentence(message));
    Diagnostic {
        related: related.iter().map(|(range, label)| ((*range).into(), label.clone())).collect(),
        ..plain
    }
}

fn too_large(analysis: &Analysis, limit: lr_analysis::TooLarge) -> Diagnostic {
    let syntax = analysis.syntax();
    let named = syntax.options.method.map(|(_, range)| range);
    let range = named.or(syntax.rules.first().map(|it| it.name)).unwrap_or_default();
    let method = method_title(analysis.method());
    let message =
        format!("Conflicts are not checked: the {method} automaton is too large, as {limit}.");
    limit_exceeded(range, message)
}

fn limit_exceeded(range: TextRange, message: String) -> Diagnostic {
    Diagnostic::new(ProblemKind::LimitExceeded.into(), Severity::Warning, range, message)
}

fn cap(found: &mut Vec<Diagnostic>) {
    if found.len() > MAX_DIAGNOSTICS {
        found.sort_by_key(|it| (it.severity, !it.new, !it.fails_a_build(), !it.does_harm));
        found.truncate(MAX_DIAGNOSTICS);
        let shown = phrases::thousands(MAX_DIAGNOSTICS);
        let message =
            format!("There are more diagnostics than the {shown} gravest that are shown.");
        let start = TextRange::default();
        found.push(Diagnostic::new(
            Code::TOO_MANY_DIAGNOSTICS,
            Severity::Information,
            start,
            message,
        ));
    }
}
