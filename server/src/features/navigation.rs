//! Go to definition, and references. Neither needs the tables.

use grammar_syntax::{Occurrence, Role, SymbolId, Syntax};
use text_size::{TextRange, TextSize};

use super::editing;
use crate::db::Analysis;

pub(crate) fn definitions(analysis: &Analysis, offset: TextSize) -> Vec<TextRange> {
    let syntax = analysis.syntax();
    match syntax.occurrence_at(offset) {
        Some(occurrence) => defining_places(syntax, occurrence.symbol),
        None => editing::value_definition(analysis, offset).into_iter().collect(),
    }
}

pub(crate) fn references(
    analysis: &Analysis,
    offset: TextSize,
    with_definitions: bool,
) -> Vec<TextRange> {
    let syntax = analysis.syntax();
    let Some(&Occurrence { symbol, .. }) = syntax.occurrence_at(offset) else { return Vec::new() };
    let mut left_out = if with_definitions { Vec::new() } else { defining_places(syntax, symbol) };
    left_out.sort_by_key(|it| it.start());
    let all = syntax.occurrences_of(symbol).map(|it| it.range);
    all.filter(|it| left_out.binary_search_by_key(&it.start(), |it| it.start()).is_err()).collect()
}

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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::features::fixture::{at_cursor, place};

    fn check(text: &str, find: fn(&Analysis, TextSize) -> Vec<TextRange>, expected: &[&str]) {
        let (analysis, cursor) = at_cursor(text);
        let found = find(&analysis, cursor).into_iter().map(|it| place(&analysis, it));
        assert_eq!(found.collect::<Vec<_>>(), expected);
    }

    #[test]
    fn a_nonterminal_is_defined_by_each_of_its_rules() {
        check("%%\ns: ¦a;\na: 'x';\nb: a;\na: b 'y';", definitions, &["3:1 `a`", "5:1 `a`"]);
    }

    #[test]
    fn an_alias_leads_to_its_token() {
        check("%left LE\n%token LE \"<=\"\n%%\ns: \"<¦=\";", definitions, &["2:8 `LE`"]);
    }

    #[test]
    fn a_precedence_line_can_be_the_declaration() {
        check("%left NEG\n%%\ns: 'a' %prec NEG¦;", definitions, &["1:7 `NEG`"]);
    }

    #[test]
    fn navigation_survives_an_unclosed_brace() {
        check("%%\ns: a { if (x) { ;\na: ¦b;\nb: 'x';\n", definitions, &["4:1 `b`"]);
    }

    #[test]
    fn references_include_aliases_and_may_leave_out_the_definition() {
        let text = "%token LE \"<=\"\n%%\ns: ¦LE | s \"<=\";";
        let uses = ["1:11 `\"<=\"`", "3:4 `LE`", "3:11 `\"<=\"`"];
        check(text, |a, at| references(a, at, false), &uses);
        check(text, |a, at| references(a, at, true), &[&["1:8 `LE`"], &uses[..]].concat());
    }
}
