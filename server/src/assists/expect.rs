//! Adding `%expect`, and correcting its count.

use grammar_syntax::{Edit, Expect, Expectations, Fix, TextRange};
use lr_analysis::Counts;

use super::trial::Version;
use crate::db::ConflictKind;
use crate::diagnostics::Code;
use crate::rewrite::replace;

/// For the file's counts if `range` is on them or `on_conflict`, and for an alternative's in `range`.
pub(super) fn fixes(before: &Version, range: TextRange, on_conflict: bool) -> Vec<Fix> {
    // The counts under another method would be wrong for the generator.
    if before.analysis.method() != before.analysis.own_method() {
        return Vec::new();
    }
    let (names, spelling) = (before.names, before.source().spelling());
    let is_touched = |declared: &Expectations| {
        both(declared).into_iter().flatten().any(|it| it.range.intersect(range).is_some())
    };
    let mut fixes = Vec::new();
    let file = &names.syntax.options.expect;
    if on_conflict || is_touched(file) {
        let add = |line: &str| before.source().declare(line);
        fixes.extend(correct(
            before,
            file,
            before.parser.counts,
            [spelling.expect, spelling.expect_rr],
            add,
        ));
    }
    let mut rules =
        names.grammar.rules().filter_map(|it| Some((it, names.production(it).expect.as_deref()?)));
    if let Some((rule, declared)) = rules.find(|it| is_touched(it.1))
        && let Some(anchor) = both(declared).into_iter().flatten().next()
    {
        let add = |line: &str| replace(TextRange::empty(anchor.range.end()), format!(" {line}"));
        let counts = before.parser.tables.counts_of(rule);
        fixes.extend(correct(before, declared, counts, [spelling.expect, spelling.expect_rr], add));
    }
    fixes
}

/// Makes the declared counts the actual ones. `add` writes a directive that is missing.
fn correct(
    before: &Version,
    declared: &Expectations,
    actual: Counts,
    directives: [Option<&str>; 2],
    add: impl Fn(&str) -> Edit,
) -> Option<Fix> {
    let (mut edits, mut written) = (Vec::new(), Vec::new());
    for ((kind, expect), directive) in
        ConflictKind::ALL.into_iter().zip(both(declared)).zip(directives)
    {
        let count = kind.of(actual);
        if count != expect.map_or(0, |it| it.count as usize) {
            let line = format!("{} {count}", directive?);
            edits.push(
                expect.map_or_else(|| add(&line), |it| replace(it.number, count.to_string())),
            );
            written.push(line);
        }
    }
    let place = edits.first()?.range.start();
    let owner = before.names.syntax.alternative_at(place);
    let holds = |after: &Version| match after.faults().contains(&(Code::WRONG_EXPECT, owner)) {
        true => Err("the counts are still wrong"),
        false => Ok(()),
    };
    let (edits, ()) = before.attempt(edits, holds).ok()?;
    let allowed: usize = both(declared).iter().flatten().map(|it| it.count as usize).sum();
    let verb = match actual.shift_reduce + actual.reduce_reduce {
        count if count <= allowed => "Correct the count",
        count if count == allowed + 1 => "Accept the conflict",
        _ => "Accept the conflicts",
    };
    Some(Fix { title: format!("{verb}: {}", written.join(" and ")), edits })
}

fn both(declared: &Expectations) -> [Option<Expect>; 2] {
    [declared.shift_reduce, declared.reduce_reduce]
}
