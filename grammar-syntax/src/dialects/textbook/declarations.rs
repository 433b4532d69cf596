//! The lines that start with `%`.

use text_size::{TextRange, TextSize};

use super::lex::{Piece, rest_of_line};
use super::outline::WrittenDeclaration;
use super::reader::Reader;
use crate::{
    Associativity, Declaration, DeclarationKind, Expect, Method, Precedence, ProblemKind, Role,
    Severity, SymbolKind, TokenKind,
};

impl Reader<'_> {
    pub(super) fn declaration(&mut self, written: &WrittenDeclaration) {
        let keyword = written.keyword.range;
        let range = written.arguments.last().map_or(keyword, |it| keyword.cover(it.range));
        self.token(TokenKind::Directive, keyword);
        let kind = match &self.builder.text[keyword] {
            "%token" => DeclarationKind::Token,
            "%left" => DeclarationKind::Level(Associativity::Left),
            "%right" => DeclarationKind::Level(Associativity::Right),
            "%nonassoc" => DeclarationKind::Level(Associativity::NonAssoc),
            "%precedence" => DeclarationKind::Level(Associativity::Unspecified),
            "%start" => DeclarationKind::Start,
            _ => DeclarationKind::Other,
        };
        match kind {
            DeclarationKind::Token => self.tokens(&written.arguments, None),
            DeclarationKind::Level(associativity) => {
                self.levels += 1;
                self.tokens(
                    &written.arguments,
                    Some(Precedence { level: self.levels, associativity }),
                );
            }
            DeclarationKind::Start => self.start(&written.arguments, range),
            _ => self.option(written, range),
        }
        self.builder.syntax.declarations.push(Declaration { kind, range, keyword });
        self.builder.syntax.declarations_end = next_line(self.builder.text, range.end());
    }

    fn tokens(&mut self, pieces: &[Piece], precedence: Option<Precedence>) {
        for &piece in pieces {
            if !piece.is_symbol() || piece.name(self.builder.text).is_empty() {
                self.unexpected(piece, "expected a terminal");
                continue;
            }
            let role = if precedence.is_some() { Role::Level } else { Role::Declaration };
            let id = self.mention(piece, role);
            let symbol = &mut self.builder.syntax[id];
            if symbol.kind == SymbolKind::Nonterminal {
                let message = format!("`{}` has a rule, so it is not a terminal", symbol.name);
                self.builder.report(
                    Severity::Error,
                    ProblemKind::RuleForToken,
                    piece.range,
                    message,
                );
            } else if symbol.precedence.is_none() {
                symbol.precedence = precedence;
            } else if precedence.is_some() {
                let message = format!("`{}` already has a precedence", symbol.name);
                self.builder.report(
                    Severity::Error,
                    ProblemKind::Redeclaration,
                    piece.range,
                    message,
                );
            }
        }
    }

    fn start(&mut self, pieces: &[Piece], range: TextRange) {
        let declarations = &self.builder.syntax.declarations;
        let is_repeated = declarations.iter().rev().any(|it| it.kind == DeclarationKind::Start);
        match pieces {
            [name] if name.is_name() && !is_repeated => {
                let symbol = self.mention(*name, Role::Mention);
                if self.builder.syntax[symbol].kind == SymbolKind::Terminal {
                    self.invalid(name.range, "the start symbol must have a rule");
                }
            }
            _ => {
                pieces.iter().for_each(|it| self.token(TokenKind::Unknown, it.range));
                self.invalid(range, "a grammar has one `%start`, which names one nonterminal");
            }
        }
    }

    fn option(&mut self, written: &WrittenDeclaration, range: TextRange) {
        let text = self.builder.text;
        let value = match written.arguments[..] {
            [only] => only.text(text),
            _ => "",
        };
        let count = value.parse().ok();
        let kind = if count.is_some() { TokenKind::Number } else { TokenKind::Name };
        written.arguments.iter().for_each(|it| self.token(kind, it.range));
        let expect = count.map(|count| Expect { count, range, number: written.arguments[0].range });
        let options = &mut self.builder.syntax.options;
        match (written.keyword.text(text), method(value)) {
            ("%method", Some(method)) => options.method = Some((method, range)),
            ("%method", None) => {
                self.invalid(range, "expected `lr0`, `slr`, `lalr`, `ielr` or `lr1`")
            }
            ("%notation", _) if matches!(&*value.to_lowercase(), "bnf" | "ebnf") => {}
            ("%notation", _) => self.invalid(range, "expected `bnf` or `ebnf`"),
            ("%symbols", _) if matches!(value, "letters" | "words") => {}
            ("%symbols", _) => self.invalid(range, "expected `letters` or `words`"),
            ("%expect" | "%expect-rr", _) if count.is_none() => {
                self.invalid(range, "expected a number of conflicts");
            }
            ("%expect", _) => options.expect.shift_reduce = expect,
            ("%expect-rr", _) => options.expect.reduce_reduce = expect,
            (unknown, _) => {
                let message = format!(
                    "textbook notation has no `{unknown}`; it has %start, %token, %left, %right, \
                     %nonassoc, %precedence, %method, %notation, %symbols, %expect and %expect-rr"
                );
                let range = written.keyword.range;
                self.builder.report(Severity::Error, ProblemKind::UnknownDirective, range, message);
            }
        }
    }

    fn invalid(&mut self, range: TextRange, message: &str) {
        self.builder.report(Severity::Error, ProblemKind::InvalidDeclaration, range, message);
    }
}

/// Also as lectures spell them: `SLR(1)`.
fn method(name: &str) -> Option<Method> {
    match name.to_ascii_lowercase().replace(['(', ')'], "").as_str() {
        "lr0" => Some(Method::Lr0),
        "slr" | "slr1" => Some(Method::Slr),
        "lalr" | "lalr1" => Some(Method::Lalr),
        "ielr" | "ielr1" => Some(Method::Ielr),
        "lr1" => Some(Method::Lr1),
        _ => None,
    }
}

fn next_line(text: &str, offset: TextSize) -> TextSize {
    let rest = &text[usize::from(offset)..];
    let line = rest_of_line(rest);
    let ending = if rest[line..].starts_with("\r\n") { 2 } else { 1 };
    offset + TextSize::new(rest.len().min(line + ending) as u32)
}
