//! Symbols that are undefined, unused or useless.

use grammar_syntax::{Occurrence, Origin, Role, SymbolId, SymbolKind, TokenKind};
use lr_analysis::{Symbol, Usefulness};
use rustc_hash::{FxHashMap, FxHashSet};
use text_size::TextRange;

use super::suggestions::{Place, similar_symbols};
use super::{Code, Diagnostic, MAX_DIAGNOSTICS, Severity};
use crate::db::names::Names;
use crate::db::{Analysis, definitions};

/// Each suggestion compares a name with all others.
const MOST_SUGGESTIONS: usize = 20;

pub(super) fn check(analysis: &Analysis, found: &mut Vec<Diagnostic>) {
    let syntax = analysis.syntax();
    // The missing definition may be in the part that could not be read.
    if !syntax.damaged && !syntax.productions.is_empty() {
        undefined(analysis, found);
    }
    if let Ok(names) = Names::of(analysis)
        && analysis.is_complete()
    {
        let mentions = mentions_of_useless(names);
        let homes = definitions::homes_among(syntax, &mentions);
        found.extend(unused_tokens(names, &mentions, &homes).take(MAX_DIAGNOSTICS + 1));
        found.extend(useless_nonterminals(names, &homes).take(MAX_DIAGNOSTICS + 1));
        found.extend(useless_rules(names).take(MAX_DIAGNOSTICS + 1));
    }
}

fn undefined(analysis: &Analysis, found: &mut Vec<Diagnostic>) {
    let syntax = analysis.syntax();
    let is_undefined = |id: SymbolId| syntax[id].kind == SymbolKind::Undefined;
    if !syntax.symbol_ids().any(is_undefined) {
        return;
    }
    let mut needed = vec![false; syntax.symbols.len()];
    let uses = syntax.occurrences.iter().filter(|it| it.role == Role::Prec).map(|it| it.symbol);
    let slots = syntax.productions.iter().flat_map(|it| &it.rhs).map(|it| it.symbol);
    uses.chain(slots).for_each(|id| needed[id.index()] = true);

    let mut messages = FxHashMap::default();
    let all = syntax.occurrences.iter().filter(|it| is_undefined(it.symbol));
    let (inactive, mut mentions): (Vec<&Occurrence>, Vec<_>) = all.partition(|it| {
        let token = syntax.token_index_at(it.range.start());
        token.is_some_and(|index| syntax.tokens[index].kind == TokenKind::Inactive)
    });
    // A `%type` may be for a rule that `%ifdef` has switched off.
    let conditional: FxHashSet<SymbolId> = inactive.iter().map(|it| it.symbol).collect();
    mentions.retain(|it| needed[it.symbol.index()] || !conditional.contains(&it.symbol));
    for mention in mentions.into_iter().take(MAX_DIAGNOSTICS + 1) {
        let (id, suggests) = (mention.symbol, messages.len() < MOST_SUGGESTIONS);
        let message = messages.entry((id, Place::of(analysis, mention))).or_insert_with(|| {
            let similar = if suggests { similar_symbols(analysis, mention) } else { Vec::new() };
            let hint = similar.first().map(|&it| format!(" Did you mean `{}`?", syntax[it].name));
            let name = &syntax[id].name;
            format!("`{name}` is not a token and has no rule.{}", hint.unwrap_or_default())
        });
        let severity = if needed[id.index()] { Severity::Error } else { Severity::Warning };
        found.push(Diagnostic::new(Code::UNDEFINED_SYMBOL, severity, mention.range, &*message));
    }
}

/// Of the symbols that take no part in deriving a sentence, macros among them.
fn mentions_of_useless(names: Names) -> Vec<Occurrence> {
    let usefulness = |id| names.lowered.symbol(id).map(|it| names.grammar.usefulness(it));
    let is_useless: Vec<bool> =
        names.syntax.symbol_ids().map(|id| usefulness(id) != Some(Usefulness::Useful)).collect();
    names.syntax.occurrences.iter().filter(|it| is_useless[it.symbol.index()]).copied().collect()
}

fn unused_tokens(
    names: Names,
    mentions: &[Occurrence],
    homes: &[Option<TextRange>],
) -> impl Iterator<Item = Diagnostic> {
    let syntax = names.syntax;
    let mut used = vec![false; syntax.symbols.len()];
    let in_rules = mentions.iter().filter(|it| matches!(it.role, Role::Use | Role::Prec));
    let fallbacks = syntax.symbol_ids().filter_map(|id| Some([id, syntax[id].fallback?])).flatten();
    for id in in_rules.map(|it| it.symbol).chain(fallbacks).chain(syntax.options.wildcard) {
        used[id.index()] = true;
    }
    let mut declared = vec![false; syntax.symbols.len()];
    mentions
        .iter()
        .filter(|it| it.role == Role::Declaration)
        .for_each(|it| declared[it.symbol.index()] = true);
    names.grammar.tokens().filter_map(move |token| {
        let id = names.lowered.id(token);
        let idle = !used[id.index()]
            && !syntax[id].may_be_unused
            && names.grammar.usefulness(token) != Usefulness::Useful;
        let home = homes[id.index()].filter(|_| idle && syntax[id].origin == Origin::Written)?;
        // A name that only has a level is no token to such a generator.
        let failure = build_failure(names).filter(|_| declared[id.index()]);
        let severity = if failure.is_some() { Severity::Warning } else { Severity::Hint };
        let message =
            format!("No rule uses the token `{}`.{}", syntax[id].name, failure.unwrap_or_default());
        Some(Diagnostic::new(Code::UNUSED_TOKEN, severity, home, message).faded())
    })
}

/// A sentence about a generator that fails on an unused symbol unless its build says otherwise.
fn build_failure(names: Names) -> Option<String> {
    let generator = names.syntax.dialect.generator();
    let (title, excuse) = (generator.title, generator.excuse_unused?);
    Some(format!(" By default {title} fails the build on it, unless `{excuse}` lists it."))
}

fn useless_nonterminals(
    names: Names,
    homes: &[Option<TextRange>],
) -> impl Iterator<Item = Diagnostic> {
    let Names { syntax, grammar, .. } = names;
    let generator = syntax.dialect.generator();
    let no_sentence = grammar.usefulness(grammar.accept()) == Usefulness::Unproductive;
    let accepting = syntax.productions.iter().take_while(|it| it.lhs == SymbolId::ACCEPT);
    let starts: Vec<SymbolId> = accepting.flat_map(|it| &it.rhs).map(|it| it.symbol).collect();
    // Of the useless nonterminals.
    let mut has_rules = vec![false; grammar.symbol_count()];
    grammar
        .all_rules()
        .skip(grammar.rules().len())
        .for_each(|it| has_rules[grammar.lhs(it).index()] = true);
    let excused = unused_on_purpose(names);
    let refused = |is_refused| if is_refused { Severity::Error } else { Severity::Warning };

    grammar.nonterminals().skip(1).filter_map(move |symbol| {
        let (id, usefulness) = (names.lowered.id(symbol), grammar.usefulness(symbol));
        let name = &syntax[id].name;
        match (usefulness, syntax[id].origin) {
            (Usefulness::Unproductive, origin) => {
                let written = if let Origin::InstanceOf(template) = origin { template } else { id };
                let why = match has_rules[symbol.index()] {
                    true => {
                        "each alternative needs a nonterminal that never ends. It lacks a base case"
                    }
                    false => "it has no rule",
                };
                let message = format!("`{name}` derives no sentence: {why}.");
                let severity = refused(
                    generator.refuses_unproductive
                        || generator.refuses_empty_language && starts.contains(&id),
                );
                let home =
                    homes[written.index()].or(starts.contains(&id).then(TextRange::default))?;
                Some(Diagnostic::new(Code::UNPRODUCTIVE_NONTERMINAL, severity, home, message))
            }
            (Usefulness::Unreachable, Origin::Written)
                if !no_sentence && !excused.contains(&symbol) =>
            {
                let message = format!(
                    "`{name}` is never used: no sentence of the start symbol holds it.{}",
                    build_failure(names).unwrap_or_default()
                );
                let (severity, home) = (refused(generator.refuses_unreachable), homes[id.index()]?);
                Some(
                    Diagnostic::new(Code::UNREACHABLE_NONTERMINAL, severity, home, message).faded(),
                )
            }
            _ => None,
        }
    })
}

/// The symbols that the file declares to be unused, and all that they reach.
fn unused_on_purpose(names: Names) -> FxHashSet<Symbol> {
    let declared = names.syntax.symbol_ids().filter(|&id| names.syntax[id].may_be_unused);
    let mut pending: Vec<Symbol> = declared.filter_map(|id| names.lowered.symbol(id)).collect();
    let mut reached = FxHashSet::default();
    while let Some(symbol) = pending.pop() {
        if reached.insert(symbol) {
            let rules = names.grammar.rules_of(symbol).iter();
            pending.extend(rules.flat_map(|&rule| names.grammar.rhs(rule)));
        }
    }
    reached
}

/// Alternatives of useful nonterminals. Those of useless ones are covered by their nonterminal.
fn useless_rules(names: Names) -> impl Iterator<Item = Diagnostic> {
    let grammar = names.grammar;
    let is = move |symbol: Symbol, usefulness| grammar.usefulness(symbol) == usefulness;
    grammar.all_rules().skip(grammar.rules().len()).filter_map(move |rule| {
        let lhs = grammar.lhs(rule);
        let culprit = grammar.rhs(rule).iter().find(|&&it| is(it, Usefulness::Unproductive));
        let culprit = culprit.filter(|_| is(lhs, Usefulness::Useful) && lhs != grammar.accept())?;
        let name = names.symbol(*culprit);
        let message =
            format!("This alternative never matches, because `{name}` derives no sentence.");
        Some(
            Diagnostic::new(Code::USELESS_RULE, Severity::Warning, names.range(rule), message)
                .faded(),
        )
    })
}
