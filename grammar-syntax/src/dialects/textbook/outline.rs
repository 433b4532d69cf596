//! Sorts lines into declarations, rules and the text around them.

use text_size::TextRange;

use super::lex::{Kind, Line, Piece, cover, hyphenated};
use super::margins::{self, NextRule, is_label, next_rule, take_terminators, trailing_number};
use super::{captions, faults};
use crate::builder::Builder;
use crate::{ProblemKind, Severity, Token, TokenKind};

#[derive(Default)]
pub(super) struct Outline {
    pub(super) declarations: Vec<WrittenDeclaration>,
    pub(super) rules: Vec<WrittenRule>,
    /// The numbers that stand beside rules, in order.
    pub(super) numbers: Vec<u32>,
    /// Names whose rules only say how a token is spelled.
    pub(super) tokens: Vec<String>,
    pub(super) is_ebnf: bool,
}

pub(super) struct WrittenDeclaration {
    pub(super) keyword: Piece,
    pub(super) arguments: Vec<Piece>,
}

impl WrittenDeclaration {
    /// Its arguments are separated by spaces, so that `:=` is one.
    pub(super) fn new(builder: &mut Builder<'_>, line: &[Piece]) -> Self {
        let (text, keyword, pieces) = (builder.text, line[0], &line[1..]);
        let mut skip = |comma: Piece| {
            builder.syntax.tokens.push(Token { kind: TokenKind::Punctuation, range: comma.range });
        };
        let mut arguments = Vec::new();
        for mut chunk in pieces.chunk_by(|a, b| a.touches(*b) && a.is_bare() && b.is_bare()) {
            let follows_quote =
                arguments.last().is_some_and(|it: &Piece| !it.is_bare() && it.touches(chunk[0]));
            if follows_quote && chunk.len() == 1 && chunk[0].is_mark(text, &[","]) {
                skip(chunk[0]);
                continue;
            }
            if let [name @ .., comma] = chunk
                && comma.is_mark(text, &[","])
                && name.last().is_some_and(|it| it.kind == Kind::Word)
            {
                skip(*comma);
                chunk = name;
            }
            arguments.push(Piece::joined(chunk));
        }
        Self { keyword, arguments }
    }
}

pub(super) struct WrittenRule {
    pub(super) name: Piece,
    pub(super) arrow: Piece,
    /// The alternatives, with [`Kind::Or`] between them.
    pub(super) body: Vec<Piece>,
    pub(super) terminator: Option<TextRange>,
}

impl WrittenRule {
    /// Whether the piece is another arrow like the rule's own.
    fn has_arrow(&self, text: &str, piece: Piece) -> bool {
        piece.kind == Kind::Arrow && piece.text(text) == self.arrow.text(text)
    }
}

/// What the next line can continue.
#[derive(Clone, Copy)]
enum Open {
    Nothing,
    Rule {
        indent: usize,
        numbered: bool,
    },
    /// A line that has had its error.
    Broken {
        indent: usize,
    },
}

pub(super) fn outline(builder: &mut Builder<'_>, lines: &[Line]) -> Outline {
    let mut layout = Layout { builder, outline: Outline::default(), open: Open::Nothing };
    let mut titles = Vec::new();
    let mut lines = lines.iter().peekable();
    while let Some(line) = lines.next() {
        let text = layout.builder.text;
        let arrow_below = lines.next_if(|next| {
            next.pieces[0].kind == Kind::Arrow
                && !matches!(layout.open, Open::Rule { indent, .. } if line.indent > indent)
                && is_lone_name(text, &line.pieces)
        });
        match arrow_below {
            Some(next) => layout.line(&[&line.pieces[..], &next.pieces].concat(), line.indent),
            None if layout.is_title(&line.pieces) && captions::is_remark(text, &line.pieces) => {
                layout.token(TokenKind::Inactive, &line.pieces);
            }
            None if layout.is_title(&line.pieces) => titles.push(&line.pieces[..]),
            None => layout.line(&line.pieces, line.indent),
        }
    }
    layout.titles(&titles);
    take_terminators(layout.builder, &mut layout.outline.rules);
    layout.outline
}

/// The indices of the name and the arrow, if the line starts a rule.
pub(super) fn head(text: &str, pieces: &[Piece]) -> Option<(usize, usize)> {
    let arrow = pieces.iter().position(|it| it.kind == Kind::Arrow)?;
    Some((name_before(text, pieces, arrow)?, arrow))
}

/// Where the name before `arrow` starts, if no more than a label stands before it.
pub(super) fn name_before(text: &str, pieces: &[Piece], arrow: usize) -> Option<usize> {
    let mut name = arrow.checked_sub(1).filter(|&at| pieces[at].is_name())?;
    while name >= 2 && hyphenated(text, &pieces[name - 2..=name]) == 3 {
        name -= 2;
    }
    (name == 0 || is_label(text, &pieces[..name])).then_some(name)
}

pub(super) fn is_lone_name(text: &str, pieces: &[Piece]) -> bool {
    pieces[0].is_name() && hyphenated(text, pieces) == pieces.len()
}

struct Layout<'b, 't> {
    builder: &'b mut Builder<'t>,
    outline: Outline,
    open: Open,
}

impl Layout<'_, '_> {
    fn is_title(&self, pieces: &[Piece]) -> bool {
        self.outline.rules.is_empty()
            && !pieces.iter().any(|it| matches!(it.kind, Kind::Arrow | Kind::Or | Kind::Directive))
    }

    fn line(&mut self, pieces: &[Piece], indent: usize) {
        let (text, first) = (self.builder.text, pieces[0]);
        if first.text(text) == "%%" && pieces.len() == 1 {
            self.token(TokenKind::SectionMark, pieces);
        } else if first.kind == Kind::Directive && !matches!(first.text(text), "%empty" | "%prec") {
            self.outline.declarations.push(WrittenDeclaration::new(self.builder, pieces));
            self.open = Open::Nothing;
        } else if let Some((name, arrow)) = head(text, pieces) {
            self.label(&pieces[..name]);
            self.open = Open::Rule { indent, numbered: name > 0 };
            self.start_rule(Piece::joined(&pieces[name..arrow]), pieces[arrow]);
            self.extend_rule(&pieces[arrow + 1..]);
        } else if !self.continuation(pieces, indent) {
            self.other(pieces, indent);
        }
    }

    fn other(&mut self, pieces: &[Piece], indent: usize) {
        if captions::is_remark(self.builder.text, pieces) {
            self.token(TokenKind::Inactive, pieces);
        } else if captions::is_caption(self.builder.text, pieces) {
            self.token(TokenKind::Inactive, pieces);
            self.open = Open::Nothing;
            let message = "this text has no arrow, so it is read as a caption and ignored";
            self.builder.report(
                Severity::Information,
                ProblemKind::IgnoredText,
                cover(pieces),
                message,
            );
        } else {
            self.broken(pieces, indent);
        }
    }

    fn label(&mut self, pieces: &[Piece]) {
        self.token(TokenKind::Inactive, pieces);
        self.outline.numbers.extend(margins::number(self.builder.text, pieces));
    }

    fn start_rule(&mut self, name: Piece, arrow: Piece) {
        self.outline.rules.push(WrittenRule { name, arrow, body: Vec::new(), terminator: None });
    }

    fn extend_rule(&mut self, mut pieces: &[Piece]) {
        let text = self.builder.text;
        while let Some(rule) = self.outline.rules.last() {
            let arrow = pieces.iter().position(|it| rule.has_arrow(text, *it));
            let own = &pieces[..arrow.unwrap_or(pieces.len())];
            let next = arrow.and_then(|_| next_rule(text, rule, own));
            let body = self.without_number(&own[..next.as_ref().map_or(own.len(), |it| it.start)]);
            let Some(rule) = self.outline.rules.last_mut() else { return };
            rule.body.extend(body);
            let Some(arrow) = arrow else { return };
            if let Some(NextRule { start, label, name }) = next {
                rule.terminator = (start < label).then(|| own[start].range);
                self.label(&own[label..name]);
                self.start_rule(own[name], pieces[arrow]);
            } else {
                rule.body.push(pieces[arrow]);
                let message = "a second arrow in one rule: start the next rule on a new line, \
                               or quote the arrow if it is a terminal";
                let (range, quoted) =
                    (pieces[arrow].range, format!("\"{}\"", pieces[arrow].text(text)));
                self.builder.syntax_error(range, message).fix_by("Quote the arrow", range, &quoted);
            }
            pieces = &pieces[arrow + 1..];
        }
    }

    /// Drops a final `(1)` that is set well apart, and a final `(4.1)`.
    fn without_number<'p>(&mut self, pieces: &'p [Piece]) -> &'p [Piece] {
        let text = self.builder.text;
        let Some((symbols, number)) = trailing_number(text, pieces) else { return pieces };
        let gap = &text[TextRange::new(cover(symbols).end(), cover(number).start())];
        if !gap.contains('\t') && gap.chars().count() == 1 {
            if !number.iter().any(|it| it.is_mark(text, &["."])) {
                return pieces;
            }
            let message = "this is read as the rule's number and ignored; put spaces inside it \
                           to make it terminals";
            self.builder.report(Severity::Hint, ProblemKind::IgnoredText, cover(number), message);
        }
        self.label(number);
        symbols
    }

    /// Adds the line to the rule above it, if it belongs there.
    fn continuation(&mut self, pieces: &[Piece], indent: usize) -> bool {
        let text = self.builder.text;
        let (Open::Rule { indent: rule_indent, numbered }, Some(rule)) =
            (self.open, self.outline.rules.last_mut())
        else {
            return false;
        };
        let is_own_arrow = |it: &Piece| rule.has_arrow(text, *it);
        let opener = pieces.iter().position(|it| it.kind == Kind::Or || is_own_arrow(it));
        let opener = opener.filter(|&at| at == 0 || (numbered && is_label(text, &pieces[..at])));
        if let Some(at) = opener {
            rule.body.push(Piece { kind: Kind::Or, ..pieces[at] });
            self.label(&pieces[..at]);
            self.extend_rule(&pieces[at + 1..]);
        } else if pieces.len() == 1 && pieces[0].is_mark(text, &[";"]) {
            rule.terminator = Some(pieces[0].range);
            self.open = Open::Nothing;
        } else if (indent > rule_indent
            || pieces[0].kind == Kind::Block
            || rule.body.last().is_none_or(|it| it.kind == Kind::Or))
            && !pieces.iter().any(is_own_arrow)
        {
            self.extend_rule(pieces);
        } else {
            return false;
        }
        true
    }

    fn broken(&mut self, pieces: &[Piece], indent: usize) {
        self.token(TokenKind::Unknown, pieces);
        let first = pieces[0];
        if matches!(self.open, Open::Broken { indent: above } if indent > above || first.kind == Kind::Or)
        {
            return;
        }
        self.open = Open::Broken { indent };
        let arrow = self.outline.rules.last().map_or("->", |it| it.arrow.text(self.builder.text));
        faults::report(self.builder, pieces, arrow);
    }

    fn titles(&mut self, titles: &[&[Piece]]) {
        for title in titles {
            self.token(TokenKind::Inactive, title);
        }
        let (Some(first), Some(last)) = (titles.first(), titles.last()) else { return };
        if !self.outline.rules.is_empty() {
            let message = "this text has no arrow, so it is read as a title and ignored";
            let range = cover(first).cover(cover(last));
            self.builder.report(Severity::Information, ProblemKind::IgnoredText, range, message);
        } else if !self.builder.syntax.damaged {
            let message = "expected a rule such as `A -> b C`, with `->`, `→`, `::=`, `=` or `:`";
            self.builder.syntax_error(cover(first), message);
        }
    }

    fn token(&mut self, kind: TokenKind, pieces: &[Piece]) {
        self.builder.syntax.tokens.extend(pieces.iter().map(|it| Token { kind, range: it.range }));
    }
}
