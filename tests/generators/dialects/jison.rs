//! Conflict counts, verdicts and the tokens of lexers, against Jison.

use std::path::Path;
use std::process::Command;

use fastrand::Rng;
use serde_json::{Value, json};

use super::peer::{Case, Peer, Verdict, output, printed_verdicts};
use super::random::Sketch;
use crate::support::{Folder, path};

const JISON: Peer = Peer { dialect: "jison", extension: "jison", generate };

/// Jison prints no totals. Its readers keep `%ebnf` and options for the next file, so each file gets new ones.
const PRELUDE: &str = r#"
const fs = require('fs'), jison = require('jison'), say = console.log;
jison.print = console.log = console.warn = () => {};
function generator(name) {
  for (const key in require.cache) if (/ebnf-parser.(ebnf-)?parser|lex-parser/.test(key)) delete require.cache[key];
  return new jison.Generator(require('ebnf-parser').parse(fs.readFileSync(name, 'utf8')), {});
}
"#;

const COUNT: &str = r#"
for (const name of process.argv.slice(1)) {
  try {
    const open = generator(name).resolutions.map((it) => it[2]).filter((it) => it.bydefault);
    const reductions = open.filter((it) => it.s[0] === 2).length;
    say('verdict 0', open.length - reductions, reductions);
  } catch (error) {
    if (error.code) throw error;
    say('verdict 1 0 0');
  }
}
"#;

/// For each lexer and input: the rule and the byte offset of each token, or null after an error.
const SCAN: &str = r#"
const inputs = JSON.parse(fs.readFileSync('inputs.json', 'utf8'));
for (const name of process.argv.slice(1)) {
  const made = generator(name), lexer = made.lexer;
  say(JSON.stringify(inputs.map((text) => {
    const tokens = [];
    lexer.setInput(text);
    try {
      for (let token; (token = lexer.lex()) !== 1; )
        tokens.push([made.terminals_[token], Buffer.byteLength(lexer.matched) - Buffer.byteLength(lexer.match)]);
    } catch (error) {
      if (!/Lexical error/.test(error.message)) throw error;
      return null;
    }
    return tokens;
  })));
}
"#;

#[test]
fn jison_counts_as_we_do() {
    let sample = std::fs::read_to_string(path("tests/grammars/dialects/jison.y")).unwrap();
    let random = (0..300).map(|seed| write(&Sketch::new(seed), seed % 3 == 0));
    let cases = JISON.compare(random.chain([sample]));
    let mut differing = 0;
    for Case { text, theirs, ours } in &cases {
        assert!(!ours.has_error && !theirs.has_error, "{text}");
        assert_eq!(ours.has_conflicts(), theirs.has_conflicts(), "{text}");
        differing += usize::from(ours.counts() != theirs.counts());
    }
    // Where precedence meets several reductions, Jison's count depends on the order of its items.
    assert!(differing <= 4, "{differing} counts differ");
    assert!(cases.iter().filter(|it| it.theirs.has_conflicts()).count() > 200);
}

#[test]
fn jison_refuses_what_we_call_an_error() {
    JISON.check_verdicts(
        "",
        &[
            "%%\ns: A t;",
            "%%\ns: A",
            "%%\ns: A { $$ = $3 } B;",
            "%%\ns: A {} %prec B;",
            "%%\ns: A[x] '+' -> $x\n;",
            "%%\ns: A -> 1;",
            "%start t\n%%\ns: A;",
            "%token A\n%unknown\n%%\ns: A* ;",
            "%ebnf\n%%\ns: (A | B)* C?;",
            "%ebnf\n%%\ns: (A;",
            "%%\n",
            "%lex\n%%\n\"a\" return 'A'\n/lex\n%%\ns: A;",
            "%lex\n\"a\" return 'A'\n/lex\n%%\ns: A;",
            "%lex\n%%\n/lex\n%%\ns: A;",
            "%lex\n%%\n\"a\" |\n\"b\" return 'A'\n/lex\n%%\ns: A;",
            "%lex\n%%\n<in>a return 'A'\n/lex\n%%\ns: A;",
            "%lex\n%x in\n%%\n<in,INITIAL>a return 'A'\n/lex\n%%\ns: A;",
            "%lex\n%%\na,b return 'A'\n/lex\n%%\ns: A;",
            "%lex\n%%\n(a return 'A'\n/lex\n%%\ns: A;",
            "%lex\n%%\n[z-a] return 'A'\n/lex\n%%\ns: A;",
            "%lex\n%%\n{NONE}a-b return 'A'\n/lex\n%%\ns: A;",
            "%lex\n%%\na { return 'A'\n/lex\n%%\ns: A;",
            "%lex\n%%\na\n/lex\n%%\ns: A;",
        ],
    );
}

#[test]
fn jison_scans_as_we_do_and_never_takes_a_hidden_rule() {
    let mut random = Rng::with_seed(1);
    let text = |_| {
        (0..random.usize(..9))
            .map(|_| {
                random.choice(['a', 'a', 'a', 'b', 'b', 'A', 'ñ', '<', '=', ' ', '"']).unwrap()
            })
            .collect()
    };
    let inputs: Vec<String> = (0..30).map(text).collect();
    let folder = Folder::with(&[("inputs.json", &json!(inputs).to_string())]);
    let input_names: Vec<String> = (0..inputs.len()).map(|it| format!("{it:02}.txt")).collect();
    input_names.iter().zip(&inputs).for_each(|(name, text)| folder.write(name, text));
    let names: Vec<String> = (0..60).map(|it| format!("{it}.jison")).collect();
    names.iter().for_each(|name| folder.write(name, &lexer(&mut random)));

    let (succeeded, said) = output(node(SCAN, &folder.path("")).args(&names));
    assert!(succeeded && said.lines().count() == names.len(), "{said}");
    let (mut tokens, mut hidden) = (0, 0);
    for (name, theirs) in names.iter().zip(said.lines()) {
        let grammar = folder.read(name);
        let mut arguments = vec!["parse", "--format", "json", name];
        arguments.extend(input_names.iter().map(String::as_str));
        let answers = folder.run(&arguments);
        let scanned = |line: &str| {
            let answer: Value = serde_json::from_str(line).unwrap();
            let all = answer["tokens"].as_array().unwrap().iter();
            tokens += all.len();
            (answer["accepted"] == true)
                .then(|| all.map(|it| json!([it["token"], it["offset"]])).collect::<Value>())
        };
        let ours: Vec<_> = answers.stdout.lines().map(scanned).collect();
        assert_eq!(json!(ours).to_string(), theirs, "{grammar}{inputs:?}\n{}", answers.stderr);

        let found = folder.run(&["check", "--format", "json", name]).json();
        for finding in found["diagnostics"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|it| it["code"] == "hidden-lexer-rule")
        {
            let line = grammar.lines().nth(finding["line"].as_u64().unwrap() as usize - 1).unwrap();
            let token = line.rsplit('\'').nth(1).unwrap();
            assert!(!theirs.contains(token), "{token} is not hidden in {grammar}");
            hidden += 1;
        }
    }
    assert!(tokens > 2000 && hidden > 10, "only {tokens} tokens and {hidden} hidden rules");
}

/// No pattern matches the empty text, on which Jison's lexer would loop.
fn lexer(random: &mut Rng) -> String {
    const FIRST: &[&str] =
        &["a", "b", "ab", "\"<\"", "'<='", "[a-bñ]", "[^a]", "{L}", "(a|ab)", "\\\"", "\\w"];
    const LATER: &[&str] = &[
        "", "", "", "+", "b", "a*", "{1,2}", ".*?b", "(b|ba)?", "/b", "/!a", "$", "\\b", "\\s*",
        "|b", "(?=[<=])",
    ];
    let options =
        random.choice(["", "", "%options flex\n", "%options case-insensitive\n"]).unwrap();
    let mut text = format!("%lex\n{options}L [abA]\n%s in\n%%\n");
    for rule in 0..6 {
        let condition = random.choice(["", "", "", "<in>", "<INITIAL>"]).unwrap();
        let [first, later] = [FIRST, LATER].map(|it| *random.choice(it).unwrap());
        let moves = random.choice(["", "", "this.begin('in'); ", "this.popState(); "]).unwrap();
        text += &format!("{condition}{first}{later} {moves}return 'T{rule}'\n");
    }
    text += if random.u8(..4) > 0 { ". return 'T6'\n" } else { "" };
    text + "/lex\n%%\ns: | s t;\nt: T0 | T1 | T2 | T3 | T4 | T5 | T6;\n"
}

/// With `%ebnf`, each `C` is optional and each `B` a list.
fn write(sketch: &Sketch, is_ebnf: bool) -> String {
    let levels = sketch.levels.iter().map(|(side, token)| format!("%{side} {token}\n"));
    let rules = sketch.alternatives.chunk_by(|a, b| a.lhs == b.lhs).map(|rule| {
        let sides = rule.iter().map(|it| match is_ebnf {
            true => it.rhs.join(" ").replace('C', "C?").replace('B', "(A | B)+"),
            false => it.annotated(),
        });
        format!("{}: {};\n", rule[0].lhs, sides.collect::<Vec<_>>().join(" | "))
    });
    let switch = if is_ebnf { "%ebnf\n" } else { "" };
    format!("{switch}{}%%\n{}", levels.collect::<String>(), rules.collect::<String>())
}

/// `tests/run` installs Jison there.
fn node(script: &str, folder: &Path) -> Command {
    let mut node = Command::new("node");
    node.env("NODE_PATH", path("target/generators/node_modules"));
    node.args(["-e", &format!("{PRELUDE}{script}")]).current_dir(folder);
    node
}

fn generate(folder: &Path, files: &[String]) -> Vec<Verdict> {
    printed_verdicts(node(COUNT, folder).args(files))
}
