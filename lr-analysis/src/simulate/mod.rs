//! Running tables on an input.

mod parser;

pub use parser::{Ending, Node, Parser, Run, Step};
