//! A derivation in monospace: its symbols in a line, and under them a bracket for each rule.
//!
//! ```text
//! e '+' e • '*' e
//!       └───────┘  e, line 3  ← shift
//! └─────────────┘  e, line 2
//! ```

use std::ops::Range;

use lr_analysis::Rule;
use lr_analysis::explain::{Derivation, Node};
use unicode_width::UnicodeWidthStr;

use crate::db::names::Names;
use crate::lines::Lines;
use crate::markup::Line;
use crate::phrases;

/// On each side of the dot.
const MOST_WORDS: usize = 30;
const MOST_ROWS: usize = 24;
const MOST_NAMES: usize = 3;
const DOT: &str = "•";
const NOTHING: &str = "ε";

pub(super) fn draw(names: Names, lines: &Lines, derivation: &Derivation) -> Vec<Line> {
    let action =
        if names.grammar.after_dot(derivation.item()).is_some() { "shift" } else { "reduce" };
    draw_nodes(names, lines, derivation.nodes(), Some(action))
}

/// For any trees and tokens in a row. `action` is what the rule that holds the dot does.
pub(crate) fn draw_nodes(
    names: Names,
    lines: &Lines,
    nodes: &[Node],
    action: Option<&str>,
) -> Vec<Line> {
    let mut sketch = Sketch::new(names, nodes);
    if sketch.words.is_empty() {
        return Vec::new();
    }
    let hidden = sketch.crop();
    let mut starts = vec![0];
    for word in &sketch.words {
        starts.push(starts[starts.len() - 1] + word.width() + 1);
    }
    let width = starts[sketch.words.len()] - 1;

    let mut drawing = vec![Line::from(sketch.words.join(" "))];
    for row in &sketch.rows {
        let (start, end) = (starts[row.words.start], starts[row.words.end] - 1);
        let bracket = match end - start {
            0 | 1 => "╵".to_owned(),
            length => format!("└{}┘", "─".repeat(length - 2)),
        };
        let (bracket, place) = (" ".repeat(start) + &bracket, names.range(row.rules[0]));
        let padding = " ".repeat(width.saturating_sub(bracket.width()));
        let mut text = format!("{bracket}{padding}  {}", row.label(names));
        if names.grammar.lhs(row.rules[0]) != names.grammar.accept() {
            text += &format!(", line {}", lines.line(place.start()));
        }
        if let Some(action) = action.filter(|_| row.role == Role::Action) {
            text += &format!("  ← {action}");
        }
        drawing.push(Line { text, link: Some(place) });
    }
    if hidden > 0 {
        drawing.push(format!("… and {}", phrases::count(hidden, "more rule")).into());
    }
    drawing
}

struct Sketch<'a> {
    words: Vec<&'a str>,
    dot: usize,
    /// Children before their parent.
    rows: Vec<Row>,
}

struct Row {
    words: Range<usize>,
    rules: Vec<Rule>,
    role: Role,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    /// The rule that holds the dot.
    Action,
    /// A rule, then the rules of one symbol above it.
    Chain,
    /// Neighbours that derive nothing.
    Empty,
}

/// A subtree, with how much had been drawn when it began.
struct Subtree {
    rule: Rule,
    words: usize,
    rows: usize,
    holds_dot: bool,
    /// Whether it has a leaf or the dot, at any depth.
    solid: bool,
}

impl<'a> Sketch<'a> {
    fn new(names: Names<'a>, nodes: &[Node]) -> Self {
        let mut sketch = Self { words: Vec::new(), dot: usize::MAX, rows: Vec::new() };
        let mut open: Vec<Subtree> = Vec::new();
        for &node in nodes {
            match node {
                Node::Open(rule) => {
                    let (words, rows) = (sketch.words.len(), sketch.rows.len());
                    open.push(Subtree { rule, words, rows, holds_dot: false, solid: false });
                    continue;
                }
                Node::Leaf(symbol) => sketch.words.push(names.symbol(symbol)),
                Node::Dot => {
                    let Some(parent) = open.last_mut() else { continue };
                    parent.holds_dot = true;
                    sketch
                        .words
                        .extend(names.grammar.rhs(parent.rule).is_empty().then_some(NOTHING));
                    sketch.dot = sketch.words.len();
                    sketch.words.push(DOT);
                }
                Node::Close => {
                    let Some(subtree) = open.pop() else { continue };
                    if !subtree.solid {
                        sketch.close_empty(&subtree, open.last().map_or(0, |it| it.rows));
                        continue;
                    }
                    sketch.close(&subtree, names.grammar.rhs(subtree.rule).len() == 1);
                }
            }
            if let Some(parent) = open.last_mut() {
                parent.solid = true;
            }
        }
        sketch
    }

    fn close(&mut self, subtree: &Subtree, one_symbol: bool) {
        let (start, end) = (subtree.words, self.words.len());
        let words = start + usize::from(start == self.dot)..end - usize::from(end - 1 == self.dot);
        let role = if subtree.holds_dot { Role::Action } else { Role::Chain };
        match self.rows[subtree.rows..].last_mut() {
            Some(child) if one_symbol && child.role == Role::Chain => {
                child.rules.push(subtree.rule)
            }
            _ => self.rows.push(Row { words, rules: vec![subtree.rule], role }),
        }
    }

    /// The rows from `siblings` on belong to the subtree's parent.
    fn close_empty(&mut self, subtree: &Subtree, siblings: usize) {
        self.words.truncate(subtree.words);
        self.rows.truncate(subtree.rows);
        let end = self.words.len();
        match self.rows[siblings..].last_mut() {
            Some(row) if row.role == Role::Empty && row.words.end == end => {
                row.rules.push(subtree.rule)
            }
            _ => {
                self.words.push(NOTHING);
                self.rows.push(Row {
                    words: end..end + 1,
                    rules: vec![subtree.rule],
                    role: Role::Empty,
                });
            }
        }
    }

    /// Keeps what is near the dot or else the first bracket, and returns how many rules that leaves out.
    fn crop(&mut self) -> usize {
        let count = |rows: &[Row]| rows.iter().map(|it| it.rules.len()).sum::<usize>();
        let (all, length) = (count(&self.rows), self.words.len());
        let innermost = self.rows.first().map_or(0, |it| it.words.start);
        let centre = if self.dot < length { self.dot } else { innermost };
        let (start, end) = (centre.saturating_sub(MOST_WORDS), length.min(centre + 1 + MOST_WORDS));
        for (position, cut) in [(start, start > 0), (end - 1, end < length)] {
            if cut {
                self.words[position] = "…";
            }
        }
        self.words = self.words[start..end].to_vec();
        self.rows.retain_mut(|row| {
            row.words =
                row.words.start.clamp(start, end) - start..row.words.end.clamp(start, end) - start;
            !row.words.is_empty()
        });
        self.rows.truncate(MOST_ROWS);
        all - count(&self.rows)
    }
}

impl Row {
    fn label(&self, names: Names) -> String {
        let sides = self.rules.iter().map(|&it| names.symbol(names.grammar.lhs(it)));
        if self.role == Role::Empty {
            return phrases::list(sides, MOST_NAMES - 1);
        }
        let mut chain: Vec<&str> = sides.rev().collect();
        if chain.len() > MOST_NAMES {
            chain.splice(1..chain.len() - 1, ["…"]);
        }
        chain.join(" → ")
    }
}
