//! The tokens of C and C++.

use std::borrow::Cow;

use text_size::{TextRange, TextSize};

const OPERATORS: &[&str] = &[
    "<<=", ">>=", "...", "===", "!==", "->", "::", "++", "--", "<<", ">>", "<=", ">=", "==", "!=",
    "&&", "||", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "##",
];

#[derive(Clone, Debug)]
pub(super) struct Token<'a> {
    pub(super) text: Cow<'a, str>,
    pub(super) range: TextRange,
    pub(super) starts_line: bool,
}

impl Token<'_> {
    pub(super) fn is(&self, text: &str) -> bool {
        self.text == text
    }

    pub(super) fn is_word(&self) -> bool {
        self.text.starts_with(|it: char| it.is_ascii_alphabetic() || it == '_')
    }

    /// How it changes the depth of brackets.
    pub(super) fn nesting(&self) -> i32 {
        match &*self.text {
            "(" | "[" | "{" => 1,
            ")" | "]" | "}" => -1,
            _ => 0,
        }
    }
}

/// Reads the ranges as one text, since a comment may run from one into the next.
pub(super) fn tokens<'a>(text: &'a str, ranges: &[TextRange]) -> Vec<Token<'a>> {
    let (mut tokens, mut in_comment) = (Vec::new(), false);
    for &range in ranges {
        let (mut rest, mut starts_line) = (&text[range], true);
        while let Some(first) = rest.chars().next() {
            let (mut length, mut is_token) = (first.len_utf8(), false);
            if in_comment {
                let end = rest.find("*/");
                (length, in_comment) = (end.map_or(rest.len(), |at| at + 2), end.is_none());
            } else if rest.starts_with("/*") {
                (length, in_comment) = (2, true);
            } else if rest.starts_with("//") {
                length = rest.find('\n').unwrap_or(rest.len());
            } else if first == '\\' {
                length = ["\\\n", "\\\r\n"]
                    .iter()
                    .find(|it| rest.starts_with(**it))
                    .map_or(1, |it| it.len());
            } else if first.is_whitespace() {
                starts_line |= first == '\n';
            } else {
                (length, is_token) = (token_length(rest, first), true);
            }
            if is_token {
                let start = range.end() - TextSize::of(rest);
                let range = TextRange::at(start, TextSize::new(length as u32));
                let starts_line = std::mem::take(&mut starts_line);
                tokens.push(Token { text: Cow::Borrowed(&rest[..length]), range, starts_line });
            }
            rest = &rest[length..];
        }
    }
    tokens
}

fn token_length(text: &str, first: char) -> usize {
    if first.is_ascii_alphanumeric() || first == '_' {
        return text.bytes().take_while(|&it| it.is_ascii_alphanumeric() || it == b'_').count();
    }
    if first == '"' || first == '\'' {
        let mut is_escaped = false;
        let end = text.char_indices().skip(1).find(|&(_, it)| {
            let ends = !is_escaped && (it == first || it == '\n');
            is_escaped = !is_escaped && it == '\\' || is_escaped && it == '\r';
            ends
        });
        return end.map_or(text.len(), |(at, it)| at + usize::from(it == first));
    }
    OPERATORS.iter().find(|it| text.starts_with(**it)).map_or(first.len_utf8(), |it| it.len())
}

/// The first byte that `text` stands for, and how many bytes spell it. C and flex agree on this.
pub(in crate::lexers) fn unescape(text: &[u8]) -> (u8, usize) {
    let number = |start: usize, most: usize, base: u32| {
        let digits = text[start..].iter().take(most).map_while(|&it| char::from(it).to_digit(base));
        let (value, count) =
            digits.fold((0, 0), |(value, count), it| (value * base + it, count + 1));
        (value as u8, start + count)
    };
    match text {
        [b'\\', b'0'..=b'7', ..] => number(1, 3, 8),
        [b'\\', b'x', digit, ..] if digit.is_ascii_hexdigit() => number(2, 2, 16),
        [b'\\', letter, ..] if *letter != b'\n' => {
            let known = b"abfnrtv".iter().position(|it| it == letter);
            (known.map_or(*letter, |at| b"\x07\x08\x0c\n\r\t\x0b"[at]), 2)
        }
        [byte, ..] => (*byte, 1),
        [] => (0, 0),
    }
}

/// The bytes of a quoted literal.
pub(super) fn unquote(literal: &str) -> Vec<u8> {
    let mut rest = literal.as_bytes().get(1..literal.len() - 1).unwrap_or_default();
    let mut bytes = Vec::new();
    while !rest.is_empty() {
        let (byte, length) = unescape(rest);
        bytes.push(byte);
        rest = &rest[length..];
    }
    bytes
}

/// The index after the bracket that closes the one at `open`, or else the length.
pub(super) fn after_group(tokens: &[Token], open: usize) -> usize {
    let mut depth = 0;
    let closes = |token: &Token| {
        depth += token.nesting();
        depth <= 0
    };
    tokens[open..].iter().position(closes).map_or(tokens.len(), |at| open + at + 1)
}

/// Splits at the commas outside brackets.
pub(super) fn split_arguments<'t, 'a>(tokens: &'t [Token<'a>]) -> Vec<&'t [Token<'a>]> {
    let mut depth = 0;
    let parts = tokens.split(|token| {
        depth += token.nesting();
        depth == 0 && token.is(",")
    });
    parts.collect()
}
