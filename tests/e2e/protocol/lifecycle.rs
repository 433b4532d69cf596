use std::io::Read;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use super::{SUMS, assert_alive, place, refusal};
use crate::support::Editor;

#[test]
fn requests_before_initialize_are_refused_and_notifications_dropped() {
    let mut editor = Editor::start();
    editor.open("file:///early.y", SUMS);
    assert_eq!(refusal(&mut editor, "textDocument/hover", place("file:///early.y", 0, 0)), -32002);
    editor.request("initialize", json!({"capabilities": {}}));
    assert_eq!(editor.at("textDocument/hover", "term"), Value::Null);
    assert_eq!(refusal(&mut editor, "initialize", json!({"capabilities": {}})), -32600);
}

#[test]
fn shutdown_takes_any_empty_parameters_and_exit_ends_the_process() {
    for params in [None, Some(Value::Null), Some(json!({}))] {
        let mut editor = Editor::with("a.y", SUMS);
        let mut shutdown = json!({"id": "last", "method": "shutdown"});
        params.into_iter().for_each(|it| shutdown["params"] = it);
        editor.send(shutdown);
        assert_eq!(editor.response("last".into()).get("result"), Some(&Value::Null));
        let hover = place(&editor.uri, 2, 0);
        assert_eq!(refusal(&mut editor, "textDocument/hover", hover), -32600);
        editor.notify("exit", Value::Null);
        assert_eq!(exit_code_with_input_open(&mut editor), Some(0));
    }
}

#[test]
fn exit_without_shutdown_is_a_failure() {
    let mut editor = Editor::with("a.y", SUMS);
    editor.send(json!({"method": "exit"}));
    assert_eq!(exit_code_with_input_open(&mut editor), Some(1));
}

#[test]
fn the_end_of_the_input_ends_the_process_even_in_a_frame() {
    let mut editor = Editor::with("a.y", &super::operators(100));
    editor.send_bytes(b"Content-Length: 500\r\n\r\n{");
    assert_eq!(editor.process.wait().unwrap().code(), Some(1));
}

#[cfg(target_os = "linux")]
#[test]
fn the_death_of_the_editor_ends_the_process() {
    // Any process that waits will do for the editor.
    let mut stand_in = Command::new(crate::support::BINARY).stdin(Stdio::piped()).spawn().unwrap();
    let mut editor = Editor::start();
    editor.request("initialize", json!({"capabilities": {}, "processId": stand_in.id()}));
    stand_in.kill().unwrap();
    stand_in.wait().unwrap();
    assert_eq!(exit_code_with_input_open(&mut editor), Some(1));
}

#[cfg(debug_assertions)]
#[test]
fn a_panic_fails_one_request_and_is_logged() {
    let mut editor = Editor::logging_to(Stdio::piped());
    editor.request("initialize", json!({"capabilities": {}}));
    editor.open("file:///a.y", SUMS);
    // With an open document it panics in a worker, and with another on the async thread.
    for uri in ["file:///a.y", "file:///other.y"] {
        assert_eq!(refusal(&mut editor, "grammar/panic", json!({"uri": uri})), -32603);
        assert_alive(&mut editor);
    }
    let (mut log, mut stderr) = (String::new(), editor.process.stderr.take().unwrap());
    drop(editor);
    stderr.read_to_string(&mut log).unwrap();
    assert_eq!(log.matches("panicked at").count(), 2, "{log}");
}

fn exit_code_with_input_open(editor: &mut Editor) -> Option<i32> {
    let _input = editor.process.stdin.take();
    editor.process.wait().unwrap().code()
}
