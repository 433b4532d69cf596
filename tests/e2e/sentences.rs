//! Lost input, `diff` and `generate`, as a user meets them.

use std::process::Command;

use serde_json::{Value, json};

use crate::support::{BINARY, Editor, Folder, run_on};

const DROP: &str =
    "%token DROP COLUMN ID\n%%\ns: DROP word name;\nword: %empty | COLUMN;\nname: ID | COLUMN;\n";
const SUMS: &str = "%token N\n%left '+'\n%%\ne: e '+' e | N;\n";

/// The conflict of [`DROP`], settled by precedence.
fn ranked() -> String {
    DROP.replace("%%", "%precedence NONE\n%precedence COLUMN\n%%")
        .replace("%empty", "%empty %prec NONE")
}

#[test]
fn conflicts_that_lose_input_come_first_and_are_counted() {
    let text = DROP.replace("s: DROP", "s: '?' s | '?' s ':' s | DROP");
    for (command, count) in
        [(&["check", "--examples"][..], "(1 loses input)"), (&["explain"], "1 loses input.")]
    {
        let shown = run_on(&text, &[command, &["--dialect=bison", "-"]].concat()).stdout;
        let [harmful, harmless] = ["on COLUMN", "on ':'"].map(|it| shown.find(it).unwrap());
        assert!(harmful < harmless && shown.contains(count), "{shown}");
    }
}

#[test]
fn a_loss_is_a_warning_until_it_is_saved() {
    let has = |severity: u8| {
        move |all: &[Value]| {
            all.iter().any(|it| it["code"] == "lost-input" && it["severity"] == severity)
        }
    };
    let mut editor = Editor::with("a.y", &ranked().replace("ID | COLUMN", "ID"));
    editor.replace("name: ID", "name: ID | COLUMN");
    editor.diagnostics_until(has(2));
    editor.notify("textDocument/didSave", json!({"textDocument": {"uri": editor.uri}}));
    editor.diagnostics_until(has(3));
    editor.replace("name: ID", "name: '*' | ID");
    editor.diagnostics_until(has(3));
}

#[test]
fn diff_reads_files_and_git() {
    let folder = Folder::with(&[("src/a.y", SUMS), ("old.y", SUMS)]);
    let git = |arguments: &str| {
        let mut git = Command::new("git");
        git.args(["-c", "user.name=test", "-c", "user.email=test@example.com"])
            .args(arguments.split(' '));
        assert!(git.current_dir(folder.path("")).output().unwrap().status.success());
    };
    ["init", "add .", "commit --no-gpg-sign -m first"].into_iter().for_each(git);
    assert_eq!(folder.run(&["diff", "--git", "HEAD", "src/a.y"]).code, 0);

    folder.write("src/a.y", &SUMS.replace("| N", "| N | '-' N"));
    let [of_files, of_git] =
        [&["diff", "old.y", "src/a.y"][..], &["diff", "--git=HEAD", "src/a.y"]]
            .map(|it| folder.run(it));
    assert!(of_git.code == 1 && of_git.stdout == of_files.stdout, "{of_git:?}");
    assert!(of_git.stdout.contains("Newly accepted: `'-' N`"), "{of_git:?}");

    for (wrong, cause) in [
        (&["diff", "--git=nowhere", "src/a.y"][..], "cannot read it at `nowhere`"),
        (&["diff", "--git=--help", "src/a.y"], "is not a revision"),
        (&["diff", "src/a.y"], "name the old version"),
        (&["diff", "gone.y", "src/a.y"], "gone.y"),
    ] {
        let output = folder.run(wrong);
        assert!(output.code == 2 && output.stderr.contains(cause), "{output:?}");
    }
}

#[test]
fn the_buffer_is_compared_with_the_file_on_disk() {
    let (folder, mut editor) = (Folder::with(&[("a.y", SUMS)]), Editor::with("unsaved.y", SUMS));
    let id = editor
        .send_request("grammar/view", json!({"textDocument": {"uri": editor.uri}, "view": "diff"}));
    assert!(editor.response(id)["error"]["message"].as_str().unwrap().contains("not been saved"));

    folder.open(&mut editor, "a.y");
    editor.replace("%left", "%right");
    let mut compare = || editor.ask("grammar/view", json!({"view": "diff"}));
    let shown = compare();
    assert!(shown["text"].as_str().unwrap().contains("Grouped differently"), "{shown}");
    assert_eq!(shown["links"][0]["range"]["start"]["line"], 1);
    folder.write("a.y", &SUMS.replace("%left", "%right"));
    assert!(compare()["text"].as_str().unwrap().starts_with("No difference."));
}

#[test]
fn answers_are_the_same_on_any_number_of_cores() {
    let operators: String =
        "+-*/<>".chars().map(|it| format!(" | e '{it}' e | e '{it}' | '{it}' e")).collect();
    let text = format!("%left '+' '-'\n%right '*'\n%%\ne: 'n'{operators};\n");
    let folder = Folder::with(&[("a.y", &text), ("b.y", &text.replace("%left", "%right"))]);
    for command in [
        "explain --format=json a.y",
        "check --examples a.y",
        "diff a.y b.y",
        "generate --cover a.y",
    ] {
        let [one, many] = ["1", "5"].map(|threads| {
            let mut call = Command::new(BINARY);
            call.args(command.split(' ')).env("RAYON_NUM_THREADS", threads);
            call.current_dir(folder.path("")).output().unwrap().stdout
        });
        assert!(one == many && !one.is_empty(), "{command}");
    }
}
