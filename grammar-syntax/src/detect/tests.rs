use std::fs;

use expect_test::expect;

use super::{detect, detection_warnings};
use crate::Dialect::{self, *};

fn grammars(folder: &str) -> Vec<(String, String)> {
    let folder = format!("{}/../tests/grammars/{folder}", env!("CARGO_MANIFEST_DIR"));
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let named = paths.map(|path| {
        (path.file_name().unwrap().to_str().unwrap().to_owned(), fs::read_to_string(path).unwrap())
    });
    named.filter(|(name, _)| !name.ends_with(".json")).collect()
}

/// The answers, without repeats, while `typed` is typed after `before`.
fn while_typing(name: &str, before: &str, typed: &str, after: &str) -> Vec<Dialect> {
    let mut answers = vec![detect(name, &[before, after].concat(), None)];
    for (end, _) in typed.char_indices().chain([(typed.len(), ' ')]) {
        answers.push(detect(
            name,
            &[before, &typed[..end], after].concat(),
            answers.last().copied(),
        ));
    }
    answers.dedup();
    answers
}

#[test]
fn each_sample_is_told_by_its_content() {
    let samples = grammars("dialects");
    // EBNF alone is told by its extension.
    assert_eq!(detect("a.ebnf", "s = { 'x' } ;", None), Dialect::Ebnf);
    for &dialect in Dialect::ALL.iter().filter(|&&it| it != Dialect::Ebnf) {
        let mut own = samples
            .iter()
            .filter(|(name, _)| name.split('.').next() == Some(dialect.name()))
            .peekable();
        assert!(own.peek().is_some(), "no sample of {dialect:?}");
        for (name, text) in own {
            assert_eq!(detect(name, text, None), dialect, "{name}");
            // Only its extension makes a file of another kind our business.
            let untitled = if dialect == Other { "a.y" } else { "Untitled-1" };
            assert_eq!(detect(untitled, &text.replace('\n', "\r\n"), None), dialect, "{name}");
        }
    }
}

#[test]
fn a_sample_typed_from_nothing_changes_dialect_at_most_once() {
    for (name, text) in &grammars("dialects") {
        let answers = while_typing(name, "", text, "");
        assert_eq!(answers.last(), Some(&detect(name, text, None)), "{name}");
        assert!(answers.len() <= 2, "{name}: {answers:?}");
    }
}

#[test]
fn textbook_notation_needs_no_extension() {
    for (name, text) in grammars("textbook") {
        assert_eq!(detect("Untitled-1", &text, None), Textbook, "{name}");
    }
    assert_eq!(detect("homework.y", "%left +\nE -> E + E | id", None), Textbook);
    assert_eq!(detect("Untitled-1", "expr ::= expr + term", None), Textbook);
    assert_eq!(detect("Untitled-1", "expr ::= expr PLUS term. { }", None), Lemon);
}

#[test]
fn bison_files_stay_bison() {
    for (name, text) in grammars("accepted").into_iter().chain(grammars("refused")) {
        assert_eq!(detect(&name, &text, None), Bison, "{name}");
    }
    let lookalikes = [
        "/*\na ::= B.\n%token_type {x}\n*/\n%%\ns: \"%rule\" { p->q ? a : b; list(x); } ;",
        "%language \"java\"\n%{ import java.io.*; %}\n%%\ns: ;",
        "%{ import std.stdio; %}\n%%\ns: ;",
        "%%\n%type <node*> s;\ns: ;\n%%\n#ifdef X\n@Y@",
        "%%\ne -> e ':' e | 'x' ;",
        "%token n\n%%\ne: e+n | e * n | n ;",
    ];
    for text in lookalikes {
        assert_eq!(detect("a.y", text, None), Bison, "{text}");
    }
}

#[test]
fn forms_that_only_the_old_yacc_takes() {
    for text in [
        "%%\ns: 'a' = { f(); } ;",
        "%%\ns: 'a' = f(x); | 'b' = { g(); } ;",
        "%%\n%{ int x; %}\ns: ;",
        "%TOKEN A\n%< A\n%%\ns: A ;",
    ] {
        assert_eq!(detect("a.y", text, None), Byacc, "{text}");
        assert_eq!(detect("a.y", &format!("%locations\n{text}"), None), Bison, "{text}");
    }
}

#[test]
fn a_file_that_only_ocamlyacc_takes() {
    let text = "%token A A\n%start s\n%type <t> s\n%%\ns: A {}";
    assert_eq!(detect("a.mly", text, None), Ocamlyacc);
    assert_eq!(detect("a.mly", text, Some(Menhir)), Menhir);
    assert_eq!(detect("a.mly", &text.replace("s: A", "s: A?"), None), Menhir);
}

#[test]
fn slips_while_typing_change_nothing() {
    let rules = "\n%%\ns: 'a' ;\n";
    assert_eq!(while_typing("a.y", "", "%lex-param {int x}\n#ifdef X", rules), [Bison]);
    assert_eq!(while_typing("a.y", rules, "t ::= list(s) s? ;", ""), [Bison]);
    assert_eq!(detect("a.y", rules, Some(Goyacc)), Goyacc);
    assert_eq!(detect("a.y", "%%\na ::= B.", Some(Lemon)), Lemon);
    assert_eq!(detect("a.y", "", Some(Happy)), Bison);
}

#[test]
fn a_comment_overrides_all_else() {
    let long = format!("{}// grammar-lsp: dialect = Byacc", "é\n".repeat(20_000));
    assert_eq!(detect("a.mly", &long, Some(Lemon)), Byacc);
    assert_eq!(detect("a.mly", "(* grammar-lsp: dialect=unknown *)", None), Menhir);
}

#[test]
fn the_mark_counts_only_in_a_comment() {
    let detected = |around: &str| {
        let mark = around.replace('@', "grammar-lsp: dialect=lemon");
        detect("a.y", &format!("%%\ns: 'a' ;\n{mark}\n"), None)
    };
    let comments = [
        "/* @ */",
        "/*\n * It's so.\n * @\n */",
        "t: '\"' ; // \"@\"",
        "(*@*)",
        "{- @ -}",
        "-- it's @, isn't it",
        "# @",
        "%%\nint x; /* @ */",
    ];
    for text in comments {
        assert_eq!(detected(text), Lemon, "{text}");
    }
    let others = [
        "t: { \"@\" };",
        "t: { f(\"/* @ */\"); };",
        "t: { i--; (*p) = \"\\\"@\"; };",
        "t: { /* a */ @ /* b */ };",
        "%%\n#define X \"// @\"",
    ];
    for text in others {
        assert_eq!(detected(text), Bison, "{text}");
    }
}

/// The dialect of each text, and what is doubted about it.
fn doubted(texts: &[&str]) -> String {
    let mut out = String::new();
    for text in texts {
        let dialect = detect("a.y", text, None);
        out += &format!("{dialect:?}\n");
        for it in detection_warnings(text, dialect) {
            out += &format!("  {} «{}»: {}\n", it.kind.code(), &text[it.range], it.message);
        }
    }
    out
}

#[test]
fn an_unknown_name_is_reported_once_wherever_it_stands() {
    expect![[r#"
        Bison
          unknown-dialect «dialect=foo»: this names no dialect, and is ignored. The dialects are bison, byacc, byaccj, goyacc, grmtools, lrama, textbook, lemon, menhir, ocamlyacc, happy, racc, jison, cup, ply, yecc, lalrpop, ebnf, btyacc, template, other
    "#]].assert_eq(&doubted(&["/* grammar-lsp: dialect=foo */\n%%\ns: ;"]));
    for padding in super::WINDOW - 40..super::WINDOW + 5 {
        let start = " ".repeat(padding);
        assert_eq!(
            detection_warnings(&format!("{start}// grammar-lsp: dialect=foo"), Bison).len(),
            1
        );
        assert_eq!(detection_warnings(&format!("{start}// grammar-lsp: dialect=bison"), Bison), []);
    }
}

#[test]
fn a_weak_sign_of_lrama_is_pointed_out() {
    expect![[r#"
        Lrama
          guessed-dialect «<»: the file is read as Lrama because it has a type after an action, which Bison refuses. To name its dialect, add the comment `/* grammar-lsp: dialect=bison */` or `/* grammar-lsp: dialect=lrama */`
        Lrama
          guessed-dialect «option(»: the file is read as Lrama because it has a symbol with arguments, which Bison refuses. To name its dialect, add the comment `/* grammar-lsp: dialect=bison */` or `/* grammar-lsp: dialect=lrama */`
        Lrama
        Lrama
        Lrama
    "#]].assert_eq(&doubted(&[
        "\u{feff}%token A\n%%\ns: A {}<t> A;",
        "%token A\n%%\ns: option(A);",
        "%token A\n%rule f(X): X;\n%%\ns: f(A) A*;",
        "%token A\n%%\ns: list(A); // grammar-lsp: dialect=lrama",
        "%{\n#include \"ruby/ruby.h\"\n%}\n%token A\n%%\ns: A*;",
    ]));
}

#[test]
fn several_quoted_names_are_a_weak_sign_of_grmtools() {
    expect![[r#"
        Grmtools
          guessed-dialect «'PLUS'»: the file is read as grmtools because it has names of tokens in single quotes, which Bison refuses. To name its dialect, add the comment `/* grammar-lsp: dialect=bison */` or `/* grammar-lsp: dialect=grmtools */`
        Grmtools
        Bison
        Bison
    "#]].assert_eq(&doubted(&[
        "%start E\n%%\nE: E 'PLUS' T | T; T: 'INT';",
        "%avoid_insert 'INT'\n%%\nE: E 'PLUS' T | T; T: 'INT';",
        "%%\ne: e '<=' 'n' | e '<=' '\\n' | '\\x41';",
        "%{ int x; %}\n%%\ne: e '<=' 'n' | e '>=' 'n' | 'n';",
    ]));
}

#[test]
fn go_code_outweighs_a_directive_of_bison() {
    let text = "%{\npackage parser\n%}\n%token add \"ADD\"\n%precedence low\n%%\ns: \"ADD\";\n";
    assert_eq!(detect("parser.y", text, None), Dialect::Goyacc);
}

#[test]
fn a_name_looks_like_a_grammar_by_its_extension() {
    for name in ["parse.y", "SQL.YY", "a.go.y", "p.mly", "x.lemon", "e.bnf", "calc.jison"] {
        assert!(super::may_be_grammar(name), "{name}");
    }
    for name in ["y", "copy", "parse.c", "a.yml", "family"] {
        assert!(!super::may_be_grammar(name), "{name}");
    }
}

#[test]
fn a_beginners_slip_is_no_sign_of_another_dialect() {
    for text in [
        "%token FLAG\n%%\nany: all | any '||' all;\nall: FLAG | all '&&' FLAG;",
        "%start s\n%%\ns: 'if' s 'else' s | 'x' '<=' 'x';",
        "%token NUM ID\n%start s\n%%\ns: 'NUM' | 'ID';",
        "%%\ns: 'IF' s 'THEN' s | 'x';",
        "%token A B\n%%\ns: A B* | B+ | A? ;",
        "%TOKEN A\n%LEFT B\n%%\ns: A ;",
        "query: 'a' rest ;\nrest: | 'b' rest",
    ] {
        assert_eq!(detect("a.y", text, None), Bison, "{text}");
    }
}

#[test]
fn what_is_no_grammar_is_told_apart() {
    let program = "fn main() -> int {\n}\nlet x = (1 + 2) * 3;\n".repeat(10);
    for (text, dialect) in [
        ("\u{feff}{\r\n  \"$GMSprite\": \"\",\r\n  \"%Name\": \"s\",\r\n}", Other),
        (
            "# It's a test.\nquery:\n  SELECT * FROM _table WHERE _field % 2 = _digit | COMMIT ;",
            Other,
        ),
        (&format!("import io\n{program}"), Other),
        ("%token A\n%TOKENS%\n%%\ns: A ;", Template),
        ("%token A\n%%\ns: A\n%MORE_RULES%\n;", Template),
        ("%debug%locations\n%%\ns: { printf(\"%S%\"); } ;", Bison),
    ] {
        assert_eq!(detect("a.yy", text, None), dialect, "{text}");
        assert_eq!(super::is_grammar("a.yy", text), dialect != Other, "{text}");
        assert_eq!(detect("a.yy", "%%\ns: ;", Some(dialect)), Bison, "{text}");
    }
}
