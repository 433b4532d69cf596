//! The reader of Bison and the other Yacc-like dialects, each of which is a [`Flavor`].
//!
//! The [`lexer`] cuts the text into tokens and mends unbalanced delimiters. A [`Reader`] then
//! fills in the written layer, resolves the `$` references and lowers rules to productions.

mod annotations;
mod command_line;
mod declarations;
mod descriptions;
mod flavor;
mod lexer;
mod literal;
mod lower;
mod parameters;
mod require;
mod reuse;
mod rules;
mod runaway;
mod settings;
mod spellings;
mod symbols;
#[cfg(test)]
mod tests;
mod values;

use rustc_hash::FxHashMap;

use crate::builder::Builder;
use crate::scan::Cursor;
use crate::{Dialect, Directive, RuleId, SymbolId, Syntax, TextRange, TextSize, TokenKind};
pub(crate) use command_line::define;
pub(crate) use descriptions::{BISON, BYACC, BYACC_J, GOYACC, GRMTOOLS, LRAMA, is_ruby};
pub(crate) use flavor::Flavor;
use flavor::Trait;
pub(crate) use reuse::{Checkpoint, read_reusing};

pub(super) fn read(text: &str, dialect: Dialect, flavor: &'static Flavor) -> Syntax {
    let (plain, suspects) = read_with(text, dialect, flavor, None);
    runaway::best_reading(text, flavor, plain, &suspects)
}

/// Ends the comment at `runaway` early. Also returns where other comments may have run away.
fn read_with(
    text: &str,
    dialect: Dialect,
    flavor: &'static Flavor,
    runaway: Option<usize>,
) -> (Syntax, Vec<usize>) {
    let mut out = Builder::new(text, dialect);
    let lexed = lexer::lex(&mut out, flavor, runaway);
    let mut reader = Reader::new(out, flavor, lexed.sigils, lexed.faults);
    reader.reserve(0);
    let first_mark = reader.read_declarations();
    reader.read_rules(first_mark, lexed.is_partial);
    (reader.cursor.builder.finish(), lexed.suspects)
}

struct Reader<'t> {
    cursor: Cursor<'t>,
    flavor: &'static Flavor,
    /// Where `$` and `@` stand in code, outside strings and comments.
    sigils: Vec<u32>,
    table: symbols::Table<'t>,
    settings: settings::Settings,
    /// One for each alternative.
    annotations: Vec<annotations::Annotations>,
    /// Those of the alternative being read.
    elements: Vec<crate::Element>,
    starts: Vec<(SymbolId, TextRange)>,
    heads: FxHashMap<RuleId, parameters::Head>,
    /// Whether rules are written with `-> Type`, once the header or the first rule has shown it.
    rule_types: Option<bool>,
    /// The first `%%` has been passed.
    in_rules: bool,
    /// The bodies of rules that the lexer has skipped, since an earlier model has them.
    earlier: Option<Box<reuse::Earlier>>,
    /// By alternative: the right side of its production in that model, whose memory is used again.
    spare_slots: Vec<Vec<crate::Slot>>,
}

impl<'t> Reader<'t> {
    fn new(
        out: Builder<'t>,
        flavor: &'static Flavor,
        sigils: Vec<u32>,
        faults: Vec<TextSize>,
    ) -> Self {
        Self {
            flavor: flavor.for_file(out.text, &out.syntax.tokens),
            cursor: Cursor::over(out, faults, |kind| !kind.is_trivia()),
            sigils,
            table: symbols::Table::default(),
            settings: settings::Settings::default(),
            annotations: Vec::new(),
            elements: Vec::new(),
            starts: Vec::new(),
            heads: FxHashMap::default(),
            rule_types: None,
            in_rules: false,
            earlier: None,
            spare_slots: Vec::new(),
        }
    }

    /// Reads up to the first `%%`, and returns that.
    fn read_declarations(&mut self) -> Option<TextRange> {
        self.predeclare();
        self.section()
    }

    /// Reads what follows the first `%%`, and checks the whole. `is_partial` says that the lexer
    /// has skipped something that changes the tables.
    fn read_rules(&mut self, first_mark: Option<TextRange>, is_partial: bool) {
        if first_mark.is_some() {
            self.section();
        } else {
            let first_rule =
                self.cursor.builder.syntax.rules.first().map(|rule| rule.range.start());
            self.note_declarations_end(
                first_rule.unwrap_or(TextSize::of(self.cursor.builder.text)),
            );
        }
        self.require_rules(first_mark);
        self.find_missing_colon();
        self.keep_causes();
        self.check_settings();
        self.check_symbols();
        self.resolve_values(!is_partial);
        if !is_partial {
            self.lower();
        }
    }

    /// Reads statements, and returns the `%%` that ends them if it is the first.
    fn section(&mut self) -> Option<TextRange> {
        while let Some(token) = self.cursor.peek(0) {
            match token.kind {
                TokenKind::SectionMark if self.at_epilogue() => break,
                TokenKind::SectionMark => {
                    self.cursor.bump();
                    self.in_rules = true;
                    self.cursor.begin_item();
                    self.note_declarations_end(token.range.start());
                    return Some(token.range);
                }
                TokenKind::Directive => self.declaration(),
                TokenKind::Code if self.text(token.range).starts_with("%{") => self.prologue(),
                TokenKind::End if self.allows_loose_semicolon() => _ = self.cursor.bump(),
                _ if self.at_rule_head() => self.rule(),
                TokenKind::Name if self.in_rules && !self.cursor.failed() => self.rule(),
                _ => {
                    self.expected(if self.in_rules { "a rule" } else { "a declaration" });
                    self.cursor.bump();
                }
            }
        }
        None
    }

    fn require_rules(&mut self, first_mark: Option<TextRange>) {
        if self.cursor.builder.syntax.rules.is_empty() && !self.cursor.builder.syntax.damaged {
            match first_mark {
                Some(mark) => {
                    self.cursor.builder.syntax_error(mark, "the grammar has no rules after `%%`")
                }
                None => self.cursor.builder.syntax_error(
                    self.cursor.previous(),
                    "the grammar has no rules: write `%%` on a line of its own, then the rules",
                ),
            };
        }
    }

    /// Sizes the tables once, by the proportions of large real grammars. `skipped` counts tokens
    /// that the cursor lacks.
    fn reserve(&mut self, skipped: usize) {
        let tokens = self.cursor.tokens.len() + skipped;
        let (syntax, symbols) = (&mut self.cursor.builder.syntax, tokens / 10);
        self.cursor.builder.names.reserve(symbols.saturating_sub(self.cursor.builder.names.len()));
        self.table.reserve(symbols);
        syntax.symbols.reserve(symbols.saturating_sub(syntax.symbols.len()));
        syntax.occurrences.reserve((tokens * 2 / 3).saturating_sub(syntax.occurrences.len()));
        syntax.rules.reserve(tokens / 16);
        syntax.alternatives.reserve(tokens / 5);
        self.annotations.reserve(tokens / 5);
    }

    /// Whether the `%%` that comes next ends the rules, which may lack the first one.
    fn at_epilogue(&self) -> bool {
        self.in_rules
            || self.cursor.builder.syntax.rules.len() > self.heads.len()
                && self.cursor.kind(1) == Some(TokenKind::Code)
    }

    fn allows_loose_semicolon(&self) -> bool {
        !self.flavor.has(Trait::RigidRules) && !self.in_rules || self.allows_late_prolog()
    }

    fn allows_late_prolog(&self) -> bool {
        self.flavor.has(Trait::LateProlog) && self.cursor.builder.syntax.rules.is_empty()
    }

    /// Finds the line after the last declaration, which ends before `limit`.
    fn note_declarations_end(&mut self, limit: TextSize) {
        let syntax = &mut self.cursor.builder.syntax;
        let last = syntax.declarations.iter().rfind(|it| it.range.end() <= limit);
        let from = last.map_or(limit, |it| it.range.end());
        let first = syntax.tokens.partition_point(|it| it.range.start() < from);
        syntax.declarations_end = syntax.tokens[first..]
            .iter()
            .take_while(|it| it.range.end() <= limit)
            .filter(|it| it.kind == TokenKind::Whitespace)
            .find_map(|it| {
                let blank = &self.cursor.builder.text[it.range];
                let at = blank.find(['\n', '\r'])?;
                let width = if blank[at..].starts_with("\r\n") { 2 } else { 1 };
                Some(it.range.start() + TextSize::new((at + width) as u32))
            })
            .unwrap_or(limit);
    }

    fn text(&self, range: TextRange) -> &'t str {
        &self.cursor.builder.text[range]
    }
}

/// A range without its first and last byte, which are brackets.
fn inside(range: TextRange) -> TextRange {
    let one = TextSize::new(1);
    TextRange::new(range.start() + one, (range.end() - one).max(range.start() + one))
}

/// The word of which `typed` is a slip: one letter is added, dropped or changed, or two are swapped.
fn similar(typed: &str, words: &[Directive]) -> Option<&'static str> {
    let typed = typed.to_ascii_lowercase().replace('_', "-").into_bytes();
    words.iter().map(|it| it.name).find(|name| {
        let name = name.replace('_', "-").into_bytes();
        let start = typed.iter().zip(&name).take_while(|(a, b)| a == b).count();
        let (a, b) = (&typed[start..], &name[start..]);
        let end = a.iter().rev().zip(b.iter().rev()).take_while(|(a, b)| a == b).count();
        match (&a[..a.len() - end], &b[..b.len() - end]) {
            ([] | [_], [] | [_]) => true,
            ([a, b], [c, d]) => (a, b) == (d, c),
            _ => false,
        }
    })
}
