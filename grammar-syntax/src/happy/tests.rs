use expect_test::{Expect, expect};

use crate::Dialect;
use crate::scan::testing::{problems, references, summary, survives_editing};

const SAMPLE: &str = include_str!("../../../tests/grammars/dialects/happy.y");
const LITERATE: &str = include_str!("../../../tests/grammars/dialects/happy.ly");

fn with_tokens(rest: &str) -> String {
    format!("%tokentype {{T}}\n%token a {{A}} b {{B}}\n{rest}")
}

fn check(rest: &str, expected: Expect) {
    expected.assert_eq(&summary(&with_tokens(rest), Dialect::Happy));
}

fn check_problems(texts: &[&str], expected: Expect) {
    let all = texts.iter().map(|it| problems(&with_tokens(it), Dialect::Happy));
    expected.assert_eq(&all.collect::<String>());
}

#[test]
fn sample() {
    expect![].assert_eq(&summary(SAMPLE, Dialect::Happy));
    survives_editing(SAMPLE, Dialect::Happy);
}

#[test]
fn literate_prose_is_no_grammar() {
    let read = summary(LITERATE, Dialect::Happy);
    expect![].assert_eq(&read);
    assert_eq!(summary(&LITERATE.replace('\n', "\r"), Dialect::Happy), read);
    survives_editing(LITERATE, Dialect::Happy);
}

#[test]
fn precedence_and_yielding() {
    check("%left a\n%left HIGH\n%%\ns :: {T}\ns : a b {} | b a {}; | a %prec HIGH {} | %shift {}", expect![]);
}

#[test]
fn only_two_error_handlers_bring_catch() {
    check("%error {x} {y}\n%%\ns : catch {} | error {}", expect![]);
    check("%error {x}\n%%\ns : catch {}", expect![]);
}

#[test]
fn references_skip_strings_and_characters() {
    let text = with_tokens("%%\ns : a b {% f' $1 \"$3}\" '}' \\$4 $> $3 } {- {- -} -} | { $> }");
    expect![].assert_eq(&references(&text, Dialect::Happy));
}

#[test]
fn one_error_at_the_cause() {
    let texts = [
        "%%\ns : a\n  | b {}\nt : a {}",
        "%%\ns : a { f (\n  | b {}\nt : a {}",
        "%%\ns : f(a, {}\nt : a {}",
        "%%\ns : a {}\nu\nt : a {}",
        "%%\ns :: Int : a {}\nt : a {}",
        "%%\ns : 'a {}\nt : a {}",
        "%token c\n%left a\n%%\ns : c {}",
        "%nam p\n%%\ns : a {}",
        "s : a {}",
    ];
    check_problems(&texts, expect![]);
}

#[test]
fn refuses_what_happy_refuses() {
    let texts = [
        "%%\ns : a {}\nt : a {}\ns : b {}",
        "%%\ns : a %prec b {}\na : b {}",
        "%%\ns : a %prec b {}",
        "%token a {C}\n%name p b\n%%\ns : a {}",
    ];
    check_problems(&texts, expect![]);
    expect![].assert_eq(&problems("%token a {A}\n%%\ns : a {}", Dialect::Happy));
}
