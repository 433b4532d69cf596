//! What editors other than VS Code and Neovim do and need.

use serde_json::json;

use super::{SUMS, assert_alive, place};
use crate::support::Editor;

#[test]
fn uris_come_back_as_they_were_sent() {
    let mut editor = Editor::initialized(Editor::capabilities(), json!(null));
    for uri in [
        "file://wsl%24/Ubuntu/a.y",
        "file://me%40Host/share/a.y",
        "file:/one/slash.y",
        "file:///raw space/é.y",
        "file:///c%3A/a.y",
    ] {
        editor.open(uri, SUMS);
        let conflict = editor.diagnostics().remove(0);
        assert_eq!(conflict["relatedInformation"][0]["location"]["uri"], uri);
        assert_eq!(editor.at("textDocument/definition", "term;")[0]["uri"], uri);
        let hover = editor.at("textDocument/hover", "'+'")["contents"]["value"].to_string();
        assert!(hover.contains(&format!("](<{uri}#L3>)")), "{hover}");
        let mut rename = place(uri, 3, 0);
        rename["newName"] = "atom".into();
        assert!(editor.request("textDocument/rename", rename)["changes"][uri].is_array());
    }
}

#[test]
fn initialize_takes_values_that_the_server_does_not_know() {
    let mut editor = Editor::start();
    let params = json!({
        "rootUri": "",
        "trace": "compact",
        "workspaceFolders": [{"uri": "", "name": ""}],
        "capabilities": {},
    });
    editor.request("initialize", params);
    editor.open("file:///a.y", SUMS);
    assert_alive(&mut editor);
}
