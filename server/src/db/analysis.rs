//! The handle through which features ask about a unit.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use grammar_syntax::{Generator, PART_SEPARATOR, Syntax};
use lr_analysis::{Beneath, Grammar, Method, PrecedenceNeed, Sets, Symbol};
use text_size::{TextRange, TextSize};

use super::configuration::{Configuration, Notice, configuration};
use super::parse::{self, Parsed};
use super::source::{Source, join, source};
use super::{Automaton, Database, Db, File, Lowered, NoTables, Place, Project, Unit, lock, tables};
use crate::workspace::files::{FileSystem, Fixed};
use crate::workspace::settings::Settings;

/// One state of a unit's files, and all that follows from it, computed on demand. Any method may
/// unwind when a file changes; see [`catch`](super::catch).
pub(crate) struct Analysis {
    /// Features ask for it in tight loops. It is dropped before `db`, for which an edit waits.
    parsed: OnceCell<Arc<Parsed>>,
    pub(super) db: Database,
    pub(super) unit: Unit,
}

impl Analysis {
    /// For a text that stands alone and will not change.
    pub(crate) fn of(file_name: &str, text: impl Into<String>, settings: Settings) -> Self {
        Self::of_file(Path::new(file_name), Arc::new(text.into()), settings, None)
    }

    /// For a text that will not change, with the files around it.
    pub(crate) fn of_file(
        path: &Path,
        text: Arc<String>,
        settings: Settings,
        around: Option<Arc<dyn FileSystem>>,
    ) -> Self {
        let files = Arc::new(Fixed { texts: vec![(path.to_owned(), text)], behind: around });
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        Project::new(path, &name, Arc::new(settings), files).analysis(Arc::default())
    }

    pub(super) fn new(db: Database, unit: Unit) -> Self {
        Self { parsed: OnceCell::new(), db, unit }
    }

    /// A trial copy of the grammar alone, in the same dialect. The text replaces [`Self::text`],
    /// or only the unit's own file if it does not have all the parts.
    pub(crate) fn with_text(&self, text: impl Into<Arc<String>>) -> Self {
        let files = Fixed { texts: self.texts_with(text.into()), behind: None };
        self.trial(files, self.settings().without_lexer())
    }

    /// As [`Self::with_text`], but the copy keeps the lexer, which writes its inputs as real text.
    pub(crate) fn with_text_and_lexer(&self, text: String) -> Self {
        let (texts, settings) = (self.texts_with(Arc::new(text)), self.settings());
        let files = Fixed { texts, behind: Some(self.db.files.system.clone()) };
        self.trial(files, Settings { lexer: settings.lexer.clone(), ..settings.without_lexer() })
    }

    fn texts_with(&self, text: Arc<String>) -> Vec<(PathBuf, Arc<String>)> {
        self.poll();
        let mut texts = self.texts();
        if texts.len() > 1 && text.matches(PART_SEPARATOR).count() == texts.len() - 1 {
            let pieces = texts.iter_mut().zip(text.split(PART_SEPARATOR));
            pieces.for_each(|(part, piece)| part.1 = Arc::new(piece.to_owned()));
        } else if let Some(own) = texts.iter_mut().find(|it| it.0 == self.path()) {
            own.1 = text;
        }
        texts
    }

    /// A trial copy that builds its tables by another method.
    pub(crate) fn with_method(&self, method: Method) -> Self {
        let files = Fixed { texts: self.texts(), behind: Some(self.db.files.system.clone()) };
        let copy = self.trial(files, Settings { method: Some(method), ..self.settings().clone() });
        *lock(&copy.db.latest_parse) = Some(self.parsed().clone());
        copy
    }

    fn trial(&self, files: Fixed, settings: Settings) -> Self {
        let original = Some(Box::new(self.db.clone()));
        let db = Database { original, ..Database::new(Arc::new(files)) };
        let dialect = Some(self.syntax().dialect);
        let preset = Configuration {
            settings,
            dialect,
            notices: Vec::new(),
            ..self.configuration().clone()
        };
        let (path, name) = (self.path().to_owned(), self.unit.name(&self.db).clone());
        let unit = Unit::new(&db, path, name, Arc::default(), Some(Arc::new(preset)));
        Self::new(db, unit)
    }

    /// The same analysis, whose searches tell `progress` how many of their steps are done.
    pub(crate) fn reporting_to(&self, progress: impl Fn(usize) + Send + Sync + 'static) -> Self {
        Self::new(Database { progress: Some(Arc::new(progress)), ..self.db.clone() }, self.unit)
    }

    fn texts(&self) -> Vec<(PathBuf, Arc<String>)> {
        self.parts().map(|(file, _)| (file.path.clone(), file.text.clone())).collect()
    }

    fn configuration(&self) -> &Configuration {
        configuration(&self.db, self.unit)
    }

    fn source(&self) -> &Source {
        source(&self.db, self.unit)
    }

    fn parsed(&self) -> &Arc<Parsed> {
        self.parsed.get_or_init(|| parse::parsed(&self.db, self.unit))
    }

    /// Of the file that was opened or named.
    pub(crate) fn path(&self) -> &Path {
        self.unit.path(&self.db)
    }

    /// The files of the grammar, each with its range in [`Self::text`].
    pub(crate) fn parts(&self) -> impl Iterator<Item = (&Arc<File>, TextRange)> {
        let parts = self.source().parts.iter();
        parts.map(|(file, start)| (file, TextRange::at(*start, TextSize::of(&*file.text))))
    }

    /// The file whose unit can stand for this one, if that is another. Nothing is parsed for it.
    pub(crate) fn leader(&self) -> Option<&Path> {
        if self.is_lexer() {
            return self.grammar_of_lexer();
        }
        // Not the first, which is often a file of tokens that several grammars share.
        let last = self.configuration().parts.last()?;
        Some(last.as_path()).filter(|&it| it != self.path())
    }

    /// Whether this unit answers for the file. For a part of the grammar, nothing is parsed.
    pub(crate) fn includes(&self, path: &Path) -> bool {
        self.configuration().parts.iter().any(|it| it == path)
            || self.pairing().is_some_and(|it| it.path == path)
    }

    /// The file that holds a place, and the range there.
    pub(crate) fn locate(&self, place: impl Into<Place>) -> (Arc<File>, TextRange) {
        let Place { file, range } = place.into();
        file.map(|it| (it, range)).unwrap_or_else(|| {
            let (file, range) = self.source().locate(range);
            (file.clone(), range)
        })
    }

    /// Of the whole grammar, with all its parts.
    pub(crate) fn text(&self) -> &str {
        &self.parsed().text
    }

    pub(crate) fn shared_text(&self) -> &Arc<String> {
        &self.parsed().text
    }

    /// What [`Self::text`] would be if each part had the text that `other` gives for it.
    pub(crate) fn joined(&self, other: impl Fn(&File) -> Arc<String>) -> Arc<String> {
        join(self.parts().map(|(file, _)| other(file)).collect())
    }

    /// Those that hold, from all sources.
    pub(crate) fn settings(&self) -> &Settings {
        &self.configuration().settings
    }

    pub(crate) fn notices(&self) -> &[Notice] {
        &self.configuration().notices
    }

    /// Whether the project file leaves it out of a walk through its folder.
    pub(crate) fn is_excluded(&self) -> bool {
        self.configuration().is_excluded
    }

    pub(crate) fn syntax(&self) -> &Syntax {
        &self.parsed().reading.syntax
    }

    pub(crate) fn generator(&self) -> &'static Generator {
        self.syntax().dialect.generator()
    }

    pub(crate) fn lowered(&self) -> Result<&Lowered, NoTables> {
        borrowed(parse::lower(&self.db, self.unit))
    }

    pub(crate) fn grammar(&self) -> Result<&Arc<Grammar>, NoTables> {
        borrowed(tables::grammar(&self.db, self.unit))
    }

    pub(crate) fn sets(&self) -> Result<&Arc<Sets>, NoTables> {
        borrowed(tables::sets(&self.db, self.unit))
    }

    /// Built from what could be read, even if [`Self::is_complete`] is false.
    pub(crate) fn automaton(&self) -> Result<&Automaton, NoTables> {
        borrowed(tables::automaton(&self.db, self.unit))
    }

    /// How much of a token's precedence the tables depend on.
    pub(crate) fn precedence_need(&self, token: Symbol) -> Option<PrecedenceNeed> {
        tables::precedence_needs(&self.db, self.unit).get(token.index()).copied()
    }

    /// What can lie on the stack at that depth under a nonterminal. `None` past a limit.
    pub(crate) fn beneath(&self, nonterminal: Symbol, depth: u32) -> Option<&Beneath> {
        tables::beneath(&self.db, self.unit, nonterminal, depth).as_ref()
    }

    /// Whether the file is past the size limit, so that the syntax covers only its start.
    pub(crate) fn is_truncated(&self) -> bool {
        self.parsed().truncated
    }

    /// Whether the grammar is the one that its author means: undamaged, with every symbol known.
    pub(crate) fn is_complete(&self) -> bool {
        !self.syntax().damaged
            && self.lowered().is_ok_and(|it| !it.has_undefined && !it.has_foreign_tokens)
    }

    pub(crate) fn method(&self) -> Method {
        tables::method(&self.db, self.unit)
    }

    /// The method that the file's generator would use, whatever the settings say.
    pub(crate) fn own_method(&self) -> Method {
        tables::own_method(&self.db, self.unit)
    }

    /// Unwinds if the answer is no longer wanted. Long loops call it.
    pub(crate) fn poll(&self) {
        self.db.poll();
    }
}

fn borrowed<T>(result: &Result<T, NoTables>) -> Result<&T, NoTables> {
    result.as_ref().map_err(|&reason| reason)
}
