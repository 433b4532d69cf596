use expect_test::{Expect, expect};

use crate::Dialect;
use crate::scan::testing::references;

#[track_caller]
fn check(text: &str, expected: Expect) {
    expected.assert_eq(&references(text, Dialect::Bison));
}

#[test]
fn positions_count_mid_rule_actions() {
    check(
        r#"%% s: 'a' { $$ = $1; } 'b' { $$ = $2 + @3 + $0 + $-1 + $4; "$9"; /* $9 */ };"#,
        expect![[r#"
            $$ Element(1)
            $1 Element(0)
            $$ Lhs
            $2 Element(1)
            @3 Element(2)
            $0 Below(0)
            $-1 Below(1)
            $4 Unresolved
            Error value-out-of-range «$4»: `$4` is out of range: only 3 symbols come before this action
        "#]],
    );
}

#[test]
fn names_stop_at_a_dot_or_a_dash() {
    check(
        "%% s[r]: t t[x] a.b { $r = $x.y + $x->z + $[a.b] + @x; }; t:; a.b:;",
        expect![[r#"
        $r Lhs
        $x Element(1)
        $x Element(1)
        $[a.b] Element(2)
        @x Element(1)
    "#]],
    );
}

#[test]
fn names_that_mean_nothing_or_too_much() {
    check(
        "%% s: s t[x] { $s; } a.b { $s; $t; $a.b; $u; } |; t:; a.b:;",
        expect![[r#"
        $s Element(0)
        $s Unresolved
        $t Unresolved
        $a Unresolved
        $u Unresolved
        Warning ambiguous-reference «$s»: `$s` means `$1`, but looks like another name
        Error ambiguous-reference «$s»: `$s` is ambiguous: it could be `$$` or `$1`
        Error invalid-reference «$t»: `$t` is not valid here: `t` is called `x` in this alternative
        Error invalid-reference «$a»: `$a.b` is not valid here: a name with a dot or a dash needs brackets, as in `$[a.b]`
        Error invalid-reference «$u»: `$u` is not valid here: nothing in this alternative has that name
    "#]],
    );
    check(
        "%% s: { $s; $t; } t; t:;",
        expect![[r#"
        $s Unresolved
        $t Unresolved
        Error invalid-reference «$s»: `$s` is not valid here: `s` has no value yet in a mid-rule action
        Error invalid-reference «$t»: `$t` is not valid here: `t` has no value yet in a mid-rule action
    "#]],
    );
}

#[test]
fn one_tag_makes_every_value_need_a_type() {
    check(
        "%token <n> N %% s: {} N t ';' { $$ = $0 + $1 + $2 + $3 + $4 + $<n>1 + @4; }; t:;",
        expect![[r#"
            $$ Lhs
            $0 Below(0)
            $1 Element(0)
            $2 Element(1)
            $3 Element(2)
            $4 Element(3)
            $<n>1 Element(0)
            @4 Element(3)
            Error untyped-value «$$»: `$$` has no type: give `s` one with `%type <type>`
            Error untyped-value «$0»: `$0` has no type: it lies before this rule, so write `$<type>0`
            Error untyped-value «$1»: `$1` has no type: it is the value of a mid-rule action, so write `$<type>1`
            Error untyped-value «$3»: `$3` has no type: give `t` one with `%type <type>`
            Error untyped-value «$4»: `$4` has no type: give `';'` one with `%token <type>`
        "#]],
    );
    check(
        "%define api.value.type union %% s: 'a' { $$ = $1; };",
        expect![[r#"
        $$ Lhs
        $1 Element(0)
    "#]],
    );
}

#[test]
fn default_actions_need_equal_types() {
    check(
        "%token <a> A <b> B %type <a> s %% s: A B | B | 'c' | %empty;",
        expect![[r#"
        Warning type-clash «B»: `s` has the type `a`, but without an action it takes the value of `B`, which has the type `b`
        Warning type-clash «'c'»: `s` has the type `a`, but without an action it takes the value of `'c'`, which has no type
        Warning unset-value «%empty»: `s` has the type `a`, but this empty alternative gives it no value
    "#]],
    );
}

#[test]
fn a_result_that_is_never_set() {
    check(
        "%type <a> s t %% s: t { $$ = $1; }; t: 'a' { f(); } | t 'b' { f(); } | 'c' { YYERROR; } | 'd' { SET(1); } | 'e' {} | 'f' { MY_YYABORT; } | 'g' { report_error(); };",
        expect![[r#"
            $$ Lhs
            $1 Element(0)
            Hint unset-value «{»: this action never mentions `$$`, but the value of `t` is read elsewhere
        "#]],
    );
    check(
        "%destructor {} <a> %type <a> s %% s: 'a' {} | s s { $$ = $1; } | 'b' { yyval.a = 1; };",
        expect![[r#"
            $$ Lhs
            $1 Element(0)
            Warning unset-value «{»: this action never mentions `$$`, but the value of `s` has a `%destructor`
            Warning unused-value «s»: no action uses `$2`, and the `%destructor` of `s` is not run on a reduction
        "#]],
    );
    check(
        "%{\n#define set() yyval.a = 1\n%} %destructor {} <a> %type <a> s %% s: 'a' { set(); };",
        expect![[""]],
    );
}
