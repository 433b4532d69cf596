//! Lrama's parameterised and inlined rules.

use super::flavor::Form;
use super::{Reader, inside};
use crate::expand::{Branch, Expansion, MAX_NESTING, Term};
use crate::{
    AlternativeId, ElementKind, Origin, ProblemKind, Role, Rule, RuleId, SymbolId, SymbolKind,
    TextRange, TokenKind,
};

const LIBRARY: &str = "
    option(X) = | X
    ioption(X) == | X
    list(X) = | list(X) X
    nonempty_list(X) = X | nonempty_list(X) X
    separated_nonempty_list(S,X) = X | separated_nonempty_list(S,X) S X
    separated_list(S,X) = option(separated_nonempty_list(S,X))
    preceded(A,X) = A X
    terminated(X,B) = X B
    delimited(A,X,B) = A X B";

/// The head of a `%rule`.
#[derive(Clone, Default)]
pub(super) struct Head {
    parameters: Vec<SymbolId>,
    inline: bool,
}

impl<'t> Reader<'t> {
    /// Reads what follows `%rule`.
    pub(super) fn template(&mut self, keyword: TextRange) {
        let form = self.cursor.peek(0).and_then(|it| self.flavor.form(self.text(it.range)));
        let inline =
            form == Some(Form::Inline) && self.cursor.eat_kind(TokenKind::Directive).is_some();
        if !self.cursor.at(TokenKind::Name) {
            return self.missing("the name of a rule");
        }
        let has_parameters = self.at_application();
        let (lhs, name) = match has_parameters {
            true => self.applied_name(Role::Definition),
            false => self.symbol(Role::Definition),
        };
        self.classify(lhs, SymbolKind::Macro, name, Role::Definition);
        if !has_parameters && !inline {
            self.missing("parameters in `(` and `)`");
        }
        let mut hidden = Vec::new();
        let parameters = if has_parameters { self.parameters(&mut hidden) } else { Vec::new() };
        if let Some(tag) = self.cursor.eat_kind(TokenKind::Tag) {
            self.cursor.builder.syntax[lhs].value_type = Some(inside(tag));
        }
        self.heads.insert(
            RuleId::new(self.cursor.builder.syntax.rules.len()),
            Head { parameters, inline },
        );
        let alternatives = self.alternatives(name);
        let range = self.cursor.since(keyword);
        self.cursor.builder.syntax.rules.push(Rule { lhs, name, label: None, range, alternatives });
        for (name, outer) in hidden.into_iter().rev() {
            match outer {
                Some(outer) => self.cursor.builder.names.insert(name, outer),
                None => self.cursor.builder.names.remove(name),
            };
        }
    }

    /// Brings the parameters into scope, and notes what their names meant before.
    fn parameters(&mut self, hidden: &mut Vec<(&'t str, Option<SymbolId>)>) -> Vec<SymbolId> {
        self.parenthesised(|reader| {
            let range = reader.require(TokenKind::Name, "a parameter")?;
            let name = reader.text(range);
            let parameter =
                reader.cursor.builder.add_symbol(name, SymbolKind::Parameter, Origin::Written);
            hidden.push((name, reader.cursor.builder.names.insert(name, parameter)));
            reader.cursor.builder.occurs(parameter, range, Role::Definition);
            Some(parameter)
        })
    }

    fn parenthesised<T>(&mut self, mut item: impl FnMut(&mut Self) -> Option<T>) -> Vec<T> {
        self.cursor.bump();
        let mut items = Vec::from_iter(item(self));
        while self.eat_text(TokenKind::Punctuation, ",").is_some() {
            items.extend(item(self));
        }
        if self.eat_text(TokenKind::Punctuation, ")").is_none() {
            self.missing("`,` or `)`");
        }
        items
    }

    fn at_application(&self) -> bool {
        self.cursor.at(TokenKind::Name) && self.cursor.text(1) == "("
    }

    /// Whether the symbol that comes next has arguments or a suffix.
    pub(super) fn at_compound(&self) -> bool {
        self.at_application() || suffix_rule(self.cursor.text(1)).is_some()
    }

    pub(super) fn term(&mut self, depth: usize) -> Option<Term> {
        if !self.at_symbol() {
            self.missing("a symbol");
            return None;
        }
        let mut term = if self.at_application() {
            let (head, name) = self.applied_name(Role::Use);
            if depth >= MAX_NESTING {
                let message = format!("arguments nest more than {MAX_NESTING} deep, the limit");
                if let Some(problem) = self.cursor.error(name, message) {
                    problem.kind = ProblemKind::LimitExceeded;
                }
                return None;
            }
            let arguments = self.parenthesised(|reader| reader.term(depth + 1));
            Term { head, arguments, range: self.cursor.since(name) }
        } else {
            let (symbol, range) = self.symbol(Role::Use);
            Term::symbol(symbol, range)
        };
        if let Some(rule) = suffix_rule(self.cursor.text(0)) {
            let range = term.range.cover(self.cursor.bump());
            term = Term { head: self.applied(rule), arguments: vec![term], range };
        }
        Some(term)
    }

    fn applied_name(&mut self, role: Role) -> (SymbolId, TextRange) {
        let range = self.cursor.bump();
        let symbol = self.applied(self.text(range));
        self.cursor.builder.occurs(symbol, range, role);
        (symbol, range)
    }

    /// Rules with parameters have names of their own, so `list` may also be a nonterminal.
    fn applied(&mut self, name: &'t str) -> SymbolId {
        let add = || self.cursor.builder.add_symbol(name, SymbolKind::Undefined, Origin::Written);
        *self.table.applied.entry(name).or_insert_with(add)
    }

    /// Lowers all rules, expanding those that have parameters.
    pub(super) fn expand(&mut self) {
        let mut expansion = Expansion::default();
        if !self.settings.no_library {
            std::mem::swap(&mut self.cursor.builder.names, &mut self.table.applied);
            expansion.library(&mut self.cursor.builder, LIBRARY);
            std::mem::swap(&mut self.cursor.builder.names, &mut self.table.applied);
        }
        for id in (0..self.cursor.builder.syntax.alternatives.len()).map(AlternativeId::new) {
            let rule = self.cursor.builder.syntax[id].rule;
            let lhs = self.cursor.builder.syntax[rule].lhs;
            let Head { parameters, inline } = self.heads.get(&rule).cloned().unwrap_or_default();
            if self.cursor.builder.syntax[lhs].kind != SymbolKind::Terminal {
                let branch = self.branch(id, &parameters, &mut expansion);
                expansion.define(lhs, parameters, inline, vec![branch]);
            }
        }
        // The arguments in a broken rule are a guess.
        let kept = if self.cursor.builder.syntax.damaged {
            self.cursor.builder.syntax.problems.len()
        } else {
            usize::MAX
        };
        expansion.finish(&mut self.cursor.builder);
        self.cursor.builder.syntax.problems.truncate(kept);
    }

    /// Also defines the alternative's mid-rule actions, which take the parameters of its rule.
    fn branch(
        &mut self,
        id: AlternativeId,
        parameters: &[SymbolId],
        expansion: &mut Expansion,
    ) -> Branch {
        let annotations = &mut self.annotations[id.index()];
        let mut compounds = std::mem::take(&mut annotations.compounds).into_iter();
        let alternative = &self.cursor.builder.syntax.alternatives[id.index()];
        let mut terms = Vec::new();
        for element in &alternative.elements {
            let range = element.range;
            match (&element.kind, element.symbol()) {
                (ElementKind::Compound, _) => terms.extend(compounds.next()),
                (ElementKind::Action(_), Some(head)) => {
                    if !parameters.is_empty() {
                        self.cursor.builder.syntax.symbols[head.index()].kind = SymbolKind::Macro;
                    }
                    let empty = Branch { alternative: Some(id), ..Branch::new(Vec::new(), range) };
                    expansion.define(head, parameters.to_vec(), false, vec![empty]);
                    let arguments = parameters.iter().map(|&it| Term::symbol(it, range)).collect();
                    terms.push(Term { head, arguments, range });
                }
                (_, symbol) => terms.extend(symbol.map(|it| Term::symbol(it, range))),
            }
        }
        let range = super::lower::shown_range(alternative, terms.iter().map(|it| it.range));
        Branch { alternative: Some(id), prec: annotations.prec, ..Branch::new(terms, range) }
    }
}

fn suffix_rule(suffix: &str) -> Option<&'static str> {
    match suffix {
        "?" => Some("option"),
        "*" => Some("list"),
        "+" => Some("nonempty_list"),
        _ => None,
    }
}
