use expect_test::{Expect, expect};

use super::{fixed, read};
use crate::Dialect;
use crate::scan::testing::problems;

/// Puts `broken` between two sound rules.
#[track_caller]
fn check(broken: &str, expected: Expect) {
    let text = format!(
        "%%\nfirst: 'a' {{ f(); }}\n  ;\n{broken}\nlast: 'b' {{ g(\"}}\"); }}\n  | 'c';\n%%\nint x;\n"
    );
    let found = problems(&text, Dialect::Bison);
    expected.assert_eq(&found);
    for newline in ["\r\n", "\r"] {
        assert_eq!(problems(&text.replace('\n', newline), Dialect::Bison), found);
    }
}

#[test]
fn unclosed_delimiters() {
    check(
        "s: 'x' { if (a) { b(); }\n | 'y' { c(); }\n ;",
        expect![[r#"
        Error syntax-error «{»: this `{` has no closing `}`
        rules: first/1 s/2 last/2
    "#]],
    );
    check(
        "s: 'x' { puts(\"a); }\n | 'y';",
        expect![[r#"
        Error syntax-error «"»: this `"` has no closing `"` on its line
        rules: first/1 s/2 last/2
    "#]],
    );
    check(
        "s: 'x | \"y\";",
        expect![[r#"
        Error syntax-error «'»: this `'` has no closing `'` on its line
        rules: first/1 s/2 last/2
    "#]],
    );
    check(
        "s: 'x' /* why\n | 'y';",
        expect![[r#"
        Error syntax-error «/*»: this comment has no closing `*/`
        rules: first/1 s/2 last/2
    "#]],
    );
    check(
        "s: <int {} 'x'[a\n | 'y';",
        expect![[r#"
        Error syntax-error «<»: this `<` has no closing `>`
        rules: first/1 s/2 last/2
    "#]],
    );
}

#[test]
fn a_comment_that_runs_on_through_the_next_is_blamed_only_for_faults() {
    check(
        "s: a;\n/* todo\na: 'x';\n/* next */",
        expect![[r#"
        Error syntax-error «/*»: this comment has no closing `*/`, so it runs on through the next comment
        rules: first/1 s/1 a/1 last/2
    "#]],
    );
    check(
        "s: a;\n/*\n * one: two\n\na: 'x' { /* next */ };",
        expect![[r#"
        Error syntax-error «/*»: this comment has no closing `*/`, so it runs on through the next comment
        rules: first/1 s/1 a/1 last/2
    "#]],
    );
    check(
        "s: 'x' {\n /* todo\n }\n | 'y' /* next */ { };",
        expect![[r#"
        Error syntax-error «/*»: this comment has no closing `*/`, so it runs on through the next comment
        rules: first/1 s/2 last/2
    "#]],
    );
    check(
        "s: 'x';\n/* old\na: 'x'; /* why */",
        expect![[r#"
        rules: first/1 s/1 last/2
    "#]],
    );
    check(
        "s: 'x' 3;\n/* old\na: 'x'; /* why */",
        expect![[r#"
        Error syntax-error «3»: expected a symbol, an action, `|` or `;`, found `3`
        rules: first/1 s/1 last/2
    "#]],
    );
}

#[test]
fn a_prologue_begun_among_the_rules_hides_nothing() {
    check(
        "s: 'x'\n%{\n | 'y';",
        expect![[r#"
        Error syntax-error «%{»: this `%{` has no closing `%}`
        rules: first/1 s/1 last/2
    "#]],
    );
}

#[test]
fn code_that_lost_its_opening_brace() {
    check(
        "s: 'x' {\n  if (a)\n    std::b(1, 2); }\n  c = a | 1;\n }\n | 'y';",
        expect![[r#"
        Error syntax-error «}»: this `}` has no opening `{`
        rules: first/1 s/2 last/2
    "#]],
    );
    check(
        "s: 'x' f($1); }\n | 'y';",
        expect![[r#"
        Error syntax-error «}»: this `}` has no opening `{`
        rules: first/1 s/2 last/2
    "#]],
    );
}

#[test]
fn half_typed_rules() {
    check(
        "s",
        expect![[r#"
        Error syntax-error «s»: expected `:` after `s`
        rules: first/1 s/1 last/2
    "#]],
    );
    check(
        "s 'x' | 'y';",
        expect![[r#"
        Error syntax-error «s»: expected `:` after `s`
        rules: first/1 s/2 last/2
    "#]],
    );
    check(
        "s: 'x' %prec",
        expect![[r#"
        Error syntax-error «%prec»: expected a token after `%prec`
        rules: first/1 s/1 last/2
    "#]],
    );
    check(
        "s: 'x' %emtpy + ( 3 ; ;",
        expect![[r#"
        Error unknown-directive «%emtpy»: Bison has no directive `%emtpy`; did you mean `%empty`?
        rules: first/1 s/1 last/2
    "#]],
    );
    check(
        "s: 'x'\n\nt\n  'y' { $$ = $9; }",
        expect![[r#"
        Error syntax-error «t»: expected `:` after `t`
        rules: first/1 s/1 last/2
    "#]],
    );
}

#[test]
fn broken_declarations() {
    let check = |text| problems(text, Dialect::Bison);
    expect![[r#"
        Error syntax-error «%{»: this `%{` has no closing `%}`
        rules: s/1
    "#]]
    .assert_eq(&check("%{\nint a;\n%token A\n%%\ns: A;"));
    expect![[r#"
        Error syntax-error «{»: this `{` has no closing `}`
        Error syntax-error «<»: this `<` has no closing `>`
        Error unknown-directive «%tokn»: Bison has no directive `%tokn`; did you mean `%token`?
        rules: s/1
    "#]]
    .assert_eq(&check("%union { int a;\n%type <a s\n%tokn A\n%%\ns: A { $$ = $1; };"));
    expect![[r#"
        Error syntax-error «s»: rules must come after a `%%` line
        rules: s/1 t/1
    "#]]
    .assert_eq(&check("%token A\ns: A;\nt: s;\n%%\nint main() {}"));
    expect![[r#"
        Error syntax-error «»: the grammar has no rules: write `%%` on a line of its own, then the rules
        rules:
    "#]].assert_eq(&check(""));
}

#[test]
fn pasted_characters_are_named_and_mended() {
    let text = "%%\ns\u{a0}−> ‘+’ t “if”；\nt ::= ε;";
    expect![[r#"
        Error stray-character « »: a no-break space (U+00A0) is not allowed outside code and comments
        Error stray-character «−>»: `−>`, with a minus sign (U+2212), cannot follow a rule's name; write `:`
        Error stray-character «‘+’»: the curly quote `‘` (U+2018) must be a straight `'`
        Error stray-character «“if”»: the curly quote `“` (U+201C) must be a straight `"`
        Error stray-character «；»: a look-alike of the semicolon (U+FF1B) is not allowed outside code and comments
        Error stray-character «::=»: `::=` cannot follow a rule's name; write `:`
        Error stray-character «ε»: a Greek letter for the empty string (U+03B5) is not allowed outside code and comments
        rules: s/1 t/1
    "#]].assert_eq(&problems(text, Dialect::Bison));
    assert_eq!(fixed(text), "%%\ns : '+' t \"if\";\nt : %empty;");
}

#[test]
fn deep_and_long_input_is_read() {
    let nested = format!("%%\ns: {}{};", "{".repeat(100_000), "}".repeat(100_000));
    assert_eq!(read(&nested, Dialect::Bison).problems, []);
    let unclosed = format!("%%\n{}", "s: {\n".repeat(20_000));
    assert_eq!(read(&unclosed, Dialect::Bison).rules.len(), 20_000);
    let applied = format!("%%\ns: {}'a'{};", "list(".repeat(20_000), ")".repeat(20_000));
    expect![[r#"
        Error limit-exceeded «list»: arguments nest more than 64 deep, the limit
        rules: s/1
    "#]]
    .assert_eq(&problems(&applied, Dialect::Lrama));
}

#[test]
fn a_raw_string_is_named_as_the_cause() {
    let text = "%%\ns: { f(R\"x(it's\n\" } )x\"); } t;\nt: ;\n%%\nauto q = R\"(\")\";\n";
    expect_test::expect![[r#"
        Error syntax-error «R"x(»: Bison cannot read a C++ raw string that spans lines or holds a lone quote. Write it as ordinary strings, or move it to another file
        Error syntax-error «R"(»: Bison cannot read a C++ raw string that spans lines or holds a lone quote. Write it as ordinary strings, or move it to another file
        rules: s/1 t/1
    "#]]
        .assert_eq(&crate::scan::testing::problems(text, crate::Dialect::Bison));
}
