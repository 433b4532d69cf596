//! Cuts a text into tokens, and ends an unclosed one where the grammar seems to go on.

use super::{CurlyQuoted, Cursor, line_end, lines, lookalike, replacement_title, run_end};
use crate::builder::{Builder, span};
use crate::{PART_SEPARATOR, ProblemKind, Severity, TextRange, Token, TokenKind};

/// Each search for a missing closer reads the rest of the file, so their number is bounded.
const MAX_FAILED_SEARCHES: usize = 16;

/// Each part costs a pass over the names of the others.
const MAX_PARTS: usize = 128;

/// What the lexer must know of a dialect and of the code in its actions.
pub(crate) struct Language {
    /// Makes the token that starts at the lexer's position with this character.
    pub(crate) token: fn(&mut Lexer, char),
    /// The offset after the string, character or comment that starts here, or else after this
    /// byte. `None` if it does not end.
    pub(crate) skip: fn(&[u8], usize) -> Option<usize>,
    /// Whether a line looks like grammar rather than code.
    pub(crate) resumes: fn(&str) -> bool,
}

pub(crate) struct Lexer<'t> {
    pub(crate) builder: Builder<'t>,
    pub(crate) at: usize,
    language: &'static Language,
    failed_searches: usize,
    /// The last answer of `resumption`, which holds for every offset before it.
    resumption: usize,
}

impl<'t> Lexer<'t> {
    pub(crate) fn run(builder: Builder<'t>, language: &'static Language) -> Cursor<'t> {
        let earlier_problems = builder.syntax.problems.len();
        Cursor::new(Self::lex(builder, language, 0), earlier_problems)
    }

    /// Lexes each file of a joined text by itself, so that no token runs on into the next. Also
    /// returns where the files are.
    pub(crate) fn run_on_parts(
        mut builder: Builder<'t>,
        language: &'static Language,
    ) -> (Cursor<'t>, Vec<TextRange>) {
        let (text, mut tokens, mut parts, mut start) = (builder.text, Vec::new(), Vec::new(), 0);
        for part in text.splitn(MAX_PARTS, PART_SEPARATOR) {
            let end = start + part.len();
            builder.text = &text[..end];
            builder = Self::lex(builder, language, start);
            tokens.append(&mut builder.syntax.tokens);
            parts.push(span(start, end));
            start = end + PART_SEPARATOR.len();
            if end < text.len() {
                tokens.push(Token { kind: TokenKind::Inactive, range: span(end, start) });
            }
        }
        builder.syntax.tokens = tokens;
        (Cursor::new(builder, 0), parts)
    }

    fn lex(builder: Builder<'t>, language: &'static Language, start: usize) -> Builder<'t> {
        let earlier_problems = builder.syntax.problems.len();
        let mut this = Self { builder, at: start, language, failed_searches: 0, resumption: 0 };
        let mut is_flawless = true;
        while let Some(first) = this.rest().chars().next() {
            match first {
                ' ' | '\t'..='\r' => {
                    this.take_while(TokenKind::Whitespace, 1, |c| matches!(c, ' ' | '\t'..='\r'));
                }
                '\u{feff}' if this.at == start => {
                    this.take(TokenKind::Whitespace, first.len_utf8())
                }
                _ => (language.token)(&mut this, first),
            }
            if is_flawless
                && this.builder.syntax.damaged
                && this.builder.syntax.problems.len() > earlier_problems
            {
                is_flawless = false;
                this.blame_runaway_block(earlier_problems);
            }
        }
        this.builder
    }

    pub(crate) fn rest(&self) -> &'t str {
        &self.builder.text[self.at..]
    }

    /// Makes a token of the next `length` bytes.
    pub(crate) fn take(&mut self, kind: TokenKind, length: usize) {
        self.builder.syntax.tokens.push(Token { kind, range: span(self.at, self.at + length) });
        self.at += length;
    }

    /// Makes a token of the next `prefix` bytes and the characters that belong after them.
    pub(crate) fn take_while(&mut self, kind: TokenKind, prefix: usize, belongs: fn(char) -> bool) {
        self.take(kind, run_end(self.rest(), prefix, belongs));
    }

    pub(crate) fn line_comment(&mut self) {
        self.take(TokenKind::Comment, line_end(self.rest().as_bytes(), 0));
    }

    /// Code between braces that nest.
    pub(crate) fn braces(&mut self) {
        self.nested(TokenKind::Code, "{", "}");
    }

    /// Code from `opener` to the `closer` that matches it.
    pub(crate) fn nested(&mut self, kind: TokenKind, opener: &str, closer: &str) {
        let skip = self.language.skip;
        let (open, close) = (opener.as_bytes(), closer.as_bytes());
        self.delimited(kind, opener, |bytes| {
            let (mut at, mut depth) = (open.len(), 1_usize);
            while depth > 0 {
                let byte = *bytes.get(at)?;
                if byte == close[0] && bytes[at..].starts_with(close) {
                    (at, depth) = (at + close.len(), depth - 1);
                } else if byte == open[0] && bytes[at..].starts_with(open) {
                    (at, depth) = (at + open.len(), depth + 1);
                } else {
                    at = skip(bytes, at)?;
                }
            }
            Some(at)
        });
    }

    /// A token that starts with `opener` and is as long as `measure` finds in the rest of the text.
    pub(crate) fn delimited(
        &mut self,
        kind: TokenKind,
        opener: &str,
        measure: impl Fn(&[u8]) -> Option<usize>,
    ) {
        let gave_up = self.failed_searches >= MAX_FAILED_SEARCHES;
        let end = if gave_up { self.resumption() } else { self.builder.text.len() };
        if let Some(length) = measure(&self.builder.text.as_bytes()[self.at..end]) {
            return self.take(kind, length);
        }
        self.failed_searches += 1;
        self.unclosed(kind, opener);
    }

    fn unclosed(&mut self, kind: TokenKind, opener: &str) {
        self.report_unclosed(opener);
        let end = self.resumption();
        self.take(kind, self.builder.text[self.at..end].trim_end().len());
    }

    /// A block that lacks its `}` can run on to some later one. If the first error comes soon
    /// after a block that holds rules, goes back and reports that block instead.
    fn blame_runaway_block(&mut self, earlier_problems: usize) {
        const NEARBY_TOKENS: usize = 60;
        let (text, syntax) = (self.builder.text, &mut self.builder.syntax);
        let is_rule = |line: &str| {
            (self.language.resumes)(line) && line.trim_start().starts_with(char::is_alphabetic)
        };
        let holds_rules = |token: &Token| {
            let code = &text[token.range];
            code.starts_with('{')
                && token.kind == TokenKind::Code
                && lines(code).skip(1).any(|it| is_rule(it.1))
        };
        let nearby = syntax.tokens.len().saturating_sub(NEARBY_TOKENS)..syntax.tokens.len();
        let Some(index) = nearby.rev().find(|&it| holds_rules(&syntax.tokens[it])) else { return };
        (self.at, self.resumption) = (syntax.tokens[index].range.start().into(), 0);
        syntax.tokens.truncate(index);
        syntax.problems.truncate(earlier_problems);
        self.unclosed(TokenKind::Code, "{");
    }

    /// A quoted name, which ends on its line.
    pub(crate) fn quoted(&mut self) {
        let rest = self.rest();
        let length = super::quote_end(rest.as_bytes(), 0, false);
        if length.is_none() {
            self.report_unclosed(&rest[..1]);
        }
        match length {
            Some(length) => self.take(TokenKind::Literal, length),
            None => self.take(TokenKind::Unknown, line_end(rest.as_bytes(), 0)),
        }
    }

    /// Characters that start no token. A look-alike is read as what it looks like.
    pub(crate) fn stray(&mut self, first: char) {
        if let Some(quoted) = CurlyQuoted::starting(self.rest()) {
            return self.curly_quoted(quoted);
        }
        let known = lookalike(first);
        let belongs = |c: char| c == first || !c.is_ascii() && lookalike(c).is_none();
        let length =
            if known.is_some() { first.len_utf8() } else { run_end(self.rest(), 0, belongs) };
        let range = span(self.at, self.at + length);
        let name = match known {
            Some((_, name, _)) => name.to_owned(),
            None if first.is_ascii_graphic() => format!("`{first}`"),
            None => format!("`{}`", first.escape_debug()),
        };
        let message =
            format!("{name} (U+{:04X}) is not allowed outside code and comments", u32::from(first));
        let kind = known.map_or(TokenKind::Unknown, |it| it.0);
        self.builder.syntax.damaged |= kind != TokenKind::Whitespace;
        self.take(kind, length);
        let problem =
            self.builder.report(Severity::Error, ProblemKind::StrayCharacter, range, message);
        if let Some((_, _, plain)) = known {
            problem.fix_by(replacement_title(plain), range, plain);
        }
    }

    fn curly_quoted(&mut self, CurlyQuoted { length, message, straight }: CurlyQuoted) {
        let range = span(self.at, self.at + length);
        self.builder.syntax.damaged = true;
        self.take(TokenKind::Unknown, length);
        let problem =
            self.builder.report(Severity::Error, ProblemKind::StrayCharacter, range, message);
        problem.fix_by(replacement_title(&straight), range, &straight);
    }

    fn report_unclosed(&mut self, opener: &str) {
        let range = span(self.at, self.at + opener.len());
        self.builder.syntax_error(range, format!("this `{opener}` is never closed"));
    }

    /// The start of the next line that looks like grammar.
    fn resumption(&mut self) -> usize {
        if self.resumption <= self.at {
            let mut later = lines(self.rest()).skip(1);
            let line = later.find(|(_, line)| (self.language.resumes)(line));
            self.resumption = line.map_or(self.builder.text.len(), |(start, _)| self.at + start);
        }
        self.resumption
    }
}
