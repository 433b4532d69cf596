//! What some generators object to besides the conflicts of the tables.

mod end_of_stream;
mod loops;
#[cfg(test)]
mod tests;
mod unproductive;
mod unreducible;

pub use end_of_stream::{EndOfStream, end_of_stream_conflicts};
pub use loops::{Loop, loops};
pub use unproductive::{Objection, with_unproductive_rules};
pub use unreducible::unreducible_rules;
