//! A text with its syntax, and how the one follows the other through edits.

use std::sync::{Arc, OnceLock};

use grammar_syntax::{Dialect, ProblemKind, ReadOptions, Syntax};

use super::{Lowered, NoTables};
use crate::settings::Settings;

/// Only this much of a file is read.
pub(crate) const MAX_FILE_BYTES: usize = 10 << 20;

pub(crate) struct Reading {
    pub(super) text: Arc<String>,
    pub(super) syntax: Syntax,
    /// It has no positions, so it outlives an edit that only moves the syntax.
    lowered: OnceLock<Option<Lowered>>,
}

impl Reading {
    pub(super) fn of_file(file_name: &str, text: Arc<String>, settings: &Settings) -> Self {
        let dialect = dialect(file_name, &text, settings, None);
        Self::new(text, dialect, settings)
    }

    pub(super) fn new(text: Arc<String>, dialect: Dialect, settings: &Settings) -> Self {
        let mut options = ReadOptions::default();
        options.defines = settings.defines.clone();
        let mut syntax = grammar_syntax::read(readable(&text), dialect, &options);
        if text.len() > MAX_FILE_BYTES {
            syntax.damaged = true;
            syntax.problems.clear();
        }
        Self { text, syntax, lowered: OnceLock::new() }
    }

    pub(super) fn lowered(&self) -> Result<&Lowered, NoTables> {
        if self.text.len() > MAX_FILE_BYTES {
            return Err(NoTables::FileTooLarge);
        }
        self.lowered.get_or_init(|| Lowered::new(&self.syntax)).as_ref().ok_or_else(|| {
            let foreign = self.syntax.problems.iter().any(|it| it.kind == ProblemKind::NotAnalysed);
            if foreign { NoTables::NotAnalysed } else { NoTables::NoRules }
        })
    }

    /// The next text of the same file, under the same settings.
    pub(super) fn edited(
        mut self,
        file_name: &str,
        text: Arc<String>,
        settings: &Settings,
    ) -> Self {
        let previous = Some(self.syntax.dialect).filter(|_| is_revision(&self.text, &text));
        let dialect = dialect(file_name, &text, settings, previous);
        let whole = self.text.len().max(text.len()) <= MAX_FILE_BYTES;
        if whole && dialect == self.syntax.dialect && self.syntax.reread(&self.text, &text) {
            return Self { text, ..self };
        }
        // Freed first, so that the new model takes its place in memory.
        drop(self);
        Self::new(text, dialect, settings)
    }
}

fn readable(text: &str) -> &str {
    &text[..text.floor_char_boundary(MAX_FILE_BYTES)]
}

fn dialect(file_name: &str, text: &str, settings: &Settings, previous: Option<Dialect>) -> Dialect {
    settings.dialect.unwrap_or_else(|| grammar_syntax::detect(file_name, readable(text), previous))
}

/// Whether `new` grew out of `old`, rather than being pasted over it or into an empty buffer.
fn is_revision(old: &str, new: &str) -> bool {
    const ENOUGH: usize = 256;
    let same = |(a, b): &(u8, u8)| a == b;
    let start = old.bytes().zip(new.bytes()).take(ENOUGH).take_while(same).count();
    let end = old.bytes().rev().zip(new.bytes().rev()).take(ENOUGH).take_while(same).count();
    start + end >= ENOUGH.min(new.len() / 2)
}
