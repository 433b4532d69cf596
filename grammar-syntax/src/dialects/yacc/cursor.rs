//! Stepping through the tokens, with at most one syntax error for each statement.

use rustc_hash::FxHashSet;

use super::Reader;
use crate::{Problem, ProblemKind, Severity, TextRange, TextSize, Token, TokenKind};

pub(super) struct Cursor {
    /// Without trivia.
    pub(super) tokens: Vec<Token>,
    next: usize,
    /// Where the lexer reported errors, in order.
    faults: Vec<TextSize>,
    statement_start: TextSize,
    muted: bool,
}

impl Cursor {
    pub(super) fn new(all: &[Token], faults: Vec<TextSize>) -> Self {
        // Without a branch, since trivia come and go unpredictably.
        let wanted = all.iter().filter(|it| !it.kind.is_trivia()).count();
        let (mut tokens, mut count) = (all[..all.len().min(wanted + 1)].to_vec(), 0);
        for &token in all {
            tokens[count] = token;
            count += usize::from(!token.kind.is_trivia());
        }
        tokens.truncate(count);
        Self { tokens, next: 0, faults, statement_start: TextSize::new(0), muted: false }
    }

    pub(super) fn peek(&self) -> Option<Token> {
        self.nth(0)
    }

    pub(super) fn nth(&self, ahead: usize) -> Option<Token> {
        self.tokens.get(self.next + ahead).copied()
    }

    pub(super) fn nth_is(&self, ahead: usize, kind: TokenKind) -> bool {
        self.nth(ahead).is_some_and(|it| it.kind == kind)
    }

    pub(super) fn at(&self, kind: TokenKind) -> bool {
        self.nth_is(0, kind)
    }

    /// Takes the token that the caller has peeked at.
    pub(super) fn bump(&mut self) -> Token {
        self.next += 1;
        self.tokens[self.next - 1]
    }

    pub(super) fn eat(&mut self, kind: TokenKind) -> Option<TextRange> {
        self.at(kind).then(|| self.bump().range)
    }

    /// The token last taken.
    pub(super) fn previous(&self) -> TextRange {
        self.next.checked_sub(1).map_or_else(TextRange::default, |last| self.tokens[last].range)
    }

    /// From `first` to the token last taken.
    pub(super) fn since(&self, first: TextRange) -> TextRange {
        first.cover(self.previous())
    }

    pub(super) fn begin_statement(&mut self) {
        self.muted = false;
        self.statement_start = self.peek().map_or(self.previous().end(), |it| it.range.start());
    }

    /// Whether this statement has had its error, from the reader or from the lexer.
    pub(super) fn is_muted(&self) -> bool {
        let end = self.peek().map_or(TextSize::new(u32::MAX), |it| it.range.end());
        let first = self.faults.partition_point(|&at| at < self.statement_start);
        self.muted || self.faults.get(first).is_some_and(|&at| at < end)
    }
}

impl Reader<'_> {
    /// Reports a syntax error, unless it may follow from an earlier one.
    pub(super) fn fail(
        &mut self,
        range: TextRange,
        message: impl Into<String>,
    ) -> Option<&mut Problem> {
        let muted = self.cursor.is_muted();
        self.cursor.muted = true;
        (!muted).then(|| self.out.syntax_error(range, message))
    }

    /// Keeps one syntax error on each line. The lexer's come first, and are nearest to the cause.
    pub(super) fn keep_causes(&mut self) {
        if !self.out.syntax.damaged {
            return;
        }
        let ends: Vec<_> = memchr::memchr2_iter(b'\n', b'\r', self.out.text.as_bytes()).collect();
        let line = |it: &Problem| ends.partition_point(|&end| end < it.range.start().into());
        let mut faulty = FxHashSet::default();
        let problems = &mut self.out.syntax.problems;
        problems.retain(|it| it.kind != ProblemKind::SyntaxError || faulty.insert(line(it)));
        problems.retain(|it| match it.kind {
            ProblemKind::SyntaxError | ProblemKind::LimitExceeded => true,
            ProblemKind::MisplacedEmpty => false,
            ProblemKind::StrayCharacter if it.severity == Severity::Error => true,
            _ => !faulty.contains(&line(it)),
        });
    }

    /// Reports that the next token is not `what`.
    pub(super) fn expected(&mut self, what: &str) {
        let Some(token) = self.cursor.peek() else { return self.missing(what) };
        let found = match token.kind {
            TokenKind::Code => "a block of code".to_owned(),
            _ => quoted(self.text(token.range)),
        };
        self.fail(token.range, format!("expected {what}, found {found}"));
    }

    /// Reports that `what` should follow the token last taken.
    pub(super) fn missing(&mut self, what: &str) {
        let previous = self.cursor.previous();
        self.fail(previous, format!("expected {what} after {}", quoted(self.text(previous))));
    }

    pub(super) fn require(&mut self, kind: TokenKind, what: &str) -> Option<TextRange> {
        let found = if self.at_rule_head() { None } else { self.cursor.eat(kind) };
        if found.is_none() {
            self.missing(what);
        }
        found
    }

    pub(super) fn at_text(&self, kind: TokenKind, prefix: &str) -> bool {
        self.cursor
            .peek()
            .is_some_and(|it| it.kind == kind && self.text(it.range).starts_with(prefix))
    }

    pub(super) fn eat_text(&mut self, kind: TokenKind, prefix: &str) -> Option<TextRange> {
        self.at_text(kind, prefix).then(|| self.cursor.bump().range)
    }

    /// The text of a coming token.
    pub(super) fn nth_text(&self, ahead: usize) -> &str {
        self.cursor.nth(ahead).map_or("", |it| self.text(it.range))
    }

    pub(super) fn require_string(&mut self) -> Option<TextRange> {
        let string = self.eat_text(TokenKind::Literal, "\"");
        if string.is_none() {
            self.missing("a string in double quotes");
        }
        string
    }

    pub(super) fn require_code(&mut self) -> Option<TextRange> {
        let code = self.eat_text(TokenKind::Code, "{");
        if code.is_none() {
            self.missing("a block of code in braces");
        }
        code
    }

    /// Reads the number at `range`, which is decimal or hexadecimal.
    pub(super) fn number(&mut self, range: TextRange) -> Option<u32> {
        let value = super::literal::number(self.text(range));
        if value.is_none() {
            let message = format!("a number can be at most {}", i32::MAX);
            self.error(ProblemKind::InvalidLiteral, range, message);
        }
        value
    }

    pub(super) fn error(
        &mut self,
        kind: ProblemKind,
        range: TextRange,
        message: impl Into<String>,
    ) -> &mut Problem {
        self.out.report(Severity::Error, kind, range, message)
    }

    pub(super) fn warn(
        &mut self,
        kind: ProblemKind,
        range: TextRange,
        message: impl Into<String>,
    ) -> &mut Problem {
        self.out.report(Severity::Warning, kind, range, message)
    }
}

/// Text for a message: in backticks, on one line and short.
pub(super) fn quoted(text: &str) -> String {
    let short: String = text.chars().take_while(|c| !matches!(c, '\n' | '\r')).take(60).collect();
    format!("`{short}{}`", if short.len() < text.len() { "…" } else { "" })
}
