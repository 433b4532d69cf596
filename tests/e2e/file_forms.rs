//! Every command takes a file however it was saved, and says plainly when there is none to take.

use std::process::{Command, Stdio};

use crate::support::{BINARY, Folder, Output, run};

/// With a conflict that has a fix, and a letter that the encodings write differently.
const GRAMMAR: &str = "/* café */\n%token N\n%%\n\t/* é */ e: e   '+' e\n | N;\n";
const OTHER: &str = "%token N\n%%\ne: N;\n";
const LEXER: &str = "/* é */\n%%\n[0-9]+ return N;\n[ \\n] ;\n. return yytext[0];\n";

/// `g.y` is the file under test.
const CALLS: &[&[&str]] = &[
    &["check", "--format", "json", "g.y"],
    &["explain", "g.y"],
    &["fix", "g.y"],
    &["parse", "g.y", "sum.txt"],
    &["diff", "other.y", "g.y"],
    &["diff", "g.y", "other.y"],
    &["generate", "g.y"],
    &["generate", "--cover", "g.y"],
    &["tables", "g.y"],
    &["sets", "g.y"],
    &["classify", "g.y"],
    &["trace", "g.y", "N + N"],
    &["tables", "--view", "ll1", "g.y"],
    &["transform", "remove-left-recursion", "g.y"],
    &["convert", "--to", "bnf", "g.y"],
    &["report", "g.y", "-o", "-"],
    &["fmt", "--check", "g.y"],
];

/// Each with its name.
fn forms(text: &str) -> [(&'static str, Vec<u8>); 8] {
    let utf16 = |bytes: fn(u16) -> [u8; 2]| {
        format!("\u{FEFF}{text}").encode_utf16().flat_map(bytes).collect()
    };
    [
        ("byte-order mark", format!("\u{FEFF}{text}").into()),
        ("UTF-16LE", utf16(u16::to_le_bytes)),
        ("UTF-16BE", utf16(u16::to_be_bytes)),
        ("Latin-1", text.chars().map(|c| c as u8).collect()),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("mixed line ends", text.replacen('\n', "\r\n", 1).into()),
        ("no final newline", text.trim_end().into()),
    ]
}

fn project() -> Folder {
    Folder::with(&[("g.y", GRAMMAR), ("other.y", OTHER), ("g.l", LEXER), ("sum.txt", "1 + 2\n")])
}

fn seen(output: Output) -> (i32, String, String) {
    (output.code, output.stdout, output.stderr)
}

/// As the program's own help lists them.
pub(crate) fn commands() -> Vec<String> {
    let overview = run(&["-h"]).stdout;
    let listed = overview.lines().skip_while(|&it| it != "Commands:").skip(1);
    listed.map_while(|it| it.split_whitespace().next()).map(str::to_owned).collect()
}

#[test]
fn every_command_that_reads_a_file_is_tried() {
    let mut commands = commands();
    commands.retain(|command| CALLS.iter().all(|it| it[0] != command.as_str()));
    assert_eq!(commands, ["completions", "man", "schema", "help"]);
}

#[test]
fn every_way_of_saving_gives_the_same_answer() {
    for call in CALLS {
        let folder = project();
        let plain = seen(folder.run(call));
        assert!(plain.0 <= 1 && !plain.1.is_empty(), "{call:?}: {plain:?}");
        for (form, bytes) in forms(GRAMMAR) {
            std::fs::write(folder.path("g.y"), bytes).unwrap();
            assert_eq!(seen(folder.run(call)), plain, "{call:?}, {form}");
        }
    }
}

#[test]
fn standard_input_gives_the_same_answer() {
    // The lexer is found from the grammar's path.
    for call in CALLS.iter().filter(|it| it[0] != "parse") {
        let folder = Folder::with(&[("g.y", GRAMMAR), ("other.y", OTHER)]);
        let (named, piped) = (folder.run(call), call.iter().map(|it| it.replace("g.y", "-")));
        let piped: Vec<String> = piped.collect();
        let piped = folder.run_on(GRAMMAR, &piped.iter().map(|it| &**it).collect::<Vec<_>>());
        let name = if call[0] == "report" { "standard input" } else { "-" };
        assert_eq!(
            (piped.code, piped.stdout),
            (named.code, named.stdout.replace("g.y", name)),
            "{call:?}"
        );
    }
}

#[test]
fn a_missing_file_is_named() {
    for call in CALLS {
        let output = Folder::with(&[("other.y", OTHER)]).run(call);
        let is_plain = output.stderr.starts_with("grammar-lsp: g.y: cannot read it: ");
        assert!(output.code == 2 && is_plain && output.stdout.is_empty(), "{call:?}: {output:?}");
    }
}

#[test]
fn a_folder_is_searched_or_refused() {
    for call in CALLS {
        let output = Folder::with(&[("other.y", OTHER), ("g.y/inner.y", GRAMMAR)]).run(call);
        if ["check", "fix", "fmt"].contains(&call[0]) {
            assert!(output.code == 1 && output.stdout.contains("inner.y"), "{call:?}: {output:?}");
        } else {
            let refusal = "grammar-lsp: g.y: it is a folder, and this command takes a file\n";
            assert_eq!((output.code, &*output.stderr), (2, refusal), "{call:?}");
        }
    }
}

#[test]
fn an_empty_file_fails_with_a_reason() {
    for call in CALLS.iter().filter(|it| it[0] != "fmt") {
        let output = Folder::with(&[("other.y", OTHER), ("g.y", "")]).run(call);
        let said = output.stdout + &output.stderr;
        assert!(output.code > 0 && said.contains("no rules"), "{call:?}: {said}");
    }
}

#[test]
fn a_closed_pipe_changes_nothing() {
    let folder = project();
    let about: &[&[&str]] = &[&["completions", "zsh"], &["man"], &["schema"], &["help", "codes"]];
    for call in CALLS.iter().chain(about) {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut process = Command::new(BINARY);
        process.args(*call).current_dir(folder.path("")).stdout(writer).stderr(Stdio::piped());
        let (closed, open) = (process.output().unwrap(), folder.run(call));
        let closed = (closed.status.code(), String::from_utf8_lossy(&closed.stderr));
        assert_eq!(closed, (Some(open.code), open.stderr.into()), "{call:?}");
    }
}

#[test]
fn a_fix_is_written_as_the_file_was_saved() {
    let (folder, call) = (project(), ["fix", "--write", "--unsafe", "g.y"]);
    assert_eq!(folder.run(&call).code, 0);
    let fixed = folder.read("g.y");
    assert_ne!(fixed, GRAMMAR);
    let both = forms(GRAMMAR).into_iter().zip(forms(&fixed));
    for ((form, before), (_, after)) in both.filter(|it| it.0.0 != "mixed line ends") {
        std::fs::write(folder.path("g.y"), before).unwrap();
        assert_eq!(folder.run(&call).code, 0, "{form}");
        let written = std::fs::read(folder.path("g.y")).unwrap();
        assert!(written == after, "{form}: {:?}", String::from_utf8_lossy(&written));
    }
}

#[test]
fn a_lexer_may_be_saved_in_every_way() {
    let (folder, call) = (project(), ["parse", "--tokens", "g.y", "sum.txt"]);
    let plain = seen(folder.run(&call));
    assert!(plain.1.contains("accepted, 3 tokens"), "{plain:?}");
    // flex itself does not end a line at a lone carriage return.
    for (form, bytes) in forms(LEXER).into_iter().filter(|it| it.0 != "CR") {
        std::fs::write(folder.path("g.l"), bytes).unwrap();
        assert_eq!(seen(folder.run(&call)), plain, "{form}");
    }
}

/// The real lexer would see these bytes too, so they are not tidied away.
#[test]
fn an_input_that_fails_for_how_it_was_saved_is_told_so() {
    for (form, bytes) in forms("1 +\n2\n") {
        let output = project().run_on(bytes, &["parse", "g.y", "-"]);
        let said = match form {
            "byte-order mark" => "starts with a byte-order mark",
            "UTF-16LE" | "UTF-16BE" => "saved as UTF-16",
            "CRLF" | "CR" | "mixed line ends" => "ends in a carriage return",
            _ => "accepted",
        };
        assert!(output.stdout.contains(said), "{form}: {output:?}");
    }
    for (input, code, said) in [("nothing", 2, "cannot read it"), (".", 2, "folder"), ("-", 1, "")]
    {
        let output = project().run(&["parse", "g.y", input]);
        assert!(output.code == code && output.stderr.contains(said), "{input}: {output:?}");
    }
}
