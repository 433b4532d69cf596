use std::fmt::Write;

use expect_test::{Expect, expect};

use super::sentence::{Lexicon, examples};
use super::starts_rule;
use crate::{Method, SymbolId, SymbolKind, Syntax};

pub(crate) fn read(text: &str) -> Syntax {
    super::read(text, crate::Dialect::Textbook)
}

/// The productions, then the problems.
pub(super) fn check(text: &str, expected: Expect) {
    let syntax = read(text);
    assert_well_formed(text, &syntax);
    expected.assert_eq(&(productions(&syntax) + &problems(text, &syntax)));
}

pub(super) fn productions(syntax: &Syntax) -> String {
    let mut out = String::new();
    for production in &syntax.productions {
        write!(out, "{} →", syntax[production.lhs].name).unwrap();
        for slot in &production.rhs {
            let symbol = &syntax[slot.symbol];
            let mark = if symbol.kind == SymbolKind::Undefined { "?" } else { "" };
            write!(out, " {}{mark}", symbol.name).unwrap();
        }
        out.push('\n');
    }
    out
}

pub(crate) fn problems(text: &str, syntax: &Syntax) -> String {
    let line = |it: &crate::Problem| {
        format!("{:?} {} at `{}`: {}\n", it.severity, it.kind.code(), &text[it.range], it.message)
    };
    syntax.problems.iter().map(line).collect()
}

pub(super) fn assert_well_formed(text: &str, syntax: &Syntax) {
    assert_eq!(syntax.tokens.iter().map(|it| &text[it.range]).collect::<String>(), text);
    assert!(syntax.occurrences.is_sorted_by(|a, b| a.range.end() <= b.range.start()), "{text:?}");
    assert!(syntax.rules.is_sorted_by(|a, b| a.range.end() <= b.range.start()), "{text:?}");
    let mut names: Vec<_> = syntax.symbols.iter().map(|it| &it.name).collect();
    names.sort();
    assert!(names.is_sorted_by(|a, b| a < b), "{text:?} has {names:?}");
    if let [first, rest @ ..] = &syntax.productions[..] {
        assert_eq!((first.lhs, first.rhs.len()), (SymbolId::ACCEPT, 1), "{text:?}");
        assert!(rest.iter().all(|it| it.lhs != SymbolId::ACCEPT), "{text:?}");
    }
}

pub(super) fn assert_same(clean: &str, variants: &[&str]) {
    for text in variants {
        let syntax = read(text);
        assert_well_formed(text, &syntax);
        assert_eq!(productions(&syntax), productions(&read(clean)), "{text:?}");
        assert!(!syntax.damaged, "{text:?}");
    }
}

#[test]
fn layouts_and_pasted_text() {
    assert_same(
        "E -> E - T | T\nT -> id | ε",
        &[
            "E→E-T|T\rT→id|",
            "E ::= E '-' T\r\n  | T\r\nT ::= \"id\"\r\nT ::= %empty\r\n",
            "<E> ::= <E> - <T> |\n    <T>\n⟨T⟩ ::= id | λ",
            "E\n  -> E -\n     T // why\n  -> T\n  ;\n# note\nT -> id /* or */ | ''",
            "E -> E - T | T, T -> id | epsilon",
            "E -> E - T | T ;\nT -> id | ;",
            "\u{feff}The student’s grammar\n1.\u{a0}E\u{a0}−>\u{a0}E − T\n2. | T\n(3) T –> “id”\u{b}• T \u{f0e0} ϵ",
            "Grammar G: E -> E - T\nr2 E -> T\n[3] T -> ‘id’ | ε",
            "E’ → E $\nE → E - T | T\nT → id | ε",
            "E → E - T | T\nT → id | ε\nE′ → E #",
            "E →\nE - T |\nT\t(1)\nT → id   (2)\nT → ∈  (3)",
        ],
    );
}

#[test]
fn letters_run_together() {
    check(
        "S → aSc | ac | 0S1",
        expect![[r#"
        S' → S
        S → a S c
        S → a c
        S → 0 S 1
        Information letters-as-symbols at `aSc`: letters run together here, so each letter of a word such as `aSc` is read as a symbol; to keep a word whole, quote it or declare it with `%token`
    "#]],
    );
    check(
        "%token mod\nE → TE'\nE' → +TE' | modT | ε\nT → (E) | id | 'xy'E",
        expect![[r#"
        E'' → E
        E → T E'
        E' → + T E'
        E' → mod T
        E' →
        T → ( E )
        T → id
        T → xy E
        Information letters-as-symbols at `TE'`: letters run together here, so each letter of a word such as `TE'` is read as a symbol; to keep a word whole, quote it or declare it with `%token`
    "#]],
    );
    check(
        "%symbols letters\nS → ab | ba",
        expect![[r#"
        S' → S
        S → a b
        S → b a
    "#]],
    );
    check(
        "%symbols words\nS → aSc",
        expect![[r#"
        S' → S
        S → aSc
    "#]],
    );
}

#[test]
fn letters_without_a_nonterminal() {
    assert_same("S -> a S b | a b", &["S -> a S b | ab"]);
    assert_same("S -> A | b\nA -> a a", &["S -> A | b\nA -> aa"]);
    assert_same("S -> i | d | 'id' | f ( 1 )", &["S -> i | d | id | f (1)"]);
}

#[test]
fn words_stay_whole() {
    check(
        "S -> IF E THEN S | T\nE -> TRUE | Str | T_ID\nT -> int",
        expect![[r#"
        S' → S
        S → IF E THEN S
        S → T
        E → TRUE
        E → Str
        E → T_ID
        T → int
    "#]],
    );
    check(
        "stmt-list -> stmt-list int-literal | a-a\na -> x",
        expect![[r#"
        stmt-list' → stmt-list
        stmt-list → stmt-list int-literal
        stmt-list → a - a
        a → x
    "#]],
    );
}

#[test]
fn operators() {
    check(
        "%token :=\nS → id:=S | S'=='S | (S==S) | S || S | S%S | S <= S | S -> S | λ x.S",
        expect![[r#"
            S' → S
            S → id := S
            S → S == S
            S → ( S == S )
            S → S || S
            S → S % S
            S → S < = S
            S → S -> S
            S → λ x . S
            Information letters-as-symbols at `<=`: `<=` is read as two symbols; to keep it whole, quote it or declare it with `%token`
        "#]],
    );
    check(
        "%left ==\nS → S==S | ()",
        expect![[r#"
        S' → S
        S → S == S
        S → ( )
    "#]],
    );
}

#[test]
fn brackets_and_clashing_names() {
    check(
        "<if> ::= if <long  name> <oops> \"$\"\n<long name> ::= 'ε'",
        expect![[r#"
        if' → if
        if → "if" long name oops? "$"
        long name → "ε"
    "#]],
    );
}

#[test]
fn augmentation() {
    check(
        "E -> T E'\nE' -> ε\nT -> x",
        expect![[r#"
        E'' → E
        E → T E'
        E' →
        T → x
    "#]],
    );
    check(
        "S -> A A $ | $\nA -> a",
        expect![[r#"
        S' → S
        S → A A
        S →
        A → a
    "#]],
    );
    check(
        "S' -> S $\nS -> a $",
        expect![[r#"
        S'' → S'
        S' → S "$"
        S → a "$"
    "#]],
    );
    check(
        "%start B\nA -> a\nB -> A",
        expect![[r#"
        B' → B
        A → a
        B → A
    "#]],
    );
    assert_eq!(read("Z -> S #\nS -> a")[SymbolId::END].name, "#");
}

#[test]
fn declarations() {
    let syntax =
        read("%method SLR(1)\r\n%left + -\r\n%right NEG\r\nE -> E + E | - E %prec NEG | x");
    assert_eq!(syntax.options.method.map(|it| it.0), Some(Method::Slr));
    let level =
        |at: usize| syntax[syntax.productions[at].precedence?].precedence.map(|it| it.level);
    assert_eq!([1, 2, 3].map(level), [Some(1), Some(2), None]);
    assert_eq!(u32::from(syntax.declarations_end), 39);
    check(
        "%method ll\n%union x\n%token S\n%left a a\n%start T\nS -> a %prec b",
        expect![[r#"
            S' → S
            S → a
            Error invalid-declaration at `%method ll`: expected `lr0`, `slr`, `lalr`, `ielr` or `lr1`
            Error unknown-directive at `%union`: textbook notation has no `%union`; it has %start, %token, %left, %right, %nonassoc, %precedence, %method, %notation, %symbols, %expect and %expect-rr
            Error rule-for-token at `S`: `S` has a rule, so it is not a terminal
            Error redeclaration at `a`: `a` already has a precedence
            Warning invalid-annotation at `b`: `b` has no precedence for `%prec` to take
        "#]],
    );
}

#[test]
fn one_error_leaves_other_rules_intact() {
    check(
        "S -> A\nB\n  | b\nA -> a",
        expect![[r#"
            S' → S
            S → A
            A → a
            Error syntax-error at `B`: `B` has no arrow after it; a line that continues the rule above is indented or starts with `|`
        "#]],
    );
    check(
        "S -> a\na B -> c\nA -> 'x\nC -> c {: C.v = 1\nD -> d D -> e",
        expect![[r#"
            S' → S
            S → a
            A → x
            C → c
            D → d D -> e
            Error syntax-error at `a B`: the left side of a rule must be one name; write a name with spaces in `< >`. Several symbols there would make a grammar that is not context-free
            Error syntax-error at `'`: this quote is not closed on its line; a quote as a terminal is "'" or '"'
            Error syntax-error at `{: C.v = 1`: these equations have no closing `:}`
            Error syntax-error at `->`: a second arrow in one rule: start the next rule on a new line, or quote the arrow if it is a terminal
        "#]],
    );
    check(
        "S a | b",
        expect![[r#"
            Error syntax-error at `S a | b`: this line has no arrow: write `->` after `S` if it is a rule; a line that continues the rule above is indented or starts with `|`
        "#]],
    );
    check(
        "just words",
        expect![[r#"
            Error syntax-error at `just words`: expected a rule such as `A -> b C`, with `->`, `→`, `::=`, `=` or `:`
        "#]],
    );
    check("", expect![]);
}

#[test]
fn lines_that_start_rules() {
    assert!(starts_rule("(1) <a b> ::= c"));
    assert!(!starts_rule("  $$ = p->next;"));
}

#[test]
fn input_tokens() {
    let syntax =
        read("%token ab abc cd ==\nS -> id ( ) + = == 'end if' ab abc cd n {: S.v = n.val :}");
    let lexicon = Lexicon::new(&syntax);
    let tokens = |input: &str| match lexicon.read(input) {
        Ok(words) => (words.iter())
            .map(|it| format!("[{}{}]", syntax[it.symbol].name, it.lexeme.as_deref().unwrap_or("")))
            .collect(),
        Err(range) => format!("unknown {}", &input[range]),
    };
    assert_eq!(tokens("id+(id) $"), "[id][+][(][id][)]");
    assert_eq!(tokens("abcd==='+' \"end if\""), "[ab][cd][==][=][+][end if]");
    assert_eq!(tokens("12+3.5 id:x"), "[n12][+][n3.5][idx]");
    assert_eq!(tokens("id+idx+id"), "unknown idx");
    assert_eq!(tokens(" ε "), "");
}

#[test]
fn example_comments() {
    let text = "// accept: a * \r\n/* reject: a\n * accept: */\n// we accept: no\nS -> a";
    let found = examples(text, &read(text));
    let found: Vec<_> = found.iter().map(|it| (it.accepts, &text[it.input])).collect();
    assert_eq!(found, [(true, "a *"), (false, "a"), (true, "")]);
}

#[test]
fn any_text_is_read_without_loss() {
    let parts = [
        "S",
        "S'",
        "A",
        "a",
        "aS",
        "A1",
        "₁",
        "EOF",
        " (4.1)",
        "/",
        " ",
        " ",
        "\n",
        "\n",
        "\r",
        "->",
        "→",
        "|",
        "ε",
        "λ",
        "$",
        "#",
        "<",
        ">",
        "<A>",
        "'",
        "\"",
        "“",
        "{:",
        ":}",
        "{: S.v = A1.v :}",
        ".",
        "=",
        "[",
        "1",
        ";",
        ",",
        "-",
        "%token ",
        "%left ",
        "%start ",
        "%prec ",
        "%empty",
        "(",
        ")",
        "]",
        "{",
        "}",
        "*",
        "+",
        "?",
        "(*",
        "*)",
        "...",
        "'a'",
        "[a-z]",
        "{2,3}",
        "\\",
        "\\to ",
        "\\text{",
        "\\langle",
        "\\rangle",
        "^\\prime",
        "_{",
        ":",
        "\nA = ",
        "➜",
        "  ",
        "%notation ebnf\n",
        "%notation ebnf\nS -> ",
        "/*",
        "*/",
        "//",
        "\nS -> ",
        "\nA -> ",
    ];
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..20_000 {
        let text: String =
            (0..random.usize(..25)).map(|_| parts[random.usize(..parts.len())]).collect();
        let syntax = read(&text);
        assert_well_formed(&text, &syntax);
        problems(&text, &syntax);
        _ = Lexicon::new(&syntax).read(&text);
    }
}
