//! What the user can choose, in the editor or by flags.

use grammar_syntax::Dialect;
use lr_analysis::Method;
use serde_json::Value;

use crate::diagnostics::Code;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Settings {
    /// `None` leaves it to the file and its generator.
    pub(crate) method: Option<Method>,
    /// `None` leaves it to detection.
    pub(crate) dialect: Option<Dialect>,
    pub(crate) defines: Vec<String>,
    /// The file's build merges it with others. This is found out, and not chosen.
    pub(crate) is_part: bool,
    /// The diagnostic codes that are switched off.
    pub(crate) allow: Vec<String>,
    pub(crate) examples: bool,
    pub(crate) code_lens: bool,
    pub(crate) inlay_hints: bool,
    pub(crate) semantic_tokens: bool,
    pub(crate) folding: bool,
    pub(crate) highlights: bool,
    pub(crate) formatting: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            method: None,
            dialect: None,
            defines: Vec::new(),
            is_part: false,
            allow: Vec::new(),
            examples: true,
            code_lens: true,
            inlay_hints: true,
            semantic_tokens: true,
            folding: true,
            highlights: true,
            formatting: true,
        }
    }
}

type Setter = fn(&mut Settings, &Value) -> Result<(), String>;

/// Every setting, by its key.
pub(crate) const KEYS: &[(&str, Setter)] = &[
    ("method", |s, v| choice(v, parse_method).map(|it| s.method = it)),
    ("dialect", |s, v| choice(v, parse_dialect).map(|it| s.dialect = it)),
    ("defines", |s, v| strings(v).map(|it| s.defines = it)),
    ("allow", |s, v| codes(v, &mut s.allow)),
    ("examples", |s, v| switch(v).map(|it| s.examples = it)),
    ("codeLens", |s, v| switch(v).map(|it| s.code_lens = it)),
    ("inlayHints", |s, v| switch(v).map(|it| s.inlay_hints = it)),
    ("semanticTokens", |s, v| switch(v).map(|it| s.semantic_tokens = it)),
    ("folding", |s, v| switch(v).map(|it| s.folding = it)),
    ("highlights", |s, v| switch(v).map(|it| s.highlights = it)),
    ("formatting", |s, v| switch(v).map(|it| s.formatting = it)),
];

impl Settings {
    /// Takes over the keys that `json` has. A wrong value leaves its setting as it was, and gives
    /// one of the returned complaints. Unknown keys are the editor's own.
    pub(crate) fn update(&mut self, json: &Value) -> Vec<String> {
        let mut complaints = Vec::new();
        for (key, set) in KEYS {
            if let Some(value) = json.get(key).filter(|it| !it.is_null())
                && let Err(reason) = set(self, value)
            {
                complaints.push(format!("A value of the setting `{key}` is ignored: {reason}."));
            }
        }
        complaints
    }
}

fn choice<T>(value: &Value, parse: fn(&str) -> Result<T, String>) -> Result<Option<T>, String> {
    match value.as_str() {
        Some("auto") => Ok(None),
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

/// The known codes take effect even beside an unknown one, which a later release may have added.
fn codes(value: &Value, allowed: &mut Vec<String>) -> Result<(), String> {
    *allowed = strings(value)?;
    allowed.iter().try_for_each(|name| Code::parse(name).map(drop))
}

fn switch(value: &Value) -> Result<bool, String> {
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

pub(crate) fn method_name(method: Method) -> &'static str {
    METHODS.iter().find(|it| it.0 == method).map_or("lr1", |it| it.1)
}

pub(crate) fn method_title(method: Method) -> &'static str {
    METHODS.iter().find(|it| it.0 == method).map_or("LR(1)", |it| it.2)
}

pub(crate) fn parse_method(name: &str) -> Result<Method, String> {
    let found = METHODS.iter().find(|it| it.1.eq_ignore_ascii_case(name));
    found.map(|it| it.0).ok_or_else(|| not_among(name, METHODS.iter().map(|it| it.1)))
}

pub(crate) fn parse_dialect(name: &str) -> Result<Dialect, String> {
    Dialect::from_name(name).ok_or_else(|| not_among(name, Dialect::ALL.iter().map(|it| it.name())))
}

fn not_among<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> String {
    format!("`{name}` is none of {}", known.collect::<Vec<_>>().join(", "))
}
