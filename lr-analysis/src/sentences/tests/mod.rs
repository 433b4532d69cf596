mod brute_force;

use std::cell::Cell;

use super::*;
use crate::fixture::Fixture;
use crate::{Method, Symbol};

fn lost(text: &str) -> Vec<Option<String>> {
    let fixture = Fixture::new(text, Method::Lalr);
    let found = lost_inputs(&fixture.parser(), fixture.tables.conflicts(), &|| ());
    let marked = |it: Lost| {
        format!("{} • {}", fixture.words(&it.tokens[..it.dot]), fixture.words(&it.tokens[it.dot..]))
    };
    found.into_iter().map(|it| it.map(marked)).collect()
}

fn compare(old: &Fixture, new: &Fixture) -> Differences {
    let same = |it: Symbol| new.symbol(&old.names[it.index()]);
    differences(&old.parser(), &new.parser(), &same, Effort::Quick, &|| ())
}

const OPTIONAL_WORD: &str = "top: s $\ns: DROP word name\nword: | COLUMN\nname: ID | COLUMN";

#[test]
fn an_optional_word_loses_the_name_that_it_equals() {
    assert_eq!(lost(OPTIONAL_WORD), [Some("DROP • COLUMN".into())]);
}

#[test]
fn a_dangling_else_loses_nothing() {
    assert_eq!(lost("top: s $\ns: IF s | IF s ELSE s | X"), [None]);
}

#[test]
fn lost_input_never_holds_the_error_token() {
    assert_eq!(lost("top: s $\ns: a X error | Y X\na: Y"), [None]);
}

#[test]
fn a_general_parser_loses_nothing_at_conflicts() {
    let fixture = Fixture::new(OPTIONAL_WORD, Method::Lalr);
    let mut parser = fixture.parser();
    parser.set_general();
    assert_eq!(lost_inputs(&parser, fixture.tables.conflicts(), &|| ()), [None]);
}

#[test]
fn precedence_loses_input_unless_it_settles_an_ambiguity() {
    let lost = |text: &str| {
        let fixture = Fixture::new(text, Method::Lalr);
        let found = lost_to_precedence(&fixture.parser(), &|| ());
        found.iter().map(|it| fixture.words(&it.lost.tokens)).collect::<Vec<_>>()
    };
    let ranked = OPTIONAL_WORD.replace("word: |", "word: %prec NONE |");
    assert_eq!(lost(&format!("%left NONE\n%left COLUMN\n{ranked}")), ["DROP COLUMN"]);
    assert_eq!(lost("%left X\ntop: s $\ns: a X\na: X | X X Y"), ["X X Y X"]);
    assert_eq!(lost("%left P\n%left T\ntop: e $\ne: e P e | e T e | N"), [""; 0]);
}

#[test]
fn a_renamed_nonterminal_is_proved_to_change_nothing() {
    let [old, new] =
        ["word", "noise"].map(|it| Fixture::new(&OPTIONAL_WORD.replace("word", it), Method::Lalr));
    assert!(compare(&old, &new).proved_same);
}

#[test]
fn layers_in_place_of_precedence_are_compared_by_their_phrases() {
    let flat = Fixture::new("%left P\ntop: e $\ne: e P e | N", Method::Lalr);
    let [left, right] =
        ["e P N", "N P e"].map(|it| Fixture::new(&format!("top: e $\ne: {it} | N"), Method::Lalr));
    assert_eq!(compare(&flat, &left), Differences::default());
    assert_eq!(flat.words(&compare(&flat, &right).reshaped[0].tokens), "N P N P N");
}

#[test]
fn a_new_fallback_lets_more_input_through() {
    let fixture = Fixture::new("top: s $\ns: KEY ID", Method::Lalr);
    let mut new = fixture.parser();
    new.set_fallback(fixture.input("KEY")[0], fixture.input("ID")[0]);
    let found = differences(&fixture.parser(), &new, &Some, Effort::Quick, &|| ());
    assert_eq!(fixture.words(&found.only_new[0].tokens), "KEY KEY");
}

#[test]
fn a_cover_tells_why_rules_are_unused() {
    let fixture =
        Fixture::new("top: s $\ns: a | b Y | error | c Y\na: X\nb: Z\nc: Z\nd: X", Method::Lalr);
    let found = cover(&fixture.parser(), &|| ());
    assert_eq!(found.sentences, [fixture.input("X"), fixture.input("Z Y")]);
    let unused: Vec<_> = found.unused.iter().map(|it| (it.0.index(), it.1)).collect();
    use Obstacle::*;
    assert_eq!(unused, [(3, NeedsError), (4, NeedsUnusableRule), (7, NeverReduced), (8, Useless)]);
}

#[test]
fn the_shortest_strings_get_past_cycles() {
    let fixture = Fixture::new("top: a $\na: | a a | a | X", Method::Lalr);
    let (tables, a) = (&fixture.tables, fixture.input("a")[0]);
    let found = shortest_of(tables.grammar(), tables.sets(), a, None, 2, &|| ());
    assert_eq!(found, [vec![], fixture.input("X")]);
}

#[test]
fn random_sentences_follow_their_seed() {
    let fixture = Fixture::new("%left P\ntop: e $\ne: e P e | L e R | N", Method::Lalr);
    let [one, again, other] = [1, 1, 2].map(|seed| random(&fixture.parser(), 20, 15, seed, &|| ()));
    assert!(one == again && one != other && one.len() == 20);
    assert!(
        one.iter().all(|it| it.len() <= 15 && fixture.parser().accepts(it, &|| ()) == Some(true))
    );
}

fn operators(count: usize) -> Fixture {
    let rules: String = (0..count).map(|it| format!(" | e O{it} e | e O{it}")).collect();
    Fixture::new(&format!("top: e $\ne: N | O0 e{rules}"), Method::Lalr)
}

#[test]
fn answers_are_the_same_on_any_number_of_threads() {
    let fixture = operators(2);
    let [one, many] = [1, 5].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| lost_inputs(&fixture.parser(), fixture.tables.conflicts(), &|| ()))
    });
    assert!(one == many && one.iter().any(Option::is_some));
}

#[test]
fn a_search_on_several_threads_is_cancelled() {
    let (fixture, polls) = (operators(12), Cell::new(0));
    let poll = || {
        if polls.replace(polls.get() + 1) == 50 {
            std::panic::resume_unwind(Box::new("cancelled"));
        }
    };
    let search = || lost_inputs(&fixture.parser(), fixture.tables.conflicts(), &poll);
    let cause = std::panic::catch_unwind(std::panic::AssertUnwindSafe(search)).unwrap_err();
    assert_eq!(cause.downcast_ref(), Some(&"cancelled"));
}
