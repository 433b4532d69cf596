//! LR automata for a context-free grammar, and what can be learnt from them.
//!
//! Describe an augmented grammar to a [`GrammarBuilder`], compute its [`Sets`], and build
//! [`Tables`] by any [`Method`]. Nothing here knows of text, names or positions.
//!
//! # Example
//!
//! The grammar `e → e + e | n` is ambiguous, until `+` is given a precedence.
//!
//! ```
//! use std::sync::Arc;
//!
//! use lr_analysis::{
//!     Associativity, Conventions, GrammarBuilder, Method, Precedence, RulePrecedence, Sets, Symbol,
//!     Tables, TooLarge,
//! };
//!
//! // Three tokens, the end of input first. Then two nonterminals, the augmenting one first.
//! let [end, plus, n, accept, e] = [0, 1, 2, 3, 4].map(Symbol::new);
//! let tables = |precedence: Option<Precedence>| {
//!     let mut builder = GrammarBuilder::new(3, 2);
//!     builder.add_rule(accept, [e, end], RulePrecedence::None);
//!     builder.add_rule(e, [e, plus, e], RulePrecedence::Of(plus));
//!     builder.add_rule(e, [n], RulePrecedence::None);
//!     if let Some(precedence) = precedence {
//!         builder.set_precedence(plus, precedence);
//!     }
//!     let grammar = Arc::new(builder.finish(Conventions::default()));
//!     let sets = Arc::new(Sets::new(&grammar)?);
//!     Tables::new(grammar, sets, Method::Lalr, &|| ())
//! };
//!
//! let ambiguous = tables(None)?;
//! assert_eq!(ambiguous.counts().shift_reduce, 1);
//! assert_eq!(ambiguous.conflicts()[0].token, plus);
//!
//! let left = Precedence { level: 1, associativity: Associativity::Left };
//! assert!(tables(Some(left))?.conflicts().is_empty());
//! # Ok::<(), TooLarge>(())
//! ```
//!
//! # Vocabulary
//!
//! - A [`Symbol`] is a *token* (terminal) or a nonterminal. Tokens are numbered first.
//! - An [`Item`] is a [`Rule`] with a dot in its right side.
//! - A [`State`] is named by its *kernel*: the items that a transition leads to. Its *closure* adds
//!   the rules of every nonterminal that can stand right after a dot.
//! - A [`Decision`] is a clash of actions that precedence settled; a [`Conflict`] is one it did not.

#![warn(missing_docs)]

mod automaton;
mod beneath;
mod bits;
mod canonical;
pub mod course;
pub mod cures;
mod digraph;
pub mod explain;
#[cfg(test)]
mod fixture;
mod grammar;
mod groups;
mod ielr;
mod limits;
mod lookaheads;
mod lr0;
pub mod objections;
mod precedence_needs;
mod search;
pub mod sentences;
mod sets;
pub mod simulate;
mod tables;
pub mod transform;

pub use automaton::{State, Transition};
pub use beneath::{Beneath, StackPlaces};
pub use bits::Tokens;
#[doc(hidden)]
pub use grammar::ConflictPolicy as Referee;
pub use grammar::{
    Associativity, ConflictPolicy, Conventions, Grammar, GrammarBuilder, Item, Precedence, Rule,
    RulePrecedence, Symbol, Usefulness,
};
pub use limits::{Poll, TooLarge};
pub use precedence_needs::PrecedenceNeed;
pub use sets::Sets;
pub use tables::{
    Action, Conflict, Counts, Decision, Method, Outcome, Phase, Reason, Reduction, Tables,
};
