//! The labels of a rule and their uses in its code.

use rustc_hash::{FxHashMap, FxHashSet};
use text_size::{TextRange, TextSize};

use super::Reader;
use crate::scan::{Draft, is_word, words};
use crate::{ProblemKind, Reference, Target};

impl Reader<'_> {
    /// Adds the code to `draft`, and reports the labels that Lemon would refuse.
    pub(super) fn bind_labels(
        &mut self,
        draft: &mut Draft,
        lhs: Option<TextRange>,
        code: Option<TextRange>,
    ) {
        let text = self.cursor.builder.text;
        let rhs = draft.elements.iter().zip(0..);
        let rhs = rhs.filter_map(|(element, index)| Some((element.label?, Target::Element(index))));
        let labels: Vec<_> = lhs.map(|it| (it, Target::Lhs)).into_iter().chain(rhs).collect();
        let targets: FxHashMap<_, _> =
            labels.iter().rev().map(|&(label, target)| (&text[label], (label, target))).collect();
        // Lemon replaces labels in strings and comments too.
        let uses = code.into_iter().flat_map(|code| words(text, code, is_word)).filter_map(|key| {
            let reference = Reference::by_label(key, targets.get(&text[key])?.1);
            let is_location = text[..key.start().into()].ends_with('@');
            let start = key.start() - TextSize::new(is_location.into());
            Some(Reference { range: TextRange::new(start, key.end()), is_location, ..reference })
        });
        let references: Vec<Reference> = uses.collect();
        let mut used: FxHashSet<&str> = references.iter().map(|it| &text[it.key]).collect();
        if let Some(code) = code {
            draft.push_action(code, references);
        }
        // What follows the rule may be its code with a brace missing.
        if !self.cursor.at_end() && !super::at_item(&self.cursor) {
            return;
        }
        for &(label, target) in labels.iter().rev() {
            let (name, (first, _)) = (&text[label], targets[&text[label]]);
            if first == label && !used.contains(name) {
                self.unused_label(label);
            } else if first != label && target != Target::Element(0) {
                let complaint =
                    "is taken; only the left side and the first symbol may share a label";
                self.cursor.redeclared(label, first, complaint);
            }
            // A shared label passes the value on without any code.
            used.insert(name);
        }
    }

    fn unused_label(&mut self, label: TextRange) {
        let text = self.cursor.builder.text;
        let open = text[..label.start().into()].rfind('(').unwrap_or(0);
        let close = text[label.end().into()..].find(')').map_or(0, |it| it + 1);
        let whole = crate::builder::span(open, usize::from(label.end()) + close);
        let message = format!("the label `{}` is never used in the rule's code", &text[label]);
        self.cursor.refuse(ProblemKind::UnusedValue, label, message).fix_by(
            "Remove the label",
            whole,
            "",
        );
    }

    /// A left side that shares its label with the first symbol must share its type.
    pub(super) fn check_shared_labels(&mut self) {
        let (text, syntax) = (self.cursor.builder.text, &self.cursor.builder.syntax);
        let type_of = |symbol: crate::SymbolId| {
            let is_nonterminal = syntax[symbol].kind == crate::SymbolKind::Nonterminal;
            let default = syntax.options.default_type.filter(|_| is_nonterminal);
            syntax[symbol].value_type.or(default).map_or("void*", |it| &text[it])
        };
        let clashes = syntax.rules.iter().filter(|_| !syntax.damaged).filter_map(|rule| {
            let first = syntax.alternatives[rule.alternatives.start].elements.first()?;
            let crate::ElementKind::Symbol(symbol) = first.kind else { return None };
            let (label, ours, theirs) = (first.label?, type_of(rule.lhs), type_of(symbol));
            let is_known = syntax[symbol].kind != crate::SymbolKind::Undefined;
            (is_known && text[label] == text[rule.label?] && ours != theirs).then(|| {
                (
                    label,
                    format!(
                        "`{}` labels values of two types, `{ours}` and `{theirs}`",
                        &text[label]
                    ),
                )
            })
        });
        for (label, message) in clashes.collect::<Vec<_>>() {
            self.cursor.refuse(ProblemKind::TypeClash, label, message);
        }
    }
}
