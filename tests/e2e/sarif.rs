//! The rules of SARIF and of GitHub that no schema checks. `tests/packaging/run` runs the validator.

use std::process::Command;

use serde_json::{Value, json};

use crate::support::{BINARY, run, run_on};

const BRACKETS: &str = "%%\ns: '{' s\n | '{' s ']' s\n | 'x';\n";

fn log(text: &str) -> Value {
    run_on(text, &["check", "--format", "sarif", "-"]).json()["runs"][0].take()
}

#[test]
fn a_message_doubles_its_braces_and_links_its_related_locations() {
    let result = &log(BRACKETS)["results"][0];
    let message = result["message"]["text"].as_str().unwrap();
    assert!(message.contains("reduce `s → '{{' s`"), "{message}");
    assert!(message.ends_with(r"[`s → '{{' s '\]' s` shifts '\]'](1)."), "{message}");
    let related = &result["relatedLocations"][0];
    assert_eq!(related["id"], 1);
    assert_eq!(related["message"]["text"], "`s → '{{' s ']' s` shifts ']'");
}

#[test]
fn a_rule_has_the_descriptions_and_help_of_the_manual() {
    let rule = &log(BRACKETS)["tool"]["driver"]["rules"][0];
    let help = run(&["help", "shift-reduce"]).stdout;
    for path in ["/shortDescription/text", "/fullDescription/text", "/help/markdown"] {
        let text = rule.pointer(path).unwrap().as_str().unwrap().replace('\n', " ");
        assert!(text.len() > 20 && help.replace('\n', " ").contains(&text), "{path}: {text}");
    }
}

#[test]
fn fingerprints_differ_and_outlast_edits_elsewhere() {
    let fingerprints = |text: &str| -> Vec<Value> {
        let log = log(text);
        let results = log["results"].as_array().unwrap().iter();
        results.map(|it| it["partialFingerprints"]["primaryLocationLineHash"].clone()).collect()
    };
    let before = fingerprints("%%\ns: a 'x' | b 'y';\na: | 'x';\nb: | 'y';");
    let after = fingerprints("%%\n\ns: c 'z' | a 'x' | b 'y';\nc: | 'z';\na:\n | 'x';\nb: | 'y';");
    assert!(
        before.len() >= 2 && before.iter().all(|it| after.contains(it)),
        "{before:?} {after:?}"
    );
    assert!(after.iter().all(|it| after.iter().filter(|&other| other == it).count() == 1));
    // Another value would reopen every alert of every user.
    assert_eq!(fingerprints(BRACKETS), ["044f87d060e43013:1"]);
}

#[test]
fn paths_start_at_the_root_of_the_repository() {
    let scratch = tempfile::tempdir().unwrap();
    let outside = scratch.path().canonicalize().unwrap();
    let root = outside.join("repository");
    for folder in [".git", "build", "src/module/.git"] {
        std::fs::create_dir_all(root.join(folder)).unwrap();
    }
    for file in ["src/a b.y", "src/module/c.y"] {
        std::fs::write(root.join(file), BRACKETS).unwrap();
    }
    for (folder, argument, uri) in [
        (root.join("build"), "../src/a b.y".into(), "src/a%20b.y"),
        (outside, root.join("src/a b.y"), "src/a%20b.y"),
        (root.clone(), "./src/module/c.y".into(), "src/module/c.y"),
    ] {
        let mut command = Command::new(BINARY);
        command.args(["check", "--format", "sarif"]).arg(argument).current_dir(folder);
        let log: Value = serde_json::from_slice(&command.output().unwrap().stdout).unwrap();
        let place = &log["runs"][0]["results"][0]["locations"][0]["physicalLocation"];
        assert_eq!(place["artifactLocation"], json!({"uri": uri, "uriBaseId": "%SRCROOT%"}));
    }
}
