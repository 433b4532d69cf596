//! Why a conflict is there, with examples.

pub(crate) mod classes;
pub(crate) mod consequence;
pub(crate) mod drawing;
mod json;
mod kinds;
pub(crate) mod precedence;
mod sections;
#[cfg(test)]
mod tests;
pub(crate) mod trace;
pub(crate) mod transformation;
pub(crate) mod why;
mod words;

use lr_analysis::explain::{Cause, Explanation, explain_some};
use lr_analysis::sentences::lost_inputs;
use lr_analysis::{Conflict, TooLarge};
use text_size::TextSize;

pub(crate) use json::json;
pub(crate) use sections::{Grouping, sections};
pub(crate) use words::Case;

use self::consequence::Consequences;
use crate::db::names::Names;
use crate::db::{Analysis, Automaton};
use crate::lines::Lines;
use crate::markup::Page;
use crate::phrases;

/// How many explanations a view in the editor shows.
const MOST_SECTIONS: usize = 500;

#[derive(Debug, thiserror::Error)]
#[error("the conflicts are too large to explain: {0}")]
pub(crate) struct Unexplained(TooLarge);

/// One for each conflict of the tables. The first call searches.
pub(crate) fn all(analysis: &Analysis) -> Result<&[Explanation], Unexplained> {
    analysis.explanations().map_err(Unexplained)
}

/// One line for the diagnostic about the conflicts with these indices, if the search has ended.
pub(crate) fn example(
    analysis: &Analysis,
    parser: &Automaton,
    members: &[usize],
) -> Option<String> {
    let (all, names) = (found(analysis, parser)?, Names::of(analysis).ok()?);
    let index = gravest(&Consequences::new(analysis).ok()?, all, members);
    let conflict = &parser.tables.conflicts()[index];
    let summary = Case::new(names, parser, conflict, &all[index]).summary();
    // What is proved of one conflict must not read as a claim about the others.
    Some(match members.iter().all(|&it| all[it].cause == all[index].cause) {
        true => summary,
        false => format!(
            "On {} in state {}: {summary}",
            names.symbol(conflict.token),
            conflict.state.index()
        ),
    })
}

/// The conflict that stands for a group: the one that does harm on the shortest input, or else an
/// ambiguous one, if there is any.
fn gravest<'a>(
    consequences: &Consequences<'a>,
    all: &'a [Explanation],
    members: &[usize],
) -> usize {
    let rank = |&it: &usize| (consequences.rank(it, all), all[it].cause != Cause::Ambiguous);
    members.iter().copied().min_by_key(rank).unwrap_or(members[0])
}

/// "57 lose input", for all the conflicts, if there are any and the search has ended.
pub(crate) fn harm(analysis: &Analysis) -> Option<String> {
    let all = found(analysis, analysis.automaton().ok()?).filter(|it| !it.is_empty())?;
    Some(Consequences::new(analysis).ok()?.tally(&Vec::from_iter(0..all.len()), all))
}

/// Explains one conflict of a group, without waiting for the search for all the others.
pub(crate) fn hover(analysis: &Analysis, parser: &Automaton, group: usize) -> Page {
    let (members, mut page) = (&parser.groups[group].conflicts, Page::default());
    let (Ok(names), Ok(consequences)) = (Names::of(analysis), Consequences::new(analysis)) else {
        return page;
    };
    let shown =
        found(analysis, parser).map_or(members[0], |all| gravest(&consequences, all, members));
    let conflict = &parser.tables.conflicts()[shown];
    let lost = match parser.is_explained() {
        true => analysis.losses()[shown].clone(),
        false => {
            let only = std::slice::from_ref(conflict);
            lost_inputs(&names.parser(&parser.tables), only, &|| analysis.poll()).remove(0)
        }
    };
    let explanation = match found(analysis, parser) {
        Some(all) => Ok(all[shown].clone()),
        None => alone(analysis, parser, conflict),
    };
    match explanation {
        Ok(it) => {
            page.paragraph(consequences.prose(consequences.of(conflict, &it, lost.as_ref())));
            page.append(
                Case::new(names, parser, conflict, &it).hover(&Lines::new(analysis.text())),
            );
        }
        Err(reason) => page.paragraph(refusal(&reason)),
    }
    if let Some(all) = found(analysis, parser)
        && members.iter().any(|&it| all[it].cause != all[members[0]].cause)
    {
        let tally = words::tally(members.iter().map(|&it| all[it].cause));
        page.paragraph(format!(
            "Of the {} on this rule: {tally}.",
            phrases::count(members.len(), "conflict")
        ));
    }
    page
}

/// The conflicts at `offset`, or all of them.
pub(crate) fn page(analysis: &Analysis, parser: &Automaton, offset: Option<TextSize>) -> Page {
    let chosen = conflicts_at(analysis, parser, offset);
    let grouping = Grouping::Alike { most: MOST_SECTIONS };
    sections(analysis, parser, &chosen, grouping).unwrap_or_else(|reason| {
        let mut page = Page::default();
        page.paragraph(refusal(&reason));
        page
    })
}

/// The indices of the conflicts that reduce the alternative at `offset`, or of all if none does.
pub(crate) fn conflicts_at(
    analysis: &Analysis,
    parser: &Automaton,
    offset: Option<TextSize>,
) -> Vec<usize> {
    let conflicts = parser.tables.conflicts();
    let mut here = Vec::new();
    if let (Some(offset), Ok(names)) = (offset, Names::of(analysis)) {
        let at_offset = |&rule: &_| names.range(rule).contains_inclusive(offset);
        here.extend((0..conflicts.len()).filter(|&it| conflicts[it].rules.iter().any(at_offset)));
    }
    if here.is_empty() { (0..conflicts.len()).collect() } else { here }
}

/// Only if the search has ended.
fn found<'a>(analysis: &'a Analysis, parser: &Automaton) -> Option<&'a [Explanation]> {
    parser.is_explained().then(|| analysis.explanations().ok())?
}

fn alone(
    analysis: &Analysis,
    parser: &Automaton,
    conflict: &Conflict,
) -> Result<Explanation, Unexplained> {
    let (only, poll) = (std::slice::from_ref(conflict), || analysis.poll());
    let found = explain_some(&parser.tables, only, analysis.error_token(), &poll, &mut |_| ());
    Ok(found.map_err(Unexplained)?.remove(0))
}

fn refusal(reason: &Unexplained) -> String {
    phrases::capitalized(&format!("{reason}."))
}
