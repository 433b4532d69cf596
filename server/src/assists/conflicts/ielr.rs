//! Building the tables by a stronger method.

use lr_analysis::Method;

use super::candidate::{Candidate, Promise};
use super::titles::Title;
use crate::assists::trial::Version;
use crate::rewrite::replace;

pub(super) fn candidate(version: &Version, group: &crate::db::ConflictGroup) -> Option<Candidate> {
    let (source, analysis) = (version.source(), version.analysis);
    // Merging states never makes a conflict with a shift.
    let can_help = match analysis.method() {
        Method::Lalr => version.parser.conflicts_of(group).any(|it| it.rules.len() > 1),
        method => method < Method::Lalr,
    };
    let line =
        source.spelling().use_ielr.filter(|_| can_help && analysis.settings().method.is_none())?;
    let edit = match source.syntax.options.method {
        Some((_, range)) => replace(range, line),
        None => source.declare(line),
    };
    let ways = vec![(format!("Declares `{line}`."), vec![edit])];
    Some(Candidate::new(Title::Deed("Switch to IELR(1)".to_owned()), ways, Promise::NoNewConflict))
}
