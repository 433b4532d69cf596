use expect_test::{Expect, expect};

use crate::Dialect;
use crate::scan::testing::{problems, references, summary, survives_editing};

const SAMPLE: &str = include_str!("../../../../tests/grammars/dialects/happy.y");
const LITERATE: &str = include_str!("../../../../tests/grammars/dialects/happy.ly");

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
    expect![[r#"
        $accept -> #stmt stmt  «stmt»
        $accept -> #expr expr  «expr»
        stmt -> SHOW separated(expr,',')  «SHOW separated(expr, ',')»
        stmt -> IF expr THEN stmt  «IF expr THEN stmt»
        stmt -> IF expr THEN stmt ELSE stmt  «IF expr THEN stmt ELSE stmt»
        expr -> expr '+' expr ['+']  «expr '+' expr»
        expr -> NUMBER  «NUMBER»
        separated(expr,',') -> expr  «item»
        separated(expr,',') -> separated(expr,',') ',' expr  «separated(item, mark) mark item»
    "#]]
    .assert_eq(&summary(SAMPLE, Dialect::Happy));
    survives_editing(SAMPLE, Dialect::Happy);
}

#[test]
fn literate_prose_is_no_grammar() {
    let read = summary(LITERATE, Dialect::Happy);
    expect![[r#"
        $accept -> stmt  «stmt»
        stmt -> SHOW expr  «SHOW expr»
        stmt -> IF expr THEN stmt  «IF expr THEN stmt»
        stmt -> IF expr THEN stmt ELSE stmt  «IF expr THEN stmt ELSE stmt»
        expr -> NUMBER  «NUMBER»
    "#]]
    .assert_eq(&read);
    assert_eq!(summary(&LITERATE.replace('\n', "\r"), Dialect::Happy), read);
    survives_editing(LITERATE, Dialect::Happy);
}

#[test]
fn precedence_and_yielding() {
    check(
        "%left a\n%left HIGH\n%%\ns :: {T}\ns : a b {} | b a {}; | a %prec HIGH {} | %shift {}",
        expect![[r#"
        $accept -> s  «s»
        s -> a b  «a b»
        s -> b a [a]  «b a»
        s -> a [HIGH]  «a»
        s -> yields  «|»
    "#]],
    );
}

#[test]
fn only_two_error_handlers_bring_catch() {
    check(
        "%error {x} {y}\n%%\ns : catch {} | error {}",
        expect![[r#"
        $accept -> s  «s»
        s -> catch  «catch»
        s -> error  «error»
    "#]],
    );
    check(
        "%error {x}\n%%\ns : catch {}",
        expect![[r#"
        $accept -> s  «s»
        s -> catch  «catch»
        undefined catch
    "#]],
    );
}

#[test]
fn references_skip_strings_and_characters() {
    let text = with_tokens("%%\ns : a b {% f' $1 \"$3}\" '}' \\$4 $> $3 } {- {- -} -} | { $> }");
    expect![[r#"
        $1 Element(0)
        $> Element(1)
        $3 Unresolved
        $> Unresolved
        Error value-out-of-range «$3»: `$3` is out of range: the alternative has 2 symbols
        Error value-out-of-range «$>»: `$>` is the last symbol, but the alternative is empty
    "#]]
    .assert_eq(&references(&text, Dialect::Happy));
}

#[test]
fn one_error_at_the_cause() {
    let texts = [
        "%%\ns : a\n  | b {}\nt : a {}",
        "%%\ns : a { f (\n  | b {}\nt : a {}",
        "%%\ns :: { T\n  : a {}\nt : '::' '}' {}\nu : a {}",
        "%%\ns : a f $1 [$2] }\nt : a {}",
        "%%\ns : f(a, {}\nt : a {}",
        "%%\ns : a {}\nu\nt : a {}",
        "%%\ns :: Int : a {}\nt : a {}",
        "%%\ns : 'a {}\nt : a {}",
        "%token c\n%left a\n%%\ns : c {}",
        "%nam p\n%%\ns : a {}",
        "s : a {}",
    ];
    check_problems(
        &texts,
        expect![[r#"
            Error syntax-error «a»: expected an action in braces after `a`
            rules: s/2 t/1
            Error syntax-error «{»: this `{` is never closed
            rules: s/2 t/1
            Error syntax-error «{»: this `{` is never closed
            rules: s/1 t/1 u/1
            Error stray-character «$»: `$` (U+0024) is not allowed outside code and comments
            rules: s/1 t/1
            Error syntax-error «{}»: expected a symbol, found a block of code
            rules: s/1 t/1
            Error syntax-error «u»: expected `:` or `::` after `u`
            rules: s/1 t/1
            Error syntax-error «Int»: expected a type in braces, found `Int`
            rules: s/0 Int/1 t/1
            Error syntax-error «'»: this `'` is never closed
            rules: s/1 t/1
            Error syntax-error «c»: expected the token's pattern in braces after `c`
            rules: s/1
            Error unknown-directive «%nam»: Happy has no `%nam` declaration
            rules: s/1
            Error syntax-error «s»: expected `%%` before the rules, found `s`
            rules: s/1
        "#]],
    );
}

#[test]
fn refuses_what_happy_refuses() {
    let texts = [
        "%%\ns : a {}\nt : a {}\ns : b {}",
        "%%\ns : a %prec b {}\na : b {}",
        "%%\ns : a %prec b {}",
        "%token a {C}\n%name p b\n%%\ns : a {}",
    ];
    check_problems(
        &texts,
        expect![[r#"
        Error redeclaration «s»: `s` already has a rule; Happy wants them together
        rules: s/1 t/1 s/1
        Error rule-for-token «a»: `a` is a token, so it cannot have a rule
        rules: s/1 a/1
        Error invalid-annotation «b»: `b` is in no `%left`, `%right` or `%nonassoc` declaration
        rules: s/1
        Error redeclaration «a»: `a` is already declared
        Error invalid-declaration «b»: `b` is a token, so it cannot be a start symbol
        rules: s/1
    "#]],
    );
    expect![[r#"
        Error invalid-declaration «%%»: Happy needs the type of the tokens: `%tokentype { Token }`
        rules: s/1
    "#]]
    .assert_eq(&problems("%token a {A}\n%%\ns : a {}", Dialect::Happy));
}

#[test]
fn a_name_in_curly_quotes_is_one_error_with_one_fix() {
    let straight = "%tokentype {T}\n%token a {A} '+' {P}\n%left '+'\n%%\n\
                    s : s '+' a { $3 } | a %prec '+' { $1 } | '+' { $> }";
    for (at, name) in straight.match_indices("'+'") {
        let text = [&straight[..at], "‘+’", &straight[at + name.len()..]].concat();
        let syntax = crate::read(&text, Dialect::Happy, &Default::default());
        let [problem] = &syntax.problems[..] else { panic!("{text}: {:?}", syntax.problems) };
        assert_eq!(crate::Edit::apply(&text, &problem.fix.as_ref().unwrap().edits), straight);
    }
}

#[test]
fn a_rule_with_parameters_replaces_an_earlier_one() {
    let text = "%tokentype {T}\n%token a {A}\n%%\ns : f(a) {}\nf(x) : x {}\nf(y) : y y {}";
    expect![[r#"
        $accept -> s  «s»
        s -> f(a)  «f(a)»
        f(a) -> a a  «y y»
        Warning redeclaration «f»: Happy ignores this rule, because a later one defines `f` again
    "#]]
    .assert_eq(&summary(text, Dialect::Happy));
}
