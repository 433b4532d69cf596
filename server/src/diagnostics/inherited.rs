//! `$0` and `$-n`, which reach below their rule. The automaton tells what can lie there.

use grammar_syntax::{Origin, Reference, SymbolId, Target};
use lr_analysis::{Beneath, Symbol};
use rustc_hash::FxHashMap;
use text_size::TextRange;

use super::{Code, Diagnostic, MAX_DIAGNOSTICS, Severity};
use crate::db::names::Names;
use crate::db::{Analysis, definitions};
use crate::markup::{Page, Prose};
use crate::phrases;
use crate::rewrite::value::Value;
use crate::rewrite::{self, Source};

const MOST_SHOWN: usize = 12;

pub(crate) struct Stack<'a> {
    analysis: &'a Analysis,
    names: Names<'a>,
    homes: Vec<Option<TextRange>>,
    mid_rule_actions: FxHashMap<SymbolId, Value<'a>>,
}

impl<'a> Stack<'a> {
    pub(crate) fn of(analysis: &'a Analysis) -> Option<Self> {
        let names = analysis.automaton().and_then(|_| Names::of(analysis)).ok()?;
        let source = Source::of(analysis);
        let mid_rule_actions = names.syntax.alternatives.iter().flat_map(|alternative| {
            alternative.elements.iter().zip(0..).filter_map(move |(element, index)| {
                let value = Value { source, alternative, target: Target::Element(index) };
                Some((element.action()?.symbol?, value))
            })
        });
        let (homes, mid_rule_actions) =
            (definitions::homes(names.syntax), mid_rule_actions.collect());
        Some(Self { analysis, names, homes, mid_rule_actions })
    }

    /// `None` for a value in the rule itself, and past the budget.
    pub(crate) fn below(&self, value: Value) -> Option<&'a Beneath> {
        let Target::Below(depth) = value.target else { return None };
        let lhs = self.names.lowered.symbol(value.rule().lhs)?;
        self.analysis.poll();
        self.analysis.beneath(lhs, depth)
    }

    pub(crate) fn name(&self, symbol: Symbol) -> &'a str {
        let symbol = &self.names.syntax[self.names.lowered.id(symbol)];
        if symbol.origin == Origin::MidRuleAction { "{…}" } else { &symbol.name }
    }

    fn value_type(&self, symbol: Symbol) -> Option<&'a str> {
        let id = self.names.lowered.id(symbol);
        match self.mid_rule_actions.get(&id) {
            Some(action) => action.value_type(),
            None => Source::of(self.analysis).type_of_symbol(id),
        }
    }

    fn place(&self, symbol: Symbol) -> Option<TextRange> {
        let id = self.names.lowered.id(symbol);
        self.mid_rule_actions.get(&id).map_or(self.homes[id.index()], |it| it.place())
    }

    pub(crate) fn describe(&self, value: Value) -> Option<Page> {
        let below = self.below(value)?;
        let entry = |&symbol: &Symbol| {
            let name = match self.place(symbol) {
                Some(place) => Prose::default().link(self.name(symbol), place),
                None => Prose::default().code(self.name(symbol)),
            };
            match self.value_type(symbol) {
                Some(value_type) => name.text(" of type ").code(value_type),
                None => name,
            }
        };
        let mut entries: Vec<Prose> = below.symbols.iter().take(MOST_SHOWN).map(entry).collect();
        if let hidden @ 1.. = below.symbols.len() - entries.len() {
            entries.push(phrases::count(hidden, "more symbol").into());
        }
        if below.can_be_missing {
            entries.push("nothing, at the start of the input".into());
        }
        let mut page = Page::default();
        page.paragraph(if entries.is_empty() {
            "The parser never reaches this rule."
        } else {
            "It can be:"
        });
        page.bullets(entries);
        Some(page)
    }

    fn doubt(&self, value: Value, reference: &Reference) -> Option<Diagnostic> {
        let (below, text) = (self.below(value)?, self.analysis.text());
        let written = &text[reference.range];
        let warning = |message| {
            Diagnostic::new(Code::INHERITED_VALUE, Severity::Warning, reference.range, message)
        };
        if below.can_be_missing {
            let message = format!(
                "`{written}` can refer to nothing: this rule can come too early in the input."
            );
            return Some(warning(message));
        }
        let mut typed = below.symbols.iter().filter_map(|&it| Some((it, self.value_type(it)?)));
        let having =
            |(symbol, value_type)| format!("`{}`, of type `{value_type}`", self.name(symbol));
        let (message, culprits) = match reference.tag.map(|it| text[it].trim()) {
            Some(tag) => {
                let other = typed.find(|&(_, value_type)| value_type != tag)?;
                (
                    format!("`{written}` is taken as `{tag}`, but it can be {}.", having(other)),
                    vec![other],
                )
            }
            None => {
                let first = typed.next()?;
                let other = typed.find(|it| it.1 != first.1)?;
                (
                    format!("`{written}` can be {}, or {}.", having(first), having(other)),
                    vec![first, other],
                )
            }
        };
        let related =
            culprits.into_iter().filter_map(|it| Some((self.place(it.0)?.into(), having(it))));
        Some(Diagnostic { related: related.collect(), ..warning(message) })
    }
}

pub(crate) fn check(analysis: &Analysis, found: &mut Vec<Diagnostic>) {
    let source = Source::of(analysis);
    let inherited = source.syntax.alternatives.iter().flat_map(|alternative| {
        rewrite::references(alternative)
            .filter(|it| matches!(it.target, Target::Below(_)) && !it.is_location)
            .map(move |it| (Value { source, alternative, target: it.target }, it))
    });
    let mut inherited = inherited.take(MAX_DIAGNOSTICS).peekable();
    if let Some(stack) = inherited.peek().and_then(|_| Stack::of(analysis)) {
        found.extend(inherited.filter_map(|(value, reference)| stack.doubt(value, reference)));
    }
}
