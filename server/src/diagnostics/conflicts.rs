//! One message for each group of conflicts, and for each rule that they leave unused.

use std::iter::once;

use lr_analysis::Rule;
use text_size::TextRange;

use super::baseline::Baseline;
use super::expectations::{Declared, refusal};
use super::verdicts::{Verdict, verdicts};
use super::{Code, Diagnostic, MAX_DIAGNOSTICS, Severity};
use crate::db::names::Names;
use crate::db::{Analysis, Automaton, ConflictGroup, ConflictKind};
use crate::explanation::consequence::{self, Outcome};
use crate::{explanation, phrases};

const MOST_TOKENS: usize = 12;
/// Lists cut a message off after 80 characters, and the rule must begin well before that.
const LEADING_TOKENS_WIDTH: usize = 24;
const MOST_STATES: usize = 4;
/// Editors list them in the hover, above the explanation.
const MOST_RELATED: usize = 4;

pub(super) fn check(
    analysis: &Analysis,
    automaton: &Automaton,
    baseline: Option<&Baseline>,
    found: &mut Vec<Diagnostic>,
) {
    let Ok(names) = Names::of(analysis) else { return };
    let declared = Declared::new(analysis, names, automaton);
    let verdicts = verdicts(analysis, automaton, &declared, baseline);
    for verdict in verdicts.iter().take(MAX_DIAGNOSTICS + 1) {
        found.push(describe(analysis, names, automaton, verdict));
    }
    // An undefined symbol hides conflicts, so the counts prove nothing.
    if analysis.is_complete() {
        declared.check(analysis, found);
        found.extend(never_reduced(names, automaton).take(MAX_DIAGNOSTICS + 1));
    }
}

fn describe(
    analysis: &Analysis,
    names: Names,
    automaton: &Automaton,
    verdict: &Verdict,
) -> Diagnostic {
    let group = &automaton.groups[verdict.group];
    // Beside new conflicts, the old ones go unmentioned.
    let news =
        (!verdict.new.is_empty()).then(|| group.narrowed(&automaton.tables, verdict.new.clone()));
    let group = news.as_ref().unwrap_or(group);
    let plural = if group.conflicts.len() == 1 { "" } else { "s" };
    let title = format!("{} conflict{plural}", group.kind.title());
    let title = match verdict {
        _ if news.is_some() => format!("New {title}"),
        Verdict { expected: true, .. } => format!("Expected {title}"),
        _ => phrases::capitalized(&title),
    };
    let tokens = |most| names.list(&group.tokens, most);
    let all = tokens(MOST_TOKENS);
    let shorter = (2..MOST_TOKENS.min(group.tokens.len() - 1)).rev().map(tokens);
    let fitting = once(all.clone()).chain(shorter).find(|it| it.len() <= LEADING_TOKENS_WIDTH);
    let leading = fitting.unwrap_or_else(|| tokens(1));
    let mut message = format!(
        "{title} on {leading}: {}, in {}. {}",
        choice(names, group),
        phrases::states(&group.states, MOST_STATES),
        default_action(analysis, automaton, group),
    );
    if leading != all {
        message += &format!(" The tokens are {all}.");
    }
    if let Some(reason) =
        explanation::precedence::shared_reason(names, automaton.conflicts_of(group))
    {
        message = format!("{message} {}", crate::markup::ticked(&reason));
    }
    if let Some((rule, others)) = verdict.echoes {
        let (others, rule) = (phrases::count(others, "other rule"), names.rule(rule));
        message += &format!(" Shifting in `{rule}` also conflicts with reducing {others}.");
    }
    let outcome = consequence::outcome(analysis, automaton, &group.conflicts);
    match &outcome {
        Some(Outcome { sentence, does_harm: true }) => message = format!("{sentence} {message}"),
        Some(Outcome { sentence, .. }) => message = format!("{message}\n{sentence}"),
        None => {}
    }
    if let Some(example) = explanation::example(analysis, automaton, &group.conflicts) {
        message = format!("{message}\n{example}");
    }
    let code = match group.kind {
        ConflictKind::ShiftReduce => Code::SHIFT_REDUCE,
        ConflictKind::ReduceReduce => Code::REDUCE_REDUCE,
    };
    Diagnostic {
        related: rivals(names, automaton, group)
            .into_iter()
            .map(|(at, label)| (at.into(), label))
            .collect(),
        new: news.is_some(),
        does_harm: outcome.is_some_and(|it| it.does_harm),
        ..Diagnostic::new(code, verdict.severity, names.range(group.rules[0]), message)
    }
}

fn choice(names: Names, group: &ConflictGroup) -> String {
    let quoted = |rule: &Rule| format!("`{}`", names.rule(*rule));
    let mut rules: Vec<String> = group.rules.iter().take(3).map(quoted).collect();
    for later in (1..rules.len()).rev() {
        if rules[..later].contains(&rules[later]) {
            let is_third = later == 2 && rules[0] == rules[1];
            rules[later] = if is_third { "another copy" } else { "a copy of it" }.to_owned();
        }
    }
    let more = match group.rules.len() - rules.len() {
        0 => String::new(),
        hidden => format!(" or {}", phrases::count(hidden, "more rule")),
    };
    let or_shift = if group.kind == ConflictKind::ShiftReduce { " or shift" } else { "" };
    format!("reduce {}{more}{or_shift}", rules.join(" or "))
}

fn default_action(analysis: &Analysis, automaton: &Automaton, group: &ConflictGroup) -> String {
    if analysis.syntax().options.glr {
        "The GLR parser tries each way.".to_owned()
    } else if let Some(refusal) = refusal(analysis, automaton.counts, group.kind) {
        refusal
    } else if automaton.conflicts_of(group).all(|it| it.shift) {
        "By default the parser shifts.".to_owned()
    } else {
        "By default the parser reduces the first.".to_owned()
    }
}

/// The other rules in the conflict, and what each wants.
fn rivals(names: Names, automaton: &Automaton, group: &ConflictGroup) -> Vec<(TextRange, String)> {
    let reducing = group.rules[1..].iter().take(MOST_RELATED);
    let mut related: Vec<_> = reducing
        .map(|&rule| (names.range(rule), format!("`{}` can be reduced too", names.rule(rule))))
        .collect();
    if group.kind == ConflictKind::ShiftReduce {
        let mut seen = Vec::new();
        let shifts = automaton.conflicts_of(group).take(10 * MOST_RELATED).flat_map(|conflict| {
            automaton.shifting_rules(conflict).map(|rule| (rule, conflict.token))
        });
        for (rule, token) in shifts {
            if seen.len() == MOST_RELATED {
                break;
            }
            if !seen.contains(&rule) {
                seen.push(rule);
                let label = format!("`{}` shifts {}", names.rule(rule), names.symbol(token));
                related.push((names.range(rule), label));
            }
        }
    }
    related
}

fn never_reduced(names: Names, automaton: &Automaton) -> impl Iterator<Item = Diagnostic> {
    let rules = if names.syntax.options.glr { &[][..] } else { &automaton.never_reduced };
    let written = rules.iter().filter(move |&&it| names.grammar.lhs(it) != names.grammar.accept());
    written.map(move |&rule| {
        let message = format!(
            "The parser never reduces `{}`: conflicts are always resolved against it.",
            names.rule(rule)
        );
        Diagnostic::new(Code::NEVER_REDUCED, Severity::Warning, names.range(rule), message)
    })
}
