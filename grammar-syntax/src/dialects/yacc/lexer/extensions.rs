//! The tokens that only some dialects have.

use super::recovery::PATIENCE;
use super::{Lexer, is_blank, is_name_start};
use crate::builder::span;
use crate::dialects::yacc::flavor::{Form, Trait};
use crate::{ProblemKind, Severity, TokenKind};

impl Lexer<'_, '_> {
    pub(super) fn starts_unusual_name(&self, at: usize) -> bool {
        matches!(self.bytes[at], b'$' | b'.') && self.name_bytes[usize::from(self.bytes[at])]
            || !self.bytes[at].is_ascii() && self.unicode_name_end(at) > at
    }

    pub(super) fn unicode_name_end(&self, from: usize) -> usize {
        if !self.flavor.has(Trait::UnicodeNames) {
            return from;
        }
        let rest = &self.text[from..];
        let ends = |it: char| !it.is_alphanumeric() && !matches!(it, '_' | '.' | '$');
        from + rest.find(ends).unwrap_or(rest.len())
    }

    /// The end of `RUBY_TOKEN(DOT2)` in a token's declaration, whose `(` is at `open`. Ruby's
    /// build replaces it by a number before Lrama runs.
    pub(super) fn number_macro(&self, open: usize) -> Option<usize> {
        let close = self.name_end(open + 1);
        let is_macro = self.flavor.has(Trait::Parameters)
            && !self.in_rules
            && self.flavor.form(self.directive) == Some(Form::Token)
            && is_name_start(self.byte(open + 1))
            && self.byte(close) == b')';
        is_macro.then_some(close + 1)
    }

    /// The arguments of a symbol, or a trial action. Both change the tables in ways that are not
    /// modelled, so they are skipped, and the first gets a notice.
    pub(super) fn backtracking_code(&mut self, open: usize) -> (TokenKind, usize) {
        let (opener, closer) = if self.bytes[open] == b'(' { (b'(', b')') } else { (b'[', b']') };
        // A bracket that touches a symbol is more likely a label in Bison's manner.
        let fits = self.tokens.last().is_some_and(|it| match opener {
            b'(' => it.kind == TokenKind::Name,
            _ => self.in_rules && !matches!(it.kind, TokenKind::Name | TokenKind::Literal),
        });
        let end = fits.then(|| self.matching(open, opener, closer)).flatten();
        let Some(end) = end else { return (TokenKind::Punctuation, open + 1) };
        if !std::mem::replace(&mut self.is_partial, true) {
            let message = "inherited attributes and trial actions are not analysed, so conflicts and values are not checked; navigation still works";
            self.out.report(
                Severity::Information,
                ProblemKind::NotAnalysed,
                span(open, end),
                message,
            );
        }
        (TokenKind::Inactive, end)
    }

    fn matching(&mut self, open: usize, opener: u8, closer: u8) -> Option<usize> {
        let (mut at, mut depth) = (open, 0_usize);
        while self.overruns < PATIENCE
            && let Some(&byte) = self.bytes.get(at)
        {
            depth = depth + usize::from(byte == opener) - usize::from(byte == closer);
            let quoted = matches!(byte, b'\'' | b'"').then(|| self.quoted_end(at, true));
            at = quoted.flatten().unwrap_or(at + 1);
            if depth == 0 {
                return Some(at);
            }
        }
        self.abandon_search();
        None
    }

    /// Whether the string of `%epp TOKEN "text"` comes next.
    pub(super) fn at_token_text(&self) -> bool {
        self.flavor.form(self.directive) == Some(Form::TokenText)
            && self
                .tokens
                .iter()
                .rfind(|it| !it.kind.is_trivia())
                .is_some_and(|it| it.kind != TokenKind::Directive)
    }

    /// A literal without escapes holds at least one character, so `'''` is a quote.
    pub(super) fn raw_literal_end(&self, open: usize) -> Option<usize> {
        let quote = self.bytes[open];
        let first = *self.bytes.get(open + 1)?;
        let close = self.skip(open + 2, |byte| ![quote, b'\n', b'\r'].contains(&byte));
        (self.byte(close) == quote && !matches!(first, b'\n' | b'\r')).then_some(close + 1)
    }

    pub(super) fn rest_of_line(&mut self, from: usize) -> usize {
        self.trimmed(TokenKind::Code, from, self.line_end(from))
    }

    /// `-> Type`, which runs up to a single colon.
    pub(super) fn rule_type(&mut self, at: usize) -> usize {
        let from = self.push(TokenKind::Punctuation, at, at + 2);
        let mut end = from;
        loop {
            match (self.byte(end), self.byte(end + 1)) {
                (b':', b':') => end += 2,
                (b':', _) => return self.trimmed(TokenKind::Tag, from, end),
                (b'\n' | b'\r', _) if self.resumes_at(end + 1) => break,
                (b'{' | b'\0', _) => break,
                _ => end += 1,
            }
        }
        self.out.syntax_error(span(at, from), "expected a type and `:` after `->`");
        self.trimmed(TokenKind::Tag, from, crate::scan::line_end(&self.bytes[..end], from))
    }

    /// Takes what stands between `from` and `to` as one token, without the blanks around it.
    fn trimmed(&mut self, kind: TokenKind, from: usize, to: usize) -> usize {
        let start = self.skip(from, is_blank);
        if start >= to {
            return from;
        }
        if start > from {
            self.push(TokenKind::Whitespace, from, start);
        }
        self.push(kind, start, start + self.bytes[start..to].trim_ascii_end().len())
    }
}
