//! Rules: `name(p) :: { Type } : a b(c) %prec X { code } | …`.

use text_size::TextRange;

use super::{Reader, Template, at_rule, lexer};
use crate::builder::span;
use crate::expand::{Branch, Term};
use crate::scan::{Cursor, Draft, Scope, run_end};
use crate::{
    DeclarationKind, ProblemKind, Reference, ReferenceForm, Role, Severity, SymbolId, SymbolKind,
    Target, TokenKind,
};

impl<'t> Reader<'t> {
    pub(super) fn rules(&mut self) {
        while !self.cursor.at_end() {
            self.cursor.begin_item();
            if at_rule(&self.cursor) {
                self.rule();
            } else if at_trailer(&self.cursor) {
                let trailer = self.cursor.bump();
                self.cursor.declared(DeclarationKind::Code, trailer);
            } else {
                self.cursor.not_a_rule("`:` or `::`");
            }
            if self.cursor.failed() {
                self.cursor.skip_until(|it| at_rule(it) || at_trailer(it));
            }
        }
    }

    fn rule(&mut self) {
        let name = self.cursor.text(0);
        let lhs = Term::symbol(self.cursor.symbol(Role::Definition), self.cursor.previous());
        let scope = Scope::read(&mut self.cursor);
        if self.cursor.eat("::").is_some() {
            self.signature(&lhs, name);
        }
        let mut branches = Vec::new();
        let mut opener = self.cursor.expect(":").or_else(|| self.cursor.eat_kind(TokenKind::Or));
        while let Some(range) = opener {
            branches.push(self.alternative(range, &scope));
            opener = self.cursor.eat_kind(TokenKind::Or);
        }
        self.check_adjacent(&lhs, &scope);
        self.cursor.end_rule(&lhs, lhs.range);
        let parameters = scope.parameters;
        if !self.cursor.define(&lhs, !parameters.is_empty()) {
            return;
        }
        match parameters.is_empty() {
            true => self.expansion.define(lhs.head, parameters, false, branches),
            false => self.template(lhs.head, Template { name: lhs.range, parameters, branches }),
        }
    }

    fn template(&mut self, symbol: SymbolId, template: Template) {
        let later = template.name;
        if let Some(Template { name, .. }) = self.templates.insert(symbol, template) {
            let builder = &mut self.cursor.builder;
            let message = format!(
                "Happy ignores this rule, because a later one defines `{}` again",
                &builder.text[name]
            );
            builder
                .report(Severity::Warning, ProblemKind::Redeclaration, name, message)
                .also(later, "the later one");
        }
    }

    /// The type, and the name that may be written again after it.
    fn signature(&mut self, lhs: &Term, name: &str) {
        if !self.cursor.at(TokenKind::Code) {
            self.cursor.expected("a type in braces");
            return self.cursor.skip_until(|it| it.at(TokenKind::Defines) || at_rule(it));
        }
        self.cursor.builder.syntax[lhs.head].value_type = Some(self.cursor.inside());
        if self.cursor.is_symbol(0) && self.cursor.kind(1) == Some(TokenKind::Defines) {
            match self.cursor.text(0) == name {
                true => _ = self.cursor.symbol(Role::Mention),
                false => _ = self.cursor.bump(),
            }
        }
    }

    fn check_adjacent(&mut self, lhs: &Term, scope: &Scope) {
        let syntax = &self.cursor.builder.syntax;
        let is_plain = syntax[lhs.head].kind == SymbolKind::Nonterminal;
        let first = *self.first_rules.entry(lhs.head).or_insert(lhs.range);
        if is_plain && self.last_plain != Some(lhs.head) && !self.cursor.failed() {
            self.cursor.redeclared(
                lhs.range,
                first,
                "already has a rule; Happy wants them together",
            );
        }
        if scope.parameters.is_empty() {
            self.last_plain = Some(lhs.head);
        }
    }

    fn alternative(&mut self, opener: TextRange, scope: &Scope<'t>) -> Branch {
        let mut draft = Draft::new(&self.cursor, opener);
        while let Some(term) = self.at_term().then(|| self.term(scope, 0)).flatten() {
            let range = term.range;
            draft.push(term, range, None);
        }
        if let Some(keyword) = self.cursor.eat("%prec") {
            let operand = self.at_term().then(|| self.cursor.symbol(Role::Prec));
            let operand = operand.or_else(|| self.cursor.fail("a token"));
            draft.prec = operand.map(|it| (it, self.cursor.since(keyword)));
        } else if self.cursor.eat("%shift").is_some() {
            (draft.yields, draft.annotated) = (true, true);
        }
        if let Some(code) = self.cursor.action(at_rule) {
            let references = self.references(code, draft.terms.len());
            draft.push_action(code, references);
        }
        self.cursor.eat(";");
        self.cursor.end_alternative(draft)
    }

    fn at_term(&self) -> bool {
        self.cursor.is_symbol(0) && !at_rule(&self.cursor)
    }

    fn term(&mut self, scope: &Scope<'t>, depth: usize) -> Option<Term> {
        let mut term =
            Term::symbol(scope.symbol(&mut self.cursor, Role::Use), self.cursor.previous());
        let opener = self.cursor.range(0);
        let mut more = self.cursor.eat("(");
        while more.is_some() {
            self.cursor.may_nest(depth)?;
            if !self.at_term() {
                return self.cursor.fail("a symbol");
            }
            term.arguments.push(self.term(scope, depth + 1)?);
            more = self.cursor.eat(",");
            if more.is_none() {
                self.cursor.close(opener)?;
            }
        }
        Some(Term { range: self.cursor.since(term.range), ..term })
    }

    /// `$1`, `$>` for the last symbol, and the `$$` of attribute grammars.
    fn references(&mut self, code: TextRange, count: usize) -> Vec<Reference> {
        let text = &self.cursor.builder.text[..code.end().into()];
        let (bytes, mut at, mut references) = (text.as_bytes(), code.start().into(), Vec::new());
        while at < bytes.len() {
            let reference = match bytes[at..] {
                [b'\\', b'$', ..] => {
                    at += 2;
                    continue;
                }
                [b'$', b'1'..=b'9', ..] => {
                    let end = run_end(text, at + 1, |c| c.is_ascii_digit());
                    self.cursor.numbered_reference(span(at, end), count)
                }
                [b'$', b'>', ..] => self.last_symbol(span(at, at + 2), count),
                [b'$', b'$', ..] => keyless(span(at, at + 2), Target::Lhs),
                _ => {
                    at = lexer::skip(bytes, at).unwrap_or(bytes.len());
                    continue;
                }
            };
            at = reference.range.end().into();
            references.push(reference);
        }
        references
    }

    fn last_symbol(&mut self, range: TextRange, count: usize) -> Reference {
        if count == 0 && !self.cursor.failed() {
            let message = "`$>` is the last symbol, but the alternative is empty";
            self.cursor.refuse(ProblemKind::ValueOutOfRange, range, message);
        }
        keyless(
            range,
            count.checked_sub(1).map_or(Target::Unresolved, |it| Target::Element(it as u32)),
        )
    }
}

/// A reference that no renumbering or renaming touches.
fn keyless(range: TextRange, target: Target) -> Reference {
    Reference { form: ReferenceForm::Result, ..Reference::by_label(range, target) }
}

fn at_trailer(cursor: &Cursor) -> bool {
    cursor.at(TokenKind::Code) && cursor.kind(1).is_none()
}
