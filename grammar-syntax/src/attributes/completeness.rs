//! Checks that every attribute in every tree has exactly one equation.
//!
//! It is enough to look at one production at a time. Each must define all the synthesized
//! attributes of its left side and all the inherited ones of its right side, and none of them
//! twice.

use rustc_hash::FxHashMap;

use super::{AttributeGrammar, Flow, Place, symbol_at};
use crate::builder::Builder;
use crate::{ProblemKind, Severity, SymbolKind};

/// How many missing equations one message names.
const NAMED: usize = 5;

pub(super) fn check(grammar: &AttributeGrammar, builder: &mut Builder<'_>) {
    for mention in &grammar.mentions {
        let attribute = &grammar.of(mention.symbol)[mention.attribute];
        let symbol = &builder.syntax[mention.symbol];
        if attribute.flow.is_none() && symbol.kind == SymbolKind::Nonterminal {
            let message = format!("no equation defines `{}.{}`", symbol.name, attribute.name);
            builder.report(Severity::Error, ProblemKind::MissingEquation, mention.range, message);
        }
    }
    for production in 0..grammar.semantics.len() {
        check_production(grammar, builder, production);
    }
}

fn check_production(grammar: &AttributeGrammar, builder: &mut Builder<'_>, production: usize) {
    let mut defined = FxHashMap::default();
    for (place, formula) in &grammar.semantics[production].equations {
        let first = *defined.entry(*place).or_insert(formula.range);
        if first != formula.range {
            let name = grammar.spell(&builder.syntax, production, *place);
            let message = format!("`{name}` already has an equation in this alternative");
            builder
                .report(Severity::Error, ProblemKind::DuplicateEquation, formula.range, message)
                .also(first, "the first equation");
        }
    }

    let syntax = &builder.syntax;
    let written = &syntax.productions[production];
    let needed = (0..=written.rhs.len()).flat_map(|position| {
        let flow = if position == 0 { Flow::Synthesized } else { Flow::Inherited };
        let attributes = grammar.of(symbol_at(syntax, production, position)).iter().enumerate();
        let attributes = attributes.filter(move |(_, it)| it.flow == Some(flow));
        attributes.map(move |(attribute, _)| Place { position, attribute })
    });
    let missing: Vec<_> = (needed.filter(|place| !defined.contains_key(place)).take(NAMED))
        .map(|place| format!("`{}`", grammar.spell(syntax, production, place)))
        .collect();
    if missing.is_empty() {
        return;
    }
    let missing = missing.join(", ");
    let message = match written.alternative {
        Some(_) => format!("this alternative needs an equation for {missing}"),
        None => format!(
            "nothing defines the inherited {missing} at the root; add a rule `{} -> {}` that does",
            syntax[written.lhs].name, syntax[written.rhs[0].symbol].name
        ),
    };
    builder.report(Severity::Error, ProblemKind::MissingEquation, written.range, message);
}
