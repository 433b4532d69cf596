//! Why each conflict is there.

mod explanation;

pub use explanation::{Cause, Derivation, Explanation, Input, Kind, Node};
