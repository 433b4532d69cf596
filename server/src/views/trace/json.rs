//! A trace as JSON. The tree is a list, so that no depth is too great for a reader.

use grammar_syntax::attributes;
use lr_analysis::Action;
use lr_analysis::course::{Ending, Node, Step};
use serde_json::{Value, json};

use super::TraceView;
use crate::markup::ticked;
use crate::workspace::settings::method_name;

impl TraceView<'_> {
    pub(super) fn json(&self) -> Value {
        let (subject, run) = (self.subject, &self.trace.run);
        let mut value = json!({
            "method": method_name(subject.analysis.method()),
            "accepted": self.trace.is_accepted(),
            "input": self.remaining(self.trace.hidden).collect::<Vec<_>>(),
            "roots": self.roots,
        });
        value["steps"] = run.steps.iter().map(|it| self.step(it)).collect();
        value["nodes"] = (0..run.nodes.len()).map(|it| self.node(it)).collect();
        if self.is_form {
            value["sentential_form"] = true.into();
        }
        if let Some(merged) = subject.merged {
            value["state_names"] = merged.names.clone().into();
        }
        if let Some(reason) = &self.rejection {
            value["steps"][run.steps.len() - 1]["action"] = "error".into();
            let unknown = self.unknown.as_ref().map_or(String::new(), |it| format!(". {it}"));
            value["error"] = ticked(&format!("{reason}{unknown}")).into();
        }
        match &run.ending {
            Ending::Accepted => {
                value["derivation"] = self.derived().map(|it| it.1.index()).collect();
                if subject.request.leftmost {
                    value["leftmost_derivation"] =
                        self.leftmost_rules().map(|it| it.index()).collect();
                }
            }
            Ending::Rejected(expected) => {
                value["expected"] = subject.names_json(expected.clone()).into()
            }
            Ending::Looped => {}
        }
        if let (Some(_), Some(root)) = (&self.trace.evaluation, self.result()) {
            value["attributes"] = self.attributes_of(root);
        }
        value
    }

    fn step(&self, step: &Step) -> Value {
        let mut value =
            step.action.map_or_else(|| json!({"action": "error"}), |it| self.action_json(it));
        value["state"] = step.state.index().into();
        value["position"] = self.trace.written(step.position).into();
        value["token"] =
            self.trace.unknown_at(step).unwrap_or(self.subject.names.symbol(step.token)).into();
        if let Some(event) = step.event {
            value["event"] = super::recovery::describe(event).0.into();
        }
        if !step.passed_over.is_empty() {
            value["conflict"] = step.passed_over.iter().map(|&it| self.action_json(it)).collect();
        }
        value
    }

    fn action_json(&self, action: Action) -> Value {
        let grammar = self.subject.names.grammar;
        match action {
            Action::Shift(target) => json!({"action": "shift", "target": target.index()}),
            Action::Reduce(rule) if grammar.lhs(rule) == grammar.accept() => {
                json!({"action": "accept"})
            }
            Action::Reduce(rule) => json!({"action": "reduce", "rule": rule.index()}),
        }
    }

    pub(super) fn node(&self, node: usize) -> Value {
        let mut value = match &self.nodes[node] {
            Node::Token { position, .. } if *position < self.trace.hidden => json!({}),
            Node::Token { position, .. } => json!({"position": self.trace.written(*position)}),
            Node::Branch { rule, children } => json!({"rule": rule.index(), "children": children}),
        };
        value["symbol"] = self.subject.names.symbol(self.symbol(node)).into();
        if let Some(lexeme) = self.lexeme(node) {
            value["text"] = lexeme.into();
        }
        if !self.attributes[node].is_empty() {
            value["attributes"] = self.attributes_of(node);
        }
        value
    }

    pub(super) fn attributes_of(&self, node: usize) -> Value {
        let value = |value: &attributes::Value| match *value {
            attributes::Value::Number(number) if number as i32 as f64 == number => {
                json!(number as i32)
            }
            attributes::Value::Number(number) => json!(number),
            attributes::Value::String(ref text) => json!(**text),
            attributes::Value::Boolean(holds) => json!(holds),
        };
        self.attributes[node].iter().map(|&(attribute, it)| (&*attribute.name, value(it))).collect()
    }
}
