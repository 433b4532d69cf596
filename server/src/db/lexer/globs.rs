//! The files that a pattern such as `tests/**/*.sql` names. The folders are read as inputs, so a
//! new file is noticed.

use std::path::{Component, Path, PathBuf};

use globset::Glob;

use super::nearby::name;
use crate::db::Db;
use crate::db::files::{folder, subfolders};

/// Each is looked at again whenever the disk is.
const MOST_FOLDERS: usize = 200;
/// Compiling a very long pattern can panic.
const LONGEST_GLOB: usize = 200;

pub(super) struct Search<'db> {
    db: &'db dyn Db,
    folders_left: usize,
}

impl<'db> Search<'db> {
    pub(super) fn new(db: &'db dyn Db) -> Self {
        Self { db, folders_left: MOST_FOLDERS }
    }

    pub(super) fn is_exhausted(&self) -> bool {
        self.folders_left == 0
    }

    /// A folder stands for all files under it. Only its very name finds a hidden file.
    pub(super) fn files(&mut self, pattern: &Path) -> Vec<PathBuf> {
        let mut found = Vec::new();
        self.expand(PathBuf::new(), &pattern.components().collect::<Vec<_>>(), &mut found);
        found
    }

    fn expand(&mut self, mut base: PathBuf, mut rest: &[Component], found: &mut Vec<PathBuf>) {
        // The project's own path may hold a bracket, and is a folder then.
        let is_glob = |base: &Path, part: &Component| {
            part.as_os_str().to_string_lossy().contains(['*', '?', '[', '{'])
                && !subfolders(self.db, base).contains(&base.join(part))
        };
        while let [part, after @ ..] = rest
            && (base.as_os_str().is_empty() || !after.is_empty() && !is_glob(&base, part))
        {
            base.push(part);
            rest = after;
        }
        let Some(left) = self.folders_left.checked_sub(1) else { return };
        self.folders_left = left;
        let part = rest.first().map_or("**".into(), |it| it.as_os_str().to_string_lossy());
        let after = rest.get(1..).unwrap_or_default();
        let glob = (part.len() <= LONGEST_GLOB).then(|| Glob::new(&part).ok()).flatten();
        let glob = glob.map(|it| it.compile_matcher());
        let is_named = |path: &&PathBuf| {
            let name = name(path);
            name == part
                || !name.starts_with('.') && glob.as_ref().is_some_and(|it| it.is_match(name))
        };
        if after.is_empty() {
            found.extend(folder(self.db, &base).iter().filter(is_named).cloned());
        } else if part == "**" {
            self.expand(base.clone(), after, found);
        }
        for inner in subfolders(self.db, &base).iter().filter(is_named) {
            self.expand(inner.clone(), if part == "**" { rest } else { after }, found);
        }
    }
}
