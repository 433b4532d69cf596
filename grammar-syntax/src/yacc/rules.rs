//! Rules and their alternatives.

use super::cursor::quoted;
use super::flavor::Form;
use super::{Reader, lexer};
use crate::builder::span;
use crate::{
    Action, Alternative, Element, ElementKind, Expectations, Origin, ProblemKind, Role, Rule,
    RuleId, SymbolId, SymbolKind, TextRange, TokenKind,
};

/// What an alternative says that only its productions need.
#[derive(Default)]
pub(super) struct Annotations {
    pub(super) prec: Option<SymbolId>,
    /// Each with the number of the element that it belongs to, if that is a mid-rule action.
    pub(super) expectations: Vec<(Option<usize>, Expectations)>,
}

/// The state of reading one alternative.
#[derive(Default)]
struct Draft {
    annotations: Annotations,
    /// The type of the last action.
    tag: Option<TextRange>,
    empty: Option<TextRange>,
    prec: Option<TextRange>,
    dprec: Option<TextRange>,
    merge: Option<TextRange>,
    expect: Option<Expectations>,
}

impl Reader<'_> {
    pub(super) fn at_rule_head(&self) -> bool {
        let colon = 1 + usize::from(self.cursor.nth_is(1, TokenKind::Label));
        self.cursor.at(TokenKind::Name) && self.cursor.nth_is(colon, TokenKind::Defines)
    }

    pub(super) fn rule(&mut self) {
        self.cursor.begin_statement();
        let (lhs, name) = self.left_side();
        let label = self.label();
        let mut opener = self.cursor.eat(TokenKind::Defines).unwrap_or_else(|| {
            let end = TextRange::empty(self.cursor.previous().end());
            let message = format!("expected `:` after {}", quoted(self.text(name)));
            if let Some(problem) = self.fail(name, message) {
                problem.fix_by("Add `:`", end, ":");
            }
            end
        });
        let first = self.out.syntax.alternatives.len();
        loop {
            self.alternative(opener);
            while self.cursor.eat(TokenKind::End).is_some() {}
            let Some(bar) = self.cursor.eat(TokenKind::Or) else { break };
            opener = bar;
        }
        let alternatives = first..self.out.syntax.alternatives.len();
        let range = self.cursor.since(name);
        self.out.syntax.rules.push(Rule { lhs, name, label, range, alternatives });
    }

    fn left_side(&mut self) -> (SymbolId, TextRange) {
        let (lhs, name) = self.symbol(Role::Definition);
        if !self.in_rules
            && self.out.syntax.rules.is_empty()
            && let Some(problem) = self.fail(name, "rules must come after a `%%` line")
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
        let brackets = self.cursor.eat(TokenKind::Label)?;
        let name = lexer::label_name(self.text(brackets));
        Some(span(name.start, name.end) + brackets.start())
    }

    fn alternative(&mut self, opener: TextRange) {
        let mut draft = Draft::default();
        let first = self.cursor.peek().map(|it| it.range.start());
        while self.part(&mut draft) {}
        let end = self.cursor.previous().end();
        let range = TextRange::new(first.map_or(end, |first| first.min(end)), end);
        let closer =
            self.cursor.peek().filter(|it| matches!(it.kind, TokenKind::Or | TokenKind::End));
        self.check_alternative(&draft);
        let Draft { mut annotations, expect, .. } = draft;
        annotations.expectations.extend(expect.map(|it| (None, it)));
        let annotated =
            draft.dprec.or(draft.merge).is_some() || !annotations.expectations.is_empty();
        self.annotations.push(annotations);
        let mut elements = Vec::with_capacity(self.elements.len());
        elements.append(&mut self.elements);
        self.out.syntax.alternatives.push(Alternative {
            rule: RuleId::new(self.out.syntax.rules.len()),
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
        let Some(token) = self.cursor.peek() else { return false };
        match token.kind {
            TokenKind::Or | TokenKind::End | TokenKind::SectionMark => return false,
            TokenKind::Name if self.at_rule_head() => return false,
            TokenKind::Name | TokenKind::Literal if self.at_symbol() => {
                self.close_action(draft);
                let (symbol, _) = self.symbol(Role::Use);
                self.push_element(ElementKind::Symbol(symbol), token.range);
            }
            TokenKind::Code if self.text(token.range).starts_with("%{") => return false,
            TokenKind::Code => self.action(draft),
            TokenKind::Tag if self.cursor.nth_is(1, TokenKind::Code) => self.action(draft),
            TokenKind::Directive => return self.annotation(draft, token.range),
            _ => {
                self.expected("a symbol, an action, `|` or `;`");
                self.cursor.bump();
            }
        }
        true
    }

    fn push_element(&mut self, kind: ElementKind, first: TextRange) {
        let is_predicate = self.out.text.as_bytes()[usize::from(first.start())] == b'%';
        let label = if is_predicate { None } else { self.label() };
        self.elements.push(Element { kind, range: self.cursor.since(first), label });
    }

    fn action(&mut self, draft: &mut Draft) {
        self.close_action(draft);
        let first = self.cursor.peek().map(|it| it.range).unwrap_or_default();
        draft.tag = self.cursor.at(TokenKind::Tag).then(|| self.type_tag());
        let code = self.cursor.bump().range;
        let action = Action { code, symbol: None, references: Vec::new() };
        self.push_element(ElementKind::Action(action), first);
    }

    /// Something follows the last element, so if that is an action, it becomes a symbol.
    fn close_action(&mut self, draft: &mut Draft) {
        let Some(Element { kind: ElementKind::Action(action), .. }) = self.elements.last_mut()
        else {
            return;
        };
        self.table.mid_rule_actions += 1;
        let name = format!("$@{}", self.table.mid_rule_actions);
        let symbol = self.out.add_symbol(name, SymbolKind::Nonterminal, Origin::MidRuleAction);
        action.symbol = Some(symbol);
        self.out.syntax[symbol].value_type = draft.tag.take();
        self.table.facts(symbol).place = Some(action.code);
        let element = Some(self.elements.len() - 1);
        draft.annotations.expectations.extend(draft.expect.take().map(|it| (element, it)));
    }

    fn annotation(&mut self, draft: &mut Draft, keyword: TextRange) -> bool {
        let form = self.flavor.form(self.text(keyword));
        if form
            .is_some_and(|it| !it.is_annotation() && !matches!(it, Form::Expect | Form::ExpectRr))
        {
            return false;
        }
        self.cursor.bump();
        match form {
            Some(Form::Empty) => self.only_one(&mut draft.empty, keyword),
            Some(Form::Prec) if self.at_symbol() => {
                let (symbol, range) = self.symbol(Role::Prec);
                self.classify(symbol, SymbolKind::Terminal, range, Role::Prec);
                draft.annotations.prec = Some(symbol);
                self.only_one(&mut draft.prec, keyword);
            }
            Some(Form::Prec) => self.missing("a token"),
            Some(Form::Dprec) => {
                if let Some(number) = self.require(TokenKind::Number, "a number")
                    && self.number(number) == Some(0)
                {
                    self.error(ProblemKind::InvalidAnnotation, number, "`%dprec` starts at 1");
                }
                self.glr_only(keyword);
                self.only_one(&mut draft.dprec, keyword);
            }
            Some(Form::Merge) => {
                self.require(TokenKind::Tag, "the name of a function in `<` and `>`");
                self.out.syntax.options.typed = true;
                if self.glr_only(keyword) {
                    self.only_one(&mut draft.merge, keyword);
                }
                draft.merge.get_or_insert(keyword);
            }
            Some(Form::Expect) => {
                draft.expect.get_or_insert_default().shift_reduce = self.expect(keyword)
            }
            Some(_) => {
                let expect = self.expect(keyword).filter(|_| self.glr_only(keyword));
                draft.expect.get_or_insert_default().reduce_reduce = expect;
            }
            None => self.unknown_directive(keyword),
        }
        true
    }

    /// Whether the annotation just read has an effect. Warns if not.
    fn glr_only(&mut self, keyword: TextRange) -> bool {
        let glr = self.out.syntax.options.glr;
        if !glr {
            let message = format!("`{}` has no effect without `%glr-parser`", self.text(keyword));
            self.warn(ProblemKind::InvalidAnnotation, self.cursor.since(keyword), message);
        }
        glr
    }

    fn only_one(&mut self, slot: &mut Option<TextRange>, keyword: TextRange) {
        let range = self.cursor.since(keyword);
        if let Some(earlier) = slot.replace(range) {
            let message = format!("an alternative can have only one `{}`", self.text(keyword));
            self.error(ProblemKind::InvalidAnnotation, range, message)
                .also(earlier, "the first one");
        }
    }

    fn check_alternative(&mut self, draft: &Draft) {
        if let Some(tag) = draft.tag {
            let message = "only a mid-rule action can have a type; this one sets the rule's value";
            self.warn(ProblemKind::InvalidAnnotation, tag, message);
        }
        if let Some(empty) = draft.empty
            && self.elements.iter().any(|it| it.symbol().is_some())
            && !self.cursor.is_muted()
        {
            self.error(ProblemKind::MisplacedEmpty, empty, "this alternative is not empty").fix_by(
                "Remove `%empty`",
                empty,
                "",
            );
        }
    }
}
