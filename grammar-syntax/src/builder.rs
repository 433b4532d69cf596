//! The bookkeeping that all readers share while they fill in a [`Syntax`].

use rustc_hash::FxHashMap;
use text_size::{TextRange, TextSize};

use crate::{
    Change, Dialect, Fix, Occurrence, Options, Origin, Problem, ProblemKind, Role, Severity,
    Symbol, SymbolId, SymbolKind, Syntax,
};

pub(crate) struct Builder<'t> {
    pub(crate) text: &'t str,
    pub(crate) syntax: Syntax,
    /// Symbols by spelling.
    pub(crate) names: FxHashMap<&'t str, SymbolId>,
}

impl<'t> Builder<'t> {
    pub(crate) fn new(text: &'t str, dialect: Dialect) -> Self {
        let syntax = Syntax {
            dialect,
            tokens: Vec::new(),
            symbols: Vec::new(),
            occurrences: Vec::new(),
            declarations: Vec::new(),
            rules: Vec::new(),
            alternatives: Vec::new(),
            productions: Vec::new(),
            numbering: Vec::new(),
            options: Options::default(),
            declarations_end: TextSize::new(0),
            line_prefix: "",
            attributes: None,
            problems: Vec::new(),
            damaged: false,
        };
        let mut builder = Self { text, syntax, names: FxHashMap::default() };
        builder.add_symbol("$end", SymbolKind::Terminal, Origin::BuiltIn);
        builder.add_symbol("$accept", SymbolKind::Nonterminal, Origin::BuiltIn);
        builder
    }

    /// The symbol spelled `name`, which is `Undefined` when new.
    pub(crate) fn intern(&mut self, name: &'t str) -> SymbolId {
        if let Some(&known) = self.names.get(name) {
            return known;
        }
        let id = self.add_symbol(name, SymbolKind::Undefined, Origin::Written);
        self.names.insert(name, id);
        id
    }

    /// A symbol that no spelling leads to yet.
    pub(crate) fn add_symbol(
        &mut self,
        name: impl Into<String>,
        kind: SymbolKind,
        origin: Origin,
    ) -> SymbolId {
        self.syntax.symbols.push(Symbol {
            name: name.into(),
            kind,
            origin,
            alias: None,
            literal: None,
            number: None,
            value_type: None,
            precedence: None,
            fallback: None,
            may_be_unused: false,
        });
        SymbolId::new(self.syntax.symbols.len() - 1)
    }

    pub(crate) fn occurs(&mut self, symbol: SymbolId, range: TextRange, role: Role) {
        self.syntax.occurrences.push(Occurrence { range, symbol, role, by_alias: false });
    }

    pub(crate) fn report(
        &mut self,
        severity: Severity,
        kind: ProblemKind,
        range: TextRange,
        message: impl Into<String>,
    ) -> &mut Problem {
        self.syntax.problems.push_mut(Problem::new(severity, kind, range, message))
    }

    /// Reports the symbol at `range`, with a fix that declares it as `kind`.
    pub(crate) fn report_undeclared(
        &mut self,
        severity: Severity,
        range: TextRange,
        message: String,
        kind: SymbolKind,
    ) {
        // Each fix costs a pass over the declarations.
        const MOST_FIXES: usize = 200;
        let (name, writer) = (&self.text[range], self.syntax.dialect.generator().spelling.writer);
        let writer = writer.filter(|_| self.syntax.problems.len() < MOST_FIXES);
        let edits =
            writer.and_then(|write| write(self.text, &self.syntax, Change::Declare(name, kind)));
        let noun = if kind == SymbolKind::Terminal { "token" } else { "nonterminal" };
        let fix = |edits| Fix { title: format!("Declare `{name}` as a {noun}"), edits };
        self.report(severity, ProblemKind::InvalidDeclaration, range, message).fix =
            edits.filter(|it| !it.is_empty()).map(fix);
    }

    /// An error after which the grammar is a guess.
    pub(crate) fn syntax_error(
        &mut self,
        range: TextRange,
        message: impl Into<String>,
    ) -> &mut Problem {
        self.syntax.damaged = true;
        self.report(Severity::Error, ProblemKind::SyntaxError, range, message)
    }

    pub(crate) fn finish(mut self) -> Syntax {
        self.syntax.occurrences.sort_by_key(|it| it.range.start());
        self.syntax.problems.sort_by_key(|it| it.range.start());
        self.syntax
    }
}

/// The range between two byte offsets.
pub(crate) fn span(start: usize, end: usize) -> TextRange {
    TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32))
}
