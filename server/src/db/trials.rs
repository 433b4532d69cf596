//! What trials on copies of the text have found, kept until the text or a setting changes.
//!
//! A trial cannot be a query itself, since each copy has its own database and a query may use only
//! one. So a query makes the place in which their outcomes are put.

use std::any::Any;
use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;
use text_size::TextRange;

use super::configuration::configuration;
use super::parse::parsed;
use super::{Analysis, Db, Unit, lock};

/// What was tried.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Trial {
    /// The fixes for the group of conflicts with this index.
    Group(usize),
    /// Correcting the counts of the file, or those of an alternative, which are there.
    Expect(Option<TextRange>),
    Inline(TextRange),
    Extract(TextRange),
    /// Making the list left-recursive whose rule is there.
    Turn(TextRange),
}

#[derive(Default)]
struct Outcomes(Mutex<FxHashMap<Trial, Arc<dyn Any + Send + Sync>>>);

#[salsa::tracked(no_eq)]
fn outcomes(db: &dyn Db, unit: Unit) -> Outcomes {
    let _ = (parsed(db, unit), configuration(db, unit));
    Outcomes::default()
}

impl Analysis {
    /// The outcome of a trial, which `work` finds the first time.
    pub(crate) fn remembered<T: Any + Clone + Send + Sync>(
        &self,
        trial: Trial,
        work: impl FnOnce() -> T,
    ) -> T {
        self.recalled(trial).unwrap_or_else(|| {
            let found = work();
            lock(&outcomes(&self.db, self.unit).0).insert(trial, Arc::new(found.clone()));
            found
        })
    }

    /// `None` unless the trial has been made.
    pub(crate) fn recalled<T: Any + Clone>(&self, trial: Trial) -> Option<T> {
        lock(&outcomes(&self.db, self.unit).0).get(&trial)?.downcast_ref().cloned()
    }
}
