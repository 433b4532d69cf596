//! The `grammar-lsp` command: a language server, and a command line over the same features.

mod cli;
mod db;
mod dune;
mod features;
mod lines;
mod lsp;
mod markup;
mod settings;
#[doc(hidden)]
pub mod unstable;
mod views;

pub use cli::run;
