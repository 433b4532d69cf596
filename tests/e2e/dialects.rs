//! Every feature, on the same small grammar in each dialect.

mod own_syntax;

use std::path::PathBuf;

use serde_json::{Value, json};

use crate::support::{Editor, grammars, position, run, run_on};

const NOT_ANALYSED: [&str; 2] = ["btyacc", "template"];

struct Sample {
    path: String,
    file: String,
    dialect: String,
    text: String,
}

impl Sample {
    fn open(&self) -> Editor {
        Editor::with(&self.file, &self.text)
    }

    /// Just after the `IF` of the first rule that has one, at the start of `expr`.
    fn condition(&self) -> usize {
        let rule =
            self.text.match_indices("IF").map(|(at, _)| at).find(|&at| {
                self.text[at..].lines().next().is_some_and(|line| line.contains("expr"))
            });
        rule.unwrap() + self.text[rule.unwrap()..].find("expr").unwrap()
    }
}

fn samples() -> impl Iterator<Item = Sample> {
    let is_grammar = |path: &PathBuf| !path.ends_with("other.yy");
    grammars("dialects").into_iter().filter(is_grammar).map(|path| Sample {
        file: path.file_name().unwrap().to_str().unwrap().to_owned(),
        dialect: path.file_stem().unwrap().to_str().unwrap().to_owned(),
        text: std::fs::read_to_string(&path).unwrap(),
        path: path.to_str().unwrap().to_owned(),
    })
}

fn analysed() -> impl Iterator<Item = Sample> {
    samples().filter(|it| !NOT_ANALYSED.contains(&it.dialect.as_str()))
}

fn ask_at(editor: &mut Editor, method: &str, offset: usize, mut params: Value) -> Value {
    params["position"] = position(&editor.text, offset);
    editor.ask(&format!("textDocument/{method}"), params)
}

/// The codes of the errors, warnings and notices.
fn findings(editor: &mut Editor) -> Vec<String> {
    let shown = editor.diagnostics().into_iter().filter(|it| it["severity"] != 4);
    shown.map(|it| it["code"].as_str().unwrap().to_owned()).collect()
}

fn changes<'a>(editor: &Editor, edit: &'a Value) -> &'a Value {
    edit["changes"].get(&editor.uri).unwrap_or(&edit["documentChanges"][0]["edits"])
}

#[test]
fn each_is_detected_and_has_its_one_finding() {
    for sample in samples() {
        let answer = run(&["check", "--format", "json", &sample.path]).json();
        assert_eq!(answer["dialect"], sample.dialect);
        let is_analysed = !NOT_ANALYSED.contains(&sample.dialect.as_str());
        let code = if is_analysed { "shift-reduce" } else { "not-analysed" };
        assert_eq!(findings(&mut sample.open()), [code], "{}", sample.file);
    }
}

#[test]
fn navigation_and_rename() {
    for sample in samples() {
        let (mut editor, at) = (sample.open(), sample.condition());
        let before = findings(&mut editor);
        let definitions = ask_at(&mut editor, "definition", at, json!({}));
        let home = editor.bytes(&definitions[0]["range"]);
        assert!(home.start > at && &sample.text[home] == "expr", "{}", sample.file);
        let context = json!({"context": {"includeDeclaration": true}});
        let mentions = ask_at(&mut editor, "references", at, context).as_array().unwrap().len();
        assert_eq!(
            mentions,
            sample.text.replace("expression", "").matches("expr").count(),
            "{}",
            sample.file
        );

        let edit = ask_at(&mut editor, "rename", at, json!({"newName": "sum"}));
        editor.apply(changes(&editor, &edit));
        assert_eq!(
            editor.text,
            sample.text.replace("expr", "sum").replace("sumession", "expression")
        );
        assert_eq!(findings(&mut editor), before, "{}", sample.file);
    }
}

#[test]
fn hover_and_completion() {
    for sample in analysed() {
        let (mut editor, at) = (sample.open(), sample.condition());
        let hover = ask_at(&mut editor, "hover", at + 1, json!({}))["contents"].to_string();
        assert!(hover.contains("FIRST") && hover.contains("NUMBER"), "{}: {hover}", sample.file);
        let mut labels = |at| {
            let list = ask_at(&mut editor, "completion", at, json!({}));
            let items = list.get("items").unwrap_or(&list).as_array().cloned().unwrap_or_default();
            items.iter().map(|it| it["label"].as_str().unwrap().to_owned()).collect::<Vec<_>>()
        };
        assert!(labels(at + 1).contains(&"stmt".to_owned()), "{}", sample.file);
        if let Some(directive) = sample.text.find("%left").or(sample.text.find("%token")) {
            assert!(labels(directive + 1).contains(&"%right".to_owned()), "{}", sample.file);
        }
    }
}

#[test]
fn explain_and_trace() {
    for sample in analysed() {
        let conflicts = &run(&["explain", "--format", "json", &sample.path]).json()["conflicts"];
        assert_eq!(conflicts[0]["cause"], "ambiguous", "{}", sample.file);
        let end = if sample.file.ends_with(".mly") { " EOF" } else { "" };
        for (input, accepted) in
            [("IF NUMBER THEN SHOW NUMBER ELSE SHOW NUMBER", true), ("IF THEN", false)]
        {
            let trace = run(&["trace", "--format", "json", &sample.path, &format!("{input}{end}")]);
            assert_eq!(trace.json()["accepted"], accepted, "{}", sample.file);
        }
    }
}

#[test]
fn the_first_fix_removes_the_conflict_in_the_files_own_syntax() {
    for sample in analysed() {
        let mut editor = sample.open();
        let conflict =
            editor.diagnostics().into_iter().find(|it| it["code"] == "shift-reduce").unwrap();
        let context = json!({"diagnostics": [conflict], "only": ["quickfix"]});
        let actions = editor.ask(
            "textDocument/codeAction",
            json!({"range": conflict["range"], "context": context}),
        );
        assert!(actions[0]["edit"].is_object(), "{}: {actions}", sample.file);
        editor.apply(changes(&editor, &actions[0]["edit"]));
        assert_eq!(findings(&mut editor), [""; 0], "{}", editor.text);
    }
}

#[test]
fn a_value_leads_to_its_symbol() {
    let cases = [
        ("lemon.y", "E); }"),
        ("happy.y", "$2 $4"),
        ("menhir.mly", "c, s, None"),
        ("ocamlyacc.mly", "$2 <>"),
    ];
    for (file, reference) in cases {
        let mut editor = samples().find(|it| it.file == file).unwrap().open();
        let target = editor.at("textDocument/definition", reference);
        let target = editor.bytes(&target.get(0).unwrap_or(&target)["range"]);
        assert!(
            ["expr", "expr(E)", "E", "c", "c = expr"].contains(&&editor.text[target]),
            "{file}"
        );
    }
}

#[test]
fn labels_are_renamed_with_their_uses() {
    let cases = [
        ("lemon.y", "A *= C", "expr(N) ::= expr(N) TIMES expr(C). { N *= C; }"),
        ("menhir.mly", "sign = None", "| n2 = \"-\"?; n = NUMBER; { if n2 = None"),
    ];
    for ((file, needle, renamed), name) in cases.into_iter().zip(["N", "n2"]) {
        let mut editor = samples().find(|it| it.file == file).unwrap().open();
        let at = editor.find(needle);
        let edit = ask_at(&mut editor, "rename", at, json!({"newName": name}));
        editor.apply(changes(&editor, &edit));
        assert!(editor.text.contains(renamed), "{}", editor.text);
    }
}

#[test]
fn macros_switch_on_parts_of_a_lemon_file() {
    let accepts = |flags: &[&str]| {
        let arguments = ["trace", "tests/grammars/dialects/lemon.y", "WHILE NUMBER DO SHOW NUMBER"];
        run(&[&arguments, flags].concat()).stdout.contains("Accepted")
    };
    assert!(accepts(&["-D", "LOOPS"]) && !accepts(&[]));
}

#[test]
fn overlapping_choices_of_tokens_conflict_in_lemon() {
    let mut editor = Editor::with("a.y", "s ::= A|B C.\ns ::= A D.\n");
    assert_eq!(findings(&mut editor), ["shift-shift"]);
    editor.replace("A D", "A|B D");
    assert_eq!(findings(&mut editor), [""; 0]);
}

#[test]
fn happy_reduces_the_later_of_two_rules() {
    let mut editor = Editor::with(
        "a.y",
        "%tokentype {T}\n%token a {A}\n%%\ns : x {} | y {}\nx : a {}\ny : a {}\n",
    );
    let unused = editor.diagnostics().into_iter().find(|it| it["code"] == "never-reduced").unwrap();
    assert!(unused["message"].as_str().unwrap().contains("never reduces `x → a`"), "{unused}");
}

#[test]
fn what_a_file_excuses_is_not_reported() {
    let cases = [
        "%type t {int}\ns ::= A.\n%ifdef MORE\ns ::= t.\nt ::= B.\n%endif\n",
        "%start s\n%expect-unused t 'B'\n%token B\n%%\ns -> (): 'A' { };\nt -> (): u { };\nu -> (): 'A' { };\n",
    ];
    for text in cases {
        assert_eq!(Editor::with("a.y", text).codes(), [""; 0], "{text}");
    }
}

#[test]
fn either_version_of_happy_may_have_set_the_expected_count() {
    let rules = "%name p s\n%%\nunused : s b {}\ns : a {} | a b {}\n";
    for (count, is_wrong) in [(0, false), (1, false), (2, true)] {
        let text = format!("%tokentype {{T}}\n%token a {{A}} b {{B}}\n%expect {count}\n{rules}");
        assert_eq!(Editor::with("a.y", &text).codes().contains(&"wrong-expect".into()), is_wrong);
    }
}

#[test]
fn a_guessed_dialect_is_pointed_out_until_it_is_named() {
    let text = "%token A B\n%%\ns: A list(B);\n";
    let mut editor = Editor::with("a.y", text);
    assert_eq!(findings(&mut editor), ["guessed-dialect"]);
    editor.replace("%token", "/* grammar-lsp: dialect=lrama */\n%token");
    assert_eq!(findings(&mut editor), [""; 0]);
    editor.replace("lrama", "lama");
    assert_eq!(findings(&mut editor), ["unknown-dialect", "guessed-dialect"]);
    editor.replace("lama", "bison");
    assert_eq!(findings(&mut editor), ["syntax-error"]);
    let named = run_on(text, &["check", "--format", "json", "--dialect", "lrama", "-"]).json();
    assert_eq!(named["diagnostics"], json!([]));
}

#[test]
fn a_suggestion_can_stand_where_the_slip_does() {
    let head = "%token A\n%start <unit> s\n%%\n";
    let cases = [
        ("a.y", "%token A\n%%\ns: A option(B);", &[""][..]),
        ("a.mly", &format!("{head}s: X x f(A) {{}}\nf(X): X {{}}"), &["", ""]),
        ("a.mly", &format!("{head}f(item): iten {{}}\ns: f(A) iten {{}}"), &["`item`?", ""]),
        ("a.mly", &format!("{head}s: lisp lisp(A) {{}}"), &["", "`list`?"]),
        ("a.y", "%token A\n%rule f(item): iten;\n%%\ns: f(A) iten;", &["`item`?", ""]),
    ];
    for (file, text, expected) in cases {
        let all = Editor::with(file, text).diagnostics();
        let undefined = all.iter().filter(|it| it["code"] == "undefined-symbol");
        let hints = undefined.map(|it| it["message"].as_str().unwrap().split_once("Did you mean "));
        let hints: Vec<_> = hints.map(|it| it.map_or("", |it| it.1)).collect();
        assert_eq!(hints, expected, "{text}");
    }
}

#[test]
fn an_extracted_rule_does_nothing_when_it_runs() {
    let cases = [
        ("a.mly", "%token A B\n%start <int> s\n%%\ns: A B A { 1 }\n"),
        ("a.y", "%tokentype {T}\n%token A {A} B {B}\n%%\ns : A B A { 1 }\n"),
    ];
    for (file, text) in cases {
        let mut editor = Editor::with(file, text);
        let at = editor.find("A B A");
        let range = json!({"start": position(text, at), "end": position(text, at + "A B".len())});
        let context = json!({"diagnostics": [], "only": ["refactor.extract"]});
        let actions =
            editor.ask("textDocument/codeAction", json!({"range": range, "context": context}));
        editor.apply(changes(&editor, &actions[0]["edit"]));
        assert!(editor.text.ends_with(": A B { () }\n"), "{}", editor.text);
    }
}

#[test]
fn tokens_from_another_file_may_have_a_precedence() {
    let text = "%start <t> e\n%%\ne: e PLUS e {} | N {} | N {}\n";
    let all = Editor::with("a.mly", text).diagnostics();
    let found: Vec<_> = all.iter().map(|it| json!([it["code"], it["severity"]])).collect();
    assert_eq!(
        json!(found),
        json!([["not-analysed", 3], ["shift-reduce", 4], ["reduce-reduce", 2]])
    );
}

#[test]
fn cup_lets_as_many_conflicts_pass_as_the_settings_say() {
    let text = "terminal N, P;\nnon terminal e;\ne ::= e P e | N | N;\n";
    let check = |comment: &str| {
        run_on(format!("{comment}\n{text}"), &["check", "--allow", "never-reduced", "-"])
    };
    assert!(check("").stdout.contains("`-expect 2`"));
    assert!(check("// grammar-lsp: expect=1").stdout.contains("`-expect 1` is too low"));
    assert_eq!(check("// grammar-lsp: expect=2").code, 0);
}
