//! An open file. Edits go to its rope at once; the database catches up when somebody asks, off the
//! async thread, so a burst of edits costs one analysis.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, OnceLock};

use tower_lsp::lsp_types::{TextDocumentContentChangeEvent, TextDocumentItem, Url};

use super::capabilities::Abilities;
use super::positions::Positions;
use crate::db::lock;
use crate::workspace::files::normalized;

/// An editor may save at every pause, and renumbering needs the text from before an edit.
const MOST_SAVED: usize = 8;

pub(super) struct Document {
    pub(super) uri: Url,
    /// What the database calls it. For a buffer that is no file, this is made from its URI.
    pub(super) path: PathBuf,
    pub(super) abilities: Arc<Abilities>,
    file_name: String,
    current: Mutex<Arc<Snapshot>>,
    /// As it was opened or saved, the latest first.
    saved: Mutex<Vec<Arc<Snapshot>>>,
}

/// One text of a document.
pub(super) struct Snapshot {
    pub(super) uri: Url,
    pub(super) positions: Positions,
    pub(super) version: i32,
    /// No two texts share it, whereas editors may repeat version numbers.
    pub(super) serial: u64,
    text: OnceLock<Arc<String>>,
}

impl Snapshot {
    fn new(uri: Url, positions: Positions, version: i32) -> Arc<Self> {
        static SERIALS: AtomicU64 = AtomicU64::new(1);
        let serial = SERIALS.fetch_add(1, Ordering::Relaxed);
        Arc::new(Self { uri, positions, version, serial, text: OnceLock::new() })
    }

    pub(super) fn text(&self) -> &Arc<String> {
        self.text.get_or_init(|| Arc::new(self.positions.text()))
    }
}

impl Document {
    /// `is_taken` says whether another URI has opened the file at a path.
    pub(super) fn new(
        item: TextDocumentItem,
        abilities: Arc<Abilities>,
        is_taken: impl Fn(&Path) -> bool,
    ) -> Self {
        let positions = Positions::new(&item.text, abilities.encoding);
        let snapshot = Snapshot::new(item.uri.clone(), positions, item.version);
        let path = path_of(&item.uri).filter(|it| !is_taken(it));
        Self {
            path: path.unwrap_or_else(|| item.uri.as_str().into()),
            file_name: file_name(&item),
            uri: item.uri,
            abilities,
            current: Mutex::new(snapshot.clone()),
            saved: Mutex::new(vec![snapshot]),
        }
    }

    pub(super) fn edit(&self, version: i32, changes: &[TextDocumentContentChangeEvent]) {
        let mut positions = self.current().positions.clone();
        for change in changes {
            positions.replace(change.range, &change.text);
        }
        *lock(&self.current) = Snapshot::new(self.uri.clone(), positions, version);
    }

    pub(super) fn save(&self) {
        let mut saved = lock(&self.saved);
        saved.insert(0, self.current());
        saved.dedup_by_key(|it| it.serial);
        saved.truncate(MOST_SAVED);
    }

    pub(super) fn current(&self) -> Arc<Snapshot> {
        lock(&self.current).clone()
    }

    pub(super) fn saved(&self) -> Arc<Snapshot> {
        lock(&self.saved)[0].clone()
    }

    /// Its last few saved texts, the latest first.
    pub(super) fn history(&self) -> Vec<Arc<Snapshot>> {
        lock(&self.saved).clone()
    }

    pub(super) fn file_name(&self) -> &str {
        &self.file_name
    }
}

/// `None` for what is not a file on this machine.
pub(super) fn path_of(uri: &Url) -> Option<PathBuf> {
    uri.to_file_path().ok().filter(|_| uri.scheme() == "file").map(|it| normalized(&it))
}

/// A buffer with no extension gets that of its language, which guides detection.
fn file_name(item: &TextDocumentItem) -> String {
    let path = item.uri.to_file_path().unwrap_or_else(|()| item.uri.path().into());
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let extension = match item.language_id.as_str() {
        _ if name.contains('.') => "",
        "bnf" => ".bnf",
        "menhir" | "ocaml.menhir" => ".mly",
        "lemon" => ".lemon",
        "literate-happy" => ".ly",
        "yacc-go" => ".go.y",
        _ => "",
    };
    format!("{name}{extension}")
}
