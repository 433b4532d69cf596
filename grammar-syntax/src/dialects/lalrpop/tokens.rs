//! Where tokens come from: an `extern` block, a `match` block, or the literals in the rules.

use rustc_hash::{FxHashMap, FxHashSet};
use text_size::{TextRange, TextSize};

use super::{Reader, lexer};
use crate::builder::Builder;
use crate::scan::{Lexer, unquoted};
use crate::{DeclarationKind, Dialect, ProblemKind, Role, SymbolId, SymbolKind, Syntax, TokenKind};

#[derive(Default)]
pub(super) struct Tokens<'t> {
    /// By whether each is a regular expression, and by what stands between its quotes.
    literals: FxHashMap<(bool, &'t str), SymbolId>,
    /// The literals that the `match` block gives to the lexer.
    matched: FxHashMap<(bool, &'t str), TextRange>,
    extern_block: Option<TextRange>,
    extern_enum: Option<TextRange>,
    match_block: Option<TextRange>,
    has_catch_all: bool,
    has_location_type: bool,
    /// The first `@L` or `@R`.
    pub(super) location: Option<TextRange>,
}

impl<'t> Reader<'t> {
    /// The symbol for a name or a literal that is written so.
    pub(super) fn spelled(&mut self, written: &'t str, kind: TokenKind) -> SymbolId {
        let builder = &mut self.cursor.builder;
        if kind != TokenKind::Literal {
            return builder.intern(written);
        }
        *self.tokens.literals.entry(content(written)).or_insert_with(|| {
            let symbol = builder.intern(written);
            builder.syntax[symbol].literal = unquoted(written);
            symbol
        })
    }

    pub(super) fn extern_block(&mut self) -> Option<()> {
        let keyword = self.cursor.bump();
        if let Some(first) = self.tokens.extern_block.replace(keyword) {
            self.cursor.redeclared(keyword, first, "may stand only once");
        }
        let complete = self.extern_items();
        self.cursor.declared(DeclarationKind::Token, keyword);
        complete
    }

    fn extern_items(&mut self) -> Option<()> {
        self.cursor.expect("{")?;
        while self.cursor.eat("}").is_none() {
            if self.cursor.eat("type").is_some() {
                self.tokens.has_location_type |= self.cursor.text(0) == "Location";
                self.cursor
                    .eat("Location")
                    .or_else(|| self.cursor.eat("Error"))
                    .or_else(|| self.cursor.fail("`Location` or `Error`"))?;
                self.cursor.expect("=")?;
                self.cursor.skip_until(|it| matches!(it.text(0), ";" | "}" | "enum" | "type"));
                self.semicolon();
            } else if let Some(keyword) = self.cursor.eat("enum") {
                self.tokens.extern_enum = Some(keyword);
                self.rust_type()?;
                self.cursor.expect("{")?;
                self.entries(|this, _| this.conversion())?;
            } else {
                return self.cursor.fail("`type`, `enum` or `}`");
            }
        }
        Some(())
    }

    /// `"+" => Token::Plus`.
    fn conversion(&mut self) -> Option<()> {
        let first = self.cursor.range(0);
        let attributes = self.attributes()?;
        self.under_cfg(&attributes, first, |this| {
            let kind = this.cursor.kind(0).filter(|_| this.cursor.is_symbol(0));
            let kind = kind.or_else(|| this.cursor.fail("a token's name or a literal"))?;
            let range = this.cursor.bump();
            this.declare(range, kind);
            this.cursor.expect_kind(TokenKind::Code, "`=>` and a pattern").map(|_| ())
        })
    }

    fn declare(&mut self, range: TextRange, kind: TokenKind) {
        let token = self.spelled(&self.cursor.builder.text[range], kind);
        self.cursor.builder.occurs(token, range, Role::Declaration);
        if !self.is_switched_off && (kind == TokenKind::Literal || self.claim_name(token, range)) {
            self.cursor.builder.syntax[token].kind = SymbolKind::Terminal;
        }
    }

    pub(super) fn match_block(&mut self) -> Option<()> {
        let keyword = self.cursor.bump();
        if let Some(first) = self.tokens.match_block.replace(keyword) {
            self.cursor.redeclared(keyword, first, "may stand only once; join blocks with `else`");
        }
        let complete = loop {
            let tier =
                self.cursor.expect("{").and_then(|_| self.entries(|this, _| this.match_item()));
            if tier.is_none() || self.cursor.eat("else").is_none() {
                break tier;
            }
        };
        self.cursor.declared(DeclarationKind::Token, keyword);
        complete
    }

    /// `_`, a literal, or a literal with `=>` and the token that it stands for.
    fn match_item(&mut self) -> Option<()> {
        if self.cursor.eat("_").is_some() {
            self.tokens.has_catch_all = true;
            return Some(());
        }
        let written = self.cursor.text(0);
        let literal = self.cursor.expect_kind(TokenKind::Literal, "a literal or `_`")?;
        if let Some(first) = self.tokens.matched.insert(content(written), literal) {
            self.cursor.redeclared(literal, first, "is already matched");
        }
        let Some(code) = self.cursor.eat_kind(TokenKind::Code) else {
            self.declare(literal, TokenKind::Literal);
            return Some(());
        };
        let start = code.start() + TextSize::of("=>");
        let target = &self.cursor.builder.text[TextRange::new(start, code.end().max(start))];
        let inner = Lexer::run(Builder::new(target, Dialect::Lalrpop), &lexer::LANGUAGE);
        match (inner.kind(0), inner.text(1), inner.text(2)) {
            (Some(kind), "", _) if inner.is_symbol(0) => self.declare(inner.range(0) + start, kind),
            (_, "}", "") if inner.text(0) == "{" => {}
            _ => {
                let message = "expected one name, one literal or `{ }` after `=>`, and then `,`";
                self.cursor.error(code, message.to_owned());
            }
        }
        Some(())
    }

    /// Makes tokens of the literals that need no declaration, and checks the blocks together.
    pub(super) fn settle_literals(&mut self) {
        let Tokens { extern_enum, match_block, location, .. } = self.tokens;
        if extern_enum.is_none() && (match_block.is_none() || self.tokens.has_catch_all) {
            for &literal in self.tokens.literals.values() {
                self.cursor.builder.syntax[literal].kind = SymbolKind::Terminal;
            }
        }
        if let (Some(tokens), Some(block)) = (extern_enum, match_block) {
            let message = "`match` makes a lexer, so it cannot stand beside the `enum` of another";
            self.cursor
                .refuse(ProblemKind::InvalidDeclaration, block, message)
                .also(tokens, "here");
        }
        let lacks_type = !self.tokens.has_location_type && !self.cursor.builder.syntax.damaged;
        if let Some(range) = location.filter(|_| extern_enum.is_some() && lacks_type) {
            let message = "a location needs `type Location = …;` in the `extern` block";
            self.cursor.refuse(ProblemKind::InvalidDeclaration, range, message);
        }
    }
}

/// A literal that only chooses among a macro's alternatives is no token.
pub(super) fn excuse_mere_arguments(syntax: &mut Syntax, mut arguments: FxHashSet<SymbolId>) {
    let declarations = syntax.occurrences.iter().filter(|it| it.role == Role::Declaration);
    let slots = syntax.productions.iter().flat_map(|it| &it.rhs).map(|it| it.symbol);
    slots.chain(declarations.map(|it| it.symbol)).for_each(|it| _ = arguments.remove(&it));
    for literal in arguments {
        syntax[literal].kind = SymbolKind::Parameter;
    }
}

fn content(literal: &str) -> (bool, &str) {
    let pattern = literal.strip_prefix('r');
    (pattern.is_some(), pattern.unwrap_or(literal).trim_matches('#'))
}
