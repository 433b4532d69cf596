//! The values that actions refer to, as by `$$`, `$2` or a label.

use grammar_syntax::{
    Alternative, Declaration, DeclarationKind, Element, Reference, Rule, SymbolId, Target,
};
use text_size::{TextRange, TextSize};

use super::{Source, references};
use crate::db::Analysis;

const LONGEST_NAME: usize = 48;

/// One value of one alternative.
#[derive(Clone, Copy)]
pub(crate) struct Value<'a> {
    pub(crate) source: Source<'a>,
    pub(crate) alternative: &'a Alternative,
    pub(crate) target: Target,
}

impl<'a> Value<'a> {
    pub(crate) fn referred_to_at(
        analysis: &'a Analysis,
        offset: TextSize,
    ) -> Option<(Self, &'a Reference)> {
        let source = Source::of(analysis);
        let alternative = &source.syntax[source.syntax.alternative_at(offset)?];
        let touching = references(alternative).filter(|it| it.range.contains_inclusive(offset));
        let reference = touching.last()?;
        Some((Self { source, alternative, target: reference.target }, reference))
    }

    /// The value of the element at `offset`, or of the left side whose name or label is there.
    pub(crate) fn written_at(analysis: &'a Analysis, offset: TextSize) -> Option<Self> {
        let (source, syntax) = (Source::of(analysis), analysis.syntax());
        let rule = syntax.rule_at(offset)?;
        let Rule { name, label, .. } = syntax[rule];
        if label.into_iter().chain([name]).any(|it| it.contains_inclusive(offset)) {
            let alternative = syntax.alternatives_of(rule).first()?;
            return Some(Self { source, alternative, target: Target::Lhs });
        }
        let alternative = &syntax[syntax.alternative_at(offset)?];
        let index =
            alternative.elements.iter().rposition(|it| it.range.contains_inclusive(offset))?;
        Some(Self { source, alternative, target: Target::Element(index as u32) })
    }

    pub(crate) fn rule(self) -> &'a Rule {
        &self.source.syntax[self.alternative.rule]
    }

    pub(crate) fn element(self) -> Option<&'a Element> {
        let Target::Element(index) = self.target else { return None };
        self.alternative.elements.get(index as usize)
    }

    pub(crate) fn symbol(self) -> Option<SymbolId> {
        match self.target {
            Target::Lhs => Some(self.rule().lhs),
            _ => self.element()?.symbol(),
        }
    }

    pub(crate) fn label(self) -> Option<TextRange> {
        if self.target == Target::Lhs { self.rule().label } else { self.element()?.label }
    }

    /// Where the rule names it. For a mid-rule action, the opening brace.
    pub(crate) fn place(self) -> Option<TextRange> {
        if self.target == Target::Lhs {
            return Some(self.rule().name);
        }
        let element = self.element()?;
        if let Some(action) = element.action() {
            return Some(TextRange::at(action.code.start(), TextSize::of('{')));
        }
        let named = self.source.occurrences_in(element.range).first().map(|it| it.range);
        Some(named.filter(|_| element.symbol().is_some()).unwrap_or(element.range))
    }

    /// Short, and as the rule writes it.
    pub(crate) fn name(self) -> Option<String> {
        if self.element().is_some_and(|it| it.action().is_some()) {
            return Some("{…}".to_owned());
        }
        let written = &self.source.text[self.place()?];
        let shown = &written[..written.floor_char_boundary(LONGEST_NAME)];
        let words: Vec<&str> = shown.split_whitespace().collect();
        Some(words.join(" ") + if shown.len() < written.len() { "…" } else { "" })
    }

    /// That of its symbol, or the one that a mid-rule action gives its own result.
    pub(crate) fn value_type(self) -> Option<&'a str> {
        let syntax = self.source.syntax;
        let of_result = || {
            let references = &self.element()?.action()?.references;
            references.iter().filter(|it| it.target == self.target).find_map(|it| it.tag)
        };
        let range = syntax[self.symbol()?].value_type.or_else(of_result);
        Some(self.source.text[range.or(syntax.options.default_type)?].trim())
    }

    /// Those of its alternative; for the left side, those of the whole rule.
    pub(crate) fn references(self) -> impl Iterator<Item = &'a Reference> {
        let alternatives = match self.target {
            Target::Lhs => self.source.syntax.alternatives_of(self.alternative.rule),
            _ => std::slice::from_ref(self.alternative),
        };
        alternatives.iter().flat_map(references).filter(move |it| it.target == self.target)
    }
}

/// The `%destructor` or its like that holds `offset`. Its code runs for the symbols that it lists.
pub(crate) fn handler_at(analysis: &Analysis, offset: TextSize) -> Option<&Declaration> {
    analysis.syntax().declaration_at(offset).filter(|it| it.kind == DeclarationKind::SymbolList)
}
