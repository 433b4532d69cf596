//! Tests of the built binary. They need no outside tool.

mod check;
mod course;
mod dialects;
mod editing;
mod explain;
mod file_forms;
mod fixes;
mod fmt;
mod fuzzed;
mod help;
mod incremental;
mod jison;
mod layers;
mod lexers;
mod limits;
mod manual;
mod outsized;
mod parts;
mod projects;
mod protocol;
mod quiet;
mod report;
mod sarif;
mod sentences;
#[path = "../support/mod.rs"]
mod support;
mod typing;
