//! The commands of the course, held to the answers in `tests/grammars/textbook/expected.json`.

use serde_json::{Value, json};

use crate::support::{Folder, grammars, path, run, run_on};

/// Each classroom grammar with its answers.
fn cases() -> Vec<(String, Value)> {
    let text = std::fs::read_to_string(path("tests/grammars/textbook/expected.json")).unwrap();
    let answers: Value = serde_json::from_str(&text).unwrap();
    let case = |file: std::path::PathBuf| {
        let answer = &answers[file.file_name().unwrap().to_str().unwrap()];
        assert!(answer.is_object(), "{file:?} has no answers");
        (file.to_str().unwrap().to_owned(), answer.clone())
    };
    grammars("textbook").into_iter().map(case).collect()
}

fn entries(object: &Value) -> impl Iterator<Item = (&String, &Value)> {
    object.as_object().into_iter().flatten()
}

#[track_caller]
fn assert_has(ours: &Value, right: &Value, context: &str) {
    for (key, value) in entries(right) {
        assert_eq!(&ours[key], value, "{key} of {context}");
    }
}

#[test]
fn states_and_conflicts_by_each_method() {
    for (file, answer) in cases() {
        for (method, right) in entries(&answer["methods"]) {
            let ours = run(&["check", "--format", "json", "--method", method, &file]).json();
            assert_has(&ours, right, &format!("{file} by {method}"));
        }
    }
}

#[test]
fn classes_and_sets() {
    for (file, answer) in cases() {
        let classes = run(&["classify", "--format", "json", &file]).json();
        assert_has(&classes["classes"], &answer["classes"], &file);
        let mut sets = run(&["sets", "--format", "json", &file]).json();
        for (symbol, right) in entries(&answer["sets"]) {
            let ours = &mut sets["sets"][symbol];
            for set in ["first", "follow"] {
                ours[set].as_array_mut().unwrap().sort_by(|a, b| a.as_str().cmp(&b.as_str()));
            }
            assert_eq!(ours, right, "{symbol} in {file}");
        }
    }
}

#[test]
fn traces() {
    for (file, answer) in cases() {
        for right in answer["traces"].as_array().unwrap() {
            let [method, input] = ["method", "input"].map(|key| right[key].as_str().unwrap());
            let mut ours =
                run(&["trace", "--format", "json", "--method", method, &file, input]).json();
            let steps = ours["steps"].as_array().unwrap().clone();
            let with = |action: &'static str| steps.iter().filter(move |it| it["action"] == action);
            ours["input"] = input.into();
            ours["shifts"] = with("shift").count().into();
            ours["reductions"] = with("reduce").map(|it| it["rule"].clone()).collect();
            assert_has(&ours, right, &format!("{input} in {file} by {method}"));
            let last = if right["accepted"] == true { "accept" } else { "error" };
            assert_eq!(steps.last().unwrap()["action"], last);
        }
    }
}

#[test]
fn exit_codes_of_a_trace() {
    let code =
        |input| run_on("E -> - E | id", &["trace", "--dialect", "textbook", "-", input]).code;
    assert_eq!(["- id", "id id", "nonsense"].map(code), [0, 1, 1]);
}

#[test]
fn a_failed_example_fails_the_check() {
    let check = |text| run_on(text, &["check", "--format", "json", "--dialect", "textbook", "-"]);
    assert_eq!(check("// accept: a\nS -> a").code, 0);
    let failed = check("// accept: a a\nS -> a");
    assert_eq!(failed.code, 1);
    assert_has(
        &failed.json()["diagnostics"][0],
        &json!({"code": "failed-example", "line": 1}),
        "check",
    );
}

/// Each `$ grammar-lsp …` in the tour is followed by its output, of which `…` skips some lines.
#[test]
fn the_tour_shows_true_output() {
    let tour = std::fs::read_to_string(path("docs/tour.md")).unwrap();
    let sessions: Vec<&str> = tour.split("\n$ grammar-lsp ").skip(1).collect();
    assert!(!sessions.is_empty());
    for session in sessions {
        let (command, shown) = session.split("\n```").next().unwrap().split_once('\n').unwrap();
        let (words, quoted) =
            command.split_once(" '").map_or((command, None), |it| (it.0, Some(it.1)));
        let arguments = words.split(' ').chain(quoted.map(|it| it.trim_end_matches('\'')));
        let output = run(&arguments.collect::<Vec<_>>()).stdout;
        for part in shown.split('…') {
            assert!(
                output.contains(part.trim_matches('\n')),
                "{command} printed\n{output}\nwithout\n{part}"
            );
        }
    }
}

#[test]
fn a_derivation_leaves_out_the_token_that_selects_its_start_symbol() {
    let text = "%token A\n%start <unit> a b\n%%\na: A A {()}\nb: A {()}\n";
    let shown = crate::support::run_on(text, &["trace", "--dialect", "menhir", "-", "A A"]).stdout;
    assert!(shown.contains("⇒  «A A»  rule"), "{shown}");
}

#[test]
fn transformations_make_a_grammar_ll1_in_place() {
    let folder =
        Folder::with(&[("a.bnf", "%left +\n%left *\nE → E + E | E * E | id | id ( E )\n")]);
    for name in ["layer-operators", "remove-left-recursion", "left-factor"] {
        let output = folder.run(&["transform", name, "--write", "a.bnf"]);
        assert!(output.code == 0 && output.stdout.contains("Checked"), "{output:?}");
    }
    assert_eq!(
        folder.read("a.bnf"),
        "E → T E'\nE' → + T E' | ε\nT → F T'\nT' → * F T' | ε\nF → id F'\nF' → ( E ) | ε\n"
    );
    let table = folder.run(&["tables", "--view", "ll1", "--format", "json", "a.bnf"]).json();
    assert_eq!(
        (&table["clashes"], &table["table"]["E'"]),
        (&json!([]), &json!({"+": [2], ")": [3], "$": [3]}))
    );
    assert_eq!(folder.run(&["trace", "--top-down", "a.bnf", "id(id+id)*id"]).code, 0);
}

#[test]
fn layers_that_would_lose_input_are_not_written() {
    let text = "%right not\n%left <\ne -> not e | e < e | x\n";
    let folder = Folder::with(&[("a.bnf", text)]);
    let output = folder.run(&["transform", "layer-operators", "--write", "a.bnf"]);
    assert!(output.code == 1 && output.stderr.contains("`x < not x`"), "{output:?}");
    assert_eq!(folder.read("a.bnf"), text);
}

#[test]
fn an_ebnf_file_converts_to_a_parser_with_the_same_conflict() {
    let folder = Folder::with(&[("a.ebnf", "stmt ::= when stmt [ otherwise stmt ] | go\n")]);
    for (target, name) in [("bison", "b.y"), ("bnf", "b.bnf")] {
        folder.write(name, &folder.run(&["convert", "--to", target, "a.ebnf"]).stdout);
        for file in ["a.ebnf", name] {
            assert_eq!(folder.run(&["check", "--format", "json", file]).json()["shift_reduce"], 1);
            let trace = folder.run(&["trace", "--format", "json", file, "when go otherwise go"]);
            assert_eq!(trace.json()["accepted"], true, "{file}");
        }
    }
}

#[test]
fn a_fragment_is_shown_only_on_request() {
    let tables = |flags: &[&str]| run_on("E -> E + E", &[&["tables", "-"], flags].concat());
    assert!(tables(&[]).stdout.is_empty() && tables(&[]).stderr.contains("--fragment"));
    assert!(tables(&["--fragment"]).stdout.contains("1 shift/reduce conflict"));
}

#[test]
fn a_file_in_a_code_page_keeps_its_bytes() {
    // `число` in Windows-1251, which has no `ε`.
    let word = b"\xF7\xE8\xF1\xEB\xEE";
    let folder = Folder::with(&[]);
    std::fs::write(folder.path("a.bnf"), [&b"L   ->   L "[..], word, b" | ", word].concat())
        .unwrap();
    assert_eq!(folder.run(&["trace", "a.bnf", "число число"]).code, 0);
    folder.run(&["fmt", "a.bnf"]);
    folder.run(&["transform", "remove-left-recursion", "--write", "a.bnf"]);
    let expected = [&b"L -> "[..], word, b" L'\nL' -> ", word, b" L' | %empty\n"].concat();
    assert_eq!(std::fs::read(folder.path("a.bnf")).unwrap(), expected);
}

#[test]
fn a_character_stands_for_the_class_that_the_parser_expects() {
    let folder = Folder::with(&[("a.ebnf", "name ::= [a-z] [a-z0-9]* | 'x' '!'\n")]);
    let code = |input| folder.run(&["trace", "a.ebnf", input]).code;
    assert_eq!(["ab1x", "x!", "1a"].map(code), [0, 0, 1]);
}
