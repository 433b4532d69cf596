use expect_test::{Expect, expect};

use super::{fixed, read};
use crate::scan::testing::summary;
use crate::{Dialect, Method, SymbolId};

#[track_caller]
fn check(text: &str, expected: Expect) {
    expected.assert_eq(&summary(text, Dialect::Bison));
}

fn numbering(text: &str) -> String {
    let syntax = read(text, Dialect::Bison);
    syntax.numbering.iter().map(|&it| &*syntax[it].name).collect::<Vec<_>>().join(" ")
}

#[test]
fn mid_rule_actions_come_before_their_rule() {
    check(
        "%%\ns: {} 'a' { $$ = 1; } {} 'b' {} | %empty;",
        expect![[r#"
        $accept -> s $end  «s»
        $@1 ->  «{}»
        @2 ->  «{ $$ = 1; }»
        $@3 ->  «{}»
        s -> $@1 'a' @2 $@3 'b'  «{} 'a' { $$ = 1; } {} 'b'»
        s ->  «%empty»
    "#]],
    );
}

#[test]
fn a_rule_takes_the_precedence_of_its_last_token() {
    check(
        "%left '+' NEG\n%%\ne: e '+' e | '+' e '!' | '-' e %prec NEG |;",
        expect![[r#"
        $accept -> e $end  «e»
        e -> e '+' e ['+']  «e '+' e»
        e -> '+' e '!'  «'+' e '!'»
        e -> '-' e [NEG]  «'-' e»
        e ->  «|»
    "#]],
    );
}

#[test]
fn all_spellings_of_a_token_are_one_symbol() {
    check(
        r#"%left "or" %token OR "or" END 0 %% s: OR "or" '\n' '\012' END;"#,
        expect![[r#"
        $accept -> s END  «s»
        s -> OR OR '\n' '\n' END  «OR "or" '\n' '\012' END»
    "#]],
    );
}

#[test]
fn each_start_symbol_gets_a_switching_token() {
    check(
        "%start a b\n%%\na: 'x'; b: a;",
        expect![[r#"
        $accept -> YY_PARSE_a a $end  «a»
        $accept -> YY_PARSE_b b $end  «b»
        a -> 'x'  «'x'»
        b -> a  «a»
    "#]],
    );
}

#[test]
fn symbols_are_numbered_by_where_they_are_declared() {
    assert_eq!(
        numbering("%left A B %token C B %% s: t A {} u; u:; t:;"),
        "$end error A C B $accept s $@1 u t"
    );
    assert_eq!(numbering(r#"%left "z" %token B Z "z" %% s:;"#), "$end error Z B $accept s");
}

#[test]
fn an_expectation_before_a_later_symbol_belongs_to_the_mid_rule_action() {
    let syntax = read("%%\ns: 'a' %expect 2 {} 'b' %expect 1;", Dialect::Bison);
    let count = |it: &crate::Production| Some(it.expect.as_ref()?.shift_reduce?.count);
    assert_eq!(syntax.productions.iter().map(count).collect::<Vec<_>>(), [None, Some(2), Some(1)]);
}

#[test]
fn options_are_noted() {
    let text = "%define lr.type ielr %define api.value.type {double} %expect 3 %expect-rr 1\n\
                %token END 0 /* c */\n\n%% s:;";
    let syntax = read(text, Dialect::Bison);
    assert_eq!(syntax.options.method.unwrap().0, Method::Ielr);
    assert_eq!(&text[syntax.options.default_type.unwrap()], "double");
    assert_eq!(syntax.options.expect.shift_reduce.unwrap().count, 3);
    assert!(syntax.options.expect.reduce_reduce.is_none());
    assert_eq!(syntax[SymbolId::END].name, "END");
    assert_eq!(&text[syntax.declarations_end.into()..], "\n%% s:;");
}

#[test]
fn the_members_of_a_union_are_its_tags() {
    let tags = |union: &str, dialect| {
        let text = format!("%union {{{union}}} %% s:;");
        let tags = read(&text, dialect).options.tags.into_iter();
        tags.map(|it| &text[it]).collect::<Vec<_>>().join(" ")
    };
    let c = "int a, *b; /* x; */ struct { int y; } c; char d[8]; std::map<int, z> *e; int (*f)(int, int); int g : 1;";
    assert_eq!(tags(c, Dialect::Bison), "a b c d e f g");
    assert_eq!(tags("char a[1 << 2]; int b;", Dialect::Bison), "a b");
    assert_eq!(tags("\n a int // x\n b, c []*ast.Node\n", Dialect::Goyacc), "a b c");
}

#[test]
fn old_spellings_have_fixes() {
    let old = "%pure_parser\n%name-prefix=\"zz\"\n%error-verbose\n%no_lines\n%output = \"a.c\"\n%term A\n\
               %define api.push_pull both\n%define lr.type \"ielr\"\n%%\ns: A;\n";
    expect![[r#"
        %define api.pure
        %define api.prefix {zz}
        %define parse.error verbose
        %no-lines
        %output "a.c"
        %token A
        %define api.push-pull both
        %define lr.type ielr
        %%
        s: A;
    "#]]
    .assert_eq(&fixed(old));
    assert_eq!(read(&fixed(old), Dialect::Bison).problems, []);
}

#[test]
fn a_variable_is_an_error_only_where_no_skeleton_could_want_it() {
    check(
        "%define api.pur\n%define mine\n%define api.namespace {a}\n%define lr.type iel\n%%\ns:;",
        expect![[r#"
            $accept -> s $end  «s»
            s ->  «:»
            Error invalid-declaration «api.pur»: Bison's own skeletons have no variable `api.pur`; did you mean `api.pure`?
            Warning invalid-declaration «mine»: Bison's own skeletons have no variable `mine`, and refuse it
            Error invalid-declaration «iel»: `lr.type` must be one of `lalr`, `ielr`, `canonical-lr`, `lr(0)`
        "#]],
    );
    check(
        "%skeleton \"mine.m4\"\n%define api.pur\n%code mine {}\n%%\ns:;",
        expect![[r#"
        $accept -> s $end  «s»
        s ->  «:»
    "#]],
    );
}

#[test]
fn the_command_line_sets_what_a_define_would() {
    let options = crate::ReadOptions {
        defines: vec!["lr.default-reduction=accepting".to_owned()],
        forced_defines: vec!["parse.lac=none".to_owned()],
        ..Default::default()
    };
    let options = crate::read("%define parse.lac full %% s:;", Dialect::Bison, &options).options;
    assert!(matches!(options.default_reductions, Some(crate::DefaultReductions::Accepting)));
    assert!(!options.checks_lookahead);
}
