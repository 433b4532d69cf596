//! The uses of values in a rule's function: `p[2]`, and for SLY `p.expr0`.

use std::ops::Range;

use rustc_hash::FxHashMap;
use text_size::{TextRange, TextSize};

use super::Reader;
use super::host::Library;
use super::python::{Function, Kind};
use super::rules::Written;
use crate::{
    Action, Element, ElementKind, ProblemKind, Reference, ReferenceForm, Role, Severity, SymbolId,
    Target,
};

/// What SLY's `p` has of its own.
const ATTRIBUTES: [&str; 3] = ["lineno", "index", "end"];
/// With one of these, the code may run only for some of its alternatives.
const GUARDS: [&str; 7] = ["if", "try", "len", "match", "and", "or", "while"];

impl Reader<'_, '_> {
    /// Checks the code against all its alternatives. It becomes the action of one that stands alone.
    pub(super) fn attach_action(
        &mut self,
        function: &Function,
        all: &mut [Written],
        code: Range<usize>,
    ) {
        if code.is_empty() {
            return;
        }
        let (source, uses) = (self.source, self.uses_of_parameter(function, code.clone()));
        let has = |words: &[&str]| code.clone().any(|it| words.contains(&source.text(it)));
        let lengths = all.iter().map(|it| it.terms.len());
        let (Some(shortest), Some(longest)) = (lengths.clone().min(), lengths.max()) else {
            return;
        };
        let limit = match (has(&["len", "try"]), has(&GUARDS)) {
            (true, _) => usize::MAX,
            (_, true) => longest,
            _ => shortest,
        };
        let is_indexed = |&&it: &&usize| source.text(it + 1) == "[" && source.text(it + 3) == "]";
        let indexed = uses.iter().filter(is_indexed);
        let references: Vec<_> =
            indexed.filter_map(|&it| self.numbered(it, limit, shortest..longest)).collect();
        if self.host.library == Library::Sly {
            let members = uses
                .iter()
                .filter(|&&it| source.text(it + 1) == "." && source.is(it + 2, Kind::Word));
            self.named(members.map(|it| it + 2), all, has(&["hasattr", "try", "len"]));
        }
        if let [only] = all {
            let code = source.cover(&code);
            let kind = ElementKind::Action(Action { code, symbol: None, references });
            only.elements.push(Element { kind, range: code, label: None });
        }
    }

    /// The tokens that name the function's `p`. None if the code gives that name another value.
    fn uses_of_parameter(&self, function: &Function, code: Range<usize>) -> Vec<usize> {
        let source = self.source;
        let last = self.outline.scopes[function.scope].arguments.last();
        let name = last.map_or("", |it| source.text(it.start));
        let uses: Vec<_> =
            code.filter(|&it| source.text(it) == name && source.before(it) != ".").collect();
        let rebinds = |&it: &usize| {
            matches!(source.text(it + 1), "=" | "in" | ":=")
                || matches!(source.before(it), "for" | "lambda" | "as")
        };
        let has_inner_function = !self.outline.scopes[function.scope].functions.is_empty();
        if has_inner_function || uses.iter().any(rebinds) { Vec::new() } else { uses }
    }

    /// The `p[n]` at `token`, where `limit` symbols can be counted on.
    fn numbered(&mut self, token: usize, limit: usize, lengths: Range<usize>) -> Option<Reference> {
        let source = self.source;
        let number: usize = source.text(token + 2).parse().ok()?;
        let (range, key) = (source.cover(&(token..token + 4)), source.range(token + 2));
        let index = number.checked_sub(usize::from(self.host.library == Library::Ply));
        if index.is_some_and(|it| it >= limit) && !self.cursor.builder.syntax.damaged {
            let subject = match lengths.is_empty() {
                true => "the alternative",
                false if limit == lengths.end => "the longest alternative",
                false => "one alternative",
            };
            let symbols = if limit == 1 { "symbol" } else { "symbols" };
            let from =
                if self.host.library == Library::Sly { ", and SLY counts from 0" } else { "" };
            let message = format!(
                "`{}[{number}]` will raise IndexError: {subject} has {limit} {symbols}{from}",
                source.text(token)
            );
            self.cursor.builder.report(
                Severity::Warning,
                ProblemKind::ValueOutOfRange,
                range,
                message,
            );
        }
        let (form, target) = match index {
            None => (ReferenceForm::Result, Target::Lhs),
            Some(index) if index < lengths.end => {
                (ReferenceForm::Number, Target::Element(index as u32))
            }
            Some(_) => (ReferenceForm::Number, Target::Unresolved),
        };
        Some(Reference { key, form, ..Reference::by_label(range, target) })
    }

    /// Each `p.name` is a mention of its symbol, so that a rename reaches it. A symbol that an
    /// alternative holds several times goes by `name0`, `name1` and so on.
    fn named(&mut self, members: impl Iterator<Item = usize>, all: &[Written], is_guarded: bool) {
        let syntax = &self.cursor.builder.syntax;
        let mut names: FxHashMap<String, SymbolId> = FxHashMap::default();
        let first =
            all.iter().find_map(Written::symbols).map_or(TextSize::new(u32::MAX), |it| it.start());
        let count = syntax
            .occurrences
            .iter()
            .rev()
            .take_while(|it| it.range.start() >= first || it.role != Role::Use)
            .count();
        let mut uses = syntax.occurrences[syntax.occurrences.len() - count..]
            .iter()
            .filter(|it| it.role == Role::Use)
            .peekable();
        for range in all.iter().filter_map(Written::symbols) {
            let mut counts: FxHashMap<SymbolId, usize> = FxHashMap::default();
            while let Some(mention) = uses.next_if(|it| it.range.start() < range.end()) {
                *counts.entry(mention.symbol).or_default() += 1;
            }
            for (symbol, count) in counts {
                let name = &syntax[symbol].name;
                let spell =
                    |number| if count == 1 { name.clone() } else { format!("{name}{number}") };
                names.extend((0..count).map(|number| (spell(number), symbol)));
            }
        }
        // Inside brackets, SLY's names follow rules of their own.
        let is_plain = all.iter().flat_map(|it| &it.elements).all(|it| it.symbol().is_some());
        for member in members {
            let (name, range) = (self.source.text(member), self.source.range(member));
            let builder = &mut self.cursor.builder;
            if let Some(&symbol) = names.get(name) {
                let length = TextSize::of(&builder.syntax[symbol].name);
                builder.occurs(symbol, TextRange::at(range.start(), length), Role::Mention);
            } else if is_plain
                && !is_guarded
                && !name.starts_with('_')
                && !ATTRIBUTES.contains(&name)
            {
                let why = match names.contains_key(&format!("{name}0")) {
                    true => format!("there are several, so write `{name}0` or `{name}1`"),
                    false => "no symbol of this rule goes by that name".to_owned(),
                };
                let message = format!("`{name}` will raise AttributeError: {why}");
                builder.report(Severity::Warning, ProblemKind::InvalidReference, range, message);
            }
        }
    }
}
