//! The tokens of a grammar, as a lexer can name them.

use grammar_syntax::{DeclarationKind, Origin, SymbolKind};
use lr_analysis::Symbol;
use rustc_hash::FxHashMap;

use crate::db::names::Names;
use crate::db::parse::parsed;
use crate::db::{Db, Unit};

#[derive(Default, PartialEq, Eq)]
pub(super) struct Vocabulary {
    /// By `Symbol`.
    pub(super) tokens: Vec<Token>,
    by_name: FxHashMap<String, Symbol>,
    /// What the generator puts before each name, as by `api.token.prefix`.
    pub(super) prefix: String,
    /// The grammar's code has a function named `yylex`, so tokens may come from there.
    pub(super) has_own_lexer: bool,
}

#[derive(PartialEq, Eq)]
pub(super) struct Token {
    pub(super) name: String,
    /// The characters of its literal or alias.
    pub(super) literal: Option<String>,
    pub(super) number: Option<u32>,
    pub(super) is_built_in: bool,
}

impl Vocabulary {
    /// The token that a name in the lexer's code stands for.
    pub(super) fn named(&self, name: &str) -> Option<Symbol> {
        let find = |name: &str| self.by_name.get(name).copied();
        let found = name.strip_prefix(&self.prefix).and_then(find).or_else(|| find(name));
        found.or(name.ends_with("YYEOF").then_some(Symbol::END))
    }

    /// As [`Self::named`], for any word: C++ parsers have a function `make_X` for each token.
    pub(super) fn mentioned(&self, word: &str) -> Option<Symbol> {
        self.named(word).or_else(|| self.named(word.strip_prefix("make_")?))
    }

    pub(super) fn written(&self) -> impl Iterator<Item = (Symbol, &Token)> {
        let all = self.tokens.iter().enumerate().map(|(index, it)| (Symbol::new(index), it));
        all.filter(|it| !it.1.is_built_in)
    }
}

/// An edit that adds no token and removes none leaves it equal.
#[salsa::tracked]
pub(super) fn vocabulary(db: &dyn Db, unit: Unit) -> Vocabulary {
    let parsed = parsed(db, unit);
    let Some(Names { syntax, lowered, grammar, .. }) = Names::in_query(db, unit, &parsed) else {
        return Vocabulary::default();
    };
    let (text, mut vocabulary) = (&parsed.text, Vocabulary::default());
    for token in grammar.tokens() {
        let symbol = &syntax[lowered.id(token)];
        let (name, literal) = (symbol.name.clone(), symbol.literal.clone());
        let is_character =
            !name.starts_with(|it: char| it == '"' || it == '_' || it.is_alphabetic());
        let character = literal.as_deref().filter(|it| is_character && it.chars().count() == 1);
        let number = symbol.number.or(character.and_then(|it| it.chars().next()).map(u32::from));
        let is_built_in = symbol.origin != Origin::Written || token == Symbol::END;
        if symbol.kind != SymbolKind::Undefined && (!is_built_in || token == Symbol::END) {
            vocabulary.by_name.insert(name.clone(), token);
        }
        vocabulary.tokens.push(Token { name, literal, number, is_built_in });
    }
    let settings = syntax.declarations.iter().filter(|it| it.kind == DeclarationKind::Other);
    let mut prefix = settings.filter_map(|it| {
        let mut words = text[it.range].split(|it: char| it.is_whitespace() || "{}\"".contains(it));
        words.find(|it| it.ends_with("token.prefix") || it.ends_with("token_prefix"))?;
        words.find(|it| !it.is_empty())
    });
    vocabulary.prefix = prefix.next_back().unwrap_or_default().to_owned();
    // Actions only call it, so the rules need not be searched.
    let ends = syntax.rules.first().zip(syntax.rules.last());
    let (start, end) =
        ends.map_or((0, 0), |it| (it.0.range.start().into(), it.1.range.end().into()));
    vocabulary.has_own_lexer = defines_lexer(&text[..start]) || defines_lexer(&text[end..]);
    vocabulary
}

/// Whether `yylex(…)` is followed by a body.
fn defines_lexer(code: &str) -> bool {
    memchr::memmem::find_iter(code.as_bytes(), "yylex").take(100).any(|at| {
        let parameters = code[at + "yylex".len()..].trim_start().strip_prefix('(');
        let after = parameters.and_then(|it| it.split_once(')')).map(|it| it.1.trim_start());
        after.is_some_and(|it| it.starts_with('{'))
    })
}
