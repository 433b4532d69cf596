//! Every fix that is offered on the accepted grammars does under Bison what its title says.

use crate::bison::Report;
use crate::support;

#[test]
fn bison_confirms_every_conflict_fix() {
    let mut titles = Vec::new();
    for path in support::grammars("accepted") {
        let text = std::fs::read_to_string(&path).unwrap();
        let before = Report::of(&text).unwrap();
        let listed =
            support::run_on(&text, &["fix", "--dialect", "bison", "--format", "json", "-"]);
        for fix in listed.json()["fixes"].as_array().unwrap() {
            let (title, fixed) = (fix["title"].as_str().unwrap(), edited(&text, &fix["edits"]));
            let story = format!("{}: {title}\n{fixed}", path.display());
            let after = Report::of(&fixed).unwrap_or_else(|| panic!("refused: {story}"));
            assert!(after.accepted, "{story}");
            let ([sr, rr], [old_sr, old_rr]) = (after.counts(), before.counts());
            assert!(sr <= old_sr && rr <= old_rr, "{story}");
            assert_eq!(fix["removes"], old_sr + old_rr - sr - rr, "{story}");
            titles.push(title.to_owned());
        }
    }
    for kind in
        ["Group", "usual", "nearest", "IELR", "Inline", "left-recursive", "second", "%expect"]
    {
        assert!(titles.iter().any(|it| it.contains(kind)), "no title has `{kind}`: {titles:#?}");
    }
}

fn edited(text: &str, edits: &serde_json::Value) -> String {
    let text = text.trim_start_matches('\u{feff}');
    let offset = |line: &serde_json::Value, column: &serde_json::Value| {
        let [line, column] = [line, column].map(|it| it.as_u64().unwrap() as usize - 1);
        let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
        start + text[start..].chars().take(column).map(char::len_utf8).sum::<usize>()
    };
    let mut fixed = text.to_owned();
    for edit in edits.as_array().unwrap().iter().rev() {
        let range =
            offset(&edit["line"], &edit["column"])..offset(&edit["end_line"], &edit["end_column"]);
        fixed.replace_range(range, edit["text"].as_str().unwrap());
    }
    fixed
}
