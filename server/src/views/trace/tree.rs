//! The parse tree, as lines and as a graph.

use lr_analysis::course::Node;

use super::TraceView;
use crate::markup::{Graph, Look, Row, code};

/// Deeper levels are numbered instead of drawn.
const DEEPEST_DRAWN: usize = 60;

impl TraceView<'_> {
    pub(super) fn tree(&self) -> Vec<Row> {
        // A node, or the `ε` of an empty one, with the lines that lead to it.
        let mut lines: Vec<(Option<usize>, String)> = Vec::new();
        let mut continues = Vec::new();
        let mut todo: Vec<_> = self.roots.iter().map(|&it| (Some(it), 0, true)).collect();
        while let Some((node, depth, is_last)) = todo.pop() {
            continues.truncate(depth);
            continues.push(!is_last);
            lines.push((node, branches(&continues[1..])));
            let Some(Node::Branch { children, .. }) = node.map(|it| &self.nodes[it]) else {
                continue;
            };
            todo.extend(children.is_empty().then_some((None, depth + 1, true)));
            todo.extend(
                children
                    .iter()
                    .rev()
                    .enumerate()
                    .map(|(index, &it)| (Some(it), depth + 1, index == 0)),
            );
        }
        self.shortened(&lines, 1, |_, (node, branches)| {
            let Some(node) = *node else { return Row::new([code(format!("{branches}ε"))]) };
            let mark = if self.has_failed(node) { "  ← fails" } else { "" };
            let row = Row::new([
                code(format!("{branches}{}", self.name(node))),
                code(self.values(node, true).join(", ") + mark),
            ]);
            match self.nodes[node] {
                Node::Branch { rule, .. } => row.to(self.subject.names.range(rule)),
                Node::Token { .. } => row,
            }
        })
    }

    pub(super) fn dot(&self, caption: &str) -> String {
        let mut graph = Graph::tree(caption);
        let nodes = self.nodes;
        let mut todo = self.roots.clone();
        todo.reverse();
        while let Some(node) = todo.pop() {
            let lines: Vec<String> =
                [self.name(node)].into_iter().chain(self.values(node, true)).collect();
            graph.node(node, &lines, if self.has_failed(node) { Look::Marked } else { Look::Box });
            self.children(node).iter().for_each(|&child| graph.edge(node, child, ""));
            todo.extend(self.children(node).iter().rev());
            if matches!(&nodes[node], Node::Branch { children, .. } if children.is_empty()) {
                graph.node(nodes.len() + node, &["ε".to_owned()], Look::Faint);
                graph.edge(node, nodes.len() + node, "");
            }
        }
        graph.finish()
    }

    fn name(&self, node: usize) -> String {
        let name = self.subject.names.symbol(self.symbol(node));
        match self.lexeme(node) {
            Some(lexeme) => format!("{name}:{lexeme}"),
            None => name.to_owned(),
        }
    }

    pub(super) fn lexeme(&self, node: usize) -> Option<&str> {
        let Node::Token { position, .. } = self.nodes[node] else { return None };
        self.trace.lexemes.get(position)?.as_deref()
    }

    fn has_failed(&self, node: usize) -> bool {
        self.evaluation.iter().flat_map(|it| &it.failure).any(|it| it.node == node)
    }
}

/// `continues` says, for each level below the root, whether a sibling is still to come.
fn branches(continues: &[bool]) -> String {
    let Some((&own, above)) = continues.split_last() else { return String::new() };
    let mut text: String =
        above.iter().take(DEEPEST_DRAWN).map(|&it| if it { "│  " } else { "   " }).collect();
    if above.len() > DEEPEST_DRAWN {
        text += &format!("({}) ", continues.len());
    }
    text + if own { "├─ " } else { "└─ " }
}
