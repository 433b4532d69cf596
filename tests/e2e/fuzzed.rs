//! Texts on which fuzzing once found a fault.

#[allow(unreachable_pub, reason = "it is also the library of the fuzz targets")]
#[path = "../fuzz/checks.rs"]
mod checks;

use grammar_syntax::Dialect;

use crate::support::grammars;

#[test]
fn every_check_holds_on_every_case() {
    for case in grammars("../fuzz/cases") {
        println!("{}", case.display());
        let text = std::fs::read_to_string(case).unwrap();
        checks::read(&text, Dialect::ALL);
        checks::explain(&text);
        checks::lexer_section(&text);
        checks::lexer(&text);
    }
}

#[test]
fn a_half_typed_lexer_is_read() {
    let text = include_str!("../../docs/examples/lexer/scan.l");
    for at in 0..text.len() {
        checks::lexer(&text[..at]);
        checks::lexer(&[&text[..at], &text[at + 1..]].concat());
    }
}
