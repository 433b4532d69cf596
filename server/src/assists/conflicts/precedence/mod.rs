//! Candidates that declare precedence.
//!
//! They only rank what has no precedence yet, or break a tie, so what precedence decided before
//! stays decided.

mod alternatives;
mod default;
mod handle;
mod ladder;
mod operators;
mod shapes;
mod table;
mod usual;

pub(super) use alternatives::alternatives;
pub(super) use default::{default, giving_up, settling};
pub(super) use operators::operators;
pub(super) use usual::all_operators;
