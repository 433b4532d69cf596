//! Python's tokens and statements.

use std::ops::Range;

use text_size::TextRange;

use crate::builder::span;
use crate::scan::{line_end, quote_end, run_end};

const BLOCK_KEYWORDS: &str = "async class def elif else except finally for if try while with";

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    /// A name, a keyword or a number.
    Word,
    /// With its prefix and quotes.
    String,
    Operator,
}

/// A simple statement, or the head of a block up to its colon.
pub(crate) struct Statement {
    pub(crate) indent: usize,
    pub(crate) tokens: Range<usize>,
    pub(crate) opens_block: bool,
}

#[derive(Default)]
pub(crate) struct Source<'t> {
    pub(crate) text: &'t str,
    tokens: Vec<(Kind, TextRange)>,
    /// For a token that opens a bracket, the one that closes it. For any other, itself.
    closers: Vec<usize>,
    pub(crate) statements: Vec<Statement>,
    pub(crate) comments: Vec<TextRange>,
    /// The first bracket or long string that is never closed.
    pub(crate) unclosed: Option<TextRange>,
    pub(crate) speaks_of_yacc: bool,
}

impl<'t> Source<'t> {
    pub(crate) fn scan(text: &'t str) -> Self {
        let source = Self { text, speaks_of_yacc: text.contains("yacc"), ..Self::default() };
        let at = text.len() - text.trim_start_matches('\u{feff}').len();
        let mut scanner = Scanner { source, at, open: Vec::new(), first: 0, indent: 0 };
        scanner.run();
        scanner.source
    }

    pub(crate) fn len(&self) -> usize {
        self.tokens.len()
    }

    /// Empty past the last token.
    pub(crate) fn text(&self, token: usize) -> &'t str {
        self.tokens.get(token).map_or("", |it| &self.text[it.1])
    }

    /// Empty before the first token.
    pub(crate) fn before(&self, token: usize) -> &'t str {
        self.text(token.wrapping_sub(1))
    }

    pub(crate) fn is(&self, token: usize, kind: Kind) -> bool {
        self.tokens.get(token).is_some_and(|it| it.0 == kind)
    }

    pub(crate) fn range(&self, token: usize) -> TextRange {
        self.tokens[token].1
    }

    /// From the first of these tokens to the last. There is at least one.
    pub(crate) fn cover(&self, tokens: &Range<usize>) -> TextRange {
        self.range(tokens.start).cover(self.range(tokens.end - 1))
    }

    /// The token after this one, or after the bracket that closes it.
    pub(crate) fn after(&self, token: usize) -> usize {
        self.closers.get(token).unwrap_or(&token) + 1
    }

    /// The tokens inside the bracket that this one opens.
    pub(crate) fn inside(&self, opener: usize) -> Range<usize> {
        opener + 1..(self.after(opener) - 1).max(opener + 1)
    }

    /// Those of the tokens that no bracket among them holds, closers aside.
    pub(crate) fn outermost(&self, tokens: Range<usize>) -> impl Iterator<Item = usize> {
        let all = std::iter::successors(Some(tokens.start), |&it| Some(self.after(it)));
        all.take_while(move |&it| it < tokens.end)
    }

    /// The parts between the outermost separators. An empty last one is left out.
    pub(crate) fn split(&self, tokens: Range<usize>, separator: &str) -> Vec<Range<usize>> {
        let (mut parts, mut start) = (Vec::new(), tokens.start);
        for token in self.outermost(tokens.clone()).filter(|&it| self.text(it) == separator) {
            parts.push(std::mem::replace(&mut start, token + 1)..token);
        }
        parts.extend((start < tokens.end).then_some(start..tokens.end));
        parts
    }
}

struct Scanner<'t> {
    source: Source<'t>,
    at: usize,
    /// The brackets that are open.
    open: Vec<usize>,
    /// The first token of the statement in hand.
    first: usize,
    indent: usize,
}

impl Scanner<'_> {
    fn run(&mut self) {
        let (text, bytes) = (self.source.text, self.source.text.as_bytes());
        self.start_line();
        while let Some(first) = text[self.at..].chars().next() {
            match bytes[self.at..] {
                [b'\n' | b'\r', ..] => {
                    self.at += 1;
                    self.start_line();
                }
                [b'\\', b'\r', b'\n', ..] => self.at += 3,
                [b'\\', b'\r' | b'\n', ..] => self.at += 2,
                [b'#', ..] => {
                    let start = self.at;
                    self.at = line_end(bytes, start);
                    self.source.comments.push(span(start, self.at));
                }
                [b'"' | b'\'', ..] => self.string(self.at),
                _ if first.is_whitespace() => self.at += first.len_utf8(),
                _ if is_word_part(first) => self.word(),
                [b'=' | b'!' | b'<' | b'>' | b'+' | b'-' | b'|' | b'*' | b':', b'=', ..] => {
                    self.push(Kind::Operator, self.at + 2);
                }
                _ => self.operator(first),
            }
        }
        self.abandon_brackets();
        self.end_statement(false);
    }

    /// A definition cannot stand inside brackets, so it shows that they were left open.
    fn start_line(&mut self) {
        let text = self.source.text;
        let start = run_end(text, self.at, |c| matches!(c, ' ' | '\t' | '\x0c'));
        if ["def ", "class ", "@_("].iter().any(|it| text[start..].starts_with(it)) {
            self.abandon_brackets();
        }
        if self.open.is_empty() {
            self.end_statement(false);
            let column = |column, byte| if byte == b'\t' { column / 8 * 8 + 8 } else { column + 1 };
            self.indent = text[self.at..start].bytes().fold(0, column);
        }
        self.at = start;
    }

    fn abandon_brackets(&mut self) {
        let first = self.open.drain(..).next().map(|it| self.source.range(it));
        self.source.unclosed = self.source.unclosed.or(first);
    }

    fn end_statement(&mut self, opens_block: bool) {
        let tokens = std::mem::replace(&mut self.first, self.source.len())..self.source.len();
        if !tokens.is_empty() {
            self.source.statements.push(Statement { indent: self.indent, tokens, opens_block });
        }
    }

    fn push(&mut self, kind: Kind, end: usize) {
        self.source.closers.push(self.source.len());
        self.source.tokens.push((kind, span(self.at, end)));
        self.at = end;
    }

    fn word(&mut self) {
        let text = self.source.text;
        let end = run_end(text, self.at, is_word_part);
        let is_prefix =
            end - self.at <= 2 && text[self.at..end].chars().all(|it| "rRbBuUfF".contains(it));
        match is_prefix && text[end..].starts_with(['"', '\'']) {
            true => self.string(end),
            false => self.push(Kind::Word, end),
        }
    }

    fn string(&mut self, quote: usize) {
        let bytes = self.source.text.as_bytes();
        let triple = [bytes[quote]; 3];
        if !bytes[quote..].starts_with(&triple) {
            let end = quote_end(bytes, quote, false);
            let kind = if end.is_some() { Kind::String } else { Kind::Operator };
            return self.push(kind, end.unwrap_or_else(|| line_end(bytes, quote)));
        }
        let mut at = quote + 3;
        while at < bytes.len() && !bytes[at..].starts_with(&triple) {
            at += if bytes[at] == b'\\' { 2 } else { 1 };
        }
        if at < bytes.len() {
            return self.push(Kind::String, at + 3);
        }
        self.source.unclosed.get_or_insert(span(quote, quote + 3));
        self.push(Kind::Operator, bytes.len());
    }

    fn operator(&mut self, first: char) {
        let token = self.source.len();
        let keyword = self.source.text(self.first);
        match first {
            ';' if self.open.is_empty() => {
                self.at += 1;
                return self.end_statement(false);
            }
            ':' if self.open.is_empty() && BLOCK_KEYWORDS.split(' ').any(|it| it == keyword) => {
                self.at += 1;
                self.end_statement(true);
                // What follows on the same line is the block.
                return self.indent += 1;
            }
            '(' | '[' | '{' => self.open.push(token),
            ')' | ']' | '}' => {
                self.open.pop().into_iter().for_each(|it| self.source.closers[it] = token)
            }
            _ => {}
        }
        self.push(Kind::Operator, self.at + first.len_utf8());
    }
}

fn is_word_part(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}
