//! `parse` on long inputs, beside the same parser built by flex, Bison and `cc -O2`.

use std::process::{Command, Stdio};
use std::time::Duration;

use crate::support::{BINARY, Folder, path};
use crate::{ROUNDS, median, row, timed};

const MAIN: &str =
    "%%\nvoid yyerror(const char *message) {}\nint main(void) { return yyparse(); }\n";

pub(crate) fn measure() {
    let example = |name| std::fs::read_to_string(path("docs/examples/lexer").join(name)).unwrap();
    // Neither side computes any value.
    let lexer = example("scan.l")
        .replace("yylval.number = atoi(yytext);", "")
        .replace("yylval.text = strdup(yytext);", "");
    let folder = Folder::with(&[("gram.y", &(example("gram.y") + MAIN)), ("scan.l", &lexer)]);
    let build = "bison -d gram.y && flex scan.l && cc -O2 -o peer gram.tab.c lex.yy.c";
    let built = Command::new("sh").args(["-c", build]).current_dir(folder.path("")).status();
    let has_peer = built.is_ok_and(|it| it.success());

    println!("\nparse: median of {ROUNDS} runs, and how many times faster than flex and Bison\n");
    for megabytes in [1, 10, 20] {
        folder.write("input", &program(megabytes * 1_000_000));
        let peer = has_peer.then(|| process(&folder, folder.path("peer").to_str().unwrap(), &[]));
        row(&format!("flex and Bison, {megabytes} MB"), peer, None);
        row(
            &format!("parse, {megabytes} MB"),
            Some(process(&folder, BINARY, &["parse", "gram.y", "input"])),
            peer,
        );
    }
}

fn process(folder: &Folder, program: &str, arguments: &[&str]) -> Duration {
    median((0..ROUNDS).map(|_| {
        let mut command = Command::new(program);
        command.args(arguments).current_dir(folder.path("")).stdout(Stdio::null());
        command.stdin(std::fs::File::open(folder.path("input")).unwrap());
        timed(|| assert!(command.status().unwrap().success(), "{program} rejects the input"))
    }))
}

/// Random statements, so that the processor cannot learn the branches.
fn program(bytes: usize) -> String {
    let (mut rng, mut text) = (fastrand::Rng::with_seed(0), String::new());
    let names = ["i", "total", "line_count", "width", "iffy", "next_free_slot"];
    while text.len() < bytes {
        let mut operand = || match rng.usize(..9) {
            name @ ..6 => names[name].to_owned(),
            _ => rng.u32(..5000).to_string(),
        };
        let (a, b, c, name) = (operand(), operand(), operand(), names[rng.usize(..names.len())]);
        text += &match rng.u8(..8) {
            0 => format!("/* The value of {name} is needed below. */\n"),
            1 => format!("while ({a} <= {b} + 1)\n    {name} = {c};\n"),
            2 => format!("if ({a} <= {b})\n    {name} = {c};\nelse\n    {name} = 0;\n"),
            3 => format!("if ({a}) {name} = {b} + {c};\n"),
            4 | 5 => format!("{name} = {a} + {b} + {c};\n"),
            _ => format!("{name} = {a};\n"),
        };
    }
    text
}
