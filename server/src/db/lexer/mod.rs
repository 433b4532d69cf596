//! The queries about a grammar's lexer, and about real text.
//!
//! ```text
//! lexer file → reading → patterns → automaton ──┐
//!                  └──→ pairing → link ─────────┴→ samples, spellings
//! grammar → vocabulary ────┘
//! ```
//!
//! `patterns` and `vocabulary` hold no positions. So an edit to a rule of the grammar builds no
//! automaton, one to the lexer builds no tables, and one to an action builds neither.

mod globs;
mod guess;
mod link;
mod nearby;
mod pairing;
pub(crate) mod parse;
mod samples;
pub(crate) mod scan;
mod spelling;
mod vocabulary;

use std::path::Path;
use std::sync::Arc;

use grammar_syntax::lexers::{Automaton, Explosion, Lexer, Patterns, Reach, flex};
use text_size::TextRange;

use super::configuration::{Notice, unreadable};
use super::files::{FileInput, file, file_input};
use super::{Analysis, Db, File, Place, Unit};
pub(crate) use link::Link;
pub(crate) use nearby::split_words;
pub(crate) use pairing::Pairing;
pub(crate) use samples::Sample;

/// A lexer file, read.
pub(crate) struct LexerFile {
    pub(crate) file: Arc<File>,
    pub(crate) written: flex::File,
}

impl LexerFile {
    pub(crate) fn text(&self) -> &str {
        &self.file.text
    }

    pub(crate) fn lexer(&self) -> &Lexer {
        &self.written.lexer
    }

    pub(crate) fn name(&self) -> String {
        self.file.path.file_name().unwrap_or_default().to_string_lossy().into_owned()
    }

    pub(crate) fn pattern(&self, rule: usize) -> &str {
        &self.text()[self.lexer().rules[rule].range]
    }

    pub(crate) fn place_of(&self, rule: usize) -> Place {
        self.place(self.lexer().rules[rule].range)
    }

    pub(crate) fn place(&self, range: TextRange) -> Place {
        self.file.place(range)
    }
}

/// What follows from a lexer's patterns alone.
pub(crate) struct Matching {
    pub(crate) automaton: Automaton,
    /// By rule.
    pub(crate) reach: Vec<Reach>,
}

#[salsa::tracked(no_eq)]
fn reading(db: &dyn Db, input: FileInput) -> Option<LexerFile> {
    let file = input.content(db).as_ref().ok()?.clone();
    Some(LexerFile { written: flex::read(&file.text), file })
}

#[salsa::tracked]
fn patterns(db: &dyn Db, input: FileInput) -> Option<Patterns> {
    Some(reading(db, input).as_ref()?.lexer().patterns())
}

#[salsa::tracked(no_eq)]
fn matching(db: &dyn Db, input: FileInput) -> Option<Result<Matching, Explosion>> {
    let (patterns, poll) = (patterns(db, input).as_ref()?, || db.poll());
    let automaton = Automaton::new(patterns, &poll);
    Some(automaton.map(|automaton| Matching { reach: automaton.reach(patterns, &poll), automaton }))
}

pub(super) fn is_lexer(db: &dyn Db, unit: Unit) -> bool {
    flex::is_lexer_name(unit.name(db))
}

/// The unit's own file if that is a lexer, or else the one that is paired with it.
fn lexer_input(db: &dyn Db, unit: Unit) -> Option<FileInput> {
    let path = match is_lexer(db, unit) {
        true => unit.path(db),
        false => &pairing::pairing(db, unit).as_ref()?.path,
    };
    Some(file_input(db, path))
}

impl Analysis {
    /// Whether the unit's own file is a lexer. Its grammar is empty then.
    pub(crate) fn is_lexer(&self) -> bool {
        is_lexer(&self.db, self.unit)
    }

    pub(crate) fn lexer(&self) -> Option<&LexerFile> {
        reading(&self.db, lexer_input(&self.db, self.unit)?).as_ref()
    }

    pub(crate) fn pairing(&self) -> Option<&Pairing> {
        pairing::pairing(&self.db, self.unit).as_ref()
    }

    /// Why the lexer that a setting names cannot be read.
    pub(crate) fn lexer_notice(&self) -> Option<Notice> {
        let path = &self.pairing()?.path;
        Some(unreadable(
            path,
            "the grammar is checked without its lexer",
            file(&self.db, path).err()?,
        ))
    }

    /// Whether the grammar's code defines `yylex`, so that tokens and values may come from there.
    pub(crate) fn has_own_lexer(&self) -> bool {
        vocabulary::vocabulary(&self.db, self.unit).has_own_lexer
    }

    /// For a lexer: the grammar that seems to use it.
    pub(crate) fn grammar_of_lexer(&self) -> Option<&Path> {
        self.is_lexer().then(|| pairing::grammar_of_lexer(&self.db, self.unit).as_deref())?
    }

    pub(crate) fn matching(&self) -> Option<&Result<Matching, Explosion>> {
        matching(&self.db, lexer_input(&self.db, self.unit)?).as_ref()
    }

    /// How the lexer's returns map to the grammar's tokens. `None` without both.
    pub(crate) fn link(&self) -> Option<&Link> {
        link::link(&self.db, self.unit).as_ref()
    }
}
