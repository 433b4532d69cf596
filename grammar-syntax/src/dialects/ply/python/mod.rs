//! As much of Python as it takes to find a grammar in it. Nothing is ever run.

mod outline;
mod scanner;
mod strings;
mod values;

pub(super) use outline::{Function, Outline, ScopeId, ScopeKind};
pub(super) use scanner::{Kind, Source};
pub(super) use strings::{Text, Word};
pub(super) use values::{Evaluator, List, Value};
