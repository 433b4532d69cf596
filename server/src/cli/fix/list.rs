//! The fixes of a file, for a person or a program to choose from.

use std::fmt::Write;

use grammar_syntax::Edit;
use serde_json::{Value, json};

use crate::assists::{ConflictFix, Fixes};
use crate::cli::Failure;
use crate::cli::input::Input;
use crate::cli::places::Places;
use crate::db::names::Names;
use crate::phrases;

pub(super) fn text(input: &Input, found: &Fixes) -> Result<String, Failure> {
    let (names, automaton, places) =
        (Names::of(&input.analysis)?, input.analysis.automaton()?, Places::new(input, []));
    let (conflicts, mut text) = (automaton.tables.conflicts(), String::new());
    for fix in &found.fixes {
        let home = fix.conflicts.first().map(|&it| names.range(conflicts[it].rules[0]));
        let place =
            places.locate(home.or(fix.fix.edits.first().map(|it| it.range)).unwrap_or_default());
        let _ =
            writeln!(text, "{}:{}: {}", place.name(), place.start().0, printable(&fix.fix.title));
        for line in fix.details.iter().cloned().chain(fix.summary()) {
            let _ = writeln!(text, "    {}", printable(&line));
        }
        text.push('\n');
    }
    let mut has_fix = vec![false; conflicts.len()];
    found
        .fixes
        .iter()
        .filter(|it| !it.gives_up())
        .flat_map(|it| &it.conflicts)
        .for_each(|&it| has_fix[it] = true);
    let covered = has_fix.iter().filter(|&&it| it).count();
    let _ = match (covered, conflicts.len()) {
        (_, 0) if !input.analysis.end_of_stream_conflicts().is_empty() => writeln!(
            text,
            "{}: only end-of-stream conflicts, which have no fix. `grammar-lsp check` says what to do.",
            input.name()
        ),
        (_, 0) => writeln!(text, "{}: no conflicts.", input.name()),
        (0, _) => writeln!(
            text,
            "{}: no fix that cures a conflict was found. `grammar-lsp explain` says why each is there.",
            input.name()
        ),
        (covered, all) => writeln!(
            text,
            "{}: a fix was found for {} of {}. `--diff` shows what `--write` would do.",
            input.name(),
            phrases::thousands(covered),
            phrases::count(all, "conflict")
        ),
    };
    if found.skipped > 0 {
        let _ = writeln!(
            text,
            "The search ran out of budget, with {} of conflicts left out.",
            phrases::count(found.skipped, "group")
        );
    }
    Ok(text)
}

pub(super) fn json(input: &Input, found: &Fixes) -> Result<String, Failure> {
    let (names, automaton, places) =
        (Names::of(&input.analysis)?, input.analysis.automaton()?, Places::new(input, []));
    let conflict = |&index: &usize| {
        let conflict = &automaton.tables.conflicts()[index];
        json!({"state": conflict.state.index(), "token": names.symbol(conflict.token)})
    };
    let edit = |edit: &Edit| {
        let place = places.locate(edit.range);
        let ((line, column), (end_line, end_column)) = (place.start(), place.end());
        json!({
            "path": place.name(), "line": line, "column": column,
            "end_line": end_line, "end_column": end_column, "text": edit.text,
        })
    };
    let whole = |fix: &ConflictFix| {
        let example =
            fix.effect.example().map(|it| Vec::from_iter(it.iter().map(|&it| names.symbol(it))));
        let mut value = brief(fix);
        value["conflicts"] = fix.conflicts.iter().map(conflict).collect();
        value["example"] = example.map(|tokens| json!({"tokens": tokens})).into();
        value["edits"] = fix.fix.edits.iter().map(edit).collect();
        value
    };
    let fixes = Vec::from_iter(found.fixes.iter().map(whole));
    Ok(format!(
        "{}\n",
        json!({"path": input.name(), "fixes": fixes, "skipped_groups": found.skipped})
    ))
}

/// The keys that hold whatever text the fix is for.
pub(super) fn brief(fix: &ConflictFix) -> Value {
    json!({
        "title": fix.fix.title, "details": fix.details, "removes": fix.removes,
        "effect": fix.effect.name(), "recovers": fix.recovers, "gives_up": fix.gives_up(),
        "safe": fix.is_safe(), "automatic": fix.is_automatic(),
    })
}

/// Names and tokens come from the file, and must not steer the terminal.
pub(super) fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}
