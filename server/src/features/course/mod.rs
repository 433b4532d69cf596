//! What a course on LR parsing asks of an editor, and the facts behind its views.

mod attributes;
mod classes;
mod examples;
#[cfg(test)]
mod tests;
mod trace;
mod why;

use lr_analysis::{Method, Tables};

pub(crate) use attributes::{attribute_hover, attribute_summary};
pub(crate) use classes::{Class, Effort, classes, lenses};
pub(crate) use examples::check_examples;
pub(crate) use trace::{Trace, Tracer};
pub(crate) use why::{chain_rows, why_in_conflict};

use crate::db::{Analysis, NoTables};

/// Lends the tables of any method, which are the file's own if it uses that one.
pub(crate) fn with_tables<T>(
    analysis: &Analysis,
    method: Method,
    borrower: impl FnOnce(&Tables) -> T,
) -> Result<T, NoTables> {
    if analysis.method() == method {
        return Ok(borrower(&analysis.parser()?.tables));
    }
    Ok(borrower(&analysis.with_method(method).parser()?.tables))
}
