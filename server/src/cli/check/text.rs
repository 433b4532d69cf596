//! Diagnostics with excerpts of the source, as a compiler prints them.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use text_size::TextRange;

use super::floods;
use crate::cli::input::Input;
use crate::cli::output::{one_line, severity_name};
use crate::cli::places::{Located, Places};
use crate::db::ConflictKind;
use crate::diagnostics::{Code, Diagnostic, Severity};
use crate::ide::status;
use crate::phrases;
use crate::workspace::settings::method_title;

/// A longer line gets no excerpt.
const LONGEST_LINE: usize = 2000;

pub(super) fn render(
    input: &Input,
    found: &[Diagnostic],
    omitted_hints: usize,
    full: bool,
) -> String {
    let renderer = renderer();
    let places = Places::new(input, found);
    let (hints, mut others): (Vec<_>, Vec<_>) = found.iter().partition(|it| it.is_minor());
    others.sort_by_key(|it| !it.does_harm);
    let mut out = String::new();
    for hint in &hints {
        out += &(one_line(&places, hint) + "\n");
    }
    if !hints.is_empty() {
        out.push('\n');
    }
    let (shown, folded) = if full { (others, String::new()) } else { floods::fold(others) };
    for diagnostic in &shown {
        out += &(renderer.render(&[excerpts(&places, diagnostic)]) + "\n\n");
    }
    out += &(folded + &summary(input, found));
    if omitted_hints > 0 {
        let them = if omitted_hints == 1 { "it" } else { "them" };
        out += &format!(", {} (`--hints` shows {them})", phrases::count(omitted_hints, "hint"));
    }
    out.push('\n');
    let is_conflict =
        |it: &&Diagnostic| [Code::SHIFT_REDUCE, Code::REDUCE_REDUCE].contains(&it.code);
    if found.iter().filter(is_conflict).any(|it| it.severity == Severity::Warning) {
        out += &format!(
            "For the cause of each conflict, run `grammar-lsp explain {}`.\n",
            input.name()
        );
    } else if let Some(gravest) = shown.iter().min_by_key(|it| it.severity) {
        out += &format!("For what a code means, run `grammar-lsp help {}`.\n", gravest.code.name());
    }
    out
}

fn renderer() -> Renderer {
    let plain = anstream::AutoStream::choice(&std::io::stdout()) == anstream::ColorChoice::Never;
    if plain { Renderer::plain() } else { Renderer::styled() }
}

/// One diagnostic alone.
pub(in crate::cli) fn excerpt(input: &Input, diagnostic: &Diagnostic) -> String {
    renderer().render(&[excerpts(&Places::new(input, [diagnostic]), diagnostic)]) + "\n"
}

fn excerpts<'a>(places: &'a Places, diagnostic: &'a Diagnostic) -> Group<'a> {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Information | Severity::Hint => Level::INFO,
    };
    let mut message = diagnostic.message.lines();
    let title = level.primary_title(message.next().unwrap_or("")).id(diagnostic.code.name());
    let mut group = Group::with_title(title);

    let primary = (diagnostic.place(), AnnotationKind::Primary, None);
    let related = diagnostic
        .related
        .iter()
        .map(|(at, label)| (at.clone(), AnnotationKind::Context, Some(&**label)));
    let mut snippets: Vec<(Located, Range<usize>, Vec<_>)> = Vec::new();
    for (place, kind, label) in std::iter::once(primary).chain(related) {
        let at = places.locate(place);
        let line = at.lines.around(at.range.start());
        let annotation = kind.span(within(at.range, line.clone())).label(label);
        match snippets.iter_mut().find(|it| it.0.path == at.path && it.1 == line) {
            Some((_, _, annotations)) => annotations.push(annotation),
            None => snippets.push((at, line, vec![annotation])),
        }
    }
    for (at, line, annotations) in snippets {
        let (source, number) = (&at.text[line], at.lines.line(at.range.start()));
        group = match source.len() {
            1..=LONGEST_LINE => group.element(
                Snippet::source(source).path(at.name()).line_start(number).annotations(annotations),
            ),
            _ => group.element(Origin::path(at.name()).line(number)),
        };
    }
    group.elements(message.map(|line| Level::NOTE.no_name().message(line)))
}

/// The part of `range` on the line where it starts, counted from that line's start.
fn within(range: TextRange, line: Range<usize>) -> Range<usize> {
    let clamp = |offset: usize| offset.min(line.end) - line.start;
    clamp(range.start().into())..clamp(range.end().into())
}

fn summary(input: &Input, found: &[Diagnostic]) -> String {
    let analysis = &input.analysis;
    let mut parts = vec![match (analysis.grammar_of_lexer(), input.lexer_name()) {
        (Some(grammar), _) => {
            let name = grammar.file_name().unwrap_or_default().display();
            format!("a lexer, read alone (checking {name} compares their tokens)")
        }
        _ if analysis.is_lexer() => "a lexer".to_owned(),
        (_, Some(lexer)) => format!("{} with {lexer}", analysis.generator().title),
        _ => analysis.generator().title.to_owned(),
    }];
    if let Some(figures) = status::figures(analysis) {
        let states = format!("{} state", method_title(analysis.method()));
        parts.push(phrases::count(figures.states, &states));
        let present = ConflictKind::ALL.into_iter().filter(|kind| kind.of(figures.counts) > 0);
        let counts: Vec<String> = present
            .map(|kind| {
                phrases::count(kind.of(figures.counts), &format!("{} conflict", kind.title()))
            })
            .collect();
        let harm =
            crate::explanation::harm(analysis).map(|it| format!(" ({it})")).unwrap_or_default();
        parts.push(if counts.is_empty() && !analysis.end_of_stream_conflicts().is_empty() {
            "end-of-stream conflicts".to_owned()
        } else if counts.is_empty() {
            "no conflicts".to_owned()
        } else {
            counts.join(", ") + &harm
        });
    }
    for severity in [Severity::Error, Severity::Warning, Severity::Hint] {
        if let number @ 1.. = found.iter().filter(|it| it.severity == severity).count() {
            parts.push(phrases::count(number, severity_name(severity)));
        }
    }
    format!("{}: {}", input.name(), parts.join(", "))
}
