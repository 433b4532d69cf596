//! Which queries each kind of change runs again.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use expect_test::expect;

use super::{Analysis, Database, Project};
use crate::workspace::files::{FileSystem, Listing, Unreadable, Version};

const GRAMMAR: &str = "%token N\n%%\n/* sums */\ne: e '+' e { add(); } | N;\n";

#[derive(Default)]
struct Memory(Mutex<BTreeMap<PathBuf, (u64, String)>>);

impl FileSystem for Memory {
    fn version(&self, path: &Path) -> Version {
        self.0.lock().unwrap().get(path).map_or(Version::Absent, |it| Version::InMemory(it.0))
    }

    fn read(&self, path: &Path) -> Result<Arc<String>, Unreadable> {
        self.0.lock().unwrap().get(path).map(|it| Arc::new(it.1.clone())).ok_or(Unreadable::Missing)
    }

    fn list(&self, _: &Path) -> Listing {
        Listing { files: self.0.lock().unwrap().keys().cloned().collect(), folders: Vec::new() }
    }
}

/// The queries that run, in order of name, when `old` becomes `new` in the file at `path` and the
/// explanations for the first of `files` are asked for again.
fn queries_after(files: &[(&str, &str)], path: &str, old: &str, new: &str) -> String {
    queries_for(|it| assert!(!it.explanations().unwrap().is_empty()), files, path, old, new)
}

fn queries_for(
    question: fn(&Analysis),
    files: &[(&str, &str)],
    path: &str,
    old: &str,
    new: &str,
) -> String {
    let texts = files.iter().map(|(path, text)| (path.into(), (0, text.to_string())));
    let memory = Arc::new(Memory(Mutex::new(texts.collect())));
    let log = Arc::new(Mutex::new(Vec::new()));
    let sink = log.clone();
    let storage = salsa::Storage::new(Some(Box::new(move |event| {
        if let salsa::EventKind::WillExecute { database_key } = event.kind {
            let call = format!("{database_key:?}");
            sink.lock().unwrap().push(call[..call.find('(').unwrap()].to_owned());
        }
    })));
    let db = Database { storage, ..Database::new(memory.clone()) };
    let mut project = Project::in_database(db, Path::new(files[0].0), files[0].0, Arc::default());
    let ask = |project: &Project| question(&project.analysis(Arc::default()));
    ask(&project);
    log.lock().unwrap().clear();

    let edit = |it: &mut (u64, String)| *it = (1, it.1.replace(old, new));
    edit(memory.0.lock().unwrap().entry(path.into()).or_default());
    assert!(memory.read(Path::new(path)).unwrap().contains(new));
    project.update(Arc::default());
    ask(&project);
    let mut queries = log.lock().unwrap().clone();
    queries.sort();
    queries.join(" ")
}

fn in_grammar(old: &str, new: &str) -> String {
    queries_after(&[("/p/a.y", GRAMMAR)], "/p/a.y", old, new)
}

#[test]
fn edits_that_leave_the_grammar_keep_the_tables_and_their_explanations() {
    let expected = expect!["comments conduct error_token lower own_method parse rules source"];
    for (old, new) in
        [("sums", "sums\nof numbers"), ("add()", "sum($1)"), (" | ", "\n | "), ("N", "NUM")]
    {
        expected.assert_eq(&in_grammar(old, new));
    }
}

#[test]
fn an_edit_to_a_rule_builds_them_again() {
    expect!["automaton comments conduct error_token explanations grammar losses lower own_method parse rules sets source"]
        .assert_eq(&in_grammar("| N", "| N | '-' e"));
}

#[test]
fn a_file_that_is_saved_unchanged_or_never_read_runs_nothing() {
    assert_eq!(in_grammar("sums", "sums"), "");
    assert_eq!(queries_after(&[("/p/a.y", GRAMMAR)], "/p/b.y", "", GRAMMAR), "");
}

#[test]
fn the_project_file_matters_as_far_as_it_changes_the_settings() {
    let files = [("/p/src/a.y", GRAMMAR), ("/p/grammar-lsp.toml", "# Ours\nmethod = 'lalr'\n")];
    let after = |old, new| queries_after(&files, "/p/grammar-lsp.toml", old, new);
    expect!["configuration project_file"].assert_eq(&after("Ours", "Our settings"));
    expect!["automaton conduct configuration error_token explanations losses lower method parse project_file rules source"].assert_eq(&after("lalr", "ielr"));
}

#[test]
fn a_comment_in_another_part_keeps_the_tables() {
    let files = [
        ("/p/main.mly", "%start <t> e\n%%\ne: e PLUS e {} | N {}\n"),
        ("/p/tokens.mly", "(* All *)\n%token PLUS N\n%%\n"),
        ("/p/dune", "(menhir (modules tokens main) (merge_into main))"),
    ];
    expect!["comments conduct error_token lower obstacle own_method parse rules source"]
        .assert_eq(&queries_after(&files, "/p/tokens.mly", "All", "All tokens"));
}

#[test]
fn the_scanner_and_the_tables_outlive_edits_to_each_other() {
    let files =
        [("/p/a.y", GRAMMAR), ("/p/a.l", "%%\n[0-9]+ { count(); return N; }\n. return *yytext;\n")];
    let built = |path, old, new| {
        let all = queries_for(
            |it| assert!(it.automaton().is_ok() && it.link().is_some()),
            &files,
            path,
            old,
            new,
        );
        all.split(' ')
            .filter(|it| ["link", "matching", "automaton"].contains(it))
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(built("/p/a.y", "sums", "all sums"), "");
    assert_eq!(built("/p/a.y", "| N", "| N | N N"), "automaton");
    assert_eq!(built("/p/a.l", "count", "tally"), "link");
    assert_eq!(built("/p/a.l", "0-9", "0-7"), "link matching");
}
