//! Reading files within bounds, and telling when one has changed.

use std::io::Read;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use super::encoding::{FileEncoding, decode};

/// Only this much of a file is read.
pub(crate) const MAX_FILE_BYTES: usize = 10 << 20;

/// Only this many entries of one folder are looked at.
const MAX_ENTRIES: usize = 20_000;

/// Why a file has no text. It reads as a clause about the file.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Unreadable {
    #[error("it does not exist")]
    Missing,
    #[error("it is not a regular file")]
    Irregular,
    #[error("it is larger than the limit of {} MB", MAX_FILE_BYTES >> 20)]
    TooLarge,
    #[error("{0}")]
    Undecodable(String),
    #[error("{0}")]
    Other(String),
}

impl From<std::io::Error> for Unreadable {
    fn from(error: std::io::Error) -> Self {
        use std::io::ErrorKind::{NotADirectory, NotFound};
        match error.kind() {
            NotFound | NotADirectory => Self::Missing,
            _ => Self::Other(error.to_string()),
        }
    }
}

/// Equal for two looks at a file or folder only if it has not changed between them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Version {
    Absent,
    Saved(Option<SystemTime>, u64),
    /// A number that its source gives to no other text.
    InMemory(u64),
}

/// Where texts come from: the disk, or an editor's buffers in front of it.
pub(crate) trait FileSystem: Send + Sync {
    /// Ask for it before reading, so that a change in between is seen later.
    fn version(&self, path: &Path) -> Version;
    fn read(&self, path: &Path) -> Result<Arc<String>, Unreadable>;
    fn list(&self, folder: &Path) -> Listing;
}

/// What is directly in a folder, sorted.
#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Listing {
    pub(crate) files: Vec<PathBuf>,
    /// Without links to folders, which could loop.
    pub(crate) folders: Vec<PathBuf>,
}

pub(crate) struct Disk;

impl FileSystem for Disk {
    fn version(&self, path: &Path) -> Version {
        path.metadata().map_or(Version::Absent, |it| Version::Saved(it.modified().ok(), it.len()))
    }

    /// Opening a pipe or a device could block for ever, so only a regular file is read.
    fn read(&self, path: &Path) -> Result<Arc<String>, Unreadable> {
        let metadata = path.metadata()?;
        if !metadata.is_file() {
            return Err(Unreadable::Irregular);
        } else if metadata.len() > MAX_FILE_BYTES as u64 {
            return Err(Unreadable::TooLarge);
        }
        Ok(Arc::new(read_text(std::fs::File::open(path)?, metadata.len())?.0))
    }

    fn list(&self, folder: &Path) -> Listing {
        let mut listing = Listing::default();
        for entry in std::fs::read_dir(folder).into_iter().flatten().flatten().take(MAX_ENTRIES) {
            match entry.file_type() {
                Ok(kind) if kind.is_dir() => listing.folders.push(entry.path()),
                Ok(_) => listing.files.push(entry.path()),
                Err(_) => {}
            }
        }
        listing.files.sort();
        listing.folders.sort();
        listing
    }
}

/// Texts that never change, in front of another file system or of nothing.
pub(crate) struct Fixed {
    pub(crate) texts: Vec<(PathBuf, Arc<String>)>,
    pub(crate) behind: Option<Arc<dyn FileSystem>>,
}

impl Fixed {
    fn text(&self, path: &Path) -> Option<&Arc<String>> {
        self.texts.iter().find(|it| it.0 == path).map(|it| &it.1)
    }
}

impl FileSystem for Fixed {
    fn version(&self, path: &Path) -> Version {
        match (self.text(path), &self.behind) {
            (None, Some(behind)) => behind.version(path),
            _ => Version::InMemory(0),
        }
    }

    fn read(&self, path: &Path) -> Result<Arc<String>, Unreadable> {
        match self.text(path) {
            Some(text) => Ok(text.clone()),
            None => self.behind.as_ref().ok_or(Unreadable::Missing)?.read(path),
        }
    }

    fn list(&self, folder: &Path) -> Listing {
        self.behind.as_ref().map(|it| it.list(folder)).unwrap_or_default()
    }
}

/// `expected` is its likely length in bytes.
pub(crate) fn read_text(
    source: impl Read,
    expected: u64,
) -> Result<(String, FileEncoding), Unreadable> {
    let most = MAX_FILE_BYTES as u64 + 1;
    let mut bytes = Vec::with_capacity(expected.min(most) as usize + 1);
    source.take(most).read_to_end(&mut bytes)?;
    if bytes.len() > MAX_FILE_BYTES {
        return Err(Unreadable::TooLarge);
    }
    decode(bytes).map_err(Unreadable::Undecodable)
}

/// Without `.` and `..`, so that one file has one path. Links are not looked at.
pub(crate) fn normalized(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for part in path.components() {
        match (part, plain.components().next_back()) {
            (Component::CurDir, _) | (Component::ParentDir, Some(Component::RootDir)) => {}
            (Component::ParentDir, Some(Component::Normal(_))) => _ = plain.pop(),
            _ => plain.push(part),
        }
    }
    plain
}

/// From the root, and normalized.
pub(crate) fn absolute(path: &Path) -> PathBuf {
    normalized(&std::path::absolute(path).unwrap_or_else(|_| path.to_owned()))
}

/// The way from the folder `base` to `path`. Both are absolute.
pub(crate) fn relative(path: &Path, base: &Path) -> PathBuf {
    let mut ways = base.ancestors().enumerate();
    let way = ways.find_map(|(ups, shared)| Some((ups, path.strip_prefix(shared).ok()?)));
    way.map_or_else(
        || path.to_owned(),
        |(ups, rest)| {
            std::iter::repeat_n(Component::ParentDir, ups).chain(rest.components()).collect()
        },
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paths_are_made_plain_and_relative() {
        assert_eq!(normalized(Path::new("/a/./b/../../../c")), Path::new("/c"));
        assert_eq!(normalized(Path::new("../a/../b")), Path::new("../b"));
        assert_eq!(relative(Path::new("/a/b/c"), Path::new("/a/d")), Path::new("../b/c"));
    }
}
