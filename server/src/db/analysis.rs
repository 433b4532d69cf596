//! The two handles on a database: one to change the file, and one to ask about it.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use grammar_syntax::{Dialect, Generator, Syntax};
use lr_analysis::{Method, Sets};
use salsa::Setter;

use super::{Database, Db, Lowered, MAX_FILE_BYTES, NoTables, Parser, Source};
use crate::settings::Settings;

/// One file that changes. A change cancels every [`Analysis`] of it, and waits until they are gone.
pub(crate) struct Project {
    file_name: String,
    detected: Option<Dialect>,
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
        let mut detected = None;
        let dialect = choose_dialect(file_name, &text, &settings, &mut detected);
        let current = Analysis::new(db, text, dialect, settings);
        Self { file_name: file_name.to_owned(), detected, current }
    }

    pub(crate) fn update(&mut self, text: Arc<String>, settings: Arc<Settings>) {
        let dialect = choose_dialect(&self.file_name, &text, &settings, &mut self.detected);
        let Analysis { db, source, settings: previous } = &mut self.current;
        source.set_text(db).to(text);
        source.set_dialect(db).to(dialect);
        if previous.defines != settings.defines {
            source.set_defines(db).to(settings.defines.clone());
        }
        if previous.method != settings.method {
            source.set_chosen_method(db).to(settings.method);
        }
        *previous = settings;
    }

    /// Setting `abandoned` cancels this analysis alone.
    pub(crate) fn analysis(&self, abandoned: Arc<AtomicBool>) -> Analysis {
        let Analysis { db, source, settings } = &self.current;
        let db = Database { abandoned, ..db.clone() };
        Analysis { db, source: *source, settings: settings.clone() }
    }
}

fn choose_dialect(
    file_name: &str,
    text: &str,
    settings: &Settings,
    detected: &mut Option<Dialect>,
) -> Dialect {
    settings.dialect.unwrap_or_else(|| {
        let read = &text[..text.floor_char_boundary(MAX_FILE_BYTES)];
        *detected.insert(grammar_syntax::detect(file_name, read, *detected))
    })
}

/// One text of a file, and all that follows from it, computed on demand. Any method may unwind
/// when the text changes; see [`catch`](super::catch).
pub(crate) struct Analysis {
    db: Database,
    source: Source,
    settings: Arc<Settings>,
}

impl Analysis {
    /// For a file that will not change.
    pub(crate) fn of(file_name: &str, text: impl Into<String>, settings: Settings) -> Self {
        Project::new(file_name, Arc::new(text.into()), Arc::new(settings)).current
    }

    fn new(db: Database, text: Arc<String>, dialect: Dialect, settings: Arc<Settings>) -> Self {
        let source = Source::new(&db, text, dialect, settings.defines.clone(), settings.method);
        Self { db, source, settings }
    }

    /// A trial copy with another text, in the same dialect.
    pub(crate) fn with_text(&self, text: impl Into<Arc<String>>) -> Self {
        self.trial(text.into(), self.settings.clone())
    }

    /// A trial copy that builds its tables by another method.
    pub(crate) fn with_method(&self, method: Method) -> Self {
        let settings = Settings { method: Some(method), ..self.settings().clone() };
        self.trial(self.shared_text().clone(), Arc::new(settings))
    }

    fn trial(&self, text: Arc<String>, settings: Arc<Settings>) -> Self {
        let db = Database { original: Some(Box::new(self.db.clone())), ..Database::default() };
        Self::new(db, text, self.source.dialect(&self.db), settings)
    }

    pub(crate) fn text(&self) -> &str {
        self.shared_text()
    }

    pub(crate) fn shared_text(&self) -> &Arc<String> {
        self.source.text(&self.db)
    }

    pub(crate) fn settings(&self) -> &Settings {
        &self.settings
    }

    pub(crate) fn syntax(&self) -> &Syntax {
        super::syntax(&self.db, self.source)
    }

    pub(crate) fn generator(&self) -> &'static Generator {
        self.source.dialect(&self.db).generator()
    }

    pub(crate) fn lowered(&self) -> Result<&Lowered, NoTables> {
        borrowed(super::lowered(&self.db, self.source))
    }

    pub(crate) fn sets(&self) -> Result<&Arc<Sets>, NoTables> {
        borrowed(super::sets(&self.db, self.source))
    }

    /// Built from what could be read, even if [`Self::is_complete`] is false.
    pub(crate) fn parser(&self) -> Result<&Parser, NoTables> {
        borrowed(super::parser(&self.db, self.source))
    }

    /// Whether the grammar is the one that its author means: undamaged, with no undefined symbol.
    pub(crate) fn is_complete(&self) -> bool {
        !self.syntax().damaged && self.lowered().is_ok_and(|it| !it.has_undefined)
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

    /// Runs a salsa query that a feature defines.
    pub(crate) fn query<'a, T>(&'a self, query: impl FnOnce(&'a dyn Db, Source) -> T) -> T {
        query(&self.db, self.source)
    }
}

fn borrowed<T>(result: &Result<T, NoTables>) -> Result<&T, NoTables> {
    result.as_ref().map_err(|&reason| reason)
}
