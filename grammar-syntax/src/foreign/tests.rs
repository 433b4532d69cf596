use expect_test::{Expect, expect};

use crate::Dialect;
use crate::scan::testing::{problems, survives_editing};

fn check(text: &str, dialect: Dialect, expected: Expect) {
    expected.assert_eq(&problems(text, dialect));
    survives_editing(text, dialect);
}

#[test]
fn racc() {
    check(include_str!("../../../tests/grammars/dialects/racc.y"), Dialect::Racc, expect![]);
}

#[test]
fn jison() {
    check(include_str!("../../../tests/grammars/dialects/jison.y"), Dialect::Jison, expect![]);
}

#[test]
fn template() {
    check(include_str!("../../../tests/grammars/dialects/template.y"), Dialect::Template, expect![]);
}
