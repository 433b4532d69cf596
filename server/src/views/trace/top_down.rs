//! The steps of the LL(1) parser on one input, then its leftmost derivation and its tree.

use lr_analysis::course::{Descent, Ending, Node, Prediction, Predictive};
use lr_analysis::{Rule, Symbol};
use serde_json::{Value, json};

use super::steps::elided;
use super::{TraceView, too_long};
use crate::explanation::trace::{Trace, Tracer};
use crate::markup::{Page, Row, Table, code, plain, ticked};
use crate::views::subject::Subject;
use crate::views::{Content, Format, Refusal};

struct TopDown<'a> {
    view: TraceView<'a>,
    run: &'a Descent,
    /// How many tokens at the start of the input only select the start symbol.
    skipped: usize,
}

/// Of the `trace`, only its input is used. Also returns whether that is accepted.
pub(super) fn view(
    subject: Subject,
    tracer: &Tracer,
    trace: &Trace,
) -> Result<(Content, bool), Refusal> {
    let grammar = subject.names.grammar;
    let table = Predictive::new(grammar, subject.analysis.sets()?);
    let tops = grammar.rules_of(grammar.accept());
    let selected = tops.iter().find(|&&it| grammar.rhs(it).first() == trace.input.first());
    let top = *selected.unwrap_or(&tops[0]);
    let skipped = usize::from(grammar.is_token(grammar.rhs(top)[0])).min(trace.input.len());
    let start = subject.own_start().map_or(grammar.rhs(top)[skipped], |_| grammar.accept());
    let run = table
        .run(start, &trace.input[skipped..], trace.unread.is_empty(), &|| subject.analysis.poll())
        .map_err(too_long)?;

    let is_parsed = run.ending == Ending::Accepted;
    let mut nodes = if is_parsed { table.tree(&run) } else { Vec::new() };
    for node in &mut nodes {
        if let Node::Token { position, .. } = node {
            *position += skipped;
        }
    }
    if is_parsed && start != grammar.accept() {
        nodes.push(Node::Branch { rule: top, children: vec![nodes.len() - 1] });
    }
    let evaluation = is_parsed.then(|| tracer.evaluate(trace, &nodes)).flatten();
    let mut view = TraceView::of_tree(subject, trace, tracer, &nodes, evaluation.as_ref());
    view.roots = if is_parsed { view.accepted_roots() } else { Vec::new() };
    let last = &run.steps[run.steps.len() - 1];
    view.rejection = match &run.ending {
        Ending::Accepted => evaluation.as_ref().and_then(|it| tracer.failure(it)),
        Ending::Rejected(expected) => Some(tracer.stop(trace, last.position + skipped, expected)),
        Ending::Looped => Some(format!(
            "at {} the parser would expand {} for ever, since that is left-recursive",
            tracer.place(trace, last.position + skipped),
            run.stack(last).next().map(|it| subject.symbol(it)).unwrap_or_default(),
        )),
    };
    let shown = TopDown { view, run: &run, skipped };
    let content = match subject.format() {
        Format::Json => Content::Json(shown.json().to_string()),
        Format::Dot => Content::Dot(shown.view.dot(&plain(&shown.verdict()))),
        _ => Content::Page(shown.page()),
    };
    Ok((content, shown.view.rejection.is_none()))
}

impl TopDown<'_> {
    fn verdict(&self) -> String {
        self.view.verdict_of("LL(1)", self.run.steps.len())
    }

    fn page(&self) -> Page {
        let mut page = Page::default();
        let header = ["Step", "Stack", "Input", "Action"];
        page.table(Table::new(
            &header,
            self.view.shortened(&self.run.steps, header.len(), |index, _| self.row(index)),
        ));
        page.paragraph(self.verdict());
        if self.run.ending == Ending::Accepted {
            self.view.add_tree(true, &mut page);
        } else if self.run.steps.iter().any(|it| it.rules.len() > 1) {
            page.paragraph(
                "The grammar is not LL(1), so another rule at a clash might have led further.",
            );
        }
        page
    }

    /// The top of the stack is on the left, as the input's next token is.
    fn row(&self, index: usize) -> Row {
        let (step, names) = (&self.run.steps[index], self.view.subject.names);
        let end = || [names.symbol(Symbol::END).to_owned()];
        let stack = elided(self.run.stack(step).map(|it| names.symbol(it).to_owned()).chain(end()));
        let input = elided(self.view.remaining(step.position + self.skipped).chain(end()));
        let rule = |&it: &Rule| format!("{}: {}", names.number(it), code(names.rule(it)));
        let action = match (self.action(index), &step.rules[..]) {
            ("expand", [only]) => format!("expand {}", rule(only)),
            ("expand", [first, others @ ..]) => format!(
                "expand {} (clash: taken over {})",
                rule(first),
                self.view.subject.list(others.iter().map(rule))
            ),
            ("match", _) => format!("match {}", code(&stack[0])),
            (other, _) => other.to_owned(),
        };
        Row::new([(index + 1).to_string(), code(stack.join(" ")), code(input.join(" ")), action])
            .to(step.rules.first().map(|&it| names.range(it)))
    }

    fn action(&self, index: usize) -> &'static str {
        match (index + 1 == self.run.steps.len(), &self.view.rejection) {
            (true, None) => "accept",
            (true, Some(_)) => "error",
            _ if self.run.steps[index].rules.is_empty() => "match",
            _ => "expand",
        }
    }

    fn json(&self) -> Value {
        let (view, subject) = (&self.view, self.view.subject);
        let step = |(index, step): (usize, &Prediction)| {
            let mut value = json!({
                "action": self.action(index),
                "top": subject.names.symbol(self.run.stack(step).next().unwrap_or(Symbol::END)),
                "position": view.trace.written(step.position + self.skipped),
            });
            if let [first, others @ ..] = &step.rules[..] {
                value["rule"] = first.index().into();
                if !others.is_empty() {
                    value["clash"] = others.iter().map(|it| it.index()).collect();
                }
            }
            value
        };
        let mut value = json!({
            "method": "ll1",
            "accepted": view.rejection.is_none(),
            "input": view.remaining(view.trace.hidden).collect::<Vec<_>>(),
            "steps": self.run.steps.iter().enumerate().map(step).collect::<Value>(),
            "nodes": (0..view.nodes.len()).map(|it| view.node(it)).collect::<Value>(),
            "roots": view.roots,
        });
        if view.rejection.is_some() {
            value["error"] = ticked(&self.verdict()).into();
        }
        match &self.run.ending {
            Ending::Accepted => {
                value["leftmost_derivation"] = view.leftmost_rules().map(|it| it.index()).collect()
            }
            Ending::Rejected(expected) => {
                value["expected"] = subject.names_json(expected.clone()).into()
            }
            Ending::Looped => {}
        }
        if let (Some(_), Some(root)) = (view.evaluation, view.result()) {
            value["attributes"] = view.attributes_of(root);
        }
        value
    }
}
