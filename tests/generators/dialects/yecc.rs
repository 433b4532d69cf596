//! Conflict counts and verdicts, against yecc.

use std::path::Path;
use std::process::Command;

use fastrand::Rng;

use super::peer::{Case, Peer, Verdict, printed_verdicts};
use super::random::Sketch;

const YECC: Peer = Peer { dialect: "yecc", extension: "yrl", generate };

/// yecc names its counts unless they are the expected ones, so each file expects none, or else says.
const SCRIPT: &str = r#"
    lists:foreach(fun(File) ->
        {Errors, Warnings} = case yecc:file(File, [return, {report, false}]) of
            {ok, _, Ws} -> {[], Ws};
            {error, Es, Ws} -> {Es, Ws}
        end,
        Others = [E || {_, All} <- Errors, {_, _, E} <- All, is_atom(E) orelse element(1, E) =/= conflict],
        {SR, RR} = hd([{S, R} || {_, All} <- Warnings, {_, _, {conflicts, S, R}} <- All] ++ [{0, 0}]),
        io:format("verdict ~w ~w ~w~n", [length(Others), SR, RR])
    end, init:get_plain_arguments()),
    halt()."#;

/// On a few grammars that are full of conflicts, yecc counts fewer.
#[test]
fn yecc_counts_as_we_do() {
    let cases = YECC.compare((0..300).map(write).chain([YECC.sample()]));
    for Case { text, theirs, ours } in &cases {
        assert!(!ours.has_error && !theirs.has_error, "{text}");
        assert_eq!(ours.has_conflicts(), theirs.has_conflicts(), "{text}");
        assert_eq!(ours.reduce_reduce > 0, theirs.reduce_reduce > 0, "{text}");
        let is_at_least =
            ours.shift_reduce >= theirs.shift_reduce && ours.reduce_reduce >= theirs.reduce_reduce;
        assert!(is_at_least, "{text}");
    }
    let differing = cases.iter().filter(|it| it.ours.counts() != it.theirs.counts()).count();
    assert!(differing <= 13, "the counts differ on {differing} grammars");
    assert!(cases.iter().filter(|it| it.theirs.has_conflicts()).count() >= 100);
}

#[test]
fn yecc_takes_our_fixes() {
    YECC.check_fixes([YECC.sample()].into_iter().chain((0..40).map(write)));
}

#[test]
fn yecc_refuses_what_we_call_an_error() {
    YECC.check_verdicts(
        "Nonterminals s t. Terminals a 'B' '+'. Rootsymbol s.\n",
        &[
            "s -> 'a' B '+' : {'$1', '$3', \"'$4'\", $', $., [1.5, #{}]}. % '$5'",
            "s -> a : '$2'.",
            "s -> a : '$0'.",
            "s -> '$empty' : '$1'.",
            "s -> a '$empty'.",
            "s -> .",
            "s -> a : .",
            "s -> a",
            "s -> a | B.",
            "s -> t.",
            "s -> s a.",
            "s -> a. u -> a.",
            "s -> a. a -> B.",
            "s -> u.",
            "s -> a. Left 1 u.",
            "s -> a. Left 1 a. Right 2 a.",
            "s -> a. Left a. Unary 5 t. Other thing.",
            "s -> a. Terminals c.",
            "s -> a. Expect 3. States 1. Endsymbol eof. Header \"%% a\" \"%% b\".",
            "s -> a. Expect many.",
            "s -> a. Endsymbol a.",
            "s -> a.\nErlang code.\nf() -> '$9'.",
            "",
        ],
    );
}

/// Nonterminals have a precedence in the place of `%prec`, and two levels may share a number.
fn write(seed: u64) -> String {
    let (sketch, mut random) = (Sketch::new(seed), Rng::with_seed(seed));
    let names = sketch.nonterminals();
    let mut text =
        format!("Nonterminals {}.\nTerminals A B C P error.\nRootsymbol s.\n", names.join(" "));
    let of_names = names.iter().filter(|_| random.u8(..4) == 0).map(|&it| ("unary", it));
    for (side, symbol) in sketch.levels.iter().copied().chain(of_names.collect::<Vec<_>>()) {
        let keyword = side[..1].to_uppercase() + &side[1..];
        text += &format!("{keyword} {} {symbol}.\n", random.u8(1..8));
    }
    for alternative in &sketch.alternatives {
        let symbols = if alternative.rhs.is_empty() {
            "'$empty'".to_owned()
        } else {
            alternative.rhs.join(" ")
        };
        text += &format!("{} -> {symbols}.\n", alternative.lhs);
    }
    text
}

fn generate(folder: &Path, files: &[String]) -> Vec<Verdict> {
    let mut erl = Command::new("erl");
    printed_verdicts(
        erl.args(["-noshell", "-eval", SCRIPT, "-extra"]).args(files).current_dir(folder),
    )
}
