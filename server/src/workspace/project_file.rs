//! `grammar-lsp.toml`: the settings of a project, and of the files that globs in it name.

use std::path::Path;

use globset::{GlobBuilder, GlobMatcher};
use serde_json::Value;
use text_size::{TextRange, TextSize};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::settings::{KEYS, Settings};

pub(crate) const FILE_NAME: &str = "grammar-lsp.toml";

/// The keys that are no settings.
pub(super) const SECTIONS: &str = "grammar";
pub(super) const FILES: &str = "files";
pub(super) const EXCLUDE: &str = "exclude";

const MOST_MISTAKES: usize = 100;

#[derive(Default)]
pub(crate) struct ProjectFile {
    /// Those at the top, for every file.
    settings: Settings,
    sections: Vec<Section>,
    exclude: Vec<GlobMatcher>,
    pub(crate) mistakes: Vec<(TextRange, String)>,
}

/// A `[[grammar]]` table.
struct Section {
    /// Without any, it is for its `parts`.
    files: Vec<GlobMatcher>,
    settings: Settings,
}

impl ProjectFile {
    /// A mistake leaves out its own key and no other, unless the text is no TOML at all.
    pub(crate) fn read(text: &str, folder: &Path) -> Self {
        let mut file = Self::default();
        let top = match DeTable::parse(text) {
            Ok(top) => top.into_inner(),
            Err(error) => {
                let span = error.span().unwrap_or_default();
                let before = text.get(..span.start).unwrap_or_default().trim_end();
                let is_word =
                    text.get(span.clone()).is_some_and(|it| it.starts_with(char::is_alphabetic));
                // The parser takes a bare word for a misspelt number.
                let reason = if is_word && before.ends_with('=') {
                    "a word needs quotes"
                } else {
                    error.message()
                };
                file.mistake(
                    span,
                    format!("This is not valid TOML, so the file is ignored: {reason}."),
                );
                return file;
            }
        };
        file.settings = file.read_settings(&top, folder, &[SECTIONS, EXCLUDE]);
        file.exclude = file.read_globs(&top, EXCLUDE);
        if let Some(sections) = top.get(SECTIONS) {
            let listed = sections.get_ref().as_array().map(|it| &it[..]);
            for section in listed.unwrap_or(std::slice::from_ref(sections)) {
                file.read_section(section, folder);
            }
        }
        file.mistakes.sort_by_key(|it| it.0.start());
        file
    }

    /// Later sections win over earlier ones, and all over the top of the file.
    pub(crate) fn settings_for(&self, path: &Path, folder: &Path) -> Settings {
        let applies = |it: &&Section| {
            is_named(&it.files, path, folder) || it.settings.parts.iter().any(|part| part == path)
        };
        let sections = self.sections.iter().filter(applies);
        sections.fold(self.settings.clone(), |lower, it| it.settings.over(lower))
    }

    /// Patterns, from the project's folder, for the files to which such settings are given.
    pub(crate) fn patterns_where(&self, is_wanted: impl Fn(&Settings) -> bool) -> Vec<&str> {
        let sections = self.sections.iter().filter(|it| is_wanted(&it.settings));
        let named = sections.flat_map(|it| &it.files).map(|it| it.glob().glob());
        named.chain(is_wanted(&self.settings).then_some("**")).collect()
    }

    /// Whether a walk through a folder leaves the file out.
    pub(crate) fn excludes(&self, path: &Path, folder: &Path) -> bool {
        is_named(&self.exclude, path, folder)
    }

    fn read_section(&mut self, section: &Spanned<DeValue>, folder: &Path) {
        let Some(table) = section.get_ref().as_table() else {
            let message =
                format!("`{SECTIONS}` is ignored: write `[[{SECTIONS}]]` above its settings.");
            return self.mistake(section.span(), message);
        };
        let settings = self.read_settings(table, folder, &[FILES]);
        if !table.contains_key(FILES) && !table.contains_key("parts") {
            let message = format!(
                "This section is for no file. Add a line such as `{FILES} = [\"src/*.y\"]`."
            );
            self.mistake(section.span(), message);
        }
        let files = self.read_globs(table, FILES);
        self.sections.push(Section { files, settings });
    }

    fn read_settings(&mut self, table: &DeTable, folder: &Path, others: &[&str]) -> Settings {
        let mut settings = Settings::default();
        for (name, value) in table.iter().filter(|it| !others.contains(&&**it.0.get_ref())) {
            match KEYS.iter().find(|it| it.name == name.get_ref()) {
                Some(key) => {
                    if let Err(complaint) = settings.set(key, &json(value.get_ref()), folder) {
                        self.mistake(value.span(), complaint);
                    }
                }
                None => self.mistake(name.span(), unknown_key(name.get_ref(), others)),
            }
        }
        settings
    }

    fn read_globs(&mut self, table: &DeTable, key: &str) -> Vec<GlobMatcher> {
        let Some(value) = table.get(key) else { return Vec::new() };
        let listed = value.get_ref().as_array().map(|it| &it[..]);
        let mut globs = Vec::new();
        for pattern in listed.unwrap_or(std::slice::from_ref(value)) {
            let text = pattern.get_ref().as_str().ok_or("it is not a string".to_owned());
            match text.and_then(glob) {
                Ok(glob) => globs.push(glob),
                Err(reason) => {
                    self.mistake(pattern.span(), format!("This pattern is ignored: {reason}."))
                }
            }
        }
        globs
    }

    fn mistake(&mut self, span: std::ops::Range<usize>, message: String) {
        let range =
            TextRange::new(TextSize::new(span.start as u32), TextSize::new(span.end as u32));
        if self.mistakes.len() < MOST_MISTAKES {
            self.mistakes.push((range, message));
        }
    }
}

/// As in `.gitignore`, a pattern without a slash matches at any depth.
fn glob(pattern: &str) -> Result<GlobMatcher, String> {
    // Compiling a very long or deeply nested pattern can panic.
    const LONGEST: usize = 200;
    if pattern.len() > LONGEST {
        return Err(format!("it is longer than {LONGEST} bytes"));
    }
    let pattern = pattern.trim_end_matches('/');
    let anchored = match pattern.contains('/') {
        true => pattern.trim_start_matches("./").trim_start_matches('/').to_owned(),
        false => format!("**/{pattern}"),
    };
    let built = GlobBuilder::new(&anchored).literal_separator(true).build();
    built.map(|it| it.compile_matcher()).map_err(|error| error.kind().to_string())
}

/// Whether a glob names the file, or a folder that holds it.
fn is_named(globs: &[GlobMatcher], path: &Path, folder: &Path) -> bool {
    let ways = path.strip_prefix(folder).into_iter().flat_map(Path::ancestors);
    ways.filter(|it| !it.as_os_str().is_empty()).any(|way| globs.iter().any(|it| it.is_match(way)))
}

fn unknown_key(name: &str, others: &[&str]) -> String {
    let name = &name[..name.floor_char_boundary(60)];
    let known = || KEYS.iter().map(|it| it.name).chain(others.iter().copied());
    let plain = |it: &str| it.to_lowercase().replace(['-', '_'], "");
    let closest = known().map(|it| (strsim::osa_distance(&plain(name), &plain(it)), it)).min();
    let advice = match closest.filter(|&(distance, _)| distance <= name.len() / 3) {
        _ if name == FILES => format!("It belongs under a line `[[{SECTIONS}]]`."),
        _ if name == EXCLUDE => "It belongs at the top of the file.".to_owned(),
        Some((_, closest)) => format!("Did you mean `{closest}`?"),
        None => format!("The keys are {}.", known().collect::<Vec<_>>().join(", ")),
    };
    format!("There is no setting `{name}` here, so it is ignored. {advice}")
}

/// The settings read JSON, since that is what editors send. The TOML parser bounds the depth.
fn json(value: &DeValue) -> Value {
    match value {
        DeValue::String(text) => text.as_ref().into(),
        DeValue::Boolean(switch) => (*switch).into(),
        DeValue::Integer(number) => {
            i64::from_str_radix(number.as_str(), number.radix()).ok().into()
        }
        DeValue::Float(number) => number.as_str().parse::<f64>().ok().into(),
        DeValue::Datetime(time) => time.to_string().into(),
        DeValue::Array(all) => all.iter().map(|it| json(it.get_ref())).collect(),
        DeValue::Table(all) => {
            all.iter().map(|(key, it)| (key.get_ref().to_string(), json(it.get_ref()))).collect()
        }
    }
}
