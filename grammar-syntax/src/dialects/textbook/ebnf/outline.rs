//! Sorts the lines of EBNF into declarations, rules and the prose between them. A rule runs on until
//! its terminator or the next rule, however it is indented.

use text_size::TextRange;

use super::{lex, operators};
use crate::builder::Builder;
use crate::dialects::textbook::lex::{Kind, Line, Piece, cover};
use crate::dialects::textbook::outline::{Outline, WrittenDeclaration, WrittenRule, head};
use crate::dialects::textbook::{faults, margins, signs};
use crate::{ProblemKind, Severity, Token, TokenKind};

pub(in crate::dialects::textbook) fn outline(builder: &mut Builder<'_>) -> Outline {
    let text = builder.text;
    let mut lines = lex::lines(text, &mut builder.syntax.tokens);
    signs::make_arrows(text, &mut lines);
    let outline = Outline { is_ebnf: true, ..Outline::default() };
    let mut layout = Layout { builder, outline, open: None, depth: 0, prose: Vec::new() };
    let mut lines = lines.into_iter().peekable();
    while let Some(mut line) = lines.next() {
        if matches!(line.pieces[0].text(text), "@terminals" | "<?TOKENS?>") {
            layout.lexical_part(line, lines.by_ref());
            break;
        }
        let is_name = line.pieces.iter().all(|it| it.is_name()) && !layout.continues(&line);
        let sign_below = lines.next_if(|next| is_name && next.pieces[0].kind == Kind::Arrow);
        line.pieces.extend(sign_below.into_iter().flat_map(|it| it.pieces));
        layout.line(&line);
    }
    layout.report_prose();
    let mut outline = layout.outline;
    take_terminators(text, &mut outline.rules);
    operators::pick_out(text, &mut outline.rules);
    outline
}

struct Layout<'b, 't> {
    builder: &'b mut Builder<'t>,
    outline: Outline,
    /// The indent of the rule that the next line can continue.
    open: Option<usize>,
    /// How many of its brackets are not closed yet.
    depth: i32,
    prose: Vec<TextRange>,
}

impl Layout<'_, '_> {
    fn line(&mut self, line: &Line) {
        let (text, pieces) = (self.builder.text, &line.pieces[..]);
        let first = pieces[0];
        if first.kind == Kind::Directive && !matches!(first.text(text), "%empty" | "%prec") {
            self.outline.declarations.push(WrittenDeclaration::new(self.builder, pieces));
            self.open = None;
        } else if let Some((name, sign)) = self.head(pieces) {
            self.token(TokenKind::Inactive, &pieces[..name]);
            self.outline.numbers.extend(margins::number(text, &pieces[..name]));
            self.open = Some(line.indent);
            self.start_rule(&pieces[name..sign], pieces[sign]);
            self.extend_rule(&pieces[sign + 1..]);
        } else if self.open.is_some() && first.kind == Kind::Arrow {
            self.extend_rule(&[&[Piece { kind: Kind::Or, ..first }], &pieces[1..]].concat());
        } else if self.continues(line) && !self.has_sign(pieces) {
            self.extend_rule(pieces);
        } else if first.kind == Kind::Or || pieces.iter().any(|it| it.kind == Kind::Arrow) {
            self.token(TokenKind::Unknown, pieces);
            let sign = self.outline.rules.last().map_or("::=", |it| it.arrow.text(text));
            faults::report(self.builder, pieces, sign);
        } else {
            self.token(TokenKind::Inactive, pieces);
            self.prose.push(cover(pieces));
            self.open = None;
        }
    }

    /// With `=`, as ISO writes rules, a name may be several words.
    fn head(&self, pieces: &[Piece]) -> Option<(usize, usize)> {
        let text = self.builder.text;
        let words = pieces.iter().take_while(|it| it.kind == Kind::Word).count();
        let is_sign = |it: &Piece| it.kind == Kind::Arrow && it.text(text) == "=";
        let spaced = (words > 0 && pieces.get(words).is_some_and(is_sign)).then_some((0, words));
        let is_sign = |it: &Piece| self.is_sign(it) || self.depth <= 0;
        head(text, pieces).filter(|it| is_sign(&pieces[it.1])).or(spaced)
    }

    fn is_sign(&self, piece: &Piece) -> bool {
        let text = self.builder.text;
        let last = self.outline.rules.last();
        piece.kind != Kind::Quoted && last.is_none_or(|it| it.arrow.text(text) == piece.text(text))
    }

    fn has_sign(&self, pieces: &[Piece]) -> bool {
        pieces.iter().any(|it| it.kind == Kind::Arrow && self.is_sign(it))
    }

    /// Whether the line can belong to the rule above. Prose is set apart by an empty line.
    fn continues(&self, line: &Line) -> bool {
        let (text, first) = (self.builder.text, line.pieces[0]);
        let (Some(indent), Some(rule)) = (self.open, self.outline.rules.last()) else {
            return false;
        };
        let last = *rule.body.last().unwrap_or(&rule.arrow);
        let gap = &text[TextRange::new(last.range.end(), first.range.start())];
        first.kind == Kind::Or
            || first.is_mark(text, &[";", "."])
            || last.kind == Kind::Or
            || last.range == rule.arrow.range
            || line.indent > indent
            || !(last.is_mark(text, &[";", "."]) || gap.matches('\n').nth(1).is_some())
    }

    fn start_rule(&mut self, name: &[Piece], arrow: Piece) {
        self.depth = 0;
        let name = Piece::joined(name);
        self.outline.rules.push(WrittenRule { name, arrow, body: Vec::new(), terminator: None });
    }

    fn extend_rule(&mut self, mut pieces: &[Piece]) {
        let text = self.builder.text;
        while let [first, rest @ ..] = pieces {
            pieces = rest;
            let next_rule = match rest {
                [name, sign, ..] if first.is_mark(text, &[";", "."]) && name.is_name() => {
                    self.is_sign(sign)
                }
                _ => false,
            };
            if first.kind == Kind::Arrow && self.is_sign(first) {
                let message = "a second rule starts here: put it on a new line, or quote the sign \
                               if it is a terminal";
                self.builder.syntax_error(first.range, message);
            }
            self.depth += i32::from(first.is_mark(text, &["(", "[", "{"]));
            self.depth -= i32::from(first.is_mark(text, &[")", "]", "}"]));
            if let Some(rule) = self.outline.rules.last_mut() {
                rule.body.push(*first);
            }
            if next_rule {
                self.start_rule(&rest[..1], Piece { kind: Kind::Arrow, ..rest[1] });
                pieces = &rest[2..];
            }
        }
    }

    /// The rules after `@terminals` say how tokens are spelled, so their names are terminals.
    fn lexical_part(&mut self, mark: Line, lines: impl Iterator<Item = Line>) {
        let text = self.builder.text;
        let message = "the rules below describe tokens, so their names are read as terminals";
        self.builder.report(
            Severity::Hint,
            ProblemKind::IgnoredText,
            mark.pieces[0].range,
            message,
        );
        for line in [mark].into_iter().chain(lines) {
            let name = head(text, &line.pieces).map(|it| line.pieces[it.0].name(text));
            self.outline.tokens.extend(name);
            self.token(TokenKind::Inactive, &line.pieces);
        }
    }

    fn report_prose(&mut self) {
        let Some((&first, others)) = self.prose.split_first() else { return };
        if self.outline.rules.is_empty() && !self.builder.syntax.damaged {
            let message =
                "expected a rule such as `list ::= item (\",\" item)*`, with `::=`, `=` or `:`";
            self.builder.syntax_error(first, message);
            return;
        }
        let message = match others.len() {
            0 => "this line is no rule and continues none, so it is ignored".to_owned(),
            more => format!(
                "this line and {more} more are no rules and continue none, so they are ignored"
            ),
        };
        let problem =
            self.builder.report(Severity::Information, ProblemKind::IgnoredText, first, message);
        for &other in others.iter().take(20) {
            problem.also(other, "also ignored");
        }
    }

    fn token(&mut self, kind: TokenKind, pieces: &[Piece]) {
        self.builder.syntax.tokens.extend(pieces.iter().map(|it| Token { kind, range: it.range }));
    }
}

/// A last `;` or `.` ends its rule if most rules end so. Among quoted terminals a `;` always does.
fn take_terminators(text: &str, rules: &mut [WrittenRule]) {
    let has_quotes = rules.iter().flat_map(|it| &it.body).any(|it| it.kind == Kind::Quoted);
    for mark in [";", "."] {
        let is_end = |it: &Piece| it.is_mark(text, &[mark]);
        let ended = rules.iter().filter(|it| it.body.last().is_some_and(is_end)).count();
        if 2 * ended > rules.len() || (has_quotes && mark == ";") {
            for rule in rules.iter_mut().filter(|it| it.terminator.is_none()) {
                rule.terminator = rule.body.pop_if(|it| is_end(it)).map(|it| it.range);
            }
        }
    }
}
