//! Input far past real use is analysed or refused clearly, in 2 GB of memory.

use serde_json::{Value, json};

use crate::support::{Editor, Folder};

pub(crate) const MANY: usize = 100_000;

/// The exit code, the JSON answer and the standard error of `check`.
fn check(text: &str, flags: &[&str]) -> (i32, Value, String) {
    let call = [&["check", "--format", "json", "huge.y"], flags].concat();
    let output = Folder::with(&[("huge.y", text)]).run_capped(&call);
    (output.code, serde_json::from_str(&output.stdout).unwrap_or_default(), output.stderr)
}

pub(crate) fn joined(count: usize, separator: &str, piece: impl Fn(usize) -> String) -> String {
    (0..count).map(piece).collect::<Vec<_>>().join(separator)
}

#[test]
fn a_file_past_the_size_limit_is_refused_and_still_navigates() {
    let text =
        format!("%%\ns: t;\nt: 'a';\n%%\n{}", "/* padding padding padding */\n".repeat(400_000));
    let (code, _, complaint) = check(&text, &[]);
    assert!(code == 2 && complaint.contains("larger than the limit of 10 MB"), "{complaint}");
    let mut editor = Editor::with("huge.y", &text);
    assert_eq!(editor.codes(), ["limit-exceeded"]);
    assert_eq!(editor.at("textDocument/definition", "t;")[0]["range"]["start"]["line"], 2);
    // A rename would miss the mentions past the limit.
    let at = json!({"line": 1, "character": 3});
    let rename = json!({"textDocument": {"uri": editor.uri}, "position": at, "newName": "u"});
    let rename = editor.send_request("textDocument/rename", rename);
    assert!(editor.response(rename)["error"].is_object());
}

#[test]
fn a_file_of_millions_of_alternatives_is_refused() {
    let (code, _, complaint) = check(&format!("%%\ns: {};", "|".repeat(10_000_000)), &[]);
    assert!(code == 2 && complaint.contains("2.5 million words"), "{complaint}");
}

#[test]
fn nested_braces() {
    let (open, close) = ("{".repeat(MANY), "}".repeat(MANY));
    assert_eq!(check(&format!("%%\ns: 'a' {open}{close};"), &[]).1["states"], 4);
    let (code, answer, _) = check(&format!("%%\ns: 'a' {open};"), &[]);
    assert_eq!((code, answer["diagnostics"].as_array().unwrap().len()), (1, 1));
}

#[test]
fn a_chain_of_nonterminals() {
    let chain = joined(MANY, "\n", |n| format!("a{n}: a{};", n + 1));
    let (code, answer, _) = check(&format!("%%\n{chain}\na{MANY}: 'x';"), &[]);
    assert_eq!((code, &answer["states"]), (0, &json!(MANY + 4)));
}

#[test]
fn a_long_rule() {
    for symbol in ["'x'", "nothing"] {
        let rule = joined(MANY, " ", |_| symbol.to_owned());
        let (code, answer, _) = check(&format!("%%\ns: {rule} nothing;\nnothing: %empty;"), &[]);
        assert_eq!((code, &answer["states"]), (0, &json!(MANY + 4)));
    }
}

/// Each state has to know which of the letters have not been seen yet.
fn exponential(letters: usize) -> String {
    let rule = |own: usize| {
        let other = |n: usize| if n == own { "END".to_owned() } else { format!("T{n} a{own}") };
        format!("a{own}: {};", joined(letters, " | ", other))
    };
    let (tokens, starts) =
        (joined(letters, " ", |n| format!("T{n}")), joined(letters, " | ", |n| format!("a{n}")));
    format!("%token END {tokens}\n%%\ns: {starts};\n{}", joined(letters, "\n", rule))
}

#[test]
fn an_exponential_automaton_is_refused_and_still_navigates() {
    let text = exponential(30);
    let (code, answer, _) = check(&text, &[]);
    assert_eq!((code, &answer["states"]), (2, &Value::Null));
    let message = answer["diagnostics"][0]["message"].as_str().unwrap();
    assert!(message.contains("too large, as it needs more than"), "{message}");

    let mut editor = Editor::with("huge.y", &text);
    assert_eq!(editor.at("textDocument/definition", "a1 |")[0]["range"]["start"]["line"], 4);
    assert!(
        editor.at("textDocument/hover", "a1:")["contents"]["value"].to_string().contains("FIRST")
    );
}

#[test]
fn a_flood_of_conflicts_is_counted_whole_and_shown_in_part() {
    let (tokens, rules) = (100, 1100);
    let declared =
        joined(tokens, " ", |n| format!("T{n}")) + " " + &joined(rules, " ", |n| format!("K{n}"));
    let pairs = joined(rules, " | ", |n| format!("K{n} | K{n}"));
    let after = joined(tokens, " | ", |n| format!("T{n}"));
    let (code, answer, _) = check(
        &format!("%token {declared}\n%%\ns: pair after;\npair: {pairs};\nafter: {after};"),
        &[],
    );
    assert_eq!((code, &answer["reduce_reduce"]), (1, &json!(tokens * rules)));
    let found = answer["diagnostics"].as_array().unwrap();
    assert_eq!((found.len(), &found[0]["code"]), (1001, &json!("too-many-diagnostics")));
}
