//! Rules: `lhs(A) ::= one(B) TWO|THREE. [PREC] { code }`.

use text_size::TextRange;

use super::{Reader, at_item, is_token_name};
use crate::expand::{MAX_GROWTH, Term};
use crate::scan::Draft;
use crate::{ElementKind, Origin, ProblemKind, Role, SymbolKind, TokenKind};

impl Reader<'_> {
    pub(super) fn rule(&mut self) {
        if !at_item(&self.cursor) {
            self.cursor.bump();
            self.label();
            self.cursor.expected("`::=`");
            return;
        }
        let lhs = Term::symbol(self.symbol(Role::Definition), self.cursor.previous());
        let label = self.label();
        let Some(opener) = self.cursor.expect("::=") else { return };
        let mut draft = Draft::new(&self.cursor, opener);
        self.symbols(&mut draft);
        let code = self.suffixes(&mut draft);
        self.bind_labels(&mut draft, label, code);
        let branch = self.cursor.end_alternative(draft);
        self.cursor.end_rule(&lhs, lhs.range).label = label;
        if self.classes.contains_key(&lhs.head) {
            let message = "a token class cannot have a rule";
            self.cursor.refuse(ProblemKind::RuleForToken, lhs.range, message);
        } else if self.cursor.define(&lhs, false) {
            self.branches.push((lhs.head, branch));
        }
    }

    /// Lemon gives code that follows a declaration to the rule before that, if it has none.
    pub(super) fn late_code(&mut self) -> bool {
        let syntax = &mut self.cursor.builder.syntax;
        let Some(last) = syntax.alternatives.last() else { return false };
        if matches!(last.elements.last().map(|it| &it.kind), Some(ElementKind::Action(_))) {
            return false;
        }
        let start = syntax[last.rule].range.start();
        while syntax
            .problems
            .pop_if(|it| it.kind == ProblemKind::UnusedValue && it.range.start() > start)
            .is_some()
        {}
        self.cursor.bump();
        true
    }

    fn symbols(&mut self, draft: &mut Draft) {
        loop {
            while self.cursor.at(TokenKind::Name) && !at_item(&self.cursor) {
                self.element(draft);
            }
            let ends = matches!(self.cursor.kind(0), None | Some(TokenKind::End | TokenKind::Code));
            if ends || at_item(&self.cursor) || self.cursor.text(0) == "[" {
                return self.period();
            }
            if self.cursor.text(0) == "|" {
                let message = "in Lemon each alternative is a rule of its own; `|` only joins \
                               tokens, as in `A|B`";
                self.cursor.error(self.cursor.range(0), message.to_owned());
            }
            self.cursor.expected("a symbol or `.`");
            self.cursor.bump();
        }
    }

    fn element(&mut self, draft: &mut Draft) {
        let is_token = is_token_name(self.cursor.text(0));
        let mut term = Term::symbol(self.symbol(Role::Use), self.cursor.previous());
        let mut label = self.label();
        let is_choice = self.at_bar() && (is_token || self.classes.contains_key(&term.head));
        if is_choice {
            term = self.choice(term, &mut label);
        }
        let first = term.range;
        draft.push(term, self.cursor.since(first), label);
        if let Some(element) = draft.elements.last_mut().filter(|_| is_choice) {
            element.kind = ElementKind::Compound;
        }
    }

    /// The rest of `A|B|C`. A label may follow any token, and the last one names the whole.
    fn choice(&mut self, first: Term, label: &mut Option<TextRange>) -> Term {
        let mut tokens =
            self.classes.get(&first.head).map_or(std::slice::from_ref(&first.head), Vec::as_slice);
        self.inherited += tokens.len().saturating_sub(1);
        if self.inherited > MAX_GROWTH {
            tokens = &[];
            let message = format!("token classes add more than {MAX_GROWTH} symbols, the limit");
            if let Some(problem) = self.cursor.error(first.range, message) {
                problem.kind = ProblemKind::LimitExceeded;
            }
        }
        let mut members: Vec<Term> =
            tokens.iter().map(|&it| Term::symbol(it, first.range)).collect();
        let mut range = first.range;
        while self.at_bar() {
            self.cursor.bump();
            members.extend(self.member());
            range = self.cursor.since(range);
            *label = self.label().or(*label);
        }
        let builder = &mut self.cursor.builder;
        let class = builder.add_symbol(&builder.text[range], SymbolKind::Macro, Origin::BuiltIn);
        self.define_class(class, members);
        Term::symbol(class, range)
    }

    fn label(&mut self) -> Option<TextRange> {
        self.cursor.eat("(")?;
        if at_item(&self.cursor) {
            return self.cursor.fail("a label");
        }
        let label = self.cursor.expect_kind(TokenKind::Name, "a label")?;
        if self.cursor.eat(")").is_none() {
            self.cursor.missing("`)`", ")");
        }
        Some(label)
    }

    /// The precedence mark and the code, in either order. Returns the code.
    fn suffixes(&mut self, draft: &mut Draft) -> Option<TextRange> {
        let mut code = None;
        loop {
            if let Some(block) = self.cursor.eat_kind(TokenKind::Code) {
                if code.is_some() {
                    self.cursor.error(block, "a rule has only one block of code".to_owned());
                }
                code.get_or_insert(block);
            } else if let Some(bracket) = self.cursor.eat("[") {
                let token = self.token(Role::Prec);
                self.cursor.expect("]");
                let mark = self.cursor.since(bracket);
                if draft.prec.is_some() {
                    let message = "a rule has only one precedence mark";
                    self.cursor.refuse(ProblemKind::InvalidAnnotation, mark, message);
                }
                draft.prec = token.map(|it| (it, mark));
            } else {
                return code;
            }
        }
    }
}
