//! The cures that the search finds for the rules, written as text.

use grammar_syntax::Edit;
use lr_analysis::cures::{Alternative, Cure, Part, Step};
use lr_analysis::sentences::lost_inputs;

use super::candidate::{Candidate, Promise};
use super::titles::{Title, fitting};
use super::{ConflictFix, Standing, precedence};
use crate::assists::trial::Version;
use crate::phrases;
use crate::rewrite::{Rewriting, difference};

/// A cure that leaves conflicts to precedence is only worth it if it recovers input, or if it is
/// what lets operators have a precedence.
pub(super) fn fixes(
    before: &Version,
    group: usize,
    loses_input: bool,
    check: &dyn Fn(Candidate) -> Option<ConflictFix>,
) -> Vec<ConflictFix> {
    let mut fixes = Vec::new();
    for cure in before.analysis.cures(group) {
        let is_whole = cure.leftovers.is_empty();
        if is_whole || fixes.is_empty() && (loses_input || inlines_operators(before, cure)) {
            let fix = candidate(before, cure).and_then(check);
            fixes.extend(
                fix.filter(|it| is_whole || it.recovers || inlines_operators(before, cure)),
            );
        }
    }
    fixes
}

fn candidate(before: &Version, cure: &Cure) -> Option<Candidate> {
    let rewriting = Rewriting::of(before.analysis, &cure.steps).ok()?;
    let (old, new) = (before.analysis.text(), rewriting.analysis.text());
    let deeds: Vec<String> = cure.steps.iter().filter_map(|it| deed(&rewriting, it)).collect();
    let writes = phrases::sentence(&deeds.join(", then "));
    let ways = match cure.leftovers[..] {
        [] => vec![(writes, difference(old, new))],
        _ => {
            let plans = settle(&rewriting, cure, inlines_operators(before, cure))?.into_iter();
            let whole = |(more, edits): (String, Vec<Edit>)| {
                Some((
                    format!("{writes} {more}"),
                    difference(old, &Edit::apply(new, &crate::rewrite::joined(edits)?)),
                ))
            };
            plans.filter_map(whole).collect()
        }
    };
    let turns = cure.steps.iter().any(|it| matches!(it, Step::Turn { .. }));
    let promise =
        Promise::Cures { conflicts: cure.cured.clone(), remaining: cure.remaining, turns };
    Some(Candidate {
        caveat: rewriting.caveat,
        standing: if inlines_operators(before, cure) {
            Standing::Customary
        } else {
            Standing::Plain
        },
        ..Candidate::new(title(before, &rewriting, cure), ways, promise)
    })
}

/// Ways to settle the leftovers by precedence, as edits of the rewritten text.
fn settle(
    rewriting: &Rewriting,
    cure: &Cure,
    are_operators: bool,
) -> Option<Vec<(String, Vec<Edit>)>> {
    let version = Version::of(&rewriting.analysis)?;
    if are_operators {
        return Some(vec![precedence::all_operators(&version)?]);
    }
    let (names, conflicts) = (version.names, version.parser.tables.conflicts());
    let mut leftovers = Vec::new();
    for (alternative, token) in &cure.leftovers {
        let production = rewriting.production(alternative).ok()?;
        leftovers.extend((0..conflicts.len()).filter(|&it| {
            names.grammar.given_position(conflicts[it].rules[0]) == production
                && names.symbol(conflicts[it].token) == rewriting.name(*token)
        }));
    }
    let searched = Vec::from_iter(leftovers.iter().map(|&it| conflicts[it].clone()));
    let lost =
        lost_inputs(&names.parser(&version.parser.tables), &searched, &|| version.analysis.poll());
    lost.iter().all(Option::is_none).then(|| precedence::shifting(&version, &leftovers))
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
