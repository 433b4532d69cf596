//! What the user can choose: in the editor or by flags, in a comment, and in the project file.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use grammar_syntax::Dialect;
use lr_analysis::Method;
use serde_json::Value;

use super::files::normalized;
use super::schema::Shape;
use crate::code::Code;

/// The value that leaves any setting to the weaker sources.
pub(super) const AUTO: &str = "auto";

/// One setting, by the name that it has in editors and in the project file.
pub(crate) struct Key {
    pub(crate) name: &'static str,
    /// Relative paths in the value start at the folder.
    read: fn(&mut Settings, &Value, &Path) -> Result<(), String>,
    pub(super) shape: fn() -> Value,
}

/// Each row is `"key" => field: Type = default, reader;`.
macro_rules! settings {
    ($($(#[$doc:meta])* $name:literal => $field:ident: $type:ty = $default:expr, $read:expr;)*) => {
        #[derive(Clone, Debug, PartialEq, Eq)]
        pub(crate) struct Settings {
            $($(#[$doc])* pub(crate) $field: $type,)*
            /// The keys that were given a value, which may be their default.
            pub(crate) given: Vec<&'static str>,
        }

        impl Default for Settings {
            fn default() -> Self {
                Self { $($field: $default,)* given: Vec::new() }
            }
        }

        impl Settings {
            /// These settings, with `lower` for all that they leave open.
            pub(crate) fn over(&self, mut lower: Self) -> Self {
                let default = Self::default();
                $(if self.$field != default.$field || self.given.contains(&$name) {
                    Layer::lay(&mut lower.$field, &self.$field);
                    lower.given.push($name);
                })*
                lower
            }
        }

        pub(crate) const KEYS: &[Key] = &[$(Key {
            name: $name,
            shape: <$type>::shape,
            read: |settings, value, folder| {
                let read: fn(&Value, &Path) -> Result<$type, String> = $read;
                settings.$field = if value == AUTO { $default } else { read(value, folder)? };
                Ok(())
            },
        },)*];
    };
}

settings! {
    /// `None` leaves it to the file and its generator.
    "method" => method: Option<Method> = None, |it, _| choice(it, parse_method);
    /// `None` leaves it to detection.
    "dialect" => dialect: Option<Dialect> = None, |it, _| choice(it, parse_dialect);
    /// What follows each `-D` on the generator's command line.
    "defines" => defines: Vec<String> = Vec::new(), |it, _| strings(it);
    /// What follows each `-F`.
    "forceDefines" => force_defines: Vec<String> = Vec::new(), |it, _| strings(it);
    /// What follows `-expect` on CUP's command line.
    "expect" => expect: Option<u32> = None, |it, _| count(it).map(Some);
    /// The files that form one grammar, in the order in which they are joined.
    "parts" => parts: Vec<PathBuf> = Vec::new(), paths;
    /// `None` leaves it to the files nearby.
    "lexer" => lexer: Option<LexerChoice> = None, lexer;
    /// Patterns for the samples that the parser must accept.
    "accept" => accept: Vec<PathBuf> = Vec::new(), paths;
    /// Likewise for those that it must reject.
    "reject" => reject: Vec<PathBuf> = Vec::new(), paths;
    /// Words that the lexer looks up in a table, each with its token.
    "keywords" => keywords: BTreeMap<String, String> = BTreeMap::new(), |it, _| pairs(it);
    /// Patterns of the lexer as they are written, each with its token.
    "patterns" => patterns: BTreeMap<String, String> = BTreeMap::new(), |it, _| pairs(it);
    /// The diagnostic codes that are switched off.
    "allow" => allow: Vec<String> = Vec::new(), |it, _| strings(it);
    "uselessAssociativity" => useless_associativity: bool = false, switch;
    "examples" => examples: bool = true, switch;
    "codeLens" => code_lens: bool = true, switch;
    "inlayHints" => inlay_hints: bool = true, switch;
    "semanticTokens" => semantic_tokens: bool = true, switch;
    "folding" => folding: bool = true, switch;
    "highlights" => highlights: bool = true, switch;
    "formatting" => formatting: bool = true, switch;
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum LexerChoice {
    None,
    /// If it is relative, it starts at the grammar's folder.
    File(PathBuf),
}

impl LexerChoice {
    /// A relative path starts at `folder`.
    pub(crate) fn named(name: &str, folder: &Path) -> Self {
        if name == "none" { Self::None } else { Self::File(normalized(&folder.join(name))) }
    }
}

/// How a value is laid over that of a weaker source.
trait Layer {
    fn lay(&mut self, upper: &Self);
}

impl Layer for bool {
    fn lay(&mut self, upper: &Self) {
        *self = *upper;
    }
}

impl<T: Clone> Layer for Option<T> {
    fn lay(&mut self, upper: &Self) {
        *self = upper.clone().or(self.take());
    }
}

/// Lists of words add up. Where two definitions clash, the later one counts.
impl Layer for Vec<String> {
    fn lay(&mut self, upper: &Self) {
        self.extend_from_slice(upper);
    }
}

impl Layer for BTreeMap<String, String> {
    fn lay(&mut self, upper: &Self) {
        self.extend(upper.clone());
    }
}

impl Layer for Vec<PathBuf> {
    fn lay(&mut self, upper: &Self) {
        if !upper.is_empty() {
            self.clone_from(upper);
        }
    }
}

impl Settings {
    /// For a trial copy, which has no files but the grammar's.
    pub(crate) fn without_lexer(&self) -> Self {
        Self {
            lexer: Some(LexerChoice::None),
            accept: Vec::new(),
            reject: Vec::new(),
            ..self.clone()
        }
    }

    /// Takes over the keys that `json` has. A wrong value leaves its setting as it was, and gives
    /// one of the returned complaints. Unknown keys are the editor's own.
    pub(crate) fn update(&mut self, json: &Value) -> Vec<String> {
        let given = KEYS.iter().filter_map(|key| Some((key, json.get(key.name)?)));
        let given = given.filter(|(_, value)| !value.is_null());
        given.filter_map(|(key, value)| self.set(key, value, Path::new("")).err()).collect()
    }

    /// Relative paths in the value start at `folder`. The error is a sentence.
    pub(crate) fn set(&mut self, key: &Key, value: &Value, folder: &Path) -> Result<(), String> {
        let complaint =
            |reason| format!("A value of the setting `{}` is ignored: {reason}.", key.name);
        (key.read)(self, value, folder).map_err(complaint)?;
        self.given.retain(|&it| it != key.name);
        self.given.extend((value != AUTO).then_some(key.name));
        // The known codes take effect even beside an unknown one, which a later release may add.
        let codes = if key.name == "allow" { &self.allow[..] } else { &[] };
        codes.iter().try_for_each(|name| Code::parse(name).map(drop)).map_err(complaint)
    }
}

fn choice<T>(value: &Value, parse: fn(&str) -> Result<T, String>) -> Result<Option<T>, String> {
    match value.as_str() {
        Some(name) => parse(name).map(Some),
        None => Err(format!("{value} is not a string")),
    }
}

fn strings(value: &Value) -> Result<Vec<String>, String> {
    // Lua cannot tell an empty list from an empty object.
    if value.as_object().is_some_and(|it| it.is_empty()) {
        return Ok(Vec::new());
    }
    serde_json::from_value(value.clone()).map_err(|_| format!("{value} is not a list of strings"))
}

fn paths(value: &Value, folder: &Path) -> Result<Vec<PathBuf>, String> {
    Ok(strings(value)?.iter().map(|it| normalized(&folder.join(it))).collect())
}

fn lexer(value: &Value, folder: &Path) -> Result<Option<LexerChoice>, String> {
    let name = value.as_str().filter(|it| !it.is_empty());
    let name = name.ok_or_else(|| format!("{value} is neither a path nor \"none\""))?;
    Ok(Some(LexerChoice::named(name, folder)))
}

fn pairs(value: &Value) -> Result<BTreeMap<String, String>, String> {
    // Lua cannot tell an empty object from an empty list.
    if value.as_array().is_some_and(Vec::is_empty) {
        return Ok(BTreeMap::new());
    }
    let pair = |(text, token): (&String, &Value)| Some((text.clone(), token.as_str()?.to_owned()));
    let all = value.as_object().and_then(|it| it.iter().map(pair).collect());
    all.ok_or_else(|| "it is not a table of tokens such as `{ while = \"WHILE\" }`".to_owned())
}

/// A comment gives it as text.
fn count(value: &Value) -> Result<u32, String> {
    let digits = value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    digits.parse().map_err(|_| format!("{value} is not a number of conflicts"))
}

fn switch(value: &Value, _: &Path) -> Result<bool, String> {
    value.as_bool().ok_or_else(|| format!("{value} is neither true nor false"))
}

/// Each method with its name in flags and JSON, and its name in prose.
const METHODS: [(Method, &str, &str); 5] = [
    (Method::Lr0, "lr0", "LR(0)"),
    (Method::Slr, "slr", "SLR(1)"),
    (Method::Lalr, "lalr", "LALR(1)"),
    (Method::Ielr, "ielr", "IELR(1)"),
    (Method::Lr1, "lr1", "canonical LR(1)"),
];

pub(crate) fn method_names() -> impl Iterator<Item = &'static str> {
    METHODS.iter().map(|it| it.1)
}

pub(crate) fn method_name(method: Method) -> &'static str {
    METHODS.iter().find(|it| it.0 == method).map_or("lr1", |it| it.1)
}

pub(crate) fn method_title(method: Method) -> &'static str {
    METHODS.iter().find(|it| it.0 == method).map_or("LR(1)", |it| it.2)
}

pub(crate) fn parse_method(name: &str) -> Result<Method, String> {
    let found = METHODS.iter().find(|it| it.1.eq_ignore_ascii_case(name));
    found.map(|it| it.0).ok_or_else(|| not_among(name, method_names()))
}

pub(crate) fn parse_dialect(name: &str) -> Result<Dialect, String> {
    Dialect::from_name(name).ok_or_else(|| not_among(name, Dialect::ALL.iter().map(|it| it.name())))
}

fn not_among<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> String {
    format!("`{name}` is none of {}", known.collect::<Vec<_>>().join(", "))
}
