//! Telling a file's dialect from its name and content.
//!
//! A comment that names the dialect comes first, and then an extension that a dialect owns.
//! Otherwise every dialect weighs the [`Clues`] of the text, and the strongest evidence wins.

mod clues;
mod comment;
#[cfg(test)]
mod tests;
mod warnings;

use crate::dialects::Extensions;
use crate::{Dialect, ReadOptions, read};
pub(crate) use clues::{Clues, Evidence};
pub use comment::{CommentedSetting, commented_settings};
pub use warnings::detection_warnings;

/// How much of each end of a file may hold the comment that names its dialect, and how much of its
/// start is looked at again after an edit.
const WINDOW: usize = 8 * 1024;

/// The dialect of a file. `previous` is the answer for an earlier text of the same file, which
/// stands unless the new text clearly says otherwise.
pub fn detect(file_name: &str, text: &str, previous: Option<Dialect>) -> Dialect {
    let head = &text[..text.floor_char_boundary(WINDOW)];
    if let Some(named) = comment::choices(text).find_map(|it| it.dialect) {
        return named;
    }
    let (sharers, owners): (Vec<_>, Vec<_>) = by_extension(file_name)
        .partition(|it| matches!(it.description().extensions, Extensions::Shared(_)));
    if let [first, others @ ..] = &owners[..] {
        return among_owners(*first, others, text, previous);
    }
    let is_yacc_name = !sharers.is_empty();
    // A file that is not checked must not stay so once its sign is gone.
    let stands = |it: &Dialect| !matches!(it, Dialect::Template | Dialect::Other);
    match previous.filter(|it| stands(it) && !head.trim_start().is_empty()) {
        Some(previous) => after_edit(previous, head, is_yacc_name),
        None => at_first_sight(text, is_yacc_name),
    }
}

/// Whether a file of this name could be a grammar, so that a search of a folder should read it.
pub fn may_be_grammar(file_name: &str) -> bool {
    by_extension(file_name).next().is_some()
}

/// Whether a file that a search of a folder has found is a grammar, rather than something else
/// with the same extension.
pub fn is_grammar(file_name: &str, text: &str) -> bool {
    by_extension(file_name).any(|dialect| match dialect.description().extensions {
        Extensions::Own(_) => true,
        Extensions::Shared(_) => detect(file_name, text, None) != Dialect::Other,
        Extensions::Hosted(_) => evidence(dialect, &Clues::of(text, false)) > Evidence::Weak,
    })
}

/// The dialects that have the file's extension.
fn by_extension(file_name: &str) -> impl Iterator<Item = Dialect> {
    let name = file_name.to_ascii_lowercase();
    let fits = move |it: &&str| name.strip_suffix(it).is_some_and(|stem| stem.ends_with('.'));
    Dialect::ALL.iter().copied().filter(move |dialect| dialect.extensions().iter().any(&fits))
}

/// `first`, unless it refuses the text and one of the `others` takes it.
fn among_owners(
    first: Dialect,
    others: &[Dialect],
    text: &str,
    previous: Option<Dialect>,
) -> Dialect {
    let other = match previous {
        Some(previous) => others.iter().find(|&&it| it == previous),
        None if others.is_empty() || faults(text, first) == 0 => None,
        None => others.iter().find(|&&it| faults(text, it) == 0),
    };
    other.copied().unwrap_or(first)
}

fn at_first_sight(text: &str, is_yacc_name: bool) -> Dialect {
    let clues = Clues::of(text, is_yacc_name);
    if let Some(certain) = certain(&clues) {
        return certain;
    }
    if !is_yacc_name && !clues.is_sectioned {
        return Dialect::Textbook;
    }
    let is_likely = |it: &Dialect| evidence(*it, &clues) == Evidence::Weak;
    let likely: Vec<_> = Dialect::ALL.iter().copied().filter(is_likely).collect();
    if likely.is_empty() {
        return Dialect::Bison;
    }
    let candidates = [Dialect::Bison].into_iter().chain(likely);
    candidates.min_by_key(|&it| faults(text, it)).unwrap_or(Dialect::Bison)
}

/// Only the dialects that an unfinished file is first taken for can give way to another.
fn after_edit(previous: Dialect, head: &str, is_yacc_name: bool) -> Dialect {
    if !matches!(previous, Dialect::Bison | Dialect::Textbook | Dialect::Lemon) {
        return previous;
    }
    let clues = Clues::of(head, is_yacc_name);
    match (previous, certain(&clues)) {
        (Dialect::Bison, _) if clues.has_bison_directive => previous,
        (Dialect::Lemon, _) if head.contains("::=") => previous,
        (_, Some(certain)) => certain,
        _ if clues.is_sectioned => Dialect::Bison,
        _ => previous,
    }
}

/// The dialect with the strongest evidence, if no slip in typing a Bison file would suggest it.
fn certain(clues: &Clues) -> Option<Dialect> {
    let weighed = Dialect::ALL.iter().rev().map(|&it| (it, evidence(it, clues)));
    weighed.filter(|it| it.1 > Evidence::Weak).max_by_key(|it| it.1).map(|it| it.0)
}

fn evidence(dialect: Dialect, clues: &Clues) -> Evidence {
    (dialect.description().signs)(clues)
}

fn faults(text: &str, dialect: Dialect) -> usize {
    read(text, dialect, &ReadOptions::default()).faults()
}
