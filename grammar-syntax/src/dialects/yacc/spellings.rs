//! From names, literals and aliases to the symbols that they spell.

use super::flavor::{Form, Literals, Trait};
use super::{Reader, literal};
use crate::{
    Occurrence, Origin, ProblemKind, Role, SymbolId, SymbolKind, TextRange, Token, TokenKind,
};

impl<'t> Reader<'t> {
    /// Finds the spellings that mean another symbol, since they may be used before that is said.
    pub(super) fn predeclare(&mut self) {
        if self.flavor.has(Trait::ErrorToken) {
            let error =
                self.cursor.builder.add_symbol("error", SymbolKind::Terminal, Origin::BuiltIn);
            self.cursor.builder.names.insert("error", error);
            self.table.error = Some(error);
        }
        let tokens = std::mem::take(&mut self.cursor.tokens);
        for (index, token) in
            tokens.iter().enumerate().filter(|it| it.1.kind == TokenKind::Directive)
        {
            let list = &tokens[index + 1..];
            match (self.flavor.literals, self.flavor.form(self.text(token.range))) {
                (Literals::Aliases, Some(Form::Token)) => self.predeclare_tokens(list, true),
                (Literals::Aliases, Some(Form::Level(_))) => self.predeclare_tokens(list, false),
                (Literals::Names, Some(Form::Token)) => self.predeclare_names(list),
                _ => {}
            }
        }
        self.cursor.tokens = tokens;
        if let Some(error) = self.table.error.filter(|_| self.flavor.has(Trait::NamedBuiltIns)) {
            self.cursor.builder.names.insert("YYerror", error);
            if self.cursor.builder.syntax[SymbolId::END].origin == Origin::BuiltIn {
                self.cursor.builder.names.insert("YYEOF", SymbolId::END);
            }
        }
    }

    /// Lets the tokens that `%token` lists be written without quotes.
    fn predeclare_names(&mut self, tokens: &[Token]) {
        for token in
            tokens.iter().take_while(|it| matches!(it.kind, TokenKind::Name | TokenKind::Literal))
        {
            let (spelling, name) = (self.text(token.range), self.unquoted(*token));
            let is_name = (self.flavor.generator.is_name)(name, SymbolKind::Terminal);
            let symbol = self.quotable(name, if is_name { name } else { spelling });
            self.cursor.builder.names.insert(name, symbol);
        }
    }

    fn unquoted(&self, token: Token) -> &'t str {
        let text = self.text(token.range);
        literal::body(text).filter(|_| token.kind == TokenKind::Literal).unwrap_or(text)
    }

    /// The token that `text` stands for in either kind of quotes. A new one is called `name`.
    fn quotable(&mut self, text: &'t str, name: &str) -> SymbolId {
        *self.table.quotable.entry(text).or_insert_with(|| {
            let symbol =
                self.cursor.builder.add_symbol(name, SymbolKind::Terminal, Origin::Written);
            self.cursor.builder.syntax[symbol].literal = Some(text.to_owned());
            symbol
        })
    }

    fn predeclare_tokens(&mut self, tokens: &[Token], takes_aliases: bool) {
        let mut subject: Option<Token> = None;
        for &token in tokens {
            let text = self.text(token.range);
            match token.kind {
                TokenKind::Name => subject = Some(token),
                TokenKind::Literal if text.starts_with('\'') => subject = Some(token),
                TokenKind::Literal => {
                    if let Some(subject) = subject.take().filter(|_| takes_aliases) {
                        self.table.aliases.entry(literal::untranslated(text)).or_insert(subject);
                    }
                }
                TokenKind::Number if literal::number(text) == Some(0) => {
                    if let Some(name) = subject.filter(|it| it.kind == TokenKind::Name) {
                        self.name_the_end(self.text(name.range));
                    }
                }
                TokenKind::Number | TokenKind::Tag => {}
                _ => break,
            }
        }
    }

    fn name_the_end(&mut self, name: &'t str) {
        let end = &mut self.cursor.builder.syntax[SymbolId::END];
        if end.origin == Origin::BuiltIn && name != "error" {
            (end.name, end.origin) = (name.to_owned(), Origin::Written);
            self.cursor.builder.names.insert(name, SymbolId::END);
        }
    }

    /// Whether a name that starts no rule, or a literal, comes next.
    pub(super) fn at_symbol(&self) -> bool {
        match self.cursor.peek(0).map(|it| it.kind) {
            Some(TokenKind::Name) => !self.at_rule_head(),
            Some(TokenKind::Literal) => !self.at_text(TokenKind::Literal, "_"),
            _ => false,
        }
    }

    pub(super) fn at_string(&self) -> bool {
        self.at_text(TokenKind::Literal, "\"")
    }

    /// Takes a name or a literal, and records the mention.
    pub(super) fn symbol(&mut self, role: Role) -> (SymbolId, TextRange) {
        let token = self.cursor.take();
        self.symbol_at(token, role)
    }

    pub(super) fn symbol_at(&mut self, token: Token, role: Role) -> (SymbolId, TextRange) {
        let text = self.text(token.range);
        let symbol = match token.kind {
            TokenKind::Literal if self.flavor.literals == Literals::Names => {
                self.quotable(self.unquoted(token), text)
            }
            TokenKind::Name => self.named(text),
            _ => self.literal(token.range),
        };
        self.mention(symbol, token, role)
    }

    /// Takes a symbol where only a token makes sense.
    pub(super) fn terminal(&mut self, role: Role) -> (SymbolId, TextRange) {
        if self.flavor.literals != Literals::Names || !self.cursor.at(TokenKind::Name) {
            return self.symbol(role);
        }
        let token = self.cursor.take();
        let name = self.text(token.range);
        let symbol = self.quotable(name, &format!("'{name}'"));
        self.mention(symbol, token, role)
    }

    fn mention(&mut self, symbol: SymbolId, token: Token, role: Role) -> (SymbolId, TextRange) {
        let text = self.text(token.range);
        let by_alias = token.kind == TokenKind::Literal
            && self.cursor.builder.syntax[symbol].alias.as_deref()
                == Some(literal::untranslated(text));
        let facts = self.table.facts(symbol);
        if by_alias {
            facts.alias_place.get_or_insert(token.range.start());
        } else {
            facts.place.get_or_insert(token.range);
        }
        self.cursor.builder.syntax.occurrences.push(Occurrence {
            range: token.range,
            symbol,
            role,
            by_alias,
        });
        (symbol, token.range)
    }

    fn named(&mut self, name: &'t str) -> SymbolId {
        let symbol = self.cursor.builder.intern(name);
        if name == "YYUNDEF" && self.flavor.has(Trait::NamedBuiltIns) {
            let undefined = &mut self.cursor.builder.syntax[symbol];
            (undefined.kind, undefined.origin) = (SymbolKind::Terminal, Origin::BuiltIn);
        }
        symbol
    }

    fn literal(&mut self, range: TextRange) -> SymbolId {
        let text = literal::untranslated(self.text(range));
        if let Some(&known) = self.cursor.builder.names.get(text) {
            return known;
        }
        let value = self.literal_value(text, range);
        let is_character = text.starts_with('\'') || self.flavor.literals == Literals::Texts;
        let character = value.as_deref().and_then(|it| it.parse::<char>().ok());
        let symbol = match character.filter(|_| is_character) {
            Some(character) => self.character(character, range),
            None => self.string(text, value),
        };
        self.cursor.builder.names.insert(text, symbol);
        symbol
    }

    fn literal_value(&mut self, text: &str, range: TextRange) -> Option<String> {
        // The lexer has reported a missing quote.
        let body = literal::body(text).filter(|_| !self.cursor.failed())?;
        let literals = self.flavor.literals;
        let is_character = literals == Literals::Runes || text.starts_with('\'');
        let is_unicode = self.flavor.has(Trait::UnicodeNames);
        let max = if is_unicode { char::MAX.into() } else { 255 };
        let message = match literal::unescape(body, max) {
            value if literals == Literals::Texts => return value.ok(),
            Ok(value) if is_character && value.is_empty() => {
                "these quotes hold no character".to_owned()
            }
            Ok(value) if literals == Literals::Runes && value.chars().count() > 1 => {
                "quotes hold one character; declare a longer token with `%token`".to_owned()
            }
            Ok(value)
                if literals == Literals::Aliases
                    && is_character
                    && (value.chars().count() > 1 || !is_unicode && !body.is_ascii()) =>
            {
                let message = "single quotes hold one byte; a longer token takes double quotes";
                let problem = self.cursor.refuse(ProblemKind::InvalidLiteral, range, message);
                if !body.contains('"') {
                    problem.fix_by("Use double quotes", range, &format!("\"{body}\""));
                }
                return None;
            }
            Ok(value) => return Some(value),
            Err(message) => message,
        };
        self.cursor.refuse(ProblemKind::InvalidLiteral, range, message);
        None
    }

    fn character(&mut self, character: char, range: TextRange) -> SymbolId {
        if let Some(&known) = self.table.characters.get(&character) {
            return known;
        }
        let name = literal::character_name(character);
        let symbol = self.cursor.builder.add_symbol(name, SymbolKind::Terminal, Origin::Written);
        self.table.characters.insert(character, symbol);
        self.cursor.builder.syntax[symbol].literal = Some(character.to_string());
        self.set_number(symbol, character.into(), range);
        symbol
    }

    fn string(&mut self, text: &'t str, value: Option<String>) -> SymbolId {
        let owner = self.table.aliases.get(text).copied().map(|owner| match owner.kind {
            TokenKind::Name => self.named(self.text(owner.range)),
            _ => self.literal(owner.range),
        });
        let symbol = match owner.filter(|&owner| self.cursor.builder.syntax[owner].alias.is_none())
        {
            Some(owner) => {
                self.cursor.builder.syntax[owner].alias = Some(text.to_owned());
                owner
            }
            None => self.cursor.builder.add_symbol(text, SymbolKind::Terminal, Origin::Written),
        };
        let literal = &mut self.cursor.builder.syntax[symbol].literal;
        *literal = literal.take().or(value);
        symbol
    }
}
