//! Ranking operators where precedence is written on the alternatives, as in LALRPOP.

use std::collections::BTreeMap;

use grammar_syntax::{AlternativeId, Associativity, Change};

use super::{shapes, usual};
use crate::assists::conflicts::Standing;
use crate::assists::conflicts::candidate::{Candidate, Promise};
use crate::assists::conflicts::titles::Title;
use crate::assists::trial::Version;
use crate::db::{ConflictGroup, ConflictKind};

/// Ranks all operators of the group's nonterminal at once, since one level needs the others.
pub(in crate::assists::conflicts) fn alternatives(
    version: &Version,
    group: &ConflictGroup,
) -> Option<Candidate> {
    let (names, source) = (version.names, version.source());
    if !source.has_writer() || !source.spelling().levels.is_empty() {
        return None;
    }
    let lhs = names.grammar.lhs(group.rules[0]);
    let (mut ranks, mut conflicts) = (BTreeMap::new(), Vec::new());
    for group in version.parser.groups.iter().take(usual::MOST_GROUPS) {
        let (ConflictKind::ShiftReduce, &[rule]) = (group.kind, &group.rules[..]) else { continue };
        if names.grammar.lhs(rule) == lhs && !shapes::operators_of(version, group).is_empty() {
            let rank = (usual::rank_of_rule(version, rule), usual::associativity(names, rule));
            // An alternative with an inlined operator stands for rules of several ranks.
            let known = ranks.entry(names.production(rule).alternative?).or_insert(rank);
            known.0 = known.0.filter(|_| *known == rank);
            conflicts.extend_from_slice(&group.conflicts);
        }
    }
    let is_customary = ranks.values().all(|it| it.0.is_some());
    let mut levels = BTreeMap::<usize, (Associativity, Vec<AlternativeId>)>::new();
    for (order, (id, (rank, associativity))) in ranks.into_iter().rev().enumerate() {
        let place = rank.filter(|_| is_customary).unwrap_or(order);
        levels.entry(place).or_insert((associativity, Vec::new())).1.push(id);
    }
    let edits = source.write(Change::RankAlternatives(&Vec::from_iter(levels.into_values())))?;
    let (title, standing) = match is_customary {
        true => ("Give the operators their usual precedence", Standing::Customary),
        false => ("Rank the operators as they are written, the first tightest", Standing::Unusual),
    };
    let writes = format!("Puts the alternatives of `{}` on levels.", names.symbol(lhs));
    let all = version.parser.tables.conflicts();
    let counts = conflicts.iter().map(|&it| all[it].counts);
    let cured: usize = counts.map(|it| it.shift_reduce + it.reduce_reduce).sum();
    let remaining = version.conflict_count().saturating_sub(cured);
    let promise = Promise::Cures { conflicts, remaining, turns: false };
    let candidate = Candidate::new(Title::Whole(title.to_owned()), vec![(writes, edits)], promise);
    Some(Candidate { standing, ..candidate })
}
