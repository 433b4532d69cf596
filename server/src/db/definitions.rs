//! Which mention of a symbol is its definition.

use grammar_syntax::{Occurrence, Role, SymbolId, Syntax};
use text_size::TextRange;

/// Every rule of a nonterminal, or the declaration of a token.
pub(crate) fn defining_places(syntax: &Syntax, symbol: SymbolId) -> Vec<TextRange> {
    let ranked = || syntax.occurrences_of(symbol).filter_map(|it| Some((rank(it)?, it.range)));
    let best = ranked().map(|(rank, _)| rank).min();
    ranked().filter(|&(rank, _)| Some(rank) == best).map(|(_, range)| range).collect()
}

/// By symbol: the first of its [`defining_places`], or else its first mention.
pub(crate) fn homes(syntax: &Syntax) -> Vec<Option<TextRange>> {
    homes_among(syntax, &syntax.occurrences)
}

/// As [`homes`], for the symbols of some occurrences.
pub(crate) fn homes_among(syntax: &Syntax, occurrences: &[Occurrence]) -> Vec<Option<TextRange>> {
    let mut best: Vec<Option<(u8, TextRange)>> = vec![None; syntax.symbols.len()];
    for occurrence in occurrences {
        let (slot, rank) =
            (&mut best[occurrence.symbol.index()], rank(occurrence).unwrap_or(u8::MAX));
        if slot.is_none_or(|(known, _)| rank < known) {
            *slot = Some((rank, occurrence.range));
        }
    }
    best.into_iter().map(|it| it.map(|(_, range)| range)).collect()
}

/// How well a mention serves as the definition; lower is better.
fn rank(occurrence: &Occurrence) -> Option<u8> {
    match occurrence.role {
        Role::Definition => Some(0),
        Role::Declaration => Some(1 + u8::from(occurrence.by_alias)),
        Role::Level => Some(3),
        _ => None,
    }
}
