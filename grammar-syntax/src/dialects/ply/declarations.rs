//! The variables that PLY and SLY read: `tokens`, `precedence`, `start` and the expected counts.

use rustc_hash::FxHashMap;
use text_size::{TextRange, TextSize};

use super::Reader;
use super::host::Library;
use super::python::{Evaluator, List, Outline, Text, Value};
use crate::scan::Levels;
use crate::{
    Declaration, DeclarationKind, Expect, Occurrence, ProblemKind, Role, Severity, SymbolId,
    SymbolKind,
};

/// What the variables leave open.
pub(super) struct Declared {
    /// `tokens` is known in full.
    pub(super) has_all_tokens: bool,
    pub(super) has_precedence: bool,
}

impl<'a, 't> Reader<'a, 't> {
    pub(super) fn evaluator(&self) -> Evaluator<'a, 't> {
        Evaluator::new(self.source, self.outline, self.host.library == Library::Sly)
    }

    pub(super) fn declarations(&mut self) -> Declared {
        let (mut evaluator, source, scope) = (self.evaluator(), self.source, self.host.scope);
        let mut variable = |name| {
            let (assignment, value) = evaluator.variable(scope, name)?;
            let keyword = source.range(assignment.name);
            Some((keyword, keyword.cover(source.cover(&assignment.value)), value))
        };
        let first_rule =
            self.host.functions.first().map(|it| source.range(it.tokens.start).start());
        self.cursor.builder.syntax.declarations_end = first_rule.unwrap_or_default();
        let has_all_tokens = variable("tokens").is_some_and(|(keyword, range, value)| {
            self.declare(DeclarationKind::Token, keyword, range);
            matches!(value, Value::List(list) if self.tokens(&list))
        });
        let precedence = variable("precedence");
        let has_precedence = precedence.is_some();
        match precedence {
            Some((_, _, Value::List(table))) if table.is_exact => self.precedence(&table),
            Some((_, _, Value::None)) => {}
            Some((keyword, ..)) => {
                self.is_computed(keyword, "the program computes its `precedence`")
            }
            None => {
                let mut imported = self.outline.imports.iter().map(|it| it.1);
                if let Some(name) =
                    imported.find(|&it| source.text(it) == "precedence" && scope == Outline::MODULE)
                {
                    self.is_computed(source.range(name), "its `precedence` is in another file");
                }
            }
        }
        if self.host.library == Library::Sly {
            let mut expected = |name| match variable(name)? {
                (_, range, Value::Number(count, number)) => Some(Expect { count, range, number }),
                _ => None,
            };
            let expect = &mut self.cursor.builder.syntax.options.expect;
            expect.shift_reduce = expected("expected_shift_reduce");
            expect.reduce_reduce = expected("expected_reduce_reduce");
        }
        Declared { has_all_tokens, has_precedence }
    }

    /// A list can be reached twice, and then counts as declared once.
    fn declare(&mut self, kind: DeclarationKind, keyword: TextRange, range: TextRange) {
        let declarations = &mut self.cursor.builder.syntax.declarations;
        let overlaps =
            |it: &Declaration| it.range.intersect(range).is_some_and(|it| !it.is_empty());
        let is_in_order = declarations.len() > 1
            && declarations.last().is_some_and(|it| it.range.end() <= range.start());
        let rivals = if is_in_order { &declarations[..1] } else { &declarations[..] };
        if !rivals.iter().any(overlaps) {
            declarations.push(Declaration { kind, range, keyword });
        }
    }

    /// A name without its quotes, or a literal with them.
    fn listed(&mut self, text: &Text, role: Role) -> (SymbolId, TextRange) {
        let is_literal = text.value.chars().count() == 1
            && !text.value.starts_with(|c: char| c.is_alphanumeric() || c == '_');
        let (written, quote) = (self.source.text, TextSize::of('"'));
        let is_quoted = written[..text.inside.start().into()].ends_with(['\'', '"'])
            && written[text.inside.end().into()..].starts_with(['\'', '"']);
        let range = match is_literal && is_quoted {
            true => TextRange::new(text.inside.start() - quote, text.inside.end() + quote),
            false => text.inside,
        };
        let symbol = self.symbol(&text.value, range, role);
        if is_literal {
            self.make_literal(symbol, &text.value);
        }
        (symbol, range)
    }

    /// Whether these are all the tokens.
    fn tokens(&mut self, list: &List) -> bool {
        let mut is_exact = list.is_exact;
        for item in &list.items {
            let Value::Text(text) = item else {
                is_exact = false;
                continue;
            };
            let (token, range) = self.listed(text, Role::Declaration);
            self.cursor.builder.syntax[token].kind = SymbolKind::Terminal;
            if text.value == "error" {
                let message = "`error` is built in, so `tokens` cannot hold it";
                self.cursor.refuse(ProblemKind::Redeclaration, range, message);
            }
        }
        is_exact
    }

    fn precedence(&mut self, table: &List) {
        let (mut levels, mut places) = (Levels::default(), FxHashMap::default());
        // PLY goes on after a slip in the table, and SLY does not.
        let severity =
            if self.host.library == Library::Ply { Severity::Warning } else { Severity::Error };
        for row in &table.items {
            let texts = match row {
                Value::List(row) if row.is_exact => {
                    row.items.iter().map(as_text).collect::<Option<Vec<_>>>()
                }
                Value::Text(text) => return self.misshapen_level(text.inside),
                _ => None,
            };
            let (Some(texts), Value::List(row)) = (texts, row) else {
                return self.is_computed(table.range, "the program computes its `precedence`");
            };
            let [side, names @ ..] = &texts[..] else { return self.misshapen_level(row.range) };
            if names.is_empty() {
                return self.misshapen_level(row.range);
            }
            let Some(precedence) = levels.open(&side.value) else {
                let message = "expected `left`, `right` or `nonassoc`; this level has no effect";
                self.cursor.builder.report(
                    severity,
                    ProblemKind::InvalidDeclaration,
                    side.inside,
                    message,
                );
                continue;
            };
            self.declare(DeclarationKind::Level(precedence.associativity), side.inside, row.range);
            for name in names {
                let (symbol, range) = self.listed(name, Role::Level);
                self.cursor.builder.syntax[symbol].precedence.get_or_insert(precedence);
                let first = *places.entry(symbol).or_insert(range);
                if first != range {
                    self.cursor.redeclared(range, first, "already has a precedence").severity =
                        severity;
                }
            }
        }
    }

    fn misshapen_level(&mut self, range: TextRange) {
        let message = "each level must be a tuple such as `('left', 'PLUS')`, and a comma must follow even a single one";
        self.cursor.builder.syntax_error(range, message);
    }

    /// Each `%prec` must name a level, and each name in a level must be a token or follow a `%prec`.
    pub(super) fn check_precedence(&mut self, declared: &Declared) {
        let syntax = &self.cursor.builder.syntax;
        let of_role = |role| syntax.occurrences.iter().filter(move |it| it.role == role).copied();
        let (operands, ranked): (Vec<_>, Vec<_>) =
            (of_role(Role::Prec).collect(), of_role(Role::Level).collect());
        let is_damaged = syntax.damaged;
        for Occurrence { symbol, range, .. } in operands {
            let entry = &mut self.cursor.builder.syntax[symbol];
            let (name, is_ranked) = (entry.name.clone(), entry.precedence.is_some());
            if entry.kind == SymbolKind::Undefined {
                entry.kind = SymbolKind::Terminal;
            }
            if !declared.has_precedence && self.host.may_gain_variables {
                self.is_computed(range, "its `precedence` is in another file");
            } else if !is_ranked && !is_damaged {
                let message = format!("`{name}` is in no level of `precedence`");
                self.cursor.refuse(ProblemKind::InvalidAnnotation, range, message);
            }
        }
        for Occurrence { symbol, range, .. } in ranked {
            let is_certain = declared.has_all_tokens && !is_damaged && !self.host.may_gain_rules;
            let entry = &mut self.cursor.builder.syntax[symbol];
            if entry.kind == SymbolKind::Undefined {
                entry.kind = SymbolKind::Terminal;
                let message = format!(
                    "`{}` has a precedence, but is no token and follows no `%prec`",
                    entry.name
                );
                if is_certain {
                    self.cursor.refuse(ProblemKind::InvalidDeclaration, range, message);
                }
            }
        }
    }

    /// A lexer in the same file names its rules for the tokens: `t_NUMBER`, or `NUMBER` for SLY.
    pub(super) fn mention_lexer_rules(&mut self) {
        let (source, outline) = (self.source, self.outline);
        let assignments = outline.assignments.values().flatten().map(|it| it.name);
        for token in assignments.chain(outline.functions.iter().map(|it| it.name)) {
            let written = source.text(token);
            let name = match self.host.library {
                Library::Ply => written.strip_prefix("t_"),
                Library::Sly => Some(written).filter(|it| !it.contains(char::is_lowercase)),
            };
            let builder = &mut self.cursor.builder;
            let Some((name, &symbol)) = name.and_then(|it| self.symbols.get_key_value(it)) else {
                continue;
            };
            if builder.syntax[symbol].kind == SymbolKind::Terminal && name != "error" {
                let end = source.range(token).end();
                builder.occurs(
                    symbol,
                    TextRange::new(end - TextSize::of(name), end),
                    Role::Mention,
                );
            }
        }
    }
}

fn as_text(value: &Value) -> Option<&Text> {
    if let Value::Text(text) = value { Some(text) } else { None }
}
