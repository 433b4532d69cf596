//! Conflict counts and verdicts, against PLY and SLY.

use std::path::Path;
use std::process::Command;

use super::peer::{Case, Peer, Verdict, printed_verdicts};
use super::random::Sketch;
use crate::support::path;

const PLY: Peer = Peer { dialect: "ply", extension: "py", generate };

/// Imports each file, which builds its parser, and looks at the tables that were made last.
const SCRIPT: &str = r#"
import importlib, sys, ply.yacc, sly.yacc
made = []
def watch(table):
    build = table.lr_parse_table
    table.lr_parse_table = lambda self: (build(self), made.append(self))
watch(ply.yacc.LRGeneratedTable)
watch(sly.yacc.LRTable)
for name in sys.argv[1:]:
    made.clear()
    try:
        importlib.import_module(name[:-3])
    # Both fail with an IndexError once they have refused every rule.
    except (ply.yacc.YaccError, sly.yacc.YaccError, IndexError):
        print('verdict 1 0 0')
    else:
        print('verdict 0', len(made[-1].sr_conflicts), len(made[-1].rr_conflicts), len(made[-1].lr_action))
"#;

const BUILD: &str = "import ply.yacc\nply.yacc.yacc(debug=False, write_tables=False)\n";

#[test]
fn ply_counts_as_we_do() {
    check_counts((0..300).map(|seed| ply(&sketch(seed))).chain([PLY.sample()]));
}

#[test]
fn sly_counts_as_we_do() {
    check_counts((300..600).map(|seed| sly(&sketch(seed))));
}

/// PLY keeps apart the states that have the same items in another order, and that order also decides
/// how it counts where two rules meet. Everywhere else the counts must be the same.
fn check_counts(grammars: impl Iterator<Item = String>) {
    let mut with_conflicts = 0;
    for Case { text, theirs, ours } in PLY.compare(grammars) {
        assert!(!ours.has_error && !theirs.has_error, "{text}");
        assert!(ours.states <= theirs.states, "{text}");
        assert_eq!(ours.has_conflicts(), theirs.has_conflicts(), "{text}");
        if ours.states == theirs.states && ours.reduce_reduce + theirs.reduce_reduce == 0 {
            assert_eq!(ours.counts(), theirs.counts(), "{text}");
            with_conflicts += usize::from(theirs.has_conflicts());
        }
    }
    assert!(with_conflicts >= 20, "only {with_conflicts} grammars with conflicts were compared");
}

#[test]
fn ply_takes_our_fixes() {
    PLY.check_fixes([PLY.sample()].into_iter().chain((0..40).map(|seed| ply(&sketch(seed)))));
}

#[test]
fn ply_refuses_what_we_call_an_error() {
    let rule = |docstring: &str| format!("def p_s(p):\n    '''{docstring} '''\n");
    let rules = [
        "s : A '+' \"-\" -\n  | B %prec B\n  |\n a-b ::= error",
        "s : A \\\n B\\n| A",
        "s: A",
        "s : A | B",
        "s : A\n |B",
        "s : A # comment",
        "s : A\n\n  What it does.",
        "s : '=='",
        "s : +",
        "s : C",
        "s : s A",
        "s : A\n t : t A",
        "s : A\n | A",
        "s : A\n A : B",
        "s : A %prec A",
        "s : A %prec B A",
    ];
    let others = [
        "precedence = (('left', 'A'))",
        "precedence = (('left', 'C'),)",
        "precedence = [['left', 'A'], ('rihgt', 'B'), ('right', 'A')]",
        "precedence = (('left',),)",
        "start = 't'",
        "tokens += ('error',)",
        "tokens = ['B'] + list({'a': 'A'}.values())",
        "tokens = 'B C'.split()",
        "def p_t(p, q): 't : A'",
        "def p_t(p): pass",
        "def p_s(p): 's : B'; p[9]",
    ];
    let cases = rules.map(rule).into_iter().chain(others.map(|it| rule("s : A") + it));
    let cases: Vec<_> = cases.map(|it| format!("{it}\n{BUILD}")).collect();
    let head = "tokens = ('A', 'B')\nprecedence = (('left', 'B'),)\n";
    PLY.check_verdicts(head, &cases.iter().map(String::as_str).collect::<Vec<_>>());
}

#[test]
fn sly_refuses_what_we_call_an_error() {
    let cases = [
        "'A \"+\" [ B ] { A|B s }', ''",
        "'t : A', 't : B'",
        "'A | B'",
        "'A|B'",
        "'A', 'A'",
        "'C'",
        "'\"==\"'",
        "'A %prec B'",
    ];
    let cases = cases.map(|it| format!("    @_({it})\n    def s(self, p): pass"));
    let head = "from sly import Parser\nclass P(Parser):\n    tokens = {A, B}\n";
    PLY.check_verdicts(head, &cases.each_ref().map(String::as_str));
}

/// Both refuse an alternative that is written twice, and a level that nothing uses.
fn sketch(seed: u64) -> Sketch {
    let (mut sketch, mut seen) = (Sketch::new(seed), std::collections::HashSet::new());
    sketch.alternatives.retain(|it| seen.insert((it.lhs, it.rhs.clone())));
    sketch
}

fn variables(sketch: &Sketch, indent: &str) -> String {
    let levels: String =
        sketch.levels.iter().map(|it| format!("('{}', '{}'), ", it.0, it.1)).collect();
    format!("{indent}tokens = ('A', 'B', 'C', 'P')\n{indent}precedence = ({levels})\n")
}

fn ply(sketch: &Sketch) -> String {
    let function = |(index, it): (usize, &super::random::Alternative)| {
        format!("def p_{index}(p):\n    '{} : {}'\n", it.lhs, it.annotated())
    };
    variables(sketch, "")
        + &sketch.alternatives.iter().enumerate().map(function).collect::<String>()
        + BUILD
}

/// An alternative that would yield in Happy gets brackets around its last symbol.
fn sly(sketch: &Sketch) -> String {
    let methods = sketch.alternatives.chunk_by(|a, b| a.lhs == b.lhs).map(|rule| {
        let sides = rule.iter().map(|it| match (it.yields, it.rhs.len() % 2) {
            (false, _) => format!("'{}'", it.annotated()),
            (true, 0) => format!("'[ A ] {}'", it.annotated()),
            (true, _) => format!("'{{ A|B }} {}'", it.annotated()),
        });
        format!(
            "    @_({})\n    def {}(self, p): pass\n",
            sides.collect::<Vec<_>>().join(", "),
            rule[0].lhs
        )
    });
    format!(
        "import sly\nclass P(sly.Parser):\n{}{}",
        variables(sketch, "    "),
        methods.collect::<String>()
    )
}

fn generate(folder: &Path, files: &[String]) -> Vec<Verdict> {
    let mut python = Command::new("python3");
    python.env("PYTHONPATH", path("target/generators/python")).current_dir(folder);
    printed_verdicts(python.args(["-B", "-c", SCRIPT]).args(files))
}
