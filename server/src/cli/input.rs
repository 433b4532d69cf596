//! Opening the grammar that a command names.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use grammar_syntax::Dialect;
use lr_analysis::Method;

use crate::db::{Analysis, File, NoTables};
use crate::workspace::encoding::FileEncoding;
use crate::workspace::files::{self, Disk, Unreadable, absolute, relative};
use crate::workspace::settings::{LexerChoice, Settings, parse_dialect, parse_method};

/// The flags that say how a file is read and analysed.
#[derive(clap::Args)]
pub(super) struct Reading {
    /// lr0, slr, lalr, ielr or lr1 [default: what the file's generator would use]
    #[arg(long, value_parser = parse_method)]
    method: Option<Method>,
    /// Such as bison, textbook, goyacc, lemon, menhir or happy [default: detected]
    #[arg(long, value_parser = parse_dialect)]
    dialect: Option<Dialect>,
    /// As the generator's -D: a %define variable such as lr.type=ielr, or a macro for Lemon's %ifdef
    #[arg(short = 'D', long = "define", value_name = "NAME[=VALUE]")]
    defines: Vec<String>,
    /// As Bison's -F: like -D, but it overrides a %define in the file
    #[arg(short = 'F', long = "force-define", value_name = "NAME[=VALUE]")]
    force_defines: Vec<String>,
    /// The grammar's flex file, or `none` [default: the one nearby that names its tokens]
    #[arg(long, value_name = "FILE")]
    lexer: Option<String>,
}

impl Reading {
    pub(super) fn settings(&self) -> Settings {
        let (defines, force_defines) = (self.defines.clone(), self.force_defines.clone());
        Settings {
            method: self.method,
            dialect: self.dialect,
            defines,
            force_defines,
            lexer: self.lexer.as_ref().map(|it| LexerChoice::named(it, &absolute(Path::new(".")))),
            ..Settings::default()
        }
    }
}

pub(super) struct Input {
    /// As it was named; `-` for standard input.
    pub(super) path: PathBuf,
    pub(super) analysis: Analysis,
    pub(super) encoding: FileEncoding,
}

impl Input {
    pub(super) fn open(path: &Path, settings: Settings) -> Result<Self, String> {
        Self::new(path, read_text(path)?, settings).within_limits()
    }

    /// For a file that a walk through a folder has found. `None` if it is to be left out.
    pub(super) fn open_if_grammar(path: &Path, settings: Settings) -> Result<Option<Self>, String> {
        let (text, encoding) = match read_text(path) {
            Ok(read) => read,
            Err(reason) => {
                let empty = Analysis::of_file(
                    &absolute(path),
                    Arc::default(),
                    settings,
                    Some(Arc::new(Disk)),
                );
                return if empty.is_excluded() { Ok(None) } else { Err(reason) };
            }
        };
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        if text.contains('\0') || !grammar_syntax::is_grammar(&name, &text) {
            return Ok(None);
        }
        let input = Self::new(path, (text, encoding), settings);
        let is_wanted = !input.analysis.is_excluded() && {
            let syntax = input.analysis.syntax();
            !syntax.rules.is_empty()
                || syntax.occurrences.iter().any(|it| it.role == grammar_syntax::Role::Declaration)
        };
        is_wanted.then(|| input.within_limits()).transpose()
    }

    fn new(path: &Path, (text, encoding): (String, FileEncoding), settings: Settings) -> Self {
        let analysis =
            Analysis::of_file(&absolute(path), Arc::new(text), settings, Some(Arc::new(Disk)));
        Self { path: path.to_owned(), analysis, encoding }
    }

    fn within_limits(self) -> Result<Self, String> {
        if self.analysis.is_truncated() {
            Err(NoTables::FileTooLarge.to_string())
        } else {
            Ok(self)
        }
    }

    pub(super) fn name(&self) -> String {
        self.path.display().to_string()
    }

    /// The path to show for the lexer that is paired with the grammar, if it has a file of its own.
    pub(super) fn lexer_name(&self) -> Option<String> {
        let lexer =
            self.analysis.lexer().filter(|it| !self.analysis.is_lexer() && it.section.is_none())?;
        Some(self.path_of(&lexer.file).display().to_string())
    }

    /// The path to show for a file of the unit: relative, if the grammar was named so.
    pub(super) fn path_of(&self, file: &File) -> PathBuf {
        match std::env::current_dir() {
            _ if file.path == self.analysis.path() => self.path.clone(),
            Ok(here) if self.path.is_relative() => relative(&file.path, &here),
            _ => file.path.clone(),
        }
    }
}

/// With its likely length. A file that the user names may be a pipe.
pub(super) fn open(path: &Path) -> Result<(Box<dyn Read>, u64), String> {
    if path == Path::new("-") {
        return Ok((Box::new(std::io::stdin()), 0));
    } else if path.is_dir() {
        return Err("it is a folder, and this command takes a file".to_owned());
    }
    let opened = std::fs::File::open(path).and_then(|file| Ok((file.metadata()?.len(), file)));
    let (length, file) = opened.map_err(|error| format!("cannot read it: {error}"))?;
    Ok((Box::new(file), length))
}

pub(super) fn read_text(path: &Path) -> Result<(String, FileEncoding), String> {
    let (source, length) = open(path)?;
    files::read_text(source, length).map_err(|reason| match reason {
        Unreadable::TooLarge => NoTables::FileTooLarge.to_string(),
        Unreadable::Undecodable(reason) => reason,
        other => format!("cannot read it: {other}"),
    })
}
