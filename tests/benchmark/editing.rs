//! Edits and requests through the real server, timed as an editor sees them.

use std::time::Duration;

use grammar_syntax::{ReadOptions, TokenKind};
use serde_json::{Value, json};

use crate::support::{Editor, position};
use crate::{ROUNDS, median, row, timed};

const BURST: usize = 200;
const LONG_SESSION: usize = 5000;

/// The file is opened where it lies, so that a lexer beside it counts.
pub(crate) fn measure(file: &std::path::Path, text: &str, bison: Option<Duration>) {
    let dialect = grammar_syntax::detect(&file.file_name().unwrap().to_string_lossy(), text, None);
    let syntax = grammar_syntax::read(text, dialect, &ReadOptions::default());
    let (Some(rule), true) = (syntax.rules.first(), dialect.generator().spelling.defines == ":")
    else {
        return println!("  Edits are timed for Yacc files with rules only.");
    };
    let opening = usize::from(syntax.alternatives[0].opener.end());
    let action = syntax
        .tokens
        .iter()
        .find(|it| it.kind == TokenKind::Code && it.range.start() > rule.name.end());

    let mut editor = Editor::initialized(Editor::capabilities(), Value::Null);
    editor.open(tower_lsp::lsp_types::Url::from_file_path(file).unwrap().as_str(), text);
    let mut typist = Typist { editor, at: position(text, opening), typed: 0 };
    typist.editor.diagnostics();
    let show = |what, time| row(what, Some(time), bison);
    let rounds = |each: &mut dyn FnMut(usize)| median((0..ROUNDS).map(|n| timed(|| each(n))));

    if let Some(action) = action.filter(|it| text[it.range].starts_with('{')) {
        let inside = position(text, usize::from(action.range.start()) + 1);
        show("action edit", rounds(&mut |_| typist.insert(&inside, "f();")));
    }
    show("rule edit", rounds(&mut |n| _ = typist.add_conflict(n, 1)));
    let mut waits = Vec::new();
    show("burst of 200 rule edits", rounds(&mut |n| waits.push(typist.add_conflict(n, BURST))));
    show("  of that, after the last", median(waits.into_iter()));
    typist.retype(" /*  */");
    typist.editor.diagnostics();
    let mut in_comment = typist.at.clone();
    in_comment["character"] = (in_comment["character"].as_u64().unwrap() + 4).into();
    show("comment edit", rounds(&mut |_| typist.insert(&in_comment, "x")));
    typist.typed += ROUNDS;

    let on_name = json!({"position": position(text, rule.name.start().into())});
    for (what, method) in
        [("hover", "textDocument/hover"), ("definition", "textDocument/definition")]
    {
        show(what, rounds(&mut |_| drop(typist.editor.ask(method, on_name.clone()))));
    }
    memory(typist);
}

/// Only Linux tells it.
fn memory(mut typist: Typist) {
    let status = format!("/proc/{}/status", typist.editor.process.id());
    let show = |what: &str, field: &str| {
        let status = std::fs::read_to_string(&status).unwrap_or_default();
        let kilobytes =
            status.split_once(field).and_then(|(_, rest)| rest.split_whitespace().next());
        let megabytes = kilobytes.map(|it| format!("{:9} MB", it.parse::<u64>().unwrap() / 1024));
        println!("  {what:32}{}", megabytes.unwrap_or(" unknown".to_owned()));
    };
    println!();
    for edit in 1..=LONG_SESSION {
        typist.add_conflict(edit, 1);
        if edit == LONG_SESSION / 10 || edit == LONG_SESSION {
            show(&format!("memory after {edit} rule edits"), "VmRSS:");
        }
    }
    let editor = &mut typist.editor;
    for file in 0..=20 {
        editor.notify("textDocument/didClose", json!({"textDocument": {"uri": editor.uri}}));
        editor.diagnostics_until(<[_]>::is_empty);
        if file < 20 {
            editor.open(&format!("{}.{file}.y", editor.uri), &editor.text.clone());
            editor.diagnostics();
        }
    }
    show("after 20 more files, closed", "VmRSS:");
    show("peak memory", "VmHWM:");
}

/// Types at the start of the first alternative, without the cost of keeping a copy of the text.
struct Typist {
    editor: Editor,
    at: Value,
    /// How many characters it has typed there.
    typed: usize,
}

impl Typist {
    fn insert(&mut self, at: &Value, text: &str) {
        self.editor.change(json!([{"range": {"start": at, "end": at}, "text": text}]));
        self.editor.diagnostics();
    }

    fn retype(&mut self, text: &str) {
        let mut end = self.at.clone();
        end["character"] = (end["character"].as_u64().unwrap() + self.typed as u64).into();
        self.editor.change(json!([{"range": {"start": self.at, "end": end}, "text": text}]));
        self.typed = text.len();
    }

    /// Two equal alternatives always conflict, and each edit gives them another length. Returns the
    /// wait after the last edit.
    fn add_conflict(&mut self, round: usize, edits: usize) -> Duration {
        for edit in 0..edits {
            let twin = format!("'\\1'{}", " '\\2'".repeat(1 + (round + edit) % 16));
            self.retype(&format!(" {twin} | {twin} |"));
        }
        let has_conflict = |found: &[Value]| found.iter().any(|it| it["code"] == "reduce-reduce");
        timed(|| drop(self.editor.diagnostics_until(has_conflict)))
    }
}
