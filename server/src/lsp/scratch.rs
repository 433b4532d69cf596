//! Files that the server writes for the editor to open: a code's documentation, the whole of a
//! shortened set, a view. They lie in a private folder, which goes when the server exits.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io;
use std::sync::Mutex;

use tempfile::TempDir;
use tower_lsp::lsp_types::Url;

use crate::code::Code;
use crate::db::lock;

static FOLDER: Mutex<Option<TempDir>> = Mutex::new(None);
/// Every keystroke's diagnostics link to these, so each is written only once.
static CODES: Mutex<Vec<(Code, Option<Url>)>> = Mutex::new(Vec::new());

/// Files with one name and different owners do not replace each other.
pub(super) fn write(owner: impl Hash, name: &str, text: &str) -> io::Result<Url> {
    let mut hasher = DefaultHasher::new();
    owner.hash(&mut hasher);
    let mut slot = lock(&FOLDER);
    // The system may have swept it away during a long session.
    let folder = match slot.take().filter(|it| it.path().exists()) {
        Some(folder) => folder,
        None => private_folder()?,
    };
    let own = slot.insert(folder).path().join(format!("{:x}", hasher.finish()));
    let path = own.join(name.replace(['/', '\\', ':'], "_"));
    std::fs::create_dir_all(own)?;
    std::fs::write(&path, text)?;
    Url::from_file_path(path).map_err(|()| io::Error::other("the path has no URI"))
}

fn private_folder() -> io::Result<TempDir> {
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o700));
    builder.prefix("grammar-lsp-").tempdir()
}

pub(super) fn documentation(code: Code) -> Option<Url> {
    let mut written = lock(&CODES);
    if let Some((_, uri)) = written.iter().find(|it| it.0 == code) {
        return uri.clone();
    }
    let uri = write((), &format!("{}.md", code.name()), &code.help()).ok();
    written.push((code, uri.clone()));
    uri
}

pub(super) fn remove() {
    lock(&FOLDER).take();
}
