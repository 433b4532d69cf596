//! Grammars as they are pasted from papers, pages and other tools.

use expect_test::{Expect, expect};

use super::slide_tests::assert_quiet;
use super::tests::{assert_same, problems, read};
use crate::Edit;

/// The problems of each text, with what their fixes make of it.
fn notices(texts: &[&str], expected: Expect) {
    let mut shown = String::new();
    for text in texts {
        let syntax = read(text);
        shown += &problems(text, &syntax);
        for fix in syntax.problems.iter().flat_map(|it| &it.fix) {
            shown += &format!("  {}: {:?}\n", fix.title, Edit::apply(text, &fix.edits));
        }
    }
    expected.assert_eq(&shown);
}

#[test]
fn signs_lines_and_surroundings() {
    assert_same(
        "S -> a S B | ε\nB -> b",
        &[
            "S ➜ a S B | ε  B ➜ b",
            "S ---> a S B | <empty>\nB ==> b",
            "<S> := a <S> <B> | <epsilon>\n<B> := b",
            "S\n  : a S B\n  |\n  ;\nB : b ;",
            "S = a S B | ε\nB = b",
            "S à a S B | ε\nB à b",
            "1) S → a S B   2) S → ε 3) B → b",
            "S → a S B  (1)  S → ε  (2)  B → b  (3)",
            "S → a S B | ε B → b",
            "G = ({S, B}, {a, b}, {S → a S B, S → ε, B → b}, S)",
            "V = {S, B}\nT = {a, b}\nP = {\n  S → a S B | ε,\n  B → b\n}",
            "```bnf\nS → a S B | ε\n; a remark\n-- another\n(* a third *)\nB → b\n```\nFigure 2: Lists",
        ],
    );
    assert_same("a -> b '.'\nb -> c\nc -> d\nd -> x", &["a -> b '.';\nb -> c;\nc -> d;\nd -> x"]);
    assert_same("T -> T '->' T | x\nU -> T", &["T : T -> T | x\nU : T"]);
    assert_same("S -> id = E\nE -> id = id", &["S = id = E\nE = id = id"]);
}

#[test]
fn latex() {
    assert_same(
        "E -> T E'\nE' -> × T E' | ε\nT -> { E } | id",
        &[
            "$$E \\rightarrow TE'$$\n$$E' \\to \\times TE' \\mid \\varepsilon$$\n\\[T \\to \\{E\\} | id\\]",
            "\\begin{align*} % sums\nE &\\to T\\,E^\\prime \\\\ E^{\\prime} &\\to \\times T E' \\\\[2pt]\n\
             &\\mid \\epsilon \\\\\nT &\\to \\{ E_{1} \\} \\mid \\textbf{id}\n\\end{align*}",
            "\\langle E \\rangle &::= \\langle T \\rangle \\langle E' \\rangle \\\\\n\
             \\langle E' \\rangle &::= \\times \\langle T\\rangle \\langle E'\\rangle \\mid \\lambda \\\\\n\
             \\langle \\text{T} \\rangle &::= \\{ \\langle E\\rangle \\} \\mid \\mathtt{id}",
        ],
    );
    assert_quiet(&["E -> \\ x . E | E & E | x $"]);
}

#[test]
fn terminals_that_look_like_something_else() {
    notices(
        &[
            "S -> a S (* more *) | b",
            "L -> L , x { n = n + 1 } | x { L.n = 1 }",
            "S -> · A b\nA -> a ·",
            "Stmt -> id = Expr\nExpr -> id + Exp | id",
            "S -> a A B\nA -> a",
            "S -> a S | e",
            "S -> a S ; the usual list\n | b",
            "cmd ::= left n\n        right n\n        stop",
            "a ::= b x ;\nb ::= y\nc ::= z ;",
        ],
        expect![[r#"
            Warning implicit-token at `(* more *)`: this is read as terminals: a comment is written `/* … */`; quote `(*` and `*)` if each is one terminal
              Make it a comment: "S -> a S /* more */ | b"
            Warning implicit-token at `{ n = n + 1 }`: this looks like an action, but is read as terminals; equations for attributes are written `{: … :}`, and a comment `/* … */`
            Warning implicit-token at `{ L.n = 1 }`: this looks like an action, but is read as terminals; equations for attributes are written `{: … :}`, and a comment `/* … */`
              Make it a comment: "L -> L , x /* { n = n + 1 } */ | x { L.n = 1 }"
              Make it a comment: "L -> L , x { n = n + 1 } | x /* { L.n = 1 } */"
            Warning implicit-token at `·`: `·` looks like the dot of an item, but is read as a terminal; a grammar has no dots, so remove them, or quote it if it is a terminal
              Remove the dots: "S ->  A b\nA -> a "
            Warning implicit-token at `Exp`: `Exp` has no rule, so it is read as a terminal. Did you mean `Expr`? If not, quote it or declare it with `%token`
              Write `Expr`: "Stmt -> id = Expr\nExpr -> id + Expr | id"
            Information implicit-token at `B`: `B` is written like a nonterminal, but has no rule, so it is read as a terminal; give it a rule, quote it or declare it with `%token`
            Information implicit-token at `e`: `e` is read as a terminal; write `ε` for the empty string, or quote it
              Write `ε`: "S -> a S | ε"
            Warning implicit-token at `; the usual list`: `;` and what follows are read as symbols: a comment after a rule starts with `//`; quote the mark if it is a terminal
              Make it a comment: "S -> a S // the usual list\n | b"
            Warning implicit-token at `right n`: these 3 lines are read as one alternative of `cmd`; if each is an alternative, put `|` between them
              Put `|` between the lines: "cmd ::= left n\n        | right n\n        | stop"
            Warning implicit-token at `;`: `;` is read as a terminal, because the rule for `b` does not end in one; remove it if it only ends the rule, or quote it
              Remove each `;` that ends a rule: "a ::= b x \nb ::= y\nc ::= z "
        "#]],
    );
    assert_quiet(&[
        "E -> E · T | T\nT -> x",
        "S -> id = E ;\nE -> { id = E } | x",
        "stmts -> stmt stmts | IDENT\nident -> call | all\nall -> x",
        "L -> a L | b | c | d | e",
    ]);
}

#[test]
fn an_unreadable_line_is_told_its_fault() {
    let lines = [
        "B = b",
        "B b | c",
        "B ↝ b",
        "B <- b",
        "<B -> b",
        "<1b> -> b",
        "\"B\" -> b",
        "B C -> b",
        "and so it goes on and on",
        "+ b",
    ];
    let texts = lines.map(|it| format!("S -> a\nS -> b\n{it}"));
    notices(
        &texts.each_ref().map(String::as_str),
        expect![[r#"
            Error syntax-error at `=`: this rule is written with `=`, but the others with `->`
              Write `->`: "S -> a\nS -> b\nB -> b"
            Error syntax-error at `B b | c`: this line has no arrow: write `->` after `B` if it is a rule; a line that continues the rule above is indented or starts with `|`
            Error syntax-error at `↝`: `↝` is not known as an arrow; write `->`
            Error syntax-error at `<-`: this arrow points the wrong way; write `->`
            Error syntax-error at `<B ->`: this name has no closing `>`
            Error syntax-error at `<1b>`: a name in `< >` starts with a letter, holds only letters, digits, spaces, `_` and `-`, and has no space at either end
            Error syntax-error at `"B"`: a quoted symbol is a terminal, so it cannot have a rule
            Error syntax-error at `B C`: the left side of a rule must be one name; write a name with spaces in `< >`. Several symbols there would make a grammar that is not context-free
            Error syntax-error at `and so it goes on and on`: this reads as prose, not as a rule; a comment starts with `//`
            Error syntax-error at `+ b`: a rule starts with a name, not with `+`; a line that continues the rule above is indented or starts with `|`
        "#]],
    );
}

#[test]
fn other_notations_get_one_notice() {
    notices(
        &[
            "file ::= entry*\nprivate entry ::= NUM ';' {pin=1}",
            "EAdd. Exp ::= Exp \"+\" Integer ;\ncoercions Exp 2 ;",
            "!space : ' ' ;\nSum : Sum \"+\" int << add($0, $2) >> | int ;",
            "list = item *(\",\" item)\nitem = 1*%x30-39 / \"x\"",
            "grammar Sum;\nsum : INT ('+' INT)* ;",
            "Sum <- Num '+' Sum / Num",
        ],
        expect![[r#"
            Information not-analysed at `private entry ::= NUM ';' {pin=1}`: this is a Grammar-Kit grammar, so it is not checked; if it is BNF or EBNF after all, say so with `%notation bnf` or `%notation ebnf`
            Information not-analysed at `EAdd. Exp ::= Exp "+" Integer ;`: this is a BNFC grammar, so it is not checked; if it is BNF or EBNF after all, say so with `%notation bnf` or `%notation ebnf`
            Information not-analysed at `!space : ' ' ;`: this is a gocc grammar, so it is not checked; if it is BNF or EBNF after all, say so with `%notation bnf` or `%notation ebnf`
            Information not-analysed at `list = item *("," item)`: this is ABNF, the notation of the RFCs, so it is not checked; if it is BNF or EBNF after all, say so with `%notation bnf` or `%notation ebnf`
            Information not-analysed at `grammar Sum;`: this is an ANTLR grammar, so it is not checked; if it is BNF or EBNF after all, say so with `%notation bnf` or `%notation ebnf`
            Information not-analysed at `Sum <- Num '+' Sum / Num`: this is a parsing expression grammar, so it is not checked; if it is BNF or EBNF after all, say so with `%notation bnf` or `%notation ebnf`
        "#]],
    );
}

#[test]
fn rules_keep_the_numbers_that_the_file_prints() {
    let numbers =
        |text| read(text).productions.iter().filter_map(|it| it.number).collect::<Vec<_>>();
    assert_eq!(numbers("(1) S' → S\n(2) S → a S\n(3) S → b"), [1, 2, 3]);
    assert_eq!(numbers("10. S → a S\n20. | b"), [0, 10, 20]);
    assert_eq!(numbers("[4] S → a S | b"), [0, 1, 2]);
}
