//! LR automata for a context-free grammar, and what can be learnt from them.
//!
//! Describe an augmented grammar to a [`GrammarBuilder`], compute its [`Sets`], and build
//! [`Tables`] by any [`Method`]. Nothing here knows of text, names or positions.
//!
//! # Vocabulary
//!
//! - A [`Symbol`] is a *token* (terminal) or a nonterminal. Tokens are numbered first.
//! - An [`Item`] is a [`Rule`] with a dot in its right side.
//! - A [`State`] is named by its *kernel*: the items that a transition leads to. Its *closure* adds
//!   the rules of every nonterminal that can stand right after a dot.
//! - A [`Decision`] is a clash of actions that precedence settled; a [`Conflict`] is one it did not.

mod automaton;
mod bits;
mod canonical;
pub mod course;
mod digraph;
pub mod explain;
mod grammar;
mod groups;
mod ielr;
mod limits;
mod lookaheads;
mod lr0;
mod sets;
pub mod simulate;
mod tables;

pub use automaton::{State, Transition};
pub use bits::Tokens;
#[doc(hidden)]
pub use grammar::ConflictPolicy as Referee;
pub use grammar::{
    Associativity, ConflictPolicy, Conventions, Grammar, GrammarBuilder, Item, Precedence, Rule,
    RulePrecedence, Symbol, Usefulness,
};
pub use limits::{Poll, TooLarge};
pub use sets::Sets;
pub use tables::{
    Action, Conflict, Counts, Decision, Method, Outcome, Phase, Reason, Reduction, Tables,
};
