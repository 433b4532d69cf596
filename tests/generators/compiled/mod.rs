//! What we say about a parser's behaviour holds for the parser that the generator writes.

mod grammar;
mod program;

use fastrand::Rng;
use serde_json::{Value, json};

use self::grammar::{Generator, Grammar};
use self::program::{Program, Run};
use crate::support::{Editor, run_on};

/// Every token of these grammars is one letter.
fn letters(tokens: &Value) -> String {
    tokens.as_array().unwrap().iter().map(|it| it.as_str().unwrap()).collect()
}

fn ask(text: &str, command: &[&str]) -> Value {
    run_on(text, &[command, &["--format=json", "--dialect=bison", "-"]].concat()).json()
}

/// The inputs that the diagnostics with this code quote first.
fn quoted_by(code: &str, text: &str) -> Vec<String> {
    let summary = ask(text, &["check", "--examples"]);
    let found = summary["diagnostics"].as_array().unwrap().iter().filter(|it| it["code"] == code);
    let quoted = |message: &str| match message.contains("the empty input") {
        true => String::new(),
        false => message.split('`').nth(1).unwrap().replace(' ', ""),
    };
    found.map(|it| quoted(it["message"].as_str().unwrap())).collect()
}

#[test]
fn bison_rejects_lost_input_and_accepts_generated_sentences() {
    let (mut by_conflicts, mut by_precedence) = (0, 0);
    for seed in 0..20 {
        let rng = &mut Rng::with_seed(seed);
        let ranks = if seed % 2 == 0 { "" } else { "%left A\n%right B\n%left C" };
        let text = Grammar::random(rng, &[]).text(Generator::Bison, ranks);
        let program = Program::new(Generator::Bison, &text);

        let explained = ask(&text, &["explain"]);
        let conflicts = explained["conflicts"].as_array().unwrap().iter();
        let mut lost: Vec<_> =
            conflicts.filter_map(|it| it["lost"].get("tokens")).map(letters).collect();
        by_conflicts += lost.len();
        let silent = quoted_by("lost-input", &text);
        by_precedence += silent.len();
        lost.extend(silent);
        for (input, run) in lost.iter().zip(program.run(&lost)) {
            assert_ne!(run.ending, "accept", "{input} in\n{text}");
        }

        for flag in ["--cover", "--random", "--count=5"] {
            let generated = ask(&text, &["generate", flag]);
            let sentences = generated["sentences"].as_array().unwrap().iter();
            let inputs: Vec<_> = sentences.map(|it| letters(&it["tokens"])).collect();
            for (input, run) in inputs.iter().zip(program.run(&inputs)) {
                assert_eq!(run.ending, "accept", "{input} in\n{text}");
            }
        }
    }
    assert!(by_conflicts >= 15 && by_precedence >= 3, "{by_conflicts}, {by_precedence}");
}

#[test]
fn a_glr_parser_fails_where_we_say_so() {
    for (one, other, fails) in
        [("", "", true), ("%dprec 1", "%dprec 2", false), ("%dprec 1", "", true)]
    {
        let rules = format!("s: x {one} | y {other}; x: A B; y: A z; z: B;");
        let text = grammar::in_yacc("%glr-parser", &rules);
        let conflict = &ask(&text, &["explain"])["conflicts"][0];
        assert_eq!(conflict.get("unresolved").is_some(), fails, "{text}");
        let runs =
            Program::new(Generator::Bison, &text).run(&[letters(&conflict["input"]["tokens"])]);
        assert_eq!(runs[0].ending, if fails { "abort" } else { "accept" }, "{text}");
    }
}

#[test]
fn bison_loops_where_we_say_so() {
    for (recovery, loops) in [
        ("error { tick(); yyerrok; }", true),
        ("error { tick(); yyerrok; yyclearin; }", false),
        ("A error { tick(); YYERROR; } | error { tick(); yyerrok; }", true),
        ("error C { tick(); yyerrok; }", false),
        ("error { tick(); }", false),
    ] {
        let text = grammar::in_yacc("", &format!("s: %empty | s x; x: A B C | {recovery};"));
        let (inputs, program) =
            (quoted_by("recovery-loop", &text), Program::new(Generator::Bison, &text));
        assert_eq!(!inputs.is_empty(), loops, "{text}");
        assert!(program.run(&inputs).iter().all(|it| it.ending == "loop"), "{inputs:?} in\n{text}");
        let rng = &mut Rng::with_seed(0);
        let others: Vec<_> = (0..200).map(|_| grammar::random_input(rng)).collect();
        assert_eq!(program.run(&others).iter().any(|it| it.ending == "loop"), loops, "{text}");
    }
}

const COMMANDS: &[&str] = &[
    "",
    "",
    "",
    "yyerrok;",
    "yyerrok;",
    "yyclearin;",
    "yyerrok; yyclearin;",
    "YYERROR;",
    "YYABORT;",
    "YYACCEPT;",
];

#[test]
fn bison_recovers_as_our_traces_do() {
    let settings = [
        "",
        "%left A\n%nonassoc B\n%right C",
        "%define parse.lac full",
        "%define lr.default-reduction consistent",
        "%define lr.type canonical-lr",
    ];
    compare_recovery(Generator::Bison, COMMANDS, &settings);
}

#[test]
fn byacc_recovers_as_our_traces_do() {
    // Where a later rule beats the shift by precedence and an earlier one has none, byacc takes the
    // later and our tables the earlier. With one level that groups to the right, no rule does.
    compare_recovery(Generator::Byacc, COMMANDS, &["", "%right A B C"]);
}

#[test]
fn lemon_recovers_as_our_traces_do() {
    compare_recovery(Generator::Lemon, &[""], &[""]);
}

fn compare_recovery(generator: Generator, commands: &[&str], settings: &[&str]) {
    let grammars = std::env::var("GRAMMARS").map_or(20, |it| it.parse().unwrap());
    let options = json!({"dialect": generator.name(), "examples": false});
    let (mut editor, mut recovered) = (Editor::initialized(Editor::capabilities(), options), 0);
    for (seed, setting) in (0..grammars).zip(settings.iter().cycle()) {
        let rng = &mut Rng::with_seed(seed);
        let text = Grammar::random(rng, commands).text(generator, setting);
        editor.open(&format!("file:///project/{seed}.y"), &text);
        let inputs: Vec<_> = (0..40).map(|_| grammar::random_input(rng)).collect();
        for (input, real) in inputs.iter().zip(Program::new(generator, &text).run(&inputs)) {
            let request =
                json!({"view": "trace", "format": "json", "recover": true, "input": input});
            let trace =
                serde_json::from_str(editor.ask("grammar/view", request)["text"].as_str().unwrap());
            let ours = traced(&trace.unwrap());
            // A loop is cut off at different places.
            let length = if real.ending == "loop" { ours.events.len() } else { usize::MAX };
            let real = Run { events: real.events.into_iter().take(length).collect(), ..real };
            assert_eq!(ours, real, "{input} in\n{text}");
            recovered += usize::from(
                real.ending == "accept" && real.events.iter().any(|it| it.starts_with('!')),
            );
        }
    }
    assert!(recovered >= 20, "only {recovered} runs recovered from an error");
}

fn traced(trace: &Value) -> Run {
    let event = |step: &Value| match (step["event"].as_str(), step["action"].as_str()) {
        (Some("reported-error"), _) => Some(format!("!{}", step["position"])),
        (_, Some("reduce")) => Some(step["rule"].to_string()),
        _ => None,
    };
    Run {
        events: trace["steps"].as_array().unwrap().iter().filter_map(event).collect(),
        ending: trace["ending"].as_str().unwrap().to_owned(),
    }
}
