//! Inlining a nonterminal, and extracting symbols into a new one.

use grammar_syntax::{Edit, Fix, Role, SymbolKind, TextRange};
use lr_analysis::sentences::Effort;

use super::effect::Comparison;
use super::trial::Version;
use crate::db::Analysis;
use crate::db::trials::Trial;
use crate::phrases;
use crate::rewrite::{Refusal, Source, Timing, body};

type Refactoring = Result<Fix, Refused>;

/// A refactoring that applies to a place, but cannot be done.
#[derive(Clone)]
pub(crate) struct Refused {
    pub(crate) title: String,
    pub(crate) reason: String,
}

/// On a use of a nonterminal, inlines that use. On its rule's name, inlines all.
pub(crate) fn inline(analysis: &Analysis, range: TextRange) -> Option<Refactoring> {
    let (syntax, source) = (analysis.syntax(), Source::of(analysis));
    let found = syntax.occurrence_at(range.start()).filter(|it| it.range.contains_range(range))?;
    let symbol = &syntax[found.symbol];
    if !matches!(symbol.kind, SymbolKind::Nonterminal | SymbolKind::Macro) {
        return None;
    }
    let mut sites = source.sites(&[found.symbol]);
    let scope = match found.role {
        Role::Definition if sites.len() > 1 => " everywhere",
        Role::Use if sites.len() > 1 => " here",
        Role::Definition | Role::Use => "",
        _ => return None,
    };
    if found.role == Role::Use {
        sites.retain(|&(host, index)| {
            syntax[host].elements[index].range.contains_range(found.range)
        });
    }
    let title = format!("Inline `{}`{scope}", symbol.name);
    sites.first()?;
    Some(analysis.remembered(Trial::Inline(found.range), || {
        let inlined =
            source.inline(&sites, Timing::Same).or_else(|_| source.inline(&sites, Timing::Later));
        let later =
            if matches!(inlined, Ok((_, true))) { ", running its action later" } else { "" };
        checked(analysis, title + later, inlined.map(|it| it.0))
    }))
}

/// Extracts the symbols that `range` covers, which are in one alternative.
pub(crate) fn extract(analysis: &Analysis, range: TextRange) -> Option<Refactoring> {
    let syntax = analysis.syntax();
    let alternative = &syntax[syntax.alternative_at(range.start())?];
    let elements = body(alternative);
    let start = elements.partition_point(|it| it.range.end() <= range.start());
    let indices = start..elements.partition_point(|it| it.range.start() < range.end());
    let is_covered = |index: usize| range.contains_range(elements[index].range);
    if indices.is_empty()
        || !indices.clone().all(is_covered)
        || !alternative.extent.contains_range(range)
    {
        return None;
    }
    let covered = elements[indices.start].range.cover(elements[indices.end - 1].range);
    let work = || match Source::of(analysis).extract(alternative, indices) {
        Ok((name, edits)) => checked(analysis, format!("Extract into `{name}`"), Ok(edits)),
        Err(refusal) => {
            checked(analysis, "Extract into a new nonterminal".to_owned(), Err(refusal))
        }
    };
    Some(analysis.remembered(Trial::Extract(covered), work))
}

/// Tries the edits, and adds to the title what they do to the conflicts and to input.
fn checked(analysis: &Analysis, title: String, edits: Result<Vec<Edit>, Refusal>) -> Refactoring {
    let tried = edits.and_then(|edits| {
        let before = Version::of(analysis).ok_or("the grammar has errors")?;
        before.attempt(edits, |after| {
            let found = Comparison::of(&before, after, Effort::Quick);
            if found.lost.is_some() {
                return Err("the parser would then reject input that it accepts now");
            }
            let (old, new) = (before.conflict_count(), after.conflict_count());
            let change = phrases::count(old.abs_diff(new), "conflict");
            let notes = [
                (new < old).then(|| format!("removes {change}")),
                (new > old).then(|| format!("adds {change}")),
                found.gained.map(|_| "accepts more".to_owned()),
                found.regrouped.map(|_| "regroups some input".to_owned()),
            ];
            let notes = Vec::from_iter(notes.into_iter().flatten()).join(", ");
            Ok(if notes.is_empty() { notes } else { format!(" ({notes})") })
        })
    });
    match tried {
        Ok((edits, effect)) => Ok(Fix { title: title + &effect, edits }),
        Err(refusal) => Err(Refused { title, reason: phrases::capitalized(refusal) + "." }),
    }
}
