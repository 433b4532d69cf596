//! The explorer page and its data.

use crate::db::Analysis;

pub(crate) fn data(_: &Analysis, _title: &str) -> serde_json::Value {
    serde_json::Value::Null
}

/// The page with its data inside.
pub(crate) fn report(_: &Analysis, _title: &str) -> String {
    String::new()
}
