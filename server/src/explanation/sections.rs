//! A page of many explanations.

use std::collections::BTreeSet;

use lr_analysis::Conflict;
use rustc_hash::FxHashMap;

use super::consequence::Consequences;
use super::{Case, Unexplained, all, words};
use crate::db::names::Names;
use crate::db::{Analysis, Automaton, ConflictKind};
use crate::lines::Lines;
use crate::markup::Page;
use crate::phrases;

const MOST_LISTED: usize = 12;

#[derive(Clone, Copy)]
pub(crate) enum Grouping {
    /// Conflicts with the same actions, cause, kind and harm share a section, of which `most` are shown.
    Alike {
        most: usize,
    },
    Each,
}

/// `chosen` are indices into the tables' conflicts. Those that do harm come first.
pub(crate) fn sections(
    analysis: &Analysis,
    automaton: &Automaton,
    chosen: &[usize],
    grouping: Grouping,
) -> Result<Page, Unexplained> {
    let mut page = Page::default();
    let (Ok(names), Ok(consequences), [_, ..]) =
        (Names::of(analysis), Consequences::new(analysis), chosen)
    else {
        page.paragraph(match analysis.end_of_stream_conflicts() {
            [] => "No conflicts.",
            _ => "There is only an end-of-stream conflict, which the diagnostics describe.",
        });
        return Ok(page);
    };
    let (conflicts, explanations) = (automaton.tables.conflicts(), all(analysis)?);
    let case = |index: usize| Case::new(names, automaton, &conflicts[index], &explanations[index]);
    let ranks: FxHashMap<usize, usize> =
        chosen.iter().map(|&it| (it, consequences.rank(it, explanations))).collect();
    let is_harmless = |index: usize| ranks[&index] == usize::MAX;
    let (mut groups, most) = match grouping {
        Grouping::Each => (chosen.iter().map(|&it| vec![it]).collect(), usize::MAX),
        Grouping::Alike { most } => {
            let mut alike = FxHashMap::<_, Vec<usize>>::default();
            for &index in chosen {
                let Conflict { rules, shift, .. } = &conflicts[index];
                let key = (rules, shift, explanations[index].cause, case(index).kind_name());
                alike.entry((key, is_harmless(index))).or_default().push(index);
            }
            (alike.into_values().collect::<Vec<_>>(), most)
        }
    };
    groups.iter_mut().for_each(|it| it.sort_by_key(|index| ranks[index]));
    groups.sort_by_key(|it| {
        (is_harmless(it[0]), names.range(conflicts[it[0]].rules[0]).start(), it[0])
    });

    let lines = Lines::new(analysis.text());
    for group in groups.iter().take(most) {
        analysis.poll();
        let members: Vec<&Conflict> = group.iter().map(|&it| &conflicts[it]).collect();
        let mut section = heading(names, &lines, &members);
        section.paragraph(consequences.prose(consequences.at(group[0], explanations)));
        section.append(case(group[0]).page(&lines));
        page.section(section);
    }
    let mut closing = Page::default();
    if groups.len() > most {
        closing.paragraph(format!(
            "Only the first {most} of {} are shown.",
            phrases::count(groups.len(), "explanation")
        ));
    }
    if chosen.len() > 1 {
        let tally = words::tally(chosen.iter().map(|&it| explanations[it].cause));
        closing.paragraph(format!(
            "{}: {tally}. Of these, {}.",
            phrases::count(chosen.len(), "conflict"),
            consequences.tally(chosen, explanations)
        ));
    }
    page.section(closing);
    Ok(page)
}

/// Names the first conflict, which is the one explained, and lists the others.
fn heading(names: Names, lines: &Lines, members: &[&Conflict]) -> Page {
    let (first, mut page) = (members[0], Page::default());
    let kinds = ConflictKind::ALL.into_iter().filter(|it| it.of(first.counts) > 0);
    let kinds = kinds.map(ConflictKind::title).collect::<Vec<_>>().join(" and ");
    let line = lines.line(names.range(first.rules[0]).start());
    let (token, state) = (names.symbol(first.token), first.state.index());
    page.heading(format!("Line {line}: {kinds} conflict on {token} in state {state}"));
    if let [_, others @ ..] = members
        && !others.is_empty()
    {
        let tokens = Vec::from_iter(BTreeSet::from_iter(others.iter().map(|it| it.token)));
        let states = Vec::from_iter(BTreeSet::from_iter(others.iter().map(|it| it.state)));
        let (tokens, states) =
            (names.list(&tokens, MOST_LISTED), phrases::states(&states, MOST_LISTED));
        page.paragraph(format!(
            "{} more like it: on {tokens} in {states}.",
            phrases::thousands(others.len())
        ));
    }
    page
}
