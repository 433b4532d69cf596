//! Shift/shift conflicts. A generator that has one state after `A|B` cannot also have one after `A`.

use lr_analysis::{Grammar, Item, Rule, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Code, Diagnostic, MAX_DIAGNOSTICS, Severity};
use crate::db::names::Names;
use crate::db::{Analysis, Automaton};

pub(super) fn check(analysis: &Analysis, automaton: &Automaton, found: &mut Vec<Diagnostic>) {
    let generator = analysis.generator();
    let Some(names) = Names::of(analysis).ok().filter(|_| generator.merges_token_choices) else {
        return;
    };
    let grammar = names.grammar;
    let choices = choices(grammar);
    let choice = |item: Item| choices.get(&original_before(grammar, item));
    let mut reported = FxHashSet::default();
    for state in automaton.tables.states() {
        let Some((&first, others)) = automaton.tables.kernel(state).split_first() else { continue };
        let Some(&rival) = others.iter().find(|&&it| choice(it) != choice(first)) else { continue };
        let pair = [first, rival].map(|it| original_before(grammar, it));
        if reported.len() > MAX_DIAGNOSTICS || !reported.insert(pair) {
            continue;
        }
        let [(token, first), (_, rival)] = [first, rival].map(|item| {
            let (rule, position) = (grammar.rule_of(item), grammar.dot(item) - 1);
            (grammar.rhs(rule)[position], names.production(rule).rhs[position].range)
        });
        let message = format!(
            "Shift/shift conflict on {}: two rules take it at the same point, in different \
             choices of tokens. {} fails on such a conflict. Write the same choice in both, or \
             give each token a rule of its own.",
            names.symbol(token),
            generator.title
        );
        let related = vec![(first.into(), "the other choice".to_owned())];
        found.push(Diagnostic {
            related,
            ..Diagnostic::new(Code::SHIFT_SHIFT, Severity::Error, rival, message)
        });
    }
}

/// The written rule and position of the symbol before the dot.
fn original_before(grammar: &Grammar, item: Item) -> (Rule, Option<usize>) {
    (grammar.original(grammar.rule_of(item)), grammar.dot(item).checked_sub(1))
}

/// The tokens, in the order written, wherever a rule has a choice of them.
fn choices(grammar: &Grammar) -> FxHashMap<(Rule, Option<usize>), Vec<Symbol>> {
    let (mut choices, mut seen) = (FxHashMap::default(), FxHashSet::default());
    for variant in grammar.rules().filter(|&it| grammar.original(it) != it) {
        let original = grammar.original(variant);
        let pairs = grammar.rhs(original).iter().zip(grammar.rhs(variant)).enumerate();
        for (position, (&first, &token)) in pairs.filter(|(_, (first, token))| first != token) {
            if seen.insert((original, position, token)) {
                choices
                    .entry((original, Some(position)))
                    .or_insert_with(|| vec![first])
                    .push(token);
            }
        }
    }
    choices
}
