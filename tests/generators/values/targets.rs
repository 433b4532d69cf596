//! Whole programs around some rules, in each language whose actions the fixes can join.
//!
//! Each parses its argument, in which a digit is the token `N`, and prints the value of `top`.
//! `count()` gives 1, then 2 and so on, which shows how often and in what order code has run.

use std::path::Path;
use std::process::Command;

#[derive(Clone, Copy)]
pub(super) enum Target {
    C,
    /// C, where the location of a token is its place in the input.
    Located,
    Cxx,
    Java,
    Go,
    Ocamlyacc,
    Menhir,
    Lemon,
}

const C: &str = r#"%{
#include <stdio.h>
static const char *input;
static int result, counted, yylex(void);
static int count(void) { return ++counted; }
static void yyerror(const char *message) {}
%}
%union { int n; unsigned char low; char *unused; }
%token <n> N
%type <n> top
%start all
RULES
all: top { result = $1; };
%%
static int yylex(void) {
    int next = *input ? *input++ : 0;
    yylval.n = next - '0';
    return next >= '0' && next <= '9' ? N : next;
}
int main(int count, char **arguments) {
    input = arguments[1];
    yyparse() ? puts("rejected") : printf("%d\n", result);
}
"#;

const CXX: &str = r#"%language "c++"
%define api.value.type variant
%code {
#include <cstdio>
static const char *input;
static int result, counted;
static int count() { return ++counted; }
static int yylex(yy::parser::semantic_type *value) {
    int next = *input ? *input++ : 0;
    if (next < '0' || next > '9') return next;
    value->emplace<int>(next - '0');
    return yy::parser::token::N;
}
}
%token <int> N
%type <int> top
%start all
RULES
all: top { result = $1; };
%%
void yy::parser::error(const std::string &) {}
int main(int, char **arguments) {
    input = arguments[1];
    yy::parser().parse() ? puts("rejected") : printf("%d\n", result);
}
"#;

const JAVA: &str = r#"%language "java"
%define api.parser.class {Main}
%code {
    static String input;
    static int result, counted, at;
    static int count() { return ++counted; }
    public static void main(String[] arguments) throws Exception {
        input = arguments[0];
        System.out.println(new Main().parse() ? "" + result : "rejected");
    }
}
%code lexer {
    public void yyerror(String message) {}
    public Object getLVal() { return input.charAt(Math.max(at - 1, 0)) - '0'; }
    public int yylex() {
        int next = at < input.length() ? input.charAt(at++) : 0;
        return Character.isDigit(next) ? N : next;
    }
}
%token <Integer> N
%type <Integer> top
%start all
RULES
all: top { result = $1; };
"#;

const GO: &str = r#"%{
package main
import "os"
var result, counted int
func count() int { counted++; return counted }
%}
%union {
	n int
}
%token <n> N
%type <n> top
%start all
RULES
all: top { result = $1 };
%%
type lexer struct{ rest string }
func (*lexer) Error(string) {}
func (l *lexer) Lex(value *yySymType) int {
	if l.rest == "" { return 0 }
	next := int(l.rest[0])
	l.rest, value.n = l.rest[1:], next-'0'
	if next >= '0' && next <= '9' { return N }
	return next
}
func main() {
	if yyParse(&lexer{os.Args[1]}) != 0 { __yyfmt__.Println("rejected") } else { __yyfmt__.Println(result) }
}
"#;

const OCAML: &str = r#"%{
let counted = ref 0
let count () = incr counted; !counted
%}
%token <int> N
%token MINUS EQUALS EOF
%type <int> top
%start top
RULES
"#;

const OCAML_MAIN: &str = r#"
let rest = ref (List.of_seq (String.to_seq Sys.argv.(1)))
let next _ = match !rest with
  | [] -> EOF
  | c :: others -> rest := others; if c = '-' then MINUS else if c = '=' then EQUALS else N (Char.code c - 48)
let () = print_endline (try string_of_int (top next (Lexing.from_string "")) with _ -> "rejected")
"#;

const LEMON: &str = r#"%include {
#include <stdio.h>
#include <stdlib.h>
static int counted;
static int count(void) { return ++counted; }
}
%token_type {int}
%syntax_error { puts("rejected"); exit(0); }
all ::= top(A). { printf("%d\n", A); }
RULES
%code {
int main(int count, char **arguments) {
    void *parser = ParseAlloc(malloc);
    for (char *at = arguments[1]; *at; at++) Parse(parser, *at == 45 ? MINUS : *at == 61 ? EQUALS : N, *at - 48);
    Parse(parser, 0, 0);
}
}
"#;

impl Target {
    pub(super) fn dialect(self) -> &'static str {
        match self {
            Self::C | Self::Located | Self::Cxx | Self::Java => "bison",
            Self::Go => "goyacc",
            Self::Ocamlyacc => "ocamlyacc",
            Self::Menhir => "menhir",
            Self::Lemon => "lemon",
        }
    }

    /// That of a number.
    pub(super) fn tag(self) -> &'static str {
        match self {
            Self::Cxx => "int",
            Self::Java => "Integer",
            _ => "n",
        }
    }

    pub(super) fn file(self, rules: &str) -> String {
        let frame = match self {
            Self::C => C,
            Self::Located => {
                let counting = "yylloc.first_column = yylloc.last_column = ++counted; yylval.n =";
                return C.replace("yylval.n =", counting).replace("RULES", rules);
            }
            Self::Cxx => CXX,
            Self::Java => JAVA,
            Self::Go => GO,
            Self::Ocamlyacc | Self::Menhir => OCAML,
            Self::Lemon => LEMON,
        };
        frame.replace("RULES", rules)
    }

    /// What the parser of `text` prints for each input.
    pub(super) fn values(self, text: &str, inputs: &[&str]) -> Vec<String> {
        let (build, run) = match self {
            Self::C | Self::Located => ("bison -Wnone -o p.c p.y && gcc -o p p.c", "./p"),
            Self::Cxx => ("bison -Wnone -o p.cc p.y && g++ -o p p.cc", "./p"),
            Self::Java => ("bison -Wnone -o Main.java p.y && javac Main.java", "java Main"),
            Self::Go => ("goyacc -o p.go p.y && go build -o p p.go", "./p"),
            Self::Ocamlyacc => ("ocamlyacc p.mly && cat p.ml main >all.ml", "ocaml all.ml"),
            Self::Menhir => ("menhir --infer p.mly && cat p.ml main >all.ml", "ocaml all.ml"),
            // Lemon fails on a conflict, but writes the parser.
            Self::Lemon => ("lemon -q p.y; gcc -o p p.c", "./p"),
        };
        let folder = tempfile::tempdir().unwrap();
        for (name, content) in [("p.y", text), ("p.mly", text), ("main", OCAML_MAIN)] {
            std::fs::write(folder.path().join(name), content).unwrap();
        }
        shell(folder.path(), build, "", text);
        let run = format!("{run} \"$1\"");
        inputs.iter().map(|it| shell(folder.path(), &run, it, text).trim().to_owned()).collect()
    }
}

fn shell(folder: &Path, script: &str, argument: &str, grammar: &str) -> String {
    let arguments = ["-c", script, "sh", argument];
    let output = Command::new("sh").args(arguments).current_dir(folder).output().unwrap();
    let complaint = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{script}\n{complaint}\n{grammar}");
    String::from_utf8(output.stdout).unwrap()
}
