//! Accepting any `initialize`.
//!
//! tower-lsp refuses the whole request over one value that its types do not know, such as an empty
//! `rootUri` or a kind from a later version of the protocol, and then the server never starts.

use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::lsp_types::{InitializeParams, WorkspaceFolder};

/// Drops what cannot be read. The capabilities are passed on whole under `experimental`, the one
/// place that has no type.
pub(super) fn readable(params: Value) -> Value {
    let Value::Object(mut fields) = params else { return params };
    let capabilities = fields.remove("capabilities");
    if let Some(Value::Array(folders)) = fields.get_mut("workspaceFolders") {
        folders.retain(|it| WorkspaceFolder::deserialize(it).is_ok());
    }
    fields.retain(|key, value| {
        InitializeParams::deserialize(json!({"capabilities": {}, key: value})).is_ok()
    });
    fields.insert("capabilities".to_owned(), json!({"experimental": capabilities}));
    fields.into()
}
