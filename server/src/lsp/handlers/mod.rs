//! A handler converts its parameters, calls one feature, and converts the answer back.

pub(super) mod actions;
pub(super) mod edits;
pub(super) mod reading;
