//! Go to definition, and references. Neither needs the tables.

use grammar_syntax::Occurrence;
use text_size::{TextRange, TextSize};

use crate::db::Analysis;
use crate::db::definitions::defining_places;
use crate::rewrite::value::Value;

pub(crate) fn definitions(analysis: &Analysis, offset: TextSize) -> Vec<TextRange> {
    let syntax = analysis.syntax();
    match syntax.occurrence_at(offset) {
        Some(occurrence) => defining_places(syntax, occurrence.symbol),
        None => Value::referred_to_at(analysis, offset)
            .and_then(|(value, _)| value.place())
            .into_iter()
            .collect(),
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixture::{at_cursor, place};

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
