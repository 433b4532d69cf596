//! Rules: `name -> a b : code.`, one for each alternative.

use text_size::{TextRange, TextSize};

use super::{Reader, at_symbol, lexer};
use crate::builder::span;
use crate::expand::Term;
use crate::scan::{Draft, is_word, line_end, run_end};
use crate::{ProblemKind, Reference, Role, Severity, TokenKind};

const EMPTY: &str = "'$empty'";

impl Reader<'_> {
    pub(super) fn rule(&mut self) {
        let lhs = Term::symbol(self.symbol(Role::Definition), self.cursor.previous());
        let arrow = self.cursor.bump();
        let mut draft = Draft::new(&self.cursor, arrow);
        if !at_symbol(&self.cursor) && !self.cursor.at(TokenKind::Punctuation) {
            self.cursor.missing("a symbol or `'$empty'`", " '$empty'");
        }
        let mut markers = Vec::new();
        while at_symbol(&self.cursor) {
            match self.cursor.eat(EMPTY) {
                Some(marker) => markers.push(marker),
                None => {
                    let (symbol, range) = (self.symbol(Role::Use), self.cursor.previous());
                    draft.push(Term::symbol(symbol, range), range, None);
                }
            }
        }
        if let Some(&marker) = markers.last().filter(|_| markers.len() + draft.terms.len() > 1) {
            let message = "`'$empty'` must be the whole right side";
            self.cursor.refuse(ProblemKind::MisplacedEmpty, marker, message);
        }
        if self.cursor.text(0).starts_with(':')
            && let Some(code) = self.cursor.eat_kind(TokenKind::Code)
        {
            let references = self.references(code, draft.terms.len());
            draft.push_action(code, references);
        }
        let mut branch = self.cursor.end_alternative(draft);
        if let (&[marker], [], Some(id)) = (&markers[..], &branch.terms[..], branch.alternative) {
            branch.range = marker;
            self.cursor.builder.syntax[id].empty_marker = Some(marker);
        }
        self.end_form(match self.cursor.text(0) {
            "|" => "`:` or `.` (each alternative is a rule of its own)",
            _ => "a symbol, `:` or `.`",
        });
        self.cursor.end_rule(&lhs, lhs.range);
        self.branches.push((lhs, branch));
    }

    /// The atoms `'$1'` and so on. The walk also finds a rule that the action has swallowed.
    fn references(&mut self, code: TextRange, count: usize) -> Vec<Reference> {
        let text = &self.cursor.builder.text[..code.end().into()];
        let (bytes, mut at, mut references) = (text.as_bytes(), code.start().into(), Vec::new());
        if code.len() == TextSize::of(':') {
            self.cursor.error(code, "expected code after `:`".to_owned());
        }
        let (mut may_hold_clauses, mut last_code) = (false, at);
        while at < bytes.len() {
            let start = at;
            at = lexer::skip(bytes, at).unwrap_or(bytes.len());
            match bytes[start..at] {
                [b'\'', b'$', ref digits @ .., b'\''] if is_number(digits) => {
                    let reference = self.cursor.numbered_reference(span(start + 1, at - 1), count);
                    references.push(Reference { range: span(start, at), ..reference });
                }
                [b'\n'] if !may_hold_clauses && lexer::resumes(&text[at..line_end(bytes, at)]) => {
                    self.report_swallowed_rule(code, last_code);
                    may_hold_clauses = true;
                }
                [first] if is_word(first.into()) => {
                    at = run_end(text, start, is_word);
                    let openers = ["case", "fun", "if", "maybe", "receive", "try"];
                    may_hold_clauses |= openers.contains(&&text[start..at]);
                }
                _ => {}
            }
            if bytes[start] > b' ' && bytes[start] != b'%' {
                last_code = at;
            }
        }
        references
    }

    fn report_swallowed_rule(&mut self, code: TextRange, end: usize) {
        let range = span(code.start().into(), end);
        let message =
            "this code seems to lack its `.`, so yecc takes the next rule for a part of it";
        let problem =
            self.cursor.builder.report(Severity::Warning, ProblemKind::SyntaxError, range, message);
        problem.fix_by("Insert `.`", span(end, end), ".");
    }
}

fn is_number(digits: &[u8]) -> bool {
    !digits.is_empty() && digits.iter().all(u8::is_ascii_digit)
}
