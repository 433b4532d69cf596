//! The tokens of JavaScript.

use std::borrow::Cow;

use crate::builder::span;
use crate::lexers::actions::tokens::Token;
use crate::scan::{end_of, line_end, quote_end, run_end};
use text_size::TextRange;

const OPERATORS: &[&str] = &["===", "!==", "==", "!=", "&&", "||", "=>", "++", "--", "+=", "?."];

pub(super) fn is_name_part(it: char) -> bool {
    it.is_alphanumeric() || it == '_' || it == '$'
}

pub(super) fn tokens(text: &str, range: TextRange) -> Vec<Token<'_>> {
    let text = &text[..range.end().into()];
    let (bytes, mut at, mut all) = (text.as_bytes(), usize::from(range.start()), Vec::new());
    let mut starts_line = true;
    while let Some(first) = text[at..].chars().next() {
        let (start, rest) = (at, &text[at..]);
        let is_blank = first.is_whitespace() || rest.starts_with("//") || rest.starts_with("/*");
        let end = match first {
            '/' if rest.starts_with("//") => Some(line_end(bytes, at)),
            '/' if rest.starts_with("/*") => end_of(bytes, at + 2, "*/"),
            '/' if !all.last().is_some_and(ends_operand) => Some(regex_end(bytes, at)),
            '"' | '\'' | '`' => quote_end(bytes, at, true),
            _ if is_name_part(first) => Some(run_end(text, at, is_name_part)),
            _ => {
                let operator = OPERATORS.iter().find(|it| rest.starts_with(**it));
                Some(at + operator.map_or(first.len_utf8(), |it| it.len()))
            }
        };
        at = text.ceil_char_boundary(end.unwrap_or(text.len()));
        if is_blank {
            starts_line |= text[start..at].contains(['\n', '\r']);
        } else {
            let (text, starts_line) = (&text[start..at], std::mem::take(&mut starts_line));
            all.push(Token { text: Cow::Borrowed(text), range: span(start, at), starts_line });
        }
    }
    all
}

/// Whether an expression can end with it, so that a slash after it divides.
pub(super) fn ends_operand(token: &Token) -> bool {
    let is_keyword =
        ["return", "typeof", "case", "new", "throw", "in"].iter().any(|it| token.is(it));
    let is_literal = token.text.len() > 1 && token.text.starts_with(['"', '\'', '`', '/']);
    !is_keyword && (token.text.starts_with(is_name_part) || token.nesting() < 0 || is_literal)
        || token.is("++")
        || token.is("--")
}

fn regex_end(bytes: &[u8], start: usize) -> usize {
    let (mut at, mut in_class) = (start + 1, false);
    while let Some(&byte) = bytes.get(at).filter(|&&it| it != b'\n') {
        at += 1 + usize::from(byte == b'\\');
        in_class = byte == b'[' || in_class && byte != b']';
        if byte == b'/' && !in_class {
            break;
        }
    }
    at.min(bytes.len())
}

/// The characters of a string without substitutions or unusual escapes.
pub(super) fn string(token: &Token) -> Option<String> {
    let quote = token.text.chars().next().filter(|it| "\"'`".contains(*it))?;
    let inside =
        token.text[1..].strip_suffix(quote).filter(|it| quote != '`' || !it.contains("${"))?;
    let (mut text, mut characters) = (String::new(), inside.chars());
    while let Some(character) = characters.next() {
        text.push(match character {
            '\\' => match characters.next()? {
                'n' => '\n',
                't' => '\t',
                'r' => '\r',
                other => Some(other).filter(char::is_ascii_punctuation)?,
            },
            plain => plain,
        });
    }
    Some(text)
}
