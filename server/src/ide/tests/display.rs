use expect_test::{Expect, expect};
use text_size::{TextRange, TextSize};

use super::open;
use crate::assists::edited;
use crate::fixture::{analyse, at_cursor, place};
use crate::ide::{
    folding, hierarchy, highlights, inlay_hints, selection, semantic_tokens, symbol_search,
};
use crate::rewrite::{insert, replace};

fn whole(text: &str) -> TextRange {
    TextRange::up_to(TextSize::of(text))
}

/// `«…»` marks what defines, and `‹…›` what uses.
#[track_caller]
fn check_highlights(text: &str, expected: &str) {
    let (analysis, cursor) = at_cursor(text);
    let marks = highlights::highlights(&analysis, cursor).into_iter().map(|it| {
        let (open, close) = if it.defines { ('«', '»') } else { ('‹', '›') };
        replace(it.range, format!("{open}{}{close}", &analysis.text()[it.range]))
    });
    assert_eq!(edited(&analysis, &marks.collect::<Vec<_>>()).text(), expected);
}

#[test]
fn highlights_connect_a_reference_with_its_element() {
    check_highlights(
        "%%\ne: e e[b] { $$ = $¦2 + $b + $1; };",
        "%%\ne: e «e»[«b»] { $$ = ‹$2› + ‹$b› + $1; };",
    );
    check_highlights("%%\ne: ¦e e { $$ = $2 + $1; };", "%%\n«e»: ‹e› ‹e› { $$ = $2 + ‹$1›; };");
    check_highlights(
        "%%\ne: 'a' { ¦$$ = 1; } | { $$ = 2; };",
        "%%\n«e»: 'a' { «$$» = 1; } | { «$$» = 2; };",
    );
    check_highlights(
        "%%\ne: { $$ = 1; } 'a' { f($¦1); };",
        "%%\ne: «{» ‹$$› = 1; } 'a' { f(‹$1›); };",
    );
    check_highlights("%%\ne: 'a' { ¦f($1); };", "%%\ne: 'a' { f($1); };");
}

#[test]
fn inlay_hints_name_numbered_references_in_range() {
    let text = "%%\ns: 'a' t | 'c';\nt: s { $$ = $1; } 'b'[b] { f($0, $2, @3, $b); };";
    let analysis = analyse(text);
    let hinted = |range| {
        let hints = inlay_hints::hints(&analysis, range).into_iter();
        let edits: Vec<_> = hints.map(|it| insert(it.offset, it.label)).collect();
        edited(&analysis, &edits).text().to_owned()
    };
    expect![[r#"
        %%
        s: 'a' t | 'c';
        t: s { $$ = $1:s; } 'b'[b] { f($0:'a', $2:{…}, @3:'b', $b); };"#]]
    .assert_eq(&hinted(whole(text)));
    assert_eq!(hinted(whole("%%\ns: 'a' t | 'c';\nt: s")), text);
}

fn check_folds(text: &str, most: usize, expected: &str) {
    let folds = folding::folds(&analyse(text), text_size::TextRange::up_to(u32::MAX.into()), most)
        .into_iter();
    let shown = folds.map(|it| {
        format!("{}-{}{}", it.first_line, it.last_line, if it.is_comment { "c" } else { "" })
    });
    assert_eq!(shown.collect::<Vec<_>>().join(" "), expected);
}

#[test]
fn folds_of_code_declarations_comments_and_rules() {
    let text = "%{\nint a;\n%}\n%token A // one\n  B // two\n%%\n// three\n// four\ns:\n A {\n f();\n } | B {\n g();\n }\n ;\n%%\nint b;\nint c;\n";
    check_folds(text, usize::MAX, "1-3 4-5 7-8c 9-15 10-11 12-14 16-18");
    check_folds(text, 1, "9-15");
}

#[test]
fn a_selection_grows_by_the_parts_of_a_rule() {
    let steps = |text| {
        let (analysis, cursor) = at_cursor(text);
        let steps = selection::selections(&analysis, cursor).into_iter();
        steps.map(|it| format!("{:?}\n", &analysis.text()[it])).collect::<String>()
    };
    expect![[r#"
        "s"
        "s[x]"
        "'a' s[x]"
        "'a' s[x] { f($x); }"
        "s: 'a' s[x] { f($x); } | 'b';"
        "%%\ns: 'a' s[x] { f($x); } | 'b';"
    "#]]
    .assert_eq(&steps("%%\ns: 'a' ¦s[x] { f($x); } | 'b';"));
    expect![[r#"
        "$x"
        "{ f($x); }"
        "'a' s[x] { f($x); }"
        "s: 'a' s[x] { f($x); } | 'b';"
        "%%\ns: 'a' s[x] { f($x); } | 'b';"
    "#]]
    .assert_eq(&steps("%%\ns: 'a' s[x] { f($¦x); } | 'b';"));
    assert_eq!(steps("¦"), "\"\"\n");
}

fn check_colours(file_name: &str, text: &str, expected: Expect) {
    let spans = semantic_tokens::spans(&open(file_name, text).0, whole(text)).into_iter();
    let shown = spans.map(|it| {
        let marks = format!(
            "{}{}",
            if it.declares { "!" } else { "" },
            if it.is_built_in { "*" } else { "" }
        );
        format!("{:?}{marks} {}\n", it.class, &text[it.range])
    });
    expected.assert_eq(&shown.collect::<String>());
}

#[test]
fn colours_follow_meaning_and_never_pass_a_line_end() {
    check_colours(
        "a.y",
        "%token <t> a 7\n%%\n/* x\r\n y */\nS: a[v] 'b' error { f($v); };",
        expect![[r#"
            Keyword %token
            Type <t>
            Token! a
            Number 7
            Keyword %%
            Comment /* x
            Comment  y */
            Nonterminal! S
            Token a
            Value v
            Literal 'b'
            Token* error
            Value $v
        "#]],
    );
    check_colours(
        "a.mly",
        "%%\np(X): x = X { x }",
        expect![[r#"
        Keyword %%
        Macro! p
        Parameter! X
        Value x
        Parameter X
        Value x
    "#]],
    );
}

#[test]
fn the_hierarchy_joins_the_rules_of_one_symbol() {
    let (analysis, cursor) = at_cursor("%token A\n%%\ns: ¦t t A;\nt: A;\ns: t u;\nu: t;");
    let entry = hierarchy::entry_at(&analysis, cursor).unwrap();
    assert_eq!(place(&analysis, entry.range), "4:1 `t: A;`");
    let shown = |links: Vec<hierarchy::Link>| {
        let links = links
            .iter()
            .map(|it| format!("{} ×{} ({})", it.entry.name, it.uses.len(), it.entry.detail));
        links.collect::<Vec<_>>()
    };
    assert_eq!(
        shown(hierarchy::users(&analysis, "t")),
        ["s ×3 (2 alternatives)", "u ×1 (1 alternative)"]
    );
    assert_eq!(
        shown(hierarchy::used(&analysis, "s")),
        ["t ×3 (1 alternative)", "u ×1 (1 alternative)"]
    );
}

#[test]
fn a_search_takes_letters_in_order_and_in_any_case() {
    assert!(symbol_search::matches("SelectStmt", "selst"));
    assert!(!symbol_search::matches("SelectStmt", "stsel"));
}
