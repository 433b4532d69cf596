//! The uses of values in Ruby code: `val[n]`, which counts from 0, and `result`.

use text_size::TextRange;

use super::{Reader, lexer};
use crate::builder::span;
use crate::scan::{is_word, run_end, words};
use crate::{ProblemKind, Reference, ReferenceForm, Severity, Target};

impl Reader<'_> {
    /// `count` is the number of symbols before a final action. A mid-rule action sees none.
    pub(super) fn references(&mut self, code: TextRange, count: Option<usize>) -> Vec<Reference> {
        let text = self.cursor.builder.text;
        let mut found: Vec<Reference> = Vec::new();
        for word in self.variables(code) {
            let plain = Reference::by_label(word, Target::Unresolved);
            found.push(match (&text[word], index_after(text, word)) {
                ("result", _) if self.has_result_variable => {
                    Reference { form: ReferenceForm::Result, target: Target::Lhs, ..plain }
                }
                ("val", Some((key, range))) => {
                    let index =
                        text[key].parse().ok().filter(|&it| (it as usize) < count.unwrap_or(0));
                    let target = index.map_or(Target::Unresolved, Target::Element);
                    Reference { range, key, form: ReferenceForm::Number, target, ..plain }
                }
                // These reach values in ways that no fix can follow.
                ("val" | "_values", _) => plain,
                _ => continue,
            });
        }
        // Code that handles `val` as a whole may have changed it.
        if found.iter().all(|it| it.form != ReferenceForm::Label) && !self.cursor.failed() {
            for reference in found.iter().filter(|it| it.target == Target::Unresolved) {
                self.out_of_range(reference.range, count);
            }
        }
        found
    }

    fn out_of_range(&mut self, range: TextRange, count: Option<usize>) {
        let why = match count {
            None => "in a mid-rule action `val` is empty, and earlier values are in `_values`"
                .to_owned(),
            Some(0) => "the alternative has no symbols".to_owned(),
            Some(count) => format!("the alternative's last symbol is `val[{}]`", count - 1),
        };
        let builder = &mut self.cursor.builder;
        let message = format!("`{}` is always `nil`: {why}", &builder.text[range]);
        builder.report(Severity::Warning, ProblemKind::ValueOutOfRange, range, message);
    }

    /// The words of `code` that can be local variables, those in `#{…}` included.
    fn variables(&mut self, code: TextRange) -> Vec<TextRange> {
        let text = &self.cursor.builder.text[..code.end().into()];
        let (bytes, mut at, mut found) = (text.as_bytes(), usize::from(code.start()), Vec::new());
        while at < bytes.len() {
            let start = at;
            if is_word(bytes[at].into()) {
                at = run_end(text, at, is_word);
                found.push(span(start, at));
                continue;
            }
            at = lexer::skip(bytes, at).unwrap_or(bytes.len()).min(bytes.len());
            match bytes[start..] {
                [b'%', kind, ..] if at == start + 1 && lexer::opens_literal(bytes, start) => {
                    self.unknown_literal(span(start, start + 2), kind.into());
                }
                [b'"' | b'`' | b'/' | b'%', ..] => found.extend(interpolated(text, start, at)),
                _ => {}
            }
        }
        let is_variable = |word: &TextRange| {
            let (before, after) = (&text[..word.start().into()], &text[word.end().into()..]);
            let is_key = after.starts_with(": ") && !before.trim_end().ends_with('?');
            !is_key && (!before.ends_with(['.', ':', '@']) || before.ends_with(".."))
        };
        found.retain(is_variable);
        found
    }

    fn unknown_literal(&mut self, range: TextRange, kind: char) {
        if kind.is_ascii_alphanumeric() && !self.cursor.failed() {
            let message = format!(
                "Racc refuses `%{kind}` in an action. Write an array in brackets, or a space after \
                 the operator `%`"
            );
            self.cursor.refuse(ProblemKind::InvalidLiteral, range, message);
        }
    }
}

/// The words between `#{` and `}` in the literal from `start` to `end`.
fn interpolated(text: &str, mut start: usize, end: usize) -> Vec<TextRange> {
    let mut found = Vec::new();
    while let Some(opener) = memchr::memmem::find(&text.as_bytes()[start..end], b"#{") {
        let from = start + opener;
        let Some(length) = memchr::memchr(b'}', &text.as_bytes()[from..end]) else { break };
        start = from + length;
        found.extend(words(text, span(from, start), is_word));
    }
    found
}

/// For `val[2]`, given the range of `val`: the range of the number, and that of the whole.
fn index_after(text: &str, word: TextRange) -> Option<(TextRange, TextRange)> {
    let digits = text[word.end().into()..].strip_prefix('[')?.trim_start_matches(' ');
    let start = text.len() - digits.len();
    let end = run_end(text, start, |c| c.is_ascii_digit());
    let rest = text[end..].trim_start_matches(' ').strip_prefix(']').filter(|_| end > start)?;
    Some((span(start, end), span(word.start().into(), text.len() - rest.len())))
}
