//! Lost input, `diff` and `generate`, as a user meets them.

use std::process::Command;

use expect_test::expect;
use serde_json::{Value, json};

use crate::support::{BINARY, Editor, Folder, run, run_on};

const DROP: &str =
    "%token DROP COLUMN ID\n%%\ns: DROP word name;\nword: %empty | COLUMN;\nname: ID | COLUMN;\n";
const SUMS: &str = "%token N\n%left '+'\n%%\ne: e '+' e | N;\n";

/// The conflict of [`DROP`], settled by precedence.
fn ranked() -> String {
    DROP.replace("%%", "%precedence NONE\n%precedence COLUMN\n%%")
        .replace("%empty", "%empty %prec NONE")
}

fn messages(code: &str, text: &str) -> String {
    let summary =
        run_on(text, &["check", "--examples", "--format=json", "--dialect=bison", "-"]).json();
    let found = summary["diagnostics"].as_array().unwrap().iter().filter(|it| it["code"] == code);
    let line = |it: &Value| {
        format!("{} {}: {}\n", it["line"], it["severity"], it["message"].as_str().unwrap())
    };
    found.map(line).collect()
}

#[test]
fn a_conflict_tells_its_consequence() {
    expect![[r#"
        4 "warning": The parser rejects `DROP COLUMN`, which the rules allow. Shift/reduce conflict on COLUMN: reduce `word → ε` or shift, in state 1. By default the parser shifts.
        One more token would decide (optional part): `DROP • COLUMN name` or `DROP • COLUMN`.
    "#]].assert_eq(&messages("shift-reduce", DROP));
    let ambiguous = SUMS.replace("%left '+'\n", "");
    expect![[r#"
        3 "warning": Shift/reduce conflict on '+': reduce `e → e '+' e` or shift, in state 5. By default the parser shifts.
        No lost input was found. Given `N '+' «N '+' N»`, the parser reads the marked part as `e → e '+' e`.
        Ambiguous (no associativity): `e '+' e • '+' e` can be read in two ways.
    "#]].assert_eq(&messages("shift-reduce", &ambiguous));
    expect![[r#"
        4 "warning": The GLR parser reports an ambiguity in `N '+' N '+' N`: `e → e '+' e` derives it in two ways, and has no `%merge`. Shift/reduce conflict on '+': reduce `e → e '+' e` or shift, in state 5. The GLR parser tries each way.
        Ambiguous (no associativity): `e '+' e • '+' e` can be read in two ways.
    "#]].assert_eq(&messages("shift-reduce", &format!("%glr-parser\n{ambiguous}")));
    expect![[r#"
        5 "warning": Shift/reduce conflict on COLUMN: reduce `word → ε` or shift, in state 1. The GLR parser tries each way.
        A GLR parser loses no input at a conflict.
        One more token would decide (optional part): `DROP • COLUMN name` or `DROP • COLUMN`.
    "#]].assert_eq(&messages("shift-reduce", &format!("%glr-parser\n{DROP}")));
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
fn precedence_loses_input_unless_it_is_meant_to() {
    expect![[r#"
        6 "information": The parser rejects `DROP COLUMN`, which the rules allow. Precedence makes it shift `COLUMN` instead of reducing `word → ε`.
    "#]].assert_eq(&messages("lost-input", &ranked()));
    assert_eq!(messages("lost-input", SUMS), "");
    assert_eq!(messages("lost-input", &SUMS.replace("%left", "%nonassoc")), "");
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
fn recovery_that_reads_nothing_loops() {
    let text = |recovery: &str| {
        format!("%token K\n%%\ns: %empty | s e;\ne: K '=' K ';'\n | {recovery};\n")
    };
    expect![[r#"
        5 "warning": Error recovery can repeat for ever, as on `'='`: `yyerrok` ends recovery before any token has been shifted, so the parser fails at `'='` again and again. Put a token such as a terminator between `error` and the action, or drop the token with `yyclearin`.
    "#]].assert_eq(&messages("recovery-loop", &text("error { yyerrok; }")));
    for sound in
        ["error ';' { yyerrok; }", "error { if (f()) yyerrok; }", "error { yyerrok; exit(1); }"]
    {
        assert_eq!(messages("recovery-loop", &text(sound)), "", "{sound}");
    }
}

#[test]
fn a_loss_is_found_behind_a_longer_way_to_the_same_context() {
    let text = "%%\nall: part | all part;\npart: end | end ',' end;\nend: e;\ne: 'n' | e 'n';\n";
    let explained = run_on(text, &["explain", "--format=json", "--dialect=bison", "-"]).json();
    assert!(explained["conflicts"][0]["lost"].is_object(), "{explained}");
}

#[test]
fn each_of_several_changes_is_blamed_only_for_its_own_effect() {
    let rules = "%%\nall: s | all s;\ne: e '-' e | 'n' | 't';\n";
    let old = format!("\n{rules}s: 'p' f e ';' | '=' e ';';\nf: %empty | 't' ',';\n");
    let new = format!("%left '-'\n{rules}s: 'p' e ';' | '=' e ';'\n | 'p' 't' ',' e ';';\n");
    let folder = Folder::with(&[("old.y", &old), ("new.y", &new)]);
    let found = folder.run(&["diff", "--format=json", "old.y", "new.y"]).json();
    let lines = |kind: &str| -> Vec<_> {
        found[kind].as_array().unwrap().iter().map(|it| it["line"].as_u64().unwrap()).collect()
    };
    assert_eq!((lines("only_new"), lines("regrouped")), (vec![5], vec![1]), "{found}");
    assert!(lines("reshaped").iter().all(|&it| it == 1), "{found}");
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
fn generate_gives_the_shortest_sentences_or_a_cover() {
    let generate = |flags: &[&str]| {
        let output = run(&[&["generate", "docs/examples/settings.y"], flags].concat());
        assert_eq!(output.code, 0);
        output.stdout + &output.stderr
    };
    expect![[r#"

        KEY '=' VALUE ';'
        KEY '=' VALUE ';' KEY '=' VALUE ';'
    "#]]
    .assert_eq(&generate(&["-n", "3"]));
    expect![[r#"
        KEY '=' VALUE ';' KEY '=' VALUE ';' KEY '=' VALUE ';' KEY '=' VALUE ';'
        docs/examples/settings.y:14: `setting → error ';'` is not covered: only error recovery uses it.
        docs/examples/settings.y: 1 sentence, using 3 of 4 rules
    "#]].assert_eq(&generate(&["--cover"]));
    expect![[r#"
        {"path":"docs/examples/settings.y","sentences":[{"text":null,"tokens":["KEY","'='","VALUE","';'","KEY","'='","VALUE","';'","KEY","'='","VALUE","';'","KEY","'='","VALUE","';'"]}],"unused":[{"line":14,"reason":"needs-error","rule":4}]}
    "#]].assert_eq(&generate(&["--cover", "--format=json"]));
    expect![[r#"

        KEY '=' VALUE ';'
        docs/examples/settings.y: the search found only 2 sentences
    "#]]
    .assert_eq(&generate(&["--max-length=4"]));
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
