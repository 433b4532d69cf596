//! The `grammar-lsp` command: a language server, and a command line over the same features.

mod assists;
mod cli;
mod code;
mod db;
mod diagnostics;
mod explanation;
#[cfg(test)]
mod fixture;
mod ide;
mod lines;
mod lsp;
mod markup;
mod pages;
mod phrases;
mod rewrite;
#[doc(hidden)]
pub mod unstable;
mod views;
mod workspace;

pub use cli::run;
