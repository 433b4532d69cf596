use expect_test::{Expect, expect};
use lr_analysis::Method;

use super::{all, example, hover, page};
use crate::db::Analysis;
use crate::features::fixture::{analyse, at_cursor};

/// The page, then the line that the first conflict adds to its diagnostic.
fn shown(analysis: &Analysis) -> String {
    let parser = analysis.parser().unwrap();
    let text = page(analysis, parser, None).text().text;
    format!("{text}=> {}\n", example(analysis, parser, 0).unwrap())
}

fn check(grammar: &str, expected: Expect) {
    expected.assert_eq(&shown(&analyse(grammar)));
}

#[test]
fn operators() {
    check("%token N\n%%\ne: e '+' e\n | '-' e\n | N;", expect![[""]]);
}

#[test]
fn a_dangling_else() {
    check("%token IF ELSE X\n%%\ns: IF s\n | IF s ELSE s\n | X;", expect![[""]]);
}

#[test]
fn the_same_alternative_twice() {
    check("%token A\n%%\ns: A\n | A;", expect![[""]]);
}

#[test]
fn a_cycle() {
    check("%token A\n%%\ns: t | A;\nt: s;", expect![[""]]);
}

#[test]
fn two_ways_to_derive_nothing() {
    check("%token A X\n%%\ns: opt X;\nopt: %empty | list;\nlist: %empty | list A;", expect![[""]]);
}

#[test]
fn a_mid_rule_action() {
    check("%token ID\n%%\ns: { open(); } ID '=' ID\n | ID '(' ')';", expect![[""]]);
}

#[test]
fn an_optional_part() {
    check(
        "%token COLUMN ID\n%%\ns: column name;\ncolumn: %empty | COLUMN;\nname: ID | COLUMN;",
        expect![[""]],
    );
}

#[test]
fn a_trailing_separator() {
    check("%token X\n%%\ns: '[' items ',' ']';\nitems: X | X ',' items;", expect![[""]]);
}

#[test]
fn merged_states() {
    check("%%\ns: 'a' x 'd' | 'b' y 'd' | 'a' y 'e' | 'b' x 'e';\nx: 'c';\ny: 'c';", expect![[""]]);
}

#[test]
fn an_unknown_cause() {
    check("%%\ns: a xs 'y' | b xs 'z';\na: 'a';\nb: 'a';\nxs: 'x' | xs 'x';", expect![[""]]);
}

#[test]
fn a_conflict_that_precedence_cuts_off() {
    check(
        "%left 'a'\n%%\ns: gate 'a' | 'a' x 't' | 'b' x 'u' | 'b' y | 'a' y;\ngate: %empty %prec 'a';\nx: 'c';\ny: 'c' 't';",
        expect![[""]],
    );
}

#[test]
fn chains_and_empty_neighbours_share_a_row() {
    check(
        "%%\ns: 'x' o p a | 'x' 'y';\no: %empty; p: q; q: %empty;\na: b; b: c; c: d; d: 'y';",
        expect![[""]],
    );
}

#[test]
fn slr_shows_where_the_token_does_follow() {
    let analysis = analyse("S -> L = R | R\nL -> * R | id\nR -> L\n").with_method(Method::Slr);
    expect![[""]].assert_eq(&shown(&analysis));
}

#[test]
fn a_hover_links_to_the_rules_and_does_not_search_for_the_others() {
    let analysis = analyse("%token N\n%%\ne: e '`' e | e '<' e | N;");
    let parser = analysis.parser().unwrap();
    let link = |range| Some(format!("{range:?}"));
    expect![[""]].assert_eq(&hover(&analysis, parser, 0).markdown(&link));
    assert_eq!(example(&analysis, parser, 0), None);
}

#[test]
fn a_hover_counts_the_causes_of_a_mixed_group() {
    let analysis = analyse("%%\ns: a 'x' | 'a' 'x' | a 'y' 'p' | 'a' 'y' 'q';\na: 'a';");
    let parser = analysis.parser().unwrap();
    all(&analysis, parser, &mut |_| ()).unwrap();
    let text = hover(&analysis, parser, 0).text().text;
    expect![[""]].assert_eq(text.lines().last().unwrap());
}

#[test]
fn a_position_chooses_the_conflicts_of_its_alternative() {
    let (analysis, cursor) = at_cursor("%token N\n%%\ne: e '+' e\n | '-' ¦e\n | N;");
    let text = page(&analysis, analysis.parser().unwrap(), Some(cursor)).text().text;
    let headings: Vec<_> = text.lines().filter(|it| it.starts_with("Line")).collect();
    expect![[""]].assert_eq(&headings.join("\n"));
}

#[test]
fn a_large_derivation_is_cropped_around_its_dot() {
    let chain: String = (0..100).map(|it| format!("n{it}: n{} 'z';\n", it + 1)).collect();
    let long = "'a' ".repeat(100);
    let text = shown(&analyse(&format!("%%\ns: n0 | {long} 'z';\n{chain}n100: {long};")));
    assert!(text.contains("… and 78 more rules"), "{text}");
    assert!(text.lines().all(|it| it.chars().count() < 400) && text.lines().count() < 60, "{text}");
}
