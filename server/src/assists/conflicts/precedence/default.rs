//! Settling conflicts by precedence as the parser settles them now: by shifting, or in what a cure
//! leaves, also by reducing.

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
    declared(version, group, losing, &[", as the parser does now", ", as now"])
}

/// For an author who does without the input that the group loses. Unlike `%expect`, it is written
/// at the rule, and cannot come to cover another conflict.
pub(in crate::assists::conflicts) fn giving_up(
    version: &Version,
    group: &ConflictGroup,
) -> Option<Candidate> {
    let candidate = declared(version, group, &[], &[", and go on losing input"])?;
    Some(Candidate { promise: Promise::GivesUp, standing: Standing::GivesUp, ..candidate })
}

fn declared(
    version: &Version,
    group: &ConflictGroup,
    losing: &[usize],
    endings: &[&str],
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
    let (ahead, lhs) = (names.symbol(first.token), names.symbol(names.grammar.lhs(rule)));
    let mut deeds = Vec::new();
    if let (Some(Shape::Dangling(opener)), [_]) = (shape, &tokens[..]) {
        deeds.push(format!("Bind {ahead} to the nearest {}", names.symbol(opener)));
    }
    let rival = if names.grammar.rhs(rule).is_empty() { "an empty" } else { "ending" };
    if tokens.len() <= 2 {
        let read = Vec::from_iter(tokens.iter().map(|&it| names.symbol(it))).join(" or ");
        deeds.push(format!("Prefer reading {read} to {rival} `{lhs}`"));
    }
    deeds.push(format!("Prefer reading on to {rival} `{lhs}`"));
    let title =
        fitting(deeds.iter().flat_map(|deed| endings.iter().map(move |it| format!("{deed}{it}"))));
    let is_unusual = matches!(shape, Some(Shape::Operator(_)))
        && (usual::grouping(version, rule, first.token) == Some(Grouping::Left)
            || shapes::hides_operators(names.grammar, rule));
    let standing = if is_unusual { Standing::Unusual } else { Standing::Plain };
    let ways = settling(version, &harmless, true);
    Some(Candidate { standing, ..Candidate::new(Title::Whole(title), ways, Promise::KeepsDefault) })
}

/// Ways to let the shift win in these conflicts, or else the one reduction that each has. They differ
/// in what they do to other conflicts.
pub(in crate::assists::conflicts) fn settling(
    version: &Version,
    indices: &[usize],
    by_shifting: bool,
) -> Vec<(String, Vec<Edit>)> {
    let (names, all, ladder) =
        (version.names, version.parser.tables.conflicts(), Ladder::new(version.source()));
    let rules = BTreeSet::from_iter(indices.iter().map(|&it| all[it].rules[0]));
    let tokens = BTreeSet::from_iter(indices.iter().map(|&it| names.lowered.id(all[it].token)));
    let level_of = |token: SymbolId| names.syntax[token].precedence.map(|it| it.level);
    let handles = rules.iter().map(|&it| Handle::against(version, it, &tokens, by_shifting));
    let Some(handles) = handles.collect::<Option<Vec<Handle>>>() else { return Vec::new() };

    let level = |mut tokens: Vec<String>| {
        tokens.dedup();
        (!tokens.is_empty()).then_some(Level { associativity: Associativity::Unspecified, tokens })
    };
    let unranked = handles.iter().filter(|it| it.token.and_then(level_of).is_none());
    let of_rules = level(unranked.map(|it| it.written.clone()).collect());
    let unranked = tokens.iter().filter(|&&it| level_of(it).is_none());
    let of_tokens = level(unranked.map(|&it| ladder.source.written(it).to_owned()).collect());
    let ranked = |token: SymbolId| Some((level_of(token)?, token));
    let mut sides = [
        (of_rules, Vec::from_iter(handles.iter().filter_map(|it| ranked(it.token?)))),
        (of_tokens, Vec::from_iter(tokens.iter().filter_map(|&it| ranked(it)))),
    ];
    if !by_shifting {
        sides.reverse();
    }
    let [(of_losers, losers), (of_winners, winners)] = sides;

    let low = losers.iter().max().map_or(Place::Loosest, |it| Place::TighterThan(it.1));
    let beside = winners.iter().min().map_or(Place::Tightest, |it| Place::LooserThan(it.1));
    let mut plans = Vec::new();
    for places in [[beside, beside], [Place::Loosest, low], [Place::Loosest, Place::Tightest]] {
        let levels = [&of_losers, &of_winners].into_iter().zip(places);
        let levels =
            Vec::from_iter(levels.filter_map(|(level, place)| Some((level.clone()?, place))));
        let parts: Option<Vec<_>> = (levels.chunk_by(|a, b| ladder.is_one_gap(a.1, b.1)))
            .map(|same| ladder.add(&Vec::from_iter(same.iter().map(|it| it.0.clone())), same[0].1))
            .collect();
        let (words, edits): (Vec<String>, Vec<Vec<Edit>>) = parts.into_iter().flatten().unzip();
        let edits =
            [edits.concat(), handles.iter().filter_map(|it| it.annotation.clone()).collect()]
                .concat();
        if !words.is_empty() && plans.iter().all(|it: &(String, Vec<Edit>)| it.1 != edits) {
            let marks = handles.iter().find(|it| it.annotation.is_some());
            let marks =
                marks.map(|it| format!(" Gives the rule the precedence of `{}`.", it.written));
            plans.push((
                words.join(" ").replace(". Declares", ", and") + &marks.unwrap_or_default(),
                edits,
            ));
        }
    }
    plans
}
