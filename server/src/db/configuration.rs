//! Which files form a unit, and the settings that hold for it.
//!
//! The strongest source is the editor or the command line. Then come a comment in the file, the
//! project file, and last the `dune` file that builds the grammar.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use grammar_syntax::{Dialect, commented_settings};
use lr_analysis::Method;
use text_size::TextRange;

use super::files::{self, FileInput, file, file_input};
use super::{Db, Place, Unit};
use crate::code::Code;
use crate::workspace::dune::{self, MAX_PARTS, Stanza};
use crate::workspace::files::{Unreadable, normalized};
use crate::workspace::project_file::{FILE_NAME, ProjectFile};
use crate::workspace::settings::{KEYS, Settings};

/// The keys that a comment can set. It names the dialect too, which detection sees to.
const IN_COMMENTS: &[&str] = &["method", "expect", "lexer"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Configuration {
    pub(super) settings: Settings,
    /// `None` leaves it to detection.
    pub(super) dialect: Option<Dialect>,
    /// The method that the build asks of the generator.
    pub(super) build_method: Option<Method>,
    /// The grammar's files that can be read, in order. The unit's own is among them.
    pub(super) parts: Vec<PathBuf>,
    /// Others cannot.
    pub(super) lacks_parts: bool,
    /// The project file leaves it out of a walk through its folder.
    pub(super) is_excluded: bool,
    pub(super) notices: Vec<Notice>,
}

/// Something about the settings or the files of a unit that its author should know.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Notice {
    pub(crate) code: Code,
    pub(crate) place: Place,
    pub(crate) message: String,
}

#[salsa::tracked]
pub(super) fn configuration(db: &dyn Db, unit: Unit) -> Arc<Configuration> {
    if let Some(preset) = unit.preset(db) {
        return preset.clone();
    }
    let (path, mut notices) = (unit.path(db), Vec::new());
    let folder = path.parent().unwrap_or(path);
    let project = nearest_project_file(db, path, &mut notices);
    let lower = project.map(|(it, root)| it.settings_for(path, root)).unwrap_or_default();
    let stanza = stanza(db, path, &mut notices);

    let listed = unit.settings(db).over(lower.clone()).parts;
    let mut listed: Vec<PathBuf> = listed.iter().map(|it| normalized(&folder.join(it))).collect();
    if !listed.contains(path) {
        let modules = stanza.iter().flat_map(|it| &it.modules).take(MAX_PARTS + 1);
        listed = modules.map(|it| module_path(db, folder, it)).collect();
    }
    let (parts, lacks_parts) = readable_parts(db, path, listed, &mut notices);

    let mut commented = Settings::default();
    for part in parts.iter().rev() {
        let (settings, mistakes) = comments(db, file_input(db, part));
        commented = settings.over(commented);
        notices.extend_from_slice(mistakes);
    }
    let mut settings = unit.settings(db).over(commented.over(lower));
    settings.allow.extend(stanza.iter().flat_map(|it| &it.allow).map(|it| it.name().to_owned()));
    let dialect = settings.dialect.or(stanza.as_ref().map(|it| it.dialect));
    let mut configuration = Configuration {
        dialect,
        build_method: stanza.and_then(|it| it.method),
        parts,
        lacks_parts,
        is_excluded: project.is_some_and(|(it, root)| it.excludes(path, root)),
        settings,
        notices,
    };
    configuration.join_only_what_can_be(unit.name(db), path);
    // What has no place of its own belongs at the start of the own file, and not of the first part.
    for notice in configuration.notices.iter_mut().filter(|it| it.place.file.is_none()) {
        notice.place.file =
            (configuration.parts.len() > 1).then(|| file(db, path).ok().cloned()).flatten();
    }
    Arc::new(configuration)
}

impl Configuration {
    fn join_only_what_can_be(&mut self, name: &str, path: &Path) {
        if self.parts.len() == 1 {
            return;
        }
        let dialect = self.dialect.unwrap_or_else(|| grammar_syntax::detect(name, "", None));
        if dialect.generator().joins_files {
            self.dialect = Some(dialect);
        } else {
            self.parts = vec![path.to_owned()];
            let message =
                "The setting `parts` is ignored: this file's generator reads only one file.";
            let place = TextRange::default().into();
            self.notices.push(Notice {
                code: Code::INVALID_SETTING,
                place,
                message: message.into(),
            });
        }
    }
}

/// With its folder.
pub(super) fn nearest_project_file<'db>(
    db: &'db dyn Db,
    path: &'db Path,
    notices: &mut Vec<Notice>,
) -> Option<(&'db ProjectFile, &'db Path)> {
    let mut folders = path.ancestors().skip(1).map(|it| (it, it.join(FILE_NAME)));
    let (folder, found) = folders.find(|it| file(db, &it.1) != Err(&Unreadable::Missing))?;
    let text = companion(db, &found, "its settings are not used", notices)?;
    let project = project_file(db, file_input(db, &found));
    notices.extend(project.mistakes.iter().map(|(range, message)| Notice {
        code: Code::INVALID_SETTING,
        place: text.place(*range),
        message: message.clone(),
    }));
    Some((project, folder))
}

#[salsa::tracked(no_eq)]
fn project_file(db: &dyn Db, input: FileInput) -> ProjectFile {
    let read =
        |it: &Arc<files::File>| ProjectFile::read(&it.text, it.path.parent().unwrap_or(&it.path));
    input.content(db).as_ref().map(read).unwrap_or_default()
}

fn stanza(db: &dyn Db, path: &Path, notices: &mut Vec<Notice>) -> Option<Stanza> {
    let module = path.file_name()?.to_str()?.strip_suffix(".mly")?;
    let dune =
        Some(path.with_file_name("dune")).filter(|it| file(db, it) != Err(&Unreadable::Missing))?;
    dune::stanza_for(&companion(db, &dune, "the grammar is read alone", notices)?.text, module)
}

/// OCaml names a module with a capital, whatever its file has.
fn module_path(db: &dyn Db, folder: &Path, module: &str) -> PathBuf {
    let exact = normalized(&folder.join(format!("{module}.mly")));
    if *obstacle(db, file_input(db, &exact)) != Some(Unreadable::Missing) {
        return exact;
    }
    let is_it = |it: &&PathBuf| it.as_os_str().eq_ignore_ascii_case(&exact);
    files::folder(db, folder).iter().find(is_it).cloned().unwrap_or(exact)
}

/// Also returns whether some are left out.
fn readable_parts(
    db: &dyn Db,
    own: &Path,
    listed: Vec<PathBuf>,
    notices: &mut Vec<Notice>,
) -> (Vec<PathBuf>, bool) {
    if listed.len() > MAX_PARTS {
        let message = format!("The grammar is read alone: it has over {MAX_PARTS} parts.");
        notices.push(Notice {
            code: Code::MISSING_FILE,
            place: TextRange::default().into(),
            message,
        });
        return (vec![own.to_owned()], true);
    }
    let (mut parts, mut lacks_some) = (Vec::new(), false);
    for path in listed {
        let obstacle = obstacle(db, file_input(db, &path)).as_ref().filter(|_| path != own);
        if let Some(reason) = obstacle {
            notices.push(unreadable(&path, "the grammar is checked without this part", reason));
            lacks_some = true;
        } else if !parts.contains(&path) {
            parts.push(path);
        }
    }
    if !parts.iter().any(|it| it == own) {
        parts.push(own.to_owned());
    }
    (parts, lacks_some)
}

/// Why the file cannot be read. Unlike its text, this survives an edit.
#[salsa::tracked]
fn obstacle(db: &dyn Db, input: FileInput) -> Option<Unreadable> {
    input.content(db).as_ref().err().cloned()
}

/// A file that belongs to the unit, or else a notice that says what follows from its lack.
fn companion<'db>(
    db: &'db dyn Db,
    path: &Path,
    consequence: &str,
    notices: &mut Vec<Notice>,
) -> Option<&'db Arc<files::File>> {
    file(db, path).inspect_err(|reason| notices.push(unreadable(path, consequence, reason))).ok()
}

/// The notice about a file that belongs to the unit but cannot be read.
pub(super) fn unreadable(path: &Path, consequence: &str, reason: &Unreadable) -> Notice {
    let name = path.file_name().unwrap_or(path.as_os_str()).display();
    let message = format!("`{name}` cannot be read, so {consequence}: {reason}.");
    Notice { code: Code::MISSING_FILE, place: TextRange::default().into(), message }
}

/// What comments such as `/* grammar-lsp: method=ielr */` choose. The first for a key counts.
#[salsa::tracked]
fn comments(db: &dyn Db, input: FileInput) -> (Settings, Vec<Notice>) {
    let (mut settings, mut mistakes) = (Settings::default(), Vec::new());
    let Ok(file) = input.content(db) else { return (settings, mistakes) };
    let folder = file.path.parent().unwrap_or(&file.path);
    for key in KEYS.iter().filter(|it| IN_COMMENTS.contains(&it.name)) {
        for choice in commented_settings(&file.text, key.name).iter().rev() {
            if let Err(message) = settings.set(key, &choice.value.into(), folder) {
                let place = file.place(choice.range);
                mistakes.push(Notice { code: Code::INVALID_SETTING, place, message });
            }
        }
    }
    let named = commented_settings(&file.text, "dialect");
    settings.dialect = named.iter().find_map(|it| Dialect::from_name(it.value));
    (settings, mistakes)
}
