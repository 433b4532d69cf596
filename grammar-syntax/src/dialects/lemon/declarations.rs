//! Lemon's declarations, which may stand anywhere among the rules.

use text_size::TextRange;

use super::{LEMON, Reader, at_item, is_token_name};
use crate::expand::{Branch, Term};
use crate::{DeclarationKind, ProblemKind, Role, Slot, SymbolId, SymbolKind, TokenKind};

impl Reader<'_> {
    pub(super) fn declaration(&mut self) {
        let name = self.cursor.text(0)[1..].trim_start();
        let keyword = self.cursor.bump();
        let kind = match self.levels.open(name) {
            Some(precedence) => {
                self.tokens(Role::Level, |this, token| {
                    this.levels.assign(&mut this.cursor, token, precedence);
                });
                DeclarationKind::Level(precedence.associativity)
            }
            None => self.arguments(name, keyword),
        };
        self.cursor.declared(kind, keyword);
        if self.cursor.builder.syntax.rules.is_empty() {
            self.cursor.end_declarations();
        }
    }

    fn arguments(&mut self, name: &str, keyword: TextRange) -> DeclarationKind {
        match name {
            "token" => {
                self.tokens(Role::Declaration, |_, _| {});
                return DeclarationKind::Token;
            }
            "type" => {
                self.symbol_type();
                return DeclarationKind::Type;
            }
            "start_symbol" => {
                self.start = self.mention().or(self.start);
                return DeclarationKind::Start;
            }
            "fallback" => self.fallback(),
            "wildcard" => self.wildcard(),
            "token_class" => _ = self.token_class(),
            "destructor" => _ = self.mention().and_then(|_| self.value()),
            _ => return self.setting(name, keyword),
        }
        DeclarationKind::SymbolList
    }

    fn setting(&mut self, name: &str, keyword: TextRange) -> DeclarationKind {
        match name {
            "token_type" => self.token_type = self.value(),
            "stack_size" => {
                let size =
                    self.value().and_then(|it| self.cursor.builder.text[it].trim().parse().ok());
                self.cursor.builder.syntax.options.stack_limit.get_or_insert(size.unwrap_or(0));
            }
            "realloc" => {
                self.value();
                self.cursor.builder.syntax.options.stack_limit = Some(0);
            }
            "default_type" => self.cursor.builder.syntax.options.default_type = self.value(),
            "if" | "ifdef" | "ifndef" | "else" | "endif" => {
                self.cursor.error(keyword, format!("`%{name}` must start its line"));
            }
            _ if LEMON.generator.directives.iter().any(|it| &it.name[1..] == name) => {
                _ = self.value()
            }
            _ => self.cursor.unknown_directive(keyword),
        }
        if matches!(name, "include" | "code") {
            DeclarationKind::Code
        } else {
            DeclarationKind::Other
        }
    }

    /// A word, a string or code, without its delimiters.
    fn value(&mut self) -> Option<TextRange> {
        match self.cursor.kind(0) {
            Some(TokenKind::Code | TokenKind::Literal) => Some(self.cursor.inside()),
            Some(TokenKind::Name | TokenKind::Number) if !at_item(&self.cursor) => {
                Some(self.cursor.bump())
            }
            _ => self.cursor.fail("a name or code in braces"),
        }
    }

    fn mention(&mut self) -> Option<Slot> {
        if !self.cursor.at(TokenKind::Name) || at_item(&self.cursor) {
            return self.cursor.fail("a symbol");
        }
        Some(Slot { symbol: self.symbol(Role::Mention), range: self.cursor.previous() })
    }

    fn symbol_type(&mut self) {
        let Some(Slot { symbol, range }) = self.mention() else { return };
        let value_type = self.value();
        match self.cursor.builder.syntax[symbol].value_type {
            Some(first) => _ = self.cursor.redeclared(range, first, "already has a type"),
            None => self.cursor.builder.syntax[symbol].value_type = value_type,
        }
    }

    /// A list of tokens and its period.
    fn tokens(&mut self, role: Role, mut each: impl FnMut(&mut Self, SymbolId)) {
        while self.cursor.at(TokenKind::Name) && !at_item(&self.cursor) {
            if let Some(token) = self.token(role) {
                each(self, token);
            }
        }
        self.period();
    }

    pub(super) fn token(&mut self, role: Role) -> Option<SymbolId> {
        if self.cursor.at(TokenKind::Name) && is_token_name(self.cursor.text(0)) {
            return Some(self.symbol(role));
        }
        self.cursor.expected("a token, whose name starts with a capital letter");
        if !at_item(&self.cursor) {
            self.cursor.eat_kind(TokenKind::Name);
        }
        None
    }

    pub(super) fn period(&mut self) {
        if self.cursor.eat(".").is_none() {
            self.cursor.missing("`.`", ".");
        }
    }

    fn fallback(&mut self) {
        let mut target = None;
        self.tokens(Role::Declaration, |this, token| {
            let Some(target) = target else { return target = Some(token) };
            if this.cursor.builder.syntax[token].fallback.replace(target).is_some() {
                this.refuse_last("already has a fallback");
            }
        });
    }

    fn wildcard(&mut self) {
        self.tokens(Role::Declaration, |this, token| {
            if this.cursor.builder.syntax.options.wildcard.replace(token).is_some() {
                this.refuse_last("would be a second wildcard; Lemon allows one");
            }
        });
    }

    fn token_class(&mut self) -> Option<()> {
        let name = self.cursor.text(0);
        if !self.cursor.at(TokenKind::Name) || is_token_name(name) || at_item(&self.cursor) {
            return self.cursor.fail("a name that starts with a small letter");
        }
        let is_new = !self.cursor.builder.names.contains_key(name);
        let class = self.cursor.symbol(Role::Definition);
        if !is_new {
            self.refuse_last("is already in use; a token class must come before its first mention");
        }
        let mut members = Vec::new();
        while self.at_bar() || self.cursor.at(TokenKind::Name) && !at_item(&self.cursor) {
            self.cursor.eat_kind(TokenKind::Punctuation);
            members.extend(self.member());
        }
        self.period();
        if self.cursor.builder.syntax[class].kind == SymbolKind::Undefined {
            self.cursor.builder.syntax[class].kind = SymbolKind::Macro;
            self.define_class(class, members);
        }
        Some(())
    }

    pub(super) fn member(&mut self) -> Option<Term> {
        Some(Term::symbol(self.token(Role::Use)?, self.cursor.previous()))
    }

    /// Makes `class` stand for any one of its members.
    pub(super) fn define_class(&mut self, class: SymbolId, mut members: Vec<Term>) {
        let mut seen = rustc_hash::FxHashSet::default();
        members.retain(|member| seen.insert(member.head));
        self.classes.insert(class, members.iter().map(|it| it.head).collect());
        let branches = members.into_iter().map(|it| Branch::new(vec![it.clone()], it.range));
        self.expansion.define(class, Vec::new(), true, branches.collect());
    }

    /// At a `|` or `/` that touches the next name.
    pub(super) fn at_bar(&self) -> bool {
        matches!(self.cursor.text(0), "|" | "/")
            && self.cursor.range(0).end() == self.cursor.range(1).start()
    }

    fn refuse_last(&mut self, complaint: &str) {
        let range = self.cursor.previous();
        let message = format!("`{}` {complaint}", &self.cursor.builder.text[range]);
        self.cursor.refuse(ProblemKind::Redeclaration, range, message);
    }
}
