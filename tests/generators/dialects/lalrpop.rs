//! Verdicts against LALRPOP, which refuses any conflict and does not count them.

use std::path::Path;
use std::process::Command;

use fastrand::Rng;

use super::peer::{Case, Peer, Verdict, output};
use crate::support::path;

const LALRPOP: Peer = Peer { dialect: "lalrpop", extension: "lalrpop", generate };

#[test]
fn lalrpop_finds_conflicts_where_we_do() {
    let cases = LALRPOP.compare((0..120).map(write).chain([LALRPOP.sample()]));
    for Case { text, theirs, ours } in &cases {
        assert!(!ours.has_error && !theirs.has_error, "{text}");
        assert_eq!(ours.has_conflicts(), theirs.has_conflicts(), "{text}");
    }
    let with_conflicts = cases.iter().filter(|it| it.theirs.has_conflicts()).count();
    assert!((30..=90).contains(&with_conflicts), "{with_conflicts} grammars had conflicts");
}

#[test]
fn lalrpop_takes_our_fixes() {
    LALRPOP.check_fixes([LALRPOP.sample()].into_iter().chain((0..60).map(write)));
}

#[test]
fn lalrpop_refuses_what_we_call_an_error() {
    LALRPOP.check_verdicts(
        "use a::{b, c};\ngrammar<'a>(x: &'a str);\n",
        &[
            "pub S: () = { <mut a:\"a\"> <(b, c):P> => { f(a, '}', \"\\\"}\") /* } */ }, }; P = @L r\"b+\";",
            "S = \"a\";",
            "pub S = \"a\" => 1;",
            "pub S = <a:\"a\">;",
            "pub S: () = <a:\"a\"> <\"b\"> => ();",
            "pub S: () = <a:\"a\"> <a:\"b\"> => ();",
            "pub S: () = (<a:\"a\">) => ();",
            "pub S = \"a\" | \"b\";",
            "pub S = T;",
            "pub S = \"a\"; S = \"b\";",
            "pub S = M<\"a\", \"b\">; M<X> = X;",
            "pub S = M; M<X> = X;",
            "pub M<X> = X;",
            "#[inline] pub S = \"a\";",
            "#[other] pub S = \"a\";",
            "pub S = I; #[inline] I: () = \"a\" I => ();",
            "pub S = M<\"ab\">; M<X>: () = { \"a\" if X ~~ \"^a\" => (), \"a\" if X != \"ab\" => () };",
            "pub S = M<T>; T = \"a\"; M<X> = { \"a\" if X == \"a\" };",
            "pub S = { \"a\", #[precedence(level=\"1\")] \"b\" };",
            "pub S = { #[precedence(level=\"1\")] #[assoc(side=\"left\")] \"a\" };",
            "pub S = { #[precedence(level=\"1\")] \"a\", #[precedence(level=\"2\")] \"b\" }; S1 = \"c\";",
            "pub S = { \"a\", #[cfg(feature = \"x\")] T }; #[cfg(feature = \"x\")] T = U;",
            "pub S = T; #[cfg(feature = \"x\")] T = \"a\"; #[cfg(not(feature = \"x\"))] T = \"b\";",
            "pub S = \"a\" \"b\"; match { \"a\" }",
            "pub S = \"a\" B \"c\"; match { \"a\", r\" \" => { } } else { r\"b\" => B, _ }",
            "pub S = M<\"x\">; M<X> = \"a\" if X == \"x\"; extern { enum T { \"a\" => T::A(<u8>) } }",
            "pub S = \"b\"; extern { enum T { \"a\" => T::A } }",
            "pub S = @L A; extern { enum T { A => T::A } }",
        ],
    );
}

/// Rules with macros, conditions, repetitions, groups, inlining and levels, from one or two starts.
fn write(seed: u64) -> String {
    let mut random = Rng::with_seed(seed);
    let mut text = "grammar;\nM<X, F>: () = { X if F == \"y\" => (), \"m\" X => () };\n".to_owned();
    let names = ["A", "B", "C"];
    for (index, name) in names.into_iter().enumerate() {
        let (is_inlined, has_levels) =
            (index == 2 && random.bool(), index < 2 && random.u8(..3) == 0);
        let head = match index {
            _ if is_inlined => "#[inline] ",
            0 => "pub ",
            _ => ["", "", "pub "][random.usize(..3)],
        };
        let level = |number| {
            if has_levels { format!("#[precedence(level=\"{number}\")] ") } else { String::new() }
        };
        text +=
            &format!("{head}{name}: () = {{\n  {}\"{}\" => (),\n", level(0), name.to_lowercase());
        for number in 1..=random.usize(1..=2) {
            let used = if is_inlined { &names[..2] } else { &names };
            let mut symbols: Vec<_> =
                (0..random.usize(1..=3)).map(|_| symbol(&mut random, used)).collect();
            let mut side = String::new();
            if has_levels {
                side = format!(
                    "#[assoc(side=\"{}\")] ",
                    ["left", "right", "none", "all"][random.usize(..4)]
                );
                symbols = vec![name.to_owned(), symbols.swap_remove(0), name.to_owned()];
            }
            text += &format!("  {}{side}{} => (),\n", level(number), symbols.join(" "));
        }
        text += "};\n";
    }
    text
}

fn symbol(random: &mut Rng, names: &[&str]) -> String {
    let mut plain = || match random.u8(..3) {
        0 => names[random.usize(..names.len())].to_owned(),
        _ => format!("\"{}\"", random.char('p'..='v')),
    };
    let (first, second) = (plain(), plain());
    match random.u8(..14) {
        0 => format!("{first}?"),
        1 => format!("{first}*"),
        2 => format!("{first}+"),
        3 => format!("(<{first}> {second})*"),
        4 => format!("M<{first}, \"{}\">", random.char('x'..='y')),
        _ => first,
    }
}

fn generate(folder: &Path, files: &[String]) -> Vec<Verdict> {
    let verdict = |file: &String| {
        let mut lalrpop = Command::new(path("target/generators/bin/lalrpop"));
        let (succeeded, said) = output(lalrpop.arg(file).current_dir(folder));
        let kinds = [
            "Ambiguous grammar detected",
            "Local ambiguity detected",
            "Conflict detected",
            "Multiple productions for the same reduction",
        ];
        let has_conflict = kinds.iter().any(|it| said.contains(it));
        Verdict {
            has_error: !succeeded && !has_conflict,
            shift_reduce: has_conflict.into(),
            ..Verdict::default()
        }
    };
    files.iter().map(verdict).collect()
}
