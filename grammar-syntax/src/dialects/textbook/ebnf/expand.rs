//! Turns the operators of a rule into plain productions that have no conflict of their own.
//!
//! The usual expansion gives `x*` a rule for itself alone. An LR parser must then reduce that rule
//! in the middle of the written one, perhaps before it can know that it should: `x* x y` gets a
//! conflict that nobody wrote. Here a helper stands for an operator *and the rest of its
//! alternative*:
//!
//! ```text
//! A → a x* y        A → a ⟨x* y⟩        ⟨x* y⟩ → x ⟨x* y⟩ | y
//! ```
//!
//! Every helper is last in its production, so nothing is reduced until the written rule is complete,
//! and a predictive parser chooses exactly where the operator stands. One expansion thus serves
//! both, and it grows only in proportion to the text. An alternative is expanded from right to
//! left, because each helper needs what follows it.

use rustc_hash::{FxHashMap, FxHashSet};
use text_size::{TextRange, TextSize};

use super::tree::{self, Node, Sequence, Shape};
use crate::dialects::textbook::characters::plain;
use crate::dialects::textbook::lex::{Kind, Piece};
use crate::dialects::textbook::outline::WrittenRule;
use crate::dialects::textbook::reader::Reader;
use crate::{
    Alternative, AlternativeId, Element, ElementKind, Origin, ProblemKind, Production, Role,
    RuleId, Severity, Slot, SymbolId, SymbolKind, TokenKind,
};

/// In characters, of the text that names a helper.
const LONGEST_NAME: usize = 40;
/// The rest of an alternative is copied to each choice until that makes this many symbols.
const MOST_COPIED: usize = 64;

/// The helpers of all rules so far.
#[derive(Default)]
pub(in crate::dialects::textbook) struct Helpers {
    /// Each with the place of its operator.
    productions: Vec<(TextSize, Production)>,
    /// How many have each name.
    names: FxHashMap<String, usize>,
    exceptions: Vec<TextRange>,
}

impl Helpers {
    pub(in crate::dialects::textbook) fn has_name(&self, name: &str) -> bool {
        self.names.contains_key(name)
    }
}

impl Reader<'_> {
    pub(in crate::dialects::textbook) fn ebnf_rule(&mut self, written: &WrittenRule) {
        let text = self.builder.text;
        let lhs = self.mention(written.name, Role::Definition);
        let first = self.builder.syntax.alternatives.len();
        let body: Vec<Piece> =
            written.body.iter().copied().filter(|it| it.kind != Kind::Subscript).collect();
        let tree = tree::parse(text, written.arrow.range, &body);
        for (range, message) in tree.errors {
            self.builder.syntax_error(range, message);
        }
        let mut rest = &written.body[..];
        for (index, sequence) in tree.alternatives.iter().enumerate() {
            let bar = tree.alternatives.get(index + 1).map(|it| it.opener);
            let (pieces, after) = rest.split_at(
                rest.partition_point(|it| bar.is_none_or(|bar| it.range.end() <= bar.start())),
            );
            rest = after.get(1..).unwrap_or_default();
            let last = pieces.last().map_or(sequence.opener, |it| it.range);
            let end = bar.or(written.terminator).map_or(last.end(), |it| it.start());
            bar.inspect(|&it| self.token(TokenKind::Or, it));
            if pieces.iter().any(|it| matches!(it.kind, Kind::Operator(_))) {
                self.with_operators(lhs, sequence, pieces, end, &tree.exceptions);
            } else {
                self.alternative(lhs, sequence.opener, pieces, end);
            }
        }
        self.helpers.exceptions.extend(tree.exceptions);
        self.close_rule(lhs, written, first);
    }

    fn with_operators(
        &mut self,
        lhs: SymbolId,
        sequence: &Sequence,
        pieces: &[Piece],
        end: TextSize,
        exceptions: &[TextRange],
    ) {
        let id = AlternativeId::new(self.builder.syntax.alternatives.len());
        let (symbols, prec) = self.symbols(pieces, exceptions);
        let elements = sequence.nodes.iter().filter_map(|node| {
            let kind = match node.shape {
                Shape::Leaf(piece) => ElementKind::Symbol(*symbols.get(&piece.range.start())?),
                _ => ElementKind::Compound,
            };
            Some(Element { kind, range: node.range, label: None })
        });
        let range = crate::dialects::textbook::lex::cover(pieces);
        let alternative = Alternative {
            rule: RuleId::new(self.builder.syntax.rules.len()),
            opener: sequence.opener,
            range,
            extent: TextRange::new(sequence.opener.end(), end),
            elements: elements.collect(),
            empty_marker: None,
            prec: prec.map(|it| it.1),
            annotated: false,
        };
        self.builder.syntax.alternatives.push(alternative);
        let mut expansion =
            Expansion { reader: self, symbols, alternative: id, prec: prec.map(|it| it.0) };
        // An operator at the start needs no helper, since the rule's own name can choose.
        let choices = match sequence.nodes.split_first() {
            Some((first, others)) if is_choice(first) => {
                let rest = expansion.sequence(others, Vec::new(), None);
                expansion.choices(first, rest, None)
            }
            _ => vec![(expansion.sequence(&sequence.nodes, Vec::new(), None), range)],
        };
        for (rhs, range) in choices {
            let production = expansion.production(lhs, rhs, range, None);
            expansion.reader.builder.syntax.productions.push(production);
        }
    }

    /// Records every piece. Returns the symbols by their place, and the token of a `%prec`.
    fn symbols(
        &mut self,
        pieces: &[Piece],
        exceptions: &[TextRange],
    ) -> (FxHashMap<TextSize, SymbolId>, Option<(SymbolId, TextRange)>) {
        let (mut symbols, mut prec) = (FxHashMap::default(), None);
        let mut pieces = pieces.iter().copied().peekable();
        while let Some(piece) = pieces.next() {
            match piece.kind {
                _ if self.is_empty_marker(piece, true) => {
                    self.token(TokenKind::Directive, piece.range)
                }
                Kind::Operator(_) | Kind::Or => self.token(TokenKind::Punctuation, piece.range),
                Kind::Subscript => self.token(TokenKind::Label, piece.range),
                Kind::EndMarker => self.end_marker(piece),
                Kind::Directive
                    if prec.is_none()
                        && let Some(token) = pieces.next_if(|it| it.is_symbol()) =>
                {
                    self.token(TokenKind::Directive, piece.range);
                    prec = Some((self.prec(token), piece.range.cover(token.range)));
                }
                Kind::Block => {
                    self.unexpected(piece, "equations need an alternative without operators")
                }
                _ if piece.is_symbol() => {
                    let symbol = self.mention(piece, Role::Use);
                    symbols.insert(piece.range.start(), symbol);
                    let is_excepted = exceptions
                        .iter()
                        .take(MOST_COPIED)
                        .any(|it| it.contains_range(piece.range));
                    self.builder.syntax[symbol].may_be_unused |= is_excepted;
                }
                _ => self.unexpected(piece, "expected a symbol"),
            }
        }
        (symbols, prec)
    }

    /// Puts the helpers' productions after the written ones, which so keep their numbers.
    pub(in crate::dialects::textbook) fn add_helpers(&mut self) {
        let mut productions = std::mem::take(&mut self.helpers.productions);
        productions.sort_by_key(|it| it.0);
        let syntax = &mut self.builder.syntax;
        syntax.productions.extend(productions.into_iter().map(|it| it.1));
        if syntax.symbols.iter().any(|it| it.origin == Origin::Helper) {
            let mut seen = FxHashSet::default();
            syntax.numbering =
                syntax.productions.iter().map(|it| it.lhs).filter(|&it| seen.insert(it)).collect();
        }
        let Some((&first, others)) = self.helpers.exceptions.split_first() else { return };
        let message = "a context-free grammar cannot take away, so this exception is left out, and \
                       what it excludes is accepted too; quote `-` if it is a terminal";
        let problem =
            self.builder.report(Severity::Information, ProblemKind::IgnoredText, first, message);
        for &other in others.iter().take(20) {
            problem.also(other, "also left out");
        }
    }
}

/// Whether it offers choices without referring to itself.
fn is_choice(node: &Node) -> bool {
    match &node.shape {
        Shape::Group(alternatives) => alternatives.len() > 1,
        Shape::Repeat { operand, least: 0, most: Some(1) } => lone_star(operand).is_none(),
        _ => false,
    }
}

/// The `x*` of `[ x* ]`, where the option adds nothing.
fn lone_star(node: &Node) -> Option<&Node> {
    match &node.shape {
        Shape::Repeat { least: 0, most: None, .. } => Some(node),
        Shape::Group(alternatives)
            if let [only] = &alternatives[..]
                && let [only] = &only.nodes[..] =>
        {
            lone_star(only)
        }
        _ => None,
    }
}

/// The symbols of a right side from last to first, since it grows at its start.
type Backwards = Vec<Slot>;

/// That of one written alternative.
struct Expansion<'r, 't> {
    reader: &'r mut Reader<'t>,
    symbols: FxHashMap<TextSize, SymbolId>,
    alternative: AlternativeId,
    prec: Option<SymbolId>,
}

impl Expansion<'_, '_> {
    /// `nodes` followed by `rest`. `before` is the last terminal before them, which gives its
    /// precedence to a production that has no terminal of its own.
    fn sequence(
        &mut self,
        nodes: &[Node],
        mut rest: Backwards,
        mut before: Option<SymbolId>,
    ) -> Backwards {
        let mut befores = Vec::with_capacity(nodes.len());
        for node in nodes {
            befores.push(before);
            before = self.symbol(node).filter(|&it| self.is_terminal(it)).or(before);
        }
        for (node, before) in nodes.iter().zip(befores).rev() {
            rest = self.node(node, rest, before);
        }
        rest
    }

    fn node(&mut self, node: &Node, mut rest: Backwards, before: Option<SymbolId>) -> Backwards {
        match &node.shape {
            _ if is_choice(node) => {
                let helper = self.helper(self.written(node.range), node.range, &rest);
                let choices = self.choices(node, rest, before);
                self.define(helper, choices, before)
            }
            Shape::Leaf(_) => {
                rest.extend(self.symbol(node).map(|symbol| Slot { symbol, range: node.range }));
                rest
            }
            Shape::Group(only) => self.sequence(&only[0].nodes, rest, before),
            Shape::Except(operand) | Shape::Repeat { operand, least: 0, most: Some(1) } => {
                self.node(operand, rest, before)
            }
            Shape::Repeat { operand, least, most: None } => {
                self.repetition(node, operand, *least, rest, before)
            }
            Shape::Repeat { operand, least, most: Some(most) } => {
                let stop = self.short(rest, *most);
                rest = stop.clone();
                for left in 1..=most - least {
                    let name = format!("{}{{0,{left}}}", self.written(operand.range));
                    let helper = self.helper(name, node.range, &stop);
                    let choices = vec![
                        (self.node(operand, rest, before), operand.range),
                        (stop.clone(), node.range),
                    ];
                    rest = self.define(helper, choices, before);
                }
                (0..*least).fold(rest, |rest, _| self.node(operand, rest, before))
            }
        }
    }

    /// `x* → x x* | rest`. With `x+ → x x*`, a large `x` is not copied.
    fn repetition(
        &mut self,
        node: &Node,
        operand: &Node,
        least: usize,
        rest: Backwards,
        before: Option<SymbolId>,
    ) -> Backwards {
        let written = self.written(node.range);
        let starred = if least == 0 { written.clone() } else { self.written(operand.range) + "*" };
        let star = self.helper(starred, node.range, &rest);
        let plus = (least > 0 && self.symbol(operand).is_none())
            .then(|| self.helper(written, node.range, &rest));
        let mut again = self.alternatives(operand, vec![star], before);
        if let Some(plus) = plus {
            again = vec![(self.define(plus, again, before), operand.range)];
        }
        let once = again.first().filter(|_| least > 0).map(|it| it.0.clone());
        again.push((rest, node.range));
        let any = self.define(star, again, before);
        (1..least).fold(once.unwrap_or(any), |rest, _| self.node(operand, rest, before))
    }

    /// The ways through a group or an option, each followed by `rest`.
    fn choices(
        &mut self,
        node: &Node,
        rest: Backwards,
        before: Option<SymbolId>,
    ) -> Vec<(Backwards, TextRange)> {
        let Shape::Repeat { operand, .. } = &node.shape else {
            return self.alternatives(node, rest, before);
        };
        let rest = self.short(rest, 2);
        let mut choices = self.alternatives(operand, rest.clone(), before);
        choices.push((rest, node.range));
        choices
    }

    /// Those of a group, or else the node alone, each followed by `rest`.
    fn alternatives(
        &mut self,
        node: &Node,
        rest: Backwards,
        before: Option<SymbolId>,
    ) -> Vec<(Backwards, TextRange)> {
        let Shape::Group(alternatives) = &node.shape else {
            return vec![(self.node(node, rest, before), node.range)];
        };
        let rest = self.short(rest, alternatives.len());
        alternatives
            .iter()
            .map(|it| (self.sequence(&it.nodes, rest.clone(), before), it.range()))
            .collect()
    }

    /// `rest`, or a helper for it if it is too long for that many copies.
    fn short(&mut self, rest: Backwards, copies: usize) -> Backwards {
        let [last, .., first] = rest[..] else { return rest };
        if rest.len() * copies <= MOST_COPIED {
            return rest;
        }
        let helper = self.helper(self.written(first.range), first.range, &rest[..rest.len() - 1]);
        self.define(helper, vec![(rest, first.range.cover(last.range))], None)
    }

    /// A new nonterminal, named by its operator and what follows it.
    fn helper(&mut self, mut name: String, range: TextRange, rest: &[Slot]) -> Slot {
        if !rest.is_empty() {
            let syntax = &self.reader.builder.syntax;
            let is_written = |it: &&Slot| syntax[it.symbol].origin != Origin::Helper;
            let mut shown = 0;
            for slot in rest.iter().rev().take_while(is_written) {
                let next = self.written(slot.range);
                if name.chars().count() + next.chars().count() >= LONGEST_NAME {
                    break;
                }
                (name, shown) = (format!("{name} {next}"), shown + 1);
            }
            name = format!("⟨{name}{}⟩", if shown < rest.len() { " …" } else { "" });
        }
        let count = self.reader.helpers.names.entry(name.clone()).or_default();
        *count += 1;
        if *count > 1 {
            name.extend(
                count
                    .to_string()
                    .bytes()
                    .filter_map(|it| char::from_u32(u32::from('₀') + u32::from(it - b'0'))),
            );
        }
        let symbol = self.reader.builder.add_symbol(name, SymbolKind::Nonterminal, Origin::Helper);
        Slot { symbol, range }
    }

    /// Gives the helper its productions, and returns the right side that is only the helper.
    fn define(
        &mut self,
        helper: Slot,
        choices: Vec<(Backwards, TextRange)>,
        before: Option<SymbolId>,
    ) -> Backwards {
        for (rhs, range) in choices {
            let production = self.production(helper.symbol, rhs, range, before);
            self.reader.helpers.productions.push((helper.range.start(), production));
        }
        vec![helper]
    }

    fn production(
        &self,
        lhs: SymbolId,
        mut rhs: Backwards,
        range: TextRange,
        before: Option<SymbolId>,
    ) -> Production {
        let last_terminal = rhs.iter().map(|it| it.symbol).find(|&it| self.is_terminal(it));
        rhs.reverse();
        let mut production = Production::new(lhs, rhs, range);
        production.precedence = self.prec.or(last_terminal).or(before);
        production.alternative = Some(self.alternative);
        production
    }

    fn symbol(&self, node: &Node) -> Option<SymbolId> {
        let Shape::Leaf(piece) = node.shape else { return None };
        self.symbols.get(&piece.range.start()).copied()
    }

    fn is_terminal(&self, symbol: SymbolId) -> bool {
        self.reader.builder.syntax[symbol].kind == SymbolKind::Terminal
    }

    /// On one line, and without its middle if it is long.
    fn written(&self, range: TextRange) -> String {
        let whole = &self.reader.builder.text[range];
        if whole.len() <= 4 * LONGEST_NAME && plain(whole).chars().count() <= LONGEST_NAME {
            return plain(whole);
        }
        let start: String = plain(&whole[..whole.floor_char_boundary(4 * LONGEST_NAME)])
            .chars()
            .take(LONGEST_NAME - 8)
            .collect();
        let end = whole
            .trim_end_matches(['?', '*', '+', '.', ' '])
            .char_indices()
            .next_back()
            .map_or(0, |it| it.0);
        format!("{} … {}", start.trim_end(), plain(&whole[end..]))
    }
}
