//! The symbol table: spellings, aliases, and what declarations say about each symbol.

use rustc_hash::FxHashMap;

use super::cursor::quoted;
use super::flavor::Form;
use super::{Reader, literal};
use crate::{
    Occurrence, Origin, Precedence, ProblemKind, Role, SymbolId, SymbolKind, TextRange, TextSize,
    Token, TokenKind,
};

#[derive(Default)]
pub(super) struct Table<'t> {
    /// By symbol. It grows on demand.
    facts: Vec<Facts>,
    characters: FxHashMap<char, SymbolId>,
    /// The token that each string is an alias of, wherever in the file that is declared.
    aliases: FxHashMap<&'t str, Token>,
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
    pub(super) destructor: Option<TextRange>,
    pub(super) printer: Option<TextRange>,
    pub(super) start: Option<TextRange>,
}

impl Table<'_> {
    pub(super) fn facts(&mut self, symbol: SymbolId) -> &mut Facts {
        if self.facts.len() <= symbol.index() {
            self.facts.resize(symbol.index() + 1, Facts::default());
        }
        &mut self.facts[symbol.index()]
    }

    pub(super) fn get(&self, symbol: SymbolId) -> Facts {
        self.facts.get(symbol.index()).copied().unwrap_or_default()
    }
}

impl<'t> Reader<'t> {
    /// Finds the spellings that mean another symbol, since they may be used before that is said.
    pub(super) fn predeclare(&mut self) {
        let error = self.out.add_symbol("error", SymbolKind::Terminal, Origin::BuiltIn);
        self.out.names.insert("error", error);
        self.table.error = Some(error);
        let tokens = std::mem::take(&mut self.cursor.tokens);
        for (index, token) in tokens.iter().enumerate() {
            if token.kind == TokenKind::Directive {
                match self.flavor.form(self.text(token.range)) {
                    Some(Form::Token) => self.predeclare_tokens(&tokens[index + 1..], true),
                    Some(Form::Level(_)) => self.predeclare_tokens(&tokens[index + 1..], false),
                    _ => {}
                }
            }
        }
        self.cursor.tokens = tokens;
        self.out.names.insert("YYerror", error);
        if self.out.syntax[SymbolId::END].origin == Origin::BuiltIn {
            self.out.names.insert("YYEOF", SymbolId::END);
        }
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
        let end = &mut self.out.syntax[SymbolId::END];
        if end.origin == Origin::BuiltIn && name != "error" {
            (end.name, end.origin) = (name.to_owned(), Origin::Written);
            self.out.names.insert(name, SymbolId::END);
        }
    }

    /// Whether a name that starts no rule, or a literal, comes next.
    pub(super) fn at_symbol(&self) -> bool {
        match self.cursor.peek().map(|it| it.kind) {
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
        let token = self.cursor.bump();
        let text = self.text(token.range);
        let symbol = match token.kind {
            TokenKind::Name => self.named(text),
            _ => self.literal(token.range),
        };
        let by_alias = token.kind == TokenKind::Literal
            && self.out.syntax[symbol].alias.as_deref() == Some(literal::untranslated(text));
        let facts = self.table.facts(symbol);
        if by_alias {
            facts.alias_place.get_or_insert(token.range.start());
        } else {
            facts.place.get_or_insert(token.range);
        }
        self.out.syntax.occurrences.push(Occurrence { range: token.range, symbol, role, by_alias });
        (symbol, token.range)
    }

    fn named(&mut self, name: &'t str) -> SymbolId {
        let symbol = self.out.intern(name);
        if name == "YYUNDEF" {
            let undefined = &mut self.out.syntax[symbol];
            (undefined.kind, undefined.origin) = (SymbolKind::Terminal, Origin::BuiltIn);
        }
        symbol
    }

    fn literal(&mut self, range: TextRange) -> SymbolId {
        let text = literal::untranslated(self.text(range));
        if let Some(&known) = self.out.names.get(text) {
            return known;
        }
        let value = self.literal_value(text, range);
        let character = value.as_ref().and_then(|it| it.chars().next());
        let symbol = match character.filter(|_| text.starts_with('\'')) {
            Some(character) => self.character(character, range),
            None => self.string(text, value),
        };
        self.out.names.insert(text, symbol);
        symbol
    }

    fn literal_value(&mut self, text: &str, range: TextRange) -> Option<String> {
        // The lexer has reported a missing quote.
        let body = literal::body(text).filter(|_| !self.cursor.is_muted())?;
        let is_character = text.starts_with('\'');
        let message = match literal::unescape(body, 255) {
            Ok(value) if is_character && value.is_empty() => "`''` holds no character".to_owned(),
            Ok(value) if is_character && (value.chars().count() > 1 || !body.is_ascii()) => {
                let message = "single quotes hold one byte; a longer token takes double quotes";
                let problem = self.error(ProblemKind::InvalidLiteral, range, message);
                if !body.contains('"') {
                    problem.fix_by("Use double quotes", range, &format!("\"{body}\""));
                }
                return None;
            }
            Ok(value) => return Some(value),
            Err(message) => message,
        };
        self.error(ProblemKind::InvalidLiteral, range, message);
        None
    }

    fn character(&mut self, character: char, range: TextRange) -> SymbolId {
        if let Some(&known) = self.table.characters.get(&character) {
            return known;
        }
        let name = literal::character_name(character);
        let symbol = self.out.add_symbol(name, SymbolKind::Terminal, Origin::Written);
        self.table.characters.insert(character, symbol);
        self.out.syntax[symbol].literal = Some(character.to_string());
        self.set_number(symbol, character.into(), range);
        symbol
    }

    fn string(&mut self, text: &'t str, value: Option<String>) -> SymbolId {
        let owner = self.table.aliases.get(text).copied().map(|owner| match owner.kind {
            TokenKind::Name => self.named(self.text(owner.range)),
            _ => self.literal(owner.range),
        });
        let symbol = match owner.filter(|&owner| self.out.syntax[owner].alias.is_none()) {
            Some(owner) => {
                self.out.syntax[owner].alias = Some(text.to_owned());
                owner
            }
            None => self.out.add_symbol(text, SymbolKind::Terminal, Origin::Written),
        };
        let literal = &mut self.out.syntax[symbol].literal;
        *literal = literal.take().or(value);
        symbol
    }

    /// Makes `symbol` a token or a nonterminal, unless it is the other.
    pub(super) fn classify(
        &mut self,
        symbol: SymbolId,
        kind: SymbolKind,
        at: TextRange,
        role: Role,
    ) {
        let (old, facts) = (self.out.syntax[symbol].kind, self.table.facts(symbol));
        if old == SymbolKind::Undefined {
            self.out.syntax[symbol].kind = kind;
            (facts.classified, facts.only_prec) = (Some(at), role == Role::Prec);
            return;
        }
        facts.only_prec &= role == Role::Prec;
        if old == kind {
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
        self.out.syntax.damaged = true;
        let what = if old == SymbolKind::Terminal { "a token" } else { "a nonterminal" };
        let problem = self.error(code, at, message);
        if let Some(earlier) = earlier {
            problem.also(earlier, format!("this makes it {what}"));
        }
    }

    pub(super) fn set_type(&mut self, symbol: SymbolId, tag: TextRange, at: TextRange) {
        match self.out.syntax[symbol].value_type {
            None => self.out.syntax[symbol].value_type = Some(tag),
            Some(earlier) => self.redeclared(symbol, "a type", at, earlier),
        }
    }

    pub(super) fn set_level(&mut self, symbol: SymbolId, precedence: Precedence, at: TextRange) {
        match self.table.facts(symbol).level.replace(at) {
            None => self.out.syntax[symbol].precedence = Some(precedence),
            Some(earlier) => self.redeclared(symbol, "a precedence", at, earlier),
        }
    }

    pub(super) fn set_number(&mut self, symbol: SymbolId, number: u32, at: TextRange) {
        let name = |reader: &Self| reader.quote(symbol);
        if let Some(old) = self.out.syntax[symbol].number.filter(|&old| old != number) {
            let message = format!("{} already has the number {old}", name(self));
            self.error(ProblemKind::Redeclaration, at, message);
            return;
        }
        self.out.syntax[symbol].number = Some(number);
        let (owner, earlier) = *self.table.codes.entry(number).or_insert((symbol, at));
        if owner != symbol {
            let owner = self.quote(owner);
            let message = format!("{} and {owner} both have the number {number}", name(self));
            self.error(ProblemKind::Redeclaration, at, message).also(earlier, "first given here");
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
        self.error(ProblemKind::Redeclaration, at, message).also(earlier, "first given here");
    }

    pub(super) fn check_symbols(&mut self) {
        for symbol in self.out.syntax.symbol_ids() {
            let facts = self.table.get(symbol);
            if let Some(at) =
                facts.classified.filter(|_| facts.only_prec && !self.out.syntax.damaged)
            {
                let name = self.quote(symbol);
                let message = format!("{name} is not declared, so this rule has no precedence");
                self.warn(ProblemKind::InvalidAnnotation, at, message);
            }
        }
    }

    pub(super) fn quote(&self, symbol: SymbolId) -> String {
        quoted(&self.out.syntax[symbol].name)
    }
}
