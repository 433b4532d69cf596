//! Rewrites of a grammar that are tried on a copy before they are offered.

mod conflicts;
mod expect;
mod language;
mod precedence;
mod refactorings;
mod reshape;
pub(crate) mod rewrite;
#[cfg(test)]
mod tests;
mod trial;

pub(crate) use conflicts::conflict_fixes;
pub(crate) use refactorings::{Refused, extract, inline};
