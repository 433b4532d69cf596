use super::*;
use crate::Method;
use crate::fixture::Fixture;

fn streams(text: &str, method: Method) -> Vec<String> {
    let fixture = Fixture::new(text, method);
    let show =
        |it: EndOfStream| format!("{} • {}", fixture.words(&it.prefix), fixture.words(&[it.token]));
    end_of_stream_conflicts(&fixture.tables, &|| ()).into_iter().map(show).collect()
}

#[test]
fn a_sentence_that_can_go_on_is_an_end_of_stream_conflict() {
    assert_eq!(streams("top: s\ns: P | P S s", Method::Ielr), ["P • S"]);
    assert_eq!(streams("top: s\ns: p EOF\np: P | P S p", Method::Ielr), [""; 0]);
}

#[test]
fn only_lalr_merges_the_last_phrase_with_an_inner_one() {
    let text = "top: s\ns: a B a\na: A";
    assert_eq!(streams(text, Method::Ielr), [""; 0]);
    assert_eq!(streams(text, Method::Lalr), ["a B A • B"]);
}

#[test]
fn plain_left_recursion_is_no_loop() {
    let kinds = |text| {
        let tables = Fixture::new(text, Method::Lalr).tables;
        loops(tables.grammar(), tables.sets()).iter().map(|it| it.is_cycle).collect::<Vec<_>>()
    };
    assert_eq!(kinds("top: s\ns: s A | e t\nt: B s | A\ne: "), [true; 0]);
    assert_eq!(kinds("top: s\ns: t e | A\nt: e s\ne: "), [true]);
    assert_eq!(kinds("top: s\ns: t A | A\nt: e s\ne: "), [false]);
}

#[test]
fn rules_without_a_sentence_can_conflict_or_starve_another() {
    let objection = |text| {
        let fixture = Fixture::new(text, Method::Lalr);
        let grammar = fixture.tables.grammar();
        let found = with_unproductive_rules(grammar, &|| ()).unwrap()?;
        Some((fixture.words(grammar.rhs(found.rule)), found.conflict_on.is_some()))
    };
    assert_eq!(objection("top: s\ns: A | t\nt: t B"), None);
    assert_eq!(objection("top: s\ns: A | t\nt: t B t"), Some(("t B t".to_owned(), true)));
    assert_eq!(objection("top: s\ns: A | c t\nc: C\nt: t B"), Some(("C".to_owned(), false)));
}
