//! The reader for PLY and its successor SLY, whose grammars are strings in a Python program.
//!
//! The program is never run. [`python`] outlines it, [`host`] picks the functions that make up the
//! grammar, and their docstrings or decorators are read as rules. All the rest of the file is
//! code. Where the program computes a part of its grammar, one notice says so, and no more.

mod actions;
mod declarations;
mod decorators;
mod docstrings;
mod generator;
mod host;
mod python;
mod rules;
#[cfg(test)]
mod tests;
mod unknowns;
mod writer;

use rustc_hash::FxHashMap;
use text_size::{TextRange, TextSize};

pub(crate) use generator::PLY;

use self::host::{Host, Library};
use self::python::{Outline, Source};
use crate::builder::Builder;
use crate::expand::{Branch, Expansion};
use crate::scan::Cursor;
use crate::{
    Dialect, ProblemKind, ReadOptions, Role, Severity, SymbolId, SymbolKind, Syntax, Token,
    TokenKind,
};

fn read(text: &str, _: &ReadOptions) -> Syntax {
    let source = Source::scan(text);
    let outline = Outline::of(&source);
    let mut cursor = Cursor::without_tokens(Builder::new(text, Dialect::Ply));
    cursor.provide_token("error");
    cursor.builder.syntax.options.expect_only_warns = true;
    let mut marks = Vec::from_iter(
        source.comments.iter().map(|&range| Token { kind: TokenKind::Comment, range }),
    );
    let mut builder = match Host::find(&source, &outline) {
        Some(host) => {
            let symbols =
                FxHashMap::from_iter([("error".to_owned(), cursor.builder.intern("error"))]);
            let (branches, computed, shapes, helpers) = Default::default();
            let (source, outline, marks) = (&source, &outline, &mut marks);
            Reader {
                cursor,
                source,
                outline,
                host,
                symbols,
                marks,
                branches,
                computed,
                shapes,
                helpers,
                last_slip: TextSize::new(0),
            }
            .file()
        }
        None => {
            let message = "this file has no rules of PLY or SLY: no `p_` function with a rule in \
                           its docstring, and no parser class with `@_`";
            let top = TextRange::default();
            cursor.builder.report(Severity::Information, ProblemKind::NotAnalysed, top, message);
            cursor.builder
        }
    };
    builder.syntax.tokens = with_code_between(text, marks);
    builder.syntax.declarations.sort_by_key(|it| it.range.start());
    let mut syntax = builder.finish();
    syntax.occurrences.dedup_by(|later, earlier| later.range.start() < earlier.range.end());
    syntax
}

struct Reader<'a, 't> {
    cursor: Cursor<'t>,
    source: &'a Source<'t>,
    outline: &'a Outline<'t>,
    host: Host<'a>,
    /// By name. A literal goes by its character, as it does in PLY.
    symbols: FxHashMap<String, SymbolId>,
    /// The tokens that are no code, in any order.
    marks: &'a mut Vec<Token>,
    /// Each with its left side.
    branches: Vec<(SymbolId, Branch)>,
    /// The first place where the grammar depends on running the program, and how.
    computed: Option<(TextRange, String)>,
    /// Where each production was first written.
    shapes: FxHashMap<(SymbolId, Vec<SymbolId>), TextRange>,
    /// How many of the nonterminals that stand for SLY's brackets have each name.
    helpers: FxHashMap<String, usize>,
    /// The end of the latest illegal name, whether or not it was reported.
    last_slip: TextSize,
}

impl<'t> Reader<'_, 't> {
    fn file(mut self) -> Builder<'t> {
        let declared = self.declarations();
        for function in self.host.functions.clone() {
            match self.host.library {
                Library::Ply => self.docstring_rules(function),
                Library::Sly => self.decorator_rules(function),
            }
        }
        self.report_left_out();
        self.settle_unknown_names(&declared);
        self.check_precedence(&declared);
        self.mention_lexer_rules();
        let start = self.start_symbol();
        if let Some(range) = self.source.unclosed {
            // What follows is not what it seems, so no finer finding holds.
            let builder = &mut self.cursor.builder;
            builder.syntax.problems.clear();
            builder.syntax_error(range, format!("this `{}` is never closed", &builder.text[range]));
        } else if let Some((range, why)) = self.computed.take().or_else(|| self.made_at_run_time())
        {
            let builder = &mut self.cursor.builder;
            builder.syntax.problems.clear();
            let message = format!(
                "the grammar is not analysed, because {why}. Navigation and rename still work"
            );
            builder.report(Severity::Information, ProblemKind::NotAnalysed, range, message);
        } else {
            let mut expansion = Expansion::default();
            for (lhs, branch) in self.branches {
                expansion.define(lhs, Vec::new(), false, vec![branch]);
            }
            self.cursor.expand_from(Vec::from_iter(start), expansion);
        }
        self.cursor.builder
    }

    fn mark(&mut self, kind: TokenKind, range: TextRange) {
        self.marks.push(Token { kind, range });
    }

    /// Records a mention of the symbol that PLY knows by `key`.
    fn symbol(&mut self, key: &str, range: TextRange, role: Role) -> SymbolId {
        let builder = &mut self.cursor.builder;
        let symbol = match self.symbols.get(key) {
            Some(&known) => known,
            None => {
                let new = builder.add_symbol(key, SymbolKind::Undefined, crate::Origin::Written);
                *self.symbols.entry(key.to_owned()).or_insert(new)
            }
        };
        builder.occurs(symbol, range, role);
        let is_quoted = builder.text[range].ends_with(['\'', '"']);
        self.mark(if is_quoted { TokenKind::Literal } else { TokenKind::Name }, range);
        symbol
    }

    /// Names the symbol as the literal that it is.
    fn make_literal(&mut self, symbol: SymbolId, character: &str) {
        let entry = &mut self.cursor.builder.syntax[symbol];
        entry.name = match character {
            "'" => "\"'\"".to_owned(),
            "\"" => "'\"'".to_owned(),
            _ => format!("'{}'", character.escape_debug()),
        };
        entry.literal = Some(character.to_owned());
    }

    fn is_computed(&mut self, range: TextRange, why: impl Into<String>) {
        self.computed.get_or_insert((range, why.into()));
    }
}

/// Covers the text, with code and white space between the marks.
fn with_code_between(text: &str, mut marks: Vec<Token>) -> Vec<Token> {
    marks.sort_by_key(|it| it.range.start());
    let end = Token { kind: TokenKind::Code, range: TextRange::empty(TextSize::of(text)) };
    let (mut tokens, mut at) = (Vec::with_capacity(2 * marks.len()), TextSize::new(0));
    for mark in marks.into_iter().chain([end]) {
        if mark.range.start() < at {
            continue;
        }
        let gap = &text[TextRange::new(at, mark.range.start())];
        let (rest, code) = (gap.trim_start(), gap.trim());
        let pieces = [
            (TokenKind::Whitespace, gap.len() - rest.len()),
            (TokenKind::Code, code.len()),
            (TokenKind::Whitespace, rest.len() - code.len()),
            (mark.kind, mark.range.len().into()),
        ];
        for (kind, length) in pieces.into_iter().filter(|it| it.1 > 0) {
            let range = TextRange::at(at, TextSize::new(length as u32));
            tokens.push(Token { kind, range });
            at = range.end();
        }
    }
    tokens
}
