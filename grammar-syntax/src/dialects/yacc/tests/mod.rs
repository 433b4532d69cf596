mod dialects;
mod reading;
mod recovery;
mod reread;
mod reuse;
mod values;

use crate::scan::testing::{checked_read, survives_editing};
use crate::{Dialect, Edit, ReadOptions, Severity, SymbolKind, Syntax};

fn read(text: &str, dialect: Dialect) -> Syntax {
    checked_read(text, dialect, &ReadOptions::default())
}

/// The text after the fixes of all its problems.
fn fixed(text: &str) -> String {
    let problems = read(text, Dialect::Bison).problems.into_iter();
    let edits: Vec<_> = problems.filter_map(|it| it.fix).flat_map(|it| it.edits).collect();
    Edit::apply(text, &edits)
}

fn sample(path: &str) -> String {
    std::fs::read_to_string(format!("{}/../tests/grammars/{path}", env!("CARGO_MANIFEST_DIR")))
        .unwrap()
}

/// `tests/generators` holds these lists, but for Lrama's, to the generators themselves.
#[test]
fn odd_files_get_their_generators_verdict() {
    for dialect in
        [Dialect::Bison, Dialect::Byacc, Dialect::Goyacc, Dialect::Grmtools, Dialect::Lrama]
    {
        let cases = sample(&format!("verdicts/{}.txt", dialect.name()));
        for case in cases.lines().filter(|it| !it.starts_with('#')) {
            let (verdict, text) = case.split_once(' ').unwrap();
            let syntax = read(&(text.replace('⏎', "\n") + "\n"), dialect);
            let mut used = syntax.productions.iter().flat_map(|it| &it.rhs);
            let is_refused = syntax.problems.iter().any(|it| it.severity == Severity::Error)
                || used.any(|it| syntax[it.symbol].kind == SymbolKind::Undefined);
            assert_eq!(
                is_refused,
                verdict == "refuses",
                "{dialect:?} {case}\n{:?}",
                syntax.problems
            );
        }
    }
}

#[test]
fn half_typed_files_are_read_whole() {
    for dialect in
        [Dialect::Bison, Dialect::Byacc, Dialect::Goyacc, Dialect::Grmtools, Dialect::Lrama]
    {
        survives_editing(&sample(&format!("dialects/{}.y", dialect.name())), dialect);
    }
}

#[test]
fn random_fragments_are_read_whole() {
    let fragments: Vec<_> = r#"%% %% %{ %} { } < > [ ] ( ) ' " ` /* */ // \ $ $$ $1 $a @ $< a b é ε ‘ : : ; | , = ? -> 0 7
        'a' "a" _(" _("a") %token %left %type %start %prec %empty %rule %inline %define %union %code %epp %expect
        %destructor %error %parse-param %name-prefix %? <t> [l] {$1} {$a.b} r#" error %require %output %grmtools"#
        .split_whitespace()
        .chain([" ", " ", " ", " ", "\n", "\n", "\r"])
        .collect();
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..4000 {
        let mut fragment =
            || [fragments[random.usize(..fragments.len())], ["", " "][random.usize(..2)]];
        let text: String = (0..14).flat_map(|_| fragment()).collect();
        for dialect in
            [Dialect::Bison, Dialect::Byacc, Dialect::Goyacc, Dialect::Grmtools, Dialect::Lrama]
        {
            read(&text, dialect);
            read(&format!("%%\ns: {text}"), dialect);
        }
    }
}
