//! An open file. Edits go to its rope at once; the database catches up when somebody asks, off the
//! async thread, so a burst of edits costs one analysis.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use tower_lsp::lsp_types::{TextDocumentContentChangeEvent, TextDocumentItem, Url};

use super::capabilities::Abilities;
use super::context::Context;
use super::positions::Positions;
use crate::db::Project;
use crate::diagnostics::Baseline;
use crate::workspace::dune;
use crate::workspace::settings::Settings;

pub(super) struct Document {
    pub(super) uri: Url,
    pub(super) abilities: Arc<Abilities>,
    file_name: String,
    /// Never held for long, since the async thread takes it.
    buffer: Mutex<Buffer>,
    /// With the stamp of the buffer that it holds.
    project: Mutex<Option<(Project, Stamp)>>,
    /// Diagnostics have been asked for, and that work has not yet looked at the buffer.
    pub(super) awaits_diagnostics: AtomicBool,
}

#[derive(Clone)]
struct Buffer {
    positions: Positions,
    version: i32,
    stamp: Stamp,
    settings: Arc<Settings>,
    baseline: Arc<Baseline>,
    closed: bool,
}

/// Counts the changes to a document, since editors may repeat version numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Stamp {
    pub(super) edits: u64,
    /// To its settings or its baseline.
    others: u64,
}

impl Document {
    pub(super) fn new(
        item: TextDocumentItem,
        settings: Arc<Settings>,
        abilities: Arc<Abilities>,
    ) -> Self {
        let positions = Positions::new(&item.text, abilities.encoding);
        let baseline = Arc::new(Baseline::saved(Arc::new(positions.text())));
        let (version, stamp) = (item.version, Stamp::default());
        let settings = for_file(&item.uri, &settings);
        Self {
            file_name: file_name(&item),
            uri: item.uri,
            abilities,
            buffer: Mutex::new(Buffer {
                positions,
                version,
                stamp,
                settings,
                baseline,
                closed: false,
            }),
            project: Mutex::new(None),
            awaits_diagnostics: AtomicBool::new(false),
        }
    }

    pub(super) fn edit(&self, version: i32, changes: &[TextDocumentContentChangeEvent]) {
        let mut buffer = lock(&self.buffer);
        for change in changes {
            buffer.positions.replace(change.range, &change.text);
        }
        buffer.version = version;
        buffer.stamp.edits += 1;
    }

    pub(super) fn save(&self) {
        let is_part = is_part(&self.uri);
        let mut buffer = lock(&self.buffer);
        buffer.baseline = Arc::new(Baseline::saved(Arc::new(buffer.positions.text())));
        buffer.settings = Arc::new(Settings { is_part, ..Settings::clone(&buffer.settings) });
        buffer.stamp.others += 1;
    }

    pub(super) fn configure(&self, settings: Arc<Settings>) {
        let settings = for_file(&self.uri, &settings);
        let mut buffer = lock(&self.buffer);
        buffer.baseline = Arc::new(Baseline::saved(buffer.baseline.text().clone()));
        buffer.settings = settings;
        buffer.stamp.others += 1;
    }

    /// Nothing is published for it afterwards. Returns its last version.
    pub(super) fn close(&self) -> i32 {
        let mut buffer = lock(&self.buffer);
        buffer.closed = true;
        buffer.stamp.edits += 1;
        buffer.version
    }

    pub(super) fn stamp(&self) -> Stamp {
        lock(&self.buffer).stamp
    }

    /// Runs `action` unless the document has changed, and lets no change come between.
    pub(super) fn if_current(&self, stamp: Stamp, action: impl FnOnce()) {
        let buffer = lock(&self.buffer);
        if buffer.stamp == stamp {
            action();
        }
    }

    /// Runs `action` with the latest version, unless the document is closed.
    pub(super) fn if_open(&self, action: impl FnOnce(i32)) {
        let buffer = lock(&self.buffer);
        if !buffer.closed {
            action(buffer.version);
        }
    }

    /// The latest text, ready for questions; `None` once it is closed. This cancels the work on
    /// earlier texts and waits for it to stop, so the caller must hold no other context.
    pub(super) fn context(&self, abandoned: Arc<AtomicBool>) -> Option<Context<'_>> {
        self.catch_up(&mut lock(&self.project), abandoned)
    }

    /// As [`Self::context`]. Every change made while it waits its turn is served by this call. To
    /// resume cancelled work, give its stamp: after a change, later work has taken over.
    pub(super) fn context_for_diagnostics(&self, resumed: Option<Stamp>) -> Option<Context<'_>> {
        if let Some(stamp) = resumed {
            return self.context(Arc::default()).filter(|context| context.stamp == stamp);
        }
        let mut slot = lock(&self.project);
        self.awaits_diagnostics.store(false, Ordering::SeqCst);
        self.catch_up(&mut slot, Arc::default())
    }

    fn catch_up(
        &self,
        slot: &mut Option<(Project, Stamp)>,
        abandoned: Arc<AtomicBool>,
    ) -> Option<Context<'_>> {
        let Buffer { positions, version, stamp, settings, baseline, closed } =
            lock(&self.buffer).clone();
        if closed {
            if let Some((project, _)) = slot.take() {
                project.close();
            }
            return None;
        }
        let text = || match stamp.edits {
            0 => baseline.text().clone(),
            _ => Arc::new(positions.text()),
        };
        let (project, held) = slot.get_or_insert_with(|| {
            (Project::new(&self.file_name, text(), settings.clone()), stamp)
        });
        if *held != stamp {
            project.update(text(), settings);
            *held = stamp;
        }
        let analysis = project.analysis(abandoned);
        Some(Context { document: self, analysis, positions, version, stamp, baseline })
    }

    pub(super) fn file_name(&self) -> &str {
        &self.file_name
    }
}

fn for_file(uri: &Url, settings: &Settings) -> Arc<Settings> {
    Arc::new(Settings { is_part: is_part(uri), ..settings.clone() })
}

/// This may read a file, so the buffer must not be locked.
fn is_part(uri: &Url) -> bool {
    uri.to_file_path().is_ok_and(|path| dune::merges(&path))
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

/// A panic fails one request; what the lock guards is whole between any two statements.
pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
