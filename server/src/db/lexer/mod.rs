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
use std::sync::{Arc, OnceLock};

use grammar_syntax::Edit;
use grammar_syntax::lexers::{self, Automaton, Explosion, Lexer, Patterns, Reach, flex};
use text_size::{TextRange, TextSize};

use super::configuration::{Notice, unreadable};
use super::files::{FileInput, file, file_input};
use super::parse::parsed;
use super::{Analysis, Db, File, Place, Unit};
pub(crate) use link::Link;
pub(crate) use nearby::split_words;
pub(crate) use pairing::Pairing;
pub(crate) use samples::Sample;

/// A lexer, read: a file of its own, or a section of the grammar's.
pub(crate) struct LexerFile {
    pub(crate) file: Arc<File>,
    pub(crate) written: flex::File,
    /// Where it stands in the grammar. Such a lexer names tokens by strings, and needs no header.
    pub(crate) section: Option<TextRange>,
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
        if self.section.is_some() { range.into() } else { self.file.place(range) }
    }

    /// The lexer after edits to it.
    pub(crate) fn edited(&self, edits: &[Edit]) -> flex::File {
        let text = Edit::apply(self.text(), edits);
        let Some(section) = self.section else { return flex::read(&text) };
        let after = TextSize::of(self.text()) - section.end();
        lexers::read_section(&text, TextRange::new(section.start(), TextSize::of(&text) - after))
    }
}

/// What follows from a lexer's patterns alone.
pub(crate) struct Matching {
    pub(crate) automaton: Automaton,
    /// By rule.
    pub(crate) reach: Vec<Reach>,
    unmatched: OnceLock<Vec<Vec<u8>>>,
}

impl Matching {
    /// By start condition: the bytes that no rule matches alone. Each keystroke asks for them.
    pub(crate) fn unmatched(&self, lexer: &Lexer) -> &[Vec<u8>] {
        let conditions = 0..lexer.conditions.len();
        self.unmatched.get_or_init(|| conditions.map(|it| self.automaton.unmatched(it)).collect())
    }
}

#[salsa::tracked(no_eq)]
fn reading(db: &dyn Db, input: FileInput) -> Option<LexerFile> {
    let file = input.content(db).as_ref().ok()?.clone();
    Some(LexerFile { written: flex::read(&file.text), file, section: None })
}

#[salsa::tracked(no_eq)]
fn section(db: &dyn Db, unit: Unit) -> Option<LexerFile> {
    let (parsed, file) = (parsed(db, unit), file(db, unit.path(db)).ok()?);
    let section = lexers::section(&parsed.text, &parsed.reading.syntax)?;
    let written = lexers::read_section(&parsed.text, section);
    Some(LexerFile { file: file.clone(), written, section: Some(section) })
}

#[salsa::tracked]
fn patterns(db: &dyn Db, unit: Unit) -> Option<Patterns> {
    Some(lexer_of(db, unit)?.lexer().patterns())
}

#[salsa::tracked(no_eq)]
fn matching(db: &dyn Db, unit: Unit) -> Option<Result<Matching, Explosion>> {
    let (patterns, poll) = (patterns(db, unit).as_ref()?, || db.poll());
    let automaton = Automaton::new(patterns, &poll);
    Some(automaton.map(|automaton| Matching {
        reach: automaton.reach(patterns, &poll),
        automaton,
        unmatched: OnceLock::new(),
    }))
}

fn notice(db: &dyn Db, unit: Unit) -> Option<Notice> {
    let path = &pairing::pairing(db, unit).as_ref()?.path;
    Some(unreadable(path, "the grammar is checked without its lexer", file(db, path).err()?))
}

pub(super) fn is_lexer(db: &dyn Db, unit: Unit) -> bool {
    flex::is_lexer_name(unit.name(db))
}

/// The unit's own file if that is a lexer, or else the one that is paired with it.
fn lexer_of(db: &dyn Db, unit: Unit) -> Option<&LexerFile> {
    let path = match is_lexer(db, unit) {
        true => unit.path(db),
        false => match pairing::pairing(db, unit).as_ref()? {
            Pairing { path, .. } if path == unit.path(db) => return section(db, unit).as_ref(),
            Pairing { path, .. } => path,
        },
    };
    reading(db, file_input(db, path)).as_ref()
}

impl Analysis {
    /// Whether the unit's own file is a lexer. Its grammar is empty then.
    pub(crate) fn is_lexer(&self) -> bool {
        is_lexer(&self.db, self.unit)
    }

    pub(crate) fn lexer(&self) -> Option<&LexerFile> {
        lexer_of(&self.db, self.unit)
    }

    pub(crate) fn pairing(&self) -> Option<&Pairing> {
        pairing::pairing(&self.db, self.unit).as_ref()
    }

    /// Why the lexer that a setting names cannot be read.
    pub(crate) fn lexer_notice(&self) -> Option<Notice> {
        self.pairing().and_then(|_| notice(&self.db, self.unit))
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
        self.lexer()?;
        matching(&self.db, self.unit).as_ref()
    }

    /// How the lexer's returns map to the grammar's tokens. `None` without both.
    pub(crate) fn link(&self) -> Option<&Link> {
        link::link(&self.db, self.unit).as_ref()
    }
}
