use expect_test::{Expect, expect};

use super::{at_range, shown};
use crate::assists::{Refused, extract, inline};

/// Inlines at a cursor, and extracts a selection.
fn check(file_name: &str, text: &str, expected: Expect) {
    let (analysis, range) = at_range(file_name, text);
    let refactor = if range.is_empty() { inline } else { extract };
    expected.assert_eq(&match refactor(&analysis, range) {
        Some(Ok(fix)) => shown(&analysis, &fix),
        Some(Err(Refused { title, reason })) => format!("{title}: {reason}"),
        None => "nothing".to_owned(),
    });
}

#[test]
fn inlining_renumbers_and_keeps_comments() {
    check(
        "a.y",
        "%token A B\n%%\ns:\n    A x B { f($1, $3, @3); }\n  | B\n  ;\n\n// About x.\n¦x:\n    /* nothing */\n  | A A // twice\n  ;\n\
         ",
        expect![[r#"
            Inline `x`
                    A B { f($1, $2, @2); }
                  | A A A B { f($1, $4, @4); }
                  | B
                  ;

                // About x.
                // twice
        "#]],
    );
}

#[test]
fn inlining_one_use_keeps_the_rule() {
    check(
        "a.y",
        "%token A B\n%%\ns: A ¦x | B x;\nx: A | B;\n",
        expect![[r#"
        Inline `x` here
            s: A A | A B | B x;
    "#]],
    );
}

#[test]
fn simple_values_move_into_the_host() {
    check(
        "a.y",
        "%union { int n; }\n%token <n> A B\n%type <n> s x\n%%\n\
         s: x ';' B { $$ = f($1, $3); };\n\
         ¦x: %empty { $$ = 0; } | '(' A ')' { $$ = $2; } | B;\n",
        expect![[r#"
            Inline `x`
                %type <n> s
                %%
                s: ';' B { $$ = f(0, $2); }
                 | '(' A ')' ';' B { $$ = f($2, $5); }
                 | B ';' B { $$ = f($1, $3); };
        "#]],
    );
}

#[test]
fn other_actions_run_where_they_did() {
    check(
        "a.y",
        "%union { int n; }\n%token <n> A B\n%type <n> s x\n%%\n\
         s: B x[value] A { $$ = $value + $A; };\n\
         ¦x[sum]: A[left] '+' A { $sum = max($left, $3); };\n",
        expect![[r#"
            Inline `x`
                %type <n> s
                %%
                s: B A '+' A <n>{ $$ = max($2, $4); } A { $$ = $5 + $6; };
        "#]],
    );
    check(
        "a.y",
        "%union { int n; }\n%token <n> A B\n%type <n> s x\n%%\ns: x | B;\n\
         ¦x: A A { $$ = $1 * $2; };\n",
        expect![[r#"
            Inline `x`
                %type <n> s
                %%
                s: A A { $$ = $1 * $2; } | B;
        "#]],
    );
}

#[test]
fn inlining_keeps_precedence() {
    check(
        "a.y",
        "%token N\n%left '+'\n%%\ne: N | e '+' e | e '+' '[' ¦x e;\nx: ']';\n",
        expect![[r#"
            Inline `x`
                e: N | e '+' e | e '+' '[' ']' e;
        "#]],
    );
    check(
        "a.y",
        "%token N\n%left '+'\n%%\ne: N | e '+' ¦x e;\nx: '!';\n",
        expect![[r#"
        Inline `x`
            e: N | e '+' '!' e %prec '+';
    "#]],
    );
    check(
        "a.y",
        "%token N\n%left '+'\n%left '*'\n%%\ne: N | e op e;\n¦op: '+' | '*';\n",
        expect![[r#"
            Inline `op` (removes 2 conflicts)
                e: N | e '+' e | e '*' e;
        "#]],
    );
}

#[test]
fn inlining_is_refused_with_a_reason() {
    check(
        "a.y",
        "%token A\n%%\ns: x;\n¦x: A | x A;\n",
        expect!["Inline `x` everywhere: It is recursive."],
    );
    check(
        "a.y",
        "%token A\n%%\ns: x y;\n¦x: A A;\ny: A { f($0); };\n",
        expect!["Inline `x`: An action reads below its rule, as by $0."],
    );
    check(
        "a.y",
        "%token A\n%%\ns: x { f(@1); };\n¦x: A A;\n",
        expect![[r#"
            Inline `x`
                s: A A { YYLTYPE x_location; YYLLOC_DEFAULT(x_location, (&@0), 2); f(x_location); };
        "#]],
    );
    check(
        "a.y",
        "%token A\n%%\ns: x { f($1->next); };\n¦x: A { $$ = NULL; };\n",
        expect![[r#"
            Inline `x`
                s: A { YYSTYPE x_value = NULL; f(x_value->next); };
        "#]],
    );
    check(
        "a.y",
        "%token A\n%destructor { free($$); } x\n%%\ns: x;\n¦x: A;\n",
        expect!["Inline `x`: A declaration such as %destructor names it."],
    );
    check(
        "a.y",
        "%token A B\n%%\ns: x x x x x x x x x x;\n¦x: A | B;\n",
        expect!["Inline `x` everywhere: It would write more than 1,000 alternatives."],
    );
}

#[test]
fn inlining_in_other_dialects() {
    check(
        "a.bnf",
        "S -> a X b\n¦X -> c | ε\n",
        expect![[r#"
        Inline `X`
            S -> a c b | a b
    "#]],
    );
    check(
        "a.y",
        "%name P\ns ::= A x(X) B(Y). { f(X, Y); }\n¦x(R) ::= . { R = 0; }\n\
         x(R) ::= C(V). { R = V; }\n",
        expect![[r#"
            Inline `x`
                s ::= A B(Y). { f(0, Y); }
                s ::= A C(V) B(Y). { f(V, Y); }
        "#]],
    );
    check(
        "a.mly",
        "%token <int> A\n%token EOF\n%start <int option> main\n%%\nmain: o = x; EOF { o }\n\
         ¦x: { None } | a = A { Some a }\n",
        expect![[r#"
            Inline `x`
                main: EOF { None } | a = A; EOF { (Some a) }
        "#]],
    );
    check(
        "a.y",
        "%name parse\n%tokentype { T }\n%token a { A }\n%%\ns : x a { f $1 $2 }\n\n\
         ¦x :: { Maybe T }\nx : { Nothing }\n  | a a { Just $2 }\n",
        expect![[r#"
            Inline `x` (removes 1 conflict, accepts more)
                s : a { f Nothing $1 } | a a a { f (Just $2) $3 }

        "#]],
    );
}

#[test]
fn extracting_passes_the_value_on() {
    check(
        "a.y",
        "%union { int n; }\n%token <n> A B\n%type <n> s\n%%\n\
         s: B ¦'(' /* inner */ A[n] ')'¦ B { $$ = $n + $5; };\n",
        expect![[r#"
            Extract into `s_part`
                %type <n> s_part
                %%
                s: B s_part[n] B { $$ = $n + $3; };
                s_part: '(' /* inner */ A ')' { $$ = $2; };
        "#]],
    );
    check(
        "a.y",
        "%token A B\n%%\ns\n  : ¦A B¦ A { f($3); }\n  | B\n  ; // end\n",
        expect![[r#"
        Extract into `s_part`
              : s_part A { f($2); }
              | B
              ; // end

            s_part
              : A B
              ;
    "#]],
    );
}

#[test]
fn extracting_keeps_precedence() {
    check(
        "a.y",
        "%token N\n%left '+'\n%%\ne: N | e ¦'+'¦ e;\n",
        expect![[r#"
        Extract into `e_part`
            e: N | e e_part e %prec '+';
            e_part: '+';
    "#]],
    );
}

#[test]
fn extracting_is_refused_with_a_reason() {
    check(
        "a.y",
        "%token A\n%%\ns: ¦A A¦ A { f($1, $2); };\n",
        expect!["Extract into a new nonterminal: The actions read more than one of its values."],
    );
    check(
        "a.y",
        "%token A\n%%\ns: ¦A { f(); } A¦;\n",
        expect!["Extract into a new nonterminal: It holds an action."],
    );
    check("a.y", "%token A\n%%\ns: ¦A | A¦ A;\n", expect!["nothing"]);
}

#[test]
fn extracting_in_other_dialects() {
    check(
        "a.bnf",
        "S -> a ¦b c¦ d\n",
        expect![[r#"
        Extract into `S_part`
            S -> a S_part d
            S_part -> b c
    "#]],
    );
    check(
        "a.y",
        "%name P\ns ::= ¦A B¦ C(X). { f(X); }\n",
        expect![[r#"
        Extract into `s_part`
            s ::= s_part C(X). { f(X); }
            s_part ::= A B.
    "#]],
    );
    check(
        "a.mly",
        "%token <int> A\n%token L EOF\n%start <int> main\n%%\nmain: ¦L; a = A¦; EOF { a }\n",
        expect![[r#"
            Extract into `main_part`
                main: a = main_part; EOF { a }
                main_part: L; A { $2 }
        "#]],
    );
}

#[test]
fn the_default_value_is_not_lost() {
    check(
        "a.y",
        "%token A B\n%%\ns: A x { use($2); };\n¦x: B { $$ += 1; };\n",
        expect![[r#"
        Inline `x`
            s: A B { YYSTYPE x_value = $2; x_value += 1; use(x_value); };
    "#]],
    );
    check(
        "a.y",
        "%token A B\n%%\ns: A x { use($2); };\n¦x: B { if ($1) $$ = 2; };\n",
        expect![[r#"
            Inline `x`
                s: A B { YYSTYPE x_value = $2; if ($2) x_value = 2; use(x_value); };
        "#]],
    );
    check(
        "a.y",
        "%token A B\n%%\ny: x A { $$ += 1; };\n¦x: A B { $$ = $2; };\n",
        expect![[r#"
        Inline `x`
            y: A B A { $$ = $2; $$ += 1; };
    "#]],
    );
}

#[test]
fn arithmetic_is_put_in_parentheses() {
    check(
        "a.y",
        "%token A S\n%%\ns: A A x { $$ = $1 - $3; };\n¦x: { $$ = 0; } | S { $$ = $1*2; };\n",
        expect![[r#"
            Inline `x`
                s: A A { $$ = $1 - 0; } | A A S { $$ = $1 - ($3*2); };
        "#]],
    );
}

#[test]
fn a_whole_alternative_takes_its_action_along() {
    check(
        "a.y",
        "%union { int n; }\n%token <n> A\n%type <n> s\n%%\ns: ¦A A A { $$ = f($2, $3); }¦;\n",
        expect![[r#"
            Extract into `s_part`
                %type <n> s_part
                %%
                s: s_part;
                s_part: A A A { $$ = f($2, $3); };
        "#]],
    );
}

#[test]
fn a_rule_gets_a_type_where_all_have_one() {
    check(
        "a.y",
        "%start S\n%%\nS -> u8: ¦'a' 'b'¦ T { $3 };\nT -> u8: 'c' { 1 };\n",
        expect![[r#"
            Extract into `S_part`
                S -> u8: S_part T { $2 };
                S_part -> () : 'a' 'b' { () };
        "#]],
    );
    check(
        "a.y",
        "%start S\n%actiontype u8\n%%\nS: ¦'a' 'b'¦ T { $3 };\nT: 'c' { 1 };\n",
        expect!["Extract into a new nonterminal: The new rule would need an action."],
    );
}
