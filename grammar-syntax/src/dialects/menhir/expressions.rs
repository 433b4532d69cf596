//! Rules in Menhir's newer syntax: `let name := a = b; ~ = c; { code } | d`.

use text_size::TextRange;

use super::actions::Binding;
use super::{Reader, at_rule};
use crate::expand::{Branch, Term};
use crate::scan::Draft;
use crate::{ReferenceForm, Role, TokenKind};

impl Reader<'_> {
    pub(super) fn let_alternative(&mut self, opener: TextRange) -> Branch {
        let mut draft = Draft::new(&self.cursor, opener);
        // Refactorings write the older syntax, so they must keep away.
        draft.annotated = true;
        if self.sequence(&mut draft, 0).is_none() {
            let stops = [Some(TokenKind::Or), Some(TokenKind::SectionMark)];
            self.cursor.skip_until(|it| stops.contains(&it.kind(0)) || at_rule(it));
        }
        self.cursor.end_alternative(draft)
    }

    fn sequence(&mut self, draft: &mut Draft, depth: usize) -> Option<()> {
        let (mut bindings, mut variables) = (Vec::new(), Vec::new());
        while !self.cursor.text(0).starts_with(['{', '<']) && self.cursor.text(0) != "%prec" {
            let first = self.cursor.range(0);
            let is_pun = self.cursor.text(0) == "~";
            let has_pattern = is_pun || self.cursor.text(0) == "(" || self.cursor.text(1) == "=";
            let label = if has_pattern { self.pattern(&mut variables)? } else { None };
            let name = self.cursor.range(0);
            let term = self.application(Role::Use, depth, Self::expression)?;
            let (element, is_plain) = (draft.terms.len(), term.arguments.is_empty());
            bindings.extend(label.map(|name| Binding {
                name,
                element,
                form: ReferenceForm::Label,
            }));
            bindings.extend((is_pun && is_plain).then_some(Binding {
                name,
                element,
                form: ReferenceForm::SymbolName,
            }));
            let is_lowercase = self.cursor.builder.text[name].starts_with(char::is_lowercase);
            variables.extend((is_pun && is_plain && is_lowercase).then_some(name));
            draft.push(term, self.cursor.since(first), label);
            if self.cursor.eat(";").is_none() {
                if !has_pattern && !self.cursor.text(0).starts_with(['{', '<']) {
                    self.check_distinct(variables);
                    return Some(());
                }
                self.cursor.missing("`;`", ";");
            }
        }
        self.check_distinct(variables);
        self.precedence(draft);
        if self.optional_type().is_none() {
            let code = self.cursor.expect_kind(TokenKind::Code, "an action")?;
            self.attach_action(draft, code, &bindings, draft.terms.len());
        }
        self.precedence(draft);
        self.attributes();
        Some(())
    }

    /// A pattern and its `=`. Adds its `variables`, and returns the pattern if it is just one.
    fn pattern(&mut self, variables: &mut Vec<TextRange>) -> Option<Option<TextRange>> {
        let is_variable = self.cursor.at(TokenKind::Name) && self.cursor.text(0) != "_";
        let (first, mut depth) = (self.cursor.range(0), 0_usize);
        loop {
            match self.cursor.text(0) {
                "(" => depth += 1,
                ")" if depth > 0 => depth -= 1,
                "," | "~" | "_" => {}
                _ if self.cursor.at(TokenKind::Name) && !at_rule(&self.cursor) => {
                    variables.push(self.cursor.range(0));
                }
                _ => return self.cursor.fail("a pattern"),
            }
            self.cursor.bump();
            if depth == 0 {
                return self.cursor.expect("=").map(|_| is_variable.then_some(first));
            }
        }
    }

    /// An argument: a term, or the alternatives of an anonymous rule.
    fn expression(&mut self, depth: usize) -> Option<Term> {
        let (first, mut branches) = (self.cursor.range(0), Vec::new());
        self.cursor.eat_kind(TokenKind::Or);
        loop {
            let mut draft = Draft::new(&self.cursor, self.cursor.previous());
            self.sequence(&mut draft, depth)?;
            let is_last = !self.cursor.at(TokenKind::Or);
            let ends_with_term = draft
                .elements
                .last()
                .is_some_and(|it| it.range.end() == self.cursor.previous().end());
            if is_last
                && branches.is_empty()
                && ends_with_term
                && draft.elements.len() == 1
                && draft.terms.len() == 1
            {
                return draft.terms.pop();
            }
            branches.push(draft.into_branch());
            if is_last {
                return Some(self.anonymous(branches, first));
            }
            self.cursor.bump();
        }
    }
}
