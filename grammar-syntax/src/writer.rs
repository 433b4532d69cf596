//! The edits of fixes, for the dialects that a [`Spelling`](crate::Spelling) cannot describe: those
//! with commas in their lists, numbers on their levels, or a grammar inside a program.

use text_size::{TextRange, TextSize};

use crate::scan::{line_end, run_end};
use crate::{
    Alternative, AlternativeId, Associativity, Declaration, DeclarationKind, Edit, Occurrence,
    Role, Rule, SymbolId, SymbolKind, Syntax,
};

/// Turns a change into edits of a file's text, or gives `None` if the dialect cannot say it.
pub type Writer = fn(&str, &Syntax, Change) -> Option<Vec<Edit>>;

/// What a fix wants of a file. Symbols are given as rules write them.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Change<'a> {
    /// Declare a new token or nonterminal. Where none needs a declaration, there are no edits.
    Declare(&'a str, SymbolKind),
    /// Take a symbol out of a declaration that lists it.
    Unlist(&'a Declaration, SymbolId),
    /// Add precedence levels, the loosest first, just tighter than this level. Level 0 is below all.
    AddLevels(&'a [(Associativity, Vec<String>)], u32),
    /// Add tokens to the level that this declares.
    JoinLevel(&'a Declaration, &'a [String]),
    /// Give an alternative the precedence of a token.
    TakePrecedence(&'a Alternative, &'a str),
    /// Put the alternatives of one rule on levels of their own, the loosest first.
    RankAlternatives(&'a [(Associativity, Vec<AlternativeId>)]),
    /// Add an empty rule for a new nonterminal, below this one.
    AddEmptyRule(&'a Rule, &'a str),
}

/// A file, with what all writers ask of its layout.
#[derive(Clone, Copy)]
pub(crate) struct Page<'a> {
    pub(crate) text: &'a str,
    pub(crate) syntax: &'a Syntax,
}

pub(crate) fn insert(offset: TextSize, text: String) -> Edit {
    Edit { range: TextRange::empty(offset), text }
}

impl<'a> Page<'a> {
    pub(crate) fn line_break(self) -> &'static str {
        let rest = &self.text[line_end(self.text.as_bytes(), 0)..];
        ["\r\n", "\r"].into_iter().find(|it| rest.starts_with(it)).unwrap_or("\n")
    }

    fn line_start(self, offset: TextSize) -> usize {
        self.text[..offset.into()].rfind(['\n', '\r']).map_or(0, |it| it + 1)
    }

    /// A line break, and the blanks with which the line of `offset` starts.
    pub(crate) fn new_line_like(self, offset: TextSize) -> String {
        let start = self.line_start(offset);
        let blanks = &self.text[start..run_end(self.text, start, |c| c == ' ' || c == '\t')];
        [self.line_break(), blanks].concat()
    }

    /// Adds lines after `range`, and after the comment that ends its line.
    pub(crate) fn below(self, range: TextRange, lines: &[String]) -> Edit {
        let end = TextSize::new(line_end(self.text.as_bytes(), range.end().into()) as u32);
        let tokens = &self.syntax.tokens
            [self.syntax.tokens.partition_point(|it| it.range.start() < range.end())..];
        let mut rest = tokens.iter().take_while(|it| it.range.start() < end);
        let is_clear = rest.all(|it| {
            it.kind == crate::TokenKind::Whitespace || it.kind.is_trivia() && it.range.end() <= end
        });
        let new_line = self.new_line_like(range.start());
        let line = |it: &String| {
            if it.is_empty() { self.line_break().to_owned() } else { format!("{new_line}{it}") }
        };
        insert(if is_clear { end } else { range.end() }, lines.iter().map(line).collect())
    }

    pub(crate) fn above(self, offset: TextSize, lines: &[String]) -> Edit {
        let new_line = self.new_line_like(offset);
        insert(offset, lines.iter().map(|it| format!("{it}{new_line}")).collect())
    }

    /// Removes `range` and the blanks after it, and its line if that holds nothing else.
    pub(crate) fn remove(self, range: TextRange) -> Edit {
        let (start, end) = (
            self.line_start(range.start()),
            run_end(self.text, range.end().into(), |c| c == ' ' || c == '\t'),
        );
        let before = &self.text[start..range.start().into()];
        let (start, end) = match self.text[end..].starts_with(self.line_break()) {
            true if before.trim().is_empty() => (start, end + self.line_break().len()),
            true => (start + before.trim_end().len(), end),
            false => (range.start().into(), end),
        };
        Edit { range: crate::builder::span(start, end), text: String::new() }
    }

    /// `range` with the comma after it, if there is one.
    pub(crate) fn with_comma(self, range: TextRange) -> Option<TextRange> {
        let rest = self.text[range.end().into()..].trim_start().strip_prefix(',')?;
        Some(TextRange::new(range.start(), TextSize::of(self.text) - TextSize::of(rest)))
    }

    pub(crate) fn listed(self, declaration: &Declaration) -> &'a [Occurrence] {
        let all = &self.syntax.occurrences;
        let before = |offset| all.partition_point(|it| it.range.start() < offset);
        &all[before(declaration.range.start())..before(declaration.range.end())]
    }

    pub(crate) fn last(self, kind: DeclarationKind) -> Option<&'a Declaration> {
        self.syntax.declarations.iter().rfind(|it| it.kind == kind)
    }

    /// The precedence declarations in text order, each with its level.
    pub(crate) fn levels(self) -> impl DoubleEndedIterator<Item = (u32, &'a Declaration)> {
        self.syntax.declarations.iter().filter_map(move |declaration| {
            let first = self.listed(declaration).first().filter(|it| it.role == Role::Level)?;
            Some((self.syntax[first.symbol].precedence?.level, declaration))
        })
    }
}
