//! The token by which a rule gets its precedence.

use std::collections::BTreeSet;

use grammar_syntax::{Associativity, Edit, Production, SymbolId, SymbolKind};
use lr_analysis::Rule;

use super::ladder::Level;
use super::usual;
use crate::assists::trial::Version;

pub(super) struct Handle {
    pub(super) written: String,
    /// `None` for a new name, which `annotation` gives to the rule.
    pub(super) token: Option<SymbolId>,
    pub(super) annotation: Option<Edit>,
    associativity: Associativity,
}

impl Handle {
    pub(super) fn of_operator(version: &Version, rule: Rule) -> Option<Self> {
        let names = version.names;
        let is_prefix = names.grammar.is_token(names.grammar.rhs(rule)[0]);
        let is_shared = |&token: &SymbolId| {
            let is_infix = |it: &Production| {
                it.rhs.get(1).is_some_and(|second| second.symbol == token)
                    && it.rhs[0].symbol == it.lhs
            };
            is_prefix && names.syntax.productions.iter().any(is_infix)
        };
        let own = own_token(version, rule)
            .filter(|it| names.syntax[*it].precedence.is_some() || !is_shared(it));
        let wish = if is_prefix { "UNARY" } else { "BINARY" };
        Self::new(version, rule, own, wish, usual::associativity(names, rule))
    }

    /// For a rule that `yields` to `tokens`, or else is to beat them. It gets a new name where a
    /// precedence for its own token would rank other rules too.
    pub(super) fn against(
        version: &Version,
        rule: Rule,
        tokens: &BTreeSet<SymbolId>,
        yields: bool,
    ) -> Option<Self> {
        let syntax = version.names.syntax;
        let is_word = |it: &&str| it.chars().all(|it| it.is_ascii_alphanumeric() || it == '_');
        let word = |symbol: SymbolId| Some(syntax[symbol].name.trim_matches('"')).filter(is_word);
        let wish = match word(*tokens.first()?).filter(|_| yields && tokens.len() == 1) {
            Some(token) => format!("WITHOUT_{token}"),
            None => {
                format!("END_OF_{}", word(version.names.production(rule).lhs).unwrap_or("RULE"))
            }
        };
        let wish = wish.to_uppercase();
        let is_stated =
            version.names.production(rule).alternative.is_some_and(|it| syntax[it].prec.is_some());
        let is_its_alone = |own: SymbolId| {
            let (names, rhs) = (version.names, version.names.grammar.rhs(rule));
            let uses = |it: &Rule| names.production(*it).rhs.iter().any(|it| it.symbol == own);
            !tokens.contains(&own)
                && names
                    .grammar
                    .rules()
                    .filter(uses)
                    .all(|it| names.grammar.rhs(it).starts_with(rhs))
        };
        let own = own_token(version, rule).filter(|&it| {
            is_stated
                || version.source().spelling().prec.is_none()
                || syntax[it].precedence.is_some()
                || is_its_alone(it) && syntax[it].literal.is_none()
        });
        Self::new(version, rule, own, &wish, Associativity::Unspecified)
    }

    /// `token`, or else a new name like `wish`.
    fn new(
        version: &Version,
        rule: Rule,
        token: Option<SymbolId>,
        wish: &str,
        associativity: Associativity,
    ) -> Option<Self> {
        let source = version.source();
        if let Some(own) = token {
            let written = source.written(own).to_owned();
            return Some(Self { written, token, annotation: None, associativity });
        }
        let written = source.fresh_name(wish, SymbolKind::Terminal)?;
        let annotation = Some(annotation(version, rule, &written)?);
        Some(Self { written, token, annotation, associativity })
    }

    pub(super) fn level(&self) -> Level {
        Level { associativity: self.associativity, tokens: vec![self.written.clone()] }
    }
}

/// The `%prec` that gives the rule the precedence of the token that is written so.
pub(super) fn annotation(version: &Version, rule: Rule, token: &str) -> Option<Edit> {
    let (source, production) = (version.source(), version.names.production(rule));
    let alternative = &source.syntax[production.alternative?];
    let is_own = source.lhs(alternative) == production.lhs && alternative.prec.is_none();
    source.add_prec(alternative, token).filter(|_| is_own)
}

/// The token that gives the rule its precedence, or would if it had one.
pub(super) fn own_token(version: &Version, rule: Rule) -> Option<SymbolId> {
    let names = version.names;
    let last = names.grammar.rhs(rule).iter().rfind(|&&it| names.grammar.is_token(it));
    names.production(rule).precedence.or(last.map(|&it| names.lowered.id(it)))
}
