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
    }
}
