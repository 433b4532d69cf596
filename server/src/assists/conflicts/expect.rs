//! Adding `%expect`, and correcting its count.

use grammar_syntax::{Edit, Expect, Expectations, Fix, TextRange};
use lr_analysis::{Conflict, Counts};

use super::titles::{fitting, quoted};
use super::{ConflictFix, Standing};
use crate::assists::effect::Effect;
use crate::assists::trial::Version;
use crate::db::ConflictKind;
use crate::db::trials::Trial;
use crate::diagnostics::Code;
use crate::rewrite::replace;

/// For the file's counts if `range` is on them or on some `groups`, and for an alternative's in `range`.
pub(super) fn fixes(before: &Version, range: TextRange, groups: &[usize]) -> Vec<ConflictFix> {
    // The counts under another method would be wrong for the generator.
    if before.analysis.method() != before.analysis.own_method() {
        return Vec::new();
    }
    let names = before.names;
    let is_touched = |declared: &Expectations| {
        both(declared).into_iter().flatten().any(|it| it.range.intersect(range).is_some())
    };
    let mut fixes = Vec::new();
    let file = &names.syntax.options.expect;
    if !groups.is_empty() || is_touched(file) {
        let source = before.source();
        let add = |line: &str| source.declare(&[line, source.spelling().declaration_end].concat());
        let work = || correct(before, file, before.parser.counts, &|_| true, add);
        fixes.extend(before.analysis.remembered(Trial::Expect(None), work));
    }
    let mut rules =
        names.grammar.rules().filter_map(|it| Some((it, names.production(it).expect.as_deref()?)));
    if let Some((rule, declared)) = rules.find(|it| is_touched(it.1))
        && let Some(anchor) = both(declared).into_iter().flatten().next()
    {
        let add = |line: &str| replace(TextRange::empty(anchor.range.end()), format!(" {line}"));
        let counts = before.parser.tables.counts_of(rule);
        let work = || correct(before, declared, counts, &|it| it.rules.contains(&rule), add);
        fixes.extend(before.analysis.remembered(Trial::Expect(Some(anchor.range)), work));
    }
    fixes
}

/// Makes the declared counts the actual ones. `add` writes a directive that is missing, and
/// `covers` tells the conflicts that are counted.
fn correct(
    before: &Version,
    declared: &Expectations,
    actual: Counts,
    covers: &dyn Fn(&Conflict) -> bool,
    add: impl Fn(&str) -> Edit,
) -> Option<ConflictFix> {
    let spelling = before.source().spelling();
    let directives = [spelling.expect, spelling.expect_rr];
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
    let written = written.join(" and ");
    let (count, mut details) = (actual.shift_reduce + actual.reduce_reduce, Vec::new());
    let conflicts = before.parser.tables.conflicts();
    let covered = Vec::from_iter(
        (0..conflicts.len()).filter(|&it| count > allowed && covers(&conflicts[it])),
    );
    let lost = before.lost_inputs(&covered).into_iter().next();
    let deed = match count {
        _ if count <= allowed => format!("Correct the count to {written}"),
        _ if count == allowed + 1 => format!("Accept the conflict with {written}"),
        _ => format!("Accept the conflicts with {written}"),
    };
    let title = match lost.map(|it| quoted(before.names, &it.1)) {
        Some(input) => {
            details.push(format!(
                "It would hide that the parser rejects {input}, which the rules allow."
            ));
            fitting([
                format!("Declare {written}, hiding that {input} is rejected"),
                format!("Declare {written}, hiding that valid input is rejected"),
            ])
        }
        None => deed,
    };
    details.insert(0, "The parser stays as it is.".to_owned());
    Some(ConflictFix {
        fix: Fix { title, edits },
        removes: 0,
        conflicts: Vec::new(),
        effect: Effect::SameParses,
        recovers: false,
        caveat: None,
        standing: Standing::Silences,
        details,
    })
}

fn both(declared: &Expectations) -> [Option<Expect>; 2] {
    [declared.shift_reduce, declared.reduce_reduce]
}
