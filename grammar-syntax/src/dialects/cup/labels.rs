//! The uses of values in Java code: `RESULT`, labels, and the positions named after labels.

use text_size::{TextRange, TextSize};

use super::Reader;
use super::lexer::is_name_part;
use crate::builder::span;
use crate::scan::{Draft, run_end, skip_c};
use crate::{ProblemKind, Reference, ReferenceForm, Severity, SymbolId, Target, TokenKind};

/// For a label `e`, CUP also declares `eleft` and so on.
const POSITIONS: [&str; 4] = ["left", "right", "xleft", "xright"];

impl Reader<'_> {
    /// Adds an action, which is in the middle of its alternative if it has a `symbol`.
    pub(super) fn attach_action(
        &mut self,
        draft: &mut Draft,
        code: TextRange,
        symbol: Option<SymbolId>,
    ) {
        let text = &self.cursor.builder.text[..code.end().into()];
        let own = Target::Element(draft.elements.len() as u32);
        let result = if symbol.is_some() { own } else { Target::Lhs };
        let references = variables(text, code).filter_map(|range| match &text[range] {
            "RESULT" => Some(Reference {
                form: ReferenceForm::Result,
                ..Reference::by_label(range, result)
            }),
            word => by_label(word, range, |label| Some(self.labels.get(label)?.1)),
        });
        let references = references.collect();
        match symbol {
            Some(symbol) => draft.push_mid_rule_action(code, references, symbol),
            None => draft.push_action(code, references),
        }
    }

    /// Notes the label of the element at `index`.
    pub(super) fn bind(&mut self, label: TextRange, index: usize) {
        let entry = self.labels.entry(&self.cursor.builder.text[label]);
        let (first, _) = *entry.or_insert((label, Target::Element(index as u32)));
        if first != label {
            let complaint = "is already a label here, so the parser will not compile";
            self.cursor.redeclared(label, first, complaint).severity = Severity::Warning;
        }
    }

    /// A block that lacks its `:}` runs on to that of the next, and CUP does not notice.
    pub(super) fn report_runaway_code(&mut self) {
        let builder = &mut self.cursor.builder;
        let blocks = builder.syntax.tokens.iter().filter(|it| it.kind == TokenKind::Code);
        let holds_opener = |block: &TextRange| {
            let bytes = builder.text[*block].as_bytes();
            let next = |&at: &usize| skip_c(bytes, at).filter(|&it| it < bytes.len());
            std::iter::successors(Some(1), next).any(|at| bytes[at..].starts_with(b"{:"))
        };
        for block in blocks.map(|it| it.range).filter(holds_opener).collect::<Vec<_>>() {
            let opener = TextRange::at(block.start(), TextSize::of("{:"));
            let message = "this code holds another `{:`, so it seems to lack its `:}`";
            builder.report(Severity::Warning, ProblemKind::SyntaxError, opener, message);
        }
    }
}

fn by_label(
    word: &str,
    range: TextRange,
    find: impl Fn(&str) -> Option<Target>,
) -> Option<Reference> {
    if let Some(target) = find(word) {
        return Some(Reference::by_label(range, target));
    }
    let mut labels = POSITIONS.iter().filter_map(|it| word.strip_suffix(it));
    let (label, target) = labels.find_map(|it| Some((it, find(it)?)))?;
    let key = TextRange::at(range.start(), TextSize::of(label));
    Some(Reference { key, is_location: true, ..Reference::by_label(range, target) })
}

/// The words outside strings and comments that are neither members nor called.
fn variables(text: &str, code: TextRange) -> impl Iterator<Item = TextRange> {
    let mut at = usize::from(code.start());
    std::iter::from_fn(move || {
        loop {
            let (start, first) = (at, text[at..].chars().next()?);
            if !is_name_part(first) {
                at = text.ceil_char_boundary(skip_c(text.as_bytes(), at)?);
                continue;
            }
            at = run_end(text, at, is_name_part);
            if !text[..start].ends_with('.') && !text[at..].starts_with('(') {
                return Some(span(start, at));
            }
        }
    })
}
