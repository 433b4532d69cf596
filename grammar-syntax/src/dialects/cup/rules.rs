//! Rules: `name ::= a:label {: code :} b %prec X | … ;`.

use text_size::TextRange;

use super::{Reader, at_item, at_symbol, is_word};
use crate::expand::{Branch, Term};
use crate::scan::Draft;
use crate::{Edit, Fix, Origin, ProblemKind, Role, SymbolId, SymbolKind, TokenKind};

impl Reader<'_> {
    pub(super) fn rule(&mut self) {
        let lhs = Term::symbol(self.symbol(Role::Definition), self.cursor.previous());
        let mut opener = Some(self.cursor.bump());
        while let Some(range) = opener {
            let branch = self.alternative(range);
            self.branches.push((lhs.head, branch));
            opener = self.cursor.eat_kind(TokenKind::Or);
        }
        self.end("`|` or `;`");
        self.cursor.end_rule(&lhs, lhs.range);
        self.left_sides.push(lhs);
    }

    fn alternative(&mut self, opener: TextRange) -> Branch {
        let mut draft = Draft::new(&self.cursor, opener);
        let earlier = self.branches.len();
        loop {
            if at_symbol(&self.cursor) {
                self.element(&mut draft);
            } else if let Some(code) = self.code_blocks() {
                let symbol = at_symbol(&self.cursor).then(|| self.mid_rule_symbol(code));
                self.attach_action(&mut draft, code, symbol);
            } else {
                break;
            }
        }
        self.prec(&mut draft);
        self.labels = Default::default();
        let is_over = |it: &crate::scan::Cursor| {
            matches!(it.kind(0), None | Some(TokenKind::Or | TokenKind::End)) || at_item(it)
        };
        if !is_over(&self.cursor) {
            self.cursor.unexpected(match draft.prec {
                Some(_) => "`|` or `;`, since `%prec` ends an alternative",
                None => "a symbol, an action, `|` or `;`",
            });
            self.cursor.skip_until(is_over);
        }
        let branch = self.cursor.end_alternative(draft);
        self.branches[earlier..].iter_mut().for_each(|it| it.1.alternative = branch.alternative);
        branch
    }

    fn element(&mut self, draft: &mut Draft) {
        let term = Term::symbol(self.symbol(Role::Use), self.cursor.previous());
        let label = self.cursor.eat(":").and_then(|_| match is_word(&self.cursor, 0) {
            true => Some(self.cursor.bump()),
            false => self.cursor.fail("a label"),
        });
        let range = self.cursor.since(term.range);
        label.into_iter().for_each(|it| self.bind(it, draft.elements.len()));
        draft.push(term, range, label);
    }

    /// Blocks that follow each other are one action.
    fn code_blocks(&mut self) -> Option<TextRange> {
        let first = self.cursor.eat_kind(TokenKind::Code)?;
        self.cursor.skip_until(|it| !it.at(TokenKind::Code));
        Some(self.cursor.since(first))
    }

    /// It is named as in CUP's reports, and its rule comes before the one around it.
    fn mid_rule_symbol(&mut self, code: TextRange) -> SymbolId {
        let name = format!("NT${}", self.mid_rule_actions);
        self.mid_rule_actions += 1;
        let symbol =
            self.cursor.builder.add_symbol(name, SymbolKind::Nonterminal, Origin::MidRuleAction);
        self.branches.push((symbol, Branch::new(Vec::new(), code)));
        symbol
    }

    fn prec(&mut self, draft: &mut Draft) {
        let Some(keyword) = self.cursor.eat("%prec") else { return };
        if !at_symbol(&self.cursor) {
            self.cursor.expected("a terminal");
            return;
        }
        let token = self.symbol(Role::Prec);
        let annotation = self.cursor.since(keyword);
        draft.prec = Some((token, annotation));
        if draft.elements.len() == draft.terms.len()
            && let Some(code) = self.code_blocks()
        {
            let written = format!(" {}", &self.cursor.builder.text[annotation]);
            let edits = vec![
                Edit { range: TextRange::new(keyword.start(), code.start()), text: String::new() },
                Edit { range: TextRange::empty(code.end()), text: written },
            ];
            let message = "CUP wants `%prec` after the action, at the end of the alternative";
            self.cursor.refuse(ProblemKind::InvalidAnnotation, annotation, message).fix =
                Some(Fix { title: "Move `%prec` after the action".to_owned(), edits });
            self.attach_action(draft, code, None);
        }
    }
}
