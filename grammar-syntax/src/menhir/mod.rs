//! The reader for Menhir, and for ocamlyacc, whose language Menhir extends.

mod actions;
mod declarations;
mod expressions;
mod generator;
mod lexer;
mod rules;
#[cfg(test)]
mod tests;

use rustc_hash::{FxHashMap, FxHashSet};
use text_size::TextRange;

pub(crate) use generator::generator;

use crate::builder::Builder;
use crate::expand::Expansion;
use crate::scan::{Cursor, Levels, Lexer, Scope};
use crate::{
    Dialect, Occurrence, ProblemKind, Role, Severity, Slot, SymbolId, SymbolKind, Syntax, TokenKind,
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

pub(crate) fn read(text: &str, dialect: Dialect) -> Syntax {
    let mut cursor = Lexer::run(Builder::new(text, dialect), &lexer::LANGUAGE);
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
    if !reader.cursor.at_end() {
        reader.declarations();
        reader.rules();
    }
    reader.finish()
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

    fn finish(mut self) -> Syntax {
        if self.is_menhir {
            self.expansion.library(&mut self.cursor.builder, STANDARD_LIBRARY);
        }
        self.cursor.settle_precedence_names();
        if self.is_whole() {
            self.check_start_types();
            self.cursor.expand_from(self.starts, self.expansion);
        }
        self.cursor.finish()
    }

    /// Menhir joins several files into one grammar. In what looks like one of them, the missing
    /// symbols are no mistakes.
    fn is_whole(&mut self) -> bool {
        let syntax = &mut self.cursor.builder.syntax;
        let Some(first_rule) = syntax.rules.first().map(|it| it.name) else { return false };
        let has_tokens =
            syntax.declarations.iter().any(|it| it.kind == crate::DeclarationKind::Token);
        let has_public = self.definitions.values().any(|&(_, is_public)| is_public);
        let (mut missing_token, mut missing_rule) = (None, None);
        let undefined = syntax.symbols.iter_mut().filter(|it| it.kind == SymbolKind::Undefined);
        for symbol in undefined.filter(|_| self.is_menhir) {
            let is_token = symbol.name.starts_with(|c: char| c.is_uppercase() || c == '"');
            if self.starts.is_empty() || has_public || is_token && !has_tokens {
                symbol.kind = if is_token { SymbolKind::Terminal } else { SymbolKind::Nonterminal };
                let missing = if is_token { &mut missing_token } else { &mut missing_rule };
                missing.get_or_insert_with(|| symbol.name.clone());
            }
        }
        let message = match (&missing_rule, missing_token) {
            _ if self.starts.is_empty() => {
                "without a `%start`, the rules are not checked for conflicts".to_owned()
            }
            (Some(name), _) => format!(
                "`{name}` has no rule here, so this is taken for one of several files of a grammar and is not checked for conflicts"
            ),
            (_, Some(name)) => format!(
                "tokens such as `{name}` are not declared here, and are taken to come from another file without a precedence"
            ),
            _ => return true,
        };
        self.cursor.builder.report(
            Severity::Information,
            ProblemKind::NotAnalysed,
            first_rule,
            message,
        );
        !self.starts.is_empty() && missing_rule.is_none()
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
