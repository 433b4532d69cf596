//! Rules and their alternatives.

use std::ops::Range;

use super::annotations::Draft;
use super::flavor::Trait;
use super::{Reader, inside, lexer};
use crate::builder::span;
use crate::scan::quoted;
use crate::{
    Action, Alternative, Element, ElementKind, Occurrence, Origin, Role, Rule, RuleId, SymbolId,
    SymbolKind, TextRange, TokenKind,
};

impl Reader<'_> {
    pub(super) fn at_rule_head(&self) -> bool {
        self.cursor.at(TokenKind::Name)
            && self.cursor.peek(1).is_some_and(|next| match next.kind {
                TokenKind::Label => self.cursor.kind(2) == Some(TokenKind::Defines),
                TokenKind::Punctuation => self.text(next.range) == "->",
                kind => kind == TokenKind::Defines,
            })
    }

    pub(super) fn rule(&mut self) {
        self.cursor.begin_item();
        let (lhs, name) = self.left_side();
        let label = self.label();
        if self.flavor.has(Trait::RuleTypes) {
            self.rule_type(lhs, name);
        }
        let (alternatives, range) = match self.adopt_body(name, label) {
            Some(adopted) => adopted,
            None => (self.alternatives(name), self.cursor.since(name)),
        };
        self.cursor.builder.syntax.rules.push(Rule { lhs, name, label, range, alternatives });
    }

    /// Reads from the colon to the end of the rule.
    pub(super) fn alternatives(&mut self, name: TextRange) -> Range<usize> {
        let mut opener = self.cursor.eat_kind(TokenKind::Defines).unwrap_or_else(|| {
            self.forgot(name, ":", format!("expected `:` after {}", quoted(self.text(name))))
        });
        let first = self.cursor.builder.syntax.alternatives.len();
        let is_rigid = self.flavor.has(Trait::RigidRules);
        loop {
            self.alternative(opener);
            if is_rigid && !self.cursor.at(TokenKind::Or) {
                if self.cursor.eat_kind(TokenKind::End).is_none() {
                    self.forgot(name, ";", "this rule must end with `;`".to_owned());
                }
                break;
            }
            while self.cursor.eat_kind(TokenKind::End).is_some() {}
            let Some(bar) = self.cursor.eat_kind(TokenKind::Or) else { break };
            opener = bar;
        }
        first..self.cursor.builder.syntax.alternatives.len()
    }

    /// Reports at `range` that `text` should come next, and returns where.
    pub(super) fn forgot(&mut self, range: TextRange, text: &str, message: String) -> TextRange {
        let end = TextRange::empty(self.cursor.previous().end());
        if let Some(problem) = self.cursor.error(range, message) {
            problem.fix_by(format!("Add `{}`", text.trim()), end, text);
        }
        end
    }

    /// A rule that lacks its colon reads as more of the rule above, if that has no `;`. What gives
    /// it away is an undefined name at the margin, after a blank line.
    pub(super) fn find_missing_colon(&mut self) {
        let syntax = &self.cursor.builder.syntax;
        let is_suspect = |it: &&Occurrence| {
            let before = &self.cursor.builder.text[..it.range.start().into()];
            it.role == Role::Use
                && syntax[it.symbol].kind == SymbolKind::Undefined
                && ["\n\n", "\n\r\n", "\r\r"].iter().any(|blank| before.ends_with(blank))
        };
        let may_err = !syntax.damaged
            && !self.flavor.has(Trait::ImplicitTokens)
            && self.table.applied.is_empty();
        if may_err
            && syntax.symbols.iter().any(|it| it.kind == SymbolKind::Undefined)
            && let Some(name) = syntax.occurrences.iter().find(is_suspect).map(|it| it.range)
        {
            let message = format!("expected `:` after {}", quoted(self.text(name)));
            self.cursor.builder.syntax_error(name, message).fix_by(
                "Add `:`",
                TextRange::empty(name.end()),
                ":",
            );
        }
    }

    fn rule_type(&mut self, lhs: SymbolId, name: TextRange) {
        let arrow = self.eat_text(TokenKind::Punctuation, "->");
        match (arrow, *self.rule_types.get_or_insert(arrow.is_some())) {
            (None, true) => {
                _ = self.forgot(name, " -> ()", "every rule here needs `-> Type`".to_owned())
            }
            (Some(arrow), false) => {
                _ = self.cursor.error(arrow, "the rules of this kind of grammar have no types")
            }
            _ => {}
        }
        if arrow.is_some() {
            self.cursor.builder.syntax[lhs].value_type = self.require(TokenKind::Tag, "a type");
        }
    }

    fn left_side(&mut self) -> (SymbolId, TextRange) {
        let (lhs, name) = self.symbol(Role::Definition);
        if !self.in_rules
            && self.cursor.builder.syntax.rules.len() == self.heads.len()
            && let Some(problem) = self.cursor.error(name, "rules must come after a `%%` line")
        {
            problem.fix_by("Add `%%`", TextRange::empty(name.start()), "%%\n");
        }
        let facts = self.table.facts(lhs);
        if !facts.has_rule {
            (facts.has_rule, facts.place) = (true, Some(name));
            self.classify(lhs, SymbolKind::Nonterminal, name, Role::Definition);
        }
        (lhs, name)
    }

    fn label(&mut self) -> Option<TextRange> {
        let brackets = self.cursor.eat_kind(TokenKind::Label)?;
        let name = lexer::label_name(self.text(brackets));
        Some(span(name.start, name.end) + brackets.start())
    }

    fn alternative(&mut self, opener: TextRange) {
        let mut draft = Draft::default();
        let first = self.cursor.peek(0).map(|it| it.range.start());
        while self.part(&mut draft) {}
        let end = self.cursor.previous().end();
        let range = TextRange::new(first.map_or(end, |first| first.min(end)), end);
        let closer =
            self.cursor.peek(0).filter(|it| matches!(it.kind, TokenKind::Or | TokenKind::End));
        self.check_alternative(&draft);
        let Draft { mut annotations, expect, .. } = draft;
        annotations.is_tagged = draft.tag.is_some() && self.flavor.has(Trait::Parameters);
        annotations.expectations.extend(expect.map(|it| (None, it)));
        let annotated =
            draft.dprec.or(draft.merge).is_some() || !annotations.expectations.is_empty();
        self.annotations.push(annotations);
        let mut elements = Vec::with_capacity(self.elements.len());
        elements.append(&mut self.elements);
        self.cursor.builder.syntax.alternatives.push(Alternative {
            rule: RuleId::new(self.cursor.builder.syntax.rules.len()),
            opener,
            range,
            extent: TextRange::new(opener.end(), closer.map_or(end, |it| it.range.start())),
            elements,
            empty_marker: draft.empty,
            prec: draft.prec,
            annotated,
        });
    }

    /// Reads one element or annotation, unless the alternative ends here.
    fn part(&mut self, draft: &mut Draft) -> bool {
        let Some(token) = self.cursor.peek(0) else { return false };
        match token.kind {
            TokenKind::Or | TokenKind::End | TokenKind::SectionMark => return false,
            TokenKind::Name if self.at_rule_head() => return false,
            TokenKind::Name | TokenKind::Literal if self.at_symbol() => {
                self.use_symbol(draft, token.range);
            }
            TokenKind::Code if self.text(token.range).starts_with("%{") => return false,
            TokenKind::Code => self.action(draft),
            TokenKind::Tag if self.before_action(Trait::TagBeforeAction) => self.action(draft),
            TokenKind::Punctuation
                if self.cursor.text(0) == "=" && self.before_action(Trait::EqualsBeforeAction) =>
            {
                _ = self.cursor.bump()
            }
            TokenKind::Directive => return self.annotation(draft, token.range),
            _ => {
                self.expected("a symbol, an action, `|` or `;`");
                self.cursor.bump();
            }
        }
        true
    }

    fn before_action(&self, allowed: Trait) -> bool {
        self.flavor.has(allowed) && self.cursor.text(1).starts_with('{')
    }

    fn use_symbol(&mut self, draft: &mut Draft, first: TextRange) {
        self.close_action(draft);
        if draft.prec.is_some() && self.flavor.has(Trait::PrecComesLast) {
            self.cursor.error(first, "no symbol may follow `%prec` and its token");
        }
        let kind = if self.flavor.has(Trait::Parameters) && self.at_compound() {
            let Some(term) = self.term(0) else { return };
            draft.annotations.compounds.push(term);
            ElementKind::Compound
        } else {
            ElementKind::Symbol(self.symbol(Role::Use).0)
        };
        self.push_element(kind, first);
    }

    /// Takes the label and the tag that may follow an element, and returns the tag.
    fn push_element(&mut self, kind: ElementKind, first: TextRange) -> Option<TextRange> {
        let is_predicate = self.cursor.builder.text.as_bytes()[usize::from(first.start())] == b'%';
        let label = if is_predicate { None } else { self.label() };
        let takes_tag =
            self.flavor.has(Trait::Parameters) && !matches!(kind, ElementKind::Symbol(_));
        let tag = if takes_tag { self.cursor.eat_kind(TokenKind::Tag).map(inside) } else { None };
        self.elements.push(Element { kind, range: self.cursor.since(first), label });
        tag
    }

    fn action(&mut self, draft: &mut Draft) {
        self.close_action(draft);
        let first = self.cursor.peek(0).map(|it| it.range).unwrap_or_default();
        let tag = self.cursor.at(TokenKind::Tag).then(|| self.type_tag());
        let code = self.cursor.bump();
        let action = Action { code, symbol: None, references: Vec::new() };
        draft.tag = self.push_element(ElementKind::Action(action), first).or(tag);
    }

    /// Something follows the last element, so if that is an action, it becomes a symbol.
    fn close_action(&mut self, draft: &mut Draft) {
        let Some(code) = self.elements.last().and_then(|it| Some(it.action()?.code)) else {
            return;
        };
        let symbol = self.mid_rule_symbol(code);
        if let Some(Element { kind: ElementKind::Action(action), .. }) = self.elements.last_mut() {
            action.symbol = Some(symbol);
        }
        self.cursor.builder.syntax[symbol].value_type = draft.tag.take();
        let element = Some(self.elements.len() - 1);
        draft.annotations.expectations.extend(draft.expect.take().map(|it| (element, it)));
        if self.flavor.has(Trait::RigidRules) {
            self.cursor
                .error(TextRange::at(code.start(), 1.into()), "an action must end its alternative");
        }
    }

    pub(super) fn mid_rule_symbol(&mut self, code: TextRange) -> SymbolId {
        self.table.mid_rule_actions += 1;
        let name = format!("$@{}", self.table.mid_rule_actions);
        let symbol =
            self.cursor.builder.add_symbol(name, SymbolKind::Nonterminal, Origin::MidRuleAction);
        self.table.facts(symbol).place = Some(code);
        symbol
    }
}
