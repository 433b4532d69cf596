//! Each transformation is held to the same sentences, and to its goal, on seeded random grammars.

use std::sync::Arc;

use super::*;
use crate::fixture::{Fixture, random_grammar};
use crate::simulate::Parser;
use crate::{Method, Sets, Tables};

fn apply(fixture: &Fixture, transformation: Transformation) -> Transformed {
    transformation.apply(fixture.tables.grammar(), &|| ()).unwrap()
}

fn tables(given: &Grammar, result: &Transformed) -> Tables {
    let grammar = Arc::new(result.grammar(given).without_precedence());
    let sets = Arc::new(Sets::new(&grammar).unwrap());
    Tables::new(grammar, sets, Method::Lalr, &|| ()).unwrap()
}

/// A new nonterminal is its origin with a prime for each one before it.
fn shown(text: &str, transformation: Transformation) -> String {
    let fixture = Fixture::new(&format!("top: s\n{text}"), Method::Lalr);
    let result = apply(&fixture, transformation);
    let mut names = fixture.names.clone();
    for origin in &result.origins {
        let mut name = names[origin.index()].clone();
        while names.contains(&name) {
            name.push('\'');
        }
        names.push(name);
    }
    let words =
        |rhs: &Vec<Symbol>| rhs.iter().map(|it| &*names[it.index()]).collect::<Vec<_>>().join(" ");
    let line = |it: &Definition| {
        format!(
            "{}: {}",
            names[it.lhs.index()],
            it.alternatives.iter().map(words).collect::<Vec<_>>().join(" | ")
        )
    };
    result.after[1..].iter().map(line).collect::<Vec<_>>().join("\n")
}

#[test]
fn the_results_are_those_of_the_lectures() {
    use Transformation::*;
    assert_eq!(
        shown("s: a A | B\na: a C | s D | ", RemoveLeftRecursion),
        "s: a A | B\na: B D a' | a'\na': C a' | A D a' | "
    );
    assert_eq!(shown("s: I s | I s E s | A", LeftFactor), "s: I s s' | A\ns': E s | ");
    assert_eq!(shown("s: A s B | ", RemoveEmptyRules), "s': s | \ns: A s B | A B");
    assert_eq!(
        shown("s: s P t | t\nt: N | L s R", RemoveUnitRules),
        "s: s P t | N | L s R\nt: N | L s R"
    );
    assert_eq!(shown("s: A | a b\na: A\nb: b B", RemoveUselessRules), "s: A");
    assert_eq!(
        shown("%left P\n%left T\ns: s T s | s P s | L s R | N", LayerOperators),
        "s: s P s' | s'\ns': s' T s'' | s''\ns'': L s R | N"
    );
}

/// Whether the rules derive the input, by the parser that takes every choice.
fn derives(tables: &Tables, input: &[Symbol]) -> bool {
    let mut parser = Parser::new(tables);
    parser.set_general();
    parser.accepts(input, &|| ()).unwrap()
}

fn hold(transformation: Transformation, reaches_goal: impl Fn(&Grammar, &Definition) -> bool) {
    let mut random = fastrand::Rng::with_seed(17);
    let mut changed = 0;
    for _ in 0..60 {
        let text = random_grammar(&mut random);
        let fixture = Fixture::new(&text[text.find("top").unwrap()..], Method::Lalr);
        let given = fixture.tables.grammar();
        let result = apply(&fixture, transformation);
        let after = tables(given, &result);
        changed += usize::from(!result.steps.is_empty());
        for input in fixture.inputs_up_to(3) {
            assert_eq!(derives(&fixture.tables, &input), derives(&after, &input), "{text}");
        }
        assert_eq!(result.compare_sentences(given, &|| ()).difference, None, "{text}");
        assert!(result.after[1..].iter().all(|it| reaches_goal(after.grammar(), it)), "{text}");
        assert!(transformation.apply(after.grammar(), &|| ()).unwrap().steps.is_empty(), "{text}");
    }
    assert!(changed >= 10, "only {changed} grammars were changed");
}

#[test]
fn left_recursion_goes() {
    hold(Transformation::RemoveLeftRecursion, |grammar, _| {
        left_recursion::left_recursive(&Draft::new(grammar, &|| ())).is_empty()
    });
}

#[test]
fn common_prefixes_go() {
    hold(Transformation::LeftFactor, |_, it| {
        let all = &it.alternatives;
        all.iter().all(|a| all.iter().all(|b| a == b || a.first() != b.first()))
    });
}

#[test]
fn empty_rules_go() {
    hold(Transformation::RemoveEmptyRules, |grammar, it| {
        let is_used =
            |rule| grammar.lhs(rule) != grammar.accept() && grammar.rhs(rule).contains(&it.lhs);
        !it.alternatives.contains(&Vec::new()) || !grammar.all_rules().any(is_used)
    });
}

#[test]
fn unit_rules_go() {
    hold(Transformation::RemoveUnitRules, |grammar, it| {
        it.alternatives.iter().all(|it| it.len() != 1 || grammar.is_token(it[0]))
    });
}

#[test]
fn useless_rules_go() {
    hold(Transformation::RemoveUselessRules, |grammar, _| {
        grammar.rules().len() == grammar.all_rules().len()
    });
}

#[test]
fn layers_reduce_operators_in_the_order_that_precedence_did() {
    let mut random = fastrand::Rng::with_seed(17);
    for _ in 0..20 {
        let mut operators = ["P", "T", "D"];
        random.shuffle(&mut operators);
        let joint = if random.bool() { "\n%left" } else { "" };
        let [a, b, c] = operators;
        let text = format!(
            "%left {a}{joint} {b}\n%left {c}\n%left U\ntop: s\ns: s P s | s T s | s D s | P s %prec U | N"
        );
        let fixture = Fixture::new(&text, Method::Lalr);
        let after =
            tables(fixture.tables.grammar(), &apply(&fixture, Transformation::LayerOperators));
        assert!(after.conflicts().is_empty(), "{text}");
        let order = |tables: &Tables, input: &[Symbol]| {
            let run = Parser::new(tables).run(input, &|| ()).unwrap();
            let reduced = run.steps.iter().filter_map(|step| match step.action? {
                crate::Action::Reduce(rule) => {
                    Some((step.position, tables.grammar().rhs(rule).len()))
                }
                crate::Action::Shift(_) => None,
            });
            (run.ending == crate::simulate::Ending::Accepted)
                .then(|| reduced.filter(|it| it.1 > 1).collect::<Vec<_>>())
        };
        for input in
            fixture.inputs_up_to(5).iter().filter(|it| it.last() == fixture.symbol("N").as_ref())
        {
            assert_eq!(order(&fixture.tables, input), order(&after, input), "{text}");
        }
    }
}

#[test]
fn a_comparison_finds_a_shortest_difference() {
    let fixture = Fixture::new("top: s $\ns: A s B | s s | ", Method::Lalr);
    let (grammar, result) =
        (fixture.tables.grammar(), apply(&fixture, Transformation::RemoveEmptyRules));
    let same = result.compare_sentences(grammar, &|| ());
    // The Catalan numbers, up to six pairs.
    assert_eq!(
        same,
        Comparison { agree_below: 13, sentences: 1 + 1 + 2 + 5 + 14 + 42 + 132, difference: None }
    );
    let mut nested = Transformed::unchanged(grammar);
    nested.after[1].alternatives.remove(1);
    assert_eq!(
        nested.compare_sentences(grammar, &|| ()).difference,
        Some(fixture.input("A B A B"))
    );
}

#[test]
fn a_result_that_would_explode_is_refused() {
    let fixture = Fixture::new(&format!("top: s\ns: {}\na: A | ", "a B ".repeat(40)), Method::Lalr);
    let result = Transformation::RemoveEmptyRules.apply(fixture.tables.grammar(), &|| ());
    assert!(matches!(result, Err(Obstacle::TooLarge(_))));
}

#[test]
fn layers_that_lose_a_sentence_are_found_out() {
    let compared = |levels: &str| {
        let text = format!("{levels}\ntop: s\ns: s L s | U s | N");
        let fixture = Fixture::new(&text, Method::Lalr);
        let result = apply(&fixture, Transformation::LayerOperators);
        (result.compare_parses(&fixture.tables, &|| ()).unwrap(), fixture.input("N L U N"))
    };
    let (tight, _) = compared("%left L\n%left U");
    assert!(tight.difference.is_none() && tight.agree_below > 7, "{tight:?}");
    let (loose, lost) = compared("%left U\n%left L");
    assert_eq!(loose.difference, Some(lost));
}

#[test]
fn a_long_chain_of_first_symbols_is_within_the_limit() {
    let chain: String = (0..1500).map(|it| format!("a{it}: a{} X\n", it + 1)).collect();
    let fixture = Fixture::new(&format!("top: a0\n{chain}a1500: a1500 Y | Y"), Method::Lr0);
    assert_eq!(apply(&fixture, Transformation::RemoveLeftRecursion).steps.len(), 1);
}
