//! The tables, sets and traces of a grammar, in each output format.
//!
//! A view is a file with up to three functions: one makes a [`Page`], which becomes text, Markdown,
//! CSV or LaTeX; one makes JSON; one makes a graph.

mod classify;
mod closure;
pub(crate) mod diff;
pub(crate) mod explorer;
mod graph;
mod lookaheads;
mod merges;
mod predictive;
mod request;
mod sets;
mod states;
mod subject;
mod table;
mod tables_json;
#[cfg(test)]
mod tests;
mod trace;
mod transformation;
mod why;

use text_size::TextSize;

pub(crate) use request::{Format, Refusal, Request, View};

use crate::db::{Analysis, NoTables};
use crate::explanation;
use crate::markup::{Page, PlainText};
use subject::Subject;

pub(crate) struct Shown {
    pub(crate) text: PlainText,
    /// It is the trace of an input that is not accepted, or a comparison that finds a difference.
    pub(crate) rejects: bool,
}

/// What a view makes for one format.
enum Content {
    Page(Page),
    /// One line.
    Json(String),
    Dot(String),
}

/// For the editor, where `at` is the cursor.
pub(crate) fn show(
    analysis: &Analysis,
    request: &Request,
    at: Option<TextSize>,
) -> Result<PlainText, String> {
    // An editor has no flags, and a fragment is all that such a file can show.
    let is_fragment = request.view.takes_fragments()
        && analysis.automaton().err() == Some(NoTables::Unproductive);
    let request = Request { fragment: request.fragment || is_fragment, ..request.clone() };
    render(analysis, &request, at).map(|it| it.text).map_err(|it| it.to_string())
}

pub(crate) fn render(
    analysis: &Analysis,
    request: &Request,
    at: Option<TextSize>,
) -> Result<Shown, Refusal> {
    let format = request.format.unwrap_or_default();
    request.view.offers(format)?;
    let fragment =
        (request.fragment && request.view.takes_fragments()).then(|| analysis.as_fragment());
    let analysis = fragment.as_ref().unwrap_or(analysis);
    if request.merged && !request.view.takes_merged_names() {
        return Err(Refusal::call(
            "merged names are for the item sets, the table, the graph and traces",
        ));
    }
    let merged = request.merged.then(|| merges::MergedNames::of(analysis)).transpose()?;
    let subject = Subject::new(analysis, request, merged.as_ref())?;
    let mut rejects = false;
    let mut content = match request.view {
        View::All | View::States | View::State | View::Table | View::Graph => automaton(subject)?,
        View::Merges => merges::view(subject)?,
        View::Lookaheads => lookaheads::view(subject)?,
        View::Closure => closure::view(subject)?,
        View::Ll1 => predictive::view(subject)?,
        View::Transform => {
            let (content, differs) = transformation::view(subject)?;
            rejects = differs;
            content
        }
        View::Convert => {
            let target = request
                .to
                .ok_or_else(|| Refusal::call("the view `convert` needs a notation to write"))?;
            return Ok(Shown { text: crate::rewrite::convert(analysis, target)?.into(), rejects });
        }
        View::Why => why::view(subject)?,
        View::Sets => sets::view(subject)?,
        View::Classify => classify::view(subject)?,
        View::Explain => explain(subject, at)?,
        View::Diff => return diff::since_saved(analysis, format, request.full),
        View::Trace => {
            let (content, accepted) = trace::view(subject)?;
            rejects = !accepted;
            content
        }
    };
    if let (Content::Page(page), Some(_)) = (&mut content, &fragment) {
        page.paragraph(
            "The grammar is read as a fragment: rules that derive no sentence are kept.",
        );
    }
    Ok(Shown { text: content.written(format), rejects })
}

impl Content {
    fn written(self, format: Format) -> PlainText {
        match (self, format) {
            (Self::Json(line), _) => (line + "\n").into(),
            (Self::Dot(text), _) => text.into(),
            (Self::Page(page), Format::Markdown) => (page.markdown(&|_| None) + "\n").into(),
            (Self::Page(page), Format::Csv) => page.csv().unwrap_or_default().into(),
            (Self::Page(page), Format::Latex) => page.latex().into(),
            (Self::Page(page), _) => page.text(),
        }
    }
}

fn explain(subject: Subject, at: Option<TextSize>) -> Result<Content, Refusal> {
    let (analysis, automaton) = (subject.analysis, subject.analysis.automaton()?);
    if subject.format() == Format::Json {
        let conflicts = explanation::conflicts_at(analysis, automaton, at);
        let json = explanation::json(analysis, automaton, &conflicts, None);
        return json
            .map(|it| Content::Json(it.trim_end().to_owned()))
            .map_err(|limit| Refusal::call(limit.to_string()));
    }
    Ok(Content::Page(explanation::page(analysis, automaton, at)))
}

fn automaton(subject: Subject) -> Result<Content, Refusal> {
    let tables = &subject.analysis.automaton()?.tables;
    let view = subject.request.view;
    if view == View::State && subject.request.state.is_none() {
        return Err(Refusal::call("the view `state` needs the number of a state"));
    }
    let states = subject.chosen_states(tables)?;
    let mut page = Page::default();
    match (subject.format(), view) {
        (Format::Json, _) => return Ok(Content::Json(tables_json::json(subject, tables, &states))),
        (Format::Dot, _) => return Ok(Content::Dot(graph::dot(subject, tables, &states))),
        (Format::Csv, View::All) => table::add(subject, tables, &states, &mut page),
        _ => {
            page.paragraph(subject.summary(tables));
            if matches!(view, View::All | View::Table) && subject.request.state.is_none() {
                table::add_rules(subject, &mut page);
            }
            if matches!(view, View::All | View::States | View::State) {
                states::add(subject, tables, &states, &mut page);
            }
            if view == View::Table
                || (view == View::All && table::is_grid(subject, tables) && states.len() > 1)
            {
                table::add(subject, tables, &states, &mut page);
            }
            if view == View::Graph {
                graph::add(subject, tables, &states, &mut page);
            }
        }
    }
    Ok(Content::Page(page))
}
