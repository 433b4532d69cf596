//! Directives, and the declarations of symbols.

use super::cursor::quoted;
use super::flavor::Form;
use super::{Reader, inside};
use crate::{
    Associativity, Declaration, DeclarationKind, Precedence, ProblemKind, Role, SymbolId,
    SymbolKind, TextRange, TextSize, TokenKind,
};

impl Reader<'_> {
    pub(super) fn declaration(&mut self) {
        self.cursor.begin_statement();
        let keyword = self.cursor.bump().range;
        let kind = match self.flavor.form(self.text(keyword)) {
            Some(form) if form.is_annotation() => {
                let name = self.text(keyword);
                self.fail(keyword, format!("`{name}` belongs in an alternative of a rule"));
                DeclarationKind::Other
            }
            Some(form) => self.known_declaration(form, keyword),
            None => {
                self.unknown_directive(keyword);
                DeclarationKind::Other
            }
        };
        if self.cursor.eat(TokenKind::End).is_none() && self.in_rules {
            let end = TextRange::empty(self.cursor.previous().end());
            let message = "a declaration among the rules must end with `;`";
            if let Some(problem) = self.fail(self.cursor.since(keyword), message) {
                problem.fix_by("Add `;`", end, ";");
            }
        }
        let range = self.cursor.since(keyword);
        self.out.syntax.declarations.push(Declaration { kind, range, keyword });
    }

    fn known_declaration(&mut self, form: Form, keyword: TextRange) -> DeclarationKind {
        if self.in_rules && !form.may_follow_rules() {
            self.fail(keyword, format!("`{}` belongs before the first `%%`", self.text(keyword)));
        }
        match form {
            Form::Token => self.symbol_list(Self::token),
            Form::Nonterminal => self.symbol_list(Self::nonterminal),
            Form::Type => self.symbol_list(|reader| reader.symbol(Role::Mention)),
            Form::Level(associativity) => self.level(associativity),
            Form::Start => self.start(),
            Form::Destructor | Form::Printer => self.handler(form, keyword),
            _ => self.setting(form, keyword),
        }
        form.declaration_kind()
    }

    pub(super) fn unknown_directive(&mut self, keyword: TextRange) {
        let (name, title) = (self.text(keyword), self.flavor.generator.title);
        let similar = self.flavor.similar_directive(name);
        let hint = similar.map(|it| format!("; did you mean `{it}`?")).unwrap_or_default();
        let message = format!("{title} has no directive {}{hint}", quoted(name));
        if let Some(problem) = self.fail(keyword, message) {
            problem.kind = ProblemKind::UnknownDirective;
            if let Some(similar) = similar {
                problem.fix_by(format!("Replace it with `{similar}`"), keyword, similar);
            }
        }
    }

    pub(super) fn prologue(&mut self) {
        self.cursor.begin_statement();
        let range = self.cursor.bump().range;
        let keyword = TextRange::at(range.start(), TextSize::new(2));
        if self.in_rules {
            self.fail(keyword, "a `%{` block belongs before the first `%%`");
        }
        self.out.syntax.declarations.push(Declaration {
            kind: DeclarationKind::Code,
            range,
            keyword,
        });
    }

    /// Reads symbols with `item`, each of which takes the type of the tag before it.
    fn symbol_list(&mut self, item: impl Fn(&mut Self) -> (SymbolId, TextRange)) {
        let (mut tag, mut wanted) = (None, true);
        loop {
            if self.at_symbol() {
                let (symbol, range) = item(self);
                if let Some(tag) = tag {
                    self.set_type(symbol, tag, range);
                }
                wanted = false;
            } else if self.cursor.at(TokenKind::Tag) && !(wanted && tag.is_some()) {
                (tag, wanted) = (Some(self.type_tag()), true);
            } else if self.cursor.eat(TokenKind::Unknown).is_none() {
                break;
            }
        }
        if wanted {
            self.missing("a symbol");
        }
    }

    /// Takes a tag that names a type.
    pub(super) fn type_tag(&mut self) -> TextRange {
        let tag = self.cursor.bump().range;
        if matches!(self.text(tag), "<>" | "<*>") {
            self.fail(tag, "expected the name of a type between `<` and `>`");
        }
        self.out.syntax.options.typed = true;
        inside(tag)
    }

    fn token(&mut self) -> (SymbolId, TextRange) {
        if self.at_string() {
            self.expected("a token's name before its alias");
        }
        let (symbol, range) = self.declare(SymbolKind::Terminal, Role::Declaration);
        self.token_number(symbol);
        if self.at_string() || self.at_text(TokenKind::Literal, "_") {
            let (aliased, alias) = self.symbol(Role::Declaration);
            if aliased != symbol {
                let message = match self.out.syntax[aliased].alias {
                    Some(_) => format!("this is already the alias of {}", self.quote(aliased)),
                    None => format!("{} already has an alias", self.quote(symbol)),
                };
                self.warn(ProblemKind::Redeclaration, alias, message);
            }
        }
        (symbol, range)
    }

    fn nonterminal(&mut self) -> (SymbolId, TextRange) {
        self.declare(SymbolKind::Nonterminal, Role::Mention)
    }

    fn declare(&mut self, kind: SymbolKind, role: Role) -> (SymbolId, TextRange) {
        let (symbol, range) = self.symbol(role);
        self.classify(symbol, kind, range, role);
        let facts = self.table.facts(symbol);
        match facts.declared {
            None => (facts.declared, facts.place) = (Some(range), Some(range)),
            Some(earlier) if self.out.syntax[symbol].kind == kind => {
                let message = format!("{} is declared twice", self.quote(symbol));
                self.warn(ProblemKind::Redeclaration, range, message)
                    .also(earlier, "first declared here");
            }
            Some(_) => {}
        }
        (symbol, range)
    }

    fn token_number(&mut self, symbol: SymbolId) {
        let Some(range) = self.cursor.eat(TokenKind::Number) else { return };
        match self.number(range) {
            Some(number) if number < i32::MAX as u32 => self.set_number(symbol, number, range),
            Some(_) => _ = self.error(ProblemKind::InvalidLiteral, range, "too large for a token"),
            None => {}
        }
    }

    fn level(&mut self, associativity: Associativity) {
        self.table.levels += 1;
        let precedence = Precedence { level: self.table.levels, associativity };
        self.symbol_list(|reader| {
            let is_string = reader.at_string();
            let (symbol, range) = reader.symbol(Role::Level);
            reader.classify(symbol, SymbolKind::Terminal, range, Role::Level);
            reader.set_level(symbol, precedence, range);
            if !is_string {
                reader.token_number(symbol);
            }
            (symbol, range)
        });
    }

    fn start(&mut self) {
        if !self.at_symbol() {
            self.missing("the start symbol");
        }
        while self.at_symbol() {
            let (symbol, range) = self.symbol(Role::Mention);
            match self.table.facts(symbol).start.replace(range) {
                None => self.starts.push((symbol, range)),
                Some(earlier) => {
                    let message = format!("{} is already a start symbol", self.quote(symbol));
                    self.warn(ProblemKind::Redeclaration, range, message)
                        .also(earlier, "declared here");
                }
            }
        }
    }

    /// `%destructor` or `%printer`.
    fn handler(&mut self, form: Form, keyword: TextRange) {
        let Some(code) = self.require_code() else { return };
        let what = format!("a `{}`", self.text(keyword));
        loop {
            if self.at_symbol() {
                let (symbol, range) = self.symbol(Role::Mention);
                let facts = self.table.facts(symbol);
                let slot =
                    if form == Form::Printer { &mut facts.printer } else { &mut facts.destructor };
                if let Some(earlier) = slot.replace(range) {
                    self.redeclared(symbol, &what, range, earlier);
                }
            } else if let Some(tag) = self.cursor.eat(TokenKind::Tag) {
                let name = self.text(inside(tag));
                self.out.syntax.options.typed |= !matches!(name, "" | "*");
                if let Some(earlier) = self.settings.tag_handlers.insert((form, name), tag) {
                    let message = format!("{} already has {what}", quoted(self.text(tag)));
                    self.error(ProblemKind::Redeclaration, tag, message)
                        .also(earlier, "first given here");
                }
            } else {
                break;
            }
        }
        if self.cursor.previous() == code {
            self.fail(keyword, "expected the symbols or tags that it is for after the code");
        }
    }
}
