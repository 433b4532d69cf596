//! What a file does not show: imported tokens, rules from elsewhere, and a start symbol that a
//! caller picks. Nothing that may be defined in another file is an error.

use rustc_hash::{FxHashMap, FxHashSet};
use text_size::TextRange;

use super::Reader;
use super::declarations::Declared;
use super::host::{Library, is_rule_name};
use super::python::{Kind, Value};
use crate::{Method, Occurrence, ProblemKind, Role, Severity, Slot, SymbolId, SymbolKind};

/// So many nonterminals that no other rule uses are tried as the start symbol.
const MOST_ROOTS: usize = 16;

/// Whether a name starts with a capital, and whether it has a small letter.
fn style(name: &str) -> (bool, bool) {
    (name.starts_with(char::is_uppercase), name.contains(char::is_lowercase))
}

impl Reader<'_, '_> {
    /// Where the program makes or chooses PLY's functions while it runs.
    pub(super) fn made_at_run_time(&self) -> Option<(TextRange, String)> {
        let (source, functions) = (self.source, &self.host.functions);
        let differ = functions.iter().any(|it| it.condition != functions[0].condition);
        if let Some(condition) = functions.iter().find_map(|it| it.condition).filter(|_| differ) {
            return Some((
                source.range(condition),
                "this statement decides which rules it has".to_owned(),
            ));
        }
        let names_rule = |token: usize| {
            let name = source
                .text(token)
                .trim_start_matches(['f', 'r', 'u'])
                .trim_start_matches(['\'', '"']);
            source.is(token, Kind::String) && name.starts_with("p_")
        };
        let sets_docstring = |token: usize| {
            source.text(token) == "__doc__"
                && source.before(token) == "."
                && matches!(source.text(token + 1), "=" | "+=")
        };
        let has_computed_name = (0..source.len()).any(names_rule);
        let makes_rule = |&token: &usize| {
            sets_docstring(token)
                && (has_computed_name || is_rule_name(source.text(token.wrapping_sub(2))))
        };
        let namespaces = self.outline.namespaces(source, self.host.scope);
        let assignments = self
            .outline
            .assignments
            .iter()
            .filter(|((scope, name), _)| namespaces.contains(scope) && is_rule_name(name));
        let calls = assignments.flat_map(|it| it.1).filter(|it| {
            source.is(it.value.start, Kind::Word) && source.before(it.value.end) == ")"
        });
        let place = (0..source.len()).find(makes_rule).or(calls.map(|it| it.name).min());
        let place = place.filter(|_| self.host.library == Library::Ply)?;
        Some((source.range(place), "the program makes rules while it runs".to_owned()))
    }

    /// Decides what the names are that rules use and nothing here defines.
    pub(super) fn settle_unknown_names(&mut self, declared: &Declared) {
        let syntax = &self.cursor.builder.syntax;
        let mut seen = FxHashSet::default();
        let is_unknown = |it: &&Occurrence| {
            it.role == Role::Use && syntax[it.symbol].kind == SymbolKind::Undefined
        };
        let unknown: Vec<_> = syntax
            .occurrences
            .iter()
            .filter(is_unknown)
            .filter(|it| seen.insert(it.symbol))
            .copied()
            .collect();
        let mut styles: FxHashMap<_, usize> = FxHashMap::default();
        syntax
            .rules
            .iter()
            .for_each(|it| *styles.entry(style(&syntax[it.lhs].name)).or_default() += 1);
        let usual = styles.into_iter().max_by_key(|&(style, count)| (count, style)).map(|it| it.0);
        let may_be_rule = |it: &&Occurrence| {
            let symbol = &syntax[it.symbol];
            declared.has_all_tokens
                || symbol.precedence.is_none() && Some(style(&symbol.name)) == usual
        };
        let suspects: Vec<_> = unknown.iter().filter(may_be_rule).copied().collect();
        if let Some(first) = suspects.first().filter(|_| self.host.may_gain_rules) {
            let why = format!(
                "`{}` has no rule here, and another file or a decorator may add rules",
                syntax[first.symbol].name
            );
            self.is_computed(first.range, why);
        }
        if declared.has_all_tokens {
            return;
        }
        let builder = &mut self.cursor.builder;
        unknown.iter().for_each(|it| builder.syntax[it.symbol].kind = SymbolKind::Terminal);
        // Where the tokens are named as the rules are, a name tells nothing.
        if 2 * suspects.len() < unknown.len() && !builder.syntax.damaged {
            for Occurrence { symbol, range, .. } in suspects {
                let name = &builder.syntax[symbol].name;
                let message = format!(
                    "`{name}` has no rule, so it is taken for a token; this file does not show all of `tokens`"
                );
                builder.report(Severity::Warning, ProblemKind::ImplicitToken, range, message);
            }
        }
    }

    /// That of the first call of `yacc`, or of `start`, or else the left side of the first rule.
    pub(super) fn start_symbol(&mut self) -> Option<Slot> {
        let (source, mut evaluator) = (self.source, self.evaluator());
        let mut wishes = Vec::new();
        for (arguments, scope) in
            self.host.calls.iter().filter(|_| self.host.library == Library::Ply)
        {
            for argument in source.split(arguments.clone(), ",") {
                let mut value = || evaluator.expression(argument.start + 2..argument.end, *scope);
                match (source.text(argument.start), source.text(argument.start + 1)) {
                    ("start", "=") => wishes.push(value()),
                    ("method", "=") if matches!(value(), Value::Text(it) if it.value == "SLR") => {
                        self.cursor.builder.syntax.options.method =
                            Some((Method::Slr, source.cover(&argument)));
                    }
                    _ => {}
                }
            }
        }
        wishes.extend(evaluator.variable(self.host.scope, "start").map(|it| it.1));
        let is_open = wishes.iter().any(|it| !matches!(it, Value::Text(_) | Value::None));
        let mut starts = Vec::new();
        for wish in wishes {
            let Value::Text(text) = wish else { continue };
            let is_sure =
                self.host.rival.is_none() && !self.host.may_gain_rules && starts.is_empty();
            if is_sure || self.symbols.contains_key(&text.value) {
                let symbol = self.symbol(&text.value, text.inside, Role::Mention);
                starts.push(Slot { symbol, range: text.inside });
            }
        }
        let syntax = &mut self.cursor.builder.syntax;
        starts.iter().skip(1).for_each(|it| syntax[it.symbol].may_be_unused = true);
        let first = syntax.rules.first().map(|it| Slot { symbol: it.lhs, range: it.name });
        match starts.first() {
            Some(&start) => Some(start),
            None if is_open || self.host.is_built_elsewhere() => self.likeliest_start(first?),
            None => first,
        }
    }

    /// Of the first rule and those that no other uses, the one that reaches the most symbols.
    /// Since any of them may be meant, none is reported as unused.
    fn likeliest_start(&mut self, first: Slot) -> Option<Slot> {
        let mut sides: FxHashMap<SymbolId, Vec<SymbolId>> = FxHashMap::default();
        for (lhs, branch) in &self.branches {
            sides
                .entry(*lhs)
                .or_default()
                .extend(branch.terms.iter().map(|it| it.head).filter(|it| it != lhs));
        }
        let mut used: FxHashSet<SymbolId> = sides.values().flatten().copied().collect();
        let syntax = &mut self.cursor.builder.syntax;
        let rules = syntax.rules.iter().map(|it| Slot { symbol: it.lhs, range: it.name });
        let roots: Vec<Slot> = rules.filter(|it| used.insert(it.symbol)).take(MOST_ROOTS).collect();
        roots.iter().for_each(|it| syntax[it.symbol].may_be_unused = true);
        let reach = |start: &Slot| {
            let (mut reached, mut todo) = (FxHashSet::default(), vec![start.symbol]);
            while let Some(symbol) = todo.pop() {
                todo.extend(
                    sides.get(&symbol).into_iter().flatten().filter(|&&it| reached.insert(it)),
                );
            }
            reached.len() + usize::from(!reached.contains(&start.symbol))
        };
        roots.into_iter().rev().chain([first]).max_by_key(reach)
    }
}
