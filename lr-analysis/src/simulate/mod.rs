//! Running tables on an input.
//!
//! A [`Parser`] answers in three ways. [`Parser::run`] keeps every step for a trace.
//! [`Parser::accepts`] and [`Parser::phrases`] keep next to nothing, for the searches that try
//! thousands of inputs. [`Parser::parses`] takes every action of each conflict.

mod forest;
mod loops;
mod parser;
mod quick;
#[cfg(test)]
mod tests;
mod trees;

pub use parser::{Ending, Node, Parser, Run, Step};
pub use quick::Phrase;
pub use trees::{Ambiguity, Parses};

pub(crate) use quick::{Move, Stop};
