//! The handle through which a file is changed.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use salsa::Setter;

use super::reading::{Reading, options};
use super::{Analysis, Database};
use crate::workspace::settings::Settings;

/// One file that changes. A change cancels every [`Analysis`] of it, and waits until they are gone.
pub(crate) struct Project {
    file_name: String,
    current: Analysis,
}

impl Project {
    pub(crate) fn new(file_name: &str, text: Arc<String>, settings: Arc<Settings>) -> Self {
        Self::in_database(Database::default(), file_name, text, settings)
    }

    pub(super) fn in_database(
        db: Database,
        file_name: &str,
        text: Arc<String>,
        settings: Arc<Settings>,
    ) -> Self {
        let reading = Arc::new(Reading::of_file(file_name, text, &settings));
        Self { file_name: file_name.to_owned(), current: Analysis::new(db, reading, settings) }
    }

    pub(crate) fn update(&mut self, text: Arc<String>, settings: Arc<Settings>) {
        let Analysis { db, source, settings: before } = &mut self.current;
        let same_reader =
            before.dialect == settings.dialect && options(before) == options(&settings);
        let reading = match source.set_reading(db).to(None).and_then(Arc::into_inner) {
            Some(old) if same_reader => old.edited(&self.file_name, text, &settings),
            _ => Reading::of_file(&self.file_name, text, &settings),
        };
        source.set_reading(db).to(Some(Arc::new(reading)));
        if before.method != settings.method {
            source.set_chosen_method(db).to(settings.method);
        }
        *before = settings;
    }

    /// Cancels what still runs, and frees everything.
    pub(crate) fn close(mut self) {
        self.current.source.set_reading(&mut self.current.db).to(None);
    }

    /// Setting `abandoned` cancels this analysis alone.
    pub(crate) fn analysis(&self, abandoned: Arc<AtomicBool>) -> Analysis {
        let Analysis { db, source, settings } = &self.current;
        let db = Database { abandoned, ..db.clone() };
        Analysis { db, source: *source, settings: settings.clone() }
    }
}
