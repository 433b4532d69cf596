//! A trace that goes on after errors, as the generated parser does.

use grammar_syntax::CommandKind;
use lr_analysis::simulate::{Ending, Event, Exit, Step};
use serde_json::Value;

use super::{TraceView, too_long};
use crate::explanation::trace::{Trace, Tracer};
use crate::lines::Lines;
use crate::markup::{Page, Prose, code, plain, ticked};
use crate::phrases::{self, count};
use crate::views::subject::Subject;
use crate::views::{Content, Format, Refusal};

const MOST_LISTED: usize = 10;

pub(super) fn view(
    subject: Subject,
    tracer: &Tracer,
    plain_run: Trace,
) -> Result<(Content, bool), Refusal> {
    let analysis = subject.analysis;
    let recovery = analysis.recovery().ok_or_else(|| {
        let kind = if subject.names.syntax.options.glr {
            "a GLR parser"
        } else {
            analysis.generator().title
        };
        Refusal::call(format!(
            "error recovery is followed for the deterministic parsers of Bison, Berkeley Yacc \
             and Lemon, and not for {kind}"
        ))
    })?;
    let trace = tracer.recovering(plain_run, &recovery).map_err(too_long)?;
    let view = TraceView { rejection: None, ..TraceView::new(subject, &trace, tracer) };
    let reported = || trace.run.steps.iter().filter(|it| it.event == Some(Event::ReportedError));
    let mut places: Vec<String> = reported().map(|it| tracer.place(&trace, it.position)).collect();
    if trace.run.ending == Ending::Looped {
        places.dedup();
    }
    let verdict = view.outcome(&places, &tracer.place(&trace, trace.last_step().position));
    let has_recovered =
        trace.run.steps.iter().any(|it| matches!(it.event, Some(Event::Exit(Exit::Error))));
    let is_clean = trace.run.ending == Ending::Accepted && places.is_empty() && !has_recovered;
    let content = match subject.format() {
        Format::Json => {
            let mut value = view.json();
            value["accepted"] = is_clean.into();
            value["ending"] = match trace.run.ending {
                Ending::Accepted => "accept",
                Ending::Rejected(_) => "abort",
                Ending::Looped => "loop",
            }
            .into();
            value["errors"] =
                reported().map(|it| Value::from(trace.written(it.position))).collect();
            if !is_clean {
                value["error"] = ticked(&verdict).into();
                value
                    .as_object_mut()
                    .into_iter()
                    .for_each(|it| it.retain(|key, _| key != "derivation" && key != "expected"));
            }
            Content::Json(value.to_string())
        }
        Format::Dot => Content::Dot(view.dot(&plain(&verdict))),
        _ => {
            let mut page = Page::default();
            page.table(view.steps());
            page.paragraph(verdict);
            page.bullets(view.unfollowed());
            if trace.run.ending == Ending::Accepted {
                page.heading("Parse tree");
                page.columns(view.tree());
            }
            Content::Page(page)
        }
    };
    Ok((content, is_clean))
}

/// For JSON, and in words. Where the step has an action, the words follow that action's.
pub(super) fn describe(event: Event) -> (&'static str, &'static str) {
    match event {
        Event::DefaultReduction => ("default-reduction", ", by default"),
        Event::ShiftError => ("shift-error", ", on the error token"),
        Event::ReportedError => ("reported-error", "error, reported"),
        Event::SilentError => ("silent-error", "error, too soon after the last to be reported"),
        Event::Pop => ("pop", "pop, as the state cannot shift the error token"),
        Event::Discard => ("discard", "discard the token"),
        Event::Clear => ("clear", "the action discards the token"),
        Event::Exit(Exit::Error) => ("raise", "the action starts error recovery"),
        Event::Exit(Exit::Accept) => ("early-accept", "the action accepts"),
        Event::Exit(_) => ("abort", "the action aborts"),
        _ => ("give-up", "give up"),
    }
}

impl TraceView<'_> {
    fn outcome(&self, errors: &[String], last_place: &str) -> String {
        let reports = match errors {
            [] => "reports no error".to_owned(),
            all => format!(
                "reports {}, at {}",
                count(all.len(), "syntax error"),
                phrases::list(all.iter(), MOST_LISTED)
            ),
        };
        let ending = match (&self.trace.run.ending, self.trace.last_step().event) {
            (Ending::Looped, _) => format!("From {last_place} on, it repeats its steps for ever."),
            (Ending::Accepted, Some(_)) => "An action then accepts.".to_owned(),
            (Ending::Accepted, None) if errors.is_empty() => "It accepts.".to_owned(),
            (Ending::Accepted, None) => "It recovers, and gets to the end of the input.".to_owned(),
            (Ending::Rejected(_), Some(Event::Exit(_))) => "An action then aborts.".to_owned(),
            (Ending::Rejected(_), _) => format!("It cannot recover, and gives up at {last_place}."),
        };
        format!("{}'s parser {reports}. {ending}", self.subject.analysis.generator().title)
    }

    /// What the actions that ran may tell the parser, though the trace takes it that they do not.
    fn unfollowed(&self) -> Vec<Prose> {
        let (names, text) = (self.subject.names, self.subject.analysis.text());
        let mut rules: Vec<_> =
            self.trace.run.steps.iter().filter_map(|it: &Step| self.reduced(it)).collect();
        rules.sort_unstable();
        rules.dedup();
        let lines = Lines::new(text);
        let commands =
            rules.into_iter().flat_map(|it| names.syntax.commands(text, names.production(it)));
        let doubtful = commands.filter(|it| !it.is_certain && it.kind != CommandKind::Opaque);
        let note = |it: grammar_syntax::Command| {
            let line = lines.line(it.range.start());
            Prose::from(format!(
                "{} on line {line} does not always run, and this trace takes it that it did not.",
                code(&text[it.range])
            ))
        };
        doubtful.take(MOST_LISTED).map(note).collect()
    }
}
