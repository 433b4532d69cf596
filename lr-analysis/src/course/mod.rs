//! What a course on LR parsing derives by hand.

mod classes;
mod merges;
mod prefixes;
mod propagation;
mod reasons;
#[cfg(test)]
mod tests;

pub use classes::{Clash, Overlap, first_clash, first_overlap};
pub use merges::{Merge, MergeConflict, merges};
pub use prefixes::Prefixes;
pub use propagation::{Arrival, Propagation};
pub use reasons::{Link, Reasons};

pub use crate::simulate::{Ending, Node, Parser, Run, Step};
