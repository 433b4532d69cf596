//! The fixes and refactorings on offer at a place.

use grammar_syntax::Fix;
use text_size::TextRange;

use super::fix_all::safe_fixes;
use super::transformations::transformations;
use super::{Refused, conflict_fixes, extract, inline, left_recursion, quick_fixes};
use crate::db::Analysis;
use crate::diagnostics::{Code, Diagnostic, Severity, allow, diagnostics};

/// A selection may hold any number of diagnostics; only the gravest get fixes.
const MOST_DIAGNOSTICS: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    QuickFix,
    Inline,
    Extract,
    Rewrite,
    FixAll,
}

pub(crate) struct Offer {
    pub(crate) fix: Fix,
    /// The diagnostics that it is about.
    pub(crate) answers: Vec<(Code, TextRange)>,
    /// It is the obvious fix, which an editor may apply with one key.
    pub(crate) preferred: bool,
    /// Why it cannot be applied. It has no edits then.
    pub(crate) obstacle: Option<String>,
}

/// Best first. Diagnostics that lie exactly at one of the `listed` ranges count as within `range`.
pub(crate) fn offers(
    analysis: &Analysis,
    kind: Kind,
    range: TextRange,
    listed: &[TextRange],
) -> Vec<Offer> {
    let refactorings = match kind {
        Kind::QuickFix => return quick_fixes(analysis, range, listed),
        Kind::FixAll => Vec::from_iter(safe_fixes(analysis).map(Ok)),
        Kind::Inline => Vec::from_iter(inline(analysis, range)),
        Kind::Extract => Vec::from_iter(extract(analysis, range)),
        Kind::Rewrite => transformations(analysis, range),
    };
    let offer = |outcome| match outcome {
        Ok(fix) => Offer::new(fix, &[]),
        Err(Refused { title, reason }) => {
            Offer { obstacle: Some(reason), ..Offer::new(Fix { title, edits: Vec::new() }, &[]) }
        }
    };
    refactorings.into_iter().map(offer).collect()
}

impl Offer {
    pub(crate) fn new(fix: Fix, answers: &[Diagnostic]) -> Self {
        Self {
            fix,
            answers: answers.iter().map(|it| (it.code, it.range)).collect(),
            preferred: false,
            obstacle: None,
        }
    }
}

fn quick_fixes(analysis: &Analysis, range: TextRange, listed: &[TextRange]) -> Vec<Offer> {
    let touches = |other: TextRange| other.intersect(range).is_some();
    let mut found = diagnostics(analysis, None);
    found.retain(|it| it.file.is_none());
    found.retain(|it| {
        touches(it.range)
            || listed.contains(&it.range)
            || is_about_conflicts(it)
                && it.related.iter().any(|(place, _)| place.file.is_none() && touches(place.range))
    });
    found.sort_by_key(|it| it.severity);
    found.truncate(MOST_DIAGNOSTICS);

    let mut offers = Vec::new();
    for diagnostic in &found {
        let own = |fix| Offer::new(fix, std::slice::from_ref(diagnostic));
        offers.extend(
            reader_fix(analysis, diagnostic).map(|fix| Offer { preferred: true, ..own(fix) }),
        );
        offers.extend(quick_fixes::for_diagnostic(analysis, diagnostic).into_iter().map(own));
        if diagnostic.code == Code::RIGHT_RECURSION {
            offers.extend(left_recursion::turn(analysis, diagnostic.range).map(own));
        }
    }
    offers.extend(quick_fixes::mark_empty(analysis, range.start()).map(|fix| Offer::new(fix, &[])));
    let conflicts: Vec<_> = found.iter().filter(|it| is_about_conflicts(it)).cloned().collect();
    if let Some(first) = conflicts.first() {
        let place = if conflicts.iter().any(|it| touches(it.range)) { range } else { first.range };
        let fixes = conflict_fixes(analysis, place);
        offers.extend(fixes.into_iter().map(|it| Offer::new(it.fix, &conflicts)));
    }
    for diagnostic in found.iter().filter(|it| can_be_allowed(it)) {
        offers.extend(
            allow::fix(analysis, diagnostic)
                .map(|fix| Offer::new(fix, std::slice::from_ref(diagnostic))),
        );
    }
    merged(offers)
}

fn is_about_conflicts(diagnostic: &Diagnostic) -> bool {
    [Code::SHIFT_REDUCE, Code::REDUCE_REDUCE, Code::NEVER_REDUCED, Code::WRONG_EXPECT]
        .contains(&diagnostic.code)
}

/// A conflict is accepted by `%expect`, which the generator reads too.
fn can_be_allowed(diagnostic: &Diagnostic) -> bool {
    let others =
        [Code::SHIFT_REDUCE, Code::REDUCE_REDUCE, Code::UNKNOWN_CODE, Code::TOO_MANY_DIAGNOSTICS];
    diagnostic.severity != Severity::Error && !others.contains(&diagnostic.code)
}

fn reader_fix(analysis: &Analysis, diagnostic: &Diagnostic) -> Option<Fix> {
    let problems = analysis.syntax().problems.iter();
    let mut same =
        problems.filter(|it| it.range == diagnostic.range && diagnostic.code == it.kind.into());
    same.find_map(|it| it.fix.clone())
}

/// One fix may answer several diagnostics, as for each use of an undefined symbol.
fn merged(offers: Vec<Offer>) -> Vec<Offer> {
    let mut distinct: Vec<Offer> = Vec::new();
    for offer in offers {
        match distinct.iter_mut().find(|it| it.fix == offer.fix) {
            Some(known) => known.answers.extend(offer.answers),
            None => distinct.push(offer),
        }
    }
    distinct
}
