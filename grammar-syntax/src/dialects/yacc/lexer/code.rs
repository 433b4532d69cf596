//! Finding the end of target-language code, whose strings and comments may hold braces.

use super::{Lexer, byte_set, is_blank, recovery};
use crate::builder::span;
use crate::dialects::yacc::flavor::{Language, Trait};
use crate::{ProblemKind, Severity, TokenKind};

const IN_BRACES: [bool; 256] = byte_set(b"{}<%$@'\"/`");

impl Lexer<'_, '_> {
    /// The end of the block that starts at `start` and has its brace at `open`.
    pub(super) fn braces(&mut self, start: usize, open: usize) -> usize {
        let (problems, sigils) = (self.out.syntax.problems.len(), self.sigils.len());
        let limit = self.search_limit(open);
        self.hidden_braces = None;
        if let Some(end) = self.matching_brace(open, limit) {
            self.check_hidden_braces();
            return end;
        }
        // The text that was searched is read again, as grammar.
        self.abandon_search();
        let end = self.resumption(open + 1);
        self.sigils.truncate(sigils + self.sigils[sigils..].partition_point(|&at| at < end as u32));
        // An unclosed string or comment inside is the likelier cause.
        let inner = &self.out.syntax.problems[problems..];
        let explained = inner.first().is_some_and(|it| usize::from(it.range.start()) < end);
        self.out.syntax.problems.truncate(problems + usize::from(explained));
        if !explained {
            self.out.syntax_error(span(start, open + 1), "this `{` has no closing `}`");
        }
        end
    }

    fn matching_brace(&mut self, open: usize, limit: usize) -> Option<usize> {
        let has_digraphs = self.flavor.has(Trait::ExactC);
        let mut depth = 0_isize;
        let mut at = open;
        loop {
            at += self.bytes.get(at..limit)?.iter().position(|&it| IN_BRACES[usize::from(it)])?;
            let (step, width) = match (self.bytes[at], self.byte(at + 1)) {
                (b'{', _) => (1, 1),
                (b'}', _) if depth <= 1 => return Some(at + 1),
                (b'}', _) => (-1, 1),
                (b'<', b'%') if has_digraphs => (1, 2),
                (b'%', b'>') if has_digraphs => (-1, 2),
                (b'<', b'<') => (0, 2),
                (b'$' | b'@', _) => {
                    self.sigils.push(at as u32);
                    (0, 1)
                }
                _ => {
                    let end = self.opaque_end(at);
                    if let Some(end) = self.note_hidden_braces(at, end, depth) {
                        return Some(end);
                    }
                    (0, end - at)
                }
            };
            depth += step;
            at += width;
        }
    }

    /// `= statement;`, which also ends with a brace that closes its first. A `=` before a block, or
    /// before no statement, stands alone.
    pub(super) fn bare_action(&mut self, start: usize) -> (TokenKind, usize) {
        let alone = (TokenKind::Punctuation, start + 1);
        if self.byte(self.skip(start + 1, is_blank)) == b'{' || self.overruns >= recovery::PATIENCE
        {
            return alone;
        }
        let (problems, sigils) = (self.out.syntax.problems.len(), self.sigils.len());
        let (mut at, mut depth) = (start + 1, 0_usize);
        while at < self.bytes.len() && !self.bytes[at..].starts_with(b"\n%%") {
            match self.bytes[at] {
                b';' if depth == 0 => return (TokenKind::Code, at + 1),
                b'}' if depth <= 1 => return (TokenKind::Code, at + 1),
                b'}' => depth -= 1,
                b'{' => depth += 1,
                b'$' | b'@' => self.sigils.push(at as u32),
                _ => {}
            }
            at = self.opaque_end(at);
        }
        self.abandon_search();
        self.out.syntax.problems.truncate(problems);
        self.sigils.truncate(sigils);
        alone
    }

    /// Counts the braces in a string or comment that the generator takes for code. Returns the end
    /// of the block, if one of them closes it in a line comment, where that does no harm.
    fn note_hidden_braces(&mut self, start: usize, end: usize, depth: isize) -> Option<usize> {
        let is_blind = match self.bytes[start] {
            b'/' => self.flavor.has(Trait::BlindToComments),
            b'`' => true,
            _ => self.flavor.language == Language::Rust,
        };
        let text = if is_blind { &self.bytes[start..end] } else { &[] };
        for at in memchr::memchr2_iter(b'{', b'}', text) {
            let step = if text[at] == b'{' { 1 } else { -1 };
            let (balance, first) = self.hidden_braces.unwrap_or((0, start + at));
            if depth + balance + step == 0 && text.starts_with(b"//") {
                self.hidden_braces = None;
                return Some(start + at + 1);
            }
            self.hidden_braces = Some((balance + step, first)).filter(|it| it.0 != 0);
        }
        None
    }

    fn check_hidden_braces(&mut self) {
        if let Some((_, at)) = self.hidden_braces {
            let title = self.flavor.generator.title;
            let message =
                format!("{title} counts this brace too, and so misses the end of the block");
            self.out.report(
                Severity::Warning,
                ProblemKind::StrayCharacter,
                span(at, at + 1),
                message,
            );
        }
    }

    /// The end of the `%{` block at `start`.
    pub(super) fn prologue(&mut self, start: usize) -> usize {
        let problems = self.out.syntax.problems.len();
        let limit = self.search_limit(start);
        let mut at = start + 2;
        while at < limit {
            match self.bytes[at] {
                b'%' if self.byte(at + 1) == b'}' => return at + 2,
                b'\'' | b'"' | b'/' if !self.flavor.has(Trait::BlindPrologue) => {
                    at = self.opaque_end(at)
                }
                _ => at += 1,
            }
        }
        self.abandon_search();
        self.out.syntax.problems.truncate(problems);
        self.out.syntax_error(span(start, start + 2), "this `%{` has no closing `%}`");
        if self.in_rules { self.resumption(start + 2) } else { self.next_directive_line(start + 2) }
    }

    /// Checks that the strings and comments after the second `%%` are closed.
    pub(super) fn epilogue(&mut self, mut at: usize) {
        if !self.flavor.has(Trait::ExactC) {
            return;
        }
        let (damaged, suspects) = (self.out.syntax.damaged, self.suspects.len());
        while let Some(found) = memchr::memchr3(b'\'', b'"', b'/', &self.bytes[at..]) {
            at = self.opaque_end(at + found);
        }
        self.out.syntax.damaged = damaged;
        self.suspects.truncate(suspects);
    }

    fn search_limit(&self, from: usize) -> usize {
        if self.overruns < recovery::PATIENCE {
            self.bytes.len()
        } else {
            self.resumption(from + 1)
        }
    }

    /// The end of the string or comment at `at`, or else of the one byte there.
    fn opaque_end(&mut self, at: usize) -> usize {
        match self.bytes[at] {
            b'`' if self.flavor.language == Language::Go => self.go_raw_string_end(at),
            b'\'' if self.flavor.language == Language::Rust => self.rust_character_end(at),
            b'"' if self.flavor.language == Language::Rust => self.rust_string_end(at),
            b'\'' | b'"' => self.quoted_end(at, true).unwrap_or_else(|| {
                // Lrama knows no comments in code, so it has to put up with a lone quote.
                if self.flavor.has(Trait::BlindToComments) {
                    return at + 1;
                }
                self.refused_raw_string(at).unwrap_or_else(|| {
                    self.unclosed_quote(at);
                    at + 1
                })
            }),
            b'/' => {
                let next = self.after_splices(at + 1);
                match self.byte(next) {
                    b'*' => self.block_comment(next - 1),
                    b'/' if self.flavor.has(Trait::ExactC) => self.spliced_line_end(next),
                    b'/' => self.line_end(next),
                    _ => at + 1,
                }
            }
            _ => at + 1,
        }
    }

    fn go_raw_string_end(&self, open: usize) -> usize {
        memchr::memchr(b'`', &self.bytes[open + 1..]).map_or(open + 1, |length| open + length + 2)
    }

    /// A quote that does not close after one character starts a lifetime.
    fn rust_character_end(&mut self, open: usize) -> usize {
        match self.text[open + 1..].chars().next() {
            Some('\\') => self.quoted_end(open, false).unwrap_or(open + 1),
            Some(first) if self.byte(open + 1 + first.len_utf8()) == b'\'' => {
                open + first.len_utf8() + 2
            }
            _ => open + 1,
        }
    }

    fn rust_string_end(&mut self, open: usize) -> usize {
        let hashes = self.bytes[..open].iter().rev().take_while(|&&it| it == b'#').count();
        let is_raw = self.bytes[..open - hashes].ends_with(b"r");
        let closer = &self.bytes[open - if is_raw { hashes } else { 0 }..open];
        let limit = if self.overruns < recovery::PATIENCE { self.bytes.len() } else { open };
        let mut at = open + 1;
        while at < limit {
            match self.bytes[at] {
                b'"' if self.bytes[at + 1..].starts_with(closer) => return at + 1 + closer.len(),
                b'\\' if !is_raw => at += 2,
                b'\n' | b'\r' if self.resumes_at(at + 1) => break,
                _ => at += 1,
            }
        }
        self.overruns += 1;
        open + 1
    }

    /// The end of the quoted text at `open`, if it closes on its line.
    pub(super) fn quoted_end(&mut self, open: usize, joins_lines: bool) -> Option<usize> {
        let quote = self.bytes[open];
        let kind = usize::from(quote == b'"');
        if open < self.lone_quotes[kind] {
            return None;
        }
        let mut at = open + 1;
        while let Some(&byte) = self.bytes.get(at) {
            at = match byte {
                b'\n' | b'\r' => break,
                b'\\' if joins_lines && self.after_splices(at) > at => self.after_splices(at),
                // Lines are joined first, so the escaped character may be on the next one.
                b'\\' if joins_lines && self.escapes_past_splice(at) => {
                    self.after_splices(at + 1) + 1
                }
                b'\\' if !matches!(self.byte(at + 1), b'\n' | b'\r') => at + 2,
                _ if byte == quote => return Some(at + 1),
                _ => at + 1,
            };
        }
        self.lone_quotes[kind] = at;
        None
    }

    fn escapes_past_splice(&self, backslash: usize) -> bool {
        let escaped = self.after_splices(backslash + 1);
        self.flavor.has(Trait::ExactC) && !matches!(self.byte(escaped), b'\n' | b'\r' | b'[' | b']')
    }

    /// If the unclosed quote at `quote` is in a raw string of C++, reports that and returns its end.
    fn refused_raw_string(&mut self, quote: usize) -> Option<usize> {
        const LONGEST_LEAD: usize = 256;
        const LONGEST_DELIMITER: usize = 16;
        let from = quote.saturating_sub(LONGEST_LEAD);
        let line =
            memchr::memrchr2(b'\n', b'\r', &self.bytes[from..quote]).map_or(from, |it| from + it);
        let start = line + memchr::memmem::rfind(&self.bytes[line..=quote], b"R\"")?;
        let mut opener = self.bytes[start + 2..].iter().take(LONGEST_DELIMITER + 1);
        let length = opener.position(|it| !it.is_ascii_graphic() || b"()\\".contains(it))?;
        let body = start + 2 + length + 1;
        if self.bytes[body - 1] != b'(' || self.overruns >= recovery::PATIENCE {
            return None;
        }
        let closer = format!("){}\"", &self.text[start + 2..body - 1]);
        let end = crate::scan::end_of(self.bytes, body, &closer);
        self.overruns += u32::from(end.is_none());
        let end = end.filter(|&end| end > quote)?;
        let message = format!(
            "{} cannot read a C++ raw string that spans lines or holds a lone quote. Write it as \
             ordinary strings, or move it to another file",
            self.flavor.generator.title
        );
        self.out.syntax_error(span(start, body), message);
        Some(end)
    }

    pub(super) fn unclosed_quote(&mut self, at: usize) {
        let quote = char::from(self.bytes[at]);
        let message = format!("this `{quote}` has no closing `{quote}` on its line");
        self.out.syntax_error(span(at, at + 1), message);
    }

    /// The end of the comment whose `*` follows `at`.
    pub(super) fn block_comment(&mut self, at: usize) -> usize {
        if self.runaway == Some(at) {
            return self.likely_comment_end(at);
        }
        let Some(end) = self.comment_end(at) else {
            self.out.syntax_error(span(at, at + 2), "this comment has no closing `*/`");
            return self.likely_comment_end(at);
        };
        let later = &self.bytes[crate::scan::line_end(&self.bytes[..end], at + 2)..end];
        if crate::scan::end_of(later, 0, "/*").is_some() {
            self.suspects.push(at);
        }
        end
    }

    pub(super) fn comment_end(&mut self, at: usize) -> Option<usize> {
        if !self.comments_close {
            return None;
        }
        let body = at + 2;
        let mut slashes = memchr::memchr_iter(b'/', &self.bytes[body..]);
        let close = slashes.find(|&slash| {
            let mut before = &self.bytes[body..body + slash];
            while let [.., b'\n' | b'\r'] = before
                && let Some(spliced) = before.trim_ascii_end().strip_suffix(b"\\")
            {
                before = spliced;
            }
            before.ends_with(b"*")
        });
        self.comments_close = close.is_some();
        close.map(|slash| body + slash + 1)
    }

    /// Skips backslashes that join lines, as C does.
    fn after_splices(&self, mut at: usize) -> usize {
        while self.byte(at) == b'\\' {
            let end = self.skip(at + 1, |byte| matches!(byte, b' ' | b'\t' | 0x0b | 0x0c));
            at = match (self.byte(end), self.byte(end + 1)) {
                (b'\r', b'\n') => end + 2,
                (b'\r' | b'\n', _) => end + 1,
                _ => break,
            };
        }
        at
    }

    fn spliced_line_end(&self, mut at: usize) -> usize {
        while let Some(found) = memchr::memchr3(b'\\', b'\n', b'\r', &self.bytes[at..]) {
            at += found;
            if self.bytes[at] != b'\\' {
                return at;
            }
            at = self.after_splices(at).max(at + 1);
        }
        self.bytes.len()
    }
}
