//! Paths from the repository's root, which is how services match them with their files.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use crate::workspace::files::absolute;

const BASE: &str = "%SRCROOT%";
const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~');

pub(super) struct Root(PathBuf);

impl Root {
    /// The repository that the command runs in comes first, so that a file of a submodule is named
    /// from the outer one. Without any repository, the current folder stands in.
    pub(super) fn for_file(path: &Path) -> Self {
        let (here, file) = (absolute(Path::new(".")), absolute(path));
        let is_repository = |folder: &&Path| folder.join(".git").exists();
        let own = here.ancestors().find(is_repository).filter(|it| file.starts_with(it));
        Self(own.or_else(|| file.ancestors().find(is_repository)).unwrap_or(&here).to_owned())
    }

    /// An `artifactLocation`.
    pub(super) fn locate(&self, path: &Path) -> Value {
        let file = absolute(path);
        match file.strip_prefix(&self.0) {
            Ok(within) => json!({"uri": encode(within), "uriBaseId": BASE}),
            Err(_) => json!({"uri": file_uri(&file)}),
        }
    }

    /// The run's `originalUriBaseIds`.
    pub(super) fn bases(&self) -> Value {
        let uri = file_uri(&self.0);
        json!({BASE: {"uri": if uri.ends_with('/') { uri } else { uri + "/" }}})
    }
}

fn file_uri(path: &Path) -> String {
    // The colon of a drive stays.
    format!("file:///{}", encode(path).trim_start_matches('/').replace("%3A", ":"))
}

fn encode(path: &Path) -> String {
    let text = path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    utf8_percent_encode(&text, ESCAPED).to_string()
}
