//! The reader for yecc, the generator of Erlang and Elixir.

mod declarations;
mod generator;
mod lexer;
mod rules;
#[cfg(test)]
mod tests;
mod writer;

use rustc_hash::{FxHashMap, FxHashSet};
use text_size::TextRange;

pub(crate) use generator::YECC;

use crate::builder::Builder;
use crate::expand::{Branch, Expansion, Term};
use crate::scan::{Cursor, Levels, Lexer, unquoted};
use crate::{
    Dialect, Occurrence, ProblemKind, ReadOptions, Role, Severity, Slot, SymbolId, SymbolKind,
    Syntax, TokenKind,
};

fn read(text: &str, _: &ReadOptions) -> Syntax {
    let mut cursor = Lexer::run(Builder::new(text, Dialect::Yecc), &lexer::LANGUAGE);
    cursor.builder.syntax.options.expect_only_warns = true;
    let (levels, keywords, listed, branches) = Default::default();
    let mut reader = Reader { cursor, levels, keywords, listed, branches, root: None, end: None };
    reader.file();
    reader.finish()
}

struct Reader<'t> {
    cursor: Cursor<'t>,
    levels: Levels,
    /// Where each declaration that may stand only once is.
    keywords: FxHashMap<&'t str, TextRange>,
    /// Where `Terminals` or `Nonterminals` first lists each symbol.
    listed: FxHashMap<SymbolId, TextRange>,
    /// Each with its left side.
    branches: Vec<(Term, Branch)>,
    root: Option<Slot>,
    /// The operand of `Endsymbol`.
    end: Option<TextRange>,
}

impl Reader<'_> {
    fn file(&mut self) {
        self.cursor.end_declarations();
        while !self.cursor.at_end() {
            self.cursor.begin_item();
            if at_rule(&self.cursor) {
                self.rule();
            } else {
                self.declaration();
            }
        }
    }

    /// Takes the next token as a symbol, which is the same with quotes as without.
    fn symbol(&mut self, role: Role) -> SymbolId {
        let name = name_of(self.cursor.text(0));
        let (symbol, range) = (self.cursor.builder.intern(name), self.cursor.bump());
        self.cursor.builder.occurs(symbol, range, role);
        let entry = &mut self.cursor.builder.syntax[symbol];
        if entry.literal.is_none() {
            entry.literal = unquoted(name);
        }
        symbol
    }

    /// The period that ends a form, after skipping what cannot stand before it.
    fn end_form(&mut self, expected: &str) {
        let is_next = |it: &Cursor| {
            it.at_end() || it.at(TokenKind::SectionMark) || at_rule(it) && it.starts_line()
        };
        if is_next(&self.cursor) {
            self.cursor.missing("`.`", ".");
        } else if !self.cursor.at(TokenKind::End) {
            self.cursor.unexpected(expected);
            self.cursor.skip_until(|it| it.at(TokenKind::End) || is_next(it));
        }
        self.cursor.eat_kind(TokenKind::End);
    }

    fn finish(mut self) -> Syntax {
        self.check_required_declarations();
        self.check_end_symbol();
        self.check_left_sides();
        self.check_ranked_symbols();
        self.forget_nonterminals_without_rules();
        self.number_levels();
        let syntax = &self.cursor.builder.syntax;
        let mut expansion = Expansion::default();
        for (lhs, mut branch) in self.branches {
            let is_ranked = |&it: &SymbolId| syntax[it].precedence.is_some();
            branch.prec = branch.terms.iter().chain([&lhs]).map(|it| it.head).rfind(is_ranked);
            if syntax[lhs.head].kind == SymbolKind::Nonterminal {
                expansion.define(lhs.head, Vec::new(), false, vec![branch]);
            }
        }
        self.cursor.expand_from(Vec::from_iter(self.root), expansion);
        self.cursor.finish()
    }

    fn check_left_sides(&mut self) {
        for (lhs, _) in &self.branches {
            let is_listed = self.cursor.builder.syntax[lhs.head].kind != SymbolKind::Undefined;
            let builder = &mut self.cursor.builder;
            if !is_listed && !builder.syntax.damaged {
                let message =
                    format!("`Nonterminals` does not list `{}`", &builder.text[lhs.range]);
                builder.report_undeclared(
                    Severity::Error,
                    lhs.range,
                    message,
                    SymbolKind::Nonterminal,
                );
            }
            self.cursor.define(lhs, false);
        }
    }

    fn check_ranked_symbols(&mut self) {
        let builder = &mut self.cursor.builder;
        let is_unknown = |it: &&Occurrence| {
            it.role == Role::Level && builder.syntax[it.symbol].kind == SymbolKind::Undefined
        };
        let unknown: Vec<_> =
            builder.syntax.occurrences.iter().filter(is_unknown).copied().collect();
        for Occurrence { symbol, range, .. } in unknown {
            builder.syntax[symbol].kind = SymbolKind::Terminal;
            if !builder.syntax.damaged {
                let name = &builder.text[range];
                let message = format!("neither `Terminals` nor `Nonterminals` lists `{name}`");
                builder.report_undeclared(Severity::Error, range, message, SymbolKind::Terminal);
            }
        }
    }

    /// yecc fails on a use of one, as on any undefined symbol.
    fn forget_nonterminals_without_rules(&mut self) {
        let syntax = &mut self.cursor.builder.syntax;
        let defined: FxHashSet<_> = self.branches.iter().map(|it| it.0.head).collect();
        let uses = self.branches.iter().flat_map(|it| &it.1.terms).map(|it| it.head);
        for symbol in uses.chain(self.root.map(|it| it.symbol)) {
            if syntax[symbol].kind == SymbolKind::Nonterminal && !defined.contains(&symbol) {
                syntax[symbol].kind = SymbolKind::Undefined;
            }
        }
    }

    /// Replaces the numbers that the file gives by their ranks. 0 stays the level of no precedence.
    fn number_levels(&mut self) {
        let symbols = &mut self.cursor.builder.syntax.symbols;
        let mut numbers: Vec<u32> =
            symbols.iter().filter_map(|it| Some(it.precedence?.level)).collect();
        numbers.push(0);
        numbers.sort_unstable();
        numbers.dedup();
        for precedence in symbols.iter_mut().filter_map(|it| it.precedence.as_mut()) {
            precedence.level = numbers.partition_point(|&it| it < precedence.level) as u32;
        }
    }

    fn check_required_declarations(&mut self) {
        let (text, syntax) = (self.cursor.builder.text, &self.cursor.builder.syntax);
        let first = syntax.tokens.iter().find(|it| !it.kind.is_trivia());
        let Some(top) = first.map(|it| it.range) else { return };
        for keyword in ["Nonterminals", "Terminals", "Rootsymbol"] {
            let builder = &self.cursor.builder;
            if self.keywords.contains_key(keyword) || builder.syntax.damaged {
                continue;
            }
            // Without the period before it, a keyword is one more symbol of a list.
            let mentions = &builder.syntax.occurrences;
            match mentions.windows(2).find(|it| &text[it[1].range] == keyword) {
                Some(&[last, _]) => {
                    let message = format!("expected `.` before `{keyword}`");
                    let problem = self.cursor.builder.syntax_error(last.range, message);
                    problem.fix_by("Insert `.`", TextRange::empty(last.range.end()), ".");
                }
                _ => {
                    let message = format!("yecc needs a `{keyword}` declaration");
                    self.cursor.refuse(ProblemKind::InvalidDeclaration, top, message);
                }
            }
        }
    }

    fn check_end_symbol(&mut self) {
        let Some(range) = self.end else { return };
        let name = name_of(&self.cursor.builder.text[range]);
        let symbol = self.cursor.builder.names.get(name);
        if let Some(&listed) = symbol.and_then(|it| self.listed.get(it)) {
            let complaint = "is the end symbol, so no list of symbols may hold it";
            self.cursor.redeclared(range, listed, complaint);
        }
    }
}

/// Without its quotes, if it does not need them.
fn name_of(written: &str) -> &str {
    let inner = written.strip_prefix('\'').and_then(|it| it.strip_suffix('\''));
    inner.filter(|it| is_bare_name(it)).unwrap_or(written)
}

fn is_bare_name(name: &str) -> bool {
    name.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && name.chars().all(lexer::is_name_part)
}

fn is_symbol(cursor: &Cursor) -> bool {
    cursor.is_symbol(0) || cursor.at(TokenKind::Number)
}

fn at_rule(cursor: &Cursor) -> bool {
    is_symbol(cursor) && cursor.kind(1) == Some(TokenKind::Defines)
}

fn at_symbol(cursor: &Cursor) -> bool {
    is_symbol(cursor) && !at_rule(cursor)
}
