//! SLY's rules: the strings of `@_('a b', 'c')` above a method, which is named for the left side.

use text_size::TextRange;

use super::Reader;
use super::host::is_rule_decorator;
use super::python::{Function, Text, Word};
use super::rules::Written;
use crate::expand::{Branch, MAX_NESTING, Term};
use crate::{AlternativeId, ElementKind, Origin, Role, SymbolId, SymbolKind, TokenKind};

/// A name for brackets shows this many of the symbols in them.
const MOST_NAMED: usize = 4;

/// What the symbols of one string belong to.
#[derive(Clone, Copy)]
struct Place<'a> {
    text: &'a Text,
    lhs: SymbolId,
    alternative: AlternativeId,
    /// Only then does SLY read `A|B` as a choice.
    has_brackets: bool,
}

impl Reader<'_, '_> {
    pub(super) fn decorator_rules(&mut self, function: &Function) {
        let source = self.source;
        let decorators = function.decorators.iter().filter(|it| is_rule_decorator(source, it));
        let name = Word { text: source.text(function.name), range: source.range(function.name) };
        let (mut alternatives, mut own) = (Vec::new(), None);
        for argument in decorators.flat_map(|it| source.split(source.inside(it.start + 1), ",")) {
            let Some(text) = Text::of(source, argument) else {
                self.is_computed(name.range, "the program computes the rules of this method");
                continue;
            };
            let (words, start) = (text.words(&text.value), TextRange::empty(text.inside.start()));
            let (mut written, symbols) = match &words[..] {
                [head, colon, symbols @ ..] if matches!(colon.text, ":" | "::=") => {
                    self.mark(TokenKind::Defines, colon.range);
                    (
                        Written::new(
                            self.left_side(*head),
                            Some(head.range),
                            colon.range,
                            text.inside.end(),
                        ),
                        symbols,
                    )
                }
                symbols => {
                    let lhs = *own.get_or_insert_with(|| self.left_side(name));
                    (Written::new(lhs, None, start, text.inside.end()), symbols)
                }
            };
            let alternative = AlternativeId::new(
                self.cursor.builder.syntax.alternatives.len() + alternatives.len(),
            );
            let has_brackets = symbols.iter().any(|it| matches!(it.text, "[" | "{"));
            let place = Place { text: &text, lhs: written.lhs, alternative, has_brackets };
            let mut rest = self.without_prec(symbols, &mut written);
            while let Some(term) = self.term(&mut rest, place, 0) {
                written.push(term.head, term.range);
                let is_helper =
                    matches!(self.cursor.builder.syntax[term.head].origin, Origin::InstanceOf(_));
                if let Some(element) = written.elements.last_mut().filter(|_| is_helper) {
                    element.kind = ElementKind::Compound;
                }
            }
            alternatives.push(written);
        }
        self.end_function(function, alternatives, function.body(source));
    }

    /// Takes a symbol, a choice, or all that stands in a pair of brackets.
    fn term(&mut self, rest: &mut &[Word], place: Place, depth: usize) -> Option<Term> {
        let word = *rest.split_off_first()?;
        let closer = match word.text {
            "[" if depth < MAX_NESTING => "]",
            "{" if depth < MAX_NESTING => "}",
            text if place.has_brackets
                && text.contains('|')
                && !text.starts_with(['|', '\'', '"']) =>
            {
                return Some(self.choice(word, place));
            }
            _ => return Some(Term::symbol(self.plain_symbol(word, Role::Use), word.range)),
        };
        let mut terms = Vec::new();
        while rest.first().is_some_and(|it| it.text != closer) {
            terms.extend(self.term(rest, place, depth + 1));
        }
        let end = rest.split_off_first().map_or(word.range, |it| it.range);
        if end == word.range {
            let message =
                format!("this `{}` is never closed by a `{closer}` between spaces", word.text);
            self.cursor.builder.syntax_error(word.range, message);
        }
        [word.range, end].into_iter().for_each(|it| self.mark(TokenKind::Punctuation, it));
        let (names, range) = (self.names_of(&terms, " "), word.range.cover(end));
        let whole = self.helper(format!("{} {names} {closer}", word.text), range, place);
        if closer == "]" {
            self.define_helper(&whole, [terms, Vec::new()], place);
            return Some(whole);
        }
        let items = self.helper(format!("({names})+"), range, place);
        let item = self.helper(format!("({names})"), range, place);
        self.define_helper(&whole, [vec![items.clone()], Vec::new()], place);
        self.define_helper(&items, [vec![items.clone(), item.clone()], vec![item.clone()]], place);
        self.define_helper(&item, [terms], place);
        Some(whole)
    }

    fn choice(&mut self, word: Word, place: Place) -> Term {
        let parts = word.text.split('|').filter(|it| !it.is_empty()).map(|it| place.text.word(it));
        let terms: Vec<_> =
            parts.map(|it| Term::symbol(self.plain_symbol(it, Role::Use), it.range)).collect();
        let whole = self.helper(self.names_of(&terms, "|"), word.range, place);
        self.define_helper(&whole, terms.into_iter().map(|it| vec![it]), place);
        whole
    }

    fn names_of(&self, terms: &[Term], separator: &str) -> String {
        let name = |term: &Term| match &self.cursor.builder.syntax[term.head] {
            long if long.name.len() > 40 => "…",
            symbol => symbol.name.as_str(),
        };
        let mut names: Vec<&str> = terms.iter().take(MOST_NAMED).map(name).collect();
        names.extend((terms.len() > MOST_NAMED).then_some("…"));
        names.join(separator)
    }

    /// SLY makes new nonterminals each time, so brackets that look the same can conflict.
    fn helper(&mut self, name: String, range: TextRange, place: Place) -> Term {
        let count = self
            .helpers
            .entry(name.clone())
            .or_insert(usize::from(self.symbols.contains_key(&name)));
        *count += 1;
        let name = if *count == 1 { name } else { format!("{name}#{count}") };
        let origin = Origin::InstanceOf(place.lhs);
        Term::symbol(self.cursor.builder.add_symbol(name, SymbolKind::Nonterminal, origin), range)
    }

    fn define_helper(
        &mut self,
        lhs: &Term,
        sides: impl IntoIterator<Item = Vec<Term>>,
        place: Place,
    ) {
        let branch = |terms| Branch {
            alternative: Some(place.alternative),
            ..Branch::new(terms, lhs.range)
        };
        self.branches.extend(sides.into_iter().map(|it| (lhs.head, branch(it))));
    }
}
