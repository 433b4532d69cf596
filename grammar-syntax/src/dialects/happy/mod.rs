//! The reader for Happy, the generator of Haskell, in plain and literate files.

mod declarations;
mod generator;
mod lexer;
mod rules;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};
use text_size::TextRange;

pub(crate) use generator::HAPPY;

use crate::builder::Builder;
use crate::expand::{Branch, Expansion};
use crate::scan::{Cursor, Levels, Lexer};
use crate::{Dialect, ProblemKind, Role, Slot, SymbolId, SymbolKind, Syntax, TokenKind};

pub(crate) fn read(text: &str) -> Syntax {
    let Some(mask) = lexer::literate(text) else {
        return read_code(Builder::new(text, Dialect::Happy));
    };
    let mut builder = Builder::new(&mask.text, Dialect::Happy);
    builder.syntax.line_prefix = "> ";
    let mut syntax = read_code(builder);
    mask.restore(&mut syntax.tokens);
    syntax
}

fn read_code(builder: Builder) -> Syntax {
    let mut cursor = Lexer::run(builder, &lexer::LANGUAGE);
    cursor.provide_token("error");
    let mut reader = Reader {
        cursor,
        levels: Levels::default(),
        expansion: Expansion::default(),
        starts: Vec::new(),
        starts_from_first_rule: false,
        partial: FxHashSet::default(),
        first_rules: FxHashMap::default(),
        last_plain: None,
        templates: BTreeMap::new(),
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
    expansion: Expansion,
    starts: Vec<Slot>,
    /// A `%name` leaves out its start symbol.
    starts_from_first_rule: bool,
    /// The start symbols of `%partial`.
    partial: FxHashSet<SymbolId>,
    first_rules: FxHashMap<SymbolId, TextRange>,
    /// The left side of the last rule without parameters.
    last_plain: Option<SymbolId>,
    /// The rules with parameters. Of several for one name, Happy keeps the last.
    templates: BTreeMap<SymbolId, Template>,
}

struct Template {
    name: TextRange,
    parameters: Vec<SymbolId>,
    branches: Vec<Branch>,
}

impl Reader<'_> {
    fn finish(mut self) -> Syntax {
        self.cursor.settle_precedence_names();
        self.check_prec_operands();
        let syntax = &self.cursor.builder.syntax;
        if self.starts_from_first_rule || self.starts.is_empty() {
            let first =
                syntax.rules.iter().find(|it| syntax[it.lhs].kind == SymbolKind::Nonterminal);
            self.starts.splice(..0, first.map(|it| Slot { symbol: it.lhs, range: it.name }));
        }
        for (symbol, Template { parameters, branches, .. }) in self.templates {
            self.expansion.define(symbol, parameters, false, branches);
        }
        self.cursor.expand_from(self.starts, self.expansion);
        end_partial_parsers(&mut self.cursor.builder, &self.partial);
        self.cursor.finish()
    }

    fn check_prec_operands(&mut self) {
        let syntax = &self.cursor.builder.syntax;
        let operands =
            syntax.occurrences.iter().filter(|it| it.role == Role::Prec && !syntax.damaged);
        let unranked = operands.filter(|it| {
            syntax[it.symbol].precedence.is_none()
                && syntax[it.symbol].kind != SymbolKind::Undefined
        });
        for range in unranked.map(|it| it.range).collect::<Vec<_>>() {
            let name = &self.cursor.builder.text[range];
            let message = format!("`{name}` is in no `%left`, `%right` or `%nonassoc` declaration");
            self.cursor.refuse(ProblemKind::InvalidAnnotation, range, message);
        }
    }
}

/// A partial parser accepts where the next token would be an error. That differs from the end of
/// the input only beside a whole parser or a rule that uses `error`.
fn end_partial_parsers(builder: &mut Builder, starts: &FxHashSet<SymbolId>) {
    let (error, productions) = (builder.intern("error"), &mut builder.syntax.productions);
    let parsers = productions.iter().take_while(|it| it.lhs == SymbolId::ACCEPT).count();
    let uses_error = || productions.iter().flat_map(|it| &it.rhs).any(|it| it.symbol == error);
    if parsers == starts.len() && !uses_error() {
        return;
    }
    for production in &mut productions[..parsers] {
        if production.rhs.last().is_some_and(|start| starts.contains(&start.symbol)) {
            production.rhs.push(Slot { symbol: error, range: production.range });
        }
    }
}

fn at_rule(cursor: &Cursor) -> bool {
    cursor.is_symbol(0) && {
        let after = cursor.past_parameters(1);
        cursor.kind(after) == Some(TokenKind::Defines) || cursor.text(after) == "::"
    }
}
