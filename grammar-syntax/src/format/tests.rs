use expect_test::{Expect, expect};

use super::format;
use crate::{Dialect, Edit, ReadOptions, TextRange, TokenKind, read};

fn formatted(text: &str, dialect: Dialect, within: Option<TextRange>) -> Result<String, String> {
    let syntax = read(text, dialect, &ReadOptions::default());
    format(text, &syntax, within).map(|edits| Edit::apply(text, &edits))
}

#[track_caller]
fn check(text: &str, expected: Expect) {
    let dialect = if text.contains("%%") { Dialect::Bison } else { Dialect::Textbook };
    let once = formatted(text, dialect, None).unwrap();
    expected.assert_eq(&once);
    assert_eq!(formatted(&once, dialect, None).unwrap(), once);
}

#[test]
fn a_file_without_a_style_gets_a_plain_one() {
    check(
        "  %token A  \n%left B\n%%\ns   :A   B t|B{ x; }  ;  t: A   |   B ;",
        expect![[r#"
            %token A
            %left B
            %%
            s: A B t | B { x; } ;
            t: A | B ;
        "#]],
    );
}

#[test]
fn strays_follow_the_majority() {
    check(
        "%%\na\n  : b\n  | c\n  ;\nb\n  : c\n  | d\n  ;\nc\n  : d\n  | 'x'\n  ;\nd: 'y'\n     |'z';\n",
        expect![[r#"
            %%
            a
              : b
              | c
              ;
            b
              : c
              | d
              ;
            c
              : d
              | 'x'
              ;
            d
              : 'y'
              | 'z'
              ;
        "#]],
    );
}

#[test]
fn bars_stay_under_their_colon() {
    check(
        "%%\nexpr: term\n    | 'a'\n    ;\nterm_list: 'b'\n         | 'c'\n         ;\nterm: 'd'\n| 'e'\n ;\nx: 'f'\n | 'g'\n ;\n",
        expect![[r#"
            %%
            expr: term
                | 'a'
                ;
            term_list: 'b'
                     | 'c'
                     ;
            term: 'd'
                | 'e'
                ;
            x: 'f'
             | 'g'
             ;
        "#]],
    );
}

#[test]
fn colons_keep_their_column_and_long_names_overshoot_it() {
    check(
        "%%\na     : b ;\nbb    : c ;\nccc   : d ;\nd : 'x' ;\nvery_long : 'y' ;\n",
        expect![[r#"
            %%
            a     : b ;
            bb    : c ;
            ccc   : d ;
            d     : 'x' ;
            very_long : 'y' ;
        "#]],
    );
}

#[test]
fn actions_keep_their_column_and_their_bytes() {
    check(
        "%%\ns: 'a'         { one;  \n\ttwo; }\n | 'b'   'c'   { three; } // why  \n   | 'd'       /* four */\n | 'e' 'f' 'g'\n ;\n%%\n  tail  ",
        expect![[r#"
            %%
            s: 'a'         { one;  
            	two; }
             | 'b' 'c'     { three; } // why  
             | 'd'         /* four */
             | 'e' 'f' 'g'
             ;
            %%
              tail  "#]],
    );
}

#[test]
fn textbook_notation_keeps_its_lines() {
    check(
        "E -> E  +  T |   T  \nT  -> T * F | F\nF ->   ( E ) | id",
        expect![[r#"
        E -> E + T | T
        T -> T * F | F
        F -> ( E ) | id
    "#]],
    );
}

#[test]
fn a_range_is_formatted_alone() {
    let text = "%%\ns: t   t t t t;\nt: 'a'   'b';\n";
    let last_line = TextRange::new(19.into(), 32.into());
    let result = formatted(text, Dialect::Bison, Some(last_line));
    assert_eq!(result.unwrap(), "%%\ns: t   t t t t;\nt: 'a' 'b';\n");
}

#[test]
fn form_feeds_and_mixed_line_ends_stay() {
    let text = "%token A\r\n \x0c \n%%\rs: A;\r\n";
    assert_eq!(formatted(text, Dialect::Bison, None).unwrap(), text);
}

#[test]
fn any_spacing_is_formatted_once_and_for_all() {
    let text = "%token A B /* c */ %left '+' %% s : t A | s '+' t { x } | %empty ; t : A B A | B // d\n \
                | A { y } B %prec '+' ; long_name [ n ] : A | B A ; u : | A v : B | t | ; w : A";
    let syntax = read(text, Dialect::Bison, &ReadOptions::default());
    let gaps = [" ", " ", " ", "  ", "    ", "\t", "\n", "\n", "\n  ", "\n    ", "\n\t", " \n\n"];
    let mut random = fastrand::Rng::with_seed(6);
    for _ in 0..2000 {
        let habits: Vec<_> = (0..4).map(|_| gaps[random.usize(..gaps.len())]).collect();
        let piece = |token: &crate::Token| match token.kind {
            TokenKind::Whitespace if !text[token.range].contains('\n') => habits[random.usize(..4)],
            _ => &text[token.range],
        };
        let spaced: String = syntax.tokens.iter().map(piece).collect();
        let once = formatted(&spaced, Dialect::Bison, None).unwrap();
        assert_eq!(formatted(&once, Dialect::Bison, None).unwrap(), once, "from\n{spaced}");
    }
}

#[test]
fn an_arrow_without_a_style_gets_a_space_on_each_side() {
    for sign in ["->", "→", "::=", "=", ":="] {
        for (given, expected) in [
            ("S   ->   a\n", "S -> a\n"),
            ("S   ->   a A\nA  ->  b\n", "S -> a A\nA -> b\n"),
            ("S->a A\nA -> b\n", "S -> a A\nA -> b\n"),
            ("S->a A\nA->b\n", "S->a A\nA->b\n"),
        ] {
            let [given, expected] = [given, expected].map(|it| it.replace("->", sign));
            assert_eq!(formatted(&given, Dialect::Textbook, None), Ok(expected));
        }
    }
}
