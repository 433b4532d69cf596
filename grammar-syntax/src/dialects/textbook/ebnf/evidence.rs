//! Whether a file that does not say so is EBNF.
//!
//! Each use of an operator is weighed: `("," item)*` is likely one, `id [ E ]` could be, and the
//! marks in `E + T`, `( E )` and `R -> R *` are surely terminals. The evidence is firm only if the
//! file quotes its terminals, so that a bare mark has no other reason to be there.

use rustc_hash::FxHashSet;
use text_size::TextRange;

use super::tree::{self, Node, Sequence, Shape};
use crate::dialects::textbook::characters::is_epsilon;
use crate::dialects::textbook::lex::{Kind, Operator, Piece};
use crate::dialects::textbook::outline::{Outline, WrittenRule};

pub(in crate::dialects::textbook) enum Evidence {
    /// With the text that shows it best.
    Firm(TextRange),
    /// With the text that looks like EBNF, if any.
    Doubtful(Vec<TextRange>),
}

/// `is_new` says that the file has no plain reading, so that EBNF takes none away.
pub(in crate::dialects::textbook) fn weigh(
    text: &str,
    outline: &Outline,
    is_new: bool,
) -> Evidence {
    let pieces = || outline.rules.iter().flat_map(|it| &it.body);
    let names = |kind| pieces().filter(move |it| it.kind == kind).map(|it| it.name(text));
    let mut scale = Scale {
        text,
        defined: outline.rules.iter().map(|it| it.name.name(text)).collect(),
        lists: lists(text, &outline.rules),
        quoted: names(Kind::Quoted).collect(),
        lhs: String::new(),
        likely: Vec::new(),
        possible: Vec::new(),
        against: 0,
    };
    for rule in &outline.rules {
        let tree = tree::parse(text, rule.arrow.range, &rule.body);
        scale.against += tree.errors.len();
        scale.lhs = rule.name.name(text);
        if rule.body.len() > 1 || rule.body.iter().any(|it| it.kind == Kind::Class) {
            tree.alternatives.iter().for_each(|it| scale.sequence(it));
        }
    }
    let is_iso = |it: &&Piece| it.kind == Kind::Operator(Operator::Comma) && is_new;
    scale.likely.extend(pieces().find(is_iso).map(|it| it.range));

    // Plain BNF quotes these, and operators such as `:=`, because it must.
    let is_needless =
        |it: &&String| !["|", "'", "\"", "$", "#", ""].contains(&it.as_str()) && !is_epsilon(it);
    let is_mark = |it: &String| it.chars().count() == 1 && !it.contains(char::is_alphanumeric);
    let quotes_marks = scale.quoted.iter().filter(is_needless).any(is_mark);
    let quoted_words = scale.quoted.iter().filter(|it| it.contains(char::is_alphanumeric)).count();
    let is_bare_terminal =
        |it: &String| it.starts_with(char::is_lowercase) && !scale.defined.contains(it);
    let bare_words = names(Kind::Word).filter(is_bare_terminal).collect::<FxHashSet<_>>().len();
    let quotes = quotes_marks || quoted_words > bare_words;

    let Scale { likely, possible, against, .. } = scale;
    match (likely.first(), possible.first()) {
        (Some(&place), _) if (quotes || is_new) && 4 * against <= likely.len() => {
            Evidence::Firm(place)
        }
        (None, Some(&place)) if quotes_marks && against + bare_words == 0 => Evidence::Firm(place),
        (None, Some(_)) if quotes && against == 0 => Evidence::Doubtful(possible),
        _ => Evidence::Doubtful(likely),
    }
}

/// The nonterminals that are lists already, and so are not repeated or made optional again: those
/// that can be empty, begin or end with themselves, or have a name that says so.
fn lists(text: &str, rules: &[WrittenRule]) -> FxHashSet<String> {
    let is_list = |rule: &&WrittenRule| {
        let name = rule.name.name(text);
        let is_own = |it: Option<&Piece>| {
            it.is_none_or(|it| it.name(text) == name || is_epsilon(it.text(text)))
        };
        let mut alternatives = rule.body.split(|it| it.kind == Kind::Or);
        let small = name.to_lowercase();
        small.ends_with('s')
            || small.contains("list")
            || alternatives.any(|it| {
                is_own(it.first()) || (is_own(it.last()) && it.len() <= 3 && it[0].is_name())
            })
    };
    rules.iter().filter(is_list).map(|it| it.name.name(text)).collect()
}

struct Scale<'t> {
    text: &'t str,
    defined: FxHashSet<String>,
    lists: FxHashSet<String>,
    quoted: FxHashSet<String>,
    /// The name of the rule that is being weighed.
    lhs: String,
    likely: Vec<TextRange>,
    possible: Vec<TextRange>,
    /// How many marks are surely terminals.
    against: usize,
}

impl Scale<'_> {
    fn sequence(&mut self, sequence: &Sequence) {
        for (at, node) in sequence.nodes.iter().enumerate() {
            let before = at.checked_sub(1).map(|it| &sequence.nodes[it]);
            self.node(node, before, sequence.nodes.get(at + 1));
            self.inside(node);
        }
    }

    fn inside(&mut self, node: &Node) {
        match &node.shape {
            Shape::Leaf(_) => {}
            Shape::Group(alternatives) => alternatives.iter().for_each(|it| self.sequence(it)),
            Shape::Repeat { operand, .. } | Shape::Except(operand) => self.inside(operand),
        }
    }

    fn node(&mut self, node: &Node, before: Option<&Node>, after: Option<&Node>) {
        let written = &self.text[node.range];
        // Nobody writes one terminal both with quotes and without.
        let is_quoted_too = |mark: &str| self.quoted.contains(mark);
        let verdict = match &node.shape {
            Shape::Leaf(piece)
                if piece.kind == Kind::Class && written.starts_with(['[', '#', '?']) =>
            {
                return self.possible.push(node.range);
            }
            Shape::Leaf(piece) if piece.kind == Kind::Mark => None,
            Shape::Leaf(_) => return,
            Shape::Except(_) if is_quoted_too("-") => return,
            Shape::Except(_) => None,
            Shape::Group(alternatives) if has_choices(alternatives) => Some(true),
            Shape::Group(_) if is_quoted_too("(") => Some(false),
            Shape::Group(_) => None,
            Shape::Repeat { operand, .. } if operand.range == node.range => {
                self.brackets(operand, before)
            }
            Shape::Repeat { operand, .. } => {
                let mark =
                    self.text[TextRange::new(operand.range.end(), node.range.end())].trim_start();
                if is_quoted_too(mark) {
                    Some(true)
                } else {
                    self.suffix(node, operand, mark, [before, after])
                }
            }
        };
        match verdict {
            Some(true) => self.likely.push(node.range),
            Some(false) => self.possible.push(node.range),
            None => self.against += 1,
        }
    }

    /// Whether `[ … ]` or `{ … }` is likely an operator, or `None` if it is surely not.
    fn brackets(&self, group: &Node, before: Option<&Node>) -> Option<bool> {
        let Shape::Group(alternatives) = &group.shape else { return None };
        let open = &self.text[group.range][..1];
        if self.quoted.contains(open) || has_choices(alternatives) {
            return Some(true);
        }
        let [Sequence { nodes, .. }] = &alternatives[..] else { return None };
        let before = before.and_then(|it| self.name(it));
        let is_nonterminal = |it: &Node| self.name(it).is_some_and(|it| self.defined.contains(&it));
        let is_indexed =
            open == "[" && before.as_ref().is_some_and(|it| *it == self.lhs || can_be_indexed(it));
        match &nodes[..] {
            [] => None,
            [only] if let Some(name) = self.name(only) => {
                let is_held =
                    name == self.lhs || self.lists.contains(&name) || name.chars().count() == 1;
                let is_quoted = matches!(only.shape, Shape::Leaf(it) if it.kind == Kind::Quoted);
                Some(is_quoted || before == Some(name) || !(is_held || is_indexed))
            }
            [first, .., last] => {
                let repeats = before.is_some() && self.name(last) == before;
                Some(
                    repeats
                        || (before.is_some() && !is_indexed && !is_nonterminal(first))
                        || self.name(first).is_none(),
                )
            }
            [_] => Some(true),
        }
    }

    /// Whether a `?`, `*` or `+` after `operand` is likely an operator, or `None` if it is surely not.
    fn suffix(
        &self,
        node: &Node,
        operand: &Node,
        mark: &str,
        [before, after]: [Option<&Node>; 2],
    ) -> Option<bool> {
        let is_glued = self.text[node.range].len() == self.text[operand.range].len() + mark.len();
        let is_infix = after.is_some_and(|it| (it.range.start() == node.range.end()) == is_glued);
        let is_alone = before.is_none() && after.is_none();
        match (&operand.shape, self.name(operand)) {
            (_, Some(name)) if name == self.lhs => (!is_infix && !is_alone).then_some(false),
            (Shape::Leaf(piece), _) if piece.kind == Kind::Mark => None,
            (Shape::Repeat { operand: inner, .. }, _) if inner.range != operand.range => None,
            _ if matches!(mark, "..." | "…") => Some(true),
            (Shape::Group(alternatives), _)
                if alternatives.iter().any(|it| it.nodes.len() > 1) || alternatives.len() > 1 =>
            {
                Some(true)
            }
            _ if is_infix => None,
            (Shape::Leaf(piece), Some(name))
                if piece.kind == Kind::Word && !self.defined.contains(&name) =>
            {
                Some(
                    is_glued
                        && name.chars().count() > 2
                        && !name.starts_with(|c: char| self.defined.contains(&c.to_string())),
                )
            }
            _ => Some(is_glued),
        }
    }

    fn name(&self, node: &Node) -> Option<String> {
        let Shape::Leaf(piece) = node.shape else { return None };
        Some(piece.name(self.text))
    }
}

/// `( a | b )`, but not the two terminals of `( | )`.
fn has_choices(alternatives: &[Sequence]) -> bool {
    alternatives.len() > 1 && alternatives.iter().all(|it| !it.nodes.is_empty())
}

/// Whether a name stands for what a `[` follows in a programming language.
fn can_be_indexed(name: &str) -> bool {
    let name = name.to_lowercase();
    let starts = [
        "id", "name", "var", "array", "exp", "type", "primary", "postfix", "loc", "lval", "int",
        "new",
    ];
    name.chars().count() == 1 || starts.iter().any(|it| name.starts_with(it))
}
