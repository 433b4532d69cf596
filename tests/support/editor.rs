//! A small LSP client, with UTF-16 positions.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::ops::Range;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use serde_json::{Value, json};

/// Only a hung server takes this long.
const PATIENCE: Duration = Duration::from_secs(120);

/// Methods without a URI are about the document that was opened last.
pub(crate) struct Editor {
    pub(crate) process: Child,
    inbox: Receiver<Value>,
    last_id: u64,
    responses: HashMap<String, Value>,
    /// The latest `publishDiagnostics` for each URI.
    pub(crate) published: HashMap<String, Value>,
    /// Every other notification and request from the server.
    pub(crate) log: Vec<Value>,
    /// The result of `initialize`.
    pub(crate) server: Value,
    pub(crate) uri: String,
    pub(crate) text: String,
    pub(crate) version: i64,
}

impl Editor {
    /// A capable editor with one file open.
    pub(crate) fn with(file_name: &str, text: &str) -> Self {
        let mut editor = Self::initialized(Self::capabilities(), Value::Null);
        editor.open(&format!("file:///project/{file_name}"), text);
        editor
    }

    pub(crate) fn capabilities() -> Value {
        json!({
            "textDocument": {
                "publishDiagnostics": {"relatedInformation": true, "tagSupport": {"valueSet": [1]}},
                "hover": {"contentFormat": ["markdown"]},
                "documentSymbol": {"hierarchicalDocumentSymbolSupport": true},
                "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix", "refactor"]}}},
            },
        })
    }

    pub(crate) fn initialized(capabilities: Value, options: Value) -> Self {
        let mut editor = Self::start();
        let params = json!({"capabilities": capabilities, "initializationOptions": options});
        editor.server = editor.request("initialize", params);
        editor.notify("initialized", json!({}));
        editor
    }

    pub(crate) fn start() -> Self {
        Self::logging_to(Stdio::inherit())
    }

    pub(crate) fn logging_to(log: Stdio) -> Self {
        let mut command = Command::new(super::BINARY);
        command.arg("--stdio").stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(log);
        let mut process = command.spawn().unwrap();
        let mut output = BufReader::new(process.stdout.take().unwrap());
        let (sender, inbox) = mpsc::channel();
        std::thread::spawn(move || {
            while read_frame(&mut output).is_some_and(|message| sender.send(message).is_ok()) {}
        });
        Self {
            process,
            inbox,
            last_id: 0,
            responses: HashMap::new(),
            published: HashMap::new(),
            log: Vec::new(),
            server: Value::Null,
            uri: String::new(),
            text: String::new(),
            version: 0,
        }
    }

    pub(crate) fn open(&mut self, uri: &str, text: &str) {
        (self.uri, self.text) = (uri.to_owned(), text.to_owned());
        self.version += 1;
        let item = json!({"uri": uri, "languageId": "yacc", "version": self.version, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": item}));
    }

    pub(crate) fn edit(&mut self, bytes: Range<usize>, inserted: &str) {
        let range = json!({"start": position(&self.text, bytes.start), "end": position(&self.text, bytes.end)});
        self.text.replace_range(bytes, inserted);
        self.change(json!([{"range": range, "text": inserted}]));
    }

    /// Sends changes as they are, and leaves `text` alone.
    pub(crate) fn change(&mut self, changes: Value) {
        self.version += 1;
        let document = json!({"uri": self.uri, "version": self.version});
        self.notify(
            "textDocument/didChange",
            json!({"textDocument": document, "contentChanges": changes}),
        );
    }

    /// Edits the first place where `old` stands.
    #[track_caller]
    pub(crate) fn replace(&mut self, old: &str, new: &str) {
        let start = self.find(old);
        self.edit(start..start + old.len(), new);
    }

    /// Applies a list of `TextEdit`s.
    pub(crate) fn apply(&mut self, edits: &Value) {
        let as_bytes = |edit: &Value| {
            (self.bytes(&edit["range"]), edit["newText"].as_str().unwrap().to_owned())
        };
        let mut edits: Vec<_> = edits.as_array().unwrap().iter().map(as_bytes).collect();
        edits.sort_by_key(|(range, _)| range.start);
        edits.into_iter().rev().for_each(|(range, text)| self.edit(range, &text));
    }

    #[track_caller]
    pub(crate) fn find(&self, needle: &str) -> usize {
        self.text.find(needle).unwrap_or_else(|| panic!("no `{needle}` in the text"))
    }

    /// The bytes of an LSP range, which must lie inside the text.
    #[track_caller]
    pub(crate) fn bytes(&self, range: &Value) -> Range<usize> {
        offset(&self.text, &range["start"])..offset(&self.text, &range["end"])
    }

    pub(crate) fn diagnostics(&mut self) -> Vec<Value> {
        self.diagnostics_until(|_| true)
    }

    /// Waits for diagnostics of the current version that satisfy `wanted`.
    pub(crate) fn diagnostics_until(&mut self, wanted: impl Fn(&[Value]) -> bool) -> Vec<Value> {
        loop {
            let current = self.published.get(&self.uri).filter(|it| it["version"] == self.version);
            match current.and_then(|it| it["diagnostics"].as_array()) {
                Some(found) if wanted(found) => return found.clone(),
                _ => self.receive(),
            }
        }
    }

    pub(crate) fn codes(&mut self) -> Vec<String> {
        self.diagnostics().iter().map(|it| it["code"].as_str().unwrap().to_owned()).collect()
    }

    /// A request at the start of the first place where `needle` stands.
    #[track_caller]
    pub(crate) fn at(&mut self, method: &str, needle: &str) -> Value {
        self.ask(method, json!({"position": position(&self.text, self.find(needle))}))
    }

    /// A request with `textDocument` added to its parameters.
    #[track_caller]
    pub(crate) fn ask(&mut self, method: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({"uri": self.uri});
        self.request(method, params)
    }

    /// The result of a request that must not fail.
    #[track_caller]
    pub(crate) fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.send_request(method, params);
        let mut response = self.response(id);
        assert!(response.get("error").is_none(), "{method} failed: {response}");
        response["result"].take()
    }

    pub(crate) fn send_request(&mut self, method: &str, params: Value) -> Value {
        self.last_id += 1;
        self.send(json!({"id": self.last_id, "method": method, "params": params}));
        self.last_id.into()
    }

    /// The whole response, with its `result` or `error`.
    pub(crate) fn response(&mut self, id: Value) -> Value {
        loop {
            match self.responses.remove(&id.to_string()) {
                Some(response) => return response,
                None => self.receive(),
            }
        }
    }

    pub(crate) fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({"method": method, "params": params}));
    }

    pub(crate) fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        self.send_body(message.to_string().as_bytes());
    }

    pub(crate) fn send_body(&mut self, body: &[u8]) {
        self.send_bytes(
            &[format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat(),
        );
    }

    pub(crate) fn send_bytes(&mut self, bytes: &[u8]) {
        self.process.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    /// Takes one message from the server. Its requests are logged, and left to the test.
    pub(crate) fn receive(&mut self) {
        let mut message = self.inbox.recv_timeout(PATIENCE).expect("the server is silent or gone");
        match message["method"].as_str() {
            None => drop(self.responses.insert(message["id"].to_string(), message)),
            Some("textDocument/publishDiagnostics") => {
                let uri = message["params"]["uri"].as_str().unwrap().to_owned();
                self.published.insert(uri, message["params"].take());
            }
            Some(_) => self.log.push(message),
        }
    }

    /// Waits for a notification or request of the server, and takes it from the log.
    pub(crate) fn expect(&mut self, method: &str) -> Value {
        loop {
            match self.log.iter().position(|it| it["method"] == method) {
                Some(index) => return self.log.remove(index),
                None => self.receive(),
            }
        }
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

/// Strict, so that every test also proves that the output holds nothing but the protocol.
fn read_frame(output: &mut BufReader<ChildStdout>) -> Option<Value> {
    let mut header = String::new();
    output.read_line(&mut header).ok().filter(|&read| read > 0)?;
    output.read_line(&mut header).ok()?;
    let length = header.strip_prefix("Content-Length: ").and_then(|it| it.strip_suffix("\r\n\r\n"));
    let mut body = vec![0; length.expect("stray output").parse().unwrap()];
    output.read_exact(&mut body).ok()?;
    Some(serde_json::from_slice(&body).unwrap())
}

fn line_starts(text: &str) -> impl Iterator<Item = usize> {
    let bytes = text.as_bytes();
    let ends = memchr::memchr2_iter(b'\n', b'\r', bytes);
    let ends = ends.filter(|&at| bytes[at] == b'\n' || bytes.get(at + 1) != Some(&b'\n'));
    std::iter::once(0).chain(ends.map(|at| at + 1))
}

pub(crate) fn position(text: &str, offset: usize) -> Value {
    let (line, start) =
        line_starts(text).take_while(|&it| it <= offset).enumerate().last().unwrap();
    json!({"line": line, "character": text[start..offset].encode_utf16().count()})
}

#[track_caller]
fn offset(text: &str, position: &Value) -> usize {
    let line = line_starts(text).nth(position["line"].as_u64().unwrap() as usize);
    let mut offset = line.unwrap_or_else(|| panic!("{position} is past the last line"));
    let mut units = position["character"].as_u64().unwrap() as usize;
    while units > 0 {
        let next = text[offset..].chars().next().filter(|&c| c != '\n' && c.len_utf16() <= units);
        let next = next.unwrap_or_else(|| panic!("{position} is not in its line"));
        (offset, units) = (offset + next.len_utf8(), units - next.len_utf16());
    }
    offset
}
