//! Rules: `pub Name<X>: Type = { A <b:B> if X == "x" => code, … };`.

use text_size::TextRange;

use super::Reader;
use super::attributes::Attribute;
use super::precedence::{Ranked, Ranking};
use super::symbols::Value;
use crate::expand::{Branch, Term};
use crate::scan::{Draft, Scope};
use crate::{ElementKind, ProblemKind, Role, Slot, SymbolKind, TokenKind};

/// The alternatives of the rule that is being read.
#[derive(Default)]
struct Body {
    alternatives: Vec<Ranked>,
    ranking: Ranking,
    /// Some alternative has no code, so its symbols tell the rule's type.
    shows_type: bool,
}

impl<'t> Reader<'t> {
    pub(super) fn rule(&mut self, attributes: &[Attribute], first: TextRange) -> Option<()> {
        self.check_attributes(attributes, &["inline", "cfg"]);
        let public = self.visibility()?;
        if !self.cursor.at(TokenKind::Name) {
            self.cursor.unexpected("a rule");
            return None;
        }
        let is_macro = self.at_macro_name();
        let lhs = Term::symbol(self.cursor.symbol(Role::Definition), self.cursor.previous());
        let (mut scope, mut body, mut value_type) = (Scope::default(), Body::default(), None);
        let complete = (|| {
            if is_macro {
                self.parameters(&mut scope)?;
            }
            if self.cursor.eat(":").is_some() {
                value_type = Some(self.rust_type()?);
            }
            self.alternatives(&scope, &mut body)
        })();
        self.cursor.end_rule(&lhs, first);
        if self.is_switched_off || !self.claim_name(lhs.head, lhs.range) {
            return complete;
        }
        let is_inlined = attributes.iter().any(|it| it.name == "inline");
        let symbol = &mut self.cursor.builder.syntax[lhs.head];
        symbol.value_type = value_type;
        symbol.kind =
            if is_macro || is_inlined { SymbolKind::Macro } else { SymbolKind::Nonterminal };
        if public {
            self.starts.push(Slot { symbol: lhs.head, range: lhs.range });
        }
        if value_type.is_none() && !body.shows_type && !is_macro && complete.is_some() {
            let name = &self.cursor.builder.text[lhs.range];
            let message =
                format!("`{name}` needs a type, as in `{name}: Type =`: code does not show it");
            self.cursor.refuse(ProblemKind::UntypedValue, lhs.range, message);
        }
        self.define_levels(&lhs, scope.parameters, is_inlined, body.alternatives);
        complete
    }

    /// Whether the rule is `pub`, perhaps only within a module.
    fn visibility(&mut self) -> Option<bool> {
        let public = self.cursor.eat("pub").is_some();
        if public && let Some(opener) = self.cursor.eat("(") {
            self.cursor
                .skip_until(|it| !it.at(TokenKind::Name) && !matches!(it.text(0), "in" | "::"));
            self.cursor.close(opener)?;
        }
        Some(public)
    }

    fn parameters(&mut self, scope: &mut Scope<'t>) -> Option<()> {
        self.cursor.bump();
        while self.cursor.at(TokenKind::Name) {
            scope.add_parameter(&mut self.cursor);
            if self.cursor.eat(",").is_none() {
                break;
            }
        }
        self.cursor.expect(">").map(|_| ())
    }

    /// Up to the `=` or `{` after it. Only Rust's compiler minds what it says.
    pub(super) fn rust_type(&mut self) -> Option<TextRange> {
        let first = self.cursor.range(0);
        self.cursor.skip_until(|it| {
            matches!(it.text(0), "=" | "{" | "}" | ";" | "pub") || it.at(TokenKind::Code)
        });
        match self.cursor.range(0) == first {
            true => self.cursor.fail("a type"),
            false => Some(self.cursor.since(first)),
        }
    }

    fn alternatives(&mut self, scope: &Scope<'t>, body: &mut Body) -> Option<()> {
        let defines = self.cursor.expect("=")?;
        if self.cursor.eat("{").is_some() {
            self.entries(|this, opener| this.alternative(opener, scope, body))?;
            self.cursor.eat_kind(TokenKind::End);
            return Some(());
        }
        self.alternative(defines, scope, body)?;
        match self.cursor.text(0) {
            "," | "|" => return self.cursor.fail("`;`, or braces around several alternatives"),
            _ => self.semicolon(),
        }
        Some(())
    }

    fn alternative(&mut self, opener: TextRange, scope: &Scope<'t>, body: &mut Body) -> Option<()> {
        let (first, mut draft) = (self.cursor.range(0), Draft::new(&self.cursor, opener));
        let attributes = self.attributes()?;
        self.check_attributes(&attributes, &["precedence", "assoc", "cfg"]);
        self.under_cfg(&attributes, first, |this| {
            let (branch, has_code) =
                this.right_side(scope, &mut draft).map(|(condition, has_code)| {
                    draft.annotated = condition.is_some() || !attributes.is_empty();
                    (Branch { condition, ..this.cursor.end_alternative(draft) }, has_code)
                })?;
            body.shows_type |= !has_code;
            if !this.is_switched_off {
                let is_first = body.alternatives.is_empty();
                let rank = this.rank(&mut body.ranking, &attributes, is_first);
                body.alternatives.push(Ranked { branch, rank });
            }
            Some(())
        })
    }

    /// The symbols, the condition and the action. Tells whether the action is Rust code.
    fn right_side(
        &mut self,
        scope: &Scope<'t>,
        draft: &mut Draft,
    ) -> Option<(Option<crate::expand::Condition>, bool)> {
        let symbols = self.sequence(scope, 0)?;
        let condition = match self.cursor.eat("if") {
            Some(_) => Some(self.condition(scope)?),
            None => None,
        };
        let has_action = self.cursor.text(0).starts_with("=>");
        if symbols.is_empty() && !has_action {
            return self.cursor.fail("a symbol, or `=>` and the code of an empty alternative");
        }
        let named = symbols.iter().find(|it| matches!(it.value, Value::Named(_) | Value::Unpacked));
        if let Some(named) = named.filter(|_| !has_action) {
            let message = "a named value needs an action, after `=>`, to use it";
            self.cursor.refuse(ProblemKind::InvalidReference, named.range, message);
        }
        for symbol in symbols {
            let is_location =
                matches!(&self.cursor.builder.text[symbol.term.range], "@L" | "@R" | "()");
            let label = if let Value::Named(name) = symbol.value { Some(name) } else { None };
            draft.push(symbol.term, symbol.range, label);
            if let Some(element) = draft.elements.last_mut().filter(|_| is_location) {
                element.kind = ElementKind::Compound;
            }
        }
        let has_code = has_action && !self.cursor.text(0).starts_with("=>@");
        let code = has_action.then(|| self.cursor.bump());
        self.attach_action(draft, code);
        Some((condition, has_code))
    }
}
