//! The two files in an editor.

use expect_test::expect;
use serde_json::{Value, json};

use super::{GRAMMAR, LEXER, findings, pair, with_lexer_edit};
use crate::support::{Editor, Folder, position};

fn open(folder: &Folder, name: &str) -> Editor {
    let mut editor = Editor::initialized(Editor::capabilities(), Value::Null);
    folder.open(&mut editor, name);
    editor
}

/// Such as `scan.l:3`.
fn places(locations: &Value) -> String {
    let place = |it: &Value| {
        let name = it["uri"].as_str().unwrap().rsplit('/').next().unwrap();
        format!("{name}:{}", it["range"]["start"]["line"].as_u64().unwrap() + 1)
    };
    locations.as_array().unwrap().iter().map(place).collect::<Vec<_>>().join(" ")
}

/// Writes a `WorkspaceEdit` to the disk.
fn apply(folder: &Folder, edit: &Value) {
    for (uri, edits) in edit["changes"].as_object().unwrap() {
        let name = uri.rsplit('/').next().unwrap();
        let mut scratch = open(folder, name);
        scratch.apply(edits);
        folder.write(name, &scratch.text);
    }
}

/// Applies the first quick fix at `needle`, and returns the titles of all.
fn fix(folder: &Folder, name: &str, needle: &str) -> String {
    let mut editor = open(folder, name);
    let at = position(&editor.text, editor.find(needle));
    let context = json!({"diagnostics": [], "only": ["quickfix"]});
    let offers = editor.ask(
        "textDocument/codeAction",
        json!({"range": {"start": at, "end": at}, "context": context}),
    );
    apply(folder, &offers[0]["edit"]);
    offers
        .as_array()
        .unwrap()
        .iter()
        .map(|it| format!("{}\n", it["title"].as_str().unwrap()))
        .collect()
}

fn rename(editor: &mut Editor, needle: &str, name: &str) -> Value {
    let at = position(&editor.text, editor.find(needle));
    let id = editor.send_request(
        "textDocument/rename",
        json!({"textDocument": {"uri": editor.uri}, "position": at, "newName": name}),
    );
    editor.response(id)
}

#[test]
fn navigation_crosses_the_two_files() {
    let folder = pair(GRAMMAR, LEXER);
    let mut editor = open(&folder, "scan.l");
    assert_eq!(places(&editor.at("textDocument/definition", "WHILE")), "gram.y:8");
    assert_eq!(places(&editor.at("textDocument/definition", "letter}")), "scan.l:6");
    assert_eq!(places(&editor.at("textDocument/definition", "COMMENT);")), "scan.l:5");
    folder.open(&mut editor, "gram.y");
    assert_eq!(places(&editor.at("textDocument/definition", "WHILE '('")), "gram.y:8");
    assert_eq!(places(&editor.at("textDocument/definition", "WHILE")), "scan.l:10");
    let at = position(GRAMMAR, editor.find("WHILE"));
    let all = editor.ask(
        "textDocument/references",
        json!({"position": at, "context": {"includeDeclaration": true}}),
    );
    assert_eq!(places(&all), "gram.y:8 gram.y:20 scan.l:10");
}

#[test]
fn hovers_the_outline_and_completion() {
    let folder = pair(GRAMMAR, LEXER);
    let hover = |editor: &mut Editor, needle| {
        editor.at("textDocument/hover", needle)["contents"]["value"].as_str().unwrap().to_owned()
    };
    expect![[r#"
        `NAME` — token of type `text`

        scan.l returns it for:

        ```text
        {letter}+   (line 13)
        ```"#]]
    .assert_eq(&hover(&mut open(&folder, "gram.y"), "NAME"));
    let mut editor = open(&folder, "scan.l");
    expect![[r#"
        - **Matches, for example**: `1`, `11`, `111`
        - **Returns**: `NUMBER` to gram.y"#]]
    .assert_eq(&hover(&mut editor, "[0-9]"));
    expect![[r#"
        `COMMENT` — exclusive start condition: only the rules that name it apply

        It has 2 rules. These enter it:

        ```text
        "/*"   (line 14)
        ```"#]]
    .assert_eq(&hover(&mut editor, "COMMENT"));
    let words = |list: Value, key: &str| {
        list.as_array()
            .unwrap()
            .iter()
            .map(|it| it[key].as_str().unwrap())
            .collect::<Vec<_>>()
            .join("  ")
    };
    expect![[r#"COMMENT  letter  "if"  "else"  "while"  "<="  [0-9]+  {letter}+  "/*"  <COMMENT>"*/"  <COMMENT>.|\n  [ \t\r\n]+  ."#]].assert_eq(&words(editor.ask("textDocument/documentSymbol", json!({})), "name"));
    expect!["THEN  NUMBER  NAME  IF  ELSE  WHILE  LE"]
        .assert_eq(&words(editor.at("textDocument/completion", "WHILE"), "label"));
    assert_eq!(words(editor.at("textDocument/completion", "INITIAL"), "label"), "INITIAL  COMMENT");
    assert_eq!(words(editor.at("textDocument/completion", "letter}"), "label"), "letter");
    // What is for grammars must not take the lexer's offsets for the grammar's.
    assert_eq!(
        editor.ask(
            "textDocument/formatting",
            json!({"options": {"tabSize": 4, "insertSpaces": true}})
        ),
        Value::Null
    );
    assert_eq!(editor.ask("textDocument/codeLens", json!({})), Value::Null);
}

#[test]
fn a_token_is_renamed_from_either_file_behind_its_prefix() {
    let grammar = format!("%define api.token.prefix {{T_}}\n{GRAMMAR}");
    let lexer = LEXER.replace("return ", "return T_").replace("T_yytext", "yytext");
    for name in ["gram.y", "scan.l"] {
        let folder = pair(&grammar, &lexer);
        apply(&folder, &rename(&mut open(&folder, name), "WHILE", "LOOP")["result"]);
        assert_eq!(folder.read("gram.y"), grammar.replace("WHILE", "LOOP"));
        assert_eq!(folder.read("scan.l"), lexer.replace("WHILE", "LOOP"));
    }
}

#[test]
fn a_name_that_the_lexer_uses_is_refused() {
    let folder = pair(GRAMMAR, LEXER);
    let mut editor = open(&folder, "scan.l");
    assert_eq!(
        rename(&mut editor, "WHILE", "COMMENT")["error"]["message"],
        "`COMMENT` already means something else in scan.l."
    );
    apply(&folder, &rename(&mut editor, "COMMENT", "REMARK")["result"]);
    assert_eq!(folder.read("scan.l"), LEXER.replace("COMMENT", "REMARK"));
}

#[test]
fn each_fix_leaves_a_sound_pair() {
    let rule = "\"while\"           return WHILE;\n";
    let hidden = LEXER.replace(rule, "").replace("\"/*\"", &format!("{rule}\"/*\""));
    let with_and = |spelling| {
        GRAMMAR.replace("expr LE expr", &format!("expr LE expr | '(' expr {spelling} expr ')'"))
    };
    let cases = [
        (pair(GRAMMAR, &hidden), "scan.l", "\"while\""),
        (pair(GRAMMAR, &hidden), "gram.y", "WHILE '('"),
        (with_lexer_edit(rule, ""), "gram.y", "WHILE '('"),
        (with_lexer_edit("WHILE", "WHLIE"), "scan.l", "WHLIE"),
        (pair(&with_and("\"&&\""), LEXER), "gram.y", "\"&&\""),
        (pair(&with_and("'&&'"), LEXER), "gram.y", "'&&'"),
        (pair(&with_and("\"<=\""), LEXER), "gram.y", "\"<=\""),
        (pair(&with_and("'<='"), LEXER), "gram.y", "'<='"),
    ];
    let mut titles = String::new();
    for (folder, name, needle) in cases {
        assert_ne!(findings(&folder), "");
        titles += &format!("{needle}: {}", fix(&folder, name, needle));
        let left: String = findings(&folder).lines().filter(|it| !it.contains("reduce")).collect();
        assert_eq!(left, "", "{needle}:\n{}{}", folder.read("gram.y"), folder.read("scan.l"));
    }
    expect![[r#"
        "while": Move this rule above `{letter}+`
        WHILE '(': Move the rule for WHILE up in scan.l
        Allow `token-never-returned` here
        WHILE '(': Add a rule to scan.l that returns WHILE for `while`
        Allow `token-never-returned` here
        WHLIE: Change to WHILE
        Declare the token WHLIE in the grammar
        "&&": Add a rule to scan.l that returns AND for `&&`
        Allow `token-never-returned` here
        '&&': Add a rule to scan.l that returns AND for `&&`
        Use double quotes
        Allow `token-never-returned` here
        "<=": Write LE, which the lexer returns for `<=`
        Allow `token-never-returned` here
        '<=': Write LE, which the lexer returns for `<=`
        Use double quotes
        Allow `token-never-returned` here
    "#]]
    .assert_eq(&titles);
}

#[test]
fn a_long_sample_follows_an_unsaved_lexer_in_the_background() {
    let folder = pair(GRAMMAR, LEXER);
    folder.write("grammar-lsp.toml", "accept = ['long.txt']\n");
    folder.write("long.txt", &("a = 1;\n".repeat(5000) + "while (a) a = 2;"));
    let mut editor = open(&folder, "scan.l");
    let await_count = |editor: &mut Editor, count: usize| {
        let uri = folder.uri("gram.y");
        while editor
            .published
            .get(&uri)
            .is_none_or(|it| it["diagnostics"].as_array().unwrap().len() != count)
        {
            editor.receive();
        }
        editor.published[&uri]["diagnostics"][0].clone()
    };
    editor.replace("\"while\"", "\"whilst\"");
    let broken = await_count(&mut editor, 1);
    assert_eq!(broken["code"], "failed-sample");
    assert_eq!(places(&json!([broken["relatedInformation"][0]["location"]])), "long.txt:5001");
    editor.replace("\"whilst\"", "\"while\"");
    await_count(&mut editor, 0);
}

#[test]
fn the_project_file_leads_from_a_lexer_to_a_distant_grammar() {
    let folder = Folder::with(&[("a/b/gram.y", GRAMMAR), ("c/scan.l", LEXER)]);
    folder.write("grammar-lsp.toml", "[[grammar]]\nfiles = ['gram.y']\nlexer = 'c/scan.l'\n");
    assert_eq!(
        places(&open(&folder, "c/scan.l").at("textDocument/definition", "WHILE")),
        "gram.y:8"
    );
}

#[test]
fn text_is_scanned_for_the_explorer() {
    let folder = pair(GRAMMAR, LEXER);
    let mut editor = open(&folder, "gram.y");
    assert_eq!(
        editor.ask("grammar/scan", json!({"text": "a<=1"})),
        json!({"tokens": ["NAME", "LE", "NUMBER"]})
    );
    expect![[r#"{"error":"What the lexer returns for `?` is no token of the grammar."}"#]]
        .assert_eq(&editor.ask("grammar/scan", json!({"text": "a ? 1"})).to_string());
}
