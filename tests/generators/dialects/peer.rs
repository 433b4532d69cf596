//! Holds a dialect to its real generator. Every grammar is compared, and a generator that is
//! missing or says something unforeseen fails the test.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

use crate::support::{Folder, path, run};

/// How many fixed grammars each generator is given.
const FIXED: usize = 4;

pub(super) struct Peer {
    pub(super) dialect: &'static str,
    pub(super) extension: &'static str,
    /// Runs the generator on these files of the folder.
    pub(super) generate: fn(&Path, &[String]) -> Vec<Verdict>,
}

#[derive(Debug, Default)]
pub(super) struct Verdict {
    /// It refused the file for something other than a conflict.
    pub(super) has_error: bool,
    pub(super) shift_reduce: u64,
    pub(super) reduce_reduce: u64,
    /// If it tells.
    pub(super) states: Option<u64>,
}

/// A grammar, with what the generator and we make of it.
pub(super) struct Case {
    pub(super) text: String,
    pub(super) theirs: Verdict,
    pub(super) ours: Verdict,
}

impl Verdict {
    pub(super) fn counts(&self) -> (u64, u64) {
        (self.shift_reduce, self.reduce_reduce)
    }

    pub(super) fn has_conflicts(&self) -> bool {
        self.counts() != (0, 0)
    }

    fn of_ours(answer: &Value) -> Self {
        let mut diagnostics = answer["diagnostics"].as_array().unwrap().iter();
        assert!(diagnostics.clone().all(|it| it["code"] != "not-analysed"), "{answer}");
        let count = |key: &str| answer[key].as_u64().unwrap_or(0);
        Self {
            has_error: diagnostics.any(|it| it["severity"] == "error"),
            shift_reduce: count("shift_reduce"),
            reduce_reduce: count("reduce_reduce"),
            states: answer["states"].as_u64(),
        }
    }
}

impl Peer {
    /// The dialect's file in `tests/grammars/dialects`.
    pub(super) fn sample(&self) -> String {
        let name = format!("tests/grammars/dialects/{}.{}", self.dialect, self.extension);
        fs::read_to_string(path(&name)).unwrap()
    }

    pub(super) fn compare(&self, grammars: impl IntoIterator<Item = String>) -> Vec<Case> {
        let (folder, texts) = (TempDir::new().unwrap(), Vec::from_iter(grammars));
        let names: Vec<_> =
            (0..texts.len()).map(|it| format!("g{it:04}.{}", self.extension)).collect();
        names
            .iter()
            .zip(&texts)
            .for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
        let paths: Vec<_> =
            names.iter().map(|it| folder.path().join(it).display().to_string()).collect();
        let arguments =
            ["check", "--format", "json"].into_iter().chain(paths.iter().map(String::as_str));
        let answers = run(&arguments.collect::<Vec<_>>()).stdout;
        let answers: Vec<Value> =
            answers.lines().map(|it| serde_json::from_str(it).unwrap()).collect();
        assert!(answers.iter().all(|it| it["dialect"] == self.dialect));
        let verdicts = (self.generate)(folder.path(), &names);
        assert_eq!((answers.len(), verdicts.len()), (texts.len(), texts.len()));
        let case = |((text, theirs), answer)| Case { text, theirs, ours: Verdict::of_ours(answer) };
        texts.into_iter().zip(verdicts).zip(&answers).map(case).collect()
    }

    /// Verdicts and counts agree on every grammar, and a quarter of them have conflicts.
    pub(super) fn check_counts(&self, grammars: impl IntoIterator<Item = String>) {
        let cases = self.compare(grammars);
        for Case { text, theirs, ours } in &cases {
            assert_eq!(
                (ours.has_error, ours.counts()),
                (theirs.has_error, theirs.counts()),
                "{text}"
            );
            assert!(
                theirs.states.is_none() || theirs.states == ours.states,
                "{ours:?} {theirs:?}\n{text}"
            );
        }
        let with_conflicts = cases.iter().filter(|it| it.theirs.has_conflicts()).count();
        assert!(4 * with_conflicts >= cases.len(), "only {with_conflicts} grammars had conflicts");
    }

    /// The generator takes each file that our fixes have changed, and has conflicts only where we do.
    pub(super) fn check_fixes(&self, grammars: impl IntoIterator<Item = String>) {
        let file = format!("g.{}", self.extension);
        let fixed = grammars.into_iter().filter_map(|text| {
            let folder = Folder::with(&[(&file, &text)]);
            folder.run(&["fix", "--write", "--unsafe", &file]);
            Some(folder.read(&file)).filter(|it| *it != text)
        });
        let cases = self.compare(fixed.take(FIXED));
        assert_eq!(cases.len(), FIXED, "too few grammars had a fix");
        for Case { text, theirs, ours } in &cases {
            assert!(!theirs.has_error, "{text}");
            assert_eq!(ours.has_conflicts(), theirs.has_conflicts(), "{text}");
        }
    }

    /// We have an error exactly where the generator refuses `head` and a case, and both happen.
    pub(super) fn check_verdicts(&self, head: &str, cases: &[&str]) {
        let cases = self.compare(cases.iter().map(|case| format!("{head}{case}\n")));
        let differs = |it: &&Case| it.ours.has_error != it.theirs.has_error;
        let wrong: Vec<_> =
            cases.iter().filter(differs).map(|it| (&it.text, it.theirs.has_error)).collect();
        assert!(wrong.is_empty(), "with whether the generator refuses it: {wrong:#?}");
        assert!(
            cases.iter().any(|it| it.theirs.has_error)
                && cases.iter().any(|it| !it.theirs.has_error)
        );
    }
}

/// Whether the command succeeds, and all that it says.
pub(super) fn output(command: &mut Command) -> (bool, String) {
    let done = command.output().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    (
        done.status.success(),
        String::from_utf8_lossy(&[done.stdout, done.stderr].concat()).into_owned(),
    )
}

/// For a script that prints `verdict ERROR SHIFT_REDUCE REDUCE_REDUCE [STATES]` for each file.
pub(super) fn printed_verdicts(command: &mut Command) -> Vec<Verdict> {
    let (succeeded, said) = output(command);
    assert!(succeeded, "{command:?}: {said}");
    let verdict = |line: &str| {
        let numbers: Vec<u64> = line.split(' ').map(|it| it.parse().unwrap()).collect();
        let (has_error, states) = (numbers[0] > 0, numbers.get(3).copied());
        Verdict { has_error, shift_reduce: numbers[1], reduce_reduce: numbers[2], states }
    };
    said.lines().filter_map(|it| it.strip_prefix("verdict ")).map(verdict).collect()
}
