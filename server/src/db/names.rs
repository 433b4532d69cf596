//! The way back from the indices of the analysis to names and places in the text.

use grammar_syntax::{Production, Syntax};
use lr_analysis::{Grammar, Item, Rule, Symbol};
use text_size::TextRange;

use super::parse::{Parsed, lower};
use super::tables::grammar;
use super::{Analysis, Db, Lowered, NoTables, Unit};
use crate::phrases;

/// A longer rule is shown in part, around its dot.
const MOST_SYMBOLS: usize = 60;

#[derive(Clone, Copy)]
pub(crate) struct Names<'a> {
    pub(crate) syntax: &'a Syntax,
    pub(crate) lowered: &'a Lowered,
    pub(crate) grammar: &'a Grammar,
    /// For its lexer. A query has none.
    pub(super) analysis: Option<&'a Analysis>,
}

impl<'a> Names<'a> {
    pub(crate) fn of(analysis: &'a Analysis) -> Result<Self, NoTables> {
        Ok(Self {
            syntax: analysis.syntax(),
            lowered: analysis.lowered()?,
            grammar: analysis.grammar()?,
            analysis: Some(analysis),
        })
    }

    /// `parsed` is the unit's own.
    pub(super) fn in_query(db: &'a dyn Db, unit: Unit, parsed: &'a Parsed) -> Option<Self> {
        Some(Self {
            syntax: &parsed.reading.syntax,
            lowered: lower(db, unit).as_ref().ok()?,
            grammar: grammar(db, unit).as_ref().ok()?,
            analysis: None,
        })
    }

    pub(crate) fn symbol(self, symbol: Symbol) -> &'a str {
        &self.syntax[self.lowered.id(symbol)].name
    }

    pub(crate) fn production(self, rule: Rule) -> &'a Production {
        &self.syntax.productions[self.grammar.given_position(rule)]
    }

    /// The number by which its reader knows the rule: the file's own, or else the generator's.
    pub(crate) fn number(self, rule: Rule) -> usize {
        self.production(rule).number.map_or(rule.index(), |it| it as usize)
    }

    /// Where findings about the rule are shown.
    pub(crate) fn range(self, rule: Rule) -> TextRange {
        self.production(rule).range
    }

    /// `e → e '+' e`
    pub(crate) fn rule(self, rule: Rule) -> String {
        self.dotted(rule, None)
    }

    /// `e → e • '+' e`
    pub(crate) fn item(self, item: Item) -> String {
        self.dotted(self.grammar.rule_of(item), Some(self.grammar.dot(item)))
    }

    fn dotted(self, rule: Rule, dot: Option<usize>) -> String {
        let rhs = self.grammar.rhs(rule);
        let end = rhs.len().min((dot.unwrap_or(0) + MOST_SYMBOLS / 2).max(MOST_SYMBOLS));
        let start = end.saturating_sub(MOST_SYMBOLS);
        let mut words: Vec<&str> = rhs[start..end].iter().map(|&it| self.symbol(it)).collect();
        match dot {
            Some(dot) => words.insert(dot - start, "•"),
            None if rhs.is_empty() => words.push("ε"),
            None => {}
        }
        let (before, after) =
            (if start > 0 { "… " } else { "" }, if end < rhs.len() { " …" } else { "" });
        [self.symbol(self.grammar.lhs(rule)), " → ", before, &words.join(" "), after].concat()
    }

    /// For a sentence: "A, B and C", or past `most` "A, B and 5 more".
    pub(crate) fn list(self, symbols: &[Symbol], most: usize) -> String {
        phrases::list(symbols.iter().map(|&it| self.symbol(it)), most)
    }

    /// For a set: "A B C", or past `most` "A B … (7 in all)". Literals come first then, since a
    /// large set is mostly keywords and its punctuation says more.
    pub(crate) fn set(self, symbols: impl Iterator<Item = Symbol>, most: usize) -> String {
        let mut names: Vec<&str> = symbols.map(|it| self.symbol(it)).collect();
        match names.len() {
            0 => "∅".to_owned(),
            all if all <= most => names.join(" "),
            all => {
                names.sort_by_key(|name| name.starts_with(|c: char| c.is_alphabetic() || c == '_'));
                format!("{} … ({} in all)", names[..most].join(" "), phrases::thousands(all))
            }
        }
    }
}
