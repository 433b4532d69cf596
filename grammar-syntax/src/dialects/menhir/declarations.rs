//! The part before `%%`.

use text_size::TextRange;

use super::{Reader, at_rule, at_symbol};
use crate::scan::{Cursor, unquoted};
use crate::{
    DeclarationKind, Precedence, ProblemKind, Role, Severity, Slot, SymbolId, SymbolKind, TokenKind,
};

impl Reader<'_> {
    pub(super) fn declarations(&mut self) {
        let ends = |it: &Cursor| it.at_end() || it.at(TokenKind::SectionMark) || at_rule(it);
        let starts = |it: &Cursor| it.text(0).starts_with('%') || it.text(0) == ";";
        while !ends(&self.cursor) {
            self.cursor.begin_item();
            if self.cursor.eat(";").is_none() && starts(&self.cursor) {
                self.declaration();
            }
            self.cursor.end_declaration(|it| ends(it) || starts(it));
        }
        self.cursor.section_mark();
    }

    /// An alias may be used before the `%token` that gives it.
    pub(super) fn collect_aliases(&mut self) {
        let (cursor, mut directive) = (&self.cursor, "");
        for ahead in 0.. {
            match cursor.kind(ahead) {
                None | Some(TokenKind::SectionMark) => break,
                Some(TokenKind::Directive) => directive = cursor.text(ahead),
                Some(TokenKind::Name)
                    if directive == "%token"
                        && cursor.kind(ahead + 1) == Some(TokenKind::Literal) =>
                {
                    self.aliases.entry(cursor.text(ahead + 1)).or_insert(cursor.text(ahead));
                }
                _ => {}
            }
        }
    }

    fn declaration(&mut self) {
        let (name, keyword) = self.cursor.directive();
        let kind = match (self.levels.open(name), name) {
            (Some(precedence), _) => self.level(precedence),
            (_, "token") => self.tokens(),
            (_, "start") => self.start_symbols(),
            (_, "type") => self.types(),
            _ if name.starts_with('{') => DeclarationKind::Code,
            _ => self.extra(name, keyword),
        };
        self.cursor.declared(kind, keyword);
    }

    /// The declarations that only Menhir has.
    fn extra(&mut self, name: &str, keyword: TextRange) -> DeclarationKind {
        match name {
            "merge" => self.cursor.builder.syntax.options.merger = self.merge_function(),
            "parameter" => _ = self.required_type(),
            "" if self.cursor.text(0).starts_with("[@") => {}
            "attribute" | "on_error_reduce" => self.list(|this| _ = this.term(Role::Mention, 0)),
            _ => self.cursor.unknown_directive(keyword),
        }
        self.extension(keyword);
        self.attributes();
        let lists_symbols = matches!(name, "attribute" | "on_error_reduce");
        if lists_symbols { DeclarationKind::SymbolList } else { DeclarationKind::Other }
    }

    /// The code after `%merge`, which only the GLR parser has a use for.
    pub(super) fn merge_function(&mut self) -> Option<TextRange> {
        self.cursor.builder.syntax.options.glr = true;
        self.cursor.expect_kind(TokenKind::Code, "a function in braces")
    }

    fn level(&mut self, precedence: Precedence) -> DeclarationKind {
        self.list(|this| {
            let symbol = this.symbol(Role::Level);
            let repeated = this.levels.assign(&mut this.cursor, symbol, precedence);
            if !this.is_menhir {
                // For ocamlyacc this declares a token, and the last level stands.
                repeated.into_iter().for_each(|problem| problem.severity = Severity::Warning);
                let token = &mut this.cursor.builder.syntax[symbol];
                (token.kind, token.precedence) = (SymbolKind::Terminal, Some(precedence));
            }
        });
        DeclarationKind::Level(precedence.associativity)
    }

    fn tokens(&mut self) -> DeclarationKind {
        let value_type = self.optional_type();
        self.list(|this| {
            if this.is_menhir && !this.cursor.text(0).starts_with(char::is_uppercase) {
                this.cursor.unexpected("a token, whose name starts with a capital letter");
            }
            let token = this.cursor.symbol(Role::Declaration);
            match this.is_menhir {
                true => this.cursor.declare_token(token),
                false => this.cursor.builder.syntax[token].kind = SymbolKind::Terminal,
            }
            this.cursor.builder.syntax[token].value_type = value_type;
            if this.cursor.at(TokenKind::Literal) {
                this.alias(token);
            }
            this.attributes();
        });
        DeclarationKind::Token
    }

    fn alias(&mut self, token: SymbolId) {
        let alias = self.cursor.text(0);
        self.extension(self.cursor.range(0));
        let owner = self.symbol(Role::Declaration);
        let syntax = &mut self.cursor.builder.syntax;
        if owner == token {
            (syntax[token].alias, syntax[token].literal) =
                (Some(alias.to_owned()), unquoted(alias));
        } else {
            let message = format!("this is already the alias of `{}`", syntax[owner].name);
            self.cursor.refuse(ProblemKind::Redeclaration, self.cursor.previous(), message);
        }
    }

    fn start_symbols(&mut self) -> DeclarationKind {
        let value_type = self.optional_type();
        self.list(|this| {
            let start = Slot { symbol: this.symbol(Role::Mention), range: this.cursor.previous() };
            this.starts.push(start);
            this.start_symbols.insert(start.symbol);
            this.give_type(start.symbol, value_type);
        });
        DeclarationKind::Start
    }

    fn types(&mut self) -> DeclarationKind {
        let value_type = self.required_type();
        self.list(|this| {
            if let Some(term) = this.term(Role::Mention, 0).filter(|it| it.arguments.is_empty()) {
                this.give_type(term.head, value_type);
            }
        });
        DeclarationKind::Type
    }

    fn give_type(&mut self, symbol: SymbolId, value_type: Option<TextRange>) {
        let known = &mut self.cursor.builder.syntax[symbol].value_type;
        *known = known.or(value_type);
    }

    pub(super) fn optional_type(&mut self) -> Option<TextRange> {
        self.cursor.text(0).starts_with('<').then(|| self.cursor.inside())
    }

    fn required_type(&mut self) -> Option<TextRange> {
        self.optional_type().or_else(|| self.cursor.fail("a type in angle brackets"))
    }

    /// One or more entries, each starting with a symbol, with or without commas.
    fn list(&mut self, mut entry: impl FnMut(&mut Self)) {
        if self.is_menhir && !at_symbol(&self.cursor) {
            self.cursor.expected("a symbol");
        }
        while at_symbol(&self.cursor) {
            entry(self);
            self.cursor.eat(",");
        }
    }

    pub(super) fn attributes(&mut self) {
        while self.cursor.text(0).starts_with("[@") {
            self.cursor.bump();
        }
    }
}
