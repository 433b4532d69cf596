//! What a generator finds that keeps the rules which derive no sentence.
//!
//! Tables are built without such rules, as in Bison. To see them as Lemon does, each nonterminal that
//! derives no sentence gets one more rule, whose right side is a new token, the *marker*. That makes
//! every rule productive, and changes no lookahead but by adding the marker, which is then ignored.

use std::sync::Arc;

use crate::{
    Grammar, GrammarBuilder, Method, Poll, Rule, RulePrecedence, Sets, Symbol, Tables, TooLarge,
    Usefulness,
};

/// What is wrong with a rule once all rules are kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Objection {
    /// The rule.
    pub rule: Rule,
    /// The token on which reducing it competes with another action. `None` if it is never reduced.
    pub conflict_on: Option<Symbol>,
}

/// The first objection to the LALR(1) tables of `grammar` with all its rules.
pub fn with_unproductive_rules(
    grammar: &Grammar,
    poll: Poll,
) -> Result<Option<Objection>, TooLarge> {
    let given = grammar.given_rules();
    let marker = Symbol::new(grammar.token_count());
    let whole = Arc::new(made_productive(grammar, &given, marker));
    let tables = Tables::new(whole.clone(), Arc::new(Sets::new(&whole)?), Method::Lalr, poll)?;
    let original = |rule| given.get(whole.given_position(rule)).copied();
    let mut conflicts = tables.conflicts().iter().filter(|it| it.token != marker);
    if let Some(found) = conflicts.find_map(|it| {
        Some(Objection { rule: original(it.rules[0])?, conflict_on: Some(it.token) })
    }) {
        return Ok(Some(found));
    }
    tables.solve_lookaheads(poll);
    let mut is_reduced = vec![false; whole.rules().len()];
    for reduction in tables.states().flat_map(|it| tables.reductions(it)) {
        is_reduced[reduction.rule.index()] |= reduction.lookaheads.iter().any(|&it| it != marker);
    }
    let idle = whole.rules().filter(|it| !is_reduced[it.index()]);
    Ok(idle.filter_map(original).next().map(|rule| Objection { rule, conflict_on: None }))
}

fn made_productive(grammar: &Grammar, given: &[Rule], marker: Symbol) -> Grammar {
    let moved = |it: Symbol| Symbol::new(it.index() + usize::from(it >= marker));
    let mut builder = GrammarBuilder::new(marker.index() + 1, grammar.nonterminals().count());
    for (symbol, precedence) in grammar.precedences() {
        builder.set_precedence(moved(symbol), precedence);
    }
    for &rule in given {
        let rhs = grammar.rhs(rule).iter().copied().map(moved);
        builder.add_rule(moved(grammar.lhs(rule)), rhs, grammar.rule_precedence(rule));
    }
    let endless = grammar
        .nonterminals()
        .skip(1)
        .filter(|&it| grammar.usefulness(it) == Usefulness::Unproductive);
    endless.for_each(|it| builder.add_rule(moved(it), [marker], RulePrecedence::None));
    builder.finish(grammar.conventions())
}
