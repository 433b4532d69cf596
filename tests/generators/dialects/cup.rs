//! Conflict counts and verdicts, against CUP.

use std::path::Path;
use std::process::Command;

use super::peer::{Peer, Verdict, output};
use super::random::Sketch;

const CUP: Peer = Peer { dialect: "cup", extension: "cup", generate };

/// CUP takes one file, and Java starts slowly, so there are fewer grammars than for the others.
#[test]
fn cup_counts_as_we_do() {
    CUP.check_counts((0..40).map(|seed| write(&Sketch::new(seed))).chain([CUP.sample()]));
}

#[test]
fn cup_takes_our_fixes() {
    CUP.check_fixes(
        [CUP.sample()].into_iter().chain((0..40).map(|seed| write(&Sketch::new(seed)))),
    );
}

#[test]
fn cup_refuses_what_we_call_an_error() {
    CUP.check_verdicts(
        "terminal A, B; non terminal s, t;\n",
        &[
            "s ::= A; u ::= B;",
            "s ::= A u; u ::= B;",
            "s ::= A EOF;",
            "terminal EOF; s ::= A;",
            "s ::= A:x B:x '+';",
            "s ::= t; A ::= B;",
            "precedence left s, A; precedence right A; s ::= A %prec t;",
            "precedence left C; s ::= A;",
            "precedence left A; terminal C; s ::= A;",
            "s ::= A %prec B {: :};",
            "s ::= A:start {: :} {: \":\" :} B {: :} %prec B;",
            "s ::= A;;",
            "non terminal start; s ::= A;",
            "nonterminal java.util.Map<? extends a.code, int[]>[] u; start with u; u ::= ;",
            "start with A; s ::= A;",
            "",
        ],
    );
}

/// An alternative that would yield in Happy gets a mid-rule action.
fn write(sketch: &Sketch) -> String {
    let levels = sketch.levels.iter().map(|(side, token)| format!("precedence {side} {token};\n"));
    let rules = sketch.alternatives.iter().map(|it| {
        let action = if it.yields { "{: :} " } else { "" };
        format!("{} ::= {action}{};\n", it.lhs, it.annotated())
    });
    let head =
        format!("terminal A, B, C, P;\nnon terminal {};\n", sketch.nonterminals().join(", "));
    [head].into_iter().chain(levels).chain(rules).collect()
}

fn generate(folder: &Path, files: &[String]) -> Vec<Verdict> {
    let verdict = |file: &String| {
        let mut cup = Command::new("cup");
        cup.env("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC");
        let (succeeded, said) = output(cup.args(["-expect", "100000", file]).current_dir(folder));
        let count = |kind: &str| said.matches(kind).count() as u64;
        let states =
            said.split_once(" unique parse states").map(|it| it.0.rsplit(' ').next().unwrap());
        assert!(states.is_some() || !succeeded, "{said}");
        Verdict {
            has_error: !succeeded,
            shift_reduce: count("Shift/Reduce conflict found"),
            reduce_reduce: count("Reduce/Reduce conflict found"),
            states: states.map(|it| it.parse().unwrap()),
        }
    };
    files.iter().map(verdict).collect()
}
