//! On random grammars, no fix or refactoring loses a sentence that the parser accepts, up to a
//! length, nor gains one without saying so. None changes the language, or what a `$n` stands for.

use std::collections::BTreeSet;

use fastrand::Rng;
use grammar_syntax::{Alternative, Edit, ElementKind, Fix, Target, TextRange};
use lr_analysis::Symbol;

use crate::assists::effect::Effect;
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
const DIRECTIVES: [&str; 3] = ["%left", "%right", "%nonassoc"];
const LONGEST: usize = 6;

#[test]
fn inlining_keeps_the_language() {
    let offered = check(0..150, |analysis, _| {
        let places = analysis.syntax().occurrences.iter();
        places.filter_map(|it| inline(analysis, it.range)?.ok()).map(by_title).collect()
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
        selections.filter_map(|it| extract(analysis, it)?.ok()).map(by_title).collect()
    });
    assert!(offered.len() > 100, "{}", offered.len());
}

#[test]
fn conflict_fixes_keep_the_language() {
    let fixes = |analysis: &Analysis, _: &mut Rng| -> Vec<(Fix, bool)> {
        let whole = TextRange::up_to((analysis.text().len() as u32).into());
        let fixes = conflict_fixes(analysis, whole).into_iter().filter(|it| it.removes > 0);
        fixes.map(|it| (it.fix, it.effect != Effect::SameParses)).collect()
    };
    // The searches are slow, so it ends once each kind of fix has been checked.
    let mut missing = vec!["Group", "Prefer", "Inline", "Remove", "left-recursive"];
    for start in (2000..2400).step_by(40) {
        let offered = check(start..start + 40, fixes);
        missing.retain(|kind| !offered.iter().any(|it| it.contains(kind)));
        if missing.is_empty() {
            return;
        }
    }
    panic!("no fix has {missing:?} in its title");
}

fn by_title(fix: Fix) -> (Fix, bool) {
    let may_gain = fix.title.contains("accepts more");
    (fix, may_gain)
}

/// Each fix comes with whether it says that input is gained. Gives the titles of all.
fn check(
    seeds: std::ops::Range<u64>,
    fixes: impl Fn(&Analysis, &mut Rng) -> Vec<(Fix, bool)>,
) -> Vec<String> {
    let mut titles = Vec::new();
    for seed in seeds {
        let rng = &mut Rng::with_seed(seed);
        let before = analyse(&random_grammar(rng));
        let fixes = fixes(&before, rng);
        if fixes.is_empty() {
            continue;
        }
        let expected = sentences(&before);
        let unranked =
            before.text().lines().filter(|it| !DIRECTIVES.iter().any(|word| it.starts_with(word)));
        let unranked = analyse(&unranked.collect::<Vec<_>>().join("\n"));
        for (fix, may_gain) in fixes {
            let after = analyse(&Edit::apply(before.text(), &fix.edits));
            let story =
                format!("seed {seed}:\n{}\n{}:\n{}", before.text(), fix.title, after.text());
            let found = sentences(&after);
            assert_eq!(expected.difference(&found).next(), None, "{story}");
            for gained in found.difference(&expected).take(10) {
                assert!(may_gain && could_derive(&unranked, gained), "{gained}, {story}");
            }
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
        if let Some(directive) = DIRECTIVES.get(rng.usize(..10)) {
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

fn tokens(analysis: &Analysis, word: &str) -> Option<Vec<Symbol>> {
    let names = Names::of(analysis).unwrap();
    let token = |letter| names.grammar.tokens().find(|&it| names.symbol(it).chars().eq([letter]));
    word.chars().map(token).collect()
}

fn sentences(analysis: &Analysis) -> BTreeSet<String> {
    let parser = analysis.runner().unwrap();
    let alphabet = TOKENS.map(|it| tokens(analysis, it).unwrap()[0]);
    let (mut accepted, mut todo) = (BTreeSet::new(), vec![(String::new(), Vec::new())]);
    while let Some((word, input)) = todo.pop() {
        if input.len() < LONGEST {
            let longer = |(name, token)| (format!("{word}{name}"), [&input[..], &[token]].concat());
            todo.extend(TOKENS.into_iter().zip(alphabet).map(longer));
        }
        if parser.accepts(&input, &|| ()) == Some(true) {
            accepted.insert(word);
        }
    }
    accepted
}

/// A grammar may have too many ways to derive nothing for the parser to try them all.
fn could_derive(unranked: &Analysis, word: &str) -> bool {
    let input = tokens(unranked, word).unwrap();
    unranked.runner().unwrap().could_accept(&input, &|| ()) != Some(false)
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
