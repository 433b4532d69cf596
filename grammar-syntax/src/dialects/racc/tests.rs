use expect_test::expect;

use crate::Dialect::Racc;
use crate::scan::testing::{problems, references, summary, survives_editing};

#[test]
fn the_table_can_start_at_either_end() {
    for table in
        ["prechigh\nright NEG\nleft '-'\npreclow", "preclow\nleft \"-\"\nright NEG\nprechigh"]
    {
        let text = format!("class A::B < C\n{table}\nrule\ne: e '-' e | '-' e {{ }} =NEG | N\nend");
        let syntax = crate::read(&text, Racc, &Default::default());
        let level = |it: &crate::Production| Some(syntax[it.precedence?].precedence?.level);
        let levels: Vec<_> = syntax.productions.iter().map(level).collect();
        assert_eq!(levels, [None, Some(1), Some(2), None]);
        assert_eq!(syntax.problems, []);
    }
}

#[test]
fn keywords_are_names_among_the_rules() {
    let text = "class P\ntoken A left\nconvert\nA '1'\nleft '2'\nend\nstart rule\nrule\n\
        token: A { } left { } { }\nrule : token;\n'x' ;\n---- inner\nend\n---- footer = a.rb\n";
    expect![[r#"
        $accept -> rule $end  «rule»
        @1 ->  «{ }»
        @2 ->  «{ }»
        token -> A @1 left @2  «A { } left { }»
        rule -> token  «token»
        'x' ->  «»
        Warning syntax-error «'x'»: no `:` follows `'x'`, but Racc starts a rule for it here
    "#]]
    .assert_eq(&summary(text, Racc));
}

#[test]
fn values_count_from_zero() {
    let text = r##"class P
rule
s: A B { result = "#{val[1]} val[7]" + x.val[9] + '#{val[8]}' # val[6] }
         f(val: val[ 0 ]) }
 | A { result = val[0] } B { val[3] }
 | A { val.push(1); val[1] }
"##;
    expect![[r#"
        result Lhs
        val[1] Element(1)
        val[ 0 ] Element(0)
        result Element(1)
        val[0] Unresolved
        val[3] Unresolved
        val Unresolved
        val[1] Unresolved
        Warning value-out-of-range «val[0]»: `val[0]` is always `nil`: in a mid-rule action `val` is empty, and earlier values are in `_values`
        Warning value-out-of-range «val[3]»: `val[3]` is always `nil`: the alternative's last symbol is `val[2]`
    "#]].assert_eq(&references(text, Racc));
}

#[test]
fn braces_in_literals_do_not_count() {
    let text =
        "class P\nrule\ns: A { x =~ /}/ ; a / b; %q(}) ; `}` ; $} ; a%b } t\nt: B { %w(a) }\n";
    expect![[r#"
        Error invalid-literal «%w»: Racc refuses `%w` in an action. Write an array in brackets, or a space after the operator `%`
        rules: s/1 t/1
    "#]].assert_eq(&problems(text, Racc));
}

#[test]
fn mistakes_are_named() {
    let cases = [
        "class P\nprechigh left A preclow\nrule\ns: A",
        "class P\nprechigh\nleft A preclow\nrule\ns: A",
        "class P\nleft A\nrule\ns: A",
        "class P\ntoken s\ns: 'a'",
        "class P\nrule\ns: A { f(\nt: B\nend",
        "class P\nrule\ns: A B C exrp\nexpr: A\nend\nt: B",
        "class P\noptions fast\nrule\ns: A =B =C\n---- main\n",
    ];
    expect![[r#"
        Error syntax-error «left»: `left` is a keyword only as the first word of its line
        rules: s/1
        Error syntax-error «preclow»: `preclow` is a keyword only as the first word of its line
        rules: s/1
        Error syntax-error «left»: `left` can stand only between `prechigh` and `preclow`
        rules: s/1
        Error syntax-error «s»: expected `rule` before the rules after `s`
        rules: s/1
        Error syntax-error «{»: this `{` is never closed
        rules: s/1 t/1
        Error syntax-error «t»: `end` closes the grammar, so only `----` and user code can follow
        rules: s/1 expr/1
        Error invalid-declaration «fast»: Racc has no such option. It has `result_var`, `no_result_var`, `omit_action_call`, `no_omit_action_call`
        Error invalid-annotation «=C»: an alternative can take its precedence from only one token
        Error invalid-declaration «---- main»: after `----`, Racc expects `header`, `inner` or `footer`
        rules: s/1
    "#]].assert_eq(&cases.map(|it| problems(it, Racc)).concat());
}

#[test]
fn half_typed_files_are_read_whole() {
    survives_editing(include_str!("../../../../tests/grammars/dialects/racc.y"), Racc);
}
