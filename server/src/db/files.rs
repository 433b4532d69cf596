//! The inputs: the text of each file and the entries of each folder that a query has asked for.
//!
//! An input is made on first use, also for a file that does not exist. So the database knows
//! every path that its answers depend on, and [`refresh`] has only those to look at.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;
use salsa::Setter;
use text_size::TextRange;

use super::{Database, Db, lock};
use crate::workspace::files::{FileSystem, Listing, Unreadable, Version};

/// One text of one file.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct File {
    pub(crate) path: PathBuf,
    pub(crate) text: Arc<String>,
}

impl File {
    pub(crate) fn place(self: &Arc<Self>, range: TextRange) -> Place {
        Place { file: Some(self.clone()), range }
    }
}

/// A range in some file of a unit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Place {
    /// `None` for the text of the grammar, which may be that of several files.
    pub(crate) file: Option<Arc<File>>,
    pub(crate) range: TextRange,
}

impl From<TextRange> for Place {
    fn from(range: TextRange) -> Self {
        Self { file: None, range }
    }
}

#[salsa::input]
pub(super) struct FileInput {
    pub(super) content: Result<Arc<File>, Unreadable>,
}

#[salsa::input]
struct FolderInput {
    entries: Listing,
}

type Known<Input> = Mutex<FxHashMap<PathBuf, (Input, Version)>>;

pub(super) struct Files {
    pub(super) system: Arc<dyn FileSystem>,
    files: Known<FileInput>,
    folders: Known<FolderInput>,
}

impl Files {
    pub(super) fn new(system: Arc<dyn FileSystem>) -> Self {
        Self { system, files: Known::default(), folders: Known::default() }
    }

    fn read(&self, path: &Path) -> Result<Arc<File>, Unreadable> {
        Ok(Arc::new(File { path: path.to_owned(), text: self.system.read(path)? }))
    }

    /// Those that have changed since they were read, each with its new version.
    fn changed<I: Copy>(&self, known: &Known<I>) -> Vec<(PathBuf, I, Version)> {
        let known = lock(known);
        let looks =
            known.iter().map(|(path, &(input, old))| (path, input, old, self.system.version(path)));
        looks
            .filter(|it| it.2 != it.3)
            .map(|(path, input, _, new)| (path.clone(), input, new))
            .collect()
    }

    pub(super) fn have_changed(&self) -> bool {
        !self.changed(&self.files).is_empty() || !self.changed(&self.folders).is_empty()
    }
}

/// Whatever reads its content is run again when the file changes, appears or goes.
pub(super) fn file_input(db: &dyn Db, path: &Path) -> FileInput {
    let files = db.files();
    input(files, &files.files, path, || FileInput::new(db, files.read(path)))
}

pub(super) fn file<'db>(db: &'db dyn Db, path: &Path) -> Result<&'db Arc<File>, &'db Unreadable> {
    file_input(db, path).content(db).as_ref()
}

/// The files directly in a folder, sorted.
pub(super) fn folder<'db>(db: &'db dyn Db, path: &Path) -> &'db [PathBuf] {
    &listing(db, path).files
}

/// The folders directly in a folder, sorted.
pub(super) fn subfolders<'db>(db: &'db dyn Db, path: &Path) -> &'db [PathBuf] {
    &listing(db, path).folders
}

fn listing<'db>(db: &'db dyn Db, path: &Path) -> &'db Listing {
    let files = db.files();
    input(files, &files.folders, path, || FolderInput::new(db, files.system.list(path))).entries(db)
}

fn input<I: Copy>(files: &Files, known: &Known<I>, path: &Path, make: impl FnOnce() -> I) -> I {
    let mut known = lock(known);
    if let Some(&(input, _)) = known.get(path) {
        return input;
    }
    let (version, input) = (files.system.version(path), make());
    known.insert(path.to_owned(), (input, version));
    input
}

/// Reads again what has changed. Any new content cancels all work, and waits until it has stopped.
pub(super) fn refresh(db: &mut Database) {
    let files = db.files.clone();
    for (path, input, version) in files.changed(&files.files) {
        let content = files.read(&path);
        if *input.content(db) != content {
            let _earlier = input.set_content(db).to(content);
        }
        lock(&files.files).insert(path, (input, version));
    }
    for (path, input, version) in files.changed(&files.folders) {
        let entries = files.system.list(&path);
        if *input.entries(db) != entries {
            input.set_entries(db).to(entries);
        }
        lock(&files.folders).insert(path, (input, version));
    }
}
