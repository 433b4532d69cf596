//! Guessing from the layout where code ends and the grammar resumes.
//!
//! A block that lacks its closer would take the rest of the file. It is ended instead before the
//! next line that looks like grammar: one that starts with a directive, a bar or a semicolon, or
//! with a name and a colon. So one slip costs one rule, and the others are still read.

use super::{Lexer, is_blank, is_name_start};
use crate::builder::span;
use crate::dialects::yacc::flavor::Trait;
use crate::{Token, TokenKind};

/// After this many searches have failed, later ones stay near, which keeps lexing linear.
pub(super) const PATIENCE: u32 = 8;

/// How far the search for a `>` goes then.
pub(super) const SHORT_TAG: usize = 200;

/// How many tokens before an unmatched `}` may turn out to be code.
const LOOK_BACK: usize = 400;

impl Lexer<'_, '_> {
    /// The end of the last text before the next line that looks like grammar.
    pub(super) fn resumption(&self, from: usize) -> usize {
        self.end_before_line(from, |line| self.resumes_at(line))
    }

    pub(super) fn next_directive_line(&self, from: usize) -> usize {
        self.end_before_line(from, |line| self.byte(line) == b'%')
    }

    /// An unclosed comment takes its line, and the lines after it that start with `*` or, if its
    /// opener stands alone, are indented further.
    pub(super) fn likely_comment_end(&self, open: usize) -> usize {
        let indent_end = |line: usize| self.skip(line, |byte| byte == b' ' || byte == b'\t');
        let stands_alone = matches!(self.byte(indent_end(open + 2)), b'\n' | b'\r');
        let before = self.bytes[..open].iter().rev();
        let indent = before.take_while(|&&byte| byte == b' ' || byte == b'\t').count();
        self.end_before_line(open + 2, |line| {
            let first = indent_end(line);
            let is_prose = stands_alone && (first - line > indent || is_blank(self.byte(first)));
            let is_half_a_line_end = self.bytes[line - 1..].starts_with(b"\r\n");
            !(is_prose || is_half_a_line_end || self.byte(first) == b'*')
        })
    }

    fn end_before_line(&self, from: usize, wanted: impl Fn(usize) -> bool) -> usize {
        let mut lines = memchr::memchr2_iter(b'\n', b'\r', &self.bytes[from..]).map(|at| from + at);
        let end = lines.find(|&end| wanted(end + 1)).unwrap_or(self.bytes.len());
        from + self.bytes[from..end].trim_ascii_end().len()
    }

    /// Whether the line at `line` starts a directive, a rule, an alternative or a rule's end.
    pub(super) fn resumes_at(&self, line: usize) -> bool {
        let first = self.skip(line, |byte| byte == b' ' || byte == b'\t');
        match (self.byte(first), self.byte(first + 1)) {
            (b'%', next) => next == b'%' || next == b'{' || next.is_ascii_lowercase(),
            (b'|', next) => self.in_rules && next != b'|' && next != b'=',
            (b';', _) => self.in_rules,
            _ => self.in_rules && first == line && self.is_rule_head(line),
        }
    }

    fn is_rule_head(&self, at: usize) -> bool {
        if !is_name_start(self.byte(at)) {
            return false;
        }
        let end = self.name_end(at);
        let next = self.skip(end, is_blank);
        let defines = match self.byte(next) {
            b':' => self.byte(next + 1) != b':',
            b'[' => self.bytes[self.name_end(next + 1)..].starts_with(b"]:"),
            b'-' => self.byte(next + 1) == b'>' && self.flavor.has(Trait::RuleTypes),
            _ => false,
        };
        defines && &self.bytes[at..end] != b"default"
    }

    pub(super) fn rules_follow(&mut self, at: usize) -> bool {
        let first = self.skip_trivia(at);
        self.byte(first) == b'%' || self.is_rule_head(first)
    }

    /// Some `{` is missing, so code has been read as grammar. Makes it one block again.
    pub(super) fn unmatched_brace(&mut self, at: usize) -> usize {
        let floor = self.tokens.len().saturating_sub(LOOK_BACK);
        let boundary = (floor..self.tokens.len()).rfind(|&index| self.is_boundary(index));
        let from = boundary.map_or(floor, |index| index + 1);
        let first = (from..self.tokens.len()).find(|&index| self.is_code_like(self.tokens[index]));
        let first = first.map_or(self.tokens.len(), |index| self.with_callee(index, from));
        let start = self.tokens.get(first).map_or(at, |token| token.range.start().into());
        self.tokens.truncate(first);
        let problems = &mut self.out.syntax.problems;
        while problems.pop_if(|it| usize::from(it.range.start()) >= start).is_some() {}
        self.out.syntax_error(span(at, at + 1), "this `}` has no opening `{`");
        self.push(TokenKind::Code, start, at + 1)
    }

    fn is_boundary(&self, index: usize) -> bool {
        let token = self.tokens[index];
        let before = |back: usize| index.checked_sub(back).map(|index| self.tokens[index]);
        let breaks_line = |it: Token| {
            it.kind == TokenKind::Whitespace && self.text[it.range].contains(['\n', '\r'])
        };
        match token.kind {
            TokenKind::SectionMark | TokenKind::Directive => true,
            TokenKind::Or => before(1).is_some_and(breaks_line),
            TokenKind::Defines => {
                [1, 2].into_iter().any(|back| {
                    before(back + 1).is_some_and(breaks_line)
                        && before(back).is_some_and(|it| self.is_rule_head(it.range.start().into()))
                }) || before(1).is_some_and(|it| it.kind == TokenKind::Tag)
            }
            _ => false,
        }
    }

    fn is_code_like(&self, token: Token) -> bool {
        matches!(token.kind, TokenKind::Code | TokenKind::Punctuation | TokenKind::Unknown)
    }

    /// Moves from the `(` of `name(` or the `=` of `name =` back to the name.
    fn with_callee(&self, index: usize, floor: usize) -> usize {
        let name = (floor..index).rfind(|&index| !self.tokens[index].kind.is_trivia());
        let binds = matches!(&self.text[self.tokens[index].range], "(" | "=");
        name.filter(|&name| binds && self.tokens[name].kind == TokenKind::Name).unwrap_or(index)
    }
}
