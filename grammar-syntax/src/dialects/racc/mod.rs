//! The reader for Racc, the generator of Ruby.

mod actions;
mod declarations;
mod generator;
mod lexer;
mod rules;
#[cfg(test)]
mod tests;

use rustc_hash::FxHashMap;
use text_size::TextRange;

pub(crate) use generator::RACC;

use crate::builder::Builder;
use crate::expand::Expansion;
use crate::scan::{Cursor, Lexer, unquoted};
use crate::{Dialect, ProblemKind, Role, Slot, SymbolId, SymbolKind, Syntax, TokenKind};

fn read(text: &str) -> Syntax {
    let mut cursor = Lexer::run(Builder::new(text, Dialect::Racc), &lexer::LANGUAGE);
    cursor.provide_token("error");
    cursor.builder.syntax.options.expect_only_warns = true;
    let mut reader = Reader {
        cursor,
        expansion: Expansion::default(),
        strings: FxHashMap::default(),
        start: None,
        precedence_table: None,
        has_result_variable: true,
        mid_rule_actions: 0,
    };
    if !reader.cursor.at_end() {
        reader.declarations();
        reader.rules();
        reader.user_code();
    }
    reader.finish()
}

struct Reader<'t> {
    cursor: Cursor<'t>,
    expansion: Expansion,
    /// By the characters that they stand for, so that `'+'` and `"+"` are one token.
    strings: FxHashMap<String, SymbolId>,
    start: Option<Slot>,
    /// The keyword that opens it.
    precedence_table: Option<TextRange>,
    has_result_variable: bool,
    mid_rule_actions: usize,
}

impl Reader<'_> {
    /// Takes a name or a string.
    fn symbol(&mut self, role: Role) -> SymbolId {
        let written = self.cursor.text(0);
        let Some(value) = unquoted(written) else { return self.cursor.symbol(role) };
        let builder = &mut self.cursor.builder;
        let symbol = *self.strings.entry(value).or_insert_with_key(|value| {
            let symbol = builder.intern(written);
            builder.syntax[symbol].literal = Some(value.clone());
            symbol
        });
        let range = self.cursor.bump();
        self.cursor.builder.occurs(symbol, range, role);
        symbol
    }

    fn finish(mut self) -> Syntax {
        self.settle_tokens();
        let syntax = &self.cursor.builder.syntax;
        let first = syntax.rules.first().map(|it| Slot { symbol: it.lhs, range: it.name });
        self.cursor.expand_shifting_end(self.start.or(first), self.expansion);
        self.cursor.finish()
    }

    /// A symbol without a rule is a token, but one `token` line obliges the file to declare them all.
    fn settle_tokens(&mut self) {
        let syntax = &mut self.cursor.builder.syntax;
        if syntax.occurrences.iter().all(|it| it.role != Role::Declaration) {
            return self.cursor.settle_implicit_tokens();
        }
        let mut with_rules = Vec::new();
        for mention in &syntax.occurrences {
            let symbol = &mut syntax.symbols[mention.symbol.index()];
            let is_token = matches!(mention.role, Role::Declaration | Role::Level);
            match symbol.kind {
                SymbolKind::Undefined if is_token || symbol.literal.is_some() => {
                    symbol.kind = SymbolKind::Terminal;
                }
                SymbolKind::Nonterminal if is_token => with_rules.push(mention.range),
                _ => {}
            }
        }
        for range in with_rules {
            let name = &self.cursor.builder.text[range];
            let message = format!("`{name}` has a rule, so it cannot be a token");
            self.cursor.refuse(ProblemKind::RuleForToken, range, message);
        }
    }
}

fn at_rule(cursor: &Cursor) -> bool {
    cursor.is_symbol(0) && cursor.kind(1) == Some(TokenKind::Defines)
}

/// Whether the grammar ends here, with the file or with a block of user code.
fn at_user_code(cursor: &Cursor) -> bool {
    cursor.at_end() || cursor.text(0).starts_with(lexer::BLOCK_MARK)
}
