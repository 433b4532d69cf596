use super::open;
use crate::ide::completion::complete;

/// What would be replaced, then the candidates in order.
fn offered(file_name: &str, text: &str) -> String {
    let (analysis, cursor) = open(file_name, text);
    let Some(found) = complete(&analysis, cursor, false) else { return String::new() };
    let texts: Vec<&str> = found.candidates.iter().map(|it| &*it.text).collect();
    format!("[{}] {}", &analysis.text()[found.range], texts.join(" "))
}

/// `…` at the end of `expected` stands for any further candidates.
#[track_caller]
fn check(file_name: &str, text: &str, expected: &str) {
    let found = offered(file_name, text);
    match expected.strip_suffix('…') {
        Some(start) => assert!(found.starts_with(start), "{found}"),
        None => assert_eq!(found, expected),
    }
}

#[test]
fn symbols_in_a_rule_even_if_it_is_unfinished() {
    check("a.y", "%token NUM\n%%\ns: t N¦;\nt: 'x';", "[N] 'x' NUM s t …");
    check("a.y", "%token NUM\n%%\ns: t |\n  ¦\nt: 'x';", "[] 'x' NUM s t …");
    check("a.y", "%token NUM\n%%\ns: NUM { f(); } ¦", "[] NUM s …");
    check("a.y", "%token LE \"<=\"\n%%\ns: \"¦\";", "[\"\"] \"<=\" LE s …");
    check("a.lemon", "s ::= t ¦\nt ::= X.\n", "[] X s t…");
    check("a.bnf", "<s> ::= <a b> | x¦\n<a b> ::= y", "[x] <a b> <s> y");
    check("a.bnf", "<s> ::= <a b> | <a¦\n<a b> ::= y", "[<a] < <a b> <s> y");
}

#[test]
fn a_parameter_only_in_its_own_rule() {
    let rules = "%token A\n%start <unit> s\n%%\ns: p(A) {}\np(X): X {}\n";
    assert!(offered("a.mly", &rules.replace(": X", ": X ¦")).contains(" X"));
    assert!(!offered("a.mly", &rules.replace("(A)", "(A) ¦")).contains(" X"));
}

#[test]
fn a_new_rule_is_offered_the_undefined_names() {
    check("a.y", "%%\ns: todo;\nt¦", "[t] todo s");
}

#[test]
fn tokens_after_prec_with_the_ranked_ones_first() {
    check("a.y", "%token A\n%left NEG\n%%\ns: A %prec ¦", "[] NEG A …");
    check("a.lemon", "%left NEG.\ns ::= A. [¦", "[] NEG A…");
}

#[test]
fn each_declaration_gets_its_kind_of_symbol() {
    let rules = "\n%%\ns: A t UNKNOWN;\nt: 'x';";
    check("a.y", &format!("%token A\n%start ¦{rules}"), "[] s t");
    check("a.y", &format!("%token A ¦{rules}"), "[] UNKNOWN");
    check("a.y", &format!("%token A\n%left 'x'\n%right ¦{rules}"), "[] A UNKNOWN …");
    check("a.y", &format!("%token A\n%type <a> s ¦{rules}"), "[] t s …");
    check("a.y", &format!("%union {{ int a; }}\n%token A\n%nterm <a> ¦{rules}"), "[] s t");
}

#[test]
fn directives_fit_their_section() {
    check("a.y", "%¦\n%%\ns: 'x';", "[%] %token %type …");
    check("a.y", "%expect-¦\n%%\ns: 'x';", "[%expect-] %token %type …");
    check("a.y", "%%\ns: 'x' %p¦;", "[%p] %prec %empty …");
    check("a.bnf", "S -> a\n%¦", "[%] %start %token …");
    check("a.mly", "%token A\n%%\ns: A { 0 }\n%¦", "[%] %left …");
    check("a.y", "%token A\n%%¦\ns: A;", "");
}

#[test]
fn variables_and_their_values() {
    check("a.y", "%define api.¦\n%%\ns: 'x';", "[api.] api.filename.type …");
    check("a.y", "%define lr.type ¦\n%%\ns: 'x';", "[] lalr ielr canonical-lr…");
    check("a.bnf", "%method l¦\nS -> a", "[l] lr0 slr lalr ielr lr1");
}

#[test]
fn tags_in_declarations_and_actions() {
    let union = "%union { int num; char *str; }\n";
    check("a.y", &format!("{union}%token <¦\n%%\ns: 'x';"), "[] num str");
    check("a.y", &format!("{union}%type <n¦> s\n%%\ns: 'x';"), "[n] num str");
    check("a.y", &format!("{union}%%\ns: 'x' {{ $<¦ }};"), "[] num str");
}

#[test]
fn references_that_the_action_can_use() {
    check("a.y", "%%\ns: 'x' { f(\"//\", '\"', /* c */ $¦); };", "[] $ 1 s");
    check("a.y", "%destructor { f($¦); } s\n%%\ns: 'x';", "[] $");
    check("a.y", "%%\ns: t t[b] u.v { $¦ };\nt: 'x'; u.v: 'y';", "[] $ 1 2 3 b s t [u.v]");
    check("a.y", "%%\ns: t { @¦ } t;\nt: 'x';", "[] $ 1 t");
    check("a.y", "%%\ns: t t { f($¦\nt: 'x';", "[] $ 1 2 s");
    check("a.mly", "%token A\n%start <int> s\n%%\ns: A A { $¦ }", "[] 1 2");
    check("a.lemon", "s(Out) ::= X(In). { Out = I¦ }", "[I] In");
}

#[test]
fn nothing_in_comments_and_plain_code() {
    check("a.y", "%%\ns: 'x' { f(\"a \\\" $¦\n };", "");
    check("a.y", "%%\ns: 'x' { /* $¦ */ };", "");
    check("a.y", "%%\ns: 'x' /* s¦ */;", "");
    check("a.y", "%%\ns: 'x'[name] { n¦ };", "");
    check("a.y", "%{\nint $¦\n%}\n%%\ns: 'x';", "");
    check("a.y", "%%\ns: 'x'[n¦];", "");
}

#[test]
fn codes_in_a_comment_that_allows_them() {
    check("a.y", "// grammar-lsp: allow unused-¦\n%%\ns: 'x';", "[unused-] syntax-error …");
}

#[test]
fn punctuation_offers_only_what_it_begins() {
    let triggers = |file_name, text| {
        let (analysis, cursor) = open(file_name, text);
        complete(&analysis, cursor, true).is_some()
    };
    assert!(triggers("a.y", "%%\ns: 'x' { $¦ };"));
    assert!(!triggers("a.y", "%%\ns: 'x' { $$¦ };"));
    assert!(!triggers("a.y", "%%\ns: 'x' { a <¦ };"));
    assert!(!triggers("a.bnf", "S -> a $¦"));
}
