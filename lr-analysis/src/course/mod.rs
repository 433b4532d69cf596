//! What a course on LR parsing derives by hand.
