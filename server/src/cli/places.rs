//! Places as the command line prints them: a path, a line and a column.

use std::path::PathBuf;
use std::sync::Arc;

use text_size::TextRange;

use super::input::Input;
use crate::db::{File, Place};
use crate::diagnostics::Diagnostic;
use crate::lines::Lines;

/// The files that some diagnostics point into.
pub(super) struct Places<'a> {
    input: &'a Input,
    files: Vec<(&'a Arc<File>, PathBuf, Lines<'a>)>,
}

#[derive(Clone, Copy)]
pub(super) struct Located<'a> {
    pub(super) path: &'a PathBuf,
    pub(super) text: &'a str,
    pub(super) lines: &'a Lines<'a>,
    pub(super) range: TextRange,
}

impl<'a> Places<'a> {
    pub(super) fn new(input: &'a Input, found: impl IntoIterator<Item = &'a Diagnostic>) -> Self {
        let related = |it: &'a Diagnostic| it.related.iter().map(|it| &it.0.file).chain([&it.file]);
        let parts = input.analysis.parts().map(|it| it.0);
        let mut files: Vec<(&Arc<File>, _, _)> = Vec::new();
        for file in parts.chain(found.into_iter().flat_map(related).flatten()) {
            if !files.iter().any(|it| Arc::ptr_eq(it.0, file)) {
                files.push((file, input.path_of(file), Lines::new(&file.text)));
            }
        }
        Self { input, files }
    }

    /// The place is in the grammar, or is one of the diagnostics'.
    pub(super) fn locate(&self, place: impl Into<Place>) -> Located<'_> {
        let (file, range) = self.input.analysis.locate(place);
        let known = self.files.iter().find(|it| Arc::ptr_eq(it.0, &file));
        let (file, path, lines) = known.expect("every file was collected");
        Located { path, text: &file.text, lines, range }
    }
}

impl Located<'_> {
    pub(super) fn name(self) -> String {
        self.path.display().to_string()
    }

    /// The line and the column.
    pub(super) fn start(self) -> (usize, usize) {
        (self.lines.line(self.range.start()), self.lines.column(self.range.start()))
    }

    pub(super) fn end(self) -> (usize, usize) {
        (self.lines.line(self.range.end()), self.lines.column(self.range.end()))
    }
}
