//! What the rules of PLY and SLY share: their symbols, `%prec`, and their place in the model.

use std::ops::Range;

use text_size::{TextRange, TextSize};

use super::Reader;
use super::host::Library;
use super::python::{Function, Word};
use crate::expand::{Branch, Term};
use crate::scan::unquoted;
use crate::{
    Alternative, AlternativeId, Element, ElementKind, ProblemKind, Role, Rule, RuleId, SymbolId,
    SymbolKind, TokenKind,
};

/// One alternative of a function.
pub(super) struct Written {
    pub(super) lhs: SymbolId,
    /// The left side, where it is written before this alternative.
    head: Option<TextRange>,
    opener: TextRange,
    /// The end of its line or its string.
    end: TextSize,
    pub(super) terms: Vec<Term>,
    pub(super) elements: Vec<Element>,
    /// The operand and the whole annotation.
    prec: Option<(SymbolId, TextRange)>,
}

impl Written {
    pub(super) fn new(
        lhs: SymbolId,
        head: Option<TextRange>,
        opener: TextRange,
        end: TextSize,
    ) -> Self {
        Self { lhs, head, opener, end, terms: Vec::new(), elements: Vec::new(), prec: None }
    }

    pub(super) fn push(&mut self, symbol: SymbolId, range: TextRange) {
        self.terms.push(Term::symbol(symbol, range));
        self.elements.push(Element { kind: ElementKind::Symbol(symbol), range, label: None });
    }

    /// Its symbols, if it has any.
    pub(super) fn symbols(&self) -> Option<TextRange> {
        self.terms.iter().map(|it| it.range).reduce(TextRange::cover)
    }
}

impl Reader<'_, '_> {
    pub(super) fn left_side(&mut self, word: Word) -> SymbolId {
        let symbol = self.plain_symbol(word, Role::Definition);
        self.cursor.define(&Term::symbol(symbol, word.range), false);
        symbol
    }

    /// A name, or one character in quotes.
    pub(super) fn plain_symbol(&mut self, Word { text, range }: Word, role: Role) -> SymbolId {
        let library = self.host.library;
        let is_quoted =
            text.len() > 1 && text.starts_with(['\'', '"']) && text.ends_with(&text[..1]);
        let character = match library {
            Library::Ply => unquoted(text).filter(|_| is_quoted),
            Library::Sly => is_quoted.then(|| text[1..text.len() - 1].to_owned()),
        };
        if let Some(character) = character {
            let symbol = self.symbol(&character, range, role);
            if character.chars().count() > 1 {
                let message =
                    "a literal can only be one character; a longer token needs a name in `tokens`";
                self.cursor.refuse(ProblemKind::InvalidLiteral, range, message);
                self.cursor.builder.syntax.damaged = true;
            } else if self.cursor.builder.syntax[symbol].kind != SymbolKind::Nonterminal {
                self.make_literal(symbol, &character);
                self.cursor.builder.syntax[symbol].kind = SymbolKind::Terminal;
            }
            return symbol;
        }
        let is_legal = match library {
            Library::Ply => {
                text.chars().all(|it| it.is_ascii_alphanumeric() || it == '_' || it == '-')
            }
            Library::Sly => text != "|",
        };
        if !is_legal {
            self.illegal_name(Word { text, range });
        }
        self.symbol(text, range, role)
    }

    fn illegal_name(&mut self, Word { text, range }: Word) {
        let message = match (text, self.host.library) {
            ("|", Library::Sly) => "each alternative needs a string of its own in `@_(…)`",
            _ if text.starts_with('|') => "`|` must start a line, and have a space after it",
            _ if text.starts_with('#') => "a docstring with rules cannot hold a comment",
            _ if text.chars().count() == 1 => "a literal token needs quotes around it",
            _ => "a name can hold only letters, digits, `_` and `-`, and needs spaces around it",
        };
        // One slip often spoils the rest of its line.
        let builder = &mut self.cursor.builder;
        let earlier =
            builder.syntax.problems.last().filter(|it| it.kind == ProblemKind::SyntaxError);
        let last_slip = std::mem::replace(&mut self.last_slip, range.end());
        let from = earlier.map(|it| usize::from(it.range.end().max(last_slip)));
        let gap = from.and_then(|it| builder.text.get(it..usize::from(range.start())));
        if gap.is_none_or(|it| it.contains(['\n', '\r'])) {
            builder.syntax_error(range, message);
        }
    }

    /// Takes `%prec NAME` off the end of the words.
    pub(super) fn without_prec<'w>(
        &mut self,
        words: &'w [Word<'w>],
        written: &mut Written,
    ) -> &'w [Word<'w>] {
        let Some(at) = words.iter().position(|it| it.text == "%prec") else { return words };
        self.mark(TokenKind::Directive, words[at].range);
        match words[at..] {
            [keyword, operand] => {
                let token = self.plain_symbol(operand, Role::Prec);
                written.prec = Some((token, keyword.range.cover(operand.range)));
            }
            _ => {
                _ = self
                    .cursor
                    .builder
                    .syntax_error(words[at].range, "`%prec` and one name must end the alternative")
            }
        }
        &words[..at]
    }

    /// Records the alternatives of a function, whose `code` is the action of them all.
    pub(super) fn end_function(
        &mut self,
        function: &Function,
        mut all: Vec<Written>,
        code: Range<usize>,
    ) {
        self.attach_action(function, &mut all, code);
        let (is_shared, name) = (all.len() > 1, self.source.range(function.name));
        let is_sly = self.host.library == Library::Sly;
        let starts_rule = |at: usize, it: &Written| {
            at == 0 || it.head.is_some() || is_sly && all[at - 1].head.is_some()
        };
        let starts: Vec<bool> =
            all.iter().enumerate().map(|(at, it)| starts_rule(at, it)).collect();
        let is_one_rule = starts.iter().filter(|it| **it).count() == 1;
        for (written, starts_rule) in all.into_iter().zip(starts) {
            let syntax = &mut self.cursor.builder.syntax;
            if starts_rule {
                let name = written.head.unwrap_or(if is_one_rule { name } else { written.opener });
                let range = if is_one_rule { self.source.cover(&function.tokens) } else { name };
                let alternatives = syntax.alternatives.len()..syntax.alternatives.len();
                syntax.rules.push(Rule {
                    lhs: written.lhs,
                    name,
                    label: None,
                    range,
                    alternatives,
                });
            }
            self.end_alternative(written, is_shared);
        }
    }

    fn end_alternative(&mut self, written: Written, is_shared: bool) {
        let place = written.symbols().unwrap_or(written.opener);
        let Written { lhs, opener, end, terms, elements, prec, .. } = written;
        let shape = (lhs, terms.iter().map(|it| it.head).collect());
        let first = *self.shapes.entry(shape).or_insert(place);
        if first != place && !self.cursor.builder.syntax.damaged {
            let message = format!(
                "{} refuses an alternative that is written twice",
                self.host.library.title()
            );
            self.cursor
                .refuse(ProblemKind::Redeclaration, place, message)
                .also(first, "first here");
        }
        let syntax = &mut self.cursor.builder.syntax;
        let parts = elements.iter().map(|it| it.range).chain(prec.map(|it| it.1));
        let range = parts.reduce(TextRange::cover).unwrap_or(TextRange::empty(opener.end()));
        let extent = TextRange::new(opener.end(), end.max(range.end()));
        let (id, rule) =
            (AlternativeId::new(syntax.alternatives.len()), RuleId::new(syntax.rules.len() - 1));
        syntax[rule].range = syntax[rule].range.cover(opener.cover(range));
        syntax[rule].alternatives.end += 1;
        let (annotation, operand) = (prec.map(|it| it.1), prec.map(|it| it.0));
        let alternative = Alternative {
            rule,
            opener,
            range,
            extent,
            elements,
            empty_marker: None,
            prec: annotation,
            annotated: is_shared,
        };
        syntax.alternatives.push(alternative);
        if syntax[lhs].kind == SymbolKind::Nonterminal {
            let branch =
                Branch { alternative: Some(id), prec: operand, ..Branch::new(terms, place) };
            self.branches.push((lhs, branch));
        }
    }
}
