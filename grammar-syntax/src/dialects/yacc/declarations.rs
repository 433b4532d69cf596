//! Directives, and the declarations of symbols.

use super::flavor::{Form, Literals, Trait};
use super::{Reader, inside, similar};
use crate::scan::quoted;
use crate::{
    Associativity, Declaration, DeclarationKind, Precedence, ProblemKind, Role, SymbolId,
    SymbolKind, TextRange, TextSize, TokenKind,
};

impl Reader<'_> {
    pub(super) fn declaration(&mut self) {
        self.cursor.begin_item();
        let keyword = self.cursor.bump();
        let kind = match self.flavor.form(self.text(keyword)) {
            Some(form) if form.is_annotation() => {
                let name = self.text(keyword);
                self.cursor.error(keyword, format!("`{name}` belongs in an alternative of a rule"));
                DeclarationKind::Other
            }
            Some(Form::Rule) => return self.template(keyword),
            Some(form) => self.known_declaration(form, keyword),
            None => {
                self.unknown_directive(keyword);
                DeclarationKind::Other
            }
        };
        if self.flavor.has(Trait::Fussy) && !self.cursor.failed() {
            self.check_spelling(keyword);
        }
        let is_ended =
            !self.flavor.has(Trait::RigidRules) && self.cursor.eat_kind(TokenKind::End).is_some();
        if !is_ended && self.in_rules && !self.allows_late_prolog() {
            let message = "a declaration among the rules must end with `;`";
            self.forgot(self.cursor.since(keyword), ";", message.to_owned());
        }
        let range = self.cursor.since(keyword);
        self.cursor.builder.syntax.declarations.push(Declaration { kind, range, keyword });
    }

    fn known_declaration(&mut self, form: Form, keyword: TextRange) -> DeclarationKind {
        let may_follow = form.may_follow_rules() && self.flavor.has(Trait::DeclarationsAmongRules)
            || form == Form::Start && self.allows_late_prolog();
        if self.in_rules && !may_follow {
            self.cursor
                .error(keyword, format!("`{}` belongs before the first `%%`", self.text(keyword)));
        }
        match form {
            Form::Token => self.symbol_list(Self::token),
            Form::Nonterminal => self.symbol_list(Self::nonterminal),
            Form::Type => self.symbol_list(Self::typed),
            Form::Level(associativity) => self.level(associativity),
            Form::Start => self.start(),
            Form::Destructor | Form::Printer | Form::Repair => self.handler(form, keyword),
            Form::Tokens => self.symbol_list(|reader| reader.terminal(Role::Mention)),
            Form::Unused => self.symbol_list(Self::unused),
            Form::TokenText => self.token_text(),
            Form::ErrorExample => self.error_example(),
            Form::Inline => _ = self.cursor.error(keyword, "`%inline` must follow `%rule`"),
            _ => self.setting(form, keyword),
        }
        form.declaration_kind()
    }

    pub(super) fn unknown_directive(&mut self, keyword: TextRange) {
        let (name, title) = (self.text(keyword), self.flavor.generator.title);
        let similar = similar(name, self.flavor.generator.directives);
        let hint = similar.map(|it| format!("; did you mean `{it}`?")).unwrap_or_default();
        let message = format!("{title} has no directive {}{hint}", quoted(name));
        if let Some(problem) = self.cursor.error(keyword, message) {
            problem.kind = ProblemKind::UnknownDirective;
            if let Some(similar) = similar {
                problem.fix_by(format!("Replace it with `{similar}`"), keyword, similar);
            }
        }
    }

    pub(super) fn prologue(&mut self) {
        self.cursor.begin_item();
        let range = self.cursor.bump();
        let keyword = TextRange::at(range.start(), TextSize::new(2));
        if self.flavor.has(Trait::RigidRules) {
            self.cursor.error(
                keyword,
                "there are no `%{` blocks in this dialect; put code after a second `%%`",
            );
        } else if self.in_rules && !self.allows_late_prolog() {
            self.cursor.error(keyword, "a `%{` block belongs before the first `%%`");
        }
        self.cursor.builder.syntax.declarations.push(Declaration {
            kind: DeclarationKind::Code,
            range,
            keyword,
        });
    }

    /// Reads symbols with `item`, each of which takes the type of the tag before it.
    fn symbol_list(&mut self, item: impl Fn(&mut Self) -> (SymbolId, TextRange)) {
        let (mut tag, mut wanted) = (None, true);
        let several_tags = self.flavor.has(Trait::SeveralTags);
        loop {
            if self.at_symbol() {
                let (symbol, range) = item(self);
                if let Some(tag) = tag {
                    self.set_type(symbol, tag, range);
                }
                wanted = false;
            } else if self.cursor.at(TokenKind::Tag)
                && if tag.is_none() { wanted || several_tags } else { !wanted && several_tags }
            {
                (tag, wanted) = (Some(self.type_tag()), true);
            } else if self.cursor.eat_kind(TokenKind::Unknown).is_none() {
                break;
            }
        }
        if wanted && !self.flavor.has(Trait::EmptyLists) {
            self.missing("a symbol");
        }
    }

    /// Takes a tag that names a type.
    pub(super) fn type_tag(&mut self) -> TextRange {
        let tag = self.cursor.bump();
        if matches!(self.text(tag), "<>" | "<*>") {
            self.cursor.error(tag, "expected the name of a type between `<` and `>`");
        }
        self.settings.has_tags = true;
        inside(tag)
    }

    fn token(&mut self) -> (SymbolId, TextRange) {
        let has_aliases = self.flavor.literals == Literals::Aliases;
        if has_aliases && self.at_string() {
            self.expected("a token's name before its alias");
        }
        let (symbol, range) = self.declare(SymbolKind::Terminal, Role::Declaration);
        self.token_number(symbol);
        if has_aliases && (self.at_string() || self.at_text(TokenKind::Literal, "_")) {
            let (aliased, alias) = self.symbol(Role::Declaration);
            if aliased != symbol {
                let message = match self.cursor.builder.syntax[aliased].alias {
                    Some(_) => format!("this is already the alias of {}", self.quote(aliased)),
                    None => format!("{} already has an alias", self.quote(symbol)),
                };
                self.warn(ProblemKind::Redeclaration, alias, message);
            }
        }
        (symbol, range)
    }

    fn typed(&mut self) -> (SymbolId, TextRange) {
        let is_name = self.cursor.at(TokenKind::Name);
        let mention = self.symbol(Role::Mention);
        if is_name && self.flavor.has(Trait::Descriptions) && self.at_string() {
            self.cursor.bump();
        }
        mention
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
            Some(earlier) if self.cursor.builder.syntax[symbol].kind == kind => {
                let message = format!("{} is declared twice", self.quote(symbol));
                self.warn(ProblemKind::Redeclaration, range, message)
                    .also(earlier, "first declared here");
            }
            Some(_) => {}
        }
        (symbol, range)
    }

    fn token_number(&mut self, symbol: SymbolId) {
        if self.flavor.literals == Literals::Names {
            return;
        }
        let Some(range) = self.cursor.eat_kind(TokenKind::Number) else { return };
        match self.number(range) {
            Some(number) if number < i32::MAX as u32 => self.set_number(symbol, number, range),
            Some(_) => {
                _ = self.cursor.refuse(ProblemKind::InvalidLiteral, range, "too large for a token")
            }
            None => {}
        }
    }

    fn level(&mut self, associativity: Associativity) {
        self.table.levels += 1;
        let precedence = Precedence { level: self.table.levels, associativity };
        self.symbol_list(|reader| {
            let is_string = reader.at_string() && reader.flavor.literals == Literals::Aliases;
            let (symbol, range) = reader.terminal(Role::Level);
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
            let several = self.flavor.has(Trait::SeveralStarts);
            let repeated = self.table.facts(symbol).start.replace(range);
            let earlier = repeated.or(self.starts.first().map(|it| it.1).filter(|_| !several));
            match earlier {
                Some(earlier) => {
                    let message = "a start symbol has already been declared";
                    self.warn(ProblemKind::Redeclaration, range, message)
                        .also(earlier, "declared here");
                    if !several {
                        self.starts = vec![(symbol, range)];
                    }
                }
                None => self.starts.push((symbol, range)),
            }
            if !several {
                break;
            }
        }
    }

    /// Code, and the symbols and tags that it is for.
    fn handler(&mut self, form: Form, keyword: TextRange) {
        let Some(code) = self.require_code() else { return };
        self.settings.has_destructors |= form == Form::Destructor;
        loop {
            let earlier = if self.at_symbol() {
                let (symbol, range) = self.symbol(Role::Mention);
                self.table.handlers.insert((form, symbol), range)
            } else if let Some(tag) = self.cursor.eat_kind(TokenKind::Tag) {
                let name = self.text(inside(tag)).to_owned();
                self.settings.tag_handlers.entry(form).or_default().insert(name, tag)
            } else {
                break;
            };
            if let Some(earlier) = earlier.filter(|_| self.flavor.has(Trait::StrictDeclarations)) {
                let range = self.cursor.previous();
                let message =
                    format!("{} already has a `{}`", quoted(self.text(range)), self.text(keyword));
                self.cursor
                    .refuse(ProblemKind::Redeclaration, range, message)
                    .also(earlier, "first given here");
            }
        }
        if self.cursor.previous() == code {
            self.cursor
                .error(keyword, "expected the symbols or tags that it is for after the code");
        }
    }

    fn unused(&mut self) -> (SymbolId, TextRange) {
        let (symbol, range) = self.symbol(Role::Mention);
        self.cursor.builder.syntax[symbol].may_be_unused = true;
        (symbol, range)
    }

    fn token_text(&mut self) {
        if !self.at_symbol() {
            return self.missing("a token");
        }
        self.terminal(Role::Mention);
        self.require(TokenKind::Literal, "a string");
    }

    fn error_example(&mut self) {
        while self.cursor.at(TokenKind::Name) || self.cursor.at(TokenKind::Literal) {
            self.symbol(Role::Mention);
        }
        if self.require(TokenKind::Defines, "`:`").is_some()
            && self.cursor.eat_kind(TokenKind::Name).is_none()
        {
            self.require(TokenKind::Literal, "a string or the name of a constant");
        }
    }
}
