//! Text that could be read in two ways: it is read as meant, or a notice says how it was read.

use expect_test::{Expect, expect};

use super::tests::{assert_same, problems, read};
use crate::SymbolId;

/// Each text reads as the spelled-out grammar beside it. The snapshot has the notices.
pub(super) fn check(cases: &[(&str, &str)], expected: Expect) {
    let mut notices = String::new();
    for (text, meant) in cases {
        assert_same(&format!("%symbols words\n{meant}"), &[text]);
        notices += &problems(text, &read(text));
    }
    expected.assert_eq(&notices);
}

pub(super) fn assert_quiet(texts: &[&str]) {
    for text in texts {
        assert_same(&format!("%symbols words\n{text}"), &[text]);
        assert_eq!(problems(text, &read(text)), "", "{text}");
    }
}

#[test]
fn capital_tokens_are_not_letters() {
    assert_quiet(&[
        "S → IF E THEN S ELSE S | BEGIN S L | PRINT E\nL → END | SEMI S L\nE → NUM EQ NUM",
        "S → E LE E | L\nL → ID\nE → NUM",
    ]);
    check(
        &[
            ("S → SET E\nE → T\nT → x", "S → 'SET' E\nE → T\nT → x"),
            ("S → ABC\nA → a A | a\nB → b\nC → c", "S → A B C\nA → a A | a\nB → b\nC → c"),
            ("S → SS | ( S )", "S → S S | ( S )"),
        ],
        expect![[r#"
            Information letters-as-symbols at `SET`: `SET` is read as one terminal; if its letters are symbols, put spaces between them or write `%symbols letters`, and if not, declare it with `%token`
            Information letters-as-symbols at `ABC`: letters run together here, so each letter of a word such as `ABC` is read as a symbol; to keep a word whole, quote it or declare it with `%token`
            Information letters-as-symbols at `SS`: letters run together here, so each letter of a word such as `SS` is read as a symbol; to keep a word whole, quote it or declare it with `%token`
        "#]],
    );
}

#[test]
fn words_that_may_be_letters() {
    check(
        &[
            ("S → iSd | id", "S → i S d | 'id'"),
            ("S → aSb | Rest\nRest → c", "S → 'aSb' | Rest\nRest → c"),
            ("%symbols letters\nS → aSb | Rest\nRest → c", "S → a S b | Rest\nRest → c"),
            ("S → 01 | 10 | 0 S 1", "S → 0 1 | 1 0 | 0 S 1"),
        ],
        expect![[r#"
            Information letters-as-symbols at `iSd`: letters run together here, so each letter of a word such as `iSd` is read as a symbol; to keep a word whole, quote it or declare it with `%token`
            Information letters-as-symbols at `id`: `id` is read as one terminal, although each of its letters is a symbol too; write `i d` for the letters, or declare it with `%token`
            Information letters-as-symbols at `aSb`: `aSb` is read as one terminal; if its letters are symbols, put spaces between them or write `%symbols letters`, and if not, declare it with `%token`
            Information letters-as-symbols at `01`: letters run together here, so each letter of a word such as `01` is read as a symbol; to keep a word whole, quote it or declare it with `%token`
        "#]],
    );
}

#[test]
fn brackets_against_a_word() {
    check(
        &[
            ("Type → id<Type> | id", "Type → id < Type > | id"),
            ("E → id<id>id", "E → id < id > id"),
            ("Type → id <Type> | id", "Type → id Type | id"),
            ("<S> → a<S>b | c", "S → a S b | c"),
        ],
        expect![[r#"
            Information letters-as-symbols at `<Type>`: `<` and `>` are read as terminals, since they touch a word and no left side has brackets; write `< Type >` to say so, or leave them out
            Information letters-as-symbols at `<Type>`: `<Type>` is read as the nonterminal `Type`; if `<` and `>` are terminals, write `< Type >`
        "#]],
    );
    let syntax = read("E → id | <id>");
    assert_eq!(syntax[syntax.productions[2].rhs[0].symbol].kind, crate::SymbolKind::Undefined);
}

#[test]
fn subscripts() {
    let sum = "E → E + T | T\nT → 1";
    check(
        &[
            ("E → E₁ + T | T\nT → 1", sum),
            ("E → E1 + T | T\nT → 1", sum),
            ("E → E_1+E_2 | x", "E → E + E | x"),
            ("S → if B then S1 else S2 | a", "S → if B then S else S | a"),
            ("S → aS₁bS₂ | c", "S → a S b S | c"),
            ("S → S0 | S1 | ε", "S → S 0 | S 1 | ε"),
            ("S → A1 | B0\nA → 0\nB → 1", "S → A 1 | B 0\nA → 0\nB → 1"),
            ("ex → ex1 ex2\nex1 → int32\nint → a", "ex → ex1 'ex2'\nex1 → 'int32'\nint → a"),
        ],
        expect![[r#"
            Information letters-as-symbols at `E1`: `E1` has no rule, so it is read as `E` with a subscript; to make it a terminal, quote it or declare it with `%token`
            Information letters-as-symbols at `E_1`: `E_1` has no rule, so it is read as `E` with a subscript; to make it a terminal, quote it or declare it with `%token`
            Information implicit-token at `B`: `B` is written like a nonterminal, but has no rule, so it is read as a terminal; give it a rule, quote it or declare it with `%token`
            Information letters-as-symbols at `S1`: `S1` has no rule, so it is read as `S` with a subscript; to make it a terminal, quote it or declare it with `%token`
            Information letters-as-symbols at `aS₁bS₂`: letters run together here, so each letter of a word such as `aS₁bS₂` is read as a symbol; to keep a word whole, quote it or declare it with `%token`
            Information letters-as-symbols at `S0`: letters run together here, so each letter of a word such as `S0` is read as a symbol; to keep a word whole, quote it or declare it with `%token`
            Information letters-as-symbols at `A1`: letters run together here, so each letter of a word such as `A1` is read as a symbol; to keep a word whole, quote it or declare it with `%token`
        "#]],
    );
}

#[test]
fn subscripts_beside_primes() {
    for name in ["T1'", "T'1", "T₁′", "T'₁"] {
        let text = format!(
            "T → x T' {{: T'.i = 1; T.s = T'.s :}}\n\
             T' → * {name} {{: {name}.i = T'.i * 2; T'.s = {name}.s :}} | {{: T'.s = T'.i :}}"
        );
        check(&[(&text, "T → x T'\nT' → * T' | ε")], expect![""]);
    }
}

#[test]
fn punctuation_of_the_page() {
    check(
        &[
            ("T → T * F | F (4.1)\n(4.2) F → x", "T → T * F | F\nF → x"),
            ("T → f (1)", "T → f ( 1 )"),
            ("S → a A,\nA → b A,\nA → c.", "S → a A\nA → b A\nA → c"),
            ("S → A b .\nA → a .", "S → A b\nA → a"),
            ("S → a A,\nA → c", "S → a A ','\nA → c"),
            ("S → a S | eps | Ɛ | empty", "S → a S | ε | ε | 'empty'"),
            ("%token eps\nS → a S | eps", "S → a S | 'eps'"),
        ],
        expect![[r#"
            Hint ignored-text at `(4.1)`: this is read as the rule's number and ignored; put spaces inside it to make it terminals
            Information implicit-token at `(1)`: this is read as terminals; if it is the rule's number, put two spaces before it, and if not, spaces inside it
            Hint ignored-text at `,`: the rules end in punctuation, so this `,` is not read as a terminal; quote it to make it one
            Hint ignored-text at `.`: the rules end in punctuation, so this `.` is not read as a terminal; quote it to make it one
            Information implicit-token at `,`: `,` is read as a terminal; remove it if it only ends the rule, or put a space before it
            Information implicit-token at `empty`: `empty` is read as a terminal; write `ε` for the empty string, or quote it
        "#]],
    );
}

#[test]
fn notation_that_is_only_terminals() {
    check(
        &[
            ("S → a S / b", "S → a S '/' b"),
            ("E → E + x # sum\n | x -- one term", "E → E + x '#' sum | x '-' '-' one term"),
            ("L → a | ... | z | 0-9", "L → a | '.' '.' '.' | z | 0 - 9"),
        ],
        expect![[r#"
            Warning implicit-token at `/`: `/` is read as a terminal; write `|` between alternatives, or quote it
            Warning implicit-token at `# sum`: `#` and what follows are read as symbols: a comment after a rule starts with `//`; quote the mark if it is a terminal
            Warning implicit-token at `-- one term`: `--` and what follows are read as symbols: a comment after a rule starts with `//`; quote the mark if it is a terminal
            Warning implicit-token at `...`: this is read as terminals, not as a range: write out each alternative, or use one terminal such as `letter`; quote it if it is a terminal
            Warning implicit-token at `0-9`: this is read as terminals, not as a range: write out each alternative, or use one terminal such as `letter`; quote it if it is a terminal
        "#]],
    );
    assert_quiet(&[
        "T → T / F\nT → F\nF → x",
        "S → A # A | A -- | -- id\nA → a",
        "P → begin L end .\nL → L , x | '...'",
    ]);
}

#[test]
fn eof_is_an_end_marker() {
    assert_same("S → a S b | c", &["S' → S EOF\nS → aSb | c"]);
    let syntax = read("(0) S → E eof\n(1) E → x");
    assert_eq!([SymbolId::ACCEPT, SymbolId::END].map(|it| &*syntax[it].name), ["S", "eof"]);
    assert_eq!(read("%token eof\nS → E eof\nE → x").productions[1].rhs.len(), 2);
}

#[test]
fn commas_between_declared_terminals_declare_nothing() {
    let syntax = read("%left '+', '-'\nE → E + x | E - x | x");
    assert!(syntax.symbols.iter().all(|it| it.name != ","));
}

#[test]
fn a_condition_compares_with_two_signs() {
    check(
        &[("S → b c {: require b.n = c.n :}", "S → b c")],
        expect![[r#"
        Error invalid-equation at `=`: expected an operator or `;`, found `=`; to compare, write `==`
    "#]],
    );
}
