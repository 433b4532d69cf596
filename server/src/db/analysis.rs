//! The handle through which features ask about a file.

use std::sync::Arc;

use grammar_syntax::{Generator, Syntax};
use lr_analysis::{Method, Sets};

use super::reading::Reading;
use super::{Database, Db, Lowered, NoTables, Parser, Source};
use crate::workspace::settings::Settings;

/// One text of a file, and all that follows from it, computed on demand. Any method may unwind
/// when the text changes; see [`catch`](super::catch).
pub(crate) struct Analysis {
    pub(super) db: Database,
    pub(super) source: Source,
    pub(super) settings: Arc<Settings>,
}

impl Analysis {
    /// For a file that will not change.
    pub(crate) fn of(file_name: &str, text: impl Into<String>, settings: Settings) -> Self {
        let reading = Reading::of_file(file_name, Arc::new(text.into()), &settings);
        Self::new(Database::default(), Arc::new(reading), Arc::new(settings))
    }

    pub(super) fn new(db: Database, reading: Arc<Reading>, settings: Arc<Settings>) -> Self {
        Self { source: Source::new(&db, Some(reading), settings.method), db, settings }
    }

    /// A trial copy with another text, in the same dialect.
    pub(crate) fn with_text(&self, text: impl Into<Arc<String>>) -> Self {
        self.poll();
        let reading = Reading::new(text.into(), self.syntax().dialect, &self.settings);
        self.trial(Arc::new(reading), self.settings.clone())
    }

    /// A trial copy that builds its tables by another method.
    pub(crate) fn with_method(&self, method: Method) -> Self {
        let settings = Settings { method: Some(method), ..self.settings().clone() };
        self.trial(self.reading().clone(), Arc::new(settings))
    }

    fn trial(&self, reading: Arc<Reading>, settings: Arc<Settings>) -> Self {
        let db = Database { original: Some(Box::new(self.db.clone())), ..Database::default() };
        Self::new(db, reading, settings)
    }

    fn reading(&self) -> &Arc<Reading> {
        super::reading_of(&self.db, self.source)
    }

    pub(crate) fn text(&self) -> &str {
        self.shared_text()
    }

    pub(crate) fn shared_text(&self) -> &Arc<String> {
        &self.reading().text
    }

    pub(crate) fn settings(&self) -> &Settings {
        &self.settings
    }

    pub(crate) fn syntax(&self) -> &Syntax {
        &self.reading().syntax
    }

    pub(crate) fn generator(&self) -> &'static Generator {
        self.syntax().dialect.generator()
    }

    pub(crate) fn lowered(&self) -> Result<&Lowered, NoTables> {
        self.reading().lowered()
    }

    pub(crate) fn sets(&self) -> Result<&Arc<Sets>, NoTables> {
        borrowed(super::sets(&self.db, self.source))
    }

    /// Built from what could be read, even if [`Self::is_complete`] is false.
    pub(crate) fn parser(&self) -> Result<&Parser, NoTables> {
        borrowed(super::parser(&self.db, self.source))
    }

    /// Whether the file is past the size limit, so that the syntax covers only its start.
    pub(crate) fn is_truncated(&self) -> bool {
        self.reading().truncated
    }

    /// Whether the grammar is the one that its author means: undamaged, with every symbol known.
    pub(crate) fn is_complete(&self) -> bool {
        !self.syntax().damaged
            && self.lowered().is_ok_and(|it| !it.has_undefined && !it.has_foreign_tokens)
    }

    pub(crate) fn method(&self) -> Method {
        super::method(&self.db, self.source)
    }

    /// The method that the file's generator would use, whatever the settings say.
    pub(crate) fn own_method(&self) -> Method {
        super::own_method(&self.db, self.source)
    }

    /// Unwinds if the answer is no longer wanted. Long loops call it.
    pub(crate) fn poll(&self) {
        self.db.poll();
    }
}

fn borrowed<T>(result: &Result<T, NoTables>) -> Result<&T, NoTables> {
    result.as_ref().map_err(|&reason| reason)
}
