use expect_test::{Expect, expect};

use super::{at_range, shown};
use crate::assists::conflict_fixes;

fn check(file_name: &str, text: &str, expected: Expect) {
    let (analysis, range) = at_range(file_name, text);
    let fixes = conflict_fixes(&analysis, range);
    expected.assert_eq(&fixes.iter().map(|it| shown(&analysis, &it.fix)).collect::<String>());
}

#[test]
fn operators_are_titled_by_their_parse() {
    check(
        "a.y",
        "%token N\n%%\ne: ¦e '+' e | e '*' e | '-' e | e '-' e | N;\n",
        expect![[r#"
            Give the operators their usual precedence
                %left '+' '-'
                %left '*'
                %precedence UNARY
                %%
                e: e '+' e | e '*' e | '-' e %prec UNARY | e '-' e | N;
            Group `a + b + c` to the left
                %left '+'
            Group `a + b - c` as `(a + b) - c`
                %left '-' '+'
            Group `a + b * c` as `a + (b * c)`
                %left '+'
                %left '*'
            Group `a + b + c` to the right
                %right '+'
            Group `a + b - c` as `a + (b - c)`
                %right '-' '+'
            Group `a + b * c` as `(a + b) * c`
                %left '*'
                %left '+'
            Accept the conflicts with %expect 12
                %expect 12
        "#]],
    );
}

#[test]
fn a_new_operator_is_placed_among_the_others() {
    check(
        "a.y",
        "%token N\n%left '+' /* sums */\n%left '*'\n%%\ne: e '+' e | e '*' e | ¦e '-' e | N;\n",
        expect![[r#"
            Give '-' its usual precedence
                %left '+' '-' /* sums */
            Group `a - b + c` as `(a - b) + c`
                %left '-'
            Group `a - b * c` as `a - (b * c)`
                %left '-'
            Group `a - b + c` as `a - (b + c)`
                %left '-'
            Group `a - b * c` as `(a - b) * c`
                %left '-'
            Group `a - b - c` to the right
                %right '-'
            Accept the conflicts with %expect 5
                %expect 5
        "#]],
    );
}

#[test]
fn a_tie_gets_an_associativity() {
    check(
        "a.y",
        "%token N\n%precedence '+'\n%%\ne: N | ¦e '+' e;\n",
        expect![[r#"
            Group `a + b + c` to the left
                %left '+'
            Group `a + b + c` to the right
                %right '+'
            Accept the conflict with %expect 1
                %expect 1
        "#]],
    );
}

#[test]
fn operators_of_other_shapes() {
    check(
        "a.y",
        "%token N\n%%\ne: N | ¦e '?' e ':' e;\n",
        expect![[r#"
            Group `a ? b : c ? d : e` to the right
                %right '?' ':'
            Group `a ? b : c ? d : e` to the left
                %left '?' ':'
            Accept the conflict with %expect 1
                %expect 1
        "#]],
    );
    check(
        "a.y",
        "%token N\n%%\ne: N | '(' e ')' | ¦e e { f($1, $2); };\n",
        expect![[r#"
            Group `a b c` to the right
                %right N '(' BINARY
                %%
                e: N | '(' e ')' | e e %prec BINARY { f($1, $2); };
            Group `a b c` to the left
                %left N '(' BINARY
                %%
                e: N | '(' e ')' | e e %prec BINARY { f($1, $2); };
            Accept the conflicts with %expect 2
                %expect 2
        "#]],
    );
}

#[test]
fn else_binds_to_the_nearest_if() {
    check(
        "a.y",
        "%token IF THEN ELSE X\n%expect 1\n%%\ns: ¦IF X THEN s | IF X THEN s ELSE s | X;\n",
        expect![[r#"
            Bind ELSE to the nearest IF, as the parser does now
                %expect 0
                %precedence THEN
                %precedence ELSE
        "#]],
    );
    check(
        "a.y",
        "%token IF ELSE X\r\n%%\r\ns: ¦IF '(' X ')' s { f(); } | IF '(' X ')' s ELSE s | X;\r\n",
        expect![[r#"
            Bind ELSE to the nearest IF, as the parser does now
                %precedence WITHOUT_ELSE␍
                %precedence ELSE␍
                %%␍
                s: IF '(' X ')' s %prec WITHOUT_ELSE { f(); } | IF '(' X ')' s ELSE s | X;␍
            Accept the conflict with %expect 1
                %expect 1␍
        "#]],
    );
    check(
        "a.y",
        "%token IF ELSE X\n%%\ns: IF s rest | X;\nrest: ¦%empty | ELSE s;\n",
        expect![[r#"
            Bind ELSE to the nearest IF, as the parser does now
                %precedence WITHOUT_ELSE
                %precedence ELSE
                %%
                s: IF s rest | X;
                rest: %empty %prec WITHOUT_ELSE | ELSE s;
            Accept the conflict with %expect 1
                %expect 1
        "#]],
    );
}

#[test]
fn precedence_that_loses_input_is_no_fix() {
    check(
        "a.y",
        "%token N\n%%\ns: e | '|' e '|' ';';\ne: N | ¦e '|' e;\n",
        expect![[r#"
            Group `a | b | c` to the left
                %left '|'
            Declare %expect 1, hiding that `'|' N '|' N '|' ';'` is rejected
                %expect 1
        "#]],
    );
    check(
        "a.y",
        "%token DROP COLUMN ID\n%%\ns: DROP column name { drop($3); };\n\
         column: ¦/* none */ | COLUMN;\nname: ID | COLUMN;\n",
        expect![[r#"
            Inline `column` to accept `DROP COLUMN`
                s: DROP name { drop($2); }
                 | DROP COLUMN name { drop($3); };
            Declare %expect 1, hiding that `DROP COLUMN` is rejected
                %expect 1
        "#]],
    );
}

#[test]
fn merged_states_are_split() {
    check(
        "a.y",
        "%%\ns: 'a' x 'd' | 'b' y 'd' | 'a' y 'e' | 'b' x 'e';\nx: ¦'c';\ny: 'c';\n",
        expect![[r#"
            Switch to IELR(1) to accept `'b' 'c' 'd'`
                %define lr.type ielr
            Use `x` in place of `y` to accept `'b' 'c' 'd'`
                s: 'a' x 'd' | 'b' x 'd' | 'a' x 'e' | 'b' x 'e';
                x: 'c';
            Inline `y` to accept `'b' 'c' 'd'`
                s: 'a' x 'd' | 'b' 'c' 'd' | 'a' 'c' 'e' | 'b' x 'e';
                x: 'c';
            Inline `x` to accept `'b' 'c' 'd'`
                s: 'a' 'c' 'd' | 'b' y 'd' | 'a' y 'e' | 'b' 'c' 'e';
        "#]],
    );
}

#[test]
fn a_list_turns_left_recursive() {
    check(
        "a.y",
        "%token X\n%%\nlist: '[' items comma ']';\n\
         items: ¦X | X /* then */ ',' items { $$ = cons($1, $3); };\ncomma: %empty | ',';\n",
        expect![[r#"
            Make `items` left-recursive to accept more input (its actions run in reverse)
                items: X | items /* then */ ',' X { $$ = cons($3, $1); };
            Declare %expect 1, hiding that `'[' X ',' ']'` is rejected
                %expect 1
        "#]],
    );
}

#[test]
fn a_duplicate_goes_and_its_comment_stays() {
    check(
        "a.y",
        "%token A B\n%%\ns: ¦A\n | B\n | /* again */ A\n | B B\n ;\n",
        expect![[r#"
            Remove the second `s → A`
                 /* again */
        "#]],
    );
    check(
        "a.y",
        "%token A\n%%\ns: ¦A { f(); } | A { g(); };\n",
        expect![[r#"
            Remove the second `s → A` (its action goes)
                s: A { f(); };
        "#]],
    );
}

#[test]
fn a_wrong_count_is_corrected() {
    check(
        "a.y",
        "%token N\n¦%expect 3\n%%\ne: N | e '+' e;\n",
        expect![[r#"
            Correct the count to %expect 1
                %expect 1
        "#]],
    );
    check(
        "a.y",
        "%token N\n%expect 1\n%%\ne: N | e '+' e ¦%expect 2;\n",
        expect![[r#"
            Group `a + b + c` to the left
                %expect 0
                %left '+'
            Group `a + b + c` to the right
                %expect 0
                %right '+'
            Correct the count to %expect 1
                e: N | e '+' e %expect 1;
        "#]],
    );
    check(
        "a.y",
        "%glr-parser\n%%\ns: a | b;\na: ¦'x' { f(); };\nb: 'x' { g(); };\n",
        expect![[r#"
            Accept the conflict with %expect-rr 1
                %expect-rr 1
        "#]],
    );
}

#[test]
fn each_dialect_has_its_spelling() {
    check(
        "a.bnf",
        "E -> ¦E + E | E * E | id\n",
        expect![[r#"
            Give the operators their usual precedence
                %left +
                %left *
            Group `a + b + c` to the left
                %left +
            Group `a + b + c` to the right
                %right +
            Group `a + b * c` as `(a + b) * c`
                %left *
                %left +
            Accept the conflicts with %expect 4
                %expect 4
        "#]],
    );
    check(
        "a.y",
        "%name P\ns ::= e.\ne ::= ¦MINUS e. { f(); }\ne ::= e MINUS e.\ne ::= N.\n",
        expect![[r#"
            Give the operators their usual precedence
                %left MINUS.
                %right UNARY.
                s ::= e.
                e ::= MINUS e. [UNARY] { f(); }
            Group `MINUS a MINUS b` as `MINUS (a MINUS b)`
                %right UNARY.
                %left MINUS.
                s ::= e.
                e ::= MINUS e. [UNARY] { f(); }
        "#]],
    );
    check(
        "a.mly",
        "%token IF ELSE X EOF\n%start <unit> main\n%%\nmain: s EOF { () }\n\
         s: ¦IF s { () } | IF s ELSE s { () } | X { () }\n",
        expect![[r#"
            Bind ELSE to the nearest IF, as the parser does now
                %right IF
                %right ELSE
        "#]],
    );
}

#[test]
fn a_broken_file_has_none() {
    check("a.y", "%token N\n%%\ne: N | ¦e '+' e | missing;\n", expect![[""]]);
}

#[test]
fn else_binds_through_a_nonterminal() {
    check(
        "a.y",
        "%token IF ELSE X\n%%\ns: h s ELSE s | ¦h s | X;\nh: IF '(' X ')';\n",
        expect![[r#"
            Bind ELSE to the nearest IF, as the parser does now
                %precedence WITHOUT_ELSE
                %precedence ELSE
                %%
                s: h s ELSE s | h s %prec WITHOUT_ELSE | X;
            Accept the conflict with %expect 1
                %expect 1
        "#]],
    );
    check(
        "a.y",
        "%token IF ELSE X\n%%\ns: i | X;\ni: ¦h | h ELSE s;\nh: IF s;\n",
        expect![[r#"
            Bind ELSE to the nearest IF, as the parser does now
                %precedence WITHOUT_ELSE
                %precedence ELSE
                %%
                s: i | X;
                i: h %prec WITHOUT_ELSE | h ELSE s;
            Accept the conflict with %expect 1
                %expect 1
        "#]],
    );
}

#[test]
fn input_that_the_default_accepts_is_not_lost() {
    check(
        "a.y",
        "%%\ns: ¦'a' s s | 'b' | s 'b' | %empty;\n",
        expect![[r#"
            Group `a c d b` as `a c (d b)`
                %precedence 'a'
                %precedence 'b'
        "#]],
    );
    check(
        "a.y",
        "%%\ns: s 'c' | 'c' 'c' t | ¦'d' s | 'b';\nt: s s | s 'a' 'd' | 'a';\n",
        expect![[r#"
            Prefer reading 'c' to ending `s`, and go on losing input
                %precedence END_OF_S
                %precedence 'c'
                %%
                s: s 'c' | 'c' 'c' t | 'd' s %prec END_OF_S | 'b';
            Declare %expect 3, hiding that `'c' 'c' 'b' 'c' 'c' 'b'` is rejected
                %expect 3
        "#]],
    );
}

/// The title and the details of each fix that removes a conflict.
fn check_details(text: &str, expected: Expect) {
    let (analysis, range) = at_range("a.y", text);
    let fixes = conflict_fixes(&analysis, range).into_iter().filter(|it| it.removes > 0);
    let lines = fixes.flat_map(|it| {
        [vec![it.fix.title.clone()], it.details.clone(), Vec::from_iter(it.summary())].concat()
    });
    expected.assert_eq(&lines.map(|it| it + "\n").collect::<String>());
}

#[test]
fn input_that_stays_lost_is_named() {
    check_details(
        "%token KILL QUERY ID\n%%\ns: KILL mode e;\nmode: ¦%empty | QUERY;\n\
         e: name | '-' name | e '-' name | e '-' '-';\nname: ID | QUERY;\n",
        expect![[r#"
            Inline `mode` to accept `KILL QUERY`
            Writes `mode` out in `s`. Declares `%precedence END_OF_NAME`, then `%precedence '-'`. Gives the rule the precedence of `END_OF_NAME`. The parser still rejects `KILL QUERY '-' '-'`, which the rules allow, and no conflict is left to show that.
            The parser then accepts `KILL QUERY`, which it rejects now.
            Removes 1 conflict (accepts-more). `--write` leaves this choice to you.
        "#]],
    );
    check_details(
        "%token T N\n%%\ns: T size { begin(); } body { end(); };\nsize: ¦%empty | '(' N ')';\n\
         body: { $$ = $0; } '(' T ')';\n",
        expect![[r#"
            Prefer reading '(' to an empty `size`, and go on losing input
            Declares `%precedence END_OF_SIZE`, then `%precedence '('`. Gives the rule the precedence of `END_OF_SIZE`.
            No input was found that parses otherwise.
            The parser still rejects `T '(' T ')'`, which the rules allow, and no conflict is left to show that.
            Removes 1 conflict (same-parses). `--write` leaves this choice to you.
        "#]],
    );
}
