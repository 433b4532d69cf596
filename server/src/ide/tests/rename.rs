use super::open;
use crate::assists::{edited, rename};

/// `expected` is the new text, or the refusal.
#[track_caller]
fn check(file_name: &str, text: &str, name: &str, expected: &str) {
    let (analysis, cursor) = open(file_name, text);
    let outcome = rename::rename(&analysis, cursor, name);
    assert!(outcome.is_err() || rename::prepare(&analysis, cursor).is_some());
    let shown = outcome.map(|it| edited(&analysis, &it.edits).text().to_owned());
    assert_eq!(shown.unwrap_or_else(|refusal| refusal), expected);
}

#[test]
fn a_token_changes_in_every_declaration_but_keeps_its_alias() {
    let text = "%token LE \"<=\"\n%left LE\n%destructor { f(LE); } LE\n%printer {} LE\n%%\n\
                s: s \"<=\" s %prec LE | ¦LE { g($LE); /* LE */ };";
    let expected = "%token LEQ \"<=\"\n%left LEQ\n%destructor { f(LE); } LEQ\n%printer {} LEQ\n%%\n\
                    s: s \"<=\" s %prec LEQ | LEQ { g($LEQ); /* LE */ };";
    check("a.y", text, "LEQ", expected);
}

#[test]
fn named_references_get_brackets_where_they_need_them() {
    let text = "%%\ns: e { f($¦e.x, @e, $[e]); };\ne: 'x' { $e = 1; };";
    check(
        "a.y",
        text,
        "a-b",
        "%%\ns: a-b { f($[a-b].x, @[a-b], $[a-b]); };\na-b: 'x' { $[a-b] = 1; };",
    );
}

#[test]
fn a_label_changes_in_its_own_scope() {
    check(
        "a.y",
        "%%\ns: 'a'[¦x] { f($x); } | 'b'[x] { f($x); };",
        "y",
        "%%\ns: 'a'[y] { f($y); } | 'b'[x] { f($x); };",
    );
    check(
        "a.y",
        "%%\ns[r]: 'a' { $r = 1; } | 'b' { $¦r = 2; };",
        "v",
        "%%\ns[v]: 'a' { $v = 1; } | 'b' { $v = 2; };",
    );
    check(
        "a.lemon",
        "s(A) ::= t(¦A) X. { f(A); }\nt ::= Y.\n",
        "B",
        "s(B) ::= t(B) X. { f(B); }\nt ::= Y.\n",
    );
}

#[test]
fn clashes_and_invalid_names_are_refused() {
    let text = "%token A\n%%\ns: ¦t A[x] { f($t, $x); };\nt: 'x';";
    check("a.y", text, "A", "There is already a symbol `A`.");
    check("a.y", text, "error", "There is already a symbol `error`.");
    check("a.y", text, "1st", "`1st` is not a valid name for a nonterminal in Bison.");
    check(
        "a.y",
        text,
        "x",
        "`x` cannot be used here: a name in an action would change its meaning.",
    );
    check("a.lemon", "s ::= ¦X.\n", "x", "`x` is not a valid name for a token in Lemon.");
    check("a.y", "%%\ns: 'a'[¦x] 'b'[y];", "y", "There is already a label `y` here.");
}

#[test]
fn a_label_may_not_capture_a_word_of_the_code() {
    let refusal = "`count` cannot be used here: a name in an action would change its meaning.";
    check("a.lemon", "s ::= X(¦A). { count += A; }\n", "count", refusal);
}

#[test]
fn literals_aliases_and_built_in_symbols_stay() {
    check("a.y", "%%\ns: ¦'a';", "A", "`'a'` is a literal, which has no name to change.");
    check("a.y", "%%\ns: ¦error;", "oops", "`error` is built into Bison.");
    let refusal = "This is an alias, which error messages show. Its token is `A`.";
    check("a.y", "%token A \"a\"\n%%\ns: ¦\"a\";", "B", refusal);
}

#[test]
fn branches_that_are_switched_off_follow() {
    let text = "s ::= ¦A.\n%ifdef X\ns ::= B(A) A. { f(A); }\n%endif\n";
    check("a.lemon", text, "C", "s ::= C.\n%ifdef X\ns ::= B(A) C. { f(A); }\n%endif\n");
    let refusal = "`B` cannot be used here: the rules would be read as other symbols than now.";
    check("a.lemon", text, "B", refusal);
}

#[test]
fn a_parameter_belongs_to_its_rule() {
    let text = "%token A\n%start <unit> s\n%%\ns: p(A) q(A) {}\np(X): ¦X {}\nq(X): X {}\n";
    check(
        "a.mly",
        text,
        "Y",
        "%token A\n%start <unit> s\n%%\ns: p(A) q(A) {}\np(Y): Y {}\nq(X): X {}\n",
    );
    check(
        "a.mly",
        text,
        "p",
        "%token A\n%start <unit> s\n%%\ns: p(A) q(A) {}\np(p): p {}\nq(X): X {}\n",
    );
}

#[test]
fn a_precedence_name_of_menhir_may_stay_in_lower_case() {
    let text = "%token A\n%left ¦low\n%start <unit> s\n%%\ns: A %prec low {}\n";
    check("a.mly", text, "below", &text.replace('¦', "").replace("low", "below"));
}

#[test]
fn examples_follow_a_token_but_other_comments_do_not() {
    let text = "// id\n// accept: id+id id:3 idle\n/* reject: id id */\nE -> E + ¦id | id | idle\n";
    check(
        "a.bnf",
        text,
        "name",
        "// id\n// accept: name+name name:3 idle\n/* reject: name name */\nE -> E + name | name | idle\n",
    );
}

#[test]
fn textbook_notation_keeps_brackets_and_subscripts() {
    check(
        "a.bnf",
        "<s> ::= <¦if stmt> x\n<if stmt> ::= \"if\"\n",
        "a test",
        "<s> ::= <a test> x\n<a test> ::= \"if\"\n",
    );
    let text = "¦E -> E1 + n {: E.v = E1.v + n.val :} | n {: E.v = n.val :}\n";
    check(
        "a.bnf",
        text,
        "Sum",
        "Sum -> Sum1 + n {: Sum.v = Sum1.v + n.val :} | n {: Sum.v = n.val :}\n",
    );
}

#[test]
fn letters_that_run_together_stay_single() {
    check("a.bnf", "¦S -> aSb | c\n", "T", "T -> aTb | c\n");
    let refusal = "`Top` cannot be used here: the rules would be read as other symbols than now.";
    check("a.bnf", "¦S -> aSb | c\n", "Top", refusal);
}

#[test]
fn only_a_token_that_code_can_name_brings_a_reminder() {
    let reminder = |file_name, text| {
        let (analysis, cursor) = open(file_name, text);
        rename::rename(&analysis, cursor, "B").unwrap().reminder
    };
    assert!(reminder("a.y", "%token ¦A\n%%\ns: A;").unwrap().contains("The lexer"));
    assert_eq!(reminder("a.y", "%%\n¦s: 'a';"), None);
    assert_eq!(reminder("a.bnf", "S -> ¦a S | c"), None);
}
