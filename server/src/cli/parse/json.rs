//! One object for each input, and one more for the coverage.

use lr_analysis::Rule;
use lr_analysis::simulate::Node;
use serde::Serialize;
use serde_json::{Value, json};

use super::Parsed;
use crate::cli::input::Input;
use crate::cli::places::Places;
use crate::db::names::Names;
use crate::lines::Lines;

#[derive(Serialize)]
struct Answer<'a> {
    path: &'a str,
    lexer: Option<String>,
    accepted: bool,
    guessed: bool,
    tokens: Vec<Token<'a>>,
    /// Those that `<<EOF>>` rules return, which stand for no text.
    final_tokens: Vec<Token<'a>>,
    error: Option<Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    tree: Option<Vec<Value>>,
}

#[derive(Serialize)]
struct Token<'a> {
    token: Option<&'a str>,
    offset: u32,
    length: u32,
    lexer_line: Option<usize>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    guessed: bool,
}

pub(super) fn render(parsed: &Parsed, has_tree: bool) -> String {
    let (names, lexer_lines) = (parsed.names, parsed.lexer_lines());
    let tokens = parsed.outcome.scan.words.iter().map(|word| Token {
        token: word.token.map(|it| names.symbol(it)),
        offset: word.lexeme.start,
        length: word.lexeme.end - word.lexeme.start,
        lexer_line: word.lexeme.rule.map(|it| lexer_lines[it as usize]),
        guessed: word.lexeme.guessed,
    });
    let error = parsed.rejection.as_ref().map(|rejection| {
        let (lines, at) = (Lines::new(&parsed.file.text), rejection.place.range.start());
        let expected = rejection.expected.iter().filter(|&&it| it != lr_analysis::Symbol::END);
        json!({
            "message": rejection.headline,
            "offset": u32::from(at),
            "line": lines.line(at),
            "column": lines.column(at),
            "expected": expected.map(|&it| names.symbol(it)).collect::<Vec<_>>(),
            "in_progress": rejection.in_progress,
            "cause": rejection.cause.as_ref().map(|it| &it.0),
        })
    });
    let node = |node: &Node| match node {
        Node::Token { symbol, position } => {
            json!({"symbol": names.symbol(*symbol), "token": position})
        }
        Node::Branch { rule, children } => {
            json!({"symbol": names.symbol(names.grammar.lhs(*rule)), "rule": rule.index(), "children": children})
        }
    };
    let mut tokens: Vec<Token> = tokens.collect();
    let length = parsed.file.text.len();
    let final_tokens = tokens.split_off(tokens.partition_point(|it| (it.offset as usize) < length));
    let answer = Answer {
        path: &parsed.name,
        lexer: parsed.grammar.lexer_name(),
        accepted: parsed.outcome.failure.is_none(),
        guessed: parsed.outcome.guessed,
        tokens,
        final_tokens,
        error,
        tree: has_tree.then(|| parsed.tree.iter().map(node).collect()),
    };
    serde_json::to_string(&answer).expect("plain data serializes") + "\n"
}

/// For an input that cannot be parsed, because of a fault in the grammar or the lexer.
pub(super) fn refusal(grammar: &Input, input: &std::path::Path, reason: &str) -> String {
    let answer = Answer {
        path: &input.display().to_string(),
        lexer: grammar.lexer_name(),
        accepted: false,
        guessed: false,
        tokens: Vec::new(),
        final_tokens: Vec::new(),
        error: Some(json!({"message": reason})),
        tree: None,
    };
    serde_json::to_string(&answer).expect("plain data serializes") + "\n"
}

pub(super) fn coverage(grammar: &Input, names: Names, used: usize, unused: &[Rule]) -> String {
    let places = Places::new(grammar, []);
    let entry = |&rule: &Rule| {
        let (line, column) = places.locate(names.range(rule)).start();
        json!({"rule": rule.index(), "text": names.rule(rule), "line": line, "column": column})
    };
    let unused: Vec<Value> = unused.iter().map(entry).collect();
    format!("{}\n", json!({"path": grammar.name(), "used": used, "unused": unused}))
}
