//! Colours by meaning. Target-language code is left to the editor, but for its references.

use grammar_syntax::{Occurrence, Origin, Role, SymbolKind, Syntax, Token, TokenKind};
use text_size::{TextRange, TextSize};

use crate::db::Analysis;
use crate::rewrite::{self, Source};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Class {
    Token,
    Nonterminal,
    Macro,
    Parameter,
    /// A label, or a reference in an action.
    Value,
    Type,
    Keyword,
    Literal,
    Number,
    Comment,
}

#[derive(Clone, Copy)]
pub(crate) struct Span {
    pub(crate) range: TextRange,
    pub(crate) class: Class,
    pub(crate) declares: bool,
    pub(crate) is_built_in: bool,
}

impl Span {
    fn new(range: TextRange, class: Class) -> Self {
        Self { range, class, declares: false, is_built_in: false }
    }
}

/// Those that meet `range`, in order. None overlaps another or passes the end of a line.
pub(crate) fn spans(analysis: &Analysis, range: TextRange) -> Vec<Span> {
    let Source { text, syntax } = Source::of(analysis);
    let symbols = syntax.occurrences.iter().filter_map(|it| of_symbol(text, syntax, it));
    let elements = syntax.alternatives.iter().flat_map(|it| &it.elements);
    let labels =
        syntax.rules.iter().filter_map(|it| it.label).chain(elements.filter_map(|it| it.label));
    let references = syntax.alternatives.iter().flat_map(rewrite::references).map(|it| it.range);
    let values = labels.chain(references).map(|it| Span::new(it, Class::Value));
    let all = symbols.chain(values).chain(syntax.tokens.iter().filter_map(of_token));
    let mut spans: Vec<Span> = all.filter(|it| it.range.intersect(range).is_some()).collect();
    // The sort is stable, so of two that start together the more telling one stays.
    spans.sort_by_key(|it| it.range.start());
    spans.dedup_by(|later, earlier| later.range.start() < earlier.range.end());
    spans.into_iter().flat_map(|it| by_line(text, it)).collect()
}

fn of_symbol(text: &str, syntax: &Syntax, mention: &Occurrence) -> Option<Span> {
    let symbol = &syntax[mention.symbol];
    let class = match symbol.kind {
        SymbolKind::Terminal if text[mention.range].starts_with(['\'', '"']) => Class::Literal,
        SymbolKind::Terminal => Class::Token,
        SymbolKind::Nonterminal => Class::Nonterminal,
        SymbolKind::Macro => Class::Macro,
        SymbolKind::Parameter => Class::Parameter,
        _ => return None,
    };
    let declares = matches!(mention.role, Role::Definition | Role::Declaration);
    Some(Span {
        range: mention.range,
        class,
        declares,
        is_built_in: symbol.origin == Origin::BuiltIn,
    })
}

fn of_token(token: &Token) -> Option<Span> {
    let class = match token.kind {
        TokenKind::Directive | TokenKind::SectionMark => Class::Keyword,
        TokenKind::Tag => Class::Type,
        TokenKind::Literal => Class::Literal,
        TokenKind::Number => Class::Number,
        TokenKind::Comment | TokenKind::Inactive => Class::Comment,
        _ => return None,
    };
    Some(Span::new(token.range, class))
}

pub(super) fn by_line(text: &str, span: Span) -> impl Iterator<Item = Span> {
    let mut next = span.range.start();
    text[span.range].split_inclusive(['\r', '\n']).filter_map(move |line| {
        let range = TextRange::at(next, TextSize::of(line.trim_end()));
        next += TextSize::of(line);
        (!range.is_empty()).then_some(Span { range, ..span })
    })
}
