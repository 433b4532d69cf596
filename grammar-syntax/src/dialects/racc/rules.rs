//! Rules: `name : a b =PREC { code } | …`, up to `end`.

use text_size::TextRange;

use super::{Reader, at_rule, at_user_code};
use crate::expand::{Branch, Term};
use crate::scan::{Cursor, Draft};
use crate::{ProblemKind, Role, Severity, TokenKind};

impl Reader<'_> {
    pub(super) fn rules(&mut self) {
        let first = self.cursor.previous();
        while !at_last(&self.cursor) {
            if self.cursor.eat(";").is_some() {
                continue;
            }
            self.cursor.begin_item();
            if self.cursor.is_symbol(0) {
                self.rule();
            } else {
                self.cursor.not_a_rule("`:`");
                self.cursor.skip_until(|it| at_last(it) || at_rule(it));
            }
        }
        let builder = &mut self.cursor.builder;
        if builder.syntax.rules.is_empty() && !builder.syntax.damaged {
            builder.syntax_error(first, "the grammar has no rules");
        }
        self.cursor.begin_item();
        if let Some(end) = self.cursor.eat("end").filter(|_| !at_user_code(&self.cursor)) {
            let message = "`end` closes the grammar, so only `----` and user code can follow";
            if let Some(problem) = self.cursor.error(self.cursor.range(0), message.to_owned()) {
                problem.also(end, "the grammar ends here");
            }
            self.cursor.skip_until(at_user_code);
        }
    }

    fn rule(&mut self) {
        let lhs = Term::symbol(self.symbol(Role::Definition), self.cursor.previous());
        let is_defined = self.cursor.define(&lhs, false);
        let mut opener =
            self.cursor.eat_kind(TokenKind::Defines).or_else(|| Some(self.without_colon(&lhs)));
        // A doubled colon starts the same rule again.
        while let Some(colon) = self.cursor.eat_kind(TokenKind::Defines) {
            opener = Some(colon);
        }
        while let Some(range) = opener {
            let branch = self.alternative(range);
            if is_defined {
                self.expansion.define(lhs.head, Vec::new(), false, vec![branch]);
            }
            opener = self.cursor.eat("|");
        }
        self.cursor.eat(";");
        self.cursor.end_rule(&lhs, lhs.range);
    }

    /// Racc takes the first symbol after `rule` or `;` for a left side, whatever follows.
    fn without_colon(&mut self, lhs: &Term) -> TextRange {
        let place = TextRange::empty(lhs.range.end());
        let name = &self.cursor.builder.text[lhs.range];
        let message = format!("no `:` follows `{name}`, but Racc starts a rule for it here");
        let problem = self.cursor.builder.report(
            Severity::Warning,
            ProblemKind::SyntaxError,
            lhs.range,
            message,
        );
        problem.fix_by("Insert `:`", place, ":");
        place
    }

    fn alternative(&mut self, opener: TextRange) -> Branch {
        let mut draft = Draft::new(&self.cursor, opener);
        // It is the final action, unless a symbol or another action follows.
        let mut action = None;
        while !at_last(&self.cursor)
            && !at_rule(&self.cursor)
            && !matches!(self.cursor.text(0), "|" | ";")
        {
            if self.cursor.text(0) == "=" {
                self.precedence(&mut draft);
            } else if self.cursor.is_symbol(0) || self.cursor.at(TokenKind::Code) {
                if let Some(code) = action.take() {
                    self.mid_rule_action(&mut draft, code);
                }
                action = self.cursor.eat_kind(TokenKind::Code);
                if action.is_none() {
                    let (symbol, range) = (self.symbol(Role::Use), self.cursor.previous());
                    draft.push(Term::symbol(symbol, range), range, None);
                }
            } else {
                self.cursor.unexpected("a symbol or an action");
                self.cursor.bump();
            }
        }
        if let Some(code) = action {
            let references = self.references(code, Some(draft.terms.len()));
            draft.push_action(code, references);
        }
        self.cursor.end_alternative(draft)
    }

    fn precedence(&mut self, draft: &mut Draft) {
        let sign = self.cursor.bump();
        if !self.cursor.is_symbol(0) || at_rule(&self.cursor) {
            self.cursor.expected("the token whose precedence the rule takes");
            return;
        }
        let (operand, range) = (self.symbol(Role::Prec), self.cursor.since(sign));
        if draft.prec.replace((operand, range)).is_some() {
            let message = "an alternative can take its precedence from only one token";
            self.cursor.refuse(ProblemKind::InvalidAnnotation, range, message);
        }
    }

    fn mid_rule_action(&mut self, draft: &mut Draft, code: TextRange) {
        self.mid_rule_actions += 1;
        let name = format!("@{}", self.mid_rule_actions);
        let builder = &mut self.cursor.builder;
        let symbol =
            builder.add_symbol(name, crate::SymbolKind::Nonterminal, crate::Origin::MidRuleAction);
        let alternative = Some(crate::AlternativeId::new(builder.syntax.alternatives.len()));
        let branch = Branch { alternative, ..Branch::new(Vec::new(), code) };
        self.expansion.define(symbol, Vec::new(), false, vec![branch]);
        let mut references = self.references(code, None);
        let own = crate::Target::Element(draft.elements.len() as u32);
        references
            .iter_mut()
            .filter(|it| it.target == crate::Target::Lhs)
            .for_each(|it| it.target = own);
        draft.push_mid_rule_action(code, references, symbol);
    }
}

/// Whether the rules end here.
fn at_last(cursor: &Cursor) -> bool {
    at_user_code(cursor) || cursor.text(0) == "end"
}
