//! The tokens of equations.

use text_size::TextRange;

use crate::builder::span;
use crate::dialects::textbook::characters::{is_line_break, is_prime, is_space, is_word, run};
use crate::dialects::textbook::lex::{bracketed, quoted};

/// Each spelling with the one that the parser knows, longest first.
const OPERATORS: &[(&str, &str)] = &[
    (":=", "="),
    ("==", "=="),
    ("!=", "!="),
    ("<=", "<="),
    (">=", ">="),
    ("&&", "and"),
    ("||", "or"),
    ("**", "^"),
    ("←", "="),
    ("≠", "!="),
    ("≤", "<="),
    ("≥", ">="),
    ("∧", "and"),
    ("∨", "or"),
    ("¬", "not"),
    ("!", "not"),
    ("×", "*"),
    ("∗", "*"),
    ("−", "-"),
    ("–", "-"),
];

#[derive(Clone, Copy, Debug)]
pub(super) struct Lexeme<'t> {
    pub(super) class: Class,
    /// Operators have their usual spelling.
    pub(super) text: &'t str,
    pub(super) range: TextRange,
    pub(super) starts_line: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Class {
    Word,
    Bracketed,
    Number,
    String,
    Operator,
    /// The closing `:}`.
    End,
}

/// The lexemes of a block, of which the last is [`Class::End`].
pub(super) fn scan(text: &str, block: TextRange) -> Vec<Lexeme<'_>> {
    let (mut at, end) = (usize::from(block.start()) + 2, usize::from(block.end()) - 2);
    let mut lexemes = Vec::new();
    let mut starts_line = false;
    while let Some(c) = text[at..end].chars().next() {
        let rest = &text[at..end];
        if is_space(c) {
            starts_line |= is_line_break(c);
            at += c.len_utf8();
        } else if rest.starts_with("//") {
            at += run(rest, |c| !is_line_break(c));
        } else {
            let (class, length) = classify(rest, c);
            let usual = OPERATORS.iter().find(|it| it.0 == &rest[..length]);
            let text = usual.map_or(&rest[..length], |it| it.1);
            lexemes.push(Lexeme { class, text, range: span(at, at + length), starts_line });
            starts_line = false;
            at += length;
        }
    }
    lexemes.push(Lexeme { class: Class::End, text: ":}", range: span(end, end + 2), starts_line });
    lexemes
}

fn classify(rest: &str, first: char) -> (Class, usize) {
    let digits = |text: &str| run(text, |c| c.is_ascii_digit());
    if first.is_ascii_digit() {
        let whole = digits(rest);
        let fraction = rest[whole..].strip_prefix('.').map_or(0, digits);
        (Class::Number, if fraction > 0 { whole + 1 + fraction } else { whole })
    } else if is_word(first) {
        (Class::Word, run(rest, |c| is_word(c) || is_prime(c)))
    } else if let Some(length) = bracketed(rest).filter(|&end| rest[end..].starts_with(['.', '[']))
    {
        (Class::Bracketed, length)
    } else if let Some(length) = quoted(rest) {
        (Class::String, length)
    } else {
        let operator = OPERATORS.iter().find(|it| rest.starts_with(it.0));
        (Class::Operator, operator.map_or(first.len_utf8(), |it| it.0.len()))
    }
}
