//! What an editor asks about a text. Plain data goes in, and plain data comes out.

pub(crate) mod completion;
pub(crate) mod directives;
pub(crate) mod folding;
pub(crate) mod hierarchy;
pub(crate) mod highlights;
pub(crate) mod hover;
pub(crate) mod inlay_hints;
pub(crate) mod lenses;
pub(crate) mod lexer;
pub(crate) mod navigation;
pub(crate) mod outline;
pub(crate) mod selection;
pub(crate) mod semantic_tokens;
pub(crate) mod status;
pub(crate) mod symbol_search;
#[cfg(test)]
mod tests;
