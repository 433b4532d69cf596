//! `help`, `completions`, `man` and `schema`.

use expect_test::expect;

use crate::support::run;

#[test]
fn a_code_is_explained() {
    expect![[r#"
        # unused-token

        No rule uses this token.

        Severity: hint.

        ```yacc
        %token NUM COMMENT
        %%
        value: NUM ;
        ```

        Remove it, unless the lexer or other code needs its name.
    "#]]
    .assert_eq(&run(&["help", "unused-token"]).stdout);
}

#[test]
fn every_code_has_a_section_in_the_manual() {
    let list = run(&["help", "codes"]).stdout;
    for code in grammar_lsp::unstable::codes() {
        let help = run(&["help", code]).stdout;
        assert!(help.contains("\nSeverity: "), "docs/diagnostics.md needs a section ### `{code}`");
        assert!(!help.contains("]("), "{help}");
        let line = list.lines().find(|it| it.split(' ').next() == Some(code)).unwrap();
        assert!(line.ends_with('.'), "{line}");
    }
}

/// The language of an example's block is the extension of its file; `text` is not a grammar.
#[test]
fn every_example_gives_its_code() {
    let (scratch, mut count) = (tempfile::tempdir().unwrap(), 0);
    for code in grammar_lsp::unstable::codes() {
        let help = run(&["help", code]).stdout;
        let block = help.split("```").nth(1).and_then(|it| it.split_once('\n'));
        let Some((language, text)) = block.filter(|it| it.0 != "text") else { continue };
        let file = scratch.path().join("example").with_extension(language);
        std::fs::write(&file, text).unwrap();
        let answer = run(&["check", "--examples", "--format", "json", file.to_str().unwrap()]);
        assert!(answer.stdout.contains(&format!("\"code\":\"{code}\"")), "{code}: {answer:?}");
        count += 1;
    }
    assert!(count >= 40, "only {count} examples were found");
}

#[test]
fn a_command_is_explained_and_a_wrong_topic_refused() {
    assert_eq!(run(&["help", "check"]).stdout, run(&["check", "--help"]).stdout);
    assert!(run(&["help"]).stdout.contains("completions"));
    let output = run(&["help", "shift-reduse"]);
    assert!(output.code == 2 && output.stderr.contains("the closest is `shift-reduce`"));
}

#[test]
fn completions_and_the_manual_page_know_the_flags() {
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        assert!(run(&["completions", shell]).stdout.contains("baseline"), "{shell}");
    }
    // The other two complete no values.
    for shell in ["bash", "fish", "zsh"] {
        let script = run(&["completions", shell]).stdout;
        assert!(["ocamlyacc", "unused-token"].iter().all(|it| script.contains(it)), "{shell}");
    }
    let page = run(&["man"]).stdout;
    for part in [".TH grammar-lsp 1", ".SS check", "\\-\\-baseline", ".B shift\\-reduce"] {
        assert!(page.contains(part), "{part}");
    }
}

/// `tests/packaging/run` holds the schema against a validator.
#[test]
fn the_schema_describes_every_setting() {
    let schema = run(&["schema"]).json();
    for key in grammar_lsp::unstable::settings() {
        let description = schema["definitions"][key]["description"].as_str().unwrap();
        assert!(description.len() > 15, "docs/settings.md needs a row for `{key}`");
        assert!(!description.contains("]("), "{description}");
    }
}
