//! The part before `%%`.

use text_size::TextRange;

use super::{Reader, at_rule};
use crate::scan::Cursor;
use crate::{
    DeclarationKind, Expect, Precedence, ProblemKind, Role, Severity, Slot, SymbolId, TokenKind,
};

impl Reader<'_> {
    pub(super) fn declarations(&mut self) {
        if let Some(header) = self.cursor.eat_kind(TokenKind::Code) {
            self.cursor.declared(DeclarationKind::Code, header);
        }
        let ends = |it: &Cursor| it.at_end() || it.at(TokenKind::SectionMark) || at_rule(it);
        let mut has_token_type = false;
        while !ends(&self.cursor) {
            self.cursor.begin_item();
            has_token_type |= self.cursor.text(0) == "%tokentype";
            if self.cursor.at(TokenKind::Directive) {
                self.declaration();
            }
            self.cursor.end_declaration(|it| ends(it) || it.at(TokenKind::Directive));
        }
        self.cursor.section_mark();
        if !has_token_type && !self.cursor.builder.syntax.damaged {
            let message = "Happy needs the type of the tokens: `%tokentype { Token }`";
            self.cursor.refuse(ProblemKind::InvalidDeclaration, self.cursor.previous(), message);
        }
    }

    fn declaration(&mut self) {
        let (name, keyword) = self.cursor.directive();
        let kind = match (self.levels.open(name), name) {
            (Some(precedence), _) => self.level(precedence),
            (_, "token") => self.tokens(),
            (_, "name" | "partial") => self.parser(name == "partial"),
            _ => {
                self.setting(name, keyword);
                DeclarationKind::Other
            }
        };
        self.cursor.declared(kind, keyword);
    }

    fn setting(&mut self, name: &str, keyword: TextRange) {
        let (takes_name, blocks) = match name {
            "expect" => return self.expectation(keyword),
            "importedidentity" | "error.expected" => (false, 0..=0),
            "tokentype" | "attributetype" => (false, 1..=1),
            "error" => (false, 1..=2),
            "lexer" => (false, 2..=2),
            "monad" => (false, 1..=4),
            "errorhandlertype" => (true, 0..=0),
            "attribute" => (true, 1..=1),
            _ => return self.cursor.unknown_directive(keyword),
        };
        if takes_name {
            self.cursor.expect_kind(TokenKind::Name, "a name");
        }
        let count = (0..*blocks.end()).map_while(|_| self.cursor.eat_kind(TokenKind::Code)).count();
        if !blocks.contains(&count) {
            self.cursor.expected("code in braces");
        }
        // Resumptive error handling, which a second handler asks for, brings a token with it.
        if name == "error" && count == 2 {
            self.cursor.provide_token("catch");
        }
    }

    fn expectation(&mut self, keyword: TextRange) {
        let count = self.cursor.text(0).parse().unwrap_or(u32::MAX);
        let Some(number) = self.cursor.expect_kind(TokenKind::Number, "a number") else { return };
        let expect = Expect { count, range: keyword.cover(number), number };
        self.cursor.builder.syntax.options.expect.shift_reduce = Some(expect);
    }

    fn level(&mut self, precedence: Precedence) -> DeclarationKind {
        while let Some(symbol) = self.listed(Role::Level) {
            if let Some(problem) = self.levels.assign(&mut self.cursor, symbol, precedence) {
                problem.severity = Severity::Warning;
            }
        }
        DeclarationKind::Level(precedence.associativity)
    }

    fn tokens(&mut self) -> DeclarationKind {
        if !self.cursor.is_symbol(0) {
            self.cursor.expected("a token");
        }
        while let Some(token) = self.listed(Role::Declaration) {
            self.cursor.declare_token(token);
            let symbol = &mut self.cursor.builder.syntax[token];
            symbol.literal = crate::scan::unquoted(&symbol.name);
            self.cursor.expect_kind(TokenKind::Code, "the token's pattern in braces");
        }
        DeclarationKind::Token
    }

    /// `%name parse start`.
    fn parser(&mut self, is_partial: bool) -> DeclarationKind {
        self.cursor.expect_kind(TokenKind::Name, "the name of the parsing function");
        match self.listed(Role::Mention) {
            Some(symbol) => {
                self.starts.push(Slot { symbol, range: self.cursor.previous() });
                self.partial.extend(is_partial.then_some(symbol));
            }
            None => self.starts_from_first_rule = true,
        }
        DeclarationKind::Start
    }

    fn listed(&mut self, role: Role) -> Option<SymbolId> {
        (self.cursor.is_symbol(0) && !at_rule(&self.cursor)).then(|| self.cursor.symbol(role))
    }
}
