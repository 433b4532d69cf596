//! Before version 2.2.1, Happy builds one start state too many, from its first rule, and counts the
//! conflicts that come of it. No input reaches them, so they are not listed, but `%expect` has to
//! include them.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Counts, outline};
use crate::{
    Grammar, GrammarBuilder, Item, Method, Poll, Rule, RulePrecedence, Sets, Symbol, Tables,
    TooLarge, Usefulness,
};

/// The conflicts that Happy reports for `tables`, if they may be others than those listed.
pub(in crate::tables) fn counts(tables: &Tables, poll: Poll) -> Result<Option<Counts>, TooLarge> {
    let grammar = tables.grammar();
    let applies = grammar.conventions().stray_start && tables.method() == Method::Lalr;
    let written = grammar.all_rules().filter(|&it| applies && grammar.lhs(it) != grammar.accept());
    let Some(first) = written.min_by_key(|&it| grammar.given_position(it)) else { return Ok(None) };
    if tables.conflicts().is_empty() && grammar.usefulness(grammar.lhs(first)) == Usefulness::Useful
    {
        return Ok(None);
    }
    let marker = Symbol::new(grammar.token_count());
    let wider = Arc::new(with_start_at(grammar, first, marker));
    let sets = Arc::new(Sets::new(&wider)?);
    let tables = Tables::new(wider, sets, Method::Lalr, poll)?;
    let wider = tables.grammar();
    // The stray item has no lookahead, and so gives none to the empty rules of its closure.
    let is_stray = |&item: &Item| {
        let rule = wider.rule_of(item);
        wider.original(rule) != rule || wider.rhs(rule).first() == Some(&marker)
    };
    let real = (tables.conflicts().iter())
        .filter(|it| it.token != marker && !tables.kernel(it.state).iter().all(is_stray));
    let cells: FxHashMap<_, _> =
        real.map(|it| ((outline(wider, tables.kernel(it.state)), it.token), it.counts)).collect();
    Ok(Some(cells.into_values().sum()))
}

/// Adds `accept → marker X marker`, where the one rule of `X` is a variant of `first`.
fn with_start_at(grammar: &Grammar, first: Rule, marker: Symbol) -> Grammar {
    let moved = |it: Symbol| Symbol::new(it.index() + usize::from(it >= marker));
    let extra = Symbol::new(grammar.symbol_count() + 1);
    let mut builder = GrammarBuilder::new(marker.index() + 1, extra.index() - marker.index());
    for (symbol, precedence) in grammar.precedences() {
        builder.set_precedence(moved(symbol), precedence);
    }
    builder.add_rule(moved(grammar.accept()), [marker, extra, marker], RulePrecedence::None);
    for rule in grammar.given_rules() {
        for lhs in [moved(grammar.lhs(rule))].into_iter().chain((rule == first).then_some(extra)) {
            let rhs = grammar.rhs(rule).iter().copied().map(moved);
            builder.add_rule(lhs, rhs, grammar.rule_precedence(rule));
        }
    }
    let pair = grammar.given_position(first) + 1..=grammar.given_position(first) + 2;
    let conventions = crate::Conventions { stray_start: false, ..grammar.conventions() };
    builder.finish(conventions).with_variants(|given| pair.contains(&given).then_some(()))
}
