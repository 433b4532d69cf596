//! The editing features through the protocol, and `check` as CI uses it.

use serde_json::{Value, json};

use crate::support::{Editor, position, run, run_on};

const GRAMMAR: &str =
    "%token NUM UNUSED\n%%\n/* 😀 */ sum: NUM\n  | sum '+' NUM { $$ = $1 + $3; }\n  ;\n";

fn opened(capabilities: Value, options: Value, text: &str) -> Editor {
    let mut editor = Editor::initialized(capabilities, options);
    editor.open("file:///project/a.y", text);
    editor
}

fn place(editor: &Editor, needle: &str) -> Value {
    position(&editor.text, editor.find(needle))
}

fn whole(editor: &Editor) -> Value {
    json!({"start": position(&editor.text, 0), "end": position(&editor.text, editor.text.len())})
}

fn actions(editor: &mut Editor, needle: &str, context: Value) -> Vec<Value> {
    let range = json!({"start": place(editor, needle), "end": place(editor, needle)});
    let answer = editor.ask("textDocument/codeAction", json!({"range": range, "context": context}));
    answer.as_array().unwrap().clone()
}

fn strings<'a>(items: &'a [Value], key: &str) -> Vec<&'a str> {
    items.iter().map(|it| it[key].as_str().unwrap()).collect()
}

#[test]
fn a_quick_fix_carries_its_diagnostic_and_mends_it() {
    let mut editor = Editor::with("a.y", "%%\ns: 'a' WORD;\n");
    let diagnostics = editor.diagnostics();
    // The cursor is elsewhere on the line, whose diagnostics the editor lists.
    let offered =
        actions(&mut editor, "s:", json!({"diagnostics": diagnostics, "only": ["quickfix"]}));
    assert_eq!(
        strings(&offered, "title"),
        ["Declare `WORD` as a token", "Create a rule for `WORD`"]
    );
    assert_eq!(offered[0]["diagnostics"], json!(diagnostics));
    editor.apply(&offered[0]["edit"]["changes"][&editor.uri].clone());
    assert_eq!(editor.codes(), [""; 0]);
}

#[test]
fn only_the_kinds_that_are_asked_for_are_offered() {
    let mut editor = Editor::with("a.y", "%%\ne: e op e | 'x';\nop: '+' | '-';\n");
    let mut kinds = |only: Value| {
        let offered = actions(&mut editor, "op e", json!({"diagnostics": [], "only": only}));
        let mut kinds: Vec<String> =
            strings(&offered, "kind").into_iter().map(Into::into).collect();
        kinds.dedup();
        kinds
    };
    assert_eq!(kinds(Value::Null), ["quickfix", "refactor.inline"]);
    assert_eq!(kinds(json!(["refactor"])), ["refactor.inline"]);
    assert_eq!(kinds(json!(["source", "quick"])), [""; 0]);
}

#[test]
fn a_refused_refactoring_is_shown_only_where_it_can_be_disabled() {
    let text = "%%\ns: t 'x';\nt: t 'y' | 'y';\n";
    let context = json!({"diagnostics": [], "only": ["refactor.inline"]});
    assert_eq!(actions(&mut Editor::with("a.y", text), "t:", context.clone()), [Value::Null; 0]);
    let mut capabilities = Editor::capabilities();
    capabilities["textDocument"]["codeAction"]["disabledSupport"] = true.into();
    let offered = actions(&mut opened(capabilities, Value::Null, text), "t:", context);
    assert!(offered[0]["disabled"]["reason"].is_string() && offered[0].get("edit").is_none());
}

#[test]
fn without_action_literals_a_fix_is_a_command() {
    let mut editor = opened(json!({}), Value::Null, GRAMMAR);
    let command = actions(&mut editor, "UNUSED", json!({"diagnostics": []})).remove(0);
    assert_eq!(
        editor.server["capabilities"]["executeCommandProvider"]["commands"][0],
        command["command"]
    );
    editor.request("workspace/executeCommand", command);
    let request = editor.expect("workspace/applyEdit");
    editor.apply(&request["params"]["edit"]["changes"][&editor.uri].clone());
    assert!(editor.text.starts_with("%token NUM\n"));
}

#[test]
fn renaming_a_token_gives_a_versioned_edit_and_a_reminder() {
    let capabilities = json!({"workspace": {"workspaceEdit": {"documentChanges": true}}});
    let mut editor = opened(capabilities, Value::Null, GRAMMAR);
    let range = editor.at("textDocument/prepareRename", "NUM\n");
    assert_eq!(&editor.text[editor.bytes(&range)], "NUM");
    assert_eq!(editor.at("textDocument/prepareRename", "'+'"), Value::Null);
    let edit =
        editor.ask("textDocument/rename", json!({"position": range["start"], "newName": "INT"}));
    assert_eq!(edit["documentChanges"][0]["textDocument"]["version"], editor.version);
    editor.apply(&edit["documentChanges"][0]["edits"]);
    assert_eq!(editor.text, GRAMMAR.replace("NUM", "INT"));
    assert!(
        editor.expect("window/showMessage")["params"]["message"]
            .as_str()
            .unwrap()
            .contains("lexer")
    );
}

#[test]
fn a_refused_rename_is_an_error_that_says_why() {
    let mut editor = Editor::with("a.y", GRAMMAR);
    let params = json!({"textDocument": {"uri": editor.uri}, "position": place(&editor, "sum"), "newName": "NUM"});
    let id = editor.send_request("textDocument/rename", params);
    assert_eq!(editor.response(id)["error"]["message"], "There is already a symbol `NUM`.");
}

#[test]
fn completion_docs_are_markdown_only_on_request() {
    let markdown = json!({"textDocument": {"completion": {"completionItem": {"documentationFormat": ["markdown"]}}}});
    for (capabilities, is_markdown) in [(json!({}), false), (markdown, true)] {
        let items =
            opened(capabilities, Value::Null, GRAMMAR).at("textDocument/completion", "ken NUM");
        assert_eq!(items[0]["textEdit"]["newText"], "%token");
        assert_eq!(items[0]["documentation"]["kind"] == "markdown", is_markdown);
        assert_eq!(items[0]["documentation"].is_string(), !is_markdown);
    }
}

#[test]
fn semantic_tokens_count_in_the_agreed_encoding() {
    for (encoding, comment) in [("utf-16", 8), ("utf-8", 10)] {
        let capabilities = json!({"general": {"positionEncodings": [encoding]}});
        let mut editor = opened(capabilities, Value::Null, "%%\n/* 😀 */ s: s;");
        let data = editor.ask("textDocument/semanticTokens/full", json!({}))["data"].take();
        let legend =
            &editor.server["capabilities"]["semanticTokensProvider"]["legend"]["tokenTypes"];
        let index = |name| legend.as_array().unwrap().iter().position(|it| it == name).unwrap();
        let (keyword, remark, function) = (index("keyword"), index("comment"), index("function"));
        let expected = [
            [0, 0, 2, keyword, 0],
            [1, 0, comment, remark, 0],
            [0, comment + 1, 1, function, 1],
            [0, 3, 1, function, 0],
        ];
        assert_eq!(data, json!(expected.concat()));
    }
}

#[test]
fn each_switch_applies_without_a_restart() {
    let mut editor = Editor::with("a.y", &GRAMMAR.replace("NUM\n", "NUM  \n"));
    let options = json!({"tabSize": 4, "insertSpaces": true});
    let params =
        json!({"position": place(&editor, "sum"), "range": whole(&editor), "options": options});
    let switches = [
        ("highlights", "documentHighlight"),
        ("inlayHints", "inlayHint"),
        ("folding", "foldingRange"),
        ("semanticTokens", "semanticTokens/range"),
        ("formatting", "formatting"),
        ("formatting", "rangeFormatting"),
    ];
    for (key, method) in switches {
        for is_on in [true, false] {
            editor.notify(
                "workspace/didChangeConfiguration",
                json!({"settings": {"grammarLsp": {key: is_on}}}),
            );
            let answer = editor.ask(&format!("textDocument/{method}"), params.clone());
            let found = answer.get("data").unwrap_or(&answer).as_array().map_or(0, Vec::len);
            assert_eq!(found > 0, is_on, "{method}");
        }
    }
}

#[test]
fn workspace_symbols_and_calls_span_the_open_files() {
    let mut editor = Editor::with("a.y", GRAMMAR);
    editor.open("file:///project/b.bnf", "Summand -> x Rest\nRest -> y\n");
    let symbols = editor.request("workspace/symbol", json!({"query": "sum"}));
    assert_eq!(strings(symbols.as_array().unwrap(), "name"), ["sum", "Summand"]);
    let item = editor.at("textDocument/prepareCallHierarchy", "Rest")[0].take();
    let caller =
        editor.request("callHierarchy/incomingCalls", json!({"item": item}))[0]["from"].take();
    assert_eq!(caller["name"], "Summand");
    assert_eq!(
        editor.request("callHierarchy/outgoingCalls", json!({"item": caller}))[0]["to"],
        item
    );
}

const AMBIGUOUS: &str = "%token UNUSED\n%%\ne: e '%' e | '[';\n";

#[test]
fn allow_switches_warnings_off_but_not_errors() {
    let check = |text, codes| run_on(text, &["check", "--format", "json", "--allow", codes, "-"]);
    let quiet = check(AMBIGUOUS, "shift-reduce,unused-token");
    assert_eq!((quiet.code, &quiet.json()["diagnostics"]), (0, &json!([])));
    assert_eq!(check("%%\ns: missing;", "undefined-symbol").code, 1);
    let wrong = check(AMBIGUOUS, "shift_reduce");
    assert!(wrong.code == 2 && wrong.stderr.contains("the closest is `shift-reduce`"), "{wrong:?}");
}

#[test]
fn github_annotations_escape_their_messages() {
    let output = run_on(AMBIGUOUS, &["check", "--format", "github", "--hints", "--examples", "-"]);
    let lines: Vec<&str> = output.stdout.lines().collect();
    assert_eq!((output.code, lines.len()), (1, 2));
    let start = "::warning file=-,line=3,endLine=3,col=4,endColumn=11,title=shift-reduce::Shift/reduce conflict on '%25'";
    assert!(lines[0].starts_with(start) && lines[0].contains("%0A"), "{output:?}");
    assert!(lines[1].starts_with("::notice file=-,line=1,"), "{output:?}");
}

#[test]
fn sarif_is_one_log_for_all_files_even_if_one_is_missing() {
    let folder = tempfile::tempdir().unwrap();
    let [first, missing, last] =
        ["a b.y", "missing.y", "c.y"].map(|it| folder.path().join(it).display().to_string());
    std::fs::write(&first, AMBIGUOUS).unwrap();
    std::fs::write(&last, "%%\ns: oops;").unwrap();
    let output = run(&["check", "--format", "sarif", "--hints", &first, &missing, &last]);
    let log = &output.json()["runs"][0];
    assert_eq!((output.code, &log["invocations"][0]["executionSuccessful"]), (2, &json!(false)));
    let results = log["results"].as_array().unwrap();
    assert_eq!(strings(results, "level"), ["note", "warning", "error"]);
    assert_eq!(
        strings(results, "ruleId"),
        strings(log["tool"]["driver"]["rules"].as_array().unwrap(), "id")
    );
    let place = &results[1]["locations"][0]["physicalLocation"];
    assert!(place["artifactLocation"]["uri"].as_str().unwrap().ends_with("/a%20b.y"), "{place}");
    assert_eq!(
        place["region"],
        json!({"startLine": 3, "startColumn": 4, "endLine": 3, "endColumn": 11})
    );
}
