//! Declaring that the parser shifts where it does so by default, if that loses no input.

use std::collections::BTreeSet;

use grammar_syntax::{Associativity, Edit, SymbolId};

use super::handle::Handle;
use super::ladder::{Ladder, Level, Place};
use super::shapes::{self, Grouping, Shape};
use super::usual;
use crate::assists::conflicts::Standing;
use crate::assists::conflicts::candidate::{Candidate, Promise};
use crate::assists::conflicts::titles::{Title, fitting};
use crate::assists::trial::Version;
use crate::db::{ConflictGroup, ConflictKind};

/// For the tokens of the group on which none of the `losing` conflicts is.
pub(in crate::assists::conflicts) fn default(
    version: &Version,
    group: &ConflictGroup,
    losing: &[usize],
) -> Option<Candidate> {
    let (ConflictKind::ShiftReduce, &[rule]) = (group.kind, &group.rules[..]) else { return None };
    let (names, all) = (version.names, version.parser.tables.conflicts());
    let is_harmless = |&index: &usize| {
        losing.iter().all(|&it| all[it].token != all[index].token)
            && shapes::allows(version, &all[index], Grouping::Right)
    };
    let harmless: Vec<usize> = group.conflicts.iter().copied().filter(is_harmless).collect();
    let first = &all[*harmless.first()?];
    let tokens = Vec::from_iter(BTreeSet::from_iter(harmless.iter().map(|&it| all[it].token)));
    let shape = Shape::of(version, first);
    let title = match shape {
        Some(Shape::Dangling(opener)) if tokens.len() == 1 => {
            format!(
                "Bind {} to the nearest {}, as the parser does now",
                names.symbol(first.token),
                names.symbol(opener)
            )
        }
        _ => fitting([3, 1].map(|most| {
            format!("Declare that {} shifted here, as now", shifted(version, &tokens, most))
        })),
    };
    let is_unusual = matches!(shape, Some(Shape::Operator(_)))
        && (usual::grouping(version, rule, first.token) == Some(Grouping::Left)
            || shapes::hides_operators(names.grammar, rule));
    let standing = if is_unusual { Standing::Unusual } else { Standing::Plain };
    let ways = shifting(version, &harmless);
    Some(Candidate { standing, ..Candidate::new(Title::Whole(title), ways, Promise::KeepsDefault) })
}

fn shifted(version: &Version, tokens: &[lr_analysis::Symbol], most: usize) -> String {
    format!("{} {}", version.names.list(tokens, most), if tokens.len() == 1 { "is" } else { "are" })
}

/// Ways to let the shift win in these conflicts, each of which has one reduction. They differ in
/// what they do to other conflicts.
pub(in crate::assists::conflicts) fn shifting(
    version: &Version,
    indices: &[usize],
) -> Vec<(String, Vec<Edit>)> {
    let (names, all, ladder) =
        (version.names, version.parser.tables.conflicts(), Ladder::new(version.source()));
    let rules = BTreeSet::from_iter(indices.iter().map(|&it| all[it].rules[0]));
    let tokens = BTreeSet::from_iter(indices.iter().map(|&it| names.lowered.id(all[it].token)));
    let level_of = |token: SymbolId| names.syntax[token].precedence.map(|it| it.level);
    let handles = rules.iter().map(|&it| Handle::of_yielding(version, it, *tokens.first()?));
    let Some(handles) = handles.collect::<Option<Vec<Handle>>>() else { return Vec::new() };

    let level = |mut tokens: Vec<String>| {
        tokens.dedup();
        (!tokens.is_empty()).then_some(Level { associativity: Associativity::Unspecified, tokens })
    };
    let unranked = handles.iter().filter(|it| it.token.and_then(level_of).is_none());
    let of_rules = level(unranked.map(|it| it.written.clone()).collect());
    let unranked = tokens.iter().filter(|&&it| level_of(it).is_none());
    let of_tokens = level(unranked.map(|&it| ladder.source.written(it).to_owned()).collect());
    let loosest_token = tokens.iter().filter_map(|&it| Some((level_of(it)?, it))).min();
    let tightest_rule =
        handles.iter().filter_map(|it| Some((level_of(it.token?)?, it.token?))).max();

    let low = tightest_rule.map_or(Place::Loosest, |it| Place::TighterThan(it.1));
    let beside = loosest_token.map_or(Place::Tightest, |it| Place::LooserThan(it.1));
    let mut plans = Vec::new();
    for places in [[beside, beside], [Place::Loosest, low], [Place::Loosest, Place::Tightest]] {
        let parts = [&of_rules, &of_tokens].into_iter().zip(places);
        let parts = parts.filter_map(|(level, place)| Some((level.as_ref()?, place)));
        let parts: Option<Vec<_>> =
            parts.map(|(level, place)| ladder.add(std::slice::from_ref(level), place)).collect();
        let (words, edits): (Vec<String>, Vec<Vec<Edit>>) = parts.into_iter().flatten().unzip();
        let edits =
            [edits.concat(), handles.iter().filter_map(|it| it.annotation.clone()).collect()]
                .concat();
        if !words.is_empty() && plans.iter().all(|it: &(String, Vec<Edit>)| it.1 != edits) {
            plans.push((words.join(" ").replace(". Declares", ", and"), edits));
        }
    }
    plans
}
