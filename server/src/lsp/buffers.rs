//! The files as the editor sees them: an open buffer wins over the disk.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;
use tower_lsp::lsp_types::Url;

use super::document::{Document, Snapshot, path_of};
use crate::db::lock;
use crate::workspace::files::{Disk, FileSystem, Listing, Unreadable, Version};

/// The open documents.
#[derive(Default)]
pub(super) struct Documents(Mutex<FxHashMap<PathBuf, Arc<Document>>>);

impl Documents {
    pub(super) fn at(&self, path: &Path) -> Option<Arc<Document>> {
        lock(&self.0).get(path).cloned()
    }

    pub(super) fn get(&self, uri: &Url) -> Option<Arc<Document>> {
        let as_file = path_of(uri).and_then(|it| self.at(&it)).filter(|it| it.uri == *uri);
        as_file.or_else(|| self.at(Path::new(uri.as_str())))
    }

    pub(super) fn all(&self) -> Vec<Arc<Document>> {
        let mut all: Vec<_> = lock(&self.0).values().cloned().collect();
        all.sort_by(|a, b| a.uri.cmp(&b.uri));
        all
    }

    pub(super) fn insert(&self, document: Arc<Document>) {
        lock(&self.0).insert(document.path.clone(), document);
    }

    pub(super) fn remove(&self, document: &Document) {
        lock(&self.0).remove(&document.path);
    }
}

/// One unit's view of the files, which remembers what it was asked for.
pub(super) struct Buffers {
    pub(super) documents: Arc<Documents>,
    /// With the text that was given out last, if that came from a buffer.
    seen: Mutex<FxHashMap<PathBuf, Option<Arc<Snapshot>>>>,
}

impl Buffers {
    pub(super) fn new(documents: Arc<Documents>) -> Arc<Self> {
        Arc::new(Self { documents, seen: Mutex::default() })
    }

    pub(super) fn has_seen(&self, path: &Path) -> bool {
        lock(&self.seen).contains_key(path)
    }

    pub(super) fn last_read(&self, path: &Path) -> Option<Arc<Snapshot>> {
        lock(&self.seen).get(path)?.clone()
    }
}

// A buffer that is no file has a relative path, and nothing around it.
impl FileSystem for Buffers {
    fn version(&self, path: &Path) -> Version {
        // Noted first, so that an edit from now on wakes the unit.
        if !self.has_seen(path) {
            lock(&self.seen).entry(path.to_owned()).or_default();
        }
        match self.documents.at(path) {
            Some(document) => Version::InMemory(document.current().serial),
            None if path.is_absolute() => Disk.version(path),
            None => Version::Absent,
        }
    }

    fn read(&self, path: &Path) -> Result<Arc<String>, Unreadable> {
        let snapshot = self.documents.at(path).map(|it| it.current());
        lock(&self.seen).insert(path.to_owned(), snapshot.clone());
        match snapshot {
            Some(snapshot) => Ok(snapshot.text().clone()),
            None if path.is_absolute() => Disk.read(path),
            None => Err(Unreadable::Missing),
        }
    }

    fn list(&self, folder: &Path) -> Listing {
        if folder.is_absolute() { Disk.list(folder) } else { Listing::default() }
    }
}
