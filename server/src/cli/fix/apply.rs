//! `fix --write` and `fix --diff`.

use std::fmt::Write as _;
use std::io::Write as _;
use std::path::PathBuf;

use serde_json::json;

use super::list::{brief, printable};
use super::{Arguments, Format};
use crate::assists::Fixed;
use crate::cli::input::{Input, read_text};
use crate::cli::output::{Answer, Status, print_bytes};
use crate::cli::{Failure, fmt};
use crate::diagnostics::diagnostics;
use crate::phrases;

/// A file of the grammar, with its text before and after.
struct Change<'a> {
    path: PathBuf,
    old: &'a str,
    new: &'a str,
}

pub(super) fn answer(
    input: &Input,
    fixed: &Fixed,
    arguments: &Arguments,
) -> Result<Answer, Failure> {
    let after = fixed.analysis.as_ref().unwrap_or(&input.analysis);
    let parts = input.analysis.parts().zip(after.parts());
    let changes = parts.map(|((old, _), (new, _))| Change {
        path: input.path_of(old),
        old: &old.text,
        new: &new.text,
    });
    let changes: Vec<Change> = changes.filter(|it| it.old != it.new).collect();
    let is_piped = arguments.write && input.path.to_str() == Some("-");
    if is_piped {
        print_bytes(&input.encoding.encode(after.text()))
            .map_err(|it| format!("cannot write it: {it}"))?;
    } else if arguments.write {
        write(&changes)?;
    }
    let counts = after.automaton()?.counts;
    let left = counts.shift_reduce + counts.reduce_reduce;
    let diff: String = changes.iter().filter(|_| arguments.diff).map(unified).collect();
    let (mut text, mut aside) = match arguments.format {
        Format::Json => {
            let applied = Vec::from_iter(fixed.applied.iter().map(brief));
            let mut value =
                json!({"path": input.name(), "applied": applied, "conflicts_left": left});
            if arguments.diff {
                value["diff"] = diff.into();
            }
            (format!("{value}\n"), String::new())
        }
        Format::Text if arguments.diff => (diff, story(input, fixed, left)),
        Format::Text => (story(input, fixed, left), String::new()),
    };
    // Standard output holds what another program is to read.
    if is_piped {
        std::mem::swap(&mut text, &mut aside);
    }
    let _ = write!(std::io::stderr(), "{aside}");
    let status = match arguments.diff {
        true if changes.is_empty() => Status::Fine,
        true => Status::Findings,
        false => Status::of(&diagnostics(after, None)),
    };
    Ok(Answer { text, status })
}

/// Each file keeps its encoding. The search can take a while, so one that has changed is left alone.
fn write(changes: &[Change]) -> Result<(), String> {
    let mut encoded = Vec::new();
    for Change { path, old, new } in changes {
        let (current, encoding) = read_text(path)?;
        if current != *old {
            return Err(format!(
                "{} has changed meanwhile, so nothing was written",
                path.display()
            ));
        }
        encoded.push((path, encoding.encode(new)));
    }
    let write = |(path, bytes): &(&PathBuf, Vec<u8>)| fmt::replace(path, bytes);
    encoded.iter().try_for_each(write).map_err(|error| format!("cannot write it: {error}"))
}

fn unified(change: &Change) -> String {
    let name = change.path.display().to_string();
    similar::TextDiff::from_lines(change.old, change.new)
        .unified_diff()
        .header(&name, &name)
        .to_string()
}

fn story(input: &Input, fixed: &Fixed, left: usize) -> String {
    let (name, mut text) = (input.name(), String::new());
    for fix in &fixed.applied {
        let _ = writeln!(text, "{name}: {}", printable(&fix.fix.title));
    }
    let removed = fixed.applied.iter().map(|it| it.removes).sum();
    let _ = write!(
        text,
        "{name}: {} removed, {} left.",
        phrases::count(removed, "conflict"),
        phrases::thousands(left)
    );
    if fixed.withheld > 0 {
        let _ = write!(
            text,
            " `--unsafe` has a fix for {} of them.",
            phrases::count(fixed.withheld, "group")
        );
    }
    if fixed.is_cut_short {
        text += " The search ran out of budget; run it again to go on.";
    }
    text + "\n"
}
