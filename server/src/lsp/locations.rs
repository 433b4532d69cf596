//! From places in the files of a unit to the protocol's URIs and ranges.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use tower_lsp::lsp_types::{Location, Url};

use super::buffers::Buffers;
use super::document::Snapshot;
use super::positions::{Encoding, Positions};
use crate::db::{Analysis, File, Place};

/// A file as the editor knows it.
pub(super) struct Target {
    pub(super) uri: Url,
    /// `None` unless it is open.
    pub(super) version: Option<i32>,
    pub(super) positions: Positions,
}

pub(super) struct Locations {
    buffers: Arc<Buffers>,
    encoding: Encoding,
    /// The text that a question was asked on.
    asked: Option<Arc<Snapshot>>,
    known: RefCell<Vec<(Arc<File>, Rc<Target>)>>,
}

impl Locations {
    pub(super) fn new(
        buffers: Arc<Buffers>,
        encoding: Encoding,
        asked: Option<Arc<Snapshot>>,
    ) -> Self {
        Self { buffers, encoding, asked, known: RefCell::default() }
    }

    pub(super) fn location(&self, analysis: &Analysis, place: impl Into<Place>) -> Location {
        let (file, range) = analysis.locate(place);
        let target = self.target(&file);
        Location::new(target.uri.clone(), target.positions.range(range))
    }

    pub(super) fn target(&self, file: &Arc<File>) -> Rc<Target> {
        let mut known = self.known.borrow_mut();
        if let Some((_, target)) = known.iter().find(|it| Arc::ptr_eq(&it.0, file)) {
            return target.clone();
        }
        let document = self.buffers.documents.at(&file.path);
        let asked = self.asked.clone().filter(|it| {
            Arc::ptr_eq(it.text(), &file.text)
                || document.as_ref().is_some_and(|open| open.uri == it.uri)
        });
        let target = Rc::new(match asked.or_else(|| self.buffers.last_read(&file.path)) {
            Some(it) if *it.text() == file.text => Target {
                uri: it.uri.clone(),
                version: Some(it.version),
                positions: it.positions.clone(),
            },
            // If it is open, it has changed since, and no version of it has this text.
            _ => Target {
                version: document.as_ref().map(|_| -1),
                uri: document.map_or_else(|| uri_of(file), |it| it.uri.clone()),
                positions: Positions::new(&file.text, self.encoding),
            },
        });
        known.push((file.clone(), target.clone()));
        target
    }
}

fn uri_of(file: &File) -> Url {
    let named = || Url::parse(&file.path.to_string_lossy()).ok();
    let nowhere = || Url::parse("untitled:").expect("it is a URI");
    Url::from_file_path(&file.path).ok().or_else(named).unwrap_or_else(nowhere)
}
