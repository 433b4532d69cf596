//! A pattern as Jison writes it, turned into the source of a regular expression.
//!
//! Jison pastes the pieces together as text. So `"ab"+` repeats only the `b`, and a character that
//! means nothing to it, such as a `-` outside quotes, is left out.

use super::Reader;
use crate::builder::span;
use crate::lexers::flex::{Span, name_length};
use crate::scan::{end_of, is_word, line_end, run_end};

const MAX_DEPTH: usize = 100;

impl Reader<'_> {
    /// Passes a comment, if one starts here.
    pub(super) fn comment(&mut self) -> bool {
        let (bytes, start) = (self.text.as_bytes(), self.at);
        self.at = match bytes[start..] {
            [b'/', b'/', ..] => line_end(bytes, start),
            [b'/', b'*', ..] => end_of(bytes, start + 2, "*/").unwrap_or(start),
            _ => start,
        };
        self.spans.extend((self.at > start).then(|| (span(start, self.at), Span::Comment)));
        self.at > start
    }

    /// Passes what may stand between the pieces. Among the rules, a blank starts the action.
    pub(super) fn skip_gaps(&mut self) {
        loop {
            let blanks = &self.rest()[..run_end(self.rest(), 0, char::is_whitespace)];
            let lines = blanks.rfind(['\n', '\r']).map_or(0, |at| at + 1);
            self.at += if self.in_rules { lines } else { blanks.len() };
            if !self.comment() {
                return;
            }
        }
    }

    /// Reads up to an action or the next definition. `None` after an error.
    pub(super) fn pattern(&mut self) -> Option<String> {
        let mut source = String::new();
        self.pieces(&mut source, 0)?;
        if self.rest().starts_with(')') {
            return self.refuse(1, "this `)` closes nothing. For the character, write `\")\"`");
        }
        if !self.options.is_like_flex && ends_in_word(&source) {
            source += "\\b";
        }
        Some(source)
    }

    fn pieces(&mut self, source: &mut String, depth: usize) -> Option<()> {
        while self.piece(source, depth)? {}
        Some(())
    }

    /// Adds one piece with its repetitions. False at the end of the pattern or its group.
    fn piece(&mut self, source: &mut String, depth: usize) -> Option<bool> {
        if depth > MAX_DEPTH {
            return self.give_up(span(self.at, self.at), "groups that nest so deep");
        }
        self.skip_gaps();
        let rest = self.rest();
        let Some(first) = rest.chars().next().filter(|_| !self.is_past_pattern()) else {
            return Some(false);
        };
        let (length, text) = match first {
            '(' | '/' => return self.group(source, depth).map(|()| true),
            '"' | '\'' if let Some(length) = closed(rest, first) => {
                (length, quoted(&rest[1..length - 1], first))
            }
            '[' if let Some(length) = closed(rest, ']') => (length, rest[..length].to_owned()),
            '\\' => escape(rest),
            '<' if rest.starts_with("<<EOF>>") => ("<<EOF>>".len(), "$".to_owned()),
            '{' if let Some(length) = counts(rest) => (length, rest[..length].to_owned()),
            '{' if let length @ 1.. = name_length(&rest.as_bytes()[1..])
                && rest[1 + length..].starts_with('}') =>
            {
                self.uses.push(span(self.at + 1, self.at + 1 + length));
                (length + 2, rest[..length + 2].to_owned())
            }
            '{' if self.in_rules && source.is_empty() => {
                return self
                    .give_up(span(self.at, self.at + 1), "rules in braces, as in jison-gho");
            }
            '{' if self.in_rules => {
                return self.refuse(1, "Jison needs a blank between a pattern and its action");
            }
            '{' | '}' | '<' | ',' => {
                let message = format!("in a pattern, Jison needs quotes around `{first}`");
                return self.refuse(1, &message);
            }
            '|' | '*' | '+' | '?' | '.' | '^' | '$' => (1, first.to_string()),
            _ if self.in_rules && is_word(first) => (1, first.to_string()),
            _ => {
                self.skipped.push(span(self.at, self.at + first.len_utf8()));
                (first.len_utf8(), String::new())
            }
        };
        *source += &text;
        self.at += length;
        self.pattern_end = self.at;
        Some(true)
    }

    fn is_past_pattern(&self) -> bool {
        let rest = self.rest();
        let starts_definition = || name_length(rest.as_bytes()) > 0 || self.directive().is_some();
        rest.starts_with(|it: char| it.is_whitespace() || it == ')')
            || rest.starts_with("%%")
            || rest.starts_with("%{")
            || !self.in_rules && starts_definition()
    }

    /// Parentheses, or a slash before what must or must not come next.
    fn group(&mut self, source: &mut String, depth: usize) -> Option<()> {
        let (start, openers) = (self.at, ["(?:", "(?=", "(?!", "(", "/!", "/"]);
        let opener = openers.into_iter().find(|it| self.rest().starts_with(it))?;
        self.at += opener.len();
        if opener.starts_with('/') {
            *source += if opener == "/" { "(?=" } else { "(?!" };
            if !self.piece(source, depth + 1)? {
                self.at = start;
                return self.refuse(1, "in a pattern, `/` looks ahead. For a slash, write `\"/\"`");
            }
            while self.rest().starts_with(['*', '+', '?']) || counts(self.rest()).is_some() {
                self.piece(source, depth + 1)?;
            }
        } else {
            *source += opener;
            self.pieces(source, depth + 1)?;
            if !self.rest().starts_with(')') {
                self.at = start;
                return self.refuse(1, "this `(` is not closed before the pattern ends");
            }
            self.at += 1;
        }
        self.pattern_end = self.at;
        source.push(')');
        Some(())
    }
}

/// The length up to `closer`. An escaped one counts if no other follows.
fn closed(text: &str, closer: char) -> Option<usize> {
    let (bytes, mut at, mut escaped) = (text.as_bytes(), 1, None);
    // Many openers may have no closer, and this finds that out much faster than the walk.
    memchr::memchr(closer as u8, &bytes[1..])?;
    while at < bytes.len() {
        match bytes[at..] {
            [b'\\', b'\\', ..] => at += 1,
            [b'\\', next, ..] if char::from(next) == closer => {
                (at, escaped) = (at + 1, Some(at + 2))
            }
            [byte, ..] if char::from(byte) == closer => return Some(at + 1),
            _ => {}
        }
        at += 1;
    }
    escaped
}

/// The length of `{2}`, `{2,}` or `{2,5}`.
fn counts(text: &str) -> Option<usize> {
    let digits = |from| run_end(text, from, |it| it.is_ascii_digit());
    let mut end = Some(1).filter(|_| text.starts_with('{')).map(digits).filter(|&it| it > 1)?;
    if text[end..].starts_with(',') {
        end = digits(end + 1 + usize::from(text[end + 1..].starts_with(' ')));
    }
    text[end..].starts_with('}').then_some(end + 1)
}

/// In a string, only a quote, a backslash and `\u` can be escaped. So `"\n"` is two characters.
fn quoted(inside: &str, quote: char) -> String {
    let plain = inside.replace(&format!("\\{quote}"), &quote.to_string()).replace("\\\\", "\\");
    let mut source = String::new();
    for (at, character) in plain.char_indices() {
        let is_unicode = plain[at..].starts_with("\\u") && has_digits(&plain[at + 2..], 4, true);
        source.extend((".*+?^${}()|[]/\\".contains(character) && !is_unicode).then_some('\\'));
        source.push(character);
    }
    source
}

fn has_digits(text: &str, count: usize, any_case: bool) -> bool {
    let is_digit = |it: char| it.is_ascii_hexdigit() && (any_case || !it.is_ascii_lowercase());
    text.get(..count).is_some_and(|it| it.chars().all(is_digit))
}

/// The length of the escape that `text` starts with, and its source. An unknown one loses its backslash.
fn escape(text: &str) -> (usize, String) {
    let Some(letter) = text[1..].chars().next().filter(|it| !"\n\r".contains(*it)) else {
        return (1, String::new());
    };
    let after = &text[1 + letter.len_utf8()..];
    let length = match letter {
        '0'..='7' => {
            1 + text[1..].bytes().take(3).take_while(|it| matches!(it, b'0'..=b'7')).count()
        }
        'c' if after.starts_with(|it: char| it.is_ascii_uppercase()) => 3,
        'x' if has_digits(after, 2, false) => 4,
        'u' if has_digits(after, 4, true) => 6,
        _ if "rfntvsSbBwWdD\\*+()${}|[]/.^?".contains(letter) => 2,
        _ => return (1 + letter.len_utf8(), letter.to_string()),
    };
    (length, text[..length].to_owned())
}

/// Whether Jison adds `\b`, so that `"if"` does not match the start of `iffy`.
fn ends_in_word(source: &str) -> bool {
    let is_escape = source.rsplit_once('\\').is_some_and(|(_, tail)| {
        let (length, kept) = escape(&source[source.len() - tail.len() - 1..]);
        length == tail.len() + 1
            && kept.starts_with('\\')
            && !tail.starts_with(['S', 'B', 'w', 'W', 'd', 'D'])
    });
    source.ends_with(is_word) && !is_escape
}
