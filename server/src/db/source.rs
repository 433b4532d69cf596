//! The text of a grammar. That of one in several files is their texts joined, so that all which
//! reads or rewrites a grammar needs only one text and one range.

use std::sync::Arc;

use grammar_syntax::PART_SEPARATOR;
use text_size::{TextRange, TextSize};

use super::configuration::configuration;
use super::files::file;
use super::{Db, File, Unit};

pub(super) struct Source {
    pub(super) text: Arc<String>,
    /// Each with its start in `text`. There is at least one.
    pub(super) parts: Vec<(Arc<File>, TextSize)>,
}

#[salsa::tracked(no_eq)]
pub(super) fn source(db: &dyn Db, unit: Unit) -> Source {
    let read = |path: &std::path::PathBuf| {
        let empty = |_| Arc::new(File { path: path.clone(), text: Arc::default() });
        file(db, path).cloned().unwrap_or_else(empty)
    };
    let files: Vec<Arc<File>> = configuration(db, unit).parts.iter().map(read).collect();
    let text = join(files.iter().map(|it| it.text.clone()).collect());
    let mut next = TextSize::new(0);
    let parts = files.into_iter().map(|file| {
        let start = next;
        next += TextSize::of(&*file.text) + TextSize::of(PART_SEPARATOR);
        (file, start)
    });
    Source { text, parts: parts.collect() }
}

pub(super) fn join(mut texts: Vec<Arc<String>>) -> Arc<String> {
    if texts.len() == 1 {
        return texts.remove(0);
    }
    Arc::new(texts.iter().map(|it| it.as_str()).collect::<Vec<_>>().join(PART_SEPARATOR))
}

impl Source {
    /// The file in which `range` starts, and the range there.
    pub(super) fn locate(&self, range: TextRange) -> (&Arc<File>, TextRange) {
        let index = self.parts.partition_point(|it| it.1 <= range.start()) - 1;
        let (file, start) = &self.parts[index];
        let within = |offset: TextSize| (offset - start).min(TextSize::of(&*file.text));
        (file, TextRange::new(within(range.start()), within(range.end())))
    }
}
