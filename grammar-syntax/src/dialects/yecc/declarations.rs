//! The forms that are no rules: `Terminals a b.`, `Left 100 '+'.` and their like.

use text_size::TextRange;

use super::{Reader, at_symbol, is_symbol, name_of};
use crate::{
    Associativity, DeclarationKind, Expect, Precedence, ProblemKind, Role, Severity, Slot,
    SymbolKind, TokenKind,
};

impl Reader<'_> {
    pub(super) fn declaration(&mut self) {
        if let Some(mark) = self.cursor.eat_kind(TokenKind::SectionMark) {
            self.cursor.eat_kind(TokenKind::Code);
            return self.cursor.declared(DeclarationKind::Code, mark);
        }
        if !self.cursor.at(TokenKind::Directive) && !is_symbol(&self.cursor) {
            self.cursor.unexpected("a declaration or a rule");
            self.cursor.bump();
            return self.skip_form();
        }
        let (name, keyword) = (name_of(self.cursor.text(0)), self.cursor.bump());
        let kind = match name {
            "Terminals" => self.symbols(SymbolKind::Terminal),
            "Nonterminals" => self.symbols(SymbolKind::Nonterminal),
            "Left" => self.level(Associativity::Left),
            "Right" => self.level(Associativity::Right),
            "Nonassoc" => self.level(Associativity::NonAssoc),
            "Unary" => self.level(Associativity::Unspecified),
            "Rootsymbol" | "Endsymbol" | "Expect" | "States" => self.setting(name, keyword),
            "Header" => {
                self.cursor.skip_until(|it| !it.text(0).starts_with('"'));
                Some(DeclarationKind::Code)
            }
            _ => None,
        };
        let Some(kind) = kind else { return self.unknown_form(name, keyword) };
        self.end_form("a symbol or `.`");
        self.cursor.declared(kind, keyword);
        let is_single = !matches!(kind, DeclarationKind::Level(_) | DeclarationKind::Code);
        let first = *self.keywords.entry(name).or_insert(keyword);
        if is_single && first != keyword {
            self.cursor.redeclared(keyword, first, "may stand only once");
        }
        if self.branches.is_empty() {
            self.cursor.end_declarations();
        }
    }

    fn skip_form(&mut self) {
        if &self.cursor.builder.text[self.cursor.previous()] != "." {
            self.end_form("`.`");
        }
    }

    /// yecc skips any other list of symbols with a warning.
    fn unknown_form(&mut self, name: &str, keyword: TextRange) {
        let has_symbols = at_symbol(&self.cursor) || self.cursor.previous() != keyword;
        self.cursor.skip_until(|it| !at_symbol(it));
        if !has_symbols || !self.cursor.at(TokenKind::End) {
            self.cursor.error(keyword, format!("expected `->` after `{name}`"));
            return self.end_form("`.`");
        }
        self.cursor.bump();
        let why = match name {
            "Left" | "Right" | "Nonassoc" | "Unary" => "it needs a number and then symbols",
            "Rootsymbol" | "Endsymbol" | "Expect" | "States" => "it takes one operand",
            _ => "it is neither a declaration nor a rule with `->`",
        };
        let message = format!("yecc skips this form, because {why}");
        self.cursor.builder.report(Severity::Warning, ProblemKind::IgnoredText, keyword, message);
    }

    fn symbols(&mut self, kind: SymbolKind) -> Option<DeclarationKind> {
        if !at_symbol(&self.cursor) {
            self.cursor.expected("a symbol");
        }
        while at_symbol(&self.cursor) {
            let written = self.cursor.text(0);
            let (symbol, range) = (self.symbol(Role::Declaration), self.cursor.previous());
            let first = *self.listed.entry(symbol).or_insert(range);
            if ["'$empty'", "'$end'", "'$undefined'"].contains(&written) {
                let message = format!("yecc reserves `{written}`, so no list may hold it");
                self.cursor.refuse(ProblemKind::InvalidDeclaration, range, message);
            }
            if first == range {
                self.cursor.builder.syntax[symbol].kind = kind;
            } else if self.cursor.builder.syntax[symbol].kind == kind {
                self.cursor.redeclared(range, first, "is already listed").severity =
                    Severity::Warning;
            } else {
                self.cursor.redeclared(range, first, "cannot be both a terminal and a nonterminal");
            }
        }
        Some(if kind == SymbolKind::Terminal {
            DeclarationKind::Token
        } else {
            DeclarationKind::Type
        })
    }

    fn level(&mut self, associativity: Associativity) -> Option<DeclarationKind> {
        let level = self.number()?;
        at_symbol(&self.cursor).then_some(())?;
        while at_symbol(&self.cursor) {
            let symbol = self.symbol(Role::Level);
            self.levels.assign(&mut self.cursor, symbol, Precedence { level, associativity });
        }
        Some(DeclarationKind::Level(associativity))
    }

    fn setting(&mut self, name: &str, keyword: TextRange) -> Option<DeclarationKind> {
        let is_followed =
            self.cursor.is_symbol(1) && self.cursor.kind(2) != Some(TokenKind::Defines);
        if !at_symbol(&self.cursor) || is_followed && self.keywords.contains_key("Rootsymbol") {
            return None;
        }
        let operand = self.cursor.range(0);
        match name {
            "Rootsymbol" => {
                let symbol = self.symbol(Role::Mention);
                self.root.get_or_insert(Slot { symbol, range: operand });
                if is_followed {
                    self.cursor.missing("`.`", ".");
                }
                return Some(DeclarationKind::Start);
            }
            _ if is_followed => return None,
            "Endsymbol" => self.end = Some(self.cursor.bump()),
            _ => match self.number() {
                Some(count) if name == "Expect" => {
                    let expect = Expect { count, range: keyword.cover(operand), number: operand };
                    self.cursor.builder.syntax.options.expect.shift_reduce = Some(expect);
                }
                Some(_) => {}
                None => _ = self.cursor.expected("a number"),
            },
        }
        Some(DeclarationKind::Other)
    }

    fn number(&mut self) -> Option<u32> {
        let range = self.cursor.eat_kind(TokenKind::Number)?;
        Some(self.cursor.builder.text[range].replace('_', "").parse().unwrap_or(u32::MAX))
    }
}
