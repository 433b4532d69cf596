//! Records declarations.

use rustc_hash::FxHashMap;
use text_size::{TextRange, TextSize};

use super::{Cursor, line_end};
use crate::expand::Expansion;
use crate::{
    Associativity, Declaration, DeclarationKind, Origin, Precedence, ProblemKind, Production, Role,
    Slot, SymbolId, SymbolKind,
};

/// The precedence declarations read so far.
#[derive(Default)]
pub(crate) struct Levels {
    count: u32,
    places: FxHashMap<SymbolId, TextRange>,
}

impl Levels {
    /// Starts the level that a directive such as `%left` declares.
    pub(crate) fn open(&mut self, directive: &str) -> Option<Precedence> {
        let associativity = match directive {
            "left" => Associativity::Left,
            "right" => Associativity::Right,
            "nonassoc" => Associativity::NonAssoc,
            _ => return None,
        };
        self.count += 1;
        Some(Precedence { level: self.count, associativity })
    }

    /// Gives the symbol just taken its precedence. The first declaration stands.
    pub(crate) fn assign<'c>(
        &mut self,
        cursor: &'c mut Cursor,
        symbol: SymbolId,
        precedence: Precedence,
    ) -> Option<&'c mut crate::Problem> {
        let range = cursor.previous();
        let first = *self.places.entry(symbol).or_insert(range);
        let entry = &mut cursor.builder.syntax[symbol];
        entry.precedence.get_or_insert(precedence);
        (first != range).then(|| cursor.redeclared(range, first, "already has a precedence"))
    }
}

impl<'t> Cursor<'t> {
    /// Takes the next token as a mention of the symbol that it spells.
    pub(crate) fn symbol(&mut self, role: Role) -> SymbolId {
        let symbol = self.builder.intern(self.text(0));
        let range = self.bump();
        self.builder.occurs(symbol, range, role);
        symbol
    }

    /// Makes `name` a terminal that needs no declaration.
    pub(crate) fn provide_token(&mut self, name: &'static str) {
        let id = self.builder.intern(name);
        let symbol = &mut self.builder.syntax[id];
        (symbol.kind, symbol.origin) = (SymbolKind::Terminal, Origin::BuiltIn);
    }

    /// Makes a terminal of the symbol just taken, which may be declared only once.
    pub(crate) fn declare_token(&mut self, token: SymbolId) {
        let range = self.previous();
        self.builder.syntax[token].kind = SymbolKind::Terminal;
        if let Some(first) = self.declared_tokens.insert(token, range) {
            self.redeclared(range, first, "is already declared");
        }
    }

    /// Makes terminals of the names that only lend their precedence to rules.
    pub(crate) fn settle_precedence_names(&mut self) {
        let syntax = &mut self.builder.syntax;
        let uses = syntax.occurrences.iter().filter(|it| it.role == Role::Use);
        let used: rustc_hash::FxHashSet<usize> = uses.map(|it| it.symbol.index()).collect();
        for (index, symbol) in syntax.symbols.iter_mut().enumerate() {
            if symbol.kind == SymbolKind::Undefined
                && symbol.precedence.is_some()
                && !used.contains(&index)
            {
                symbol.kind = SymbolKind::Terminal;
            }
        }
    }

    /// Whether parsing can start from `start`. Says so if not.
    fn is_startable(&mut self, start: Slot) -> bool {
        let symbol = &self.builder.syntax[start.symbol];
        let what = match symbol.kind {
            SymbolKind::Nonterminal => return true,
            SymbolKind::Terminal => "a token",
            SymbolKind::Macro => "parameterised or inlined",
            _ => "not defined by any rule",
        };
        if !self.builder.syntax.damaged {
            let message = format!("`{}` is {what}, so it cannot be a start symbol", symbol.name);
            self.refuse(ProblemKind::InvalidDeclaration, start.range, message);
        }
        false
    }

    /// Takes a directive, and gives its name without the `%`.
    pub(crate) fn directive(&mut self) -> (&'t str, TextRange) {
        (&self.text(0)[1..], self.bump())
    }

    /// Reports and skips whatever stands between a declaration and the place where more `follows`.
    pub(crate) fn end_declaration(&mut self, follows: impl Fn(&Self) -> bool) {
        if !follows(self) {
            self.unexpected("a declaration or `%%`");
            self.skip_until(follows);
        }
    }

    /// The `%%` between declarations and rules.
    pub(crate) fn section_mark(&mut self) {
        self.end_declarations();
        self.begin_item();
        if self.eat_kind(crate::TokenKind::SectionMark).is_none() {
            let place = TextRange::empty(self.builder.syntax.declarations_end);
            let is_literate = !self.builder.syntax.line_prefix.is_empty();
            if let Some(problem) = self.expected("`%%` before the rules") {
                problem.fix_by("Insert `%%`", place, if is_literate { "> %%\n" } else { "%%\n" });
            }
        }
    }

    /// Records the declaration from `keyword` to the last token taken.
    pub(crate) fn declared(&mut self, kind: DeclarationKind, keyword: TextRange) {
        let range = self.since(keyword);
        self.builder.syntax.declarations.push(Declaration { kind, range, keyword });
    }

    /// New declarations go on the line after the last token taken, or else before the next.
    pub(crate) fn end_declarations(&mut self) {
        let (previous, next) = (self.previous().end(), self.range(0).start());
        let tokens = &self.builder.syntax.tokens;
        let between = tokens[tokens.partition_point(|it| it.range.start() < previous)..].iter();
        let mut spaces = between
            .take_while(|it| it.range.start() < next)
            .filter(|it| it.kind == crate::TokenKind::Whitespace);
        let line_start = spaces.find_map(|space| {
            let text = &self.builder.text[space.range];
            let end = line_end(text.as_bytes(), 0);
            let after = end + if text[end..].starts_with("\r\n") { 2 } else { 1 };
            (end < text.len()).then(|| space.range.start() + TextSize::new(after as u32))
        });
        self.builder.syntax.declarations_end =
            line_start.filter(|_| previous > 0.into()).unwrap_or(next);
    }

    pub(crate) fn redeclared(
        &mut self,
        range: TextRange,
        first: TextRange,
        complaint: &str,
    ) -> &mut crate::Problem {
        let message = format!("`{}` {complaint}", &self.builder.text[range]);
        self.refuse(ProblemKind::Redeclaration, range, message).also(first, "first here")
    }

    pub(crate) fn unknown_directive(&mut self, keyword: TextRange) {
        let generator = self.builder.syntax.dialect.generator();
        let message =
            format!("{} has no `{}` declaration", generator.title, &self.builder.text[keyword]);
        if let Some(problem) = self.error(keyword, message) {
            problem.kind = ProblemKind::UnknownDirective;
        }
    }

    /// Makes all productions, unless no start symbol is of use.
    pub(crate) fn expand_from(&mut self, mut starts: Vec<Slot>, expansion: Expansion) {
        starts.retain(|&start| self.is_startable(start));
        if !starts.is_empty() {
            self.augment(starts);
            expansion.finish(&mut self.builder);
        }
    }

    /// As [`Self::expand_from`], for a generator that shifts `$end` after its one start symbol.
    pub(crate) fn expand_shifting_end(&mut self, start: Option<Slot>, expansion: Expansion) {
        self.expand_from(start.into_iter().collect(), expansion);
        if let Some(accept) = self.builder.syntax.productions.first_mut() {
            accept.rhs.push(Slot { symbol: SymbolId::END, range: accept.range });
        }
    }

    /// Adds the productions of `$accept`, which accept on `$end` without shifting it. Several start
    /// symbols stand each behind a token of its own, so that they cannot conflict.
    fn augment(&mut self, mut starts: Vec<Slot>) {
        let mut seen = rustc_hash::FxHashSet::default();
        starts.retain(|start| seen.insert(start.symbol));
        for &start in &starts {
            let switch = (starts.len() > 1).then(|| {
                let name = format!("#{}", self.builder.syntax[start.symbol].name);
                let symbol = self.builder.add_symbol(name, SymbolKind::Terminal, Origin::BuiltIn);
                Slot { symbol, ..start }
            });
            let rhs = switch.into_iter().chain([start]).collect();
            let production = Production::new(SymbolId::ACCEPT, rhs, start.range);
            self.builder.syntax.productions.push(production);
        }
    }
}
