//! Reads grammar files of every supported dialect into one model, [`Syntax`].
//!
//! Reading never fails: it returns a model and the [`Problem`]s met on the way. One broken rule
//! leaves the others intact.
//!
//! # Example
//!
//! ```
//! use grammar_syntax::{Dialect, ProblemKind, ReadOptions, detect, read};
//!
//! let text = "%token NUM\n%%\nsum: sum '+' NUM { $$ = $1 + $4; } | NUM ;\n";
//! let dialect = detect("sum.y", text, None);
//! assert_eq!(dialect, Dialect::Bison);
//!
//! let syntax = read(text, dialect, &ReadOptions::default());
//! // Production 0 is the one that the generator adds, `$accept: sum $end`.
//! let names = syntax.productions[1].rhs.iter().map(|slot| &syntax[slot.symbol].name);
//! assert!(names.eq(["sum", "'+'", "NUM"]));
//!
//! // The action asks for a fourth value, but its rule has three.
//! let problem = &syntax.problems[0];
//! assert_eq!((problem.kind, &text[problem.range]), (ProblemKind::ValueOutOfRange, "$4"));
//! ```
//!
//! # Vocabulary
//!
//! The model has two layers. The *written* layer follows the text: a [`Rule`] is a name with its
//! [`Alternative`]s, each a list of [`Element`]s. The *plain* layer is what the file's generator
//! builds tables from: augmented BNF [`Production`]s, with mid-rule actions and parameterised rules
//! expanded. Every production points back to the text that it came from.

#![warn(missing_docs)]

pub mod attributes;
mod builder;
mod detect;
mod dialects;
mod expand;
mod format;
mod generator;
pub mod lexers;
mod model;
mod problem;
mod reading;
mod scan;
mod writer;

#[doc(hidden)]
pub use detect::detection_warnings as doubts;
pub use detect::{
    CommentedSetting, commented_settings, detect, detection_warnings, is_grammar, may_be_grammar,
};
pub use dialects::textbook::sentence;
pub use dialects::{Dialect, PART_SEPARATOR, ReadOptions, read};
pub use format::format;
#[doc(hidden)]
pub use generator::ConflictPolicy as Referee;
pub use generator::*;
pub use model::*;
pub use problem::{Edit, Fix, Problem, ProblemKind, Severity};
pub use reading::Reading;
pub use text_size::{TextRange, TextSize};
pub use writer::{Change, Writer};
