//! The reader for Menhir, and for ocamlyacc, whose language Menhir extends.

mod actions;
mod declarations;
mod expressions;
mod generator;
mod joining;
mod lexer;
mod parts;
mod rules;
#[cfg(test)]
mod tests;

use rustc_hash::{FxHashMap, FxHashSet};
use text_size::TextRange;

pub(crate) use generator::{MENHIR, OCAMLYACC};

use crate::builder::Builder;
use crate::expand::Expansion;
use crate::scan::{Cursor, Levels, Lexer, Scope};
use crate::{
    Dialect, Occurrence, ProblemKind, ReadOptions, Role, Slot, SymbolId, SymbolKind, Syntax,
    TokenKind,
};

/// The shapes of the rules that Menhir's manual documents.
const STANDARD_LIBRARY: &str = "
    endrule(X) == X
    anonymous(X) == X
    midrule(X) = X
    embedded(X) = X
    option(X) = | X
    ioption(X) == | X
    boption(X) = | X
    loption(X) = | X
    pair(X,Y) == X Y
    separated_pair(X,S,Y) == X S Y
    preceded(S,X) == S X
    terminated(X,S) == X S
    delimited(S,X,T) == S X T
    list(X) = | X list(X)
    nonempty_list(X) = X | X nonempty_list(X)
    separated_list(S,X) == loption(separated_nonempty_list(S,X))
    separated_nonempty_list(S,X) = X | X S separated_nonempty_list(S,X)
    rev(X) == X
    flatten(X) == X
    append(X,Y) == X Y";

pub(crate) fn read(text: &str, dialect: Dialect, options: &ReadOptions) -> Syntax {
    let (mut cursor, parts) = Lexer::run_on_parts(Builder::new(text, dialect), &lexer::LANGUAGE);
    cursor.provide_token("error");
    let mut reader = Reader {
        cursor,
        is_menhir: dialect == Dialect::Menhir,
        levels: Levels::default(),
        expansion: Expansion::default(),
        scope: Scope::default(),
        aliases: FxHashMap::default(),
        definitions: FxHashMap::default(),
        starts: Vec::new(),
        start_symbols: FxHashSet::default(),
    };
    reader.read_parts(&parts);
    reader.finish(options, parts.len() > 1)
}

struct Reader<'t> {
    cursor: Cursor<'t>,
    is_menhir: bool,
    levels: Levels,
    expansion: Expansion,
    scope: Scope<'t>,
    /// With their quotes.
    aliases: FxHashMap<&'t str, &'t str>,
    /// Each symbol's first rule, and whether that is `%public`.
    definitions: FxHashMap<SymbolId, (TextRange, bool)>,
    starts: Vec<Slot>,
    start_symbols: FxHashSet<SymbolId>,
}

impl Reader<'_> {
    /// Takes a parameter, a name or an alias.
    fn symbol(&mut self, role: Role) -> SymbolId {
        let is_quoted = self.cursor.at(TokenKind::Literal);
        let Some(name) = is_quoted.then(|| self.aliases.get(self.cursor.text(0))).flatten() else {
            return self.scope.symbol(&mut self.cursor, role);
        };
        let (symbol, range) = (self.cursor.builder.intern(name), self.cursor.bump());
        let occurrence = Occurrence { range, symbol, role, by_alias: true };
        self.cursor.builder.syntax.occurrences.push(occurrence);
        symbol
    }

    /// Notes syntax that ocamlyacc lacks.
    fn extension(&mut self, range: TextRange) {
        if !self.is_menhir {
            self.cursor.error(range, "this is Menhir's syntax, which ocamlyacc lacks".to_owned());
        }
    }

    fn finish(mut self, options: &ReadOptions, is_joined: bool) -> Syntax {
        if self.is_menhir {
            self.expansion.library(&mut self.cursor.builder, STANDARD_LIBRARY);
        }
        self.cursor.settle_precedence_names();
        if self.has_all_rules(options.is_part, is_joined) {
            self.check_start_types();
            self.cursor.expand_from(self.starts, self.expansion);
        }
        self.cursor.finish()
    }

    fn check_start_types(&mut self) {
        for start in &self.starts {
            let syntax = &self.cursor.builder.syntax;
            let symbol = &syntax[start.symbol];
            if symbol.kind == SymbolKind::Nonterminal
                && symbol.value_type.is_none()
                && !syntax.damaged
            {
                let message = format!("a start symbol needs a type: `%type <…> {}`", symbol.name);
                self.cursor.refuse(ProblemKind::InvalidDeclaration, start.range, message);
            }
        }
    }
}

/// How far ahead the first token after any attributes is.
fn past_attributes(cursor: &Cursor, start: usize) -> usize {
    (start..).find(|&ahead| !cursor.text(ahead).starts_with("[@")).unwrap_or(start)
}

fn at_rule(cursor: &Cursor) -> bool {
    match cursor.kind(0) {
        Some(TokenKind::Directive) => matches!(cursor.text(0), "let" | "%public" | "%inline"),
        Some(TokenKind::Name) => {
            cursor.text(cursor.past_parameters(past_attributes(cursor, 1))) == ":"
        }
        _ => false,
    }
}

fn at_symbol(cursor: &Cursor) -> bool {
    cursor.is_symbol(0) && !at_rule(cursor)
}
