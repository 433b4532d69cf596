//! Random lexers, run by real flex and by our scanner: the same rules must match the same bytes,
//! and the same rules must be dead.

use std::fmt::Write;
use std::process::Command;

use fastrand::Rng;
use grammar_syntax::lexers::{Automaton, Scanner, flex};

use crate::support::Folder;

const LEXERS: u64 = 60;
const INPUTS: usize = 30;
const ALPHABET: &[u8] = b"aaabbbcAB01 \n-.";

/// Prints the matches in each argument, on a line of its own.
const DRIVER: &str = r#"%%
int main(int count, char **inputs) {
    while (--count) {
        YY_BUFFER_STATE buffer = yy_scan_string(*++inputs);
        BEGIN(INITIAL);
        for (int rule; (rule = yylex());) printf("%d:%d+%d ", rule - 1, (int)(yytext - buffer->yy_ch_buf), (int)yyleng);
        yy_delete_buffer(buffer);
        puts("");
    }
}
"#;

const ATOMS: &[&str] = &[
    "a",
    "b",
    "c",
    "a",
    "b",
    "0",
    ".",
    "\\n",
    "\\.",
    "\\x61",
    "\\142",
    "\" \"",
    "[ab]",
    "[^a]",
    "[^\\n]",
    "[a-c]",
    "[-.]",
    "[[:alpha:]]",
    "[[:^digit:]]",
    "[[:upper:][:space:]]",
    "[a-z]{-}[b]",
    "[a]{+}[01]",
    "(?i:a)",
    "(?s:.)",
    "{digit}",
];

/// One byte long.
fn atom(rng: &mut Rng) -> &'static str {
    ATOMS[rng.usize(..ATOMS.len())]
}

fn pattern(rng: &mut Rng, depth: u32) -> String {
    let inner = |rng: &mut Rng| pattern(rng, depth - 1);
    match if depth == 0 { 0 } else { rng.u8(..10) } {
        0 | 1 => atom(rng).to_owned(),
        2 => ["\"ab\"", "\"a.\"", "{word}", "(?x: a b )"][rng.usize(..4)].to_owned(),
        3..=5 => inner(rng) + &inner(rng),
        6 => format!("({}|{})", inner(rng), inner(rng)),
        7 => format!("({}){}", inner(rng), ["+", "{2}", "{1,3}", "{2,}"][rng.usize(..4)]),
        // Never the empty text alone, which flex counts as a match although it never takes it.
        _ => format!("{}({}){}", atom(rng), inner(rng), ["*", "?"][rng.usize(..2)]),
    }
}

fn lexer(rng: &mut Rng) -> String {
    let case = if rng.u8(..6) == 0 { " case-insensitive" } else { "" };
    let mut text = format!(
        "%option noyywrap{case}\n%{{\n#define ECHO\n%}}\n%s SOME\n%x ONLY\ndigit [0-9]\nword a|b{{digit}}\n%%\n"
    );
    for rule in 1..=rng.usize(4..14) {
        let conditions = ["", "", "", "<SOME>", "<ONLY>", "<INITIAL,ONLY>", "<*>"][rng.usize(..7)];
        let start = if rng.u8(..8) == 0 { "^" } else { "" };
        let depth = rng.u32(..4);
        let body = pattern(rng, depth);
        let end = match rng.u8(..10) {
            0 => "$".to_owned(),
            1 => format!("/{}", ["a", "[bc]", "\"ab\""][rng.usize(..3)]),
            _ => String::new(),
        };
        let begin =
            ["BEGIN(SOME); ", "BEGIN ONLY; ", "BEGIN(INITIAL); ", "", "", ""][rng.usize(..6)];
        let less = if rng.u8(..10) == 0 && end.is_empty() && !text.contains('^') {
            "yyless(1); "
        } else {
            ""
        };
        writeln!(text, "{conditions}{start}{body}{end} {{ {begin}{less}return {rule}; }}").unwrap();
    }
    text + DRIVER
}

/// Its output and its errors.
fn run(
    folder: &Folder,
    program: &str,
    arguments: &[impl AsRef<std::ffi::OsStr>],
) -> (String, String) {
    let output = Command::new(program)
        .args(arguments)
        .current_dir(folder.path(""))
        .env("LC_ALL", "C")
        .output();
    let output = output.unwrap_or_else(|error| panic!("{program} is needed: {error}"));
    let [out, errors] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
    assert!(output.status.success(), "{program}: {errors}\n{}", folder.read("scan.l"));
    (out, errors)
}

#[test]
fn random_lexers_match_as_flex_does_and_have_the_same_dead_rules() {
    let (mut dead_rules, mut matches) = (0, 0);
    for seed in 0..LEXERS {
        let mut rng = Rng::with_seed(seed);
        let text = lexer(&mut rng);
        let folder = Folder::with(&[("scan.l", &text)]);
        let (_, warnings) = run(&folder, "flex", &["-o", "scan.c", "scan.l"]);
        run(&folder, "cc", &["-w", "-o", "scan", "scan.c"]);

        let dead = warnings.lines().filter(|it| it.ends_with("rule cannot be matched"));
        let theirs: Vec<u64> =
            dead.map(|it| it.split(':').nth(1).unwrap().parse().unwrap()).collect();
        let report = folder.run(&["check", "--format", "json", "scan.l"]).json();
        let hidden = report["diagnostics"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|it| it["code"] == "hidden-lexer-rule");
        let ours: Vec<u64> = hidden.map(|it| it["line"].as_u64().unwrap()).collect();
        assert_eq!(ours, theirs, "seed {seed}:\n{text}");
        dead_rules += ours.len();

        let input = |_| {
            (0..rng.usize(1..30))
                .map(|_| char::from(ALPHABET[rng.usize(..ALPHABET.len())]))
                .collect()
        };
        let inputs: Vec<String> = (0..INPUTS).map(input).collect();
        let (printed, _) = run(&folder, folder.path("scan").to_str().unwrap(), &inputs);
        assert_eq!(printed.lines().count(), INPUTS);
        let lexer = flex::read(&text).lexer;
        let automaton = Automaton::new(&lexer.patterns(), &|| {}).unwrap();
        for (input, theirs) in inputs.iter().zip(printed.lines()) {
            let scanner = Scanner::new(&lexer, &automaton, input.as_bytes(), &|_| false, &|| {});
            let ours: String = scanner
                .map(|it| format!("{}:{}+{} ", it.rule.unwrap(), it.start, it.end - it.start))
                .collect();
            assert_eq!(ours, theirs, "seed {seed}, on {input:?}:\n{text}");
            matches += ours.matches(':').count();
        }
    }
    assert!(
        dead_rules >= 20 && matches >= 5000,
        "only {dead_rules} dead rules and {matches} matches"
    );
}
