//! Rewriting rules as text, for conflict fixes and refactorings.
//!
//! A rewrite keeps the language, every comment and what each `$n` stands for, or it gives a
//! [`Refusal`]. What it does to the tables is found out afterwards, by a trial.

mod code;
mod convert;
mod declarations;
mod difference;
mod extract;
mod factor;
mod inline;
mod layout;
mod list;
mod merge;
mod names;
mod postpone;
mod separate;
mod steps;
#[cfg(test)]
mod tests;
mod transformed;
pub(crate) mod value;
mod values;

use std::ops::Range;

use grammar_syntax::{
    Action, Alternative, AlternativeId, Edit, Element, ElementKind, Origin, Production, Spelling,
    SymbolId, SymbolKind, Syntax, TextRange, TextSize, Token,
};

pub(crate) use self::convert::{Target, convert};
pub(crate) use self::difference::{difference, joined};
pub(crate) use self::inline::Timing;
pub(crate) use self::names::MACROS;
pub(crate) use self::steps::{Caveat, Rewriting};
pub(crate) use self::transformed::Rewritten;
pub(crate) use self::values::references;
use crate::db::Analysis;

/// Why a rewrite is not offered, as a sentence for the user.
pub(crate) type Refusal = &'static str;

/// A file and its model.
#[derive(Clone, Copy)]
pub(crate) struct Source<'a> {
    pub(crate) text: &'a str,
    pub(crate) syntax: &'a Syntax,
}

impl<'a> Source<'a> {
    pub(crate) fn of(analysis: &'a Analysis) -> Self {
        Self { text: analysis.text(), syntax: analysis.syntax() }
    }

    pub(crate) fn spelling(self) -> &'static Spelling {
        &self.syntax.dialect.generator().spelling
    }

    pub(crate) fn lhs(self, alternative: &Alternative) -> SymbolId {
        self.syntax[alternative.rule].lhs
    }

    pub(crate) fn alternatives(self) -> impl Iterator<Item = (AlternativeId, &'a Alternative)> {
        self.syntax
            .alternatives
            .iter()
            .enumerate()
            .map(|(index, it)| (AlternativeId::new(index), it))
    }

    /// The alternatives of all the symbol's rules.
    pub(crate) fn definition(self, symbol: SymbolId) -> impl Iterator<Item = &'a Alternative> {
        let rules = self.syntax.rules.iter().filter(move |rule| rule.lhs == symbol);
        rules.flat_map(move |rule| &self.syntax.alternatives[rule.alternatives.clone()])
    }

    /// The production that an alternative stands for, or the first of several.
    fn production(self, alternative: &Alternative) -> Option<&'a Production> {
        self.syntax.productions.iter().find(|it| {
            it.alternative.is_some_and(|id| std::ptr::eq(&self.syntax[id], alternative))
                && self.syntax[it.lhs].origin != Origin::MidRuleAction
        })
    }

    /// The token whose precedence the alternative takes, if it has one.
    fn ranking_token(self, alternative: &Alternative) -> Option<SymbolId> {
        self.production(alternative)?.precedence.filter(|&it| self.syntax[it].precedence.is_some())
    }

    /// The alternative, with the head of its rule if it has that to itself.
    fn whole(self, alternative: &Alternative) -> TextRange {
        let rule = &self.syntax[alternative.rule];
        if rule.label.is_some() && rule.alternatives.len() == 1 {
            rule.range
        } else {
            alternative.range
        }
    }

    /// A symbol as the file writes it in rules.
    pub(crate) fn written(self, symbol: SymbolId) -> &'a str {
        let last = self.syntax.occurrences.iter().rfind(|it| it.symbol == symbol);
        last.map_or(&self.syntax[symbol].name, |it| &self.text[it.range])
    }

    /// `wish`, or that with a number, if the dialect allows it and no symbol has it.
    pub(crate) fn fresh_name(self, wish: &str, kind: SymbolKind) -> Option<String> {
        let taken: rustc_hash::FxHashSet<&str> =
            self.syntax.symbols.iter().map(|it| it.name.as_str()).collect();
        let mut names = [wish.to_owned()].into_iter().chain((2..).map(|n| format!("{wish}{n}")));
        let name = names.find(|name| !taken.contains(name.as_str()))?;
        (self.syntax.dialect.generator().is_name)(&name, kind).then_some(name)
    }

    pub(crate) fn tokens_in(self, range: TextRange) -> &'a [Token] {
        let tokens = &self.syntax.tokens;
        let before = |offset| tokens.partition_point(|it| it.range.start() < offset);
        &tokens[before(range.start())..before(range.end())]
    }

    /// The text of `range` after the edits, which lie within it and do not overlap.
    pub(crate) fn patched(self, range: TextRange, edits: &[Edit]) -> String {
        let mut edits: Vec<&Edit> = edits.iter().collect();
        edits.sort_by_key(|edit| (edit.range.start(), edit.range.end()));
        let (mut text, mut done) = (String::new(), range.start());
        for edit in edits {
            text.push_str(&self.text[TextRange::new(done, edit.range.start())]);
            text.push_str(&edit.text);
            done = edit.range.end();
        }
        text + &self.text[TextRange::new(done, range.end())]
    }
}

pub(crate) fn replace(range: TextRange, text: impl Into<String>) -> Edit {
    Edit { range, text: text.into() }
}

pub(crate) fn insert(offset: TextSize, text: impl Into<String>) -> Edit {
    replace(TextRange::empty(offset), text)
}

fn ensure(condition: bool, refusal: Refusal) -> Result<(), Refusal> {
    if condition { Ok(()) } else { Err(refusal) }
}

/// The elements that are on the parser's stack: all but a final action.
pub(crate) fn body(alternative: &Alternative) -> &[Element] {
    let elements = &alternative.elements;
    &elements[..elements.len() - usize::from(final_action(alternative).is_some())]
}

pub(crate) fn final_action(alternative: &Alternative) -> Option<&Action> {
    alternative.elements.last().and_then(Element::action).filter(|it| it.symbol.is_none())
}

pub(crate) fn symbol(element: &Element) -> Option<SymbolId> {
    match element.kind {
        ElementKind::Symbol(symbol) => Some(symbol),
        _ => None,
    }
}

/// From the first of these elements to the last. There is at least one.
fn span(elements: &[Element], indices: Range<usize>) -> TextRange {
    elements[indices.start].range.cover(elements[indices.end - 1].range)
}
