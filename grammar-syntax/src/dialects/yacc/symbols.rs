//! The symbol table: spellings, aliases, and what declarations say about each symbol.

use rustc_hash::FxHashMap;

use super::Reader;
use super::flavor::{Form, Trait};
use crate::scan::quoted;
use crate::{
    Precedence, ProblemKind, Role, Severity, SymbolId, SymbolKind, TextRange, TextSize, Token,
};

#[derive(Default)]
pub(super) struct Table<'t> {
    /// By symbol. It grows on demand.
    facts: Vec<Facts>,
    pub(super) characters: FxHashMap<char, SymbolId>,
    /// Tokens by their text without quotes, where the quotes are optional.
    pub(super) quotable: FxHashMap<&'t str, SymbolId>,
    /// The rules that take arguments, by name.
    pub(super) applied: FxHashMap<&'t str, SymbolId>,
    /// The symbols that have a `%destructor` or its like.
    pub(super) handlers: FxHashMap<(Form, SymbolId), TextRange>,
    /// The token that each string is an alias of, wherever in the file that is declared.
    pub(super) aliases: FxHashMap<&'t str, Token>,
    codes: FxHashMap<u32, (SymbolId, TextRange)>,
    pub(super) error: Option<SymbolId>,
    pub(super) levels: u32,
    pub(super) mid_rule_actions: u32,
}

/// Where things were said about one symbol.
#[derive(Clone, Copy, Default)]
pub(super) struct Facts {
    /// What Bison sorts symbols by: the first mention, then the first `%token`, `%nterm` or rule.
    pub(super) place: Option<TextRange>,
    pub(super) alias_place: Option<TextSize>,
    pub(super) declared: Option<TextRange>,
    pub(super) has_rule: bool,
    /// What made it a token or a nonterminal.
    classified: Option<TextRange>,
    /// It is a token only because it follows `%prec`.
    only_prec: bool,
    level: Option<TextRange>,

    pub(super) start: Option<TextRange>,
}

impl Table<'_> {
    /// A copy without the spellings that only declarations and rules with parameters look up.
    pub(super) fn for_plain_rules(&self) -> Table<'static> {
        Table {
            facts: self.facts.clone(),
            characters: self.characters.clone(),
            handlers: self.handlers.clone(),
            codes: self.codes.clone(),
            quotable: FxHashMap::default(),
            applied: FxHashMap::default(),
            aliases: FxHashMap::default(),
            error: self.error,
            levels: self.levels,
            mid_rule_actions: self.mid_rule_actions,
        }
    }

    pub(super) fn reserve(&mut self, symbols: usize) {
        self.facts.resize(self.facts.len().max(symbols), Facts::default());
    }

    #[inline]
    pub(super) fn facts(&mut self, symbol: SymbolId) -> &mut Facts {
        if self.facts.len() <= symbol.index() {
            self.reserve(symbol.index() + 1);
        }
        &mut self.facts[symbol.index()]
    }

    pub(super) fn get(&self, symbol: SymbolId) -> Facts {
        self.facts.get(symbol.index()).copied().unwrap_or_default()
    }
}

impl Reader<'_> {
    /// Makes `symbol` a token or a nonterminal, unless it is the other.
    pub(super) fn classify(
        &mut self,
        symbol: SymbolId,
        kind: SymbolKind,
        at: TextRange,
        role: Role,
    ) {
        let (old, facts) = (self.cursor.builder.syntax[symbol].kind, self.table.facts(symbol));
        if old == SymbolKind::Undefined {
            self.cursor.builder.syntax[symbol].kind = kind;
            (facts.classified, facts.only_prec) = (Some(at), role == Role::Prec);
            return;
        }
        facts.only_prec &= role == Role::Prec;
        if old == kind || role == Role::Prec && self.flavor.has(Trait::Forgiving) {
            return;
        }
        let (earlier, name) = (facts.classified, self.quote(symbol));
        let (code, message) = match (role, kind) {
            (Role::Definition, _) => {
                (ProblemKind::RuleForToken, format!("{name} is a token, so it cannot have a rule"))
            }
            (_, SymbolKind::Terminal) => {
                (ProblemKind::Redeclaration, format!("{name} is a nonterminal, not a token"))
            }
            _ => (ProblemKind::Redeclaration, format!("{name} is a token, not a nonterminal")),
        };
        self.cursor.builder.syntax.damaged = true;
        let what = if old == SymbolKind::Terminal { "a token" } else { "a nonterminal" };
        let problem = self.cursor.refuse(code, at, message);
        if let Some(earlier) = earlier {
            problem.also(earlier, format!("this makes it {what}"));
        }
    }

    pub(super) fn set_type(&mut self, symbol: SymbolId, tag: TextRange, at: TextRange) {
        if let Some(earlier) = self.cursor.builder.syntax[symbol].value_type.replace(tag)
            && (self.text(earlier) != self.text(tag) || self.flavor.has(Trait::StrictDeclarations))
        {
            self.redeclared(symbol, "a type", at, earlier);
        }
    }

    pub(super) fn set_level(&mut self, symbol: SymbolId, precedence: Precedence, at: TextRange) {
        self.cursor.builder.syntax[symbol].precedence = Some(precedence);
        if let Some(earlier) = self.table.facts(symbol).level.replace(at) {
            self.redeclared(symbol, "a precedence", at, earlier);
        }
    }

    pub(super) fn set_number(&mut self, symbol: SymbolId, number: u32, at: TextRange) {
        if !self.flavor.has(Trait::StrictDeclarations) {
            self.cursor.builder.syntax[symbol].number = Some(number);
            return;
        }
        if let Some(old) = self.cursor.builder.syntax[symbol].number.filter(|&old| old != number) {
            let message = format!("{} already has the number {old}", self.quote(symbol));
            self.cursor.refuse(ProblemKind::Redeclaration, at, message);
            return;
        }
        self.cursor.builder.syntax[symbol].number = Some(number);
        let (owner, earlier) = *self.table.codes.entry(number).or_insert((symbol, at));
        if owner != symbol {
            let owner = self.quote(owner);
            let message =
                format!("{} and {owner} both have the number {number}", self.quote(symbol));
            self.cursor
                .refuse(ProblemKind::Redeclaration, at, message)
                .also(earlier, "first given here");
        }
    }

    pub(super) fn redeclared(
        &mut self,
        symbol: SymbolId,
        what: &str,
        at: TextRange,
        earlier: TextRange,
    ) {
        let message = format!("{} already has {what}", self.quote(symbol));
        let severity =
            if self.flavor.has(Trait::Forgiving) { Severity::Warning } else { Severity::Error };
        self.cursor
            .builder
            .report(severity, ProblemKind::Redeclaration, at, message)
            .also(earlier, "first given here");
    }

    /// Reports the tokens that no declaration makes.
    pub(super) fn check_symbols(&mut self) {
        if self.cursor.builder.syntax.damaged {
            return;
        }
        for symbol in self.cursor.builder.syntax.symbol_ids() {
            let facts = self.table.get(symbol);
            if let Some(at) = facts.classified.filter(|_| facts.only_prec) {
                let message =
                    format!("{} is not declared, so it gives no precedence", self.quote(symbol));
                let severity = if self.flavor.has(Trait::PrecDeclares) {
                    Severity::Warning
                } else {
                    Severity::Error
                };
                self.cursor.builder.report(severity, ProblemKind::ImplicitToken, at, message);
            } else if self.cursor.builder.syntax[symbol].kind == SymbolKind::Undefined
                && self.flavor.has(Trait::ImplicitTokens)
                && facts.start.is_none()
            {
                self.cursor.builder.syntax[symbol].kind = SymbolKind::Terminal;
                let (name, title) = (self.quote(symbol), self.flavor.generator.title);
                let message = format!(
                    "{name} has no rule and no declaration, so {title} takes it for a token"
                );
                self.warn(ProblemKind::ImplicitToken, facts.place.unwrap_or_default(), message);
            }
        }
    }

    pub(super) fn quote(&self, symbol: SymbolId) -> String {
        quoted(&self.cursor.builder.syntax[symbol].name)
    }
}
