//! What is left out unless asked for.

use serde_json::json;

use crate::support::{Editor, run_on};

/// A conflict, an unused token and a needless associativity.
const HINTS: &str =
    "%token SPARE\n%left '+'\n%left NEG\n%%\ne: e '+' e | '-' e %prec NEG | 'n' | 'n';";

fn check(text: &str, flags: &[&str]) -> String {
    run_on(text, &[&["check", "-"], flags].concat()).stdout
}

#[test]
fn hints_are_counted_and_left_out_unless_asked_for() {
    for (format, count) in [
        ("text", ", 2 hints (`--hints` shows them)\n"),
        ("github", "\nLeft out 2 hints in -, which --hints shows.\n"),
        ("sarif", r#""omittedHints":2"#),
    ] {
        let quiet = check(HINTS, &["--format", format]);
        assert!(quiet.contains(count) && !quiet.contains("SPARE"), "{quiet}");
        let all = check(HINTS, &["--format", format, "--hints"]);
        assert!(all.contains("SPARE") && all.contains("useless-associativity"), "{all}");
    }
    let json = check(HINTS, &["--format", "json"]);
    assert!(json.contains("SPARE") && json.contains("useless-associativity"), "{json}");
}

#[test]
fn a_flood_of_one_code_is_folded_and_hides_no_other() {
    let unused = |count| (0..count).map(|it| format!("unused{it}: 'x';\n")).collect::<String>();
    let text = |count| format!("%%\ns: t;\n{}t: t t | 'x';", unused(count));
    let shown = |output: &str| output.matches("warning[unreachable-nonterminal]").count();
    let folded = check(&text(11), &[]);
    assert_eq!(shown(&folded), 5);
    for part in
        ["warning[shift-reduce]", "… and 6 more `unreachable-nonterminal` warnings", "12 warnings"]
    {
        assert!(folded.contains(part), "{folded}");
    }
    assert_eq!((shown(&check(&text(10), &[])), shown(&check(&text(11), &["--full"]))), (10, 11));
}

#[test]
fn the_editor_shows_useless_associativity_only_when_asked() {
    for is_asked in [false, true] {
        let options = if is_asked { json!({"uselessAssociativity": true}) } else { json!({}) };
        let mut editor = Editor::initialized(Editor::capabilities(), options);
        editor.open("file:///a.y", HINTS);
        assert_eq!(editor.codes().iter().any(|it| it == "useless-associativity"), is_asked);
    }
}
