//! What only some generators object to, though the tables show no conflict.

use lr_analysis::objections::{EndOfStream, Loop, Objection};
use lr_analysis::{Symbol, Usefulness};

use super::{Code, Diagnostic, MAX_DIAGNOSTICS, Severity};
use crate::db::Analysis;
use crate::db::names::Names;

/// Of a longer way to a state, only the end is shown.
const LONGEST_PREFIX: usize = 12;

pub(super) fn check(analysis: &Analysis, found: &mut Vec<Diagnostic>) {
    let (Ok(names), generator) = (Names::of(analysis), analysis.generator()) else { return };
    if generator.refuses_only_empty {
        found.extend(only_empty(analysis, names));
    }
    if generator.refuses_loops {
        // A GLR parser copes with hidden left recursion.
        let loops = analysis.loops().iter().filter(|it| it.is_cycle || !names.syntax.options.glr);
        found.extend(loops.take(MAX_DIAGNOSTICS + 1).map(|it| endless(analysis, names, it)));
    }
    if generator.refuses_never_reduced {
        never_reduced(analysis, names, found);
    }
    let streams = analysis.end_of_stream_conflicts().iter().take(MAX_DIAGNOSTICS + 1);
    found.extend(streams.map(|it| end_of_stream(analysis, names, it)));
}

fn only_empty(analysis: &Analysis, names: Names) -> Vec<Diagnostic> {
    let (Ok(sets), grammar) = (analysis.sets(), names.grammar) else { return Vec::new() };
    // The generator also counts the tokens of rules that derive no sentence, which `sets` leaves out.
    if grammar.nonterminals().any(|it| grammar.usefulness(it) == Usefulness::Unproductive) {
        return Vec::new();
    }
    let starts = grammar.rules_of(grammar.accept()).iter().filter_map(|&it| grammar.rhs(it).last());
    let empty = starts.filter(|&&it| sets.nullable(it) && sets.first(it).is_empty());
    let describe = |&start: &Symbol| {
        let id = names.lowered.id(start);
        let rule = names.syntax.rules.iter().find(|it| it.lhs == id)?;
        let message = format!(
            "The start symbol `{}` matches only the empty input, which {} refuses. Add an \
             alternative with a token.",
            names.symbol(start),
            analysis.generator().title
        );
        Some(Diagnostic::new(Code::ONLY_EMPTY_INPUT, Severity::Error, rule.name, message))
    };
    empty.take(MAX_DIAGNOSTICS + 1).filter_map(describe).collect()
}

fn endless(analysis: &Analysis, names: Names, found: &Loop) -> Diagnostic {
    let (rule, lhs) = (names.rule(found.rule), names.symbol(names.grammar.lhs(found.rule)));
    let title = analysis.generator().title;
    let (code, message) = if found.is_cycle {
        let message = format!(
            "{title} refuses this cycle: by way of `{rule}`, `{lhs}` derives just `{lhs}` again, so \
             an input can have endlessly many parses."
        );
        (Code::CYCLIC_GRAMMAR, message)
    } else {
        let empty = names.symbol(names.grammar.rhs(found.rule)[0]);
        let message = format!(
            "{title} refuses this hidden left recursion: in `{rule}`, `{empty}` can be empty, and \
             then `{lhs}` starts with `{lhs}` again. No lookahead tells how many empty `{empty}` \
             to reduce."
        );
        (Code::HIDDEN_LEFT_RECURSION, message)
    };
    Diagnostic::new(code, Severity::Error, names.range(found.rule), message)
}

/// These errors replace the warnings about the same rules.
fn never_reduced(analysis: &Analysis, names: Names, found: &mut Vec<Diagnostic>) {
    let is_unproductive = |it| names.grammar.usefulness(it) == Usefulness::Unproductive;
    if names.grammar.nonterminals().any(is_unproductive) {
        return found
            .extend(analysis.unproductive_objection().map(|it| kept_rule(analysis, names, it)));
    }
    for &rule in analysis.unreducible_rules().iter().take(MAX_DIAGNOSTICS + 1) {
        let (range, before) = (names.range(rule), found.len());
        found.retain(|it| it.code != Code::NEVER_REDUCED || it.range != range);
        let reason = match found.len() < before {
            true => "conflicts are always resolved against it",
            false => "no token but the one for errors can follow it",
        };
        let (rule, title) = (names.rule(rule), analysis.generator().title);
        let message = format!("{title} fails because it never reduces `{rule}`: {reason}.");
        found.push(Diagnostic::new(Code::NEVER_REDUCED, Severity::Error, range, message));
    }
}

fn kept_rule(analysis: &Analysis, names: Names, found: Objection) -> Diagnostic {
    let (rule, title) = (names.rule(found.rule), analysis.generator().title);
    let (code, message) = match found.conflict_on.map(|it| names.symbol(it)) {
        Some(token) => (
            Code::USELESS_RULE,
            format!(
                "{title} keeps the rules that derive no sentence, and fails on a conflict over \
                 reducing `{rule}` before {token}."
            ),
        ),
        None => (
            Code::NEVER_REDUCED,
            format!(
                "{title} fails because it can never reduce `{rule}`. Mend the nonterminals that \
                 derive no sentence first."
            ),
        ),
    };
    Diagnostic::new(code, Severity::Error, names.range(found.rule), message)
}

fn end_of_stream(analysis: &Analysis, names: Names, found: &EndOfStream) -> Diagnostic {
    let grammar = names.grammar;
    let (start, switch) = grammar.rhs(found.start).split_last().unwrap_or((&Symbol::END, &[]));
    // With several start symbols, a token of our own comes first.
    let read = found.prefix.get(switch.len()..).unwrap_or_default();
    let shown = &read[read.len().saturating_sub(LONGEST_PREFIX)..];
    let words: Vec<&str> = shown.iter().map(|&it| names.symbol(it)).collect();
    let place = match (read.len() > shown.len(), words.join(" ")) {
        _ if read.is_empty() => "before any token".to_owned(),
        (true, words) => format!("after `… {words}`"),
        (false, words) => format!("after `{words}`"),
    };
    let (start, token) = (names.symbol(*start), names.symbol(found.token));
    let title = analysis.generator().title;
    let outcome = match found.reads_on {
        true => format!("{title}'s parser always asks for another token there, so it cannot stop."),
        false => format!("{title} warns, though its parser does the same in both cases."),
    };
    let message = format!(
        "End-of-stream conflict: {place}, `{start}` could be complete, or {token} could follow. \
         {outcome} End `{start}` with a token such as EOF, which the lexer returns last."
    );
    let mut diagnostic =
        Diagnostic::new(Code::END_OF_STREAM, Severity::Warning, names.range(found.rule), message);
    if found.rule != found.start {
        let label = format!("the parser for `{start}` meets it");
        diagnostic.related.push((names.range(found.start).into(), label));
    }
    diagnostic
}
