//! What steers the search towards short examples.

use crate::Item;
use crate::explain::facts::Facts;

/// A symbol that one derivation still has to match.
pub(super) const SYMBOL: u32 = 10;
/// Likewise, if it may be erased.
pub(super) const NULLABLE: u32 = 2;
pub(super) const RULE: u32 = 1;
/// Looking inside a nonterminal that both derivations could leave as it is.
pub(super) const DESCENT: u32 = 40;
/// For each configuration explored so far that has the same roots and next symbols.
pub(super) const STALE: u32 = 10;
/// A symbol of the example that is the recovery token.
pub(super) const ERROR: u32 = 100;

/// Of the symbols after the item's dot.
pub(super) fn tail(facts: &Facts, item: Item) -> u32 {
    let required = facts.required(item);
    required * SYMBOL + (facts.tail(item).len() as u32 - required) * NULLABLE
}
