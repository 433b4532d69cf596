//! The uses of values in JavaScript: `$$`, `$1`, `@1`, `$name`, and `$name2` for the second `name`.

use rustc_hash::FxHashMap;
use text_size::{TextRange, TextSize};

use super::{Reader, lexer};
use crate::builder::span;
use crate::scan::{Draft, is_word, run_end};
use crate::{ProblemKind, Reference, ReferenceForm, Severity, SymbolId, Target};

/// One symbol of a right side, once groups are spliced in.
pub(super) struct Value {
    /// The element that put it there.
    pub(super) element: u32,
    pub(super) label: Option<TextRange>,
    /// The symbol, if the element is nothing more.
    pub(super) symbol: Option<SymbolId>,
}

/// The values that have one name, in order. A label hides the name of its symbol.
type Namesakes<'t> = FxHashMap<&'t str, Vec<(Target, ReferenceForm)>>;

impl Reader<'_> {
    pub(super) fn references(
        &mut self,
        code: TextRange,
        values: &[Value],
        draft: &mut Draft,
    ) -> Vec<Reference> {
        let (text, syntax) = (self.cursor.builder.text, &self.cursor.builder.syntax);
        let mut names = Namesakes::default();
        for value in values {
            let labelled = value.label.map(|it| (&text[it], ReferenceForm::Label));
            let named =
                value.symbol.map(|it| (syntax[it].name.as_str(), ReferenceForm::SymbolName));
            if let Some((name, form)) = labelled.or(named) {
                names.entry(name).or_default().push((Target::Element(value.element), form));
            }
        }
        let (mut found, mut beyond) = (Vec::new(), Vec::new());
        if text[code].starts_with("->") {
            // The arrow stands for `$$ =`.
            let arrow =
                Reference::by_label(TextRange::at(code.start(), TextSize::of("->")), Target::Lhs);
            found.push(Reference { form: ReferenceForm::Result, ..arrow });
        }
        for (at, is_quoted) in sigils(text, code) {
            let Some(reference) = reference(&text[..code.end().into()], at, values, &names) else {
                continue;
            };
            if is_quoted && matches!(reference.target, Target::Unresolved | Target::Lhs) {
                continue;
            }
            if found.last().is_some_and(|it: &Reference| it.range.end() > reference.range.start()) {
                continue;
            }
            // No fix knows how to change the count in `$name2`.
            draft.annotated |= reference.key.end() < reference.range.end();
            beyond.extend((reference.target == Target::Unresolved).then_some(reference.range));
            found.push(reference);
        }
        self.cursor.builder.syntax.options.reaches_below |=
            found.iter().any(|it| matches!(it.target, Target::Below(_)));
        for range in if self.cursor.failed() { Vec::new() } else { beyond } {
            let symbols = if values.len() == 1 { "symbol" } else { "symbols" };
            let message = format!(
                "`{}` is always `undefined`: the alternative has {} {symbols}",
                &text[range],
                values.len()
            );
            self.cursor.builder.report(
                Severity::Warning,
                ProblemKind::ValueOutOfRange,
                range,
                message,
            );
        }
        found
    }
}

/// Each `$` and `@` outside comments, and whether it is in a string. Jison replaces those too.
fn sigils(text: &str, code: TextRange) -> Vec<(usize, bool)> {
    let bytes = &text.as_bytes()[..code.end().into()];
    let (mut at, mut found) = (usize::from(code.start()), Vec::new());
    while at < bytes.len() {
        let end = lexer::skip(bytes, at).unwrap_or(bytes.len());
        if !matches!(bytes[at..], [b'/', b'/' | b'*', ..]) {
            let places = memchr::memchr2_iter(b'$', b'@', &bytes[at..end]);
            found.extend(places.map(|it| (at + it, end > at + 1)));
        }
        at = end;
    }
    found
}

/// What the sigil at `at` starts. A name that no symbol has is plain JavaScript.
fn reference(text: &str, at: usize, values: &[Value], names: &Namesakes) -> Option<Reference> {
    let (start, is_location) = (at + 1, text[at..].starts_with('@'));
    let made = |key_end, end, form, target| {
        let (range, key) = (span(at, end), span(start, key_end));
        Some(Reference { range, key, form, target, tag: None, is_location })
    };
    if text[start..].starts_with('$') {
        return made(start + 1, start + 1, ReferenceForm::Result, Target::Lhs);
    }
    let digits = start + usize::from(text[start..].starts_with('-'));
    let end = run_end(text, digits, |c| c.is_ascii_digit());
    if end > digits {
        let target = match text[start..end].parse::<i32>().unwrap_or(i32::MAX) {
            0 if is_location => return made(end, end, ReferenceForm::Result, Target::Lhs),
            below @ ..=0 => Target::Below(below.unsigned_abs()),
            number => values
                .get(number as usize - 1)
                .map_or(Target::Unresolved, |it| Target::Element(it.element)),
        };
        return made(end, end, ReferenceForm::Number, target);
    }
    let end = run_end(text, start, is_word);
    if let Some(&(target, form)) = names.get(&text[start..end]).and_then(|it| it.first()) {
        return made(end, end, form, target);
    }
    let name = text[start..end].trim_end_matches(|c: char| c.is_ascii_digit());
    let count: usize = text[start + name.len()..end].parse().ok()?;
    let &(target, form) = names.get(name)?.get(count.checked_sub(1)?)?;
    made(start + name.len(), end, form, target)
}
