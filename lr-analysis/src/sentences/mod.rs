//! Making input: what a parser loses, where two parsers differ, and sentences for tests.
//!
//! One engine serves them all. It is given an *aim*: a rule, or an action in some state. It finds
//! the stacks on which that can happen (`approaches`, `contexts`), draws a derivation through one
//! of them (`outline`), and fills it with tokens in such a way that the parser makes just that
//! derivation (`speller`). A `hunt` goes through short sentences and then through random ones,
//! runs tables on each, and shrinks the one that shows what was sought.
//!
//! None of these questions can be decided, so an answer is an input that has been run, or that
//! none was found. Budgets count steps, and equal tables give equal answers on any number of cores.

mod approaches;
mod contexts;
mod cover;
mod differences;
mod engine;
mod hunt;
mod loops;
mod losses;
mod outline;
mod samples;
mod speller;
#[cfg(test)]
mod tests;

pub use cover::{Cover, Obstacle, cover};
pub use differences::{Change, Difference, Differences, Effort, Version, differences};
pub use loops::{RecoveryLoop, recovery_loops, rules_after};
pub use losses::{Lost, PrecedenceLoss, lost_inputs, lost_to_precedence};
pub use samples::{random, shortest, shortest_of};
