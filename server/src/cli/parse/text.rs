//! The verdict on each input, for people.

use std::fmt::Write;

use lr_analysis::Rule;
use lr_analysis::simulate::Node;

use super::Parsed;
use crate::cli::check::excerpt;
use crate::cli::input::Input;
use crate::cli::places::Places;
use crate::db::names::Names;
use crate::diagnostics::lexer::quoted;
use crate::diagnostics::rejection::place_in;
use crate::diagnostics::{Diagnostic, Severity};
use crate::lines::Lines;
use crate::phrases;

/// A long list nests as deep as it is long. Deeper levels of a tree are indented no further.
const DEEPEST: usize = 60;
const MOST_REMARKS: usize = 3;

pub(super) fn accepted(grammar: &Input, name: &str, count: usize) -> String {
    let lexer = grammar.lexer_name().unwrap_or_else(|| "the grammar's lexer".to_owned());
    format!("{name}: accepted, {} from {lexer}\n", phrases::count(count, "token"))
}

pub(super) fn render(parsed: &Parsed, lists_tokens: bool) -> String {
    let mut out = if lists_tokens { tokens(parsed) } else { String::new() };
    out += &tree(parsed);
    let lexer = parsed.grammar.lexer_name().unwrap_or_else(|| "the grammar's lexer".to_owned());
    let (scan, lexer_lines) = (&parsed.outcome.scan, parsed.lexer_lines());
    let mut remarks: Vec<(usize, String)> = Vec::new();
    for &at in scan.echoed.iter().take(MOST_REMARKS) {
        let text = &parsed.file.text[place_in(&parsed.file, at, at + 1).range];
        remarks.push((
            at,
            format!(
                "no rule of the lexer matches {}, so flex copies it to the output",
                quoted(text.as_bytes())
            ),
        ));
    }
    for &(rule, at) in scan.complaints.iter().take(MOST_REMARKS) {
        remarks.push((
            at,
            format!("the action at {lexer}:{} reports an error, and goes on", lexer_lines[rule]),
        ));
    }
    if parsed.rejection.is_none() && scan.end < parsed.file.text.trim_end().len() {
        remarks
            .push((scan.end, "the lexer ends the input here, and the rest is not read".to_owned()));
    }
    let lines = (!remarks.is_empty()).then(|| Lines::new(&parsed.file.text));
    for ((at, remark), lines) in remarks.iter().zip(lines.iter().cycle()) {
        let at = place_in(&parsed.file, *at, *at).range.start();
        let _ = writeln!(
            out,
            "{}:{}:{}: note: {remark}",
            parsed.name,
            lines.line(at),
            lines.column(at)
        );
    }

    if let Some(rejection) = &parsed.rejection {
        let mut message = phrases::sentence(&rejection.headline);
        for (index, item) in rejection.in_progress.iter().enumerate() {
            let _ = write!(
                message,
                "\n{} {item}",
                if index == 0 { "while reading" } else { "       inside" }
            );
        }
        message.extend(rejection.cause.iter().map(|it| format!("\n{}", it.0)));
        let code = grammar_syntax::ProblemKind::SyntaxError.into();
        out += &excerpt(
            parsed.grammar,
            &Diagnostic::new(code, Severity::Error, rejection.place.clone(), message),
        );
        let _ = writeln!(out, "{}: rejected, with tokens from {lexer}", parsed.name);
    } else {
        out += &accepted(parsed.grammar, &parsed.name, scan.words.len());
    }
    if parsed.outcome.guessed {
        let guess = scan.words.iter().find(|it| it.lexeme.guessed).and_then(|it| it.lexeme.rule);
        let reason = match guess {
            Some(rule) => format!(
                "the code at or before {lexer}:{} could not be followed for certain",
                lexer_lines[rule as usize]
            ),
            None => "code that was not followed may change the lexer's state".to_owned(),
        };
        let _ = writeln!(out, "{}: note: this rests on a guess, since {reason}", parsed.name);
    }
    out
}

fn tokens(parsed: &Parsed) -> String {
    let (text, lexer_lines) = (&parsed.file.text, parsed.lexer_lines());
    let lexer = parsed.grammar.analysis.lexer().map(|it| it.name()).unwrap_or_default();
    let name = |word: &crate::db::lexer::scan::Word| {
        word.token.map_or("(none)", |it| parsed.names.symbol(it))
    };
    let width =
        parsed.outcome.scan.words.iter().map(|it| name(it).len()).max().unwrap_or(0).min(40);
    let (mut out, mut done, mut line, mut column) = (String::new(), 0, 1, 1);
    for (index, word) in parsed.outcome.scan.words.iter().enumerate() {
        let start = text.floor_char_boundary(word.lexeme.start as usize).max(done);
        let from = std::mem::replace(&mut done, start);
        for (at, character) in text[from..start].char_indices() {
            let ends_line =
                matches!(character, '\n' | '\r') && !text[from + at..].starts_with("\r\n");
            (line, column) = if ends_line { (line + 1, 1) } else { (line, column + 1) };
        }
        let rule = word
            .lexeme
            .rule
            .map_or(String::new(), |it| format!("{lexer}:{}", lexer_lines[it as usize]));
        let (place, shown) = (format!("{line}:{column}"), quoted(parsed.text_of(index).as_bytes()));
        let guess = if word.lexeme.guessed { " (a guess)" } else { "" };
        let _ = writeln!(out, "{place:<8} {:<width$}  {shown:<20} {rule}{guess}", name(word));
    }
    out
}

/// A chain of rules with one child each stands on one line.
fn tree(parsed: &Parsed) -> String {
    let (names, nodes, mut out) = (parsed.names, &parsed.tree, String::new());
    let mut open: Vec<(usize, usize)> =
        nodes.len().checked_sub(1).map(|root| (root, 0)).into_iter().collect();
    while let Some((mut node, depth)) = open.pop() {
        let mut chain = Vec::new();
        loop {
            match &nodes[node] {
                Node::Token { symbol, position } if *position < parsed.outcome.scan.words.len() => {
                    chain.push(format!(
                        "{} {}",
                        names.symbol(*symbol),
                        quoted(parsed.text_of(*position).as_bytes())
                    ));
                }
                Node::Token { symbol, .. } => chain.push(names.symbol(*symbol).to_owned()),
                Node::Branch { rule, children }
                    if names.grammar.lhs(*rule) == names.grammar.accept() =>
                {
                    node = children[0];
                    continue;
                }
                Node::Branch { rule, children } => {
                    chain.push(names.symbol(names.grammar.lhs(*rule)).to_owned());
                    match children[..] {
                        [] => chain.push("ε".to_owned()),
                        [only] => {
                            node = only;
                            continue;
                        }
                        _ => open.extend(children.iter().rev().map(|&it| (it, depth + 1))),
                    }
                }
            }
            break;
        }
        let level = if depth > DEEPEST { format!("[{depth}] ") } else { String::new() };
        let _ = writeln!(out, "{}{level}{}", "  ".repeat(depth.min(DEEPEST)), chain.join(" → "));
    }
    out
}

pub(super) fn coverage(grammar: &Input, names: Names, used: usize, unused: &[Rule]) -> String {
    let (places, mut out) = (Places::new(grammar, []), String::new());
    for &rule in unused {
        let at = places.locate(names.range(rule));
        let _ = writeln!(
            out,
            "{}:{}:{}: not used: {}",
            at.name(),
            at.start().0,
            at.start().1,
            names.rule(rule)
        );
    }
    let all = phrases::count(used + unused.len(), "alternative");
    out + &format!(
        "{}: the accepted inputs use {} of {all}\n",
        grammar.name(),
        phrases::thousands(used)
    )
}
