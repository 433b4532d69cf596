//! What a course on parsing derives by hand.

mod classes;
mod closure;
mod merges;
mod predictive;
mod prefixes;
mod propagation;
mod reasons;
#[cfg(test)]
mod tests;

pub use classes::{Clash, Overlap, first_clash, first_overlap};
pub use closure::{Addition, closure_steps};
pub use merges::{Merge, MergeConflict, merges};
pub use predictive::{Descent, Prediction, Predictive};
pub use prefixes::Prefixes;
pub use propagation::{Arrival, Propagation};
pub use reasons::{Link, Reasons};

// These belong to `simulate`, and keep the paths under which they were released.
#[doc(hidden)]
pub use crate::simulate::{Ending, Node, Parser, Run, Step};
