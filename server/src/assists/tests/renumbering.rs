use std::sync::Arc;

use expect_test::{Expect, expect};

use super::{at_range, shown};
use crate::assists::renumber;

fn check(saved: &str, now: &str, expected: Expect) {
    let [saved, now] = [saved, now].map(|it| format!("%token A B C\n%%\n{it}\n"));
    let (analysis, range) = at_range("a.y", &now);
    let fix = renumber(&analysis, [Arc::new(saved)].into_iter(), range.start());
    expected.assert_eq(&fix.map_or("nothing".to_owned(), |it| shown(&analysis, &it)));
}

#[test]
fn numbers_follow_their_symbols() {
    check(
        "s: A B { f($1, $2, @2, $0); };",
        "s: A C¦ B { f($1, $2, @2, $0); };",
        expect![[r#"
        Renumber $2 to $3, to follow the symbols
            s: A C B { f($1, $3, @3, $0); };
    "#]],
    );
    check(
        "s: A B C { f($<x>3); } | A;",
        "s: A ¦C { f($<x>3); } | A;",
        expect![[r#"
        Renumber $<x>3 to $<x>2, to follow the symbols
            s: A C { f($<x>2); } | A;
    "#]],
    );
    check(
        "s: A B { f($2); } C { g($4); };",
        "s: A { h(); }¦ B { f($2); } C { g($4); };",
        expect![[r#"
            Renumber $2 to $3 and $4 to $5, to follow the symbols
                s: A { h(); } B { f($3); } C { g($5); };
        "#]],
    );
}

#[test]
fn a_copied_alternative_is_renumbered_too() {
    check(
        "s: A B { f($2); };",
        "s: A B { f($2); } | A C¦ B { f($2); };",
        expect![[r#"
        Renumber $2 to $3, to follow the symbols
            s: A B { f($2); } | A C B { f($3); };
    "#]],
    );
}

#[test]
fn nothing_is_offered_where_it_would_be_a_guess() {
    let saved = "s: A B C { f($2, $3); };";
    for now in [
        "s: A ¦C { f($2, $3); };",
        "s: A A¦ B C { f($3, $4); };",
        "s: A B C A¦ { f($2, $3); };",
        "s: A A¦ C { f($2, $3); };",
    ] {
        check(saved, now, expect!["nothing"]);
    }
}
