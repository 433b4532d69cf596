//! Taking the tokens that must come next, and keeping to one syntax error a line.

use rustc_hash::FxHashSet;

use super::Reader;
use crate::scan::quoted;
use crate::{Problem, ProblemKind, Severity, TextRange, TokenKind};

impl Reader<'_> {
    /// Keeps one syntax error on each line. The lexer's come first, and are nearest to the cause.
    pub(super) fn keep_causes(&mut self) {
        if !self.cursor.builder.syntax.damaged {
            return;
        }
        let ends: Vec<_> =
            memchr::memchr2_iter(b'\n', b'\r', self.cursor.builder.text.as_bytes()).collect();
        let line = |it: &Problem| ends.partition_point(|&end| end < it.range.start().into());
        let mut faulty = FxHashSet::default();
        let problems = &mut self.cursor.builder.syntax.problems;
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
        if self.cursor.at_end() {
            self.missing(what)
        } else {
            self.cursor.unexpected(what);
        }
    }

    /// Reports that `what` should follow the token last taken.
    pub(super) fn missing(&mut self, what: &str) {
        let previous = self.cursor.previous();
        self.cursor
            .error(previous, format!("expected {what} after {}", quoted(self.text(previous))));
    }

    pub(super) fn require(&mut self, kind: TokenKind, what: &str) -> Option<TextRange> {
        let found = if self.at_rule_head() { None } else { self.cursor.eat_kind(kind) };
        if found.is_none() {
            self.missing(what);
        }
        found
    }

    pub(super) fn at_text(&self, kind: TokenKind, prefix: &str) -> bool {
        self.cursor
            .peek(0)
            .is_some_and(|it| it.kind == kind && self.text(it.range).starts_with(prefix))
    }

    pub(super) fn eat_text(&mut self, kind: TokenKind, prefix: &str) -> Option<TextRange> {
        self.at_text(kind, prefix).then(|| self.cursor.bump())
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
            self.cursor.refuse(ProblemKind::InvalidLiteral, range, message);
        }
        value
    }

    pub(super) fn warn(
        &mut self,
        kind: ProblemKind,
        range: TextRange,
        message: impl Into<String>,
    ) -> &mut Problem {
        self.cursor.builder.report(Severity::Warning, kind, range, message)
    }
}
