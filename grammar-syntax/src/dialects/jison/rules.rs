//! Rules: `name : a b[label] %prec X { code } | … ;`.

use text_size::{TextRange, TextSize};

use super::actions::Value;
use super::lexer::LEXER_OPENER;
use super::{Reader, at_rule, at_symbol};
use crate::expand::{Branch, Term};
use crate::scan::{Cursor, Draft};
use crate::{
    DeclarationKind, ElementKind, Origin, ProblemKind, Role, Severity, SymbolKind, TokenKind,
};

impl Reader<'_> {
    pub(super) fn rules(&mut self) {
        let mark = self.cursor.previous();
        while !at_last(&self.cursor) {
            self.cursor.begin_item();
            if at_rule(&self.cursor) {
                self.rule();
            } else {
                self.cursor.not_a_rule("`:`");
                self.cursor.skip_until(|it| at_last(it) || at_rule(it));
            }
        }
        let builder = &mut self.cursor.builder;
        if builder.syntax.rules.is_empty() && !builder.syntax.damaged {
            builder.syntax_error(mark, "the grammar has no rules after `%%`");
        }
        self.cursor.bump();
        if let Some(code) = self.cursor.eat_kind(TokenKind::Code) {
            self.cursor.declared(DeclarationKind::Code, code);
        }
    }

    fn rule(&mut self) {
        let lhs = Term::symbol(self.symbol(Role::Definition), self.cursor.previous());
        // With a rule of its own, `error` is a nonterminal like any other.
        if &self.cursor.builder.text[lhs.range] == "error" {
            let symbol = &mut self.cursor.builder.syntax[lhs.head];
            (symbol.kind, symbol.origin) = (SymbolKind::Nonterminal, Origin::Written);
        }
        let is_defined = self.cursor.define(&lhs, false);
        let mut opener = Some(self.cursor.bump());
        while let Some(range) = opener {
            let branch = self.alternative(range);
            self.branches.extend(is_defined.then_some((lhs.head, branch)));
            opener = self.cursor.eat("|");
        }
        if self.cursor.eat(";").is_none() {
            let is_arrow = self.cursor.builder.text[self.cursor.previous()].starts_with("->");
            // An arrow's action takes the rest of its line, a semicolon included.
            self.cursor.missing("`;`", if is_arrow { "\n    ;" } else { ";" });
        }
        self.cursor.end_rule(&lhs, lhs.range);
    }

    fn alternative(&mut self, opener: TextRange) -> Branch {
        let mut draft = Draft::new(&self.cursor, opener);
        let (mut terms, mut values) = (Vec::new(), Vec::new());
        while at_element(&self.cursor) {
            self.element(&mut draft, &mut terms, &mut values);
        }
        if let Some(keyword) = self.cursor.eat("%prec") {
            self.precedence(&mut draft, keyword);
        }
        if self.cursor.at(TokenKind::Code) && !self.cursor.text(0).starts_with(LEXER_OPENER) {
            let code = self.cursor.bump();
            let references = self.references(code, &values, &mut draft);
            draft.push_action(code, references);
        }
        let ends = |it: &Cursor| at_last(it) || at_rule(it) || matches!(it.text(0), "|" | ";");
        if !ends(&self.cursor) {
            self.misplaced(&draft);
            self.cursor.skip_until(ends);
        }
        Branch { terms, ..self.cursor.end_alternative(draft) }
    }

    fn element(&mut self, draft: &mut Draft, terms: &mut Vec<Term>, values: &mut Vec<Value>) {
        let (first, is_symbol) = (self.cursor.range(0), self.cursor.is_symbol(0));
        let (made, label) = self.expression(0);
        let range = self.cursor.since(first);
        let is_plain = is_symbol && made[0].range == first;
        let element = draft.elements.len() as u32;
        let name = is_plain.then_some(made.first()).flatten().map(|it| it.head);
        values.extend(made.iter().map(|_| Value { element, label, symbol: name }));
        // The symbols of a group without a bar count one by one, which no fix expects.
        draft.annotated |= made.len() != 1;
        let head = made.first().map_or(crate::SymbolId::END, |it| it.head);
        draft.push(Term::symbol(head, range), range, label);
        if !is_plain {
            draft.elements[element as usize].kind = ElementKind::Compound;
        }
        terms.extend(made);
    }

    /// The name in the brackets that come next, if any do.
    pub(super) fn label(&mut self) -> Option<TextRange> {
        let (brackets, one) = (self.cursor.eat_kind(TokenKind::Label)?, TextSize::new(1));
        Some(TextRange::new(brackets.start() + one, brackets.end() - one))
    }

    /// Takes a symbol of a right side.
    pub(super) fn used_symbol(&mut self) -> Term {
        let has_space = self.cursor.text(0).contains(' ');
        let term = Term::symbol(self.symbol(Role::Use), self.cursor.previous());
        if has_space {
            let message = "Jison splits a string at its spaces, so this is not one token";
            self.cursor.builder.report(
                Severity::Warning,
                ProblemKind::InvalidLiteral,
                term.range,
                message,
            );
        }
        term
    }

    fn precedence(&mut self, draft: &mut Draft, keyword: TextRange) {
        if !at_symbol(&self.cursor) {
            self.cursor.expected("a token");
            return;
        }
        let (operand, range) = (self.symbol(Role::Prec), self.cursor.since(keyword));
        draft.prec = Some((operand, range));
        let builder = &mut self.cursor.builder;
        if builder.syntax[operand].precedence.is_none() && !builder.syntax.damaged {
            let name = &builder.syntax[operand].name;
            let message = format!("`{name}` has no precedence, so Jison ignores this");
            builder.report(Severity::Warning, ProblemKind::InvalidAnnotation, range, message);
        }
    }

    fn misplaced(&mut self, draft: &Draft) {
        let has_action = draft.elements.last().is_some_and(|it| it.action().is_some());
        let message = match self.cursor.text(0) {
            "%prec" if has_action => "in Jison, `%prec` must come before the action",
            _ if has_action => "in Jison, an action must end its alternative",
            _ if draft.prec.is_some() => "in Jison, only the action can follow `%prec`",
            _ => {
                self.cursor.unexpected("a symbol, an action, `|` or `;`");
                return;
            }
        };
        self.cursor.error(self.cursor.range(0), message.to_owned());
    }
}

/// Whether the rules end here.
fn at_last(cursor: &Cursor) -> bool {
    cursor.at_end() || cursor.at(TokenKind::SectionMark)
}

pub(super) fn at_element(cursor: &Cursor) -> bool {
    at_symbol(cursor) || cursor.text(0) == "("
}
