//! Why a conflict is there, with examples.

pub(crate) mod classes;
mod drawing;
mod json;
mod kinds;
mod sections;
#[cfg(test)]
mod tests;
pub(crate) mod trace;
pub(crate) mod why;
mod words;

use std::sync::OnceLock;

use grammar_syntax::Origin;
use lr_analysis::explain::{Cause, Explanation, explain, explain_some};
use lr_analysis::{Conflict, Symbol, TooLarge};
use text_size::TextSize;

pub(crate) use json::json;
pub(crate) use sections::{Grouping, sections};
pub(crate) use words::Case;

use crate::db::names::Names;
use crate::db::{Analysis, Parser};
use crate::lines::Lines;
use crate::markup::Page;
use crate::phrases;

/// How many explanations a view in the editor shows.
const MOST_SECTIONS: usize = 500;

/// The explanations for one set of tables, once they have been found.
#[derive(Default)]
pub(crate) struct Cache(OnceLock<Result<Vec<Explanation>, TooLarge>>);

#[derive(Debug, thiserror::Error)]
#[error("the conflicts are too large to explain: {0}")]
pub(crate) struct Unexplained(TooLarge);

/// One for each conflict of the tables. A search, if it is needed, tells `progress` how many are done.
pub(crate) fn all<'p>(
    analysis: &Analysis,
    parser: &'p Parser,
    progress: &mut dyn FnMut(usize),
) -> Result<&'p [Explanation], Unexplained> {
    let search = || explain(&parser.tables, error_token(analysis), &|| analysis.poll(), progress);
    parser.explanations.0.get_or_init(search).as_deref().map_err(|&it| Unexplained(it))
}

/// Whether [`all`] has nothing left to do.
pub(crate) fn is_ready(parser: &Parser) -> bool {
    parser.explanations.0.get().is_some()
}

/// One line for the diagnostic about the conflicts with these indices, if the search has ended.
pub(crate) fn example(analysis: &Analysis, parser: &Parser, members: &[usize]) -> Option<String> {
    let (all, names) = (found(parser)?, Names::of(analysis).ok()?);
    let index = gravest(all, members);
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

/// The conflict that stands for a group: an ambiguous one, if there is any.
fn gravest(all: &[Explanation], members: &[usize]) -> usize {
    members.iter().copied().find(|&it| all[it].cause == Cause::Ambiguous).unwrap_or(members[0])
}

/// Explains one conflict of a group, without waiting for the search for all the others.
pub(crate) fn hover(analysis: &Analysis, parser: &Parser, group: usize) -> Page {
    let (members, mut page) = (&parser.groups[group].conflicts, Page::default());
    let shown = found(parser).map_or(members[0], |all| gravest(all, members));
    let (Ok(names), conflict) = (Names::of(analysis), &parser.tables.conflicts()[shown]) else {
        return page;
    };
    let explanation = match found(parser) {
        Some(all) => Ok(all[shown].clone()),
        None => alone(analysis, parser, conflict),
    };
    match explanation {
        Ok(it) => {
            page = Case::new(names, parser, conflict, &it).hover(&Lines::new(analysis.text()))
        }
        Err(reason) => page.paragraph(refusal(&reason)),
    }
    if let Some(all) = found(parser)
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
pub(crate) fn page(analysis: &Analysis, parser: &Parser, offset: Option<TextSize>) -> Page {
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
    parser: &Parser,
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

fn found(parser: &Parser) -> Option<&[Explanation]> {
    parser.explanations.0.get()?.as_deref().ok()
}

fn alone(
    analysis: &Analysis,
    parser: &Parser,
    conflict: &Conflict,
) -> Result<Explanation, Unexplained> {
    let (only, poll) = (std::slice::from_ref(conflict), || analysis.poll());
    let found = explain_some(&parser.tables, only, error_token(analysis), &poll, &mut |_| ());
    Ok(found.map_err(Unexplained)?.remove(0))
}

fn refusal(reason: &Unexplained) -> String {
    phrases::capitalized(&format!("{reason}."))
}

fn error_token(analysis: &Analysis) -> Option<Symbol> {
    let names = Names::of(analysis).ok()?;
    names.grammar.tokens().find(|&token| {
        let symbol = &names.syntax[names.lowered.id(token)];
        symbol.origin == Origin::BuiltIn && symbol.name == "error"
    })
}
