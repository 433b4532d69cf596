//! The handle through which a unit follows its files.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use salsa::Setter;

use super::{Analysis, Database, Unit, files};
use crate::workspace::files::FileSystem;
use crate::workspace::settings::Settings;

/// A unit that changes. A change cancels every [`Analysis`] of it, and waits until they are gone.
pub(crate) struct Project {
    pub(super) db: Database,
    unit: Unit,
}

impl Project {
    /// The unit of the file at `path`, whose dialect is detected by `name`.
    pub(crate) fn new(
        path: &Path,
        name: &str,
        settings: Arc<Settings>,
        file_system: Arc<dyn FileSystem>,
    ) -> Self {
        Self::in_database(Database::new(file_system), path, name, settings)
    }

    pub(super) fn in_database(
        db: Database,
        path: &Path,
        name: &str,
        settings: Arc<Settings>,
    ) -> Self {
        Self { unit: Unit::new(&db, path.to_owned(), name.to_owned(), settings, None), db }
    }

    /// Whether a file that it has read is no longer what it was.
    pub(crate) fn is_stale(&self) -> bool {
        self.db.files.have_changed()
    }

    /// Takes over the changes to its files, and these settings.
    pub(crate) fn update(&mut self, settings: Arc<Settings>) {
        files::refresh(&mut self.db);
        if *self.unit.settings(&self.db) != settings {
            self.unit.set_settings(&mut self.db).to(settings);
        }
    }

    /// Stops all work that still runs.
    pub(crate) fn cancel(&mut self) {
        salsa::Database::trigger_cancellation(&mut self.db);
    }

    /// Setting `abandoned` cancels this analysis alone.
    pub(crate) fn analysis(&self, abandoned: Arc<AtomicBool>) -> Analysis {
        Analysis::new(Database { abandoned, ..self.db.clone() }, self.unit)
    }
}
