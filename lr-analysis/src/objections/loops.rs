//! Rules by which a parser could reduce for ever without reading a token.
//!
//! Draw an edge from the left side of a rule to each nonterminal that has only nullable symbols
//! before it. A loop of such edges is left recursion, which is harmless to an LR parser but in two
//! cases. If all that stands behind those nonterminals is nullable too, a symbol derives itself. And
//! if some nullable symbol stands before one, the recursion is *hidden*: no lookahead can tell how
//! many empty strings to reduce. An edge is on a loop if both its ends are in one strongly connected
//! component.

use rustc_hash::FxHashSet;

use crate::digraph::components;
use crate::{Grammar, Rule, Sets};

/// A cycle, or hidden left recursion.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Loop {
    /// A rule on the loop.
    pub rule: Rule,
    /// The position in its right side of the nonterminal that leads back to its left side.
    pub position: usize,
    /// The left side derives itself alone. Otherwise nullable symbols hide its left recursion.
    pub is_cycle: bool,
}

/// One for each group of useful nonterminals that form a cycle. If there is none, one for each that
/// has hidden left recursion.
pub fn loops(grammar: &Grammar, sets: &Sets) -> Vec<Loop> {
    let mut edges = Vec::new();
    for rule in grammar.rules() {
        for (position, &symbol) in grammar.rhs(rule).iter().enumerate() {
            let is_cycle = sets.tail_nullable(grammar.item(rule, position + 1));
            edges.extend((!grammar.is_token(symbol)).then_some(Loop { rule, position, is_cycle }));
            if !sets.nullable(symbol) {
                break;
            }
        }
    }
    let alone: Vec<Loop> = edges.iter().copied().filter(|it| it.is_cycle).collect();
    let cycles = on_loops(grammar, &alone, |_| true);
    if !cycles.is_empty() {
        return cycles;
    }
    let hidden = on_loops(grammar, &edges, |it| it.position > 0);
    hidden.into_iter().map(|it| Loop { is_cycle: false, ..it }).collect()
}

/// The first edge that `counts` within each component.
fn on_loops(grammar: &Grammar, edges: &[Loop], counts: fn(&Loop) -> bool) -> Vec<Loop> {
    let ends = |it: &Loop| (grammar.lhs(it.rule).0, grammar.rhs(it.rule)[it.position].0);
    let component = components(grammar.symbol_count(), &edges.iter().map(ends).collect::<Vec<_>>());
    let mut seen = FxHashSet::default();
    let is_first_inside = |edge: &&Loop| {
        let (from, to) = ends(edge);
        let own = component[from as usize];
        own == component[to as usize] && counts(edge) && seen.insert(own)
    };
    edges.iter().filter(is_first_inside).copied().collect()
}
