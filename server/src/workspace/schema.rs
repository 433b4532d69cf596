//! The JSON schema of `grammar-lsp.toml`, with which a TOML editor completes and checks it.
//!
//! A setting's type gives its shape, and its row in the manual's page `settings.md` its description.

use std::collections::BTreeMap;
use std::path::PathBuf;

use grammar_syntax::Dialect;
use lr_analysis::Method;
use serde_json::{Map, Value, json};

use super::project_file::{EXCLUDE, FILE_NAME, FILES, SECTIONS};
use super::settings::{AUTO, KEYS, Key, LexerChoice, method_names};
use crate::code::Code;
use crate::pages::{self, without_links};

/// What may be written for a setting of this type, besides `"auto"`.
pub(super) trait Shape {
    fn shape() -> Value;
}

impl Shape for bool {
    fn shape() -> Value {
        json!({"type": "boolean"})
    }
}

impl Shape for u32 {
    fn shape() -> Value {
        json!({"type": "integer", "minimum": 0})
    }
}

impl Shape for String {
    fn shape() -> Value {
        json!({"type": "string"})
    }
}

impl Shape for PathBuf {
    fn shape() -> Value {
        String::shape()
    }
}

impl Shape for LexerChoice {
    fn shape() -> Value {
        String::shape()
    }
}

/// A table of strings.
impl Shape for BTreeMap<String, String> {
    fn shape() -> Value {
        json!({"type": "object", "additionalProperties": String::shape()})
    }
}

impl Shape for Method {
    fn shape() -> Value {
        json!({"enum": method_names().collect::<Value>()})
    }
}

impl Shape for Dialect {
    fn shape() -> Value {
        json!({"enum": Dialect::ALL.iter().map(|it| it.name()).collect::<Value>()})
    }
}

impl<T: Shape> Shape for Option<T> {
    fn shape() -> Value {
        T::shape()
    }
}

impl<T: Shape> Shape for Vec<T> {
    fn shape() -> Value {
        json!({"type": "array", "items": T::shape()})
    }
}

pub(crate) fn schema() -> Value {
    let patterns = |description: &str| json!({"description": description, "anyOf": [Vec::<String>::shape(), String::shape()]});
    let mut section = table([(FILES, patterns("The files that this section is for, as globs."))]);
    section["anyOf"] = json!([{"required": [FILES]}, {"required": ["parts"]}]);
    let reference = json!({"$ref": "#/definitions/section"});
    let sections = json!({
        "description": "Settings for some files only. Later sections win over earlier ones.",
        "anyOf": [{"type": "array", "items": reference}, reference],
    });
    let exclude = patterns("The files to leave out when a folder is searched, as globs.");
    let mut top = table([(SECTIONS, sections), (EXCLUDE, exclude)]);
    top["$schema"] = "http://json-schema.org/draft-07/schema#".into();
    top["title"] = FILE_NAME.into();
    top["definitions"] = KEYS.iter().map(|key| (key.name, setting(key))).collect();
    top["definitions"]["section"] = section;
    top
}

/// One that takes every setting, these other keys, and nothing else.
fn table(others: impl IntoIterator<Item = (&'static str, Value)>) -> Value {
    let settings =
        KEYS.iter().map(|key| (key.name, json!({"$ref": format!("#/definitions/{}", key.name)})));
    let properties: Map<_, _> = settings.chain(others).map(|(key, it)| (key.into(), it)).collect();
    json!({"type": "object", "properties": properties, "additionalProperties": false})
}

fn setting(key: &Key) -> Value {
    let mut shape = (key.shape)();
    if key.name == "allow" {
        let code = |it: Code| json!({"const": it.name(), "description": it.summary()});
        shape["items"] = json!({"anyOf": Code::all().map(code).collect::<Value>()});
    }
    let start = format!("| `{}` | ", key.name);
    let row = pages::SETTINGS.lines().find_map(|it| it.strip_prefix(&start)?.split_once(" | "));
    let meaning = row.map_or("", |(_, meaning)| meaning.trim_end_matches([' ', '|']));
    let description = without_links(meaning.trim_end_matches("; see below"), false) + ".";
    json!({"description": description, "anyOf": [shape, {"const": AUTO}]})
}
