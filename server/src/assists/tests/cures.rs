//! What `fix --write --unsafe` makes of whole files.

use expect_test::{Expect, expect};
use grammar_syntax::Edit;

use crate::assists::{all_conflict_fixes, fix_all};
use crate::db::Analysis;
use crate::workspace::settings::Settings;

/// The title and the effect of each fix, and then the text.
fn check(file_name: &str, text: &str, expected: Expect) {
    let analysis = Analysis::of(file_name, text, Settings::default());
    let fixed = fix_all(&analysis, true);
    let titles =
        fixed.applied.iter().map(|it| format!("{} [{}]\n", it.fix.title, it.effect.name()));
    expected.assert_eq(
        &(titles.collect::<String>() + fixed.analysis.as_ref().map_or("", |it| it.text())),
    );
}

#[test]
fn code_joins_the_next_action_in_its_layout() {
    check(
        "a.y",
        "%union { int n; char *s; }
%token A B
%type <s> opt_mode
%%
s:
    opt_mode A A
      {
        int used = 1;
        run($1, used);
      }
  | A B
  ;

opt_mode:
    /* empty */ { $$ = mode(); }
  | B
      {
        // Not the default.
        int used = 2;
        $$ = other(used);
      }
  ;
",
        expect![[r#"
            Inline `opt_mode` to accept `A A` (an action runs later) [accepts-more]
            %union { int n; char *s; }
            %token A B
            %%
            s:
                A A
                  {
                    char *opt_mode_value = mode();
                    int used = 1;
                    run(opt_mode_value, used);
                  }
              | B A A
                  {
                    char *opt_mode_value;
                    {
                        // Not the default.
                        int used = 2;
                        opt_mode_value = other(used);
                    }
                    int used = 1;
                    run(opt_mode_value, used);
                  }
              | A B
              ;

        "#]],
    );
}

#[test]
fn a_value_without_a_type_of_its_own_is_a_member() {
    check(
        "a.y",
        "%token A B\n%type <text> x\n%%\ns: x A { enter(); } A { use($1); } | A B;\n\
         x: { $$.start = 0; $$.length = 0; } | B { $$ = $<text>1; };\n",
        expect![[r#"
            Inline `x` to accept `A A` [accepts-more]
            %token A B
            %%
            s: A { enter(); } A { YYSTYPE x_value; x_value.text.start = 0; x_value.text.length = 0; use(x_value.text); }
             | B A { enter(); } A { YYSTYPE x_value; x_value.text = $<text>1; use(x_value.text); } | A B;
        "#]],
    );
}

#[test]
fn the_rest_of_a_list_gets_a_name_and_a_type() {
    check(
        "a.y",
        "%union { int n; }
%token KIND NAME
%type <n> methods
%%
unit: fields methods { done($2); };
fields: %empty | fields KIND NAME ';';
/* Any number of them. */
methods
  : %empty                { $$ = 0; } // none yet
  | methods KIND NAME '(' { $$ = $1 + 1; }
  ;
",
        expect![[r#"
            Inline the empty `methods` to accept `KIND NAME '('` [accepts-more]
            %union { int n; }
            %token KIND NAME
            %type <n> methods nonempty_methods
            %%
            unit: fields methods { done($2); };
            fields: %empty | fields KIND NAME ';';
            /* Any number of them. */
            methods
              : %empty                { $$ = 0; } // none yet
              | nonempty_methods
              ;

            nonempty_methods
              : KIND NAME '(' { $$ = 0 + 1; }
              | nonempty_methods KIND NAME '(' { $$ = $1 + 1; }
              ;
        "#]],
    );
}

#[test]
fn a_nonterminal_keeps_its_name_when_it_only_loses_an_alternative() {
    check(
        "a.y",
        "%%\ns: xs 'a' 'c' | 'b' 'b';\nxs: %empty | xs 'a' 'b' | xs 'd' | 'e';\nt: 'x';\n",
        expect![],
    );
    check(
        "a.y",
        "%%\ns: mode 'a' 'b' | 'a' 'c';\nmode: | 'd' | 'e' | 'f' | 'g' | 'h';\n",
        expect![[r#"
            Inline the empty `mode` to accept `'a' 'b'` [accepts-more]
            %%
            s: 'a' 'b' | mode 'a' 'b' | 'a' 'c';
            mode: 'd' | 'e' | 'f' | 'g' | 'h';
        "#]],
    );
}

#[test]
fn operators_come_out_from_behind_their_nonterminal() {
    check(
        "a.y",
        "%token N\n%left '+'\n%left '*'\n%%\ne: e op e | N;\nop: '+' | '*';\n",
        expect![[r#"
        Inline `op` so that precedence applies to its operators [regroups]
        %token N
        %left '+'
        %left '*'
        %%
        e: e '+' e | e '*' e | N;
    "#]],
    );
    check(
        "a.y",
        "%token N\n%%\ne: e op e | N;\nop: '+' | '*';\n",
        expect![[r#"
        Inline `op` so that precedence applies to its operators [regroups]
        %token N
        %left '+'
        %left '*'
        %%
        e: e '+' e | e '*' e | N;
    "#]],
    );
}

#[test]
fn a_list_of_something_empty_is_no_dangling_else() {
    check(
        "a.y",
        "%token F\n%%\ncall: options;\noption: F | %empty;\noptions: option | option options;\n",
        expect![[r#"
            Let the list be empty instead of `option` to accept the empty input [accepts-more]
            Remove `options → option`, which others cover [same-parses]
            %token F
            %%
            call: options;
            option: F;
            options: %empty | option options;
        "#]],
    );
    check(
        "a.y",
        "%token F\n%%\nlist: %empty | list item;\nitem: F | %empty;\n",
        expect![[r#"
        Let the list be empty instead of `item`, keeping every parse [same-parses]
        %token F
        %%
        list: %empty | list item;
        item: F;
    "#]],
    );
}

#[test]
fn other_dialects_are_cured_in_their_own_words() {
    check(
        "a.bnf",
        "S -> A B\nA -> ε | A x y\nB -> ε | B x z\n",
        expect![[r#"
        Inline the empty `B` to accept `x z` [accepts-more]
        S -> A | A B
        A -> ε | A x y
        B -> x z | B x z
    "#]],
    );
    check(
        "a.lemon",
        "s ::= as bs(B). { done(B); }\nas ::= .\nas ::= as X Y.\n%type bs {int}\n\
         bs(A) ::= . { A = 0; }\nbs(A) ::= bs(B) X Z. { A = B + 1; }\n",
        expect![[r#"
            Inline the empty `bs` to accept `X Z` [accepts-more]
            s ::= as . { done(0); }
            s ::= as bs(B). { done(B); }
            as ::= .
            as ::= as X Y.
            %type bs {int}
            bs(A) ::= X Z. { A = 0 + 1; }
            bs(A) ::= bs(B) X Z. { A = B + 1; }
        "#]],
    );
    let menhir = "%token A B EOF\n%start <unit> s\n%%\n";
    check(
        "a.mly",
        &format!("{menhir}s: x A A EOF {{ () }} | A B EOF {{ () }}\nx: {{ f () }} | B {{ () }}\n"),
        expect![[r#"
            Inline `x` to accept `A A EOF` (an action runs later) [accepts-more]
            %token A B EOF
            %start <unit> s
            %%
            s: x A A EOF { () } | A B EOF { () }
            %inline x: { f () } | B { () }
        "#]],
    );
    check(
        "a.mly",
        &format!("{menhir}s: b = B? A A EOF {{ f b }} | A B EOF {{ () }}\n"),
        expect![[r#"
        Use `ioption` for `B?` to accept `A A EOF` [accepts-more]
        %token A B EOF
        %start <unit> s
        %%
        s: b = ioption(B) A A EOF { f b } | A B EOF { () }
    "#]],
    );
    check(
        "a.mly",
        &format!("{menhir}s: l = separated_list(A, B) A? EOF {{ f l }}\n"),
        expect![[r#"
        Use a left-recursive `separated_list` to accept `B A EOF` [accepts-more]
        %token A B EOF
        %start <unit> s
        %%
        s: l = left_separated_list(A, B) A? EOF { f l }

        %inline left_separated_list(separator, X):
          | { [] }
          | xs = reversed_separated_list(separator, X) { List.rev xs }

        reversed_separated_list(separator, X):
          | x = X { [ x ] }
          | xs = reversed_separated_list(separator, X); separator; x = X { x :: xs }
    "#]],
    );
}

#[test]
fn different_actions_are_not_merged() {
    check(
        "a.y",
        "%%\ns: xs 'a' 'b' | ys 'a' 'c';\nxs: 'x' | xs 'x' { f(); };\nys: 'x' | ys 'x' { g(); };\n",
        expect![],
    );
}

#[test]
fn racc_gets_a_table_of_levels_or_a_place_in_its_own() {
    check(
        "a.ry",
        "class P\nrule\n  e: e '+' e | e '*' e | N\nend\n",
        expect![[r#"
        Give the operators their usual precedence [regroups]
        class P
        prechigh
          left '*'
          left '+'
        preclow
        rule
          e: e '+' e | e '*' e | N
        end
    "#]],
    );
    let rules = "rule\n  e: e '+' e | e '*' e | e '^' e | N\nend\n";
    check(
        "a.ry",
        &format!("class P\nprechigh\n  right '^'\n  left '+'\npreclow\n{rules}"),
        expect![[r#"
            Give '*' its usual precedence [regroups]
            class P
            prechigh
              right '^'
              left '*'
              left '+'
            preclow
            rule
              e: e '+' e | e '*' e | e '^' e | N
            end
        "#]],
    );
    check(
        "a.ry",
        &format!("class P\npreclow\n  left '+'\n  left '*'\nprechigh\n{rules}"),
        expect![[r#"
            Give '^' its usual precedence [regroups]
            class P
            preclow
              left '+'
              left '*'
              right '^'
            prechigh
            rule
              e: e '+' e | e '*' e | e '^' e | N
            end
        "#]],
    );
    check(
        "a.ry",
        "class P\nrule\n  s: 'if' s { a } | 'if' s ELSE s { b } | N\nend\n",
        expect![[r#"
            Bind ELSE to the nearest 'if', as the parser does now [same-parses]
            class P
            prechigh
              right ELSE
              right WITHOUT_ELSE
            preclow
            rule
              s: 'if' s =WITHOUT_ELSE { a } | 'if' s ELSE s { b } | N
            end
        "#]],
    );
}

#[test]
fn the_bars_of_a_new_rule_stand_under_its_colon() {
    check(
        "a.y",
        "%token ID\n%%\nentry: term '.'\n     | ID args '=' term '.'\n     ;\n\
         term: ID\n    | term args\n    ;\nargs: '(' ')' | '(' terms ')';\nterms: term | terms ',' term;\n",
        expect![[r#"
            Inline `term → ID` to accept `ID '(' ')' '.'` [accepts-more]
            %token ID
            %%
            entry: term '.'
                 | ID args '=' term '.'
                 ;
            term: ID
                | compound_term
                ;

            compound_term: ID args
                         | compound_term args
                         ;
            args: '(' ')' | '(' terms ')';
            terms: term | terms ',' term;
        "#]],
    );
}

#[test]
fn an_action_that_does_work_is_never_removed_unasked() {
    check(
        "a.y",
        "%%\nlist: %empty | 'x' { first(); } | list 'x' { next(); };\n",
        expect![[r#"
        Prefer reading 'x' to an empty `list`, as the parser does now [same-parses]
        %precedence END_OF_LIST
        %precedence 'x'
        %%
        list: %empty %prec END_OF_LIST | 'x' { first(); } | list 'x' { next(); };
    "#]],
    );
}

#[test]
fn a_location_is_kept_in_a_variable() {
    check(
        "a.y",
        "%%\ns: 'x' m 'a' 'b' { f(@2); } | 'x' 'a' 'c';\nm: | '-' '-';\n",
        expect![[r#"
        Inline `m` to accept `'x' 'a' 'b'` [accepts-more]
        %%
        s: 'x' 'a' 'b' { YYLTYPE m_location; YYLLOC_DEFAULT(m_location, (&@1), 0); f(m_location); }
         | 'x' '-' '-' 'a' 'b' { YYLTYPE m_location; YYLLOC_DEFAULT(m_location, (&@1), 2); f(m_location); } | 'x' 'a' 'c';
    "#]],
    );
}

#[test]
fn a_value_below_the_rule_matters_only_within_its_reach() {
    let rest = "| 'a' 'c';\no: | 'o';\nt: 'b' { f($0); };\n";
    check(
        "a.y",
        &format!("%%\ns: o 'a' t {rest}"),
        expect![[r#"
        Inline `o` to accept `'a' 'b'` [accepts-more]
        %%
        s: 'a' t | 'o' 'a' t | 'a' 'c';
        t: 'b' { f($0); };
    "#]],
    );
    check("a.y", &format!("%%\ns: o 'a' t {}", rest.replace("$0", "$-1")), expect![[""]]);
}

#[test]
fn the_count_of_an_alternative_goes_with_its_conflict() {
    let text = "%token A B\n%expect 1\n%%\ns: x A A | A B;\nx: %empty %expect 1 | B;\n";
    check(
        "a.y",
        text,
        expect![[r#"
        Inline `x` to accept `A A` [accepts-more]
        %token A B
        %expect 0
        %%
        s: A A | B A A | A B;
    "#]],
    );
    let text = "%token IF ELSE X\n%expect 1\n%%\ns: IF s %expect 1 | IF s ELSE s | X;\n";
    check(
        "a.y",
        text,
        expect![[r#"
        Bind ELSE to the nearest IF, as the parser does now [same-parses]
        %token IF ELSE X
        %expect 0
        %precedence IF
        %precedence ELSE
        %%
        s: IF s | IF s ELSE s | X;
    "#]],
    );
}

/// The title, the details and the text of the best fix, which need not be automatic.
fn check_best(text: &str, expected: Expect) {
    let analysis = Analysis::of("a.y", text, Settings::default());
    let best = all_conflict_fixes(&analysis).fixes.remove(0);
    assert!(best.recovers);
    let after = Edit::apply(text, &best.fix.edits);
    expected.assert_eq(&format!("{}\n{}\n{after}", best.fix.title, best.details.join("\n")));
}

#[test]
fn an_ambiguity_that_is_left_is_settled_by_shifting_if_the_parser_shifted() {
    check_best(
        "%token ID GLOBAL\n%%\ns: scope sum;\nscope: %empty | GLOBAL;\n\
         sum: word | '-' word | sum '-' word;\nword: ID | GLOBAL;\n",
        expect![[r#"
            Inline `scope` to accept `GLOBAL`
            Writes `scope` out in `s`. Declares `%precedence GLOBAL`, then `%precedence '-'`.
            The parser then accepts `GLOBAL`, which it rejects now.
            %token ID GLOBAL
            %precedence GLOBAL
            %precedence '-'
            %%
            s: sum | GLOBAL sum;
            sum: word | '-' word | sum '-' word;
            word: ID | GLOBAL;
        "#]],
    );
}

#[test]
fn an_ambiguity_that_is_left_is_settled_by_reducing_if_the_parser_reduced() {
    check_best(
        "%token ID SET\n%%\ns: opt_name options;\nopt_name: %empty | name;\nname: ID | SET;\n\
         options: SET name | options SET name;\n",
        expect![[r#"
            Inline `opt_name` to accept `SET ID`
            Writes `opt_name` out in `s`. Declares `%precedence SET`, then `%precedence END_OF_NAME`. Gives the rule the precedence of `END_OF_NAME`. The parser still rejects `SET SET`, which the rules allow, and no conflict is left to show that.
            The parser then accepts `SET ID`, which it rejects now.
            %token ID SET
            %precedence SET
            %precedence END_OF_NAME
            %%
            s: options | name options;
            name: ID | SET %prec END_OF_NAME;
            options: SET name | options SET name;
        "#]],
    );
}

#[test]
fn the_search_knows_the_precedence_of_nonterminals() {
    let text = "Nonterminals s e op x y.\nTerminals n plus a b c d.\nRootsymbol s.\n\
                Left 100 op.\nLeft 100 e.\ns -> e.\ns -> x b c.\ns -> y b d.\nx -> a.\ny -> a.\n\
                e -> e op e.\ne -> n.\nop -> plus.\n";
    let fixes = all_conflict_fixes(&Analysis::of("a.yrl", text, Settings::default())).fixes;
    assert_eq!(fixes[0].fix.title, "Use `x` in place of `y` to accept `a b d`");
}

#[test]
fn a_list_whose_first_value_is_handed_on_by_default_is_not_turned() {
    let text = "%union { int n; }\n%token <n> N\n%type <n> top list\n%%\nall: top { use($1); };\n\
                top: list N ';';\nlist: %empty { $$ = 0; } | N list;\n";
    let fixes = all_conflict_fixes(&Analysis::of("a.y", text, Settings::default())).fixes;
    let titles = Vec::from_iter(fixes.iter().map(|it| &it.fix.title));
    assert!(
        !titles.is_empty() && !titles.iter().any(|it| it.contains("left-recursive")),
        "{titles:?}"
    );
}
