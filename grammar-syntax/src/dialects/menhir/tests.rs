use expect_test::{Expect, expect};

use crate::Dialect;
use crate::scan::testing::{problems, references, summary, survives_editing};

const SAMPLE: &str = include_str!("../../../../tests/grammars/dialects/menhir.mly");

fn with_tokens(rules: &str) -> String {
    format!("%left \"b\" P\n%token A B \"b\"\n%start <[> `T] -> t> s\n%%\n{rules}")
}

fn check(rules: &str, expected: Expect) {
    expected.assert_eq(&summary(&with_tokens(rules), Dialect::Menhir));
}

fn check_problems(texts: &[&str], expected: Expect) {
    let all = texts.iter().map(|it| problems(&with_tokens(it), Dialect::Menhir));
    expected.assert_eq(&all.collect::<String>());
}

#[test]
fn sample() {
    expect![[r#"
        $accept -> program  «program»
        program -> stmt EOF  «s = stmt EOF»
        stmt -> SHOW separated_nonempty_list(COMMA,expr)  «SHOW values = separated_nonempty_list(",", expr)»
        stmt -> IF expr THEN stmt  «IF c = expr THEN s = stmt»
        stmt -> IF expr THEN stmt ELSE stmt  «IF c = expr THEN s = stmt ELSE t = stmt»
        expr -> expr PLUS expr [PLUS]  «a = expr f = operator b = expr»
        expr -> expr TIMES expr [TIMES]  «a = expr f = operator b = expr»
        expr -> number  «n = number»
        number -> option(MINUS) NUMBER  «sign = "-"?; n = NUMBER»
        separated_nonempty_list(COMMA,expr) -> expr  «separated_nonempty_list(",", expr)»
        separated_nonempty_list(COMMA,expr) -> expr COMMA separated_nonempty_list(COMMA,expr)  «separated_nonempty_list(",", expr)»
        option(MINUS) ->  «"-"?»
        option(MINUS) -> MINUS  «"-"?»
    "#]].assert_eq(&summary(SAMPLE, Dialect::Menhir));
    survives_editing(SAMPLE, Dialect::Menhir);
    survives_editing(SAMPLE, Dialect::Ocamlyacc);
}

#[test]
fn alternatives_share_an_action_and_its_precedence() {
    check(
        "s: x = A | x = \"b\"; { x } %prec P [@name n] | | A A { () };;",
        expect![[r#"
        $accept -> s  «s»
        s -> A [P]  «x = A»
        s -> B [P]  «x = "b"»
        s ->  «|»
        s -> A A  «A A»
    "#]],
    );
}

#[test]
fn anonymous_rules_in_both_syntaxes() {
    let text =
        "s: f(A) f(B) t {}\nf(X): list(A B {} | B {}) {}\nlet t := (x, _) = midrule(A | B; A); <F>";
    check(
        text,
        expect![[r#"
        $accept -> s  «s»
        s -> f(A) f(B) t  «f(A) f(B) t»
        t -> midrule(<A·…>)  «(x, _) = midrule(A | B; A)»
        f(A) -> list(<A·B·…>)  «list(A B {} | B {})»
        f(B) -> list(<A·B·…>)  «list(A B {} | B {})»
        midrule(<A·…>) -> A  «midrule(A | B; A)»
        midrule(<A·…>) -> B A  «midrule(A | B; A)»
        list(<A·B·…>) ->  «list(A B {} | B {})»
        list(<A·B·…>) -> A B list(<A·B·…>) [B]  «list(A B {} | B {})»
        list(<A·B·…>) -> B list(<A·B·…>) [B]  «list(A B {} | B {})»
    "#]],
    );
    survives_editing(&with_tokens(text), Dialect::Menhir);
}

#[test]
fn a_rule_may_hide_one_of_the_library() {
    check(
        "s: separated_list(A, B) loption {}\nloption: A {}",
        expect![[r#"
        $accept -> s  «s»
        s -> loption(separated_nonempty_list(A,B)) loption  «separated_list(A, B) loption»
        loption -> A  «A»
        separated_nonempty_list(A,B) -> B [B]  «separated_list(A, B)»
        separated_nonempty_list(A,B) -> B A separated_nonempty_list(A,B)  «separated_list(A, B)»
        loption(separated_nonempty_list(A,B)) ->  «separated_list(A, B)»
        loption(separated_nonempty_list(A,B)) -> separated_nonempty_list(A,B)  «separated_list(A, B)»
    "#]],
    );
}

#[test]
fn code_may_hold_any_delimiter() {
    check(
        "s: A { (* } \"*)\" *) '}', \"}\n\", (x' : 'a), '\"', '\\'' } /* { */ // {\n%% } (*",
        expect![[r#"
        $accept -> s  «s»
        s -> A  «A»
    "#]],
    );
}

#[test]
fn references_are_variables_and_numbers() {
    let rules = "s: x = A y = A B { x.y, {x = x}, f ~x:$startpos(y), $3, $endpos($0), $1, $4 }
        | pun = A { { pun } }
        let t := ~ = s; { s }";
    expect![[r#"
        x Element(0)
        x Element(0)
        y Element(1)
        $3 Element(2)
        $1 Element(0)
        $4 Unresolved
        s Element(0)
        Error invalid-reference «$1»: this value is named `x`, so Menhir wants it used by that name
        Error value-out-of-range «$4»: `$4` is out of range: the alternative has 3 symbols
    "#]]
    .assert_eq(&references(&with_tokens(rules), Dialect::Menhir));
}

#[test]
fn part_of_a_grammar_has_no_errors() {
    expect![[r#"
        Information not-analysed «e»: without a `%start`, the rules are not checked for conflicts
    "#]]
    .assert_eq(&summary("%%\n%public e: term PLUS {}", Dialect::Menhir));
    expect![[r#"
        $accept -> e  «e»
        e -> PLUS  «PLUS»
        Information not-analysed «e»: tokens such as `PLUS` are not declared here, and are taken to come from another file. That may give them a precedence, so shift/reduce conflicts are only hints
    "#]].assert_eq(&summary("%start <t> e\n%%\ne: PLUS %prec sum {}", Dialect::Menhir));
    check(
        "s: t {}\n%public u: A {}",
        expect![[r#"
            Information not-analysed «s»: `t` has no rule here, so this is taken for one of several files of a grammar and is not checked for conflicts
        "#]],
    );
}

#[test]
fn a_slip_is_told_from_a_part() {
    let cases = [
        ("%token A\n%start <t> s\n%%\ns: A t {}", false),
        ("%token A\n%start <t> s\n%%\ns: A B C D E {}", false),
        ("%token A\n%start <t> s\n%%\ns: A B C D E F t {}", true),
        ("%start <t> s\n%%\ns: A t {}", true),
        ("(* grammar-lsp: part *)\n%token A\n%start <t> s\n%%\ns: A t {}", true),
    ];
    for (text, is_part) in cases {
        assert_eq!(!summary(text, Dialect::Menhir).contains("undefined"), is_part, "{text}");
    }
}

#[test]
fn ocaml_names_may_end_in_primes_and_those_of_ocamlyacc_hold_dollars() {
    let text = "%token A $b\n%start s\n%type <t> s\n%%\ns: A $b { f' '\"' }";
    assert_eq!(problems(text, Dialect::Ocamlyacc), "rules: s/1\n");
}

#[test]
fn ocamlyacc_lacks_the_extensions() {
    let text = "%token a\n%start s\n%type <t> s\n%%\ns: a {}\nt: a* {}\nt: x = a {}\nu: a | a {}";
    expect![[r#"
        Error syntax-error «*»: this is Menhir's syntax, which ocamlyacc lacks
        Error syntax-error «x»: this is Menhir's syntax, which ocamlyacc lacks
        Error syntax-error «|»: expected an action in braces, found `|`
        rules: s/1 t/1 t/1 u/2
    "#]]
    .assert_eq(&problems(text, Dialect::Ocamlyacc));
}

#[test]
fn one_error_at_the_cause() {
    let texts = [
        "s: A\nt: B {}",
        "s: A { match x with\n  | Y -> {\n| B {}\nt: B {}",
        "s: list(A {}\nt: B {}",
        "s: A B ( { $2 } | A { $1 }\nt: B {}",
        "s: A { \"x }\nt: B { \"}\" }\nu: A {}",
        "s: x = {}\nt: B {}",
        "s: A {}\nu\nt: B {}",
        "s: A { \"x }\nt: B {}",
        "s: A {} (* open\nt: B {}",
        "let s := x = A { x }\nlet t := B",
        "let s :=\nlet t := B",
    ];
    check_problems(
        &texts,
        expect![[r#"
            Error syntax-error «A»: expected an action in braces after `A`
            rules: s/1 t/1
            Error syntax-error «{»: this `{` is never closed
            rules: s/2 t/1
            Error syntax-error «(»: this `(` is never closed
            rules: s/1 t/1
            Error syntax-error «(»: this `(` is never closed
            rules: s/1 t/1
            Error syntax-error «{»: this `{` is never closed
            rules: s/1 t/1 u/1
            Error syntax-error «{}»: expected a symbol, found a block of code
            rules: s/1 t/1
            Error syntax-error «u»: expected `:` after `u`
            rules: s/1 t/1
            Error syntax-error «{»: this `{` is never closed
            rules: s/1 t/1
            Error syntax-error «(*»: this `(*` is never closed
            rules: s/1 t/1
            Error syntax-error «{ x }»: expected `;`, found a block of code
            rules: s/1 t/1
            Error syntax-error «:=»: expected a symbol after `:=`
            rules: s/1 t/1
        "#]],
    );
    expect![[r#"
        Error syntax-error «<»: this `<` is never closed
        Error syntax-error «s»: expected `%%` before the rules, found `s`
        rules: s/1
    "#]]
    .assert_eq(&problems("%token <int A\n%start <t> s\ns: {}", Dialect::Menhir));
}

#[test]
fn refuses_what_menhir_refuses() {
    let texts = ["s: t {}\nt: A {}\nt: B {}", "%inline s: A {}", "s: A %prec P {} %prec P"];
    check_problems(
        &texts,
        expect![[r#"
        Error redeclaration «t»: `t` already has a rule; only a `%public` symbol may have several
        rules: s/1 t/1 t/1
        Error invalid-declaration «s»: `s` is parameterised or inlined, so it cannot be a start symbol
        rules: s/1
        Error invalid-annotation «%prec P»: an alternative has only one `%prec`
        rules: s/1
    "#]],
    );
    let text = "%token A \"a\" B \"a\" A\n%start s\n%%\ns: A {}";
    expect![[r#"
        Error redeclaration «"a"»: this is already the alias of `A`
        Error redeclaration «A»: `A` is already declared
        Error invalid-declaration «s»: a start symbol needs a type: `%type <…> s`
        rules: s/1
    "#]]
    .assert_eq(&problems(text, Dialect::Menhir));
}

#[test]
fn ocamlyacc_is_more_lenient() {
    let text = "%token A A\n%left B\n%right B\n%start s\n%type <t> s\n%%
        s: let { {x|\"}|x} }; | B {} | | a.b {}\nlet: A {}\na.b: {}\nlet: B {}";
    expect![[r#"
        $accept -> s  «s»
        s -> let  «let»
        s -> B [B]  «B»
        s -> a.b  «a.b»
        let -> A  «A»
        a.b ->  «:»
        let -> B [B]  «B»
        Warning redeclaration «B»: `B` already has a precedence
    "#]]
    .assert_eq(&summary(text, Dialect::Ocamlyacc));
}

#[test]
fn one_sequence_binds_a_name_once() {
    let texts = [
        "s: x=A x=B {()}",
        "s: x=A option(x=B {()}) | x=B {()}",
        "let s := (x, _) = A; _ = A; x = B; A",
        "let s := ~ = A; ~ = A; ~ = s; ~ = s; <F>",
    ];
    check_problems(
        &texts,
        expect![[r#"
        Error redeclaration «x»: `x` already names a value of this alternative
        rules: s/1
        rules: s/2
        Error redeclaration «x»: `x` already names a value of this alternative
        rules: s/1
        Error redeclaration «s»: `s` already names a value of this alternative
        rules: s/1
    "#]],
    );
}

#[test]
fn merge_functions_ask_for_a_glr_parser() {
    let text = "%token A\n%start <unit> s\n%merge { fun _ x _ -> x }\n%%\n\
        s: t {} | A {}\n%merge { fun () () -> () }\nlet t := A %merge { min }\n";
    let syntax = crate::read(text, crate::Dialect::Menhir, &Default::default());
    assert_eq!(syntax.problems, []);
    assert!(syntax.options.glr && syntax.productions.len() == 4);
}

#[test]
fn a_parameter_may_define_a_record() {
    let text = "%parameter <M : sig type t = { a : int } end>\n%start <unit> s\n%%\ns: {()}";
    assert_eq!(problems(text, Dialect::Menhir), "rules: s/1\n");
}

#[test]
fn the_suffix_of_a_number_is_no_variable() {
    let text = with_tokens("s: l = A { Int32.add l 1l }");
    assert_eq!(references(&text, Dialect::Menhir), "l Element(0)\n");
}
