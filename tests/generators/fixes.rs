//! Every fix that is offered on the accepted grammars does under Bison what its title says.

use crate::bison::Report;
use crate::support::{self, Editor};

#[test]
fn bison_confirms_every_conflict_fix() {
    let mut titles = Vec::new();
    for path in support::grammars("accepted") {
        let text = std::fs::read_to_string(&path).unwrap();
        let before = Report::of(&text).unwrap();
        for (title, fixed) in offered(&text) {
            let story = format!("{}: {title}\n{fixed}", path.display());
            let after = Report::of(&fixed).unwrap_or_else(|| panic!("refused: {story}"));
            assert!(after.accepted, "{story}");
            let claim = title.split_once("(removes ").and_then(|it| it.1.split(' ').next());
            let removed = claim.map_or(0, |it| it.parse().unwrap());
            let ([sr, rr], [old_sr, old_rr]) = (after.counts(), before.counts());
            assert!(sr <= old_sr && rr <= old_rr, "{story}");
            assert_eq!(old_sr + old_rr - sr - rr, removed, "{story}");
            titles.push(title);
        }
    }
    for kind in
        ["groups", "usual", "nearest", "IELR", "optional", "left-recursive", "duplicate", "%expect"]
    {
        assert!(titles.iter().any(|it| it.contains(kind)), "no title has `{kind}`: {titles:#?}");
    }
}

/// The title of each fix for a conflict, and the text that it gives.
fn offered(text: &str) -> Vec<(String, String)> {
    let mut editor = Editor::with("a.y", text);
    let mut fixes = Vec::new();
    for diagnostic in editor.diagnostics() {
        if diagnostic["code"] != "shift-reduce" && diagnostic["code"] != "reduce-reduce" {
            continue;
        }
        let context = serde_json::json!({"diagnostics": [diagnostic], "only": ["quickfix"]});
        let params = serde_json::json!({"range": diagnostic["range"], "context": context});
        for action in editor.ask("textDocument/codeAction", params).as_array().unwrap() {
            editor.apply(&action["edit"]["changes"][&editor.uri.clone()]);
            fixes.push((action["title"].as_str().unwrap().to_owned(), editor.text.clone()));
            editor.edit(0..editor.text.len(), text);
        }
    }
    fixes.sort();
    fixes.dedup();
    fixes
}
