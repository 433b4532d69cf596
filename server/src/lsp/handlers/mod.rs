//! A handler converts its parameters, calls one feature, and converts the answer back.

pub(super) mod actions;
pub(super) mod completion;
pub(super) mod display;
pub(super) mod edits;
pub(super) mod hierarchy;
pub(super) mod reading;
pub(super) mod rename;
pub(super) mod semantic_tokens;
pub(super) mod views;
