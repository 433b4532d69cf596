//! The parser's steps on one input, then its derivation and its tree.

mod json;
mod leftmost;
mod parses;
mod recovery;
mod steps;
#[cfg(test)]
mod tests;
mod top_down;
mod tree;

use grammar_syntax::attributes::{Attribute, Evaluation, Value};
use lr_analysis::course::{Ending, Node};
use lr_analysis::{Symbol, TooLarge};

use super::subject::Subject;
use super::{Content, Format, Refusal};
use crate::explanation::trace::{Trace, Tracer, arrow};
use crate::markup::{Page, Row, code, plain, ticked};
use crate::phrases::count;
use crate::workspace::settings::method_title;

/// How many steps, derivation lines, nodes or attributes are shown, unless all are asked for.
const MOST_LINES: usize = 1000;

/// Also returns whether the input is accepted.
pub(super) fn view(subject: Subject) -> Result<(Content, bool), Refusal> {
    let input =
        subject.request.input.as_deref().ok_or_else(|| Refusal::call("a trace needs an input"))?;
    let tracer = Tracer::new(subject.analysis)?;
    let trace = tracer.trace_text(input).map_err(too_long)?;
    match (subject.request.recover, subject.request.parses, trace.unread.first()) {
        (false, None, _) if subject.request.top_down => {
            return top_down::view(subject, &tracer, &trace);
        }
        (false, None, _) => {}
        _ if subject.request.top_down || subject.request.fragment || tracer.is_form(&trace) => {
            return Err(Refusal::call(
                "error recovery and all parses are shown only for the LR parser of a whole grammar, on tokens",
            ));
        }
        (true, Some(_), _) => {
            return Err(Refusal::call("a trace either recovers or shows all parses"));
        }
        (_, _, Some(word)) => return Err(Refusal::call(ticked(&tracer.unknown(word)))),
        (true, None, None) => return recovery::view(subject, &tracer, trace),
        (false, Some(most), None) => return parses::view(subject, &tracer, &trace, most),
    }
    let view = TraceView::new(subject, &trace, &tracer);
    let content = match subject.format() {
        Format::Json => Content::Json(view.json().to_string()),
        Format::Dot => Content::Dot(view.dot(&plain(&view.verdict()))),
        _ => Content::Page(view.page(tracer.other_choices_accept(&trace) == Some(true))),
    };
    Ok((content, trace.is_accepted()))
}

fn too_long(limit: TooLarge) -> Refusal {
    Refusal::call(format!("the trace is too long: {limit}"))
}

struct TraceView<'a> {
    subject: Subject<'a>,
    trace: &'a Trace,
    rejection: Option<String>,
    /// A sentence about a word of the input that is no token.
    unknown: Option<String>,
    /// By node, sorted by name.
    attributes: Vec<Vec<(&'a Attribute, &'a Value)>>,
    /// The tree is the run's own, unless the parser is a top-down one.
    nodes: &'a [Node],
    evaluation: Option<&'a Evaluation>,
    /// The start symbol's node, or after an error the trees that are on the stack.
    roots: Vec<usize>,
    /// The input holds a nonterminal.
    is_form: bool,
}

impl<'a> TraceView<'a> {
    fn new(subject: Subject<'a>, trace: &'a Trace, tracer: &Tracer) -> Self {
        let view =
            Self::of_tree(subject, trace, tracer, &trace.run.nodes, trace.evaluation.as_ref());
        let mut roots: Vec<usize> = trace.run.stack(trace.last_step()).map(|it| it.1).collect();
        roots.reverse();
        if trace.run.ending == Ending::Accepted && trace.last_step().event.is_none() {
            roots = view.accepted_roots();
        }
        Self { roots, rejection: tracer.rejection(trace), ..view }
    }

    /// Without roots and without a verdict.
    fn of_tree(
        subject: Subject<'a>,
        trace: &'a Trace,
        tracer: &Tracer,
        nodes: &'a [Node],
        evaluation: Option<&'a Evaluation>,
    ) -> Self {
        let mut attributes = vec![Vec::new(); nodes.len()];
        if let (Some(grammar), Some(evaluation)) = (&subject.names.syntax.attributes, evaluation) {
            for it in &evaluation.instances {
                attributes[it.node].push((&grammar.of(it.symbol)[it.attribute], &it.value));
            }
        }
        attributes.iter_mut().for_each(|it| it.sort_by_key(|it| &it.0.name));
        let unknown = trace.unread.first().map(|it| tracer.unknown(it));
        let (roots, is_form) = (Vec::new(), tracer.is_form(trace));
        Self {
            subject,
            trace,
            rejection: None,
            unknown,
            attributes,
            nodes,
            evaluation,
            roots,
            is_form,
        }
    }

    fn page(&self, other_choices_accept: bool) -> Page {
        let mut page = Page::default();
        page.table(self.steps());
        page.paragraph(self.verdict());
        if let Ending::Rejected(expected) = &self.trace.run.ending
            && self.subject.is_full()
        {
            page.columns([Row::new(["expected".to_owned(), self.subject.set(expected.clone())])]);
        }
        if other_choices_accept {
            page.paragraph(
                "Another choice at a conflict would accept this input, as a GLR parser does.",
            );
        }
        if self.trace.run.ending == Ending::Accepted {
            self.add_tree(self.subject.request.leftmost, &mut page);
        }
        page
    }

    fn add_tree(&self, is_leftmost: bool, page: &mut Page) {
        page.heading(if is_leftmost { "Leftmost derivation" } else { "Rightmost derivation" });
        page.columns(if is_leftmost { self.leftmost_derivation() } else { self.derivation() });
        page.heading("Parse tree");
        page.columns(self.tree());
        if self.attributes.iter().any(|it| !it.is_empty()) {
            page.heading("Attributes, in the order of evaluation");
            page.columns(self.evaluation());
        }
    }

    fn verdict(&self) -> String {
        self.verdict_of(method_title(self.subject.analysis.method()), self.trace.run.steps.len())
    }

    fn verdict_of(&self, method: &str, steps: usize) -> String {
        let values =
            self.result().map(|it| self.values(it, false).join(", ")).filter(|it| !it.is_empty());
        match (&self.rejection, values) {
            (Some(reason), _) => match &self.unknown {
                Some(unknown) => format!("Rejected by {method}: {reason}. {unknown}"),
                None => format!("Rejected by {method}: {reason}."),
            },
            (None, Some(values)) => format!("Accepted by {method}, with {}.", code(values)),
            (None, None) => {
                let form = if self.is_form { ", as a sentential form" } else { "" };
                format!("Accepted by {method} in {}{form}.", count(steps, "step"))
            }
        }
    }

    fn evaluation(&self) -> Vec<Row> {
        let syntax = self.subject.names.syntax;
        let (Some(grammar), Some(evaluation)) = (&syntax.attributes, self.evaluation) else {
            return Vec::new();
        };
        self.shortened(&evaluation.instances, 1, |_, it| {
            let name = &grammar.of(it.symbol)[it.attribute].name;
            let source = it.equation.map(|range| code(&self.subject.analysis.text()[range]));
            let value = code(format!("{}.{name} = {}", syntax[it.symbol].name, it.value));
            Row::new([value, source.map_or("from the input".to_owned(), |it| format!("by {it}"))])
                .to(it.equation)
        })
    }

    /// A row for each entry. A long list loses its middle to a row of `columns` cells.
    fn shortened<T>(&self, all: &[T], columns: usize, row: impl Fn(usize, &T) -> Row) -> Vec<Row> {
        let rows = |range: std::ops::Range<usize>| {
            range.map(|index| {
                self.subject.analysis.poll();
                row(index, &all[index])
            })
        };
        if self.subject.is_full() || all.len() <= MOST_LINES {
            return rows(0..all.len()).collect();
        }
        let mut gap = Row::new(vec![String::new(); columns]);
        gap.cells[columns - 1] = format!("… {}", count(all.len() - MOST_LINES, "more line"));
        rows(0..MOST_LINES / 2)
            .chain([gap])
            .chain(rows(all.len() - MOST_LINES / 2..all.len()))
            .collect()
    }

    fn symbol(&self, node: usize) -> Symbol {
        match self.nodes[node] {
            Node::Token { symbol, .. } => symbol,
            Node::Branch { rule, .. } => self.subject.names.grammar.lhs(rule),
        }
    }

    fn children(&self, node: usize) -> &'a [usize] {
        match &self.nodes[node] {
            Node::Token { .. } => &[],
            Node::Branch { children, .. } => children,
        }
    }

    /// The last node is that of the augmenting rule, which is shown only if it says something.
    fn accepted_roots(&self) -> Vec<usize> {
        let augmenting = self.nodes.len() - 1;
        if !self.attributes[augmenting].is_empty() || self.subject.own_start().is_some() {
            return vec![augmenting];
        }
        let children = self.children(augmenting).iter().copied();
        children.filter(|&it| !self.subject.names.grammar.is_token(self.symbol(it))).collect()
    }

    /// The node whose attributes are the result of an accepted input.
    fn result(&self) -> Option<usize> {
        let root = *self.roots.first()?;
        let is_bare = self.attributes[root].is_empty() && self.subject.own_start().is_some();
        if is_bare { self.children(root).first().copied() } else { Some(root) }
    }

    /// Such as `v = 3`, or with an arrow `↑v = 3` if synthesized and `↓v = 3` if inherited.
    fn values(&self, node: usize, with_arrows: bool) -> Vec<String> {
        let value = |(attribute, value): &(&Attribute, &Value)| {
            format!(
                "{}{} = {value}",
                if with_arrows { arrow(attribute) } else { "" },
                attribute.name
            )
        };
        self.attributes[node].iter().map(value).collect()
    }
}
