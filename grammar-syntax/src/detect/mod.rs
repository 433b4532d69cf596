//! Telling a file's dialect from its name and content.

mod clues;
mod comment;
mod doubts;
mod signs;
#[cfg(test)]
mod tests;

use crate::{Dialect, ReadOptions, read};
use clues::Clues;
pub use doubts::doubts;

/// How much of each end of a file may hold the comment that names its dialect, and how much of its
/// start is looked at again after an edit.
const WINDOW: usize = 8 * 1024;

/// The dialect of a file. `previous` is the answer for an earlier text of the same file, which
/// stands unless the new text clearly says otherwise.
pub fn detect(file_name: &str, text: &str, previous: Option<Dialect>) -> Dialect {
    let head = &text[..text.floor_char_boundary(WINDOW)];
    let name = file_name.to_ascii_lowercase();
    if let Some(named) = comment::choices(text).find_map(|it| it.dialect) {
        return named;
    }
    match by_extension(&name) {
        Some(Dialect::Menhir) => return menhir_or_ocamlyacc(text, previous),
        Some(settled) => return settled,
        None => {}
    }
    let is_yacc_name =
        [".y", ".yy", ".ypp", ".yxx", ".y++", ".yacc"].iter().any(|it| name.ends_with(it));
    match previous.filter(|_| !head.trim_start().is_empty()) {
        Some(previous) => after_edit(previous, head, is_yacc_name),
        None => at_first_sight(text, is_yacc_name),
    }
}

fn by_extension(name: &str) -> Option<Dialect> {
    match name.rsplit_once('.')? {
        (_, "mly") => Some(Dialect::Menhir),
        (_, "ly") => Some(Dialect::Happy),
        (_, "lemon") => Some(Dialect::Lemon),
        (_, "jison") => Some(Dialect::Jison),
        (_, "ry" | "racc") => Some(Dialect::Racc),
        (_, "bnf") => Some(Dialect::Textbook),
        (stem, "y") if stem.ends_with(".go") => Some(Dialect::Goyacc),
        _ => None,
    }
}

fn at_first_sight(text: &str, is_yacc_name: bool) -> Dialect {
    let clues = Clues::of(text, is_yacc_name);
    match (clues.certain, clues.likely) {
        (Some(certain), _) => certain,
        _ if !is_yacc_name && !clues.is_sectioned => Dialect::Textbook,
        (_, Some(likely)) if faults(text, likely) < faults(text, Dialect::Bison) => likely,
        _ => Dialect::Bison,
    }
}

/// Menhir reads nearly every ocamlyacc file, so only one that it refuses is taken for ocamlyacc's.
fn menhir_or_ocamlyacc(text: &str, previous: Option<Dialect>) -> Dialect {
    let is_ocamlyacc = previous.map_or_else(
        || faults(text, Dialect::Menhir) > 0 && faults(text, Dialect::Ocamlyacc) == 0,
        |previous| previous == Dialect::Ocamlyacc,
    );
    if is_ocamlyacc { Dialect::Ocamlyacc } else { Dialect::Menhir }
}

fn faults(text: &str, dialect: Dialect) -> usize {
    read(text, dialect, &ReadOptions::default()).faults()
}

/// Only the dialects that an unfinished file is first taken for can give way to another.
fn after_edit(previous: Dialect, head: &str, is_yacc_name: bool) -> Dialect {
    if !matches!(previous, Dialect::Bison | Dialect::Textbook | Dialect::Lemon) {
        return previous;
    }
    let clues = Clues::of(head, is_yacc_name);
    match (previous, clues.certain) {
        (Dialect::Bison, _) if clues.has_bison_directive => previous,
        (Dialect::Lemon, _) if head.contains("::=") => previous,
        (_, Some(certain)) => certain,
        _ if clues.is_sectioned => Dialect::Bison,
        _ => previous,
    }
}
