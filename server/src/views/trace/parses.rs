//! Every parse of one input, which takes every action of each conflict.

use lr_analysis::simulate::{Ambiguity, Parses, Step};
use serde_json::{Value, json};

use super::{TraceView, too_long};
use crate::explanation::consequence::tiebreakers;
use crate::explanation::trace::{Trace, Tracer};
use crate::markup::{Page, code, plain, ticked};
use crate::phrases::{count, thousands};
use crate::views::subject::Subject;
use crate::views::{Content, Format, Refusal};
use crate::workspace::settings::method_name;

const MOST_PARSES: usize = 1000;
/// In all the trees together, apart from the first.
const MOST_NODES: usize = 200_000;

/// `plain_run` is what the deterministic parser makes of the input.
pub(super) fn view(
    subject: Subject,
    tracer: &Tracer,
    plain_run: &Trace,
    most: usize,
) -> Result<(Content, bool), Refusal> {
    if !(1..=MOST_PARSES).contains(&most) {
        return Err(Refusal::call(format!(
            "from 1 to {} parses can be shown",
            thousands(MOST_PARSES)
        )));
    } else if subject.format() == Format::Csv {
        return Err(Refusal::call("several parses have no csv form"));
    }
    let most = most.min(1 + MOST_NODES / (plain_run.run.nodes.len() + plain_run.input.len() + 1));
    let (parses, traces) = tracer.parses(plain_run, most).map_err(too_long)?;
    let mut views: Vec<_> = traces.iter().map(|it| TraceView::new(subject, it, tracer)).collect();
    views.sort_by_cached_key(|it| !it.is_default());
    let fails = parses.unresolved.filter(|_| subject.names.syntax.options.glr);
    let is_accepted = traces.iter().any(Trace::is_accepted) && fails.is_none();
    let verdict = verdict(subject, tracer, plain_run, &parses, fails);
    let content = match subject.format() {
        Format::Json => {
            let mut value = json!({
                "method": method_name(subject.analysis.method()),
                "accepted": is_accepted,
                "parses": views.iter().map(TraceView::json).collect::<Value>(),
                "has_more": parses.has_more,
            });
            if !is_accepted {
                value["error"] = ticked(&verdict).into();
            }
            Content::Json(value.to_string())
        }
        Format::Dot if views.is_empty() => {
            Content::Dot(TraceView::new(subject, plain_run, tracer).dot(&plain(&verdict)))
        }
        Format::Dot => Content::Dot(
            (1..).zip(&views).map(|(number, it)| it.dot(&it.parse_title(number))).collect(),
        ),
        _ => {
            let mut page = Page::default();
            page.paragraph(verdict);
            (1..).zip(&views).for_each(|(number, it)| it.add_parse(number, &mut page));
            Content::Page(page)
        }
    };
    Ok((content, is_accepted))
}

fn verdict(
    subject: Subject,
    tracer: &Tracer,
    trace: &Trace,
    parses: &Parses,
    fails: Option<Ambiguity>,
) -> String {
    if let Some(position) = parses.stops_at {
        return format!(
            "No parse: whatever it does at conflicts, {}.",
            tracer.stop(trace, position, &parses.expected)
        );
    }
    let mut text = match (parses.trees.len(), parses.has_more) {
        (1, false) => "The input has one parse.".to_owned(),
        (all, false) => format!("The input is ambiguous: it has {}.", count(all, "parse")),
        (shown, true) => {
            format!("The input is ambiguous: it has more than the {} shown.", count(shown, "parse"))
        }
    };
    if let Some(Ambiguity { rules, start, end, .. }) = fails {
        let (names, rules) = (subject.names, &rules[..1 + usize::from(rules[0] != rules[1])]);
        text += &format!(
            " The GLR parser fails on it, since no {} settles how {} is derived by {}.",
            tiebreakers(names),
            names.quoted(&trace.input[start..end]),
            subject.list(rules.iter().map(|&it| code(names.rule(it)))),
        );
    }
    text
}

impl TraceView<'_> {
    /// Whether it meets a conflict, and does at each what a deterministic parser does.
    fn is_default(&self) -> bool {
        let Ok(parser) = self.subject.analysis.automaton() else { return false };
        let is_first =
            |it: &Step| parser.tables.actions(it.state, it.token).first() == it.action.as_ref();
        let mut choices =
            self.trace.run.steps.iter().filter(|it| !it.passed_over.is_empty()).peekable();
        !self.subject.names.syntax.options.glr && choices.peek().is_some() && choices.all(is_first)
    }

    fn parse_title(&self, number: usize) -> String {
        let remark = if self.is_default() { ", which the parser takes by default" } else { "" };
        format!("Parse {number}{remark}")
    }

    fn add_parse(&self, number: usize, page: &mut Page) {
        page.heading(self.parse_title(number));
        page.columns(self.tree());
        if self.rejection.is_some() {
            page.paragraph(self.verdict());
        }
        if self.subject.is_full() {
            page.table(self.steps());
        }
    }
}
