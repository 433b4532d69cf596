//! The salsa database of one *unit*: a grammar with all that belongs to it.
//!
//! ```text
//! files (inputs) → configuration → source → parse → lower → grammar → sets → automaton → explanations
//! ```
//!
//! A `Grammar` has no positions, so after an edit to a comment, an action or the layout it comes
//! out equal, and everything built from it stays. Each unit has a database of its own: an edit
//! cancels only that unit's work, and closing the unit frees all of it.

mod analysis;
mod configuration;
mod cures;
pub(crate) mod definitions;
mod explanations;
mod files;
pub(crate) mod inputs;
pub(crate) mod lexer;
mod losses;
mod lower;
pub(crate) mod names;
mod parse;
mod project;
mod recovery;
mod samples;
mod source;
mod tables;
#[cfg(test)]
mod tests;
pub(crate) mod trials;

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use lr_analysis::TooLarge;

use self::configuration::Configuration;
use self::files::Files;
use self::parse::MAX_WORDS;
use crate::workspace::files::{FileSystem, MAX_FILE_BYTES};
use crate::workspace::settings::Settings;
pub(crate) use analysis::Analysis;
pub(crate) use files::{File, Place};
pub(crate) use lower::Lowered;
pub(crate) use project::Project;
pub(crate) use tables::{Automaton, ConflictGroup, ConflictKind};

/// What is asked about. The texts are inputs of their own, in [`files`].
#[salsa::input]
struct Unit {
    /// The file that was opened or named.
    path: PathBuf,
    /// The name that guides the detection of its dialect.
    name: String,
    /// Those of the editor or the command line.
    settings: Arc<Settings>,
    /// For a trial copy: what its original has found out.
    preset: Option<Arc<Configuration>>,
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

#[salsa::db]
trait Db: salsa::Database {
    /// Unwinds if the answer is no longer wanted.
    fn poll(&self);
    /// Tells whoever waits for a search how many of its steps are done.
    fn report(&self, done: usize);
    /// Whether rules that derive no sentence are kept.
    fn is_fragment(&self) -> bool;
    fn files(&self) -> &Files;
    fn latest_parse(&self) -> &parse::Latest;
}

#[salsa::db]
#[derive(Clone)]
struct Database {
    storage: salsa::Storage<Self>,
    files: Arc<Files>,
    latest_parse: Arc<parse::Latest>,
    /// Set when whoever asked has stopped waiting.
    abandoned: Arc<AtomicBool>,
    progress: Option<Arc<dyn Fn(usize) + Send + Sync>>,
    /// For a trial copy: the unit's own database, whose edits cancel the trial too.
    original: Option<Box<Database>>,
    /// Only ever set for a trial copy, before its first query.
    is_fragment: bool,
}

impl Database {
    fn new(file_system: Arc<dyn FileSystem>) -> Self {
        Self {
            storage: salsa::Storage::default(),
            files: Arc::new(Files::new(file_system)),
            latest_parse: Arc::default(),
            abandoned: Arc::default(),
            progress: None,
            original: None,
            is_fragment: false,
        }
    }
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

    fn report(&self, done: usize) {
        self.progress.iter().for_each(|report| report(done));
    }

    fn is_fragment(&self) -> bool {
        self.is_fragment || self.original.as_ref().is_some_and(|it| it.is_fragment())
    }

    fn files(&self) -> &Files {
        &self.files
    }

    fn latest_parse(&self) -> &parse::Latest {
        &self.latest_parse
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

/// A panic fails one request; what the lock guards is whole between any two statements.
pub(crate) fn lock<T>(mutex: &std::sync::Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
}
