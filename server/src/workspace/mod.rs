//! Files on disk, and the settings and build files that say how to read a grammar.

pub(crate) mod dune;
pub(crate) mod encoding;
pub(crate) mod files;
pub(crate) mod folders;
pub(crate) mod project_file;
pub(crate) mod schema;
pub(crate) mod settings;
