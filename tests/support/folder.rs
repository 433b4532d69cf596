//! A scratch project on disk.

use std::path::PathBuf;
use std::process::Command;

use super::{BINARY, Editor, Output, run_in};

pub(crate) struct Folder(tempfile::TempDir);

impl Folder {
    pub(crate) fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::Builder::new().prefix("project").tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn uri(&self, name: &str) -> String {
        tower_lsp::lsp_types::Url::from_file_path(self.path(name)).unwrap().into()
    }

    pub(crate) fn write(&self, name: &str, text: &str) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), text).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// Runs the binary in this folder.
    pub(crate) fn run(&self, arguments: &[&str]) -> Output {
        self.run_on("", arguments)
    }

    /// As [`Self::run`], with standard input.
    pub(crate) fn run_on(&self, input: impl AsRef<[u8]>, arguments: &[&str]) -> Output {
        run_in(self.0.path(), input, arguments)
    }

    /// As [`Self::run`], on Linux in 2 GB of address space.
    pub(crate) fn run_capped(&self, arguments: &[&str]) -> Output {
        let mut command = Command::new(if cfg!(target_os = "linux") { "sh" } else { BINARY });
        if cfg!(target_os = "linux") {
            command.args(["-c", "ulimit -v 2097152 && exec \"$0\" \"$@\"", BINARY]);
        }
        let output = command.args(arguments).current_dir(self.0.path()).output().unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|it| String::from_utf8_lossy(&it).into_owned());
        let code = output.status.code();
        let code = code.unwrap_or_else(|| panic!("{arguments:?} was killed: {stderr}"));
        Output { code, stdout, stderr }
    }

    pub(crate) fn open(&self, editor: &mut Editor, name: &str) {
        editor.open(&self.uri(name), &self.read(name));
    }
}
