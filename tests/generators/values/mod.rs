//! Parsers with actions, compiled before and after each kind of rewrite, give the same values.

mod targets;

use self::targets::Target;
use crate::support;

/// Applies the fixes, of which the first must have `title` in its title. Both parsers must print the
/// same for each of `inputs`, and only the new one may accept `recovered`, with that value.
fn check(
    target: Target,
    title: &str,
    rules: &str,
    inputs: &[&str],
    recovered: Option<(&str, &str)>,
) {
    let before = target.file(rules);
    let flags = ["fix", "--write", "--unsafe", "--dialect", target.dialect(), "-"];
    let fixed = support::run_on(&before, &flags);
    let story = format!("{}\n{}", fixed.stderr, fixed.stdout);
    assert!(fixed.stderr.lines().next().unwrap().contains(title), "{story}");
    assert!(fixed.stderr.contains("removed, 0 left"), "{story}");

    let all = Vec::from_iter(inputs.iter().copied().chain(recovered.map(|it| it.0)));
    let [mut old, mut new] = [&before, &fixed.stdout].map(|it| target.values(it, &all));
    if let Some((_, value)) = recovered {
        assert_eq!([old.pop().unwrap(), new.pop().unwrap()], ["rejected", value], "{story}");
    }
    assert!(old.iter().all(|it| it != "rejected"), "{old:?}\n{story}");
    assert_eq!(old, new, "{story}");
}

/// `;` stands between statements in Go too. `count` is a function with an effect.
const OPTIONAL_SIGN: &str = "
top: sign N N { $$ = $1 * ($2 * 10 + $3) + count(); } | N '=' N { $$ = $1 + $3; };
sign: { $$ = count(); } | '-' N { $$ = -$2 * count(); };";

#[test]
fn inlined_code_gives_its_value_through_a_variable() {
    for target in [Target::C, Target::Cxx, Target::Java, Target::Go] {
        let rules = format!("%type <{}> sign\n%%{OPTIONAL_SIGN}", target.tag());
        check(target, "Inline `sign`", &rules, &["-312", "4=5"], Some(("12", "14")));
    }
}

#[test]
fn inlined_code_keeps_its_value_in_ocaml_and_lemon() {
    let rules = "%%
top: sign N N EOF { $1 * ($2 * 10 + $3) + count () } | N EQUALS N EOF { $1 + $3 }
sign: { count () } | MINUS N { - $2 * count () }";
    for target in [Target::Ocamlyacc, Target::Menhir] {
        check(target, "Inline `sign`", rules, &["-312", "4=5"], Some(("12", "14")));
    }
    let rules = "
top(A) ::= sign(S) N(B) N(C). { A = S * (B * 10 + C) + count(); }
top(A) ::= N(B) EQUALS N(C). { A = B + C; }
sign(A) ::= . { A = count(); }
sign(A) ::= MINUS N(B). { A = -B * count(); }";
    check(Target::Lemon, "Inline `sign`", rules, &["-312", "4=5"], Some(("12", "14")));
}

#[test]
fn a_list_that_may_be_empty_becomes_one_that_may_not() {
    let rules = "%type <n> as bs\n%%
top: as bs { $$ = $1 * 1000 + $2; };
as: { $$ = 1; } | as N 'a' { $$ = $1 * 2 + $2; };
bs: { $$ = count(); } | bs N 'b' { $$ = $1 * 3 + $2; };";
    check(Target::C, "Inline the empty `bs`", rules, &["", "1a2a"], Some(("1a2b3b", "3018")));
}

#[test]
fn one_alternative_is_split_off_and_inlined() {
    let rules = "%type <n> value\n%%
top: value ';' | N '[' ']' { $$ = -$1; };
value: N { int twice = $1 * 2; $$ = twice + count(); } | '-' N { $$ = -$2; }
     | value '[' value ']' { $$ = $1 * 100 + $3; };";
    check(
        Target::C,
        "Inline `value → N`",
        rules,
        &["1;", "2[]", "-1[2];"],
        Some(("1[-2];", "298")),
    );
}

#[test]
fn the_default_value_is_written_out() {
    let rules = "%type <n> first\n%%
top: first 'a' 'b' | N 'a' 'c' { $$ = 7; };
first: N { $$ += count(); };";
    check(Target::C, "Inline `first`", rules, &["1ac"], Some(("4ab", "5")));
}

#[test]
fn a_value_that_goes_by_default_into_another_member_is_still_read_as_that() {
    let top = "top: byte 'a' 'b' { $$ = $1; } | N 'a' 'c' { $$ = 7; };";
    let rules = format!(
        "%type <n> word\n%type <low> byte\n%%\n{top}\nbyte: word {{}};
word: N {{ $$ = $1 * 100 + count(); }} | '-' N {{ $$ = $2 * 90 + count(); }};"
    );
    check(Target::C, "Inline `word`", &rules, &["1ac", "-3ab"], Some(("4ab", "145")));
    let rules = format!("%type <low> byte\n%%\n{top}\nbyte: N {{}};");
    check(Target::C, "Inline `byte`", &rules, &["1ac"], Some(("4ab", "4")));
}

#[test]
fn an_inlined_symbol_keeps_its_location() {
    let rules = "%locations\n%%
top: 'x' mark 'a' 'b' { $$ = @2.first_column * 10 + @2.last_column; } | 'x' 'a' 'c' { $$ = 0; };
mark: | '-' N N;";
    check(Target::Located, "Inline `mark`", rules, &["x-12ab", "xac"], Some(("xab", "11")));
}

#[test]
fn operators_keep_their_codes() {
    let rules = "%type <n> op\n%left '+' '-'\n%%
top: N | top op top { $$ = $2 == 1 ? $1 + $3 : $1 - $3; };
op: '+' { $$ = 1; } | '-' { $$ = 2; };";
    check(Target::C, "Inline `op`", rules, &["1+2", "5-3", "1+2+3"], None);
}

#[test]
fn nonterminals_are_merged() {
    let rules = "%type <n> xs ys\n%%
top: xs 'a' 'b' { $$ = $1; } | ys 'a' 'c' { $$ = -$1; };
xs: N | xs N { $$ = $1 * 10 + $2; };
ys: N | ys N { $$ = $1 * 10 + $2; };";
    check(Target::C, "in place of", rules, &["123ab", "4ab"], Some(("12ac", "-12")));
}

#[test]
fn a_shared_action_is_factored_out() {
    let rules = "%%
top: N { $<n>$ = $1 + count(); } 'a' N { $$ = $<n>2 * $4; }
   | N { $<n>$ = $1 + count(); } 'a' '-' N { $$ = $<n>2 - $5; };";
    check(Target::C, "shared action", rules, &["2a5"], Some(("8a-2", "7")));
}

#[test]
fn an_action_moves_right() {
    let rules = "%%
top: N { count(); } 'a' N { $$ = $1 * $4 + count(); } | N 'a' 'b' { $$ = $1; };";
    check(Target::C, "Move the action", rules, &["3ab"], Some(("3a4", "14")));
}

#[test]
fn a_turned_list_keeps_its_sum() {
    let rules = "%type <n> list\n%%
top: list ';' | list ',' ';';
list: N | N ',' list { $$ = $1 + $3; };";
    check(Target::C, "left-recursive", rules, &["1;", "1,2,3;"], Some(("1,2,;", "3")));
}

#[test]
fn a_list_of_the_library_keeps_its_order() {
    let rules = "%%
top: xs = separated_nonempty_list(MINUS, N) MINUS? EOF { List.fold_left (fun a b -> a * 10 + b) 0 xs }";
    check(Target::Menhir, "left-recursive", rules, &["1", "1-2-3"], Some(("1-2-", "12")));
}

#[test]
fn a_covered_alternative_goes() {
    let rules = "%type <n> signed\n%%
top: N { $$ = $1; } | signed;
signed: N | '-' N { $$ = -$2; };";
    check(Target::C, "which others cover", rules, &["1", "-2"], None);
}

#[test]
fn the_default_is_declared() {
    let rules = "%%
top: N | 'i' top { $$ = $2 * 2; } | 'i' top 'e' top { $$ = $2 * 100 + $4; };";
    check(Target::C, "nearest", rules, &["i1", "ii1e2", "ii1e2e3"], None);
}
