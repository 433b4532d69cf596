use expect_test::expect;

use crate::Dialect::Cup;
use crate::scan::testing::{problems, references, summary, survives_editing};

const HEAD: &str = "terminal A, B; non terminal s, t;\n";

#[test]
fn an_action_before_a_symbol_gets_a_rule() {
    let text = "terminal a.B<int[], ?> A, B; nonterminal s; precedence left A;\n\
                s ::= A:x {: :} {: :} B {: :} | s B %prec A | ;";
    expect![[r#"
        $accept -> s $end  «s»
        NT$0 ->  «{: :} {: :}»
        s -> A NT$0 B  «A:x {: :} {: :} B»
        s -> s B [A]  «s B»
        s ->  «|»
    "#]]
    .assert_eq(&summary(text, Cup));
}

#[test]
fn labels_and_their_positions_are_found_outside_strings_and_members() {
    let text =
        format!("{HEAD}s ::= A:a {{: RESULT = a; :}} B:b {{: RESULT = x.a + \"b\" + bleft; :}};");
    expect![[r#"
        RESULT Element(1)
        a Element(0)
        RESULT Lhs
        bleft Element(2)
    "#]]
    .assert_eq(&references(&text, Cup));
}

#[test]
fn the_habits_of_yacc_are_named() {
    let rules = "s ::= A '+' B;\nt : A;\ns ::= A %prec B {: :};\nu ::= A\nt ::= u;;";
    expect![[r#"
        Warning ignored-text «'+'»: CUP skips `'+'` with a warning: it has no literal tokens, so declare a name with `terminal`
        Error syntax-error «:»: expected `::=`, found `:`
        Error invalid-annotation «%prec B»: CUP wants `%prec` after the action, at the end of the alternative
        Error syntax-error «A»: expected `;` after `A`
        Error syntax-error «;»: this `;` ends nothing
        rules: s/1 s/1 u/1 t/1
    "#]].assert_eq(&problems(&format!("{HEAD}{rules}"), Cup));
}

#[test]
fn declarations_keep_their_order() {
    let text =
        format!("{HEAD}precedence left A;\nterminal C D;\ns ::= A {{: f(); \nt ::= B {{: :}};");
    expect![[r#"
        Error invalid-declaration «terminal»: CUP wants the declarations of symbols before the `precedence` declarations
        Warning syntax-error «{:»: this code holds another `{:`, so it seems to lack its `:}`
        rules: s/1
    "#]].assert_eq(&problems(&text, Cup));
}

#[test]
fn any_edit_can_be_read() {
    survives_editing(include_str!("../../../../tests/grammars/dialects/cup.cup"), Cup);
}
