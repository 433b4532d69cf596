//! Inlining a nonterminal, and extracting symbols into a new one.

use grammar_syntax::{Edit, Fix, Role, SymbolId, SymbolKind, TextRange};

use super::language;
use super::trial::Version;
use crate::db::Analysis;
use crate::phrases;
use crate::rewrite::{Refusal, Source, body};

type Refactoring = Result<Fix, Refused>;

/// A refactoring that applies to a place, but cannot be done.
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
    (!sites.is_empty()).then(|| checked(analysis, title, Some(found.symbol), source.inline(&sites)))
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
    Some(match Source::of(analysis).extract(alternative, indices) {
        Ok((name, edits)) => checked(analysis, format!("Extract into `{name}`"), None, Ok(edits)),
        Err(refusal) => {
            checked(analysis, "Extract into a new nonterminal".to_owned(), None, Err(refusal))
        }
    })
}

/// Tries the edits, and adds to the title what they do to the conflicts.
fn checked(
    analysis: &Analysis,
    title: String,
    inlined: Option<SymbolId>,
    edits: Result<Vec<Edit>, Refusal>,
) -> Refactoring {
    let tried = edits.and_then(|edits| {
        let before = Version::original(analysis).ok_or("the grammar has errors")?;
        before.attempt(edits, |after| {
            if language::differ(&before, after, inlined) {
                return Err("precedence would then let the parser accept other input");
            }
            let (old, new) = (before.conflict_count(), after.conflict_count());
            let change = phrases::count(old.abs_diff(new), "conflict");
            Ok(match new.cmp(&old) {
                std::cmp::Ordering::Less => format!(" (removes {change})"),
                std::cmp::Ordering::Equal => String::new(),
                std::cmp::Ordering::Greater => format!(" (adds {change})"),
            })
        })
    });
    match tried {
        Ok((edits, effect)) => Ok(Fix { title: title + &effect, edits }),
        Err(refusal) => Err(Refused { title, reason: phrases::capitalized(refusal) + "." }),
    }
}
