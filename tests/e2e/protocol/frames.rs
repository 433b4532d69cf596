use serde_json::{Value, json};

use super::{SUMS, assert_alive};
use crate::support::Editor;

#[test]
fn a_malformed_frame_gets_an_error_and_the_server_goes_on() {
    let frames: [(&[u8], i64); 7] = [
        (b"Content-Length: 5\r\n\r\n{oops", -32700),
        (b"Content-Length: 2\r\n\r\n\xFF\xFE", -32700),
        (b"Content-Length: 0\r\n\r\n", -32700),
        (b"Content-Length: many\r\n\r\n{}", -32700),
        (b"Content-Type: text/plain\r\n\r\n{\"a\": 1}", -32700),
        (b"Content-Length: 99999999999999\r\n\r\n{}", -32700),
        (b"Content-Length: 2\r\n\r\n[]", -32600),
    ];
    let mut editor = Editor::with("a.y", SUMS);
    for (frame, code) in frames {
        editor.send_bytes(frame);
        assert_eq!(editor.response(Value::Null)["error"]["code"], code);
        assert_alive(&mut editor);
    }
}

#[test]
fn an_invalid_request_is_refused_under_its_own_id() {
    let mut editor = Editor::with("a.y", SUMS);
    editor.send(json!({"id": "odd", "method": 7}));
    assert_eq!(editor.response("odd".into())["error"]["code"], -32600);
}

#[test]
fn header_names_have_no_case_and_other_headers_are_skipped() {
    let mut editor = Editor::with("a.y", SUMS);
    let body = r#"{"jsonrpc": "2.0", "id": "low", "method": "shutdown"}"#;
    editor.send_bytes(
        format!("x-other: 1\r\ncontent-length: {}\r\n\r\n{body}", body.len()).as_bytes(),
    );
    assert_eq!(editor.response("low".into()).get("result"), Some(&Value::Null));
}

#[test]
fn a_text_with_a_lone_surrogate_or_a_bad_byte_opens_with_right_positions() {
    let mut editor = Editor::with("a.y", SUMS);
    let text = |odd: &str| format!("%%\n/* {odd}😀 */ s: term; term: 'x';");
    for odd in [&b"\\ud83d"[..], b"\\ude00", b"\xFF"] {
        editor.version += 1;
        editor.text = text("\u{FFFD}");
        let item = json!({"uri": editor.uri, "languageId": "yacc", "version": editor.version, "text": text("@")});
        let open = json!({"jsonrpc": "2.0", "method": "textDocument/didOpen", "params": {"textDocument": item}});
        let open = open.to_string().replace('😀', "\\ud83d\\ude00");
        let (before, after) = open.split_once('@').unwrap();
        editor.send_body(&[before.as_bytes(), odd, after.as_bytes()].concat());
        assert_eq!(editor.codes(), [""; 0]);
        assert_alive(&mut editor);
    }
}

#[test]
fn a_reply_to_nothing_is_ignored() {
    let mut editor = Editor::with("a.y", SUMS);
    editor.send(json!({"id": 12345, "result": null}));
    assert_alive(&mut editor);
}
