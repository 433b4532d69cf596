//! Files, the units that they form, and settings.

pub(crate) mod dune;
pub(crate) mod settings;
