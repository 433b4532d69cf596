use expect_test::{Expect, expect};
use text_size::TextRange;

use super::{findings, open};
use crate::assists::actions::{Kind, offers};
use crate::assists::edited;

fn fixed(file_name: &str, text: &str) -> Vec<(String, String)> {
    let (analysis, cursor) = open(file_name, text);
    let all = offers(&analysis, Kind::QuickFix, TextRange::empty(cursor), &[]).into_iter();
    all.map(|it| (it.fix.title, edited(&analysis, &it.fix.edits).text().to_owned())).collect()
}

/// Each fix with the text that it gives, but for those that only switch a warning off.
fn check(file_name: &str, text: &str, expected: Expect) {
    let fixes = fixed(file_name, text).into_iter().filter(|(title, _)| !title.starts_with("Allow"));
    let shown: String =
        fixes.map(|(title, text)| format!("# {title}\n{}\n", text.trim_end())).collect();
    expected.assert_eq(&shown);
}

#[test]
fn an_undefined_symbol_is_respelt_declared_or_defined() {
    check(
        "a.y",
        "%token NUMBER\n%start s\n%%\ns\n    : ¦NUMBRE\n    | NUMBER\n    ;\n",
        expect![[r#"
            # Change to `NUMBER`
            %token NUMBER
            %start s
            %%
            s
                : NUMBER
                | NUMBER
                ;
            # Declare `NUMBRE` as a token
            %token NUMBER
            %token NUMBRE
            %start s
            %%
            s
                : NUMBRE
                | NUMBER
                ;
            # Create a rule for `NUMBRE`
            %token NUMBER
            %start s
            %%
            s
                : NUMBRE
                | NUMBER
                ;

            NUMBRE
                : %empty
                ;
        "#]],
    );
}

#[test]
fn each_dialect_gets_its_own_syntax() {
    check(
        "a.lemon",
        "s ::= ¦tail X.\n",
        expect![[r#"
        # Create a rule for `tail`
        s ::= tail X.
        tail ::= .
    "#]],
    );
    check(
        "a.mly",
        "%token A\n%start <int> s\n%%\ns: A ¦tail { 0 }\n",
        expect![[r#"
        # Create a rule for `tail`
        %token A
        %start <int> s
        %%
        s: A tail { 0 }
        tail: { () }
    "#]],
    );
    check(
        "a.bnf",
        "<s> ::= x ¦<the rest>\n",
        expect![[r#"
        # Create a rule for `the rest`
        <s> ::= x <the rest>
        <the rest> ::= ε
        # Declare `the rest` as a token
        %token <the rest>
        <s> ::= x <the rest>
    "#]],
    );
    check(
        "a.ly",
        "> %name p\n> %tokentype { T }\n> %token a { A }\n> %%\n> s : a ¦tail { 0 }\n",
        expect![[r#"
            # Create a rule for `tail`
            > %name p
            > %tokentype { T }
            > %token a { A }
            > %%
            > s : a tail { 0 }
            > tail : { () }
        "#]],
    );
}

#[test]
fn a_symbol_that_only_declarations_mention_is_removed_from_them() {
    check(
        "a.lemon",
        "%type ¦gone {int}\n%destructor gone {}\ns ::= X.\n",
        expect![[r#"
        # Remove the unused declaration of `gone`
        s ::= X.
    "#]],
    );
    check(
        "a.y",
        "%token <a> LINE\n%type <a> s ¦line\n%%\ns: LINE;",
        expect![[r#"
        # Remove the unused declaration of `line`
        %token <a> LINE
        %type <a> s
        %%
        s: LINE;
    "#]],
    );
}

#[test]
fn a_new_rule_has_as_many_parameters_as_its_use() {
    check(
        "a.mly",
        "%token A\n%start <int> s\n%%\ns: ¦two(A, list(A)) { 0 }\n",
        expect![[r#"
        # Create a rule for `two`
        %token A
        %start <int> s
        %%
        s: two(A, list(A)) { 0 }
        two(X1, X2): { () }
    "#]],
    );
    check(
        "a.lemon",
        "s ::= ¦t(A). { f(A); }\n",
        expect![[r#"
        # Create a rule for `t`
        s ::= t(A). { f(A); }
        t ::= .
    "#]],
    );
}

#[test]
fn fixes_keep_the_line_ends() {
    let fixes = fixed("a.y", "%token A\r\n%%\r\ns: A ¦B\r\n ;\r\n");
    assert_eq!(fixes.len(), 2);
    for (_, text) in fixes {
        assert!(!text.replace("\r\n", "").contains(['\r', '\n']), "{text:?}");
    }
}

#[test]
fn an_unused_token_goes_with_its_number_alias_and_mentions() {
    check(
        "a.y",
        "%token A ¦B 300 \"b\" C\n%left B\n%printer {} B <*>\n%%\ns: A C;",
        expect![[r#"
        # Remove the unused declaration of `B`
        %token A C
        %printer {} <*>
        %%
        s: A C;
    "#]],
    );
    check(
        "a.ly",
        "> %name p\n> %tokentype { T }\n> %token\n>   a { A }\n>   ¦b { B }\n> %%\n> s : a { 0 }\n",
        expect![[r#"
            # Remove the unused declaration of `b`
            > %name p
            > %tokentype { T }
            > %token
            >   a { A }
            > %%
            > s : a { 0 }
        "#]],
    );
}

#[test]
fn an_unused_rule_goes_unless_another_needs_it() {
    check(
        "a.y",
        "%type <a> s t\n%%\ns: 'x' {};\n\n¦t: t 'y' {} | 'y' {};\n",
        expect![[r#"
        # Remove the unused rule of `t`
        %type <a> s
        %%
        s: 'x' {};
    "#]],
    );
    check("a.y", "%%\ns: 'x';\nt: u;\n¦u: 'y';\n", expect![[""]]);
}

#[test]
fn idle_precedence_goes_but_its_token_stays_declared() {
    check(
        "a.y",
        "%left <a> ¦NOT\n%%\ne: NOT { f($1); };",
        expect![[r#"
        # Remove the precedence of `NOT`
        %token <a> NOT
        %%
        e: NOT { f($1); };
    "#]],
    );
    check(
        "a.y",
        "%left '+' ¦NOT\n%%\ne: e '+' e | NOT;",
        expect![[r#"
        # Remove the precedence of `NOT`
        %left '+'
        %token NOT
        %%
        e: e '+' e | NOT;
    "#]],
    );
    check(
        "a.y",
        "%left ¦NEG\n%%\ne: '-' e %prec NEG | 'x';",
        expect![[r#"
        # Remove the precedence of `NEG`
        %%
        e: '-' e | 'x';
    "#]],
    );
}

#[test]
fn a_level_loses_its_associativity_only_if_all_its_tokens_can() {
    check(
        "a.y",
        "%left '+'\n%right ¦'!'\n%%\ne: e '+' e | '!' e | 'x';",
        expect![[r#"
        # Change `%right` to `%precedence`
        %left '+'
        %precedence '!'
        %%
        e: e '+' e | '!' e | 'x';
    "#]],
    );
    check(
        "a.y",
        "%left '+'\n%right ¦'!' '^'\n%%\ne: e '+' e | e '^' e | 'x' | '(' f ')';\nf: f '+' f | '!' f | 'y';",
        expect![[""]],
    );
}

#[test]
fn an_empty_alternative_gets_its_marker() {
    check(
        "a.y",
        "%%\ns: ¦/* empty */ { f(); } | s 'x';",
        expect![[r#"
        # Add `%empty`
        %%
        s: %empty { f(); } | s 'x';
    "#]],
    );
    check(
        "a.y",
        "%%\ns: 'x' s\n ¦|\n ;",
        expect![[r#"
        # Add `%empty`
        %%
        s: 'x' s
         | %empty
         ;
    "#]],
    );
    check(
        "a.y",
        "%%\ns: ¦{ f(); } | s 'x';",
        expect![[r#"
        # Add `%empty`
        %%
        s: %empty { f(); } | s 'x';
    "#]],
    );
    check("a.y", "%%\ns: { ¦f(); } | s 'x';", expect![[""]]);
    check("a.lemon", "s ::= ¦.\n", expect![[""]]);
}

#[test]
fn a_reader_brings_its_own_fix() {
    check(
        "a.y",
        "%%\ns: ¦ε | s 'x';",
        expect![[r#"
        # Replace it with `%empty`
        %%
        s: %empty | s 'x';
    "#]],
    );
    check(
        "a.y",
        "¦%pure_parser\n%%\ns: 'x';",
        expect![[r#"
        # Replace it with `%define api.pure`
        %define api.pure
        %%
        s: 'x';
    "#]],
    );
}

#[test]
fn the_comment_that_allows_a_warning_silences_it() {
    let fixtures = [
        ("a.y", "%token A\n  ¦B\n%%\ns: A;"),
        ("a.y", "%union { int a; char b; }\n%token <a> A\n%%\ns: A t;\nt: 'x' {\n  f(¦$<b>0);\n};"),
        (
            "a.ly",
            "> %name p\n> %tokentype { T }\n> %token\n>   a { A }\n>   ¦b { B }\n> %%\n> s : a { 0 }\n",
        ),
        (
            "a.y",
            "%union { int a; char b; }\n%token <a> A\n%%\ns: A t;\nt: 'x'\n /* c */ 'y' {\n  f(¦$<b>0);\n};",
        ),
        ("a.lemon", "%token A. // one\n%token ¦B.\ns ::= A.\n"),
        ("a.bnf", "%token a ¦b\nS -> a"),
    ];
    for (file_name, text) in fixtures {
        let (title, text) = fixed(file_name, text).pop().unwrap();
        assert!(title.starts_with("Allow"), "{title}");
        assert_eq!(findings(&open(file_name, &text).0, ""), "", "{text}");
    }
}
