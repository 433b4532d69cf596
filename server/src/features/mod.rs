//! What the editor and the command line offer. Plain data goes in, and plain data comes out.

pub(crate) mod course;
pub(crate) mod diagnostics;
pub(crate) mod editing;
pub(crate) mod explanation;
pub(crate) mod explorer;
pub(crate) mod fixes;
#[cfg(test)]
pub(crate) mod fixture;
pub(crate) mod hover;
pub(crate) mod names;
pub(crate) mod navigation;
pub(crate) mod outline;
pub(crate) mod phrases;
pub(crate) mod status;
