use expect_test::expect;

use crate::Dialect::Ply;
use crate::is_grammar;
use crate::scan::testing::{problems, references, summary, survives_editing};

const SLY: &str = r#"
from sly import Lexer, Parser
class Words(Lexer):
    tokens = {N, PLUS}
    @_(r'\d+')
    def N(self, t): return t
class Sums(Parser):
    tokens = Words.tokens
    precedence = (('left', PLUS),)
    @_('e PLUS e', '"-" e %prec PLUS')
    def e(self, p): return p.e0 + p[3]
    @_('N [ "!" ] { N }')
    def e(self, p): return p.N0
"#;

/// A module with two tokens, which builds its own parser.
fn module(functions: &str) -> String {
    format!("tokens = ('A', 'B')\n{functions}\nyacc.yacc()\n")
}

#[test]
fn rules_come_from_docstrings_in_the_order_of_the_functions() {
    let text = module(
        "start = 't'\ndef p_s(p):\n  '''s : A '+'\n  |\n  '''\ndef p_t(p): 't : s' ' B'\ndef p_error(p): pass",
    );
    expect![[r#"
        $accept -> t  «t»
        s -> A '+'  «A '+'»
        s ->  «|»
        t -> s B  «s' ' B»
    "#]]
    .assert_eq(&summary(&text, Ply));
}

#[test]
fn rules_come_from_the_decorators_of_a_parser_class() {
    expect![[r#"
        $accept -> e  «e»
        e -> e PLUS e [PLUS]  «e PLUS e»
        e -> '-' e [PLUS]  «"-" e»
        [ '!' ] -> '!'  «[ "!" ]»
        [ '!' ] ->  «[ "!" ]»
        { N } -> (N)+  «{ N }»
        { N } ->  «{ N }»
        (N)+ -> (N)+ (N)  «{ N }»
        (N)+ -> (N)  «{ N }»
        (N) -> N  «{ N }»
        e -> N [ '!' ] { N }  «N [ "!" ] { N }»
        Warning value-out-of-range «p[3]»: `p[3]` will raise IndexError: one alternative has 2 symbols, and SLY counts from 0
    "#]].assert_eq(&summary(SLY, Ply));
}

#[test]
fn an_index_past_the_end_is_reported_unless_the_code_looks_first() {
    let text = module(
        "def p_a(p):\n  's : A'\n  p[0] = p[2]\n\
         def p_b(p):\n  '''s : B\n  | B A'''\n  p[0] = p[2] if len(p) > 2 else p[1]",
    );
    expect![[r#"
        p[0] Lhs
        p[2] Unresolved
        Warning value-out-of-range «p[2]»: `p[2]` will raise IndexError: the alternative has 1 symbol
    "#]].assert_eq(&references(&text, Ply));
}

#[test]
fn a_computed_grammar_gets_one_notice() {
    let cases = [
        "def p_s(p): 's : A u'\nprecedence = levels()",
        "def p_s(p): 's : A u'\nif EXTRA:\n  def p_t(p): 't : B'",
        "from rules import *\ndef p_s(p): 's : A u'",
        "def p_s(p): 's : A u'\np_s.__doc__ += ' | B'",
    ];
    expect![[r#"
        Information not-analysed «precedence»: the grammar is not analysed, because the program computes its `precedence`. Navigation and rename still work
        rules: s/1
        Information not-analysed «if»: the grammar is not analysed, because this statement decides which rules it has. Navigation and rename still work
        rules: s/1 t/1
        Information not-analysed «u»: the grammar is not analysed, because `u` has no rule here, and another file or a decorator may add rules. Navigation and rename still work
        rules: s/1
        Information not-analysed «__doc__»: the grammar is not analysed, because the program makes rules while it runs. Navigation and rename still work
        rules: s/1
    "#]].assert_eq(&cases.map(|it| problems(&module(it), Ply)).concat());
}

#[test]
fn imported_tokens_are_taken_on_trust() {
    let text = "from lexer import tokens\ndef p_s(p): 's : A B C itme'\nyacc.yacc()";
    expect![[r#"
        Warning implicit-token «itme»: `itme` has no rule, so it is taken for a token; this file does not show all of `tokens`
        rules: s/1
    "#]].assert_eq(&problems(text, Ply));
}

#[test]
fn slips_in_docstrings_are_named() {
    let text = module(
        "def p_s(p):\n  '''s : A | B\n  t: A\n  u : + '==' '''\ndef p_v(p): 'v : A'\ndef p_v(p): 'v : B'",
    );
    expect![[r#"
        Error syntax-error «|»: `|` must start a line, and have a space after it
        Error syntax-error «t:»: PLY needs white space around `:`
        Error syntax-error «+»: a literal token needs quotes around it
        Error invalid-literal «'=='»: a literal can only be one character; a longer token needs a name in `tokens`
        Warning redeclaration «p_v»: PLY never sees this rule, because a later function is also called `p_v`
        rules: s/1 u/1 v/1
    "#]].assert_eq(&problems(&text, Ply));
}

#[test]
fn only_python_with_rules_is_a_grammar() {
    assert!(is_grammar("a.py", SLY) && is_grammar("a.py", &module("def p_s(p): 's : A'")));
    let lexer = SLY.split("class Sums").next().unwrap();
    for text in [lexer, "def p_value(x):\n  'Returns: a number'", "x = \"def p_s(p): 's : A'\""] {
        assert!(!is_grammar("a.py", text), "{text}");
    }
}

#[test]
fn any_edit_can_be_read() {
    survives_editing(include_str!("../../../../tests/grammars/dialects/ply.py"), Ply);
    survives_editing(SLY, Ply);
}

#[test]
fn a_long_line_of_illegal_names_has_one_error() {
    let text = module(&format!("def p_s(p): 's : {}'", "+ ".repeat(80_000)));
    assert_eq!(problems(&text, Ply).matches("needs quotes").count(), 1);
}
