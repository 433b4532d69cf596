//! Conflict counts and verdicts, against Lemon, Menhir, Happy, byacc and goyacc. Each further
//! generator has a file of its own.

mod cup;
mod jison;
mod lalrpop;
mod objections;
mod peer;
mod ply;
mod racc;
mod random;
mod yecc;

use std::fs;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

use crate::support::{path, run_on};
use random::Sketch;

#[test]
fn lemon_counts_as_we_do() {
    check_counts("lemon", &["lemon.y"], Sketch::lemon);
}

#[test]
fn menhir_counts_as_we_do() {
    check_counts("menhir", &["menhir.mly", "ocamlyacc.mly"], Sketch::menhir);
}

#[test]
fn happy_counts_as_we_do() {
    check_counts("happy", &["happy.y", "happy.ly"], Sketch::happy);
}

#[test]
fn byacc_counts_as_we_do() {
    check_counts("byacc", &["byacc.y"], Sketch::yacc);
}

/// With empty rules, goyacc misses lookaheads that the others find.
#[test]
fn goyacc_counts_as_we_do_without_empty_rules() {
    check_counts("goyacc", &["goyacc.y"], |it| it.without_empty_rules().yacc());
}

#[test]
fn lemon_refuses_what_we_call_an_error() {
    check_verdicts(
        "lemon",
        "",
        &[
            "s ::= t.",
            "s ::= A. t ::= B.",
            "s ::= s A. s ::= .",
            "s ::= t. t ::= t A.",
            "s ::= A(X). { }",
            "s ::= A(X). { /* X */ }",
            "s ::= A(X). %left A. { X }",
            "s(X) ::= A(X).",
            "s(X) ::= B A(X). { X }",
            "%type s {int} s(X) ::= A(X).",
            "%type unused {int} %destructor unused {} s ::= A.",
            "%left A. %right A. s ::= A.",
            "%token_class c A|B C. s ::= c c|D.",
            "s ::= c. %token_class c A|B.",
            "s ::= A|B C. s ::= A|B D.",
            "s ::= A|B C. s ::= A D.",
            "s ::= A|B C. s ::= B|A D.",
            "s ::= A | B.",
            "s ::= A(X)|B(X)|C(X). { X }",
            "s ::= A(X)|B. { X }",
            "s ::= A(X)|B(Y). { Y }",
            "s ::= A(X)|B(Y). { X }",
            "% token A. s ::= error A. {} [B] /*/",
            "%if !A && (B || !C)\ns ::= A.\n%else\ns ::= t.\n%endif",
            " %ifdef A\ns ::= A.\n%endif",
        ],
    );
}

#[test]
fn menhir_refuses_what_we_call_an_error() {
    check_verdicts(
        "menhir",
        "%token A B \"b\"\n%left P\n%start <unit> s\n%%\n",
        &[
            "s: A {} s: B {}",
            "s: t {} t: A {} t: B {}",
            "s: t {} %public t: A {} %public t: B {}",
            "s: \"b\" {}",
            "s: \"c\" {}",
            "s: P {}",
            "s: A %prec P {} %prec P",
            "s: x = A { $1 }",
            "s: A { $2 }",
            "s: A { $endpos($0), '}', \"}\" (* } *) }",
            "s: s A {}",
            "s: option(A, B) {}",
            "s: list(A {} | B B {}) error {}",
            "s: f(A) {} f(X): X {} | A f(X?) {}",
            "s: i A {} %inline i: B %prec P {}",
            "s: A i {} %inline i: B %prec P {}",
            "s: i {} %inline i: A i {}",
            "let s := ~ = midrule(A | B; A); (_, x) = pair(A, B)+; <F>",
            "let s := x = A { x }",
            "s: x = A x = B {}",
            "s: x = A x = B | x = B {}",
            "s: x = A | x = B {}",
            "s: x = A option(x = B {}) {}",
            "s: option(x = A x = B {}) {}",
            "let s := x = A; x = B; A",
            "let s := (x, y) = A; x = B; {}",
            "let s := _ = A; (_, _) = B; {}",
            "let s := ~ = A; ~ = A; <F>",
            "let s := ~ = t; ~ = t; <F> let t := A",
            "let s := ~ = t?; ~ = t; <F> let t := A",
            "let s := f(A) let f(x) := ~ = x; ~ = x; <F>",
            "let s := f(A) let f(X) := ~ = X; ~ = X; <F>",
        ],
    );
}

#[test]
fn happy_refuses_what_we_call_an_error() {
    check_verdicts(
        "happy",
        "%tokentype {T}\n%token a {A} b {B}\n",
        &[
            "%%\ns : a",
            "%%\ns : a { $2 }",
            "%%\ns : a { $0 \"$3\" \\$4 x' '}' }",
            "%%\ns : { $> }",
            "%%\ns : a {}\ns : b {}",
            "%%\ns : a {}\nt : a {}\ns : b {}",
            "%%\ns : a {}\na : b {}",
            "%%\ns : a %prec b {}",
            "%%\ns : s a {}",
            "%%\ns :: {T}\ns : error {}; | f(a) %shift {}\nf(x) : x {}",
            "%%\ns : a {}\nf(x) : missing {}",
            "%expect 0\n%%\ns : f(a) {}\nf(x) : x {}\nf(x) : x {}",
            "%left p\n%%\ns : p {}",
            "%left a\n%right a\n%%\ns : a {}",
            "%expect 1\n%%\ns : s s {} | a {}",
            "%expect 0\n%%\ns : a {} | a {}",
            "%expect 1\n%name p s\n%%\nu : s b {}\ns : a {} | a b {}",
        ],
    );
}

fn check_counts(dialect: &str, samples: &[&str], write: fn(Sketch) -> String) {
    let read = |name| fs::read_to_string(path("tests/grammars/dialects").join(name)).unwrap();
    let random = (0..120).map(|seed| write(Sketch::new(seed)));
    let mut with_conflicts = 0;
    for grammar in samples.iter().map(read).chain(random) {
        let Some(theirs) = counts(dialect, &generate(dialect, &grammar).1) else { continue };
        let answer = check(dialect, &grammar);
        let [shifts, reductions] =
            ["shift_reduce", "reduce_reduce"].map(|it| answer[it].as_u64().unwrap());
        let ours = if dialect == "lemon" { (shifts + reductions, 0) } else { (shifts, reductions) };
        assert_eq!(ours, theirs, "{grammar}");
        with_conflicts += usize::from(theirs != (0, 0));
    }
    assert!(with_conflicts >= 30, "only {with_conflicts} grammars with conflicts were compared");
}

fn check_verdicts(dialect: &str, head: &str, cases: &[&str]) {
    let disagrees = |case: &&&str| {
        let grammar = format!("{head}{case}\n");
        let answer = check(dialect, &grammar);
        let has_error =
            answer["diagnostics"].as_array().unwrap().iter().any(|it| it["severity"] == "error");
        has_error == generate(dialect, &grammar).0
    };
    assert_eq!(cases.iter().filter(disagrees).collect::<Vec<_>>(), [&""; 0]);
}

fn check(dialect: &str, grammar: &str) -> Value {
    run_on(grammar, &["check", "--format", "json", "--method", "lalr", "--dialect", dialect, "-"])
        .json()
}

/// Whether the generator succeeds, and all that it says.
fn generate(dialect: &str, grammar: &str) -> (bool, String) {
    let (file, flags): (_, &[_]) = match dialect {
        "lemon" => ("g.y", &["-s"]),
        "menhir" => ("g.mly", &["--lalr", "--interpret"]),
        "happy" if grammar.contains("\n> ") => ("g.ly", &[]),
        _ => ("g.y", &[]),
    };
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join(file), grammar).unwrap();
    let output = Command::new(dialect).args(flags).arg(file).current_dir(&folder).output();
    let output = output.unwrap_or_else(|error| panic!("cannot run {dialect}: {error}"));
    (
        output.status.success(),
        String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned(),
    )
}

/// Lemon gives one total. `None` where Menhir refuses a cycle, or Lemon crashes on one.
fn counts(dialect: &str, said: &str) -> Option<(u64, u64)> {
    let number = |word: &str| if word == "one" { 1 } else { word.parse().unwrap() };
    let after = |label| {
        Some(number(said.split_once(label)?.1.trim_start_matches('.').split_whitespace().next()?))
    };
    let before = |label: &str| {
        said.split_once(label).map_or(0, |it| number(it.0.rsplit(' ').next().unwrap()))
    };
    let resolved = |kind| {
        before(&format!(" {kind} conflict was")) + before(&format!(" {kind} conflicts were"))
    };
    match dialect {
        "lemon" => Some((after("  conflicts")?, 0)),
        "happy" => Some((
            after("shift/reduce conflicts:").unwrap_or(0),
            after("reduce/reduce conflicts:").unwrap_or(0),
        )),
        "menhir" => (!said.contains("Error:"))
            .then(|| (resolved("shift/reduce"), resolved("reduce/reduce"))),
        _ => {
            let totals = said.lines().rfind(|line| line.contains("/reduce")).unwrap_or_default();
            let of = |kind| {
                totals.split_once(kind).map_or(0, |it| number(it.0.rsplit(' ').next().unwrap()))
            };
            Some((of(" shift/reduce"), of(" reduce/reduce")))
        }
    }
}
