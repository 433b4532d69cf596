//! Tests that hold the binary to real parser generators, which must be installed.

mod bison;
mod compiled;
mod dialects;
mod fixes;
mod flex;
#[path = "../support/mod.rs"]
mod support;
mod values;
mod yaccs;
