//! The salsa database of one file: reading → grammar → sets → parser.
//!
//! A `Grammar` has no positions, so after an edit to a comment, an action or the layout it comes
//! out equal, and everything built from it stays. Each file has a database of its own: an edit
//! cancels only that file's work, and closing the file frees all of it.

mod analysis;
pub(crate) mod below;
pub(crate) mod definitions;
mod lower;
pub(crate) mod names;
mod parsing;
mod project;
mod reading;
#[cfg(test)]
mod tests;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use lr_analysis::{Grammar, Method, Sets, Tables, TooLarge, Usefulness};

use self::reading::{MAX_WORDS, Reading};
pub(crate) use analysis::Analysis;
pub(crate) use lower::Lowered;
pub(crate) use parsing::{ConflictGroup, ConflictKind, Parser};
pub(crate) use project::Project;
pub(crate) use reading::MAX_FILE_BYTES;

#[salsa::input]
struct Source {
    /// An input and not a query, so that an edit can take it back and change it in place. It is
    /// `None` only during that.
    reading: Option<Arc<Reading>>,
    #[returns(copy)]
    chosen_method: Option<Method>,
}

/// Why a file has no tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum NoTables {
    #[error("there are no rules to analyse")]
    NoRules,
    #[error("files of this dialect are recognised, but not analysed")]
    NotAnalysed,
    #[error("the start symbol derives no sentence")]
    Unproductive,
    #[error("the automaton is too large: {0}")]
    TooLarge(#[from] TooLarge),
    #[error("the file is larger than the limit of {} MB or {} million words and signs", MAX_FILE_BYTES >> 20, MAX_WORDS as f64 / 1e6)]
    FileTooLarge,
}

fn reading_of(db: &dyn Db, source: Source) -> &Arc<Reading> {
    source.reading(db).as_ref().expect("no analysis exists during an edit")
}

/// A query that depends on this one, and on nothing with positions, survives most edits.
#[salsa::tracked]
fn grammar(db: &dyn Db, source: Source) -> Result<Arc<Grammar>, NoTables> {
    Ok(reading_of(db, source).lowered()?.grammar.clone())
}

#[salsa::tracked(no_eq)]
fn sets(db: &dyn Db, source: Source) -> Result<Arc<Sets>, NoTables> {
    let grammar = grammar(db, source).clone()?;
    Ok(Arc::new(Sets::new(&grammar)?))
}

/// The method that the file's own generator would use.
#[salsa::tracked(returns(copy))]
fn own_method(db: &dyn Db, source: Source) -> Method {
    let syntax = &reading_of(db, source).syntax;
    let named = syntax.options.method.map(|(method, _)| method);
    lower::method(named.unwrap_or(syntax.dialect.generator().default_method))
}

#[salsa::tracked(returns(copy))]
fn method(db: &dyn Db, source: Source) -> Method {
    source.chosen_method(db).unwrap_or_else(|| own_method(db, source))
}

#[salsa::tracked(no_eq)]
fn parser(db: &dyn Db, source: Source) -> Result<Parser, NoTables> {
    let grammar = grammar(db, source).clone()?;
    if grammar.usefulness(grammar.accept()) == Usefulness::Unproductive {
        return Err(NoTables::Unproductive);
    }
    let sets = sets(db, source).clone()?;
    Ok(Parser::new(Tables::new(grammar, sets, method(db, source), &|| db.poll())?))
}

#[salsa::db]
trait Db: salsa::Database {
    /// Unwinds if the answer is no longer wanted.
    fn poll(&self);
}

#[salsa::db]
#[derive(Clone, Default)]
struct Database {
    storage: salsa::Storage<Self>,
    /// Set when whoever asked has stopped waiting.
    abandoned: Arc<AtomicBool>,
    /// For a trial copy of a file: the file's own database, whose edits cancel the trial too.
    original: Option<Box<Database>>,
}

/// What [`Db::poll`] unwinds with once the work is abandoned.
struct Abandoned;

#[salsa::db]
impl salsa::Database for Database {}

#[salsa::db]
impl Db for Database {
    fn poll(&self) {
        salsa::Database::unwind_if_revision_cancelled(self);
        if self.abandoned.load(Ordering::Relaxed) {
            std::panic::resume_unwind(Box::new(Abandoned));
        }
        if let Some(original) = &self.original {
            original.poll();
        }
    }
}

/// Why work gave no answer.
#[derive(Debug)]
pub(crate) enum Interrupted {
    Cancelled,
    Panicked(String),
}

/// The one boundary at which cancellation and panics are caught.
pub(crate) fn catch<T>(work: impl FnOnce() -> T) -> Result<T, Interrupted> {
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(work)).map_err(|payload| {
        if payload.is::<salsa::Cancelled>() || payload.is::<Abandoned>() {
            return Interrupted::Cancelled;
        }
        let message = payload.downcast_ref::<String>().map(String::as_str);
        let message = message.or(payload.downcast_ref::<&str>().copied());
        Interrupted::Panicked(message.unwrap_or("no message").to_owned())
    })
}
