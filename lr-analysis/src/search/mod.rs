//! What the searches for derivations and for sentences share.

pub(crate) mod cheapest;
pub(crate) mod facts;
pub(crate) mod lists;
pub(crate) mod meter;
pub(crate) mod parallel;
