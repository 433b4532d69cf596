//! A handler converts its parameters, calls one feature, and converts the answer back.

pub(super) mod reading;
