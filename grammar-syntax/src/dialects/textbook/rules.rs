//! Rules, their alternatives, and the production of each.

use text_size::{TextRange, TextSize};

use super::characters::{is_empty_when_alone, is_epsilon, names_empty_string};
use super::latex;
use super::lex::{Kind, Piece, cover};
use super::outline::WrittenRule;
use super::reader::Reader;
use crate::{
    Action, Alternative, AlternativeId, Element, ElementKind, ProblemKind, Production, Role, Rule,
    RuleId, Severity, Slot, SymbolId, SymbolKind, TokenKind,
};

impl Reader<'_> {
    pub(super) fn rule(&mut self, written: &WrittenRule) {
        let lhs = self.mention(written.name, Role::Definition);
        let first = self.builder.syntax.alternatives.len();
        let last = written.body.last().unwrap_or(&written.arrow).range;

        let mut opener = written.arrow.range;
        let mut bars = written.body.iter().filter(|it| it.kind == Kind::Or).map(|it| it.range);
        for pieces in written.body.split(|it| it.kind == Kind::Or) {
            let bar = bars.next();
            let end = bar.or(written.terminator).map_or(last.end(), |it| it.start());
            self.alternative(lhs, opener, pieces, end);
            if let Some(bar) = bar {
                self.token(TokenKind::Or, bar);
                opener = bar;
            }
        }
        self.close_rule(lhs, written, first);
    }

    /// `first` is the index of the rule's first alternative.
    pub(super) fn close_rule(&mut self, lhs: SymbolId, written: &WrittenRule, first: usize) {
        let last = written.body.last().unwrap_or(&written.arrow).range;
        self.token(TokenKind::Defines, written.arrow.range);
        if let Some(terminator) = written.terminator {
            self.token(TokenKind::End, terminator);
        }
        let syntax = &mut self.builder.syntax;
        syntax.rules.push(Rule {
            lhs,
            name: written.name.range,
            label: None,
            range: written.name.range.cover(written.terminator.unwrap_or(last)),
            alternatives: first..syntax.alternatives.len(),
        });
    }

    pub(super) fn alternative(
        &mut self,
        lhs: SymbolId,
        opener: TextRange,
        pieces: &[Piece],
        end: TextSize,
    ) {
        let mut alternative = Alternative {
            rule: RuleId::new(self.builder.syntax.rules.len()),
            opener,
            range: if pieces.is_empty() { TextRange::empty(opener.end()) } else { cover(pieces) },
            extent: TextRange::new(opener.end(), end),
            elements: Vec::new(),
            empty_marker: None,
            prec: None,
            annotated: false,
        };
        let prec = self.elements(pieces, &mut alternative);
        let rhs: Vec<Slot> = (alternative.elements.iter())
            .filter_map(|it| match it.kind {
                ElementKind::Symbol(symbol) => Some(Slot { symbol, range: it.range }),
                _ => None,
            })
            .collect();
        if let Some(marker) = alternative.empty_marker.filter(|_| !rhs.is_empty()) {
            let message = "the empty string adds nothing beside other symbols; is a `|` missing?";
            self.builder.report(Severity::Warning, ProblemKind::MisplacedEmpty, marker, message);
        }

        let syntax = &mut self.builder.syntax;
        let range = rhs.iter().map(|it| it.range).reduce(TextRange::cover);
        let range = range.or(alternative.empty_marker).unwrap_or(opener);
        let mut symbols = rhs.iter().map(|it| it.symbol);
        let last_terminal = symbols.rfind(|&it| syntax[it].kind == SymbolKind::Terminal);
        let mut production = Production::new(lhs, rhs, range);
        production.precedence = prec.or(last_terminal);
        production.alternative = Some(AlternativeId::new(syntax.alternatives.len()));
        syntax.productions.push(production);
        syntax.alternatives.push(alternative);
    }

    /// Returns the token after `%prec`.
    fn elements(&mut self, pieces: &[Piece], alternative: &mut Alternative) -> Option<SymbolId> {
        let is_alone = pieces.iter().take_while(|it| it.kind != Kind::Directive);
        let is_alone = is_alone.filter(|it| it.is_symbol()).count() == 1;
        let mut prec = None;
        let mut pieces = pieces.iter().copied().peekable();
        while let Some(piece) = pieces.next() {
            let spelling = piece.text(self.builder.text);
            let mut element =
                |kind, range| alternative.elements.push(Element { kind, range, label: None });
            match piece.kind {
                _ if self.is_empty_marker(piece, is_alone) => {
                    self.token(TokenKind::Directive, piece.range);
                    alternative.empty_marker = Some(piece.range);
                }
                Kind::Directive if spelling == "%prec" && prec.is_none() => {
                    let Some(token) = pieces.next_if(|it| it.is_symbol()) else {
                        self.unexpected(piece, "expected a terminal after `%prec`");
                        continue;
                    };
                    self.token(TokenKind::Directive, piece.range);
                    alternative.prec = Some(piece.range.cover(token.range));
                    prec = Some(self.prec(token));
                }
                Kind::Block => {
                    self.token(TokenKind::Code, piece.range);
                    let action = Action { code: piece.range, symbol: None, references: Vec::new() };
                    element(ElementKind::Action(action), piece.range);
                }
                Kind::EndMarker => self.end_marker(piece),
                _ if piece.is_symbol() => {
                    let symbol = self.mention(piece, Role::Use);
                    let subscript = pieces.next_if(|it| it.kind == Kind::Subscript);
                    subscript.inspect(|it| self.token(TokenKind::Label, it.range));
                    let range = subscript.map_or(piece.range, |it| piece.range.cover(it.range));
                    element(ElementKind::Symbol(symbol), range);
                }
                _ => self.unexpected(piece, "expected a symbol"),
            }
        }
        prec
    }

    /// `is_alone` says that the piece is the only symbol of its alternative.
    pub(super) fn is_empty_marker(&self, piece: Piece, is_alone: bool) -> bool {
        let spelling = piece.text(self.builder.text);
        let spelling = latex::symbol(spelling).unwrap_or(spelling);
        let is_free = |name: &str| {
            !self.vocabulary.defined.contains(name) && !self.vocabulary.declared.contains(name)
        };
        match piece.kind {
            Kind::Quoted => spelling.chars().count() == 2,
            Kind::Bracketed => {
                let name = piece.name(self.builder.text);
                names_empty_string(&name) && is_free(&name)
            }
            _ => {
                is_epsilon(spelling)
                    || (is_alone
                        && is_empty_when_alone(spelling)
                        && !self.vocabulary.is_introduced(spelling))
            }
        }
    }

    pub(super) fn end_marker(&mut self, piece: Piece) {
        self.token(TokenKind::Literal, piece.range);
        self.builder.occurs(SymbolId::END, piece.range, Role::Use);
    }

    pub(super) fn prec(&mut self, token: Piece) -> SymbolId {
        let id = self.mention(token, Role::Prec);
        let symbol = &self.builder.syntax[id];
        if symbol.precedence.is_none() {
            let message = format!("`{}` has no precedence for `%prec` to take", symbol.name);
            self.builder.report(
                Severity::Warning,
                ProblemKind::InvalidAnnotation,
                token.range,
                message,
            );
        }
        id
    }
}
