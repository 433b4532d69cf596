//! EBNF in the styles of the W3C, ISO 14977, Wirth, GBNF and the SQL standard.
//!
//! The styles give the same marks different meanings, so the text is cut into pieces (`lex`) and
//! rules (`outline`) before the marks that are operators in this file are picked out (`operators`).
//! Each rule then becomes a tree (`tree`), and each tree plain productions (`expand`).

mod classes;
mod evidence;
mod expand;
mod lex;
mod operators;
mod outline;
#[cfg(test)]
mod tests;
mod tree;

pub(super) use classes::Class;
pub(super) use evidence::{Evidence, weigh};
pub(super) use expand::Helpers;
pub(super) use outline::outline;
