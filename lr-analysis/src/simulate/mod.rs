//! Running tables on an input.
//!
//! A [`Parser`] answers in three ways. [`Parser::run`] keeps every step for a trace, and
//! [`Parser::run_recovering`] goes on after errors as a generated parser does.
//! [`Parser::accepts`] and [`Parser::phrases`] keep next to nothing, for the searches that try
//! thousands of inputs. [`Parser::parses`] takes every action of each conflict. A [`Driver`] is for
//! inputs of millions of tokens.

mod cells;
mod driver;
mod failure;
mod forest;
mod habits;
mod loops;
mod parser;
mod quick;
mod recovery;
#[cfg(test)]
mod tests;
mod trees;

pub use driver::{Driver, Fed};
pub use failure::WrongTurn;
pub use habits::{Commands, DefaultReductions, Exit, Recovery, Skeleton};
pub use parser::{Ending, Node, Parser, Run, Step};
pub use quick::Phrase;
pub use recovery::Event;
pub use trees::{Ambiguity, Parses};

pub(crate) use quick::{Move, Stop};
