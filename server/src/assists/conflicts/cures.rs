//! The cures that the search finds for the rules, written as text.

use grammar_syntax::Edit;
use lr_analysis::cures::{Alternative, Cure, Leftover, Part, Step};
use lr_analysis::sentences::{Effort, lost_inputs};

use super::candidate::{Candidate, Plan, Promise};
use super::titles::{Title, fitting, quoted, still_rejects};
use super::{ConflictFix, Standing, precedence};
use crate::assists::effect::Comparison;
use crate::assists::trial::Version;
use crate::phrases;
use crate::rewrite::{Rewriting, difference, joined};

/// Of the cures that leave conflicts to precedence, only the shortest few are written out.
const MOST_UNFINISHED: usize = 2;

/// A cure that leaves conflicts to precedence is only worth it if it recovers some lost
/// input, or if it is what lets operators have a precedence.
pub(super) fn fixes(
    before: &Version,
    group: usize,
    loses_input: bool,
    check: &dyn Fn(Candidate) -> Option<ConflictFix>,
) -> Vec<ConflictFix> {
    let (whole, unfinished): (Vec<_>, Vec<_>) =
        before.analysis.cures(group).iter().partition(|it| it.leftovers.is_empty());
    let fix = |cure| candidate(before, group, cure).and_then(check);
    let mut fixes = Vec::from_iter(whole.into_iter().filter_map(fix));
    if fixes.is_empty() {
        let worthwhile =
            unfinished.into_iter().filter(|it| loses_input || inlines_operators(before, it));
        let is_worth_it = |it: &ConflictFix| it.recovers || it.standing == Standing::Customary;
        fixes.extend(worthwhile.take(MOST_UNFINISHED).filter_map(fix).find(is_worth_it));
    }
    fixes
}

fn candidate(before: &Version, group: usize, cure: &Cure) -> Option<Candidate> {
    // The steps alone cure none if all of the group's conflicts are among the leftovers.
    let cured =
        if cure.cured.is_empty() { &before.parser.groups[group].conflicts } else { &cure.cured };
    let rewriting =
        Rewriting::of(before.analysis, before.spent_expectations(cured), &cure.steps).ok()?;
    let (old, new) = (before.analysis.text(), rewriting.analysis.text());
    let deeds: Vec<String> = cure.steps.iter().filter_map(|it| deed(&rewriting, it)).collect();
    let writes = phrases::sentence(&deeds.join(", then "));
    let are_operators = inlines_operators(before, cure);
    let mut standing = if are_operators { Standing::Customary } else { Standing::Plain };
    let ways = match cure.leftovers[..] {
        [] => vec![(writes, difference(old, new))],
        _ => {
            let version = Version::of(&rewriting.analysis)?;
            let (plans, still_lost) = match are_operators {
                true => (vec![precedence::all_operators(&version)?], None),
                false => settle(&version, &rewriting, cure)?,
            };
            let rest = still_lost.map(|input| {
                standing = Standing::Partial;
                format!(" {}", still_rejects(&input))
            });
            let whole = |(more, edits): Plan| {
                let text = Edit::apply(new, &joined(edits)?);
                Some((
                    format!("{writes} {more}{}", rest.as_deref().unwrap_or_default()),
                    difference(old, &text),
                ))
            };
            plans.into_iter().filter_map(whole).collect()
        }
    };
    let turns = cure.steps.iter().any(|it| matches!(it, Step::Turn { .. }));
    let promise = Promise::Cures { conflicts: cured.clone(), remaining: cure.remaining, turns };
    Some(Candidate {
        caveat: rewriting.caveat,
        standing,
        ..Candidate::new(title(before, &rewriting, cure), ways, promise)
    })
}

/// Ways to settle the leftovers by precedence, as edits of the rewritten text, and an input that
/// they were found to lose.
fn settle(
    version: &Version,
    rewriting: &Rewriting,
    cure: &Cure,
) -> Option<(Vec<Plan>, Option<String>)> {
    let (names, conflicts) = (version.names, version.parser.tables.conflicts());
    let mut leftovers = Vec::new();
    let by_shifting = !cure.leftovers.iter().any(|it| it.is_reduced);
    for Leftover { alternative, token, .. } in &cure.leftovers {
        let production = rewriting.production(alternative).ok()?;
        leftovers.extend((0..conflicts.len()).filter(|&it| {
            names.grammar.given_position(conflicts[it].rules[0]) == production
                && names.symbol(conflicts[it].token) == rewriting.name(*token)
        }));
    }
    let plans = precedence::settling(version, &leftovers, by_shifting);
    let lost = if by_shifting {
        let searched = Vec::from_iter(leftovers.iter().map(|&it| conflicts[it].clone()));
        let parser = names.parser(&version.parser.tables);
        let lost = lost_inputs(&parser, &searched, &|| version.analysis.poll());
        lost.into_iter().flatten().map(|it| it.tokens).min_by_key(Vec::len)
    } else {
        let loss = |settled: &Version| Ok(Comparison::of(version, settled, Effort::Quick).lost);
        plans.iter().find_map(|it| version.attempt(it.1.clone(), loss).ok())?.1
    };
    Some((plans, lost.map(|it| quoted(names, &it))))
}

fn inlines_operators(before: &Version, cure: &Cure) -> bool {
    let [Step::Inline { symbol, sites }] = &cure.steps[..] else { return false };
    let grammar = before.names.grammar;
    let is_operator = |&rule: &_| {
        !grammar.rhs(rule).is_empty() && grammar.rhs(rule).iter().all(|&it| grammar.is_token(it))
    };
    let before_operand = |it: &lr_analysis::cures::Site| {
        it.host.rhs[it.position + 1..] == [Part::Symbol(it.host.lhs)]
    };
    grammar.rules_of(*symbol).iter().all(is_operator) && sites.iter().all(before_operand)
}

/// Of several steps, the first is the one that answers the conflict.
fn title(before: &Version, rewriting: &Rewriting, cure: &Cure) -> Title {
    let name = |symbol| format!("`{}`", rewriting.name(symbol));
    let drops = cure.steps.iter().any(|it| matches!(it, Step::Drop { .. }));
    Title::Deed(match &cure.steps[0] {
        Step::Inline { symbol, .. } if inlines_operators(before, cure) => {
            return Title::Whole(format!(
                "Inline {} so that precedence applies to its operators",
                name(*symbol)
            ));
        }
        Step::Separate { kept, .. } if kept.rhs.is_empty() && drops => {
            format!("Let the list be empty instead of {}", name(kept.lhs))
        }
        Step::Separate { kept, .. } if kept.rhs.is_empty() => {
            format!("Inline the empty {}", name(kept.lhs))
        }
        Step::Separate { kept, .. } => {
            let long = format!("Inline {}", rule(rewriting, kept));
            if long.chars().count() <= 40 {
                long
            } else {
                format!("Inline one alternative of {}", name(kept.lhs))
            }
        }
        Step::Drop { alternative } if alternative.copy > 0 => {
            let second = [rule(rewriting, alternative), "copy of this alternative".to_owned()];
            return Title::Whole(fitting(second.map(|it| format!("Remove the second {it}"))));
        }
        Step::Drop { alternative } if cure.steps.len() == 1 => {
            let what = [
                rule(rewriting, alternative),
                format!("an alternative of {}", name(alternative.lhs)),
            ];
            return Title::Whole(fitting(
                what.map(|it| format!("Remove {it}, which others cover")),
            ));
        }
        Step::Drop { .. } if cure.steps.iter().all(|it| matches!(it, Step::Drop { .. })) => {
            return Title::Whole(format!(
                "Remove {} alternatives that others cover",
                cure.steps.len()
            ));
        }
        Step::Drop { alternative } => format!("Simplify {}", name(alternative.lhs)),
        Step::Postpone { .. } => "Move the action right".to_owned(),
        Step::Inline { symbol, .. } => format!("Inline {}", name(*symbol)),
        Step::Merge { kept, merged } => {
            format!("Use {} in place of {}", name(*kept), name(*merged))
        }
        Step::Factor { prefix, .. } => format!("Move the shared action into {}", name(*prefix)),
        Step::Turn { list } => format!("Make {} left-recursive", name(*list)),
        _ => "Rewrite the rules".to_owned(),
    })
}

/// A step in words, for the details.
fn deed(rewriting: &Rewriting, step: &Step) -> Option<String> {
    let name = |symbol| format!("`{}`", rewriting.name(symbol));
    Some(match step {
        Step::Inline { symbol, sites } => {
            let mut hosts: Vec<String> = sites.iter().map(|it| name(it.host.lhs)).collect();
            hosts.dedup();
            format!("writes {} out in {}", name(*symbol), phrases::list(hosts.iter(), 3))
        }
        Step::Separate { kept, .. } => {
            format!("sets {} apart from the other alternatives", rule(rewriting, kept))
        }
        Step::Merge { kept, merged } => {
            format!("replaces {} by {}, which has the same rules", name(*merged), name(*kept))
        }
        Step::Factor { actions, prefix } => format!(
            "moves what {} start with into {}",
            phrases::count(actions.len(), "alternative"),
            name(*prefix)
        ),
        Step::Turn { list } => format!("makes {} left-recursive", name(*list)),
        Step::Drop { alternative }
            if alternative.rhs == [Part::Symbol(alternative.lhs)] && alternative.copy == 0 =>
        {
            format!("removes the way in which {} derives itself", name(alternative.lhs))
        }
        Step::Drop { alternative } => {
            format!("removes {}, which the other rules derive too", rule(rewriting, alternative))
        }
        Step::Postpone { action } => match action.host.rhs.get(action.position + 1) {
            Some(&Part::Symbol(next)) => {
                format!("moves an action of {} past {}", name(action.host.lhs), name(next))
            }
            _ => format!("joins two actions of {}", name(action.host.lhs)),
        },
        _ => return None,
    })
}

fn rule(rewriting: &Rewriting, alternative: &Alternative) -> String {
    let word = |part: &Part| match *part {
        Part::Symbol(symbol) => rewriting.name(symbol),
        Part::Action => "{…}",
    };
    let words = Vec::from_iter(alternative.rhs.iter().map(word)).join(" ");
    format!(
        "`{} → {}`",
        rewriting.name(alternative.lhs),
        if words.is_empty() { "ε" } else { &words }
    )
}
