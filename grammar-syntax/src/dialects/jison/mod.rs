//! The reader for Jison, the generator of JavaScript.

mod actions;
mod declarations;
mod ebnf;
mod generator;
mod lexer;
mod rules;
#[cfg(test)]
mod tests;

use rustc_hash::FxHashMap;

pub(crate) use generator::JISON;

use crate::builder::Builder;
use crate::expand::{Branch, Expansion};
use crate::scan::{Cursor, Levels, Lexer};
use crate::{Dialect, Role, Slot, SymbolId, SymbolKind, Syntax, TokenKind};

fn read(text: &str) -> Syntax {
    let lex = |language| Lexer::run(Builder::new(text, Dialect::Jison), language);
    let mut cursor = lex(&lexer::BNF);
    if cursor.builder.syntax.tokens.iter().any(|it| &text[it.range] == "%ebnf") {
        cursor = lex(&lexer::EBNF);
    }
    cursor.provide_token("error");
    cursor.builder.names.insert("$end", SymbolId::END);
    let mut reader = Reader {
        cursor,
        levels: Levels::default(),
        start: None,
        branches: Vec::new(),
        helpers: ebnf::Helpers::default(),
    };
    if !reader.cursor.at_end() {
        reader.declarations();
        reader.rules();
    }
    reader.finish()
}

struct Reader<'t> {
    cursor: Cursor<'t>,
    levels: Levels,
    start: Option<Slot>,
    /// Those of the written rules, with their left sides.
    branches: Vec<(SymbolId, Branch)>,
    helpers: ebnf::Helpers,
}

impl Reader<'_> {
    /// Takes a name or a string. `NUMBER`, `'NUMBER'` and `"NUMBER"` are one symbol.
    fn symbol(&mut self, role: Role) -> SymbolId {
        let (written, is_quoted) = (self.cursor.text(0), self.cursor.at(TokenKind::Literal));
        let spelling = if is_quoted { &written[1..written.len() - 1] } else { written };
        let range = self.cursor.bump();
        let builder = &mut self.cursor.builder;
        let is_new = !builder.names.contains_key(spelling);
        let id = builder.intern(spelling);
        if is_new && is_quoted && !(JISON.generator.is_name)(spelling, SymbolKind::Terminal) {
            let symbol = &mut builder.syntax[id];
            (symbol.name, symbol.literal) = (written.to_owned(), Some(spelling.to_owned()));
        }
        builder.occurs(id, range, role);
        id
    }

    fn finish(mut self) -> Syntax {
        self.skipped_text();
        self.cursor.settle_implicit_tokens();
        let syntax = &self.cursor.builder.syntax;
        // Jison gathers the rules of a nonterminal where its first one stands.
        let mut places = FxHashMap::default();
        for (place, rule) in syntax.rules.iter().enumerate() {
            places.entry(rule.lhs).or_insert(place);
        }
        self.branches.sort_by_key(|(lhs, _)| places.get(lhs).copied());
        let mut expansion = Expansion::default();
        for (lhs, mut branch) in self.branches.into_iter().chain(self.helpers.branches) {
            // Without a `%prec` that has a level, the first token that has one counts.
            let is_ranked = |it: &SymbolId| syntax[*it].precedence.is_some();
            let symbols = branch.terms.iter().map(|it| it.head);
            let mut tokens = symbols.filter(|&it| syntax[it].kind == SymbolKind::Terminal);
            branch.prec = branch.prec.filter(is_ranked).or_else(|| tokens.find(is_ranked));
            expansion.define(lhs, Vec::new(), false, vec![branch]);
        }
        let first = syntax.rules.first().map(|it| Slot { symbol: it.lhs, range: it.name });
        self.cursor.expand_shifting_end(self.start.or(first), expansion);
        self.cursor.finish()
    }
}

fn at_rule(cursor: &Cursor) -> bool {
    cursor.at(TokenKind::Name) && cursor.kind(1) == Some(TokenKind::Defines)
}

fn at_symbol(cursor: &Cursor) -> bool {
    cursor.is_symbol(0) && !at_rule(cursor)
}
