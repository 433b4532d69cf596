//! The reader for CUP, the generator of Java.

mod declarations;
mod generator;
mod labels;
mod lexer;
mod rules;
#[cfg(test)]
mod tests;
mod writer;

use rustc_hash::{FxHashMap, FxHashSet};
use text_size::TextRange;

pub(crate) use generator::CUP;

use self::declarations::Part;
use crate::builder::Builder;
use crate::expand::{Branch, Expansion, Term};
use crate::scan::{Cursor, Levels, Lexer};
use crate::{
    Dialect, Occurrence, ProblemKind, ReadOptions, Role, Severity, Slot, SymbolId, SymbolKind,
    Syntax, TokenKind,
};

fn read(text: &str, _: &ReadOptions) -> Syntax {
    let mut cursor = Lexer::run(Builder::new(text, Dialect::Cup), &lexer::LANGUAGE);
    cursor.provide_token("error");
    let (levels, declared, branches, left_sides, labels) = Default::default();
    let mut reader = Reader {
        cursor,
        levels,
        declared,
        branches,
        left_sides,
        labels,
        part: Part::Package,
        start: None,
        mid_rule_actions: 0,
    };
    reader.file();
    reader.finish()
}

struct Reader<'t> {
    cursor: Cursor<'t>,
    levels: Levels,
    /// The latest part of the file that has begun.
    part: Part,
    /// Where each symbol was declared.
    declared: FxHashMap<SymbolId, TextRange>,
    /// Each with its left side, in CUP's order.
    branches: Vec<(SymbolId, Branch)>,
    left_sides: Vec<Term>,
    /// Those of the alternative in hand.
    labels: FxHashMap<&'t str, (TextRange, crate::Target)>,
    start: Option<Slot>,
    mid_rule_actions: usize,
}

impl Reader<'_> {
    fn file(&mut self) {
        self.cursor.end_declarations();
        while !self.cursor.at_end() {
            self.cursor.begin_item();
            if at_rule(&self.cursor) {
                self.part = Part::Rules;
                self.rule();
            } else if let Some(part) = declarations::next_part(&self.cursor) {
                self.declaration(part);
            } else {
                self.no_item();
            }
            if self.cursor.failed() {
                self.cursor.skip_until(at_item);
            }
        }
    }

    fn no_item(&mut self) {
        let cursor = &mut self.cursor;
        if cursor.at(TokenKind::End) {
            let extra = cursor.bump();
            let problem = cursor.refuse(ProblemKind::SyntaxError, extra, "this `;` ends nothing");
            problem.fix_by("Remove the `;`", extra, "");
        } else if self.part >= Part::Start || cursor.text(1) == ":" {
            cursor.not_a_rule("`::=`");
        } else {
            cursor.unexpected("a declaration or a rule");
            cursor.bump();
        }
    }

    /// Takes a word as a symbol. A keyword is refused, but still serves as one.
    fn symbol(&mut self, role: Role) -> SymbolId {
        let word = self.cursor.text(0);
        if lexer::is_keyword(word) {
            let message = format!("`{word}` is a keyword of CUP, so it cannot name a symbol");
            self.cursor.refuse(ProblemKind::InvalidDeclaration, self.cursor.range(0), message);
        }
        self.cursor.symbol(role)
    }

    /// The `;` that ends a declaration or a rule.
    fn end(&mut self, expected: &str) {
        if self.cursor.eat_kind(TokenKind::End).is_some() {
        } else if self.cursor.at_end() || at_item(&self.cursor) {
            self.cursor.missing("`;`", ";");
        } else {
            self.cursor.expected(expected);
        }
    }

    fn finish(mut self) -> Syntax {
        self.report_ignored_characters();
        self.report_runaway_code();
        let syntax = &self.cursor.builder.syntax;
        let is_declared = |it: &&Term| syntax[it.head].kind == SymbolKind::Nonterminal;
        let first = self.left_sides.iter().find(is_declared).or(self.left_sides.first());
        let start = self.start.or(first.map(|it| Slot { symbol: it.head, range: it.range }));
        self.check_left_sides(start);
        self.check_ranked_symbols();
        if self.left_sides.is_empty() && self.part > Part::Package && !self.cursor.failed() {
            let last = self.cursor.previous();
            self.cursor.refuse(ProblemKind::SyntaxError, last, "CUP needs at least one rule");
        }
        let mut expansion = Expansion::default();
        for (lhs, branch) in self.branches {
            if self.cursor.builder.syntax[lhs].kind == SymbolKind::Nonterminal {
                expansion.define(lhs, Vec::new(), false, vec![branch]);
            }
        }
        self.cursor.expand_shifting_end(start, expansion);
        self.cursor.finish()
    }

    fn report_ignored_characters(&mut self) {
        let builder = &mut self.cursor.builder;
        let runs = builder.syntax.tokens.chunk_by(|a, b| a.kind == b.kind);
        let ignored = runs.filter(|run| run[0].kind == TokenKind::Unknown);
        let ranges: Vec<_> = ignored.map(|it| it[0].range.cover(it[it.len() - 1].range)).collect();
        for range in ranges {
            let text = &builder.text[range];
            let shown = &text[..text.floor_char_boundary(20)];
            let shown: String = shown.chars().flat_map(visible).collect();
            let advice = match text.chars().next() {
                Some('\'' | '"') => ": it has no literal tokens, so declare a name with `terminal`",
                Some('{' | '}') => ": code stands between `{:` and `:}`",
                _ => "",
            };
            let message = format!("CUP skips `{shown}` with a warning{advice}");
            builder.report(Severity::Warning, ProblemKind::IgnoredText, range, message);
        }
    }

    /// CUP skips a rule whose left side is no declared nonterminal, and fails only on a use of it.
    fn check_left_sides(&mut self, start: Option<Slot>) {
        let builder = &mut self.cursor.builder;
        let uses = builder.syntax.occurrences.iter().filter(|it| it.role == Role::Use);
        let used: FxHashSet<_> =
            uses.map(|it| it.symbol).chain(start.map(|it| it.symbol)).collect();
        for &Term { head, range, .. } in &self.left_sides {
            let (name, kind) = (&builder.text[range], builder.syntax[head].kind);
            if kind == SymbolKind::Terminal {
                let message = format!("CUP skips this rule, because `{name}` is a terminal");
                builder.report(Severity::Warning, ProblemKind::RuleForToken, range, message);
            } else if kind == SymbolKind::Undefined {
                builder.syntax[head].kind = SymbolKind::Nonterminal;
                let (severity, effect) = match used.contains(&head) {
                    true => (Severity::Error, ""),
                    false => (Severity::Warning, ", so CUP skips its rule"),
                };
                let message = format!("`{name}` is not declared with `non terminal`{effect}");
                builder.report_undeclared(severity, range, message, SymbolKind::Nonterminal);
            }
        }
    }

    /// The symbols of `precedence` and `%prec` must be declared terminals.
    fn check_ranked_symbols(&mut self) {
        let builder = &mut self.cursor.builder;
        let ranks = |it: &&Occurrence| matches!(it.role, Role::Level | Role::Prec);
        let mentions: Vec<_> = builder.syntax.occurrences.iter().filter(ranks).copied().collect();
        for Occurrence { symbol, range, role, .. } in mentions {
            let name = &builder.text[range];
            match builder.syntax[symbol].kind {
                SymbolKind::Undefined if role == Role::Level => {
                    builder.syntax[symbol].kind = SymbolKind::Terminal;
                    let message = format!("`{name}` is not declared with `terminal`");
                    builder.report_undeclared(
                        Severity::Error,
                        range,
                        message,
                        SymbolKind::Terminal,
                    );
                }
                SymbolKind::Nonterminal => {
                    builder.syntax[symbol].precedence = None;
                    let message = format!("CUP skips this, because `{name}` is not a terminal");
                    builder.report(Severity::Warning, ProblemKind::IgnoredText, range, message);
                }
                _ => {}
            }
        }
        for (_, branch) in &mut self.branches {
            branch.prec.take_if(|it| builder.syntax[*it].kind == SymbolKind::Nonterminal);
        }
    }
}

fn visible(c: char) -> Vec<char> {
    if c.is_ascii_graphic() { vec![c] } else { c.escape_debug().collect() }
}

fn is_word(cursor: &Cursor, ahead: usize) -> bool {
    matches!(cursor.kind(ahead), Some(TokenKind::Name | TokenKind::Directive))
        && cursor.text(ahead) != "%prec"
}

fn at_rule(cursor: &Cursor) -> bool {
    is_word(cursor, 0) && cursor.kind(1) == Some(TokenKind::Defines)
}

fn at_item(cursor: &Cursor) -> bool {
    at_rule(cursor) || declarations::next_part(cursor).is_some()
}

fn at_symbol(cursor: &Cursor) -> bool {
    is_word(cursor, 0) && !at_item(cursor)
}
