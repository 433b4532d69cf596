use expect_test::expect;

use crate::Dialect::Jison;
use crate::scan::testing::{problems, references, summary, survives_editing};

#[test]
fn quotes_make_no_difference_and_the_first_ranked_token_counts() {
    let text = "%token N\n%left '+', IN\n%right \"?\"\n%%\ne: e \"+\" 'e' '?' | 'N';\nf: e;\ne: N 'IN' %prec '?';";
    expect![[r#"
        $accept -> e $end  «e»
        e -> e '+' e "?" ['+']  «e "+" 'e' '?'»
        e -> N  «'N'»
        e -> N IN ["?"]  «N 'IN'»
        f -> e  «e»
    "#]]
    .assert_eq(&summary(text, Jison));
}

#[test]
fn each_operator_of_ebnf_has_a_rule_of_its_own() {
    let text = "%ebnf\n%%\ns: A* (B C) (A | B)+ A* | (',' A)? | A+[list] B | A+[list] C;";
    expect![[r#"
        $accept -> s $end  «s»
        s -> A* B C (A|B)+ A*#2  «A* (B C) (A | B)+ A*»
        s -> (','·A)?  «(',' A)?»
        s -> A+ B  «A+[list] B»
        s -> A+ C  «A+[list] C»
        A* ->  «A*»
        A* -> A* A  «A*»
        (A|B) -> A  «(A | B)»
        (A|B) -> B  «(A | B)»
        (A|B)+ -> (A|B)  «(A | B)+»
        (A|B)+ -> (A|B)+ (A|B)  «(A | B)+»
        A*#2 ->  «A*»
        A*#2 -> A*#2 A  «A*»
        (','·A)? ->  «(',' A)?»
        (','·A)? -> ',' A  «(',' A)?»
        A+ -> A  «A+»
        A+ -> A+ A  «A+»
    "#]]
    .assert_eq(&summary(text, Jison));
}

#[test]
fn values_by_number_and_by_name() {
    let text = "%ebnf\n%%\ne: e '+' e[right] e { $$ = [$e, $e2, $right, $other, @1, @$, $5, '$9']; /* $8 */ }\n\
        | (A B) C -> $3 + $0\n;";
    expect![[r#"
        $$ Lhs
        $e Element(0)
        $e2 Element(3)
        $right Element(2)
        @1 Element(0)
        @$ Lhs
        $5 Unresolved
        -> Lhs
        $3 Element(1)
        $0 Below(0)
        Warning value-out-of-range «$5»: `$5` is always `undefined`: the alternative has 4 symbols
    "#]]
    .assert_eq(&references(text, Jison));
}

#[test]
fn every_form_of_action_ends_where_jison_ends_it() {
    let text = "%lex\n%%\n\"}\" return '}'\n/lex\n%{ } %}\n%%\n\
        a: A { x.replace(/[}']/, \"}\") // }\n } | B {{ { }} | C %{ } %} | D -> {;\n;\nb: A;\n%%\n{";
    expect![[r#"
        rules: a/4 b/1
    "#]]
    .assert_eq(&problems(text, Jison));
}

#[test]
fn mistakes_are_named() {
    let cases = [
        "%%\ns: A\nt: B;",
        "%%\ns: A -> $1;\nt: B;",
        "%%\ns: A { } B | A { } %prec X;",
        "%%\ns: A* | e + e | %empty { f() }\n | 'a b' %prec X;\ne: A;",
        "%%\ns: A B exrp; expr: A;",
        "%start t\n%%\ns: A;",
        "%lex\n%%\ns: A;",
        "%ebnf\n%%\ns: (A | B;\nt: A;",
    ];
    expect![[r#"
        Error syntax-error «A»: expected `;` after `A`
        rules: s/1 t/1
        Error syntax-error «-> $1;»: expected `;` after `-> $1;`
        rules: s/1 t/1
        Error syntax-error «B»: in Jison, an action must end its alternative
        rules: s/2
        Warning ignored-text «*»: Jison skips `*` without `%ebnf`. For a token, write `'*'`
        Warning ignored-text «+»: Jison skips `+` without `%ebnf`. For a token, write `'+'`
        Warning ignored-text «%empty { f() }»: Jison does not know this directive, and skips the rest of the line
        Warning invalid-literal «'a b'»: Jison splits a string at its spaces, so this is not one token
        Warning invalid-annotation «%prec X»: `X` has no precedence, so Jison ignores this
        rules: s/4 e/1
        Warning implicit-token «exrp»: `exrp` has no rule, so Jison takes it for a token
        rules: s/1 expr/1
        Error invalid-declaration «t»: `t` is a token, so it cannot be a start symbol
        rules: s/1
        Error syntax-error «%lex»: this `%lex` is never closed
        rules: s/1
        Error syntax-error «(»: this `(` is never closed
        rules: s/1 t/1
    "#]].assert_eq(&cases.map(|it| problems(it, Jison)).concat());
}

#[test]
fn half_typed_files_are_read_whole() {
    let sample = include_str!("../../../../tests/grammars/dialects/jison.y");
    survives_editing(sample, Jison);
    survives_editing("%ebnf\n%%\ns: (A[a] | B+)* C?[c] { $a; $C1 } | () -> @-1\n;", Jison);
}
