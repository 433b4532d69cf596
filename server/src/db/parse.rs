//! The query that reads a grammar's text.
//!
//! After an edit, the reader takes over the rules that are untouched from the earlier model, and
//! uses that up. Salsa never gives a result back, so the database itself owns the latest model and
//! the query's result only points to it.

use std::sync::{Arc, Mutex, Weak};

use grammar_syntax::{Dialect, ProblemKind, ReadOptions, Reading};

use super::configuration::configuration;
use super::source::source;
use super::{Db, Lowered, NoTables, Unit, lock};
use crate::workspace::files::MAX_FILE_BYTES;

/// Only this many words and signs are read, since each can cost hundreds of bytes in the model.
pub(super) const MAX_WORDS: usize = 2_500_000;

pub(super) type Latest = Mutex<Option<Arc<Parsed>>>;

pub(super) struct Parsed {
    pub(super) reading: Reading,
    /// The syntax covers only the start of the text.
    pub(super) truncated: bool,
    pub(super) text: Arc<String>,
    options: ReadOptions,
    /// The dialect was chosen, and not detected.
    is_chosen: bool,
}

pub(super) fn parsed(db: &dyn Db, unit: Unit) -> Arc<Parsed> {
    parse(db, unit).upgrade().expect("the model stays until the query runs again")
}

#[salsa::tracked(no_eq)]
fn parse(db: &dyn Db, unit: Unit) -> Weak<Parsed> {
    let is_lexer = super::lexer::is_lexer(db, unit);
    let text = if is_lexer { Arc::default() } else { source(db, unit).text.clone() };
    let name = unit.name(db);
    let configuration = configuration(db, unit);
    let mut options = ReadOptions::default();
    options.defines.clone_from(&configuration.settings.defines);
    options.forced_defines.clone_from(&configuration.settings.force_defines);
    options.is_part = configuration.lacks_parts;

    let mut latest = lock(db.latest_parse());
    let earlier = latest.take().filter(|it| it.options == options);
    Arc::downgrade(latest.insert(read(name, text, configuration.dialect, options, earlier)))
}

fn read(
    name: &str,
    text: Arc<String>,
    chosen: Option<Dialect>,
    options: ReadOptions,
    earlier: Option<Arc<Parsed>>,
) -> Arc<Parsed> {
    let start = readable(&text);
    let truncated = start.len() < text.len();
    let dialect_of = |it: &Arc<Parsed>| it.reading.syntax.dialect;
    let dialect = chosen.unwrap_or_else(|| {
        let previous = earlier.as_ref().filter(|it| !it.is_chosen && is_revision(&it.text, &text));
        grammar_syntax::detect(name, start, previous.map(dialect_of))
    });
    let earlier = earlier.filter(|it| dialect_of(it) == dialect);
    if let Some(same) = earlier.as_ref().filter(|it| Arc::ptr_eq(&it.text, &text)) {
        return same.clone();
    }
    let mut reading = match earlier.and_then(Arc::into_inner).filter(|it| !it.truncated) {
        Some(old) => old.reading.revised(&old.text, start, &options),
        None => Reading::new(start, dialect, &options),
    };
    if truncated {
        reading.syntax.damaged = true;
        reading.syntax.problems.clear();
    }
    Arc::new(Parsed { reading, truncated, text, options, is_chosen: chosen.is_some() })
}

#[salsa::tracked(no_eq)]
pub(super) fn lower(db: &dyn Db, unit: Unit) -> Result<Lowered, NoTables> {
    let parsed = parsed(db, unit);
    if parsed.truncated {
        return Err(NoTables::FileTooLarge);
    }
    let syntax = &parsed.reading.syntax;
    Lowered::new(syntax, db.is_fragment()).ok_or_else(|| {
        match syntax.has_problem(ProblemKind::NotAnalysed) {
            true => NoTables::NotAnalysed,
            false => NoTables::NoRules,
        }
    })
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

/// Whether `new` grew out of `old`, rather than being pasted over it or into an empty buffer.
fn is_revision(old: &str, new: &str) -> bool {
    const ENOUGH: usize = 256;
    let same = |(a, b): &(u8, u8)| a == b;
    let start = old.bytes().zip(new.bytes()).take(ENOUGH).take_while(same).count();
    let end = old.bytes().rev().zip(new.bytes().rev()).take(ENOUGH).take_while(same).count();
    start + end >= ENOUGH.min(new.len() / 2)
}
