use clap::ValueEnum;
use expect_test::expect;
use lr_analysis::Symbol;

use crate::db::Analysis;
use crate::db::names::Names;
use crate::explanation::transformation::Transformation::{self, *};
use crate::fixture::analyse;

fn rewritten(text: &str, transformation: Transformation) -> String {
    let analysis = analyse(text);
    let edits = transformation.apply(&analysis).unwrap().rewritten.edits();
    edits.map_or_else(|reason| format!("refused: {reason}"), |it| it.1.text().to_owned())
}

#[test]
fn the_file_keeps_its_spelling_and_its_comments() {
    let cases = [
        (
            "// Sums\n<e> ::= <e> \"+\" <t> // more\n  | <t> ;\n<t> ::= x ; // last",
            RemoveLeftRecursion,
        ),
        ("1. E → E + T\n2. E → T\n3. T → id", RemoveLeftRecursion),
        ("S → aSb | ε\nA → ab", RemoveEmptyRules),
        ("%start S\nA -> a\nS -> A S | ε", RemoveEmptyRules),
        ("S -> a B $ | a C $\nB -> b\nC -> c", LeftFactor),
        ("S -> A | B\nA -> a\nB -> B b\nC -> c", RemoveUselessRules),
        ("%left +\n%left *\n%right NEG\nE -> E + E | E * E | - E %prec NEG | id", LayerOperators),
        ("s = 'a', { 'b', t } ;\nt = [ 'c' ], 'd' ;", ExpandEbnf),
        ("s ::= [a-z]+ \";\"", ExpandEbnf),
        ("s ::= s \",\" t | t\nt ::= \"x\"+ \";\"", RemoveLeftRecursion),
        ("E -> E + n {: E.v = E[1].v + n.v :} | n {: E.v = n.v :}", RemoveLeftRecursion),
    ];
    expect![[r#"
        // Sums
        // more
        <e> ::= <t> <e'> ;
        <e'> ::= "+" <t> <e'> | ε ;
        <t> ::= x ; // last
        ----
        E → T E'
        E' → + T E' | ε
        T → id
        ----
        S' → S | ε
        S → a S b | a b
        A → ab
        ----
        %start S'
        A -> a
        S' -> S | ε
        S -> A S | A
        ----
        S -> a S' $
        S' -> B | C
        B -> b
        C -> c
        ----
        S -> A
        A -> a

        ----
        E -> E + T | T
        T -> T * F | F
        F -> - F | P
        P -> id
        ----
        s = 'a', s_tail ;
        s_tail = 'b', t, s_tail | ε ;
        t = 'c', 'd' | 'd' ;
        ----
        s ::= [a-z] s_tail
        s_tail ::= [a-z] s_tail | ";"
        ----
        s ::= t s'
        s' ::= "," t s' | ε
        t ::= "x"+ ";"
        ----
        refused: the equations of a rule that changes would be lost
        ----
    "#]]
    .assert_eq(&cases.map(|(text, it)| rewritten(text, it) + "\n----\n").concat());
}

/// By the parser that takes every choice, on all inputs of up to four tokens.
fn sentences(analysis: &Analysis) -> Vec<String> {
    let (names, mut parser) = (Names::of(analysis).unwrap(), analysis.runner().unwrap());
    parser.set_general();
    let inputs = (0..=4).flat_map(|length| {
        (0..1 << length)
            .map(move |bits| (0..length).map(|at| ["a", "b"][bits >> at & 1]).collect::<Vec<_>>())
    });
    let is_accepted = |words: &Vec<&str>| {
        let token = |word: &&str| names.grammar.tokens().find(|&it| names.symbol(it) == *word);
        let input: Option<Vec<Symbol>> = words.iter().map(token).collect();
        input.is_some_and(|it| parser.accepts(&it, &|| ()).unwrap())
    };
    inputs.filter(is_accepted).map(|it| it.concat()).collect()
}

#[test]
fn a_rewritten_file_has_the_same_sentences() {
    let mut random = fastrand::Rng::with_seed(17);
    let mut changed = 0;
    for round in 0..80 {
        let words = ["'a'", "'b'", "'a'", "S", "A", "B", "'b'*", "('a' | A)", "['b' B]"];
        let words = &words[..if round % 2 == 0 { 6 } else { 9 }];
        let mut alternative = || {
            (0..random.usize(..4))
                .map(|_| words[random.usize(..words.len())])
                .collect::<Vec<_>>()
                .join(" ")
        };
        let rules = ["S", "A", "B"]
            .map(|it| format!("{it} ::= {} | {} | 'b'\n", alternative(), alternative()));
        let before = analyse(&format!("%notation ebnf\n{}", rules.concat()));
        let meant = sentences(&before);
        for transformation in
            Transformation::value_variants().iter().filter(|&&it| it != LayerOperators)
        {
            let outcome = transformation.apply(&before).unwrap();
            let size: usize =
                outcome.rewritten.result.after.iter().map(|it| it.alternatives.len()).sum();
            if outcome.nothing_to_do().is_none() && size < 200 {
                let context = format!("{transformation:?} of\n{}", before.text());
                let (_, after) = outcome.rewritten.edits().expect(&context);
                assert_eq!(sentences(&after), meant, "{context}");
                changed += 1;
            }
        }
    }
    assert!(changed > 200, "{changed}");
}
