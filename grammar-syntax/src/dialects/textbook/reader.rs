//! Turns pieces into symbols and tokens, and completes the model.

use rustc_hash::FxHashMap;
use text_size::TextRange;

use super::augmentation::Augmentation;
use super::characters::{is_empty_when_alone, is_epsilon};
use super::ebnf::Helpers;
use super::lex::{Kind, Piece};
use super::vocabulary::Vocabulary;
use crate::attributes::AttributeGrammar;
use crate::builder::{Builder, span};
use crate::{Origin, Production, Role, Slot, SymbolId, SymbolKind, Syntax, Token, TokenKind};

pub(super) struct Reader<'t> {
    pub(super) builder: Builder<'t>,
    pub(super) vocabulary: Vocabulary,
    terminals: FxHashMap<String, SymbolId>,
    /// Undefined bracketed names too.
    nonterminals: FxHashMap<String, SymbolId>,
    pub(super) levels: u32,
    pub(super) helpers: Helpers,
}

impl<'t> Reader<'t> {
    pub(super) fn new(
        mut builder: Builder<'t>,
        vocabulary: Vocabulary,
        top: &Augmentation,
    ) -> Self {
        builder.syntax[SymbolId::END].name.clone_from(&top.end_marker);
        let mut nonterminals = FxHashMap::default();
        if let Some(name) = &top.accept {
            let accept = &mut builder.syntax[SymbolId::ACCEPT];
            (accept.name, accept.origin) = (name.clone(), Origin::Written);
            nonterminals.insert(name.clone(), SymbolId::ACCEPT);
        }
        let (terminals, helpers) = Default::default();
        Self { builder, vocabulary, terminals, nonterminals, levels: 0, helpers }
    }

    /// Records a mention of the symbol that `piece` spells.
    pub(super) fn mention(&mut self, piece: Piece, role: Role) -> SymbolId {
        let name = piece.name(self.builder.text);
        let is_literal = !piece.is_name();
        let declares = matches!(role, Role::Declaration | Role::Level);
        // `%start S` needs no brackets.
        let as_written = if role == Role::Mention { Kind::Bracketed } else { piece.kind };
        let is_token =
            self.terminals.contains_key(&name) && self.vocabulary.declared.contains(&name);
        let (names, kind) = if self.vocabulary.is_nonterminal(as_written, &name) {
            (&mut self.nonterminals, SymbolKind::Nonterminal)
        } else if as_written == Kind::Bracketed && !declares && !is_token {
            (&mut self.nonterminals, SymbolKind::Undefined)
        } else {
            (&mut self.terminals, SymbolKind::Terminal)
        };
        let symbol = *names
            .entry(name)
            .or_insert_with_key(|name| self.builder.add_symbol(name, kind, Origin::Written));
        let entry = &mut self.builder.syntax[symbol];
        if is_literal
            && kind == SymbolKind::Terminal
            && entry.literal.is_none()
            && piece.kind != Kind::Class
        {
            entry.literal = Some(entry.name.clone());
        }
        self.builder.occurs(symbol, piece.range, role);
        self.token(if is_literal { TokenKind::Literal } else { TokenKind::Name }, piece.range);
        symbol
    }

    pub(super) fn token(&mut self, kind: TokenKind, range: TextRange) {
        self.builder.syntax.tokens.push(Token { kind, range });
    }

    /// Reports a piece that has no meaning where it stands.
    pub(super) fn unexpected(&mut self, piece: Piece, message: &str) {
        self.token(TokenKind::Unknown, piece.range);
        let message = if let Kind::Broken(cause) = piece.kind { cause } else { message };
        self.builder.syntax_error(piece.range, message);
    }

    pub(super) fn finish(mut self, top: &Augmentation, numbers: &[u32]) -> Syntax {
        self.augment(top);
        self.add_helpers();
        self.number_productions(numbers);
        self.quote_clashing_terminals();
        self.fill_in_whitespace();
        self.builder.syntax.attributes = AttributeGrammar::read(&mut self.builder);
        self.builder.finish()
    }

    fn augment(&mut self, top: &Augmentation) {
        let syntax = &mut self.builder.syntax;
        if let Some(at) = syntax.productions.iter().position(|it| it.lhs == SymbolId::ACCEPT) {
            return syntax.productions[..=at].rotate_right(1);
        }
        let Some(&start) = top.start.as_ref().and_then(|it| self.nonterminals.get(it)) else {
            return;
        };
        let mut name = format!("{}'", syntax[start].name);
        while self.nonterminals.contains_key(&name) || self.terminals.contains_key(&name) {
            name.push('\'');
        }
        syntax[SymbolId::ACCEPT].name = name;
        let range = syntax.rules.iter().find(|it| it.lhs == start).map(|it| it.name);
        let range = range.unwrap_or_default();
        let rhs = vec![Slot { symbol: start, range }];
        syntax.productions.insert(0, Production::new(SymbolId::ACCEPT, rhs, range));
    }

    /// By the numbers that the file prints if each alternative has one, and otherwise by position.
    fn number_productions(&mut self, written: &[u32]) {
        let productions = &mut self.builder.syntax.productions;
        let has_own_start = productions.first().is_some_and(|it| it.alternative.is_some());
        let numbers = match productions.len().checked_sub(written.len()) {
            Some(0) if has_own_start => written.to_vec(),
            Some(1) => [&[0], written].concat(),
            _ => Vec::new(),
        };
        let numbers = Some(numbers).filter(|it| it.is_sorted_by(|a, b| a < b)).unwrap_or_default();
        for (production, position) in productions.iter_mut().zip(0..) {
            production.number = Some(numbers.get(position as usize).copied().unwrap_or(position));
        }
    }

    /// A terminal keeps quotes where its bare name would mean something else.
    fn quote_clashing_terminals(&mut self) {
        let syntax = &mut self.builder.syntax;
        for (name, &symbol) in &self.terminals {
            if self.nonterminals.contains_key(name)
                || *name == syntax[SymbolId::END].name
                || self.helpers.has_name(name)
                || name.trim().is_empty()
                || is_epsilon(name)
                || (name.is_ascii() && is_empty_when_alone(name))
            {
                syntax[symbol].name = format!("\"{name}\"");
                syntax[symbol].literal = Some(name.clone());
            }
        }
    }

    fn fill_in_whitespace(&mut self) {
        let mut written = std::mem::take(&mut self.builder.syntax.tokens);
        written.sort_by_key(|it| it.range.start());
        let mut at = 0;
        for token in written.into_iter().map(Some).chain([None]) {
            let start = token.map_or(self.builder.text.len(), |it| it.range.start().into());
            if at < start {
                self.token(TokenKind::Whitespace, span(at, start));
            }
            at = token.map_or(start, |it| it.range.end().into());
            self.builder.syntax.tokens.extend(token);
        }
    }
}
