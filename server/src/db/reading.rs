//! A text with its syntax, and how the one follows the other through edits.

use std::sync::{Arc, OnceLock};

use grammar_syntax::{Dialect, ProblemKind, ReadOptions, Syntax};

use super::{Lowered, NoTables};
use crate::workspace::settings::Settings;

/// Only this much of a file is read.
pub(crate) const MAX_FILE_BYTES: usize = 10 << 20;

/// And only this many words and signs, since each can cost hundreds of bytes in the model.
pub(super) const MAX_WORDS: usize = 2_500_000;

pub(crate) struct Reading {
    pub(super) text: Arc<String>,
    pub(super) syntax: Syntax,
    /// The syntax covers only the start of the text.
    pub(super) truncated: bool,
    /// It has no positions, so it outlives an edit that only moves the syntax.
    lowered: OnceLock<Option<Lowered>>,
}

impl Reading {
    pub(super) fn of_file(file_name: &str, text: Arc<String>, settings: &Settings) -> Self {
        let dialect = dialect(file_name, &text, settings, None);
        Self::new(text, dialect, settings)
    }

    pub(super) fn new(text: Arc<String>, dialect: Dialect, settings: &Settings) -> Self {
        let read = readable(&text);
        let mut syntax = grammar_syntax::read(read, dialect, &options(settings));
        let truncated = read.len() < text.len();
        if truncated {
            syntax.damaged = true;
            syntax.problems.clear();
        }
        Self { text, syntax, truncated, lowered: OnceLock::new() }
    }

    pub(super) fn lowered(&self) -> Result<&Lowered, NoTables> {
        if self.truncated {
            return Err(NoTables::FileTooLarge);
        }
        self.lowered.get_or_init(|| Lowered::new(&self.syntax)).as_ref().ok_or_else(|| {
            let foreign = self.syntax.has_problem(ProblemKind::NotAnalysed);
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
        let follows = !self.truncated && dialect == self.syntax.dialect;
        if follows && text.len() <= MAX_FILE_BYTES && self.syntax.reread(&self.text, &text) {
            return Self { text, ..self };
        }
        if follows && readable(&text).len() == text.len() {
            let syntax = self.syntax.revised(&self.text, &text, &options(settings));
            return Self { text, syntax, truncated: false, lowered: OnceLock::new() };
        }
        // Freed first, so that the new model takes its place in memory.
        drop(self);
        Self::new(text, dialect, settings)
    }
}

pub(super) fn options(settings: &Settings) -> ReadOptions {
    let mut options = ReadOptions::default();
    options.defines = settings.defines.clone();
    options.is_part = settings.is_part;
    options
}

/// The start of `text` that is within the limits.
fn readable(text: &str) -> &str {
    let text = &text[..text.floor_char_boundary(MAX_FILE_BYTES)];
    if text.len() <= MAX_WORDS {
        return text;
    }
    let in_word = |byte: u8| byte.is_ascii_alphanumeric() | (byte == b'_');
    let opens = |(before, byte): (u8, u8)| (byte > b' ') & !(in_word(before) & in_word(byte));
    let starts = || text.bytes().zip(text.bytes().skip(1)).map(opens);
    // Counting is much quicker than searching.
    if starts().map(usize::from).sum::<usize>() <= MAX_WORDS {
        return text;
    }
    let end = starts().enumerate().filter(|&(_, opens)| opens).nth(MAX_WORDS);
    &text[..end.map_or(text.len(), |(at, _)| text.floor_char_boundary(at))]
}

fn dialect(file_name: &str, text: &str, settings: &Settings, previous: Option<Dialect>) -> Dialect {
    // With an earlier answer, detection looks only at the text's ends.
    let text = if previous.is_some() { text } else { readable(text) };
    settings.dialect.unwrap_or_else(|| grammar_syntax::detect(file_name, text, previous))
}

/// Whether `new` grew out of `old`, rather than being pasted over it or into an empty buffer.
fn is_revision(old: &str, new: &str) -> bool {
    const ENOUGH: usize = 256;
    let same = |(a, b): &(u8, u8)| a == b;
    let start = old.bytes().zip(new.bytes()).take(ENOUGH).take_while(same).count();
    let end = old.bytes().rev().zip(new.bytes().rev()).take(ENOUGH).take_while(same).count();
    start + end >= ENOUGH.min(new.len() / 2)
}
