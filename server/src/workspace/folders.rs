//! Finding the grammars under a folder.

use std::path::{Path, PathBuf};

use ignore::WalkBuilder;

/// A walk ends after this many files and folders.
pub(crate) const MAX_WALKED: usize = 1_000_000;

#[derive(Default)]
pub(crate) struct Found {
    /// Sorted. Each has the name of a grammar, though its text may show that it is none.
    pub(crate) files: Vec<PathBuf>,
    /// What could not be looked at, and why.
    pub(crate) failures: Vec<String>,
}

/// Leaves out what `.gitignore` and `.ignore` files name, and what is hidden. A link to a folder
/// is not followed, so links cannot loop.
pub(crate) fn grammars_under(folder: &Path) -> Found {
    let mut walk = WalkBuilder::new(folder).require_git(false).git_global(false).build();
    let mut found = Found::default();
    for entry in walk.by_ref().take(MAX_WALKED) {
        match entry {
            Ok(entry) => {
                let name = entry.file_name().to_string_lossy();
                if grammar_syntax::may_be_grammar(&name) && entry.path().is_file() {
                    found.files.push(entry.into_path());
                }
            }
            Err(error) if error.is_io() => found.failures.push(error.to_string()),
            // A pattern that git would pass over too.
            Err(_) => {}
        }
    }
    if walk.next().is_some() {
        found.failures.push(format!("it holds more than the limit of {MAX_WALKED} files"));
    }
    found.files.sort();
    found
}
