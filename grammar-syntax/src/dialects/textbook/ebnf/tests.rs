use std::collections::BTreeSet;

use expect_test::expect;

use crate::dialects::textbook::sentence::Lexicon;
use crate::dialects::textbook::slide_tests::assert_quiet;
use crate::dialects::textbook::tests::{assert_well_formed, check, problems, read};
use crate::{SymbolKind, Syntax};

type Language = BTreeSet<String>;

const LONGEST: usize = 5;

fn declared(text: &str) -> String {
    format!("%notation ebnf\n{text}")
}

fn ebnf(text: &str) -> Syntax {
    let text = &declared(text);
    let syntax = read(text);
    assert_well_formed(text, &syntax);
    assert!(!syntax.damaged, "{text}\n{}", problems(text, &syntax));
    syntax
}

fn concatenation(left: &Language, right: &Language) -> Language {
    let pairs = left.iter().flat_map(|a| right.iter().map(move |b| (a, b)));
    pairs.filter(|(a, b)| a.len() + b.len() <= LONGEST).map(|(a, b)| format!("{a}{b}")).collect()
}

/// The short sentences of a grammar whose terminals are single letters.
fn sentences(syntax: &Syntax) -> Language {
    let own = |it: &crate::Symbol| {
        Language::from_iter((it.kind == SymbolKind::Terminal).then(|| it.name.clone()))
    };
    let mut languages: Vec<Language> = syntax.symbols.iter().map(own).collect();
    loop {
        let before: usize = languages.iter().map(Language::len).sum();
        for production in syntax.productions.iter().rev() {
            let parts = production.rhs.iter().map(|it| &languages[it.symbol.index()]);
            let derived = parts.fold(Language::from([String::new()]), |a, b| concatenation(&a, b));
            languages[production.lhs.index()].extend(derived);
        }
        if languages.iter().map(Language::len).sum::<usize>() == before {
            return languages.swap_remove(1);
        }
    }
}

/// A random right side, and its short sentences by the meaning of each operator.
fn expression(random: &mut fastrand::Rng, depth: usize) -> (String, Language) {
    let letter = ["a", "b", "c"][random.usize(..3)];
    if depth == 0 {
        return (format!("'{letter}'"), Language::from([letter.to_owned()]));
    }
    let (text, language) = expression(random, depth - 1);
    let times = |least: usize, most: usize| -> Language {
        let powers = std::iter::successors(Some(Language::from([String::new()])), |it| {
            Some(concatenation(it, &language))
        });
        powers.take(most + 1).skip(least).flatten().collect()
    };
    match random.usize(..12) {
        0 => (format!("({text})*"), times(0, LONGEST)),
        1 => (format!("({text})+"), times(1, LONGEST)),
        2 => (format!("({text})?"), times(0, 1)),
        3 => (format!("[ {text} ]"), times(0, 1)),
        4 => (format!("{{ {text} }}"), times(0, LONGEST)),
        5 => (format!("({text}){{1,3}}"), times(1, 3)),
        6 => (format!("({text}){{2,}}"), times(2, LONGEST)),
        kind => {
            let depth = random.usize(..depth);
            let (other, more) = expression(random, depth);
            match kind {
                7 | 8 => (format!("({text} | {other})"), &language | &more),
                9 => (format!("{other} {text}"), concatenation(&more, &language)),
                _ => (format!("{text} {other}"), concatenation(&language, &more)),
            }
        }
    }
}

#[test]
fn the_expansion_derives_what_the_operators_mean() {
    let mut random = fastrand::Rng::with_seed(17);
    for _ in 0..300 {
        let (text, language) = expression(&mut random, 4);
        assert_eq!(sentences(&ebnf(&format!("s ::= {text}"))), language, "{text}");
    }
}

#[test]
fn every_style_means_the_same() {
    let meant = sentences(&ebnf("s ::= 'a' ('b' t)* 'c'?\nt ::= ('a' | 'c')+"));
    for text in [
        "[1] s ::= 'a' ('b' t)* 'c'? [ WFC: Fine ]\n/* t */\n[2] t ::= ('a'\n| 'c')+",
        "(* ISO *) s = 'a', { 'b', the t }, [ 'c' ] ;\nthe t\n  = { 'a' | 'c' }- ;",
        "s = \"a\" {\"b\" t} [\"c\"]. t = (\"a\"|\"c\") {\"a\"|\"c\"}.",
        "# GBNF\nroot ::= \"a\" (\n  \"b\" t-t\n)* \"c\"{0,1} # end\nt-t ::= (\"a\" | \"c\"){1,}",
        "s : 'a' ('b' t)* ['c']\nt : ('a' / 'c')+",
        "--h1 SQL\n<s> ::= a [ { b <t: 1> } ... ] [ c ]\n\nSome prose.\n\n<t: 1> ::=\n\t{ a | c }...",
    ] {
        assert_eq!(sentences(&ebnf(text)), meant, "{text}");
    }
    assert_eq!(sentences(&ebnf("s = 2 * 'a', 'b' ;")), Language::from(["aab".to_owned()]));
}

#[test]
fn helpers_are_named_as_written_and_come_last() {
    check(
        "block ::= \"{\" stmt* \"}\" | (\"a\" | \"b\") stmt+\nstmt ::= \"if\" stmt [\"else\" stmt] | block stmt*",
        expect![[r#"
            block' → block
            block → { ⟨stmt* "}"⟩
            block → a stmt stmt*
            block → b stmt stmt*
            stmt → if stmt ["else" stmt]
            stmt → block stmt*₂
            ⟨stmt* "}"⟩ → stmt ⟨stmt* "}"⟩
            ⟨stmt* "}"⟩ → }
            stmt* → stmt stmt*
            stmt* →
            ["else" stmt] → else stmt
            ["else" stmt] →
            stmt*₂ → stmt stmt*₂
            stmt*₂ →
            Information guessed-dialect at `stmt*`: this file is read as EBNF, because of `stmt*`: brackets, `?`, `*` and `+` without quotes are operators, not terminals. A `%notation` line settles it
        "#]],
    );
}

#[test]
fn classes_are_terminals_that_take_their_characters() {
    let text =
        "s ::= [a-c]+ [eE] #x21 '0'..'9' [^#x00-#x7F] [else-part]\nelse-part ::= ? a space ?";
    let syntax = ebnf(text);
    let words = Lexicon::new(&syntax).read("bE!7é").unwrap();
    let names: Vec<_> = words.iter().map(|it| &syntax[it.symbol].name).collect();
    assert_eq!(names, ["[a-c]", "[eE]", "#x21", "'0'..'9'", "[^#x00-#x7F]"]);
    assert_eq!(syntax.problems, []);
}

#[test]
fn faults_are_reported_at_the_written_text() {
    let deep = format!("s ::= {}'a'{}", "(".repeat(100_000), "?".repeat(100_000));
    assert!(read(&declared(&deep)).damaged);
    let texts = [
        "s ::= ('a' | 'b']",
        "s ::= 'a')",
        "s ::= 'a'{1000}",
        "s ::= [a-z] - 'x'",
        "e ::= e + t | ( t )\nt ::= x",
        "s ::= T*\n@terminals\nT ::= [a-z]+",
    ];
    let shown = texts.map(declared).map(|it| problems(&it, &read(&it)));
    expect![[r#"
        Error syntax-error at `(`: this `(` has no closing `)`; quote it if it is a terminal
        Error syntax-error at `)`: this `)` closes nothing; quote it if it is a terminal
        Error syntax-error at `'a'{1000}`: this count is too large to write out; it may be 100 at most
        Information ignored-text at `- 'x'`: a context-free grammar cannot take away, so this exception is left out, and what it excludes is accepted too; quote `-` if it is a terminal
        Warning implicit-token at `+`: in EBNF this mark repeats the symbol before it; a terminal needs quotes
        Warning implicit-token at `( t )`: in EBNF these parentheses only group; a terminal needs quotes
        Hint ignored-text at `@terminals`: the rules below describe tokens, so their names are read as terminals
    "#]].assert_eq(&shown.concat());
}

#[test]
fn a_bnf_file_is_ebnf_only_on_firm_evidence() {
    let verdict = |text: &str| {
        let syntax = read(text);
        let mut notices =
            syntax.problems.iter().filter(|it| it.kind == crate::ProblemKind::GuessedDialect);
        let notice = notices.next().unwrap_or_else(|| panic!("no notice for {text}"));
        assert!(notices.next().is_none());
        let is_ebnf =
            |it: &Syntax| it.tokens.iter().any(|it| it.kind == crate::TokenKind::Punctuation);
        let fixed =
            notice.choices.iter().map(|it| is_ebnf(&read(&crate::Edit::apply(text, &it.edits))));
        assert_eq!(fixed.collect::<Vec<_>>(), [is_ebnf(&syntax), !is_ebnf(&syntax)], "{text}");
        is_ebnf(&syntax)
    };
    for text in [
        "l ::= i (\",\" i)*",
        "s ::= \"if\" s [ \"else\" s ] | \"go\"",
        "b ::= \"{\" b* \"}\"",
        "e = t { op t } .\nt = x .",
        "s = 'a', 'b' ;",
    ] {
        assert!(verdict(text), "{text}");
    }
    for text in [
        "<l> ::= <i> { , <i> }\n<i> ::= x",
        "E -> T (+|-) E | T\nT -> x",
        "prog -> stmt*\nstmt -> x = y",
        "s -> return [ e ] | go [ else s ]",
    ] {
        assert!(!verdict(text), "{text}");
    }
    assert_quiet(&[
        "R -> R + R | R R | R * | ( R ) | a",
        "R -> R '|' R | R R | R* | (R) | a",
        "S -> [ L ] | { L } | x\nL -> S | L , S",
        "E -> E \"+\" T | T\nT -> ( E ) | T * \"id\"",
        "S -> id \":=\" E | while ( E ) { L }\nL -> S | L S\nE -> id [ E ] | E+E",
        "B -> ( | ) | [ | ]",
    ]);
}

#[test]
fn a_large_operand_has_a_lower_limit_for_its_count() {
    let text = &declared("s ::= (a b c d e f g h i j k l){80}");
    assert!(problems(text, &read(text)).contains("it may be 71 at most"));
}
