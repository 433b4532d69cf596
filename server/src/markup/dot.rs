//! Graphs in Graphviz's language.

use std::fmt::Write;

use super::marked::plain;

/// Graphviz refuses a quoted string of 16 kB.
const LONGEST_LABEL: usize = 12_000;

pub(crate) struct Graph(String);

#[derive(Clone, Copy)]
pub(crate) enum Look {
    Box,
    /// Something is wrong here.
    Marked,
    /// It stands for more than is drawn.
    Faint,
}

impl Graph {
    /// It grows from left to right.
    pub(crate) fn network(caption: &str) -> Self {
        Self::new(&format!("rankdir=LR, label=\"{}\"", escaped(caption)))
    }

    /// It grows downwards, with children in the order of their edges.
    pub(crate) fn tree(caption: &str) -> Self {
        Self::new(&format!("ordering=out, label=\"{}\"", escaped(caption)))
    }

    fn new(attributes: &str) -> Self {
        Self(format!(
            "digraph {{\n  graph [{attributes}];\n  node [shape=box, fontname=monospace];\n  \
             edge [fontname=monospace];\n"
        ))
    }

    pub(crate) fn node(&mut self, id: usize, lines: &[String], look: Look) {
        let mut label = String::new();
        for line in lines.iter().map(|it| escaped(it)) {
            if label.len() + line.len() > LONGEST_LABEL {
                label.push_str("…\\l");
                break;
            }
            label.push_str(&line);
            label.push_str(if lines.len() > 1 { "\\l" } else { "" });
        }
        let style = match look {
            Look::Box => "",
            Look::Marked => ", color=red, penwidth=2",
            Look::Faint => ", style=dashed",
        };
        _ = writeln!(self.0, "  {id} [label=\"{label}\"{style}];");
    }

    pub(crate) fn edge(&mut self, from: usize, to: usize, label: &str) {
        let label = if label.is_empty() {
            String::new()
        } else {
            format!(" [label=\"{}\"]", escaped(label))
        };
        _ = writeln!(self.0, "  {from} -> {to}{label};");
    }

    pub(crate) fn finish(self) -> String {
        self.0 + "}\n"
    }
}

/// Labels also expand HTML entities.
fn escaped(text: &str) -> String {
    plain(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
