//! The right side of a rule as a tree of operators.

use text_size::TextRange;

use crate::dialects::textbook::lex::{Kind, Operator, Piece};

/// Deeper brackets and longer chains of operators are refused, which bounds every recursion.
const DEEPEST: usize = 64;
/// The largest count in `x{2,4}` and `3 * x`.
const MOST_COPIES: usize = 100;
/// The most symbols that counts may make of one operand.
const MOST_COPIED: usize = 1000;

#[derive(Clone)]
pub(super) struct Node {
    pub(super) shape: Shape,
    pub(super) range: TextRange,
}

#[derive(Clone)]
pub(super) enum Shape {
    /// A symbol, or whatever else is no operator.
    Leaf(Piece),
    Group(Vec<Sequence>),
    /// `x?` is 0 to 1 times, and `x*` 0 to no limit.
    Repeat {
        operand: Box<Node>,
        least: usize,
        most: Option<usize>,
    },
    /// `x - y`, of which only `x` is kept.
    Except(Box<Node>),
}

/// One alternative.
#[derive(Clone)]
pub(super) struct Sequence {
    /// The `|`, bracket or sign before it.
    pub(super) opener: TextRange,
    pub(super) nodes: Vec<Node>,
}

pub(super) struct Tree {
    pub(super) alternatives: Vec<Sequence>,
    pub(super) errors: Vec<(TextRange, String)>,
    /// Each `- y`.
    pub(super) exceptions: Vec<TextRange>,
}

impl Sequence {
    /// Its nodes, or else its opener.
    pub(super) fn range(&self) -> TextRange {
        self.nodes.iter().map(|it| it.range).reduce(TextRange::cover).unwrap_or(self.opener)
    }
}

impl Node {
    fn size(&self) -> usize {
        match &self.shape {
            Shape::Leaf(_) => 1,
            Shape::Group(alternatives) => {
                1 + alternatives.iter().flat_map(|it| &it.nodes).map(Self::size).sum::<usize>()
                    + alternatives.len()
            }
            Shape::Repeat { operand, least, most } => {
                operand.size() * most.unwrap_or(*least).max(1)
            }
            Shape::Except(operand) => operand.size(),
        }
    }
}

pub(super) fn parse(text: &str, sign: TextRange, body: &[Piece]) -> Tree {
    let mut parser = Parser { text, rest: body, errors: Vec::new(), exceptions: Vec::new() };
    let alternatives = parser.alternatives(sign, 0);
    Tree { alternatives, errors: parser.errors, exceptions: parser.exceptions }
}

struct Parser<'a> {
    text: &'a str,
    rest: &'a [Piece],
    errors: Vec<(TextRange, String)>,
    exceptions: Vec<TextRange>,
}

impl Parser<'_> {
    /// Up to a closing bracket, or at depth 0 to the end.
    fn alternatives(&mut self, opener: TextRange, depth: usize) -> Vec<Sequence> {
        let (mut done, mut current) = (Vec::new(), Sequence { opener, nodes: Vec::new() });
        while let Some(&next) = self.rest.first() {
            match next.kind {
                Kind::Operator(Operator::Close) if depth > 0 => break,
                Kind::Or => {
                    self.rest = &self.rest[1..];
                    done.push(std::mem::replace(
                        &mut current,
                        Sequence { opener: next.range, nodes: Vec::new() },
                    ));
                }
                _ => current.nodes.extend(self.term(depth)),
            }
        }
        done.push(current);
        done
    }

    /// An operand with the operators after it. It takes at least one piece.
    fn term(&mut self, mut depth: usize) -> Option<Node> {
        let mut node = self.operand(depth)?;
        while let [next @ Piece { kind: Kind::Operator(operator), .. }, rest @ ..] = self.rest {
            let has_operand = rest.first().is_some_and(|it| begins_operand(*it));
            let (least, most) = match operator {
                Operator::Optional => (0, Some(1)),
                Operator::Star => (0, None),
                Operator::Plus => (1, None),
                Operator::Count => self.bounds(*next),
                Operator::Except => (1, Some(1)),
                _ => break,
            };
            self.rest = rest;
            depth += 1;
            let range = node.range.cover(next.range);
            node = match (operator, node.shape) {
                (_, shape) if depth > DEEPEST => {
                    self.errors
                        .push((next.range, "the operators are nested too deeply".to_owned()));
                    Node { shape, range }
                }
                // ISO writes `{ x }-` for one or more.
                (Operator::Except, Shape::Repeat { operand, most: None, .. }) if !has_operand => {
                    Node { shape: Shape::Repeat { operand, least: 1, most: None }, range }
                }
                (Operator::Except, shape) => {
                    let excepted = has_operand.then(|| self.term(depth)).flatten();
                    let tail = excepted.map_or(next.range, |it| next.range.cover(it.range));
                    self.exceptions.push(tail);
                    Node {
                        shape: Shape::Except(Box::new(Node { shape, range: node.range })),
                        range: range.cover(tail),
                    }
                }
                (_, shape) => self.repeat(Node { shape, range: node.range }, least, most, range),
            };
        }
        Some(node)
    }

    fn operand(&mut self, depth: usize) -> Option<Node> {
        let (&first, rest) = self.rest.split_first()?;
        self.rest = rest;
        let Kind::Operator(operator) = first.kind else {
            return Some(Node { shape: Shape::Leaf(first), range: first.range });
        };
        let mark = first.text(self.text);
        let problem = match operator {
            Operator::Comma => return None,
            _ if depth >= DEEPEST => "the brackets are nested too deeply".to_owned(),
            Operator::OpenGroup | Operator::OpenOption | Operator::OpenRepetition => {
                return Some(self.brackets(first, operator, depth));
            }
            Operator::Times if rest.first().is_some_and(|it| begins_operand(*it)) => {
                let count = mark.trim_end_matches(['*', ' ']).parse().unwrap_or(usize::MAX);
                let operand = self.operand(depth + 1)?;
                let range = first.range.cover(operand.range);
                return Some(self.repeat(operand, count, Some(count), range));
            }
            Operator::Close => {
                format!("this `{mark}` closes nothing; quote it if it is a terminal")
            }
            _ => format!("this `{mark}` has no operand; quote it if it is a terminal"),
        };
        self.errors.push((first.range, problem));
        None
    }

    fn brackets(&mut self, open: Piece, operator: Operator, depth: usize) -> Node {
        let alternatives = self.alternatives(open.range, depth + 1);
        let mark = open.text(self.text);
        let expected =
            ["()", "[]", "{}"].iter().find_map(|it| it.strip_prefix(mark)).unwrap_or(")");
        let close = self.rest.split_off_first().copied();
        if close.is_none_or(|it| it.text(self.text) != expected) {
            let message =
                format!("this `{mark}` has no closing `{expected}`; quote it if it is a terminal");
            self.errors.push((open.range, message));
        }
        let last = alternatives.last().map_or(open.range, Sequence::range);
        let range = open.range.cover(close.map_or(last, |it| it.range));
        let group = Node { shape: Shape::Group(alternatives), range };
        match operator {
            Operator::OpenOption => self.repeat(group, 0, Some(1), range),
            Operator::OpenRepetition => self.repeat(group, 0, None, range),
            _ => group,
        }
    }

    /// Of `{2}`, `{2,}`, `{,4}` or `{2,4}`.
    fn bounds(&self, count: Piece) -> (usize, Option<usize>) {
        let inside = count.text(self.text).trim_matches(['{', '}']);
        let number =
            |it: &str| (!it.trim().is_empty()).then(|| it.trim().parse().unwrap_or(usize::MAX));
        let (least, most) = inside.split_once(',').unwrap_or((inside, inside));
        (number(least).unwrap_or(0), number(most))
    }

    fn repeat(
        &mut self,
        operand: Node,
        least: usize,
        most: Option<usize>,
        range: TextRange,
    ) -> Node {
        let copies = most.unwrap_or(least);
        let problem = match copies {
            _ if copies < least => "the second count is less than the first".to_owned(),
            0 | 1 => String::new(),
            _ => match (MOST_COPIED / operand.size()).clamp(1, MOST_COPIES) {
                limit if copies > limit => {
                    format!("this count is too large to write out; it may be {limit} at most")
                }
                _ => String::new(),
            },
        };
        if !problem.is_empty() {
            self.errors.push((range, problem));
            return Node { range, ..operand };
        }
        Node { shape: Shape::Repeat { operand: Box::new(operand), least, most }, range }
    }
}

fn begins_operand(piece: Piece) -> bool {
    use Operator::{OpenGroup, OpenOption, OpenRepetition};
    piece.is_symbol()
        || matches!(piece.kind, Kind::Operator(OpenGroup | OpenOption | OpenRepetition))
}
