//! Names for symbols that have none that a file could hold.

use grammar_syntax::{Origin, SymbolId, Syntax};
use rustc_hash::FxHashMap;

const MARKS: &str = "+PLUS -MINUS *STAR /SLASH %PERCENT =EQUALS <LESS >GREATER !BANG ?QUESTION \
                     &AMPERSAND |BAR ^CARET ~TILDE :COLON ;SEMICOLON ,COMMA .DOT (LPAREN )RPAREN \
                     [LBRACKET ]RBRACKET {LBRACE }RBRACE #HASH @AT $DOLLAR \\BACKSLASH 'APOSTROPHE \
                     \"QUOTE `BACKQUOTE \nNEWLINE \tTAB \rRETURN";
const LONGEST: usize = 60;
/// A token becomes a constant in C, where the library and flex have these.
pub(crate) const MACROS: [&str; 7] = ["EOF", "NULL", "FILE", "BEGIN", "ECHO", "REJECT", "INITIAL"];

/// The names that are given out, each with the last number that was tried after it.
#[derive(Default)]
pub(super) struct Taken(FxHashMap<String, usize>);

impl Taken {
    /// Whether it was free.
    pub(super) fn take(&mut self, name: &str) -> bool {
        !self.0.contains_key(name) && self.0.insert(name.to_owned(), 1).is_none()
    }

    /// `wish`, or else that with a number.
    pub(super) fn fresh(&mut self, wish: &str) -> String {
        let mut name = wish.to_owned();
        while !self.take(&name) {
            let number = self.0.entry(wish.to_owned()).or_insert(1);
            *number += 1;
            let joint = if wish.ends_with(|c: char| c.is_ascii_digit()) { "_" } else { "" };
            name = format!("{wish}{joint}{number}");
        }
        name
    }
}

/// By symbol: for a helper of EBNF, the nonterminal in whose rule its operator stands.
pub(super) fn owners(syntax: &Syntax) -> Vec<Option<SymbolId>> {
    let mut owners = vec![None; syntax.symbols.len()];
    for production in syntax.productions.iter().filter(|it| syntax[it.lhs].origin == Origin::Helper)
    {
        owners[production.lhs.index()] =
            production.alternative.map(|it| syntax[syntax[it].rule].lhs);
    }
    owners
}

/// `list(expr)` gives `list_expr`. Of the letters, only those that `keeps` stay.
pub(super) fn identifier(text: &str, keeps: fn(char) -> bool) -> Option<String> {
    let text = text.replace('\'', " prime ");
    let words = text.split(|c: char| c != '_' && !keeps(c)).filter(|it| !it.is_empty());
    let name: String = words.collect::<Vec<_>>().join("_").chars().take(LONGEST).collect();
    name.starts_with(|c: char| c.is_alphabetic() || c == '_').then_some(name)
}

/// `if` gives `IF`, `:=` gives `COLON_EQUALS`, and `[a-z]` gives `A_Z`.
pub(super) fn token_name(text: &str) -> String {
    let mark =
        |c: char| MARKS.split(' ').find_map(|it| it.strip_prefix(c)).filter(|_| !c.is_alphabetic());
    let by_marks = || {
        let words: Option<Vec<&str>> = text.chars().map(mark).collect();
        words.filter(|it| (1..=4).contains(&it.len())).map(|it| it.join("_"))
    };
    let by_words = || identifier(&text.replace('\'', " "), |c| c.is_ascii_alphanumeric());
    by_marks().or_else(by_words).map_or("TOKEN".to_owned(), |it| it.to_uppercase())
}
