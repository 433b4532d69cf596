use expect_test::{Expect, expect};

use crate::Dialect;
use crate::scan::testing::{problems, survives_editing};

fn check(text: &str, dialect: Dialect, expected: Expect) {
    expected.assert_eq(&problems(text, dialect));
    survives_editing(text, dialect);
}

#[test]
fn template() {
    check(
        include_str!("../../../../tests/grammars/dialects/template.y"),
        Dialect::Template,
        expect![[r#"
        Information not-analysed «stmt»: this is a template that its build turns into a Bison grammar, so it is not checked; navigation still works
        rules: stmt/3 expr/2
    "#]],
    );
}

#[test]
fn other() {
    check(
        include_str!("../../../../tests/grammars/dialects/other.yy"),
        Dialect::Other,
        expect![[r#"
            Information not-analysed «{»: this is not a grammar but JSON, such as a resource of GameMaker, so it is not checked
            rules:
        "#]],
    );
}
