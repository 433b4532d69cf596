//! The leftmost derivation, which takes the rules of a tree in preorder.

use lr_analysis::Rule;
use lr_analysis::course::Node;

use super::TraceView;
use super::steps::elided;
use crate::markup::{Row, code};

impl TraceView<'_> {
    pub(super) fn leftmost_rules(&self) -> impl Iterator<Item = Rule> {
        let mut rules = Vec::new();
        self.expand(|rule, _, _| rules.push(rule));
        rules.into_iter()
    }

    pub(super) fn leftmost_derivation(&self) -> Vec<Row> {
        let names = self.subject.names;
        let words = |nodes: &[usize]| {
            elided(nodes.iter().rev().map(|&it| names.symbol(self.symbol(it)).to_owned()))
        };
        let mut lines = Vec::new();
        self.expand(|rule, done, pending| {
            let form: Vec<String> = words(done).into_iter().rev().chain(words(pending)).collect();
            let form = if form.is_empty() { "ε".to_owned() } else { form.join(" ") };
            lines.push(
                self.subject.row(
                    rule,
                    ["⇒".to_owned(), code(form), format!("rule {}", names.number(rule))],
                ),
            );
        });
        let start = Row::new([String::new(), code(words(&self.roots).concat())]);
        [start].into_iter().chain(self.shortened(&lines, 2, |_, it| it.clone())).collect()
    }

    /// Calls `visit` after each step, with the leaves so far and the other nodes from right to left.
    fn expand(&self, mut visit: impl FnMut(Rule, &[usize], &[usize])) {
        let (mut done, mut pending) = (Vec::new(), self.roots.clone());
        while let Some(node) = pending.pop() {
            self.subject.analysis.poll();
            match &self.nodes[node] {
                Node::Token { .. } => done.push(node),
                Node::Branch { rule, children } => {
                    pending.extend(children.iter().rev());
                    visit(*rule, &done, &pending);
                }
            }
        }
    }
}
