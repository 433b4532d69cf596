//! On random grammars, no fix or refactoring changes the sentences that the parser accepts, up to
//! a length, or what a `$n` stands for.

use std::collections::BTreeSet;

use fastrand::Rng;
use grammar_syntax::{Alternative, Edit, ElementKind, Fix, Target, TextRange};
use lr_analysis::course::Parser;

use crate::assists::{conflict_fixes, extract, inline};
use crate::db::Analysis;
use crate::db::names::Names;
use crate::fixture::analyse;
use crate::rewrite::{body, final_action, symbol};

const TOKENS: [&str; 3] = ["A", "B", "C"];
const NONTERMINALS: [&str; 3] = ["s", "x", "y"];
/// By nonterminal: shapes that have fixes of their own, and that chance seldom writes.
const USUAL_RULES: [&[&str]; 3] =
    [&["A s | A s B s | x", "y A B { B($3); } | x B"], &["C | C B x { $$ = B($2); }"], &["| A"]];
const LONGEST: usize = 6;

#[test]
fn inlining_keeps_the_language() {
    let offered = check(0..150, |analysis, _| {
        let places = analysis.syntax().occurrences.iter();
        places.filter_map(|it| inline(analysis, it.range)?.ok()).collect()
    });
    assert!(offered.len() > 100, "{}", offered.len());
}

#[test]
fn extracting_keeps_the_language() {
    let offered = check(1000..1060, |analysis, rng| {
        let selections = analysis.syntax().alternatives.iter().filter_map(|alternative| {
            let [one, other] = [(); 2].map(|()| rng.choice(body(alternative)));
            Some(one?.range.cover(other?.range))
        });
        selections.filter_map(|it| extract(analysis, it)?.ok()).collect()
    });
    assert!(offered.len() > 100, "{}", offered.len());
}

#[test]
fn conflict_fixes_keep_the_language() {
    let offered = check(2000..2400, |analysis, _| {
        let mut fixes =
            conflict_fixes(analysis, TextRange::up_to((analysis.text().len() as u32).into()));
        fixes.retain(|it| it.title.contains("(removes"));
        fixes
    });
    for kind in ["groups", "Bind", "Inline", "duplicate", "left-recursive"] {
        assert!(offered.iter().any(|it| it.contains(kind)), "no fix has `{kind}` in its title");
    }
}

/// Gives the titles of the fixes that were checked.
fn check(
    seeds: std::ops::Range<u64>,
    fixes: impl Fn(&Analysis, &mut Rng) -> Vec<Fix>,
) -> Vec<String> {
    let mut titles = Vec::new();
    for seed in seeds {
        let rng = &mut Rng::with_seed(seed);
        let before = analyse(&random_grammar(rng));
        let fixes = fixes(&before, rng);
        let Some(expected) = (!fixes.is_empty()).then(|| sentences(&before)).flatten() else {
            continue;
        };
        for fix in fixes {
            let after = analyse(&Edit::apply(before.text(), &fix.edits));
            let story =
                format!("seed {seed}:\n{}\n{}:\n{}", before.text(), fix.title, after.text());
            let Some(found) = sentences(&after) else { continue };
            let differing: Vec<_> = found.symmetric_difference(&expected).take(3).collect();
            assert!(differing.is_empty(), "{differing:?}, {story}");
            assert!(values_are_right(&after), "{story}");
            titles.push(fix.title);
        }
    }
    titles
}

/// An action such as `{ B($2); }` names the token that its reference stands for.
fn random_grammar(rng: &mut Rng) -> String {
    let mut text = "%token A B C\n".to_owned();
    for token in TOKENS {
        if let Some(directive) = ["%left", "%right", "%nonassoc"].get(rng.usize(..10)) {
            text += &format!("{directive} {token}\n");
        }
    }
    text += "%%\n";
    for (number, lhs) in NONTERMINALS.iter().enumerate() {
        if let Some(usual) = USUAL_RULES[number].get(rng.usize(..5)) {
            text += &format!("{lhs}: {usual};\n");
            continue;
        }

        let alternatives = (0..rng.usize(1..=3)).map(|index| {
            // The first alternative leads to no cycle, so that every nonterminal is productive.
            let usable = if index == 0 { &NONTERMINALS[number + 1..] } else { &NONTERMINALS };
            random_alternative(rng, lhs, usable, index > 0)
        });
        text += &format!("{lhs}: {};\n", alternatives.collect::<Vec<_>>().join(" | "));
    }
    text
}

fn random_alternative(rng: &mut Rng, lhs: &str, nonterminals: &[&str], recurses: bool) -> String {
    let token = TOKENS[rng.usize(..3)];
    let symbols: Vec<&str> = match rng.u8(..8) {
        0 if recurses => vec![lhs, token, lhs],
        1 if recurses => vec![token, lhs],
        2 if recurses => vec![token, lhs, TOKENS[rng.usize(..3)], lhs],
        _ => (0..rng.usize(..4))
            .filter_map(|_| rng.choice([&TOKENS, nonterminals].concat()))
            .collect(),
    };
    let read = symbols.iter().enumerate().filter(|it| TOKENS.contains(it.1) && rng.u8(..4) == 0);
    let calls: String = read.map(|(index, token)| format!("{token}(${}); ", index + 1)).collect();
    let action = if calls.is_empty() { calls } else { format!(" {{ {calls}}}") };
    symbols.join(" ") + &action
}

/// `None` if the grammar has too many ways to derive nothing for the parser to try them all.
fn sentences(analysis: &Analysis) -> Option<BTreeSet<String>> {
    let (names, parser) =
        (Names::of(analysis).unwrap(), Parser::new(&analysis.parser().unwrap().tables));
    let tokens: Vec<_> =
        names.grammar.tokens().filter(|&it| TOKENS.contains(&names.symbol(it))).collect();
    let (mut accepted, mut todo) = (BTreeSet::new(), vec![Vec::new()]);
    while let Some(input) = todo.pop() {
        if parser.could_accept(&input, &|| ())? {
            accepted.insert(input.iter().map(|&it| names.symbol(it)).collect());
        }
        if input.len() < LONGEST {
            todo.extend(tokens.iter().map(|&it| [&input[..], &[it]].concat()));
        }
    }
    Some(accepted)
}

fn values_are_right(analysis: &Analysis) -> bool {
    analysis.syntax().alternatives.iter().all(|alternative| {
        alternative.elements.iter().all(|element| {
            let ElementKind::Action(action) = &element.kind else { return true };
            action.references.iter().all(|reference| {
                let before = &analysis.text()[..reference.range.start().into()];
                let Some(call) = before.strip_suffix('(') else { return true };
                call.ends_with(token_behind(analysis, alternative, reference.target))
            })
        })
    })
}

/// The name of the token whose value a reference gets, maybe through an extracted rule.
fn token_behind<'a>(analysis: &'a Analysis, alternative: &Alternative, target: Target) -> &'a str {
    let (syntax, Target::Element(index)) = (analysis.syntax(), target) else {
        panic!("{target:?}")
    };
    let found = symbol(&alternative.elements[index as usize]).unwrap();
    let Some(rule) = syntax.rules.iter().find(|it| it.lhs == found) else {
        return &syntax[found].name;
    };
    assert!(syntax[found].name.ends_with("_part"), "{}", analysis.text());
    let part = &syntax.alternatives[rule.alternatives.start];
    token_behind(
        analysis,
        part,
        final_action(part).map_or(Target::Element(0), |it| it.references[1].target),
    )
}
