//! Rules in the syntax that Menhir shares with ocamlyacc: `name(X): a = b; c? { code } | …`.

use text_size::TextRange;

use super::actions::Binding;
use super::{Reader, at_rule, at_symbol};
use crate::expand::{Branch, Term};
use crate::scan::{Cursor, Draft, Scope};
use crate::{DeclarationKind, ProblemKind, Role, SymbolId, TokenKind};

impl Reader<'_> {
    pub(super) fn rules(&mut self) {
        let ends = |it: &Cursor| it.at_end() || it.at(TokenKind::SectionMark);
        while !ends(&self.cursor) {
            self.cursor.begin_item();
            match at_rule(&self.cursor) {
                true => _ = self.rule(),
                false => self.cursor.not_a_rule("`:`"),
            }
            if self.cursor.failed() {
                self.cursor.skip_until(|it| ends(it) || at_rule(it));
            }
        }
        self.cursor.bump();
        if let Some(trailer) = self.cursor.eat_kind(TokenKind::Code) {
            self.cursor.declared(DeclarationKind::Code, trailer);
        }
    }

    fn rule(&mut self) -> Option<()> {
        let first = self.cursor.range(0);
        let mut is_public = self.cursor.eat("%public").is_some();
        let is_let = self.is_menhir && self.cursor.eat("let").is_some();
        let mut inline = !is_let && self.cursor.eat("%inline").is_some();
        is_public |= inline && self.cursor.eat("%public").is_some();
        if !self.cursor.at(TokenKind::Name) || is_let && at_rule(&self.cursor) {
            return self.cursor.fail("the name of a rule");
        }
        let lhs = Term::symbol(self.cursor.symbol(Role::Definition), self.cursor.previous());
        self.attributes();
        self.scope = Scope::read(&mut self.cursor);
        if self.cursor.since(first) != lhs.range {
            self.extension(self.cursor.since(first));
        }
        inline |= is_let && self.cursor.text(0) == "==";
        let branches = self.right_side(is_let).unwrap_or_default();
        if let Some(keyword) = self.cursor.eat("%merge") {
            self.extension(keyword);
            self.merge_function();
            while self.cursor.eat(";").is_some() {}
        }
        self.cursor.end_rule(&lhs, first);
        self.check_single_definition(&lhs, is_public);
        let parameters = std::mem::take(&mut self.scope).parameters;
        if self.cursor.define(&lhs, inline || !parameters.is_empty()) {
            self.expansion.define(lhs.head, parameters, inline, branches);
        }
        Some(())
    }

    fn right_side(&mut self, is_let: bool) -> Option<Vec<Branch>> {
        if !self.cursor.at(TokenKind::Defines) || is_let == (self.cursor.text(0) == ":") {
            return self.cursor.fail(if is_let { "`:=` or `==`" } else { "`:`" });
        }
        let defines = self.cursor.bump();
        let mut opener = Some(self.cursor.eat_kind(TokenKind::Or).unwrap_or(defines));
        let mut branches = Vec::new();
        while let Some(range) = opener {
            match is_let {
                true => branches.push(self.let_alternative(range)),
                false => branches.append(&mut self.group(Draft::new(&self.cursor, range), 0)),
            }
            // ocamlyacc passes over a semicolon before a bar, and a doubled bar.
            while !self.is_menhir
                && matches!(self.cursor.text(0), ";" | "|")
                && self.cursor.text(1) == "|"
            {
                self.cursor.bump();
            }
            opener = self.cursor.eat_kind(TokenKind::Or);
        }
        while !is_let && self.cursor.eat(";").is_some() {}
        Some(branches)
    }

    fn check_single_definition(&mut self, lhs: &Term, is_public: bool) {
        // A start symbol is public without saying so.
        let is_start = self.start_symbols.contains(&lhs.head);
        let (first, was_public) =
            *self.definitions.entry(lhs.head).or_insert((lhs.range, is_public));
        if self.is_menhir
            && first != lhs.range
            && !(is_public && was_public || is_start)
            && !self.cursor.failed()
        {
            self.cursor.redeclared(
                lhs.range,
                first,
                "already has a rule; only a `%public` symbol may have several",
            );
            self.cursor.builder.syntax.damaged = true;
        }
    }

    /// The rest of the alternatives that share one action. Those at `depth` 0 are a rule's own.
    fn group(&mut self, mut draft: Draft, depth: usize) -> Vec<Branch> {
        let (mut branches, mut fewest) = (Vec::new(), usize::MAX);
        loop {
            self.producers(&mut draft, depth);
            self.check_distinct(draft.elements.iter().filter_map(|it| it.label));
            self.precedence(&mut draft);
            fewest = fewest.min(draft.terms.len());
            if !self.is_menhir || !self.cursor.at(TokenKind::Or) {
                break;
            }
            branches.push(self.end_branch(draft.shared(), depth));
            let opener = self.cursor.bump();
            draft = Draft::new(&self.cursor, opener);
        }
        if !branches.is_empty() {
            draft = draft.shared();
        }
        if let Some(code) = self.cursor.action(at_rule) {
            let bindings = Binding::of_labels(&draft);
            self.attach_action(&mut draft, code, &bindings, fewest);
        }
        if let Some(operand) = self.precedence(&mut draft) {
            branches.iter_mut().for_each(|branch| branch.prec = Some(operand));
        }
        self.attributes();
        branches.push(self.end_branch(draft, depth));
        branches
    }

    fn end_branch(&mut self, draft: Draft, depth: usize) -> Branch {
        if depth == 0 { self.cursor.end_alternative(draft) } else { draft.into_branch() }
    }

    fn producers(&mut self, draft: &mut Draft, depth: usize) -> Option<()> {
        while at_symbol(&self.cursor) {
            let first = self.cursor.range(0);
            let label = (self.cursor.text(1) == "=").then(|| {
                self.extension(first);
                (self.cursor.bump(), self.cursor.bump()).0
            });
            let term = self.term(Role::Use, depth)?;
            self.attributes();
            draft.push(term, self.cursor.since(first), label);
            while self.cursor.eat(";").is_some() {}
        }
        Some(())
    }

    /// `%prec X`, if that comes next.
    pub(super) fn precedence(&mut self, draft: &mut Draft) -> Option<SymbolId> {
        let keyword = self.cursor.eat("%prec")?;
        if !at_symbol(&self.cursor) {
            return self.cursor.fail("a token");
        }
        let (operand, range) = (self.symbol(Role::Prec), self.cursor.since(keyword));
        if draft.prec.replace((operand, range)).is_some() && self.is_menhir {
            let message = "an alternative has only one `%prec`";
            self.cursor.refuse(ProblemKind::InvalidAnnotation, range, message);
        }
        Some(operand)
    }

    pub(super) fn term(&mut self, role: Role, depth: usize) -> Option<Term> {
        self.application(role, depth, |this, depth| this.argument(role, depth))
    }

    /// A term, or the alternatives of an anonymous rule.
    fn argument(&mut self, role: Role, depth: usize) -> Option<Term> {
        if role != Role::Use {
            return self.term(role, depth);
        }
        let first = self.cursor.range(0);
        let mut draft = Draft::new(&self.cursor, self.cursor.previous());
        self.producers(&mut draft, depth)?;
        let goes_on = matches!(self.cursor.kind(0), Some(TokenKind::Code | TokenKind::Or))
            || self.cursor.text(0) == "%prec";
        if !goes_on && draft.terms.len() <= 1 {
            return draft.terms.pop().or_else(|| self.cursor.fail("a symbol"));
        }
        let mut branches = self.group(draft, depth);
        while let Some(opener) =
            self.cursor.eat_kind(TokenKind::Or).filter(|_| !self.cursor.failed())
        {
            branches.append(&mut self.group(Draft::new(&self.cursor, opener), depth));
        }
        Some(self.anonymous(branches, first))
    }

    pub(super) fn anonymous(&mut self, branches: Vec<Branch>, first: TextRange) -> Term {
        let range = self.cursor.since(first);
        self.expansion.anonymous(&mut self.cursor.builder, &self.scope.parameters, branches, range)
    }

    /// A symbol with its arguments and any `?`, `*` and `+`.
    pub(super) fn application(
        &mut self,
        role: Role,
        mut depth: usize,
        argument: impl Fn(&mut Self, usize) -> Option<Term>,
    ) -> Option<Term> {
        if !at_symbol(&self.cursor) {
            return self.cursor.fail("a symbol");
        }
        let mut term = Term::symbol(self.symbol(role), self.cursor.previous());
        let opener = self.cursor.range(0);
        let mut more = self.cursor.eat("(");
        while let Some(punctuation) = more {
            self.extension(punctuation);
            self.cursor.may_nest(depth)?;
            term.arguments.push(argument(self, depth + 1)?);
            more = self.cursor.eat(",");
            if more.is_none() {
                self.cursor.close(opener)?;
            }
        }
        loop {
            term.range = self.cursor.since(term.range);
            self.attributes();
            let name = match self.cursor.text(0) {
                "?" => "option",
                "*" => "list",
                "+" => "nonempty_list",
                _ => return Some(term),
            };
            let suffix = self.cursor.bump();
            self.extension(suffix);
            self.cursor.may_nest(depth)?;
            depth += 1;
            term = Term {
                head: self.cursor.builder.intern(name),
                range: term.range,
                arguments: vec![term],
            };
        }
    }
}
