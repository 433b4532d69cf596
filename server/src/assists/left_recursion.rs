//! Making a right-recursive list left-recursive, so that the parser's stack stays short.

use grammar_syntax::{Fix, TextRange};
use lr_analysis::sentences::Effort;

use super::conflicts::caveat_words;
use super::effect::Comparison;
use super::trial::Version;
use crate::db::Analysis;
use crate::db::trials::Trial;
use crate::rewrite::Caveat;

/// For the list whose rule holds `range`, unless that would bring a conflict or lose input.
pub(super) fn turn(analysis: &Analysis, range: TextRange) -> Option<Fix> {
    analysis.remembered(Trial::Turn(range), || tried(analysis, range))
}

fn tried(analysis: &Analysis, range: TextRange) -> Option<Fix> {
    let before = Version::of(analysis)?;
    let (source, syntax) = (before.source(), analysis.syntax());
    let list = syntax[syntax.rule_at(range.start())?].lhs;
    let is_no_worse = |after: &Version| {
        let is_good = after.conflict_count() <= before.conflict_count()
            && Comparison::of(&before, after, Effort::Quick).lost.is_none();
        is_good.then_some(()).ok_or("the parser would be worse")
    };
    let (edits, ()) = before.attempt(source.turn_list(list)?, is_no_worse).ok()?;
    let title = format!("Make `{}` left-recursive", syntax[list].name);
    Some(match source.has_actions(list) {
        true => {
            Fix { title: format!("{title} ({})", caveat_words(Caveat::OrderReverses).0), edits }
        }
        false => Fix { title, edits },
    })
}
