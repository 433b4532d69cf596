use expect_test::{Expect, expect};

use super::read;
use crate::Dialect;
use crate::scan::testing::{references, summary};

#[track_caller]
fn check(dialect: Dialect, text: &str, expected: Expect) {
    expected.assert_eq(&summary(text, dialect));
}

#[test]
fn byacc_takes_an_undefined_name_for_a_token() {
    check(
        Dialect::Byacc,
        "%TOKEN\n%< a$b,\n%%\ns: a$b \"+\" '+' other = { $9; };",
        expect![[r#"
        $accept -> s $end  «s»
        s -> a$b '+' '+' other  «a$b "+" '+' other»
        Warning implicit-token «other»: `other` has no rule and no declaration, so Berkeley Yacc takes it for a token
        Warning value-out-of-range «$9»: `$9` is out of range: only 4 symbols come before this action
    "#]],
    );
}

#[test]
fn goyacc_reads_runes_and_raw_strings() {
    check(
        Dialect::Goyacc,
        "%token größe\n%%\ns: größe '世' { a := `it's\n{}`; b := '}' };",
        expect![[r#"
            $accept -> s $end  «s»
            s -> größe '世'  «größe '世'»
        "#]],
    );
    check(
        Dialect::Goyacc,
        "%%\ns: 'a' { a := `}` };",
        expect![[r#"
        $accept -> s $end  «s»
        s -> 'a'  «'a'»
        Warning stray-character «}»: goyacc counts this brace too, and so misses the end of the block
    "#]],
    );
}

#[test]
fn the_fork_of_goyacc_is_told_by_an_alias_or_its_own_directives() {
    check(
        Dialect::Goyacc,
        "%token eq \"=\" or \"OR\"\n%%\ns: \"=\" \"OR\" '世';",
        expect![[r#"
        $accept -> s $end  «s»
        s -> eq or '世'  «"=" "OR" '世'»
    "#]],
    );
    check(
        Dialect::Goyacc,
        "%precedence A\n%error-verbose\n%%\ns: A;",
        expect![[r#"
        $accept -> s $end  «s»
        s -> A [A]  «A»
    "#]],
    );
    check(
        Dialect::Goyacc,
        "%token eq \"=\"\n%%\ns: eq \"=\";",
        expect![[r#"
        $accept -> s $end  «s»
        s -> eq "="  «eq "="»
    "#]],
    );
}

#[test]
fn the_description_of_a_nonterminal_is_no_token() {
    let syntax = read("%type <a> s \"statement\"\n%%\ns: { $$ = 1 };", Dialect::Goyacc);
    assert_eq!(syntax.problems, []);
    assert!(syntax.symbols.iter().all(|it| !it.name.contains("statement")));
}

#[test]
fn byacc_arguments_and_trial_actions_get_one_notice() {
    let text = "%type <a> s t(<a>)\n%%\ns: t($1, \")\") [ a[0]; ] t(0) { $$ = $3; };\nt($x): 'a';";
    check(
        Dialect::Byacc,
        text,
        expect![[r#"
        Information not-analysed «(<a>)»: inherited attributes and trial actions are not analysed, so conflicts and values are not checked; navigation still works
    "#]],
    );
}

#[test]
fn grmtools_keeps_tokens_and_rules_apart() {
    let text = "%token INT\n%left PLUS\n%expect-unused spare\n%parse-param a: &'a {\n%%\n\
                e -> Result<a::B<'a>, ()>: e 'PLUS' \"e\" { f::<'a>(r#\"\"{}\"#, '\"', $1, $span) } | \"INT\" INT;\n\
                spare -> (): ;";
    check(
        Dialect::Grmtools,
        text,
        expect![[r#"
        $accept -> e $end  «e»
        e -> e 'PLUS' "e"  «e 'PLUS' "e"»
        e -> INT INT  «"INT" INT»
        spare ->  «:»
    "#]],
    );
    let syntax = read(text, Dialect::Grmtools);
    assert_eq!(&text[syntax[syntax.rules[0].lhs].value_type.unwrap()], "Result<a::B<'a>, ()>");
    assert!(syntax[syntax.rules[1].lhs].may_be_unused);
}

#[test]
fn lrama_expands_parameters_and_inlines() {
    let text = "%token N RUBY_TOKEN(N) \"n\"\n%rule pair(X, Y): X {} Y\n%rule %inline op: '+' | '-'\n%%\n\
                s: pair(N, list) op N?; list: N+;";
    check(
        Dialect::Lrama,
        text,
        expect![[r#"
        $accept -> s $end  «s»
        s -> pair(N,list) '+' option(N)  «pair(N, list) op N?»
        s -> pair(N,list) '-' option(N)  «pair(N, list) op N?»
        list -> nonempty_list(N)  «N+»
        pair(N,list) -> N $@1(N,list) list  «X {} Y»
        option(N) ->  «N?»
        option(N) -> N  «N?»
        nonempty_list(N) -> N  «N+»
        nonempty_list(N) -> nonempty_list(N) N  «N+»
        $@1(N,list) ->  «{}»
    "#]],
    );
}

#[test]
fn lrama_has_indices_and_trailing_tags() {
    let text = "%union { int n; }\n%type <n> s\n%%\ns: 'a'?[x] <n> { $$ = 1; }<n> 'b' { $$ = $x + $2 + $:3; };";
    expect![[r#"
        $$ Element(1)
        $$ Lhs
        $x Element(0)
        $2 Element(1)
        $:3 Element(2)
    "#]]
    .assert_eq(&references(text, Dialect::Lrama));
}

#[test]
fn every_directive_that_is_offered_is_read() {
    for dialect in [
        Dialect::Bison,
        Dialect::Byacc,
        Dialect::ByaccJ,
        Dialect::Goyacc,
        Dialect::Grmtools,
        Dialect::Lrama,
    ] {
        for directive in dialect.generator().directives {
            let problems = read(directive.name, dialect).problems;
            assert!(
                problems.iter().all(|it| it.kind != crate::ProblemKind::UnknownDirective),
                "{}",
                directive.name
            );
        }
    }
}
