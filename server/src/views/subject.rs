//! What every view needs: the grammar, the request, and how much of a long list to show.

use grammar_syntax::{Origin, SymbolId};
use lr_analysis::{Item, Rule, State, Symbol, Tables};
use serde_json::{Value, json};

use super::merges::MergedNames;
use super::{Format, Refusal, Request};
use crate::db::Analysis;
use crate::db::names::Names;
use crate::markup::{Page, Row, code};
use crate::phrases::{count, thousands};
use crate::workspace::settings::method_title;

/// A grammar with more rules gets shorter lists.
const MOST_RULES_OF_SMALL: usize = 150;
/// The most states that a page lists.
const MAX_LISTED_STATES: usize = 10_000;
/// Even a full list ends here, since the lists of a large automaton repeat each other.
const LONGEST_LIST: usize = 5_000;

#[derive(Clone, Copy)]
pub(super) struct Subject<'a> {
    pub(super) analysis: &'a Analysis,
    pub(super) names: Names<'a>,
    pub(super) request: &'a Request,
    pub(super) merged: Option<&'a MergedNames>,
}

impl<'a> Subject<'a> {
    pub(super) fn new(
        analysis: &'a Analysis,
        request: &'a Request,
        merged: Option<&'a MergedNames>,
    ) -> Result<Self, Refusal> {
        Ok(Self { analysis, names: Names::of(analysis)?, request, merged })
    }

    pub(super) fn format(self) -> Format {
        self.request.format.unwrap_or_default()
    }

    /// A question about one state or symbol gets the whole answer, and so does a spreadsheet.
    pub(super) fn is_full(self) -> bool {
        let Request { full, state, symbol, .. } = self.request;
        *full || state.is_some() || symbol.is_some() || self.format() == Format::Csv
    }

    /// How many entries of a list are shown.
    pub(super) fn most(self) -> usize {
        match self.names.grammar.rules().len() {
            _ if self.is_full() => LONGEST_LIST,
            ..=MOST_RULES_OF_SMALL => 60,
            _ => 8,
        }
    }

    /// The one that the request names, or all.
    pub(super) fn chosen_states(self, tables: &Tables) -> Result<Vec<State>, Refusal> {
        match self.request.state {
            None => Ok(tables.states().collect()),
            Some(number) if let Some(merged) = self.merged => {
                let unknown = || Refusal::call(format!("no state has the merged name {number}"));
                Ok(vec![merged.find(number).ok_or_else(unknown)?])
            }
            Some(number) if number < tables.state_count() => Ok(vec![State::new(number)]),
            Some(number) => Err(Refusal::call(format!(
                "there is no state {number}: the {} states are 0 to {}",
                method_title(tables.method()),
                tables.state_count() - 1
            ))),
        }
    }

    /// The states that a page has room for. It says so if that is not all of them.
    pub(super) fn listed<'s>(self, states: &'s [State], page: &mut Page) -> &'s [State] {
        if states.len() > MAX_LISTED_STATES {
            page.paragraph(format!(
                "Only the first {} states are listed. Ask for another by its number, or for JSON.",
                thousands(MAX_LISTED_STATES)
            ));
        }
        &states[..states.len().min(MAX_LISTED_STATES)]
    }

    /// The nonterminal that the request names, or all but the augmenting one.
    pub(super) fn chosen_nonterminals(self) -> Result<Vec<Symbol>, Refusal> {
        let mut all = self.names.grammar.nonterminals();
        let Some(name) = &self.request.symbol else { return Ok(all.skip(1).collect()) };
        let bare = self.names.syntax.dialect.generator().spelling.unbracketed(name);
        let found = all.find(|&it| [name, bare].contains(&self.names.symbol(it)));
        found
            .map(|it| vec![it])
            .ok_or_else(|| Refusal::call(format!("there is no nonterminal `{name}`")))
    }

    /// Rule 0, if it is the grammar's own start rule, as `S → E $` is and `S' → S` is not.
    pub(super) fn own_start(self) -> Option<Rule> {
        let (grammar, accept) = (self.names.grammar, &self.names.syntax[SymbolId::ACCEPT]);
        let is_own = accept.origin == Origin::Written && !accept.name.ends_with('\'');
        grammar.rules_of(grammar.accept()).first().copied().filter(|_| is_own)
    }

    pub(super) fn summary(self, tables: &Tables) -> String {
        let counts = tables.counts();
        let is_unclear_at_end =
            || !self.request.fragment && !self.analysis.end_of_stream_conflicts().is_empty();
        let conflicts = match (counts.shift_reduce, counts.reduce_reduce) {
            (0, 0) if is_unclear_at_end() => "end-of-stream conflicts".to_owned(),
            (0, 0) => "no conflicts".to_owned(),
            (shift, 0) => count(shift, "shift/reduce conflict"),
            (0, reduce) => count(reduce, "reduce/reduce conflict"),
            (shift, reduce) => format!(
                "{} shift/reduce and {}",
                thousands(shift),
                count(reduce, "reduce/reduce conflict")
            ),
        };
        format!(
            "{}: {}, {conflicts}.",
            method_title(tables.method()),
            count(tables.state_count(), "state")
        )
    }

    /// Its number, or its merged name.
    pub(super) fn state(self, state: State) -> String {
        self.merged.map_or_else(|| state.index().to_string(), |it| it.names[state.index()].clone())
    }

    pub(super) fn symbol(self, symbol: Symbol) -> String {
        code(self.names.symbol(symbol))
    }

    pub(super) fn item(self, item: Item) -> String {
        code(self.names.item(item))
    }

    /// With the end of input last, as books have it.
    pub(super) fn set(self, tokens: impl IntoIterator<Item = Symbol>) -> String {
        self.short_set(tokens, self.most())
    }

    pub(super) fn short_set(self, tokens: impl IntoIterator<Item = Symbol>, most: usize) -> String {
        let mut tokens: Vec<Symbol> = tokens.into_iter().collect();
        tokens.sort_by_key(|&it| it == Symbol::END);
        code(self.names.set(tokens.into_iter(), most))
    }

    pub(super) fn row(self, rule: Rule, cells: impl IntoIterator<Item = String>) -> Row {
        Row::new(cells).to(self.names.range(rule))
    }

    pub(super) fn item_row(self, item: Item, cells: impl IntoIterator<Item = String>) -> Row {
        self.row(self.names.grammar.rule_of(item), cells)
    }

    /// "a, b, c", or "a, b, … (9 in all)".
    pub(super) fn list(self, entries: impl ExactSizeIterator<Item = String>) -> String {
        let all = entries.len();
        let mut shown: Vec<String> = entries.take(self.most()).collect();
        shown.extend((all > shown.len()).then(|| format!("… ({} in all)", thousands(all))));
        shown.join(", ")
    }

    pub(super) fn names_json(self, symbols: impl IntoIterator<Item = Symbol>) -> Vec<&'a str> {
        symbols.into_iter().map(|it| self.names.symbol(it)).collect()
    }

    pub(super) fn item_json(self, item: Item) -> Value {
        json!({"rule": self.names.grammar.rule_of(item).index(), "dot": self.names.grammar.dot(item)})
    }

    pub(super) fn rules_json(self) -> Value {
        let grammar = self.names.grammar;
        let rule = |it| json!({"number": self.names.number(it), "lhs": self.names.symbol(grammar.lhs(it)), "rhs": self.names_json(grammar.rhs(it).iter().copied())});
        grammar.rules().map(rule).collect()
    }
}

/// Adds `"key": [values]` to a JSON object, without holding all the values at once.
pub(super) fn with_array(object: &Value, key: &str, values: impl Iterator<Item = Value>) -> String {
    let mut text = object.to_string();
    text.pop();
    text += &format!(",\"{key}\":[");
    for (index, value) in values.enumerate() {
        text += if index > 0 { "," } else { "" };
        text += &serde_json::to_string(&value).unwrap_or_default();
    }
    text + "]}"
}
