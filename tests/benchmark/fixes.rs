//! Requests for code actions on conflicts, which editors send on every move of the cursor.

use std::time::Duration;

use serde_json::{Value, json};

use crate::support::Editor;
use crate::{median, row, timed};

/// Of more conflicts, only the first are asked about.
const MOST_REQUESTS: usize = 100;

pub(crate) fn measure(name: &str, text: &str, bison: Option<Duration>) {
    let mut editor = Editor::with(name, text);
    let mut conflicts = editor.diagnostics();
    conflicts.retain(|it| it["code"] == "shift-reduce" || it["code"] == "reduce-reduce");
    conflicts.truncate(MOST_REQUESTS);
    if conflicts.is_empty() {
        return;
    }
    let params = |it: &Value| json!({"range": it["range"], "context": {"diagnostics": [it]}});
    for what in ["code actions on a conflict", "  asked again"] {
        let ask = |it| timed(|| drop(editor.ask("textDocument/codeAction", params(it))));
        row(what, Some(median(conflicts.iter().map(ask))), bison);
    }
    let interrupt = |conflict: &Value| {
        // A blank at the end moves no conflict, and makes the trials stale.
        let end = editor.text.len();
        editor.edit(end..end, " ");
        let mut asked = params(conflict);
        asked["textDocument"] = json!({"uri": editor.uri});
        let request = editor.send_request("textDocument/codeAction", asked);
        std::thread::sleep(Duration::from_millis(20));
        timed(|| {
            editor.edit(end..end + 1, "");
            editor.response(request);
        })
    };
    row("  ended by typing, after", Some(median(conflicts.iter().take(15).map(interrupt))), bison);
}
