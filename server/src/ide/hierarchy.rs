//! Which rules use a symbol, and which nonterminals its rules use.

use grammar_syntax::{Occurrence, Role, Rule, SymbolId, SymbolKind};
use rustc_hash::FxHashMap;
use text_size::{TextRange, TextSize};

use crate::db::Analysis;

use super::outline::Entry;
use crate::db::definitions;
use crate::phrases;

/// The other end of some uses.
pub(crate) struct Link {
    pub(crate) entry: Entry,
    pub(crate) uses: Vec<TextRange>,
}

pub(crate) fn entry_at(analysis: &Analysis, offset: TextSize) -> Option<Entry> {
    let mention = analysis.syntax().occurrence_at(offset)?;
    let symbol =
        Some(mention.symbol).filter(|&it| analysis.syntax()[it].kind != SymbolKind::Parameter)?;
    Some(links(analysis, [(symbol, mention.range)].into_iter()).pop()?.entry)
}

/// Symbols go by name, since an entry's place may be from before an edit.
pub(crate) fn users(analysis: &Analysis, name: &str) -> Vec<Link> {
    let syntax = analysis.syntax();
    let uses = uses(analysis).filter(|(_, it)| syntax[it.symbol].name == name);
    links(analysis, uses.map(|(rule, it)| (rule.lhs, it.range)))
}

pub(crate) fn used(analysis: &Analysis, name: &str) -> Vec<Link> {
    let syntax = analysis.syntax();
    let uses = uses(analysis).filter(|(rule, it)| {
        syntax[rule.lhs].name == name
            && matches!(syntax[it.symbol].kind, SymbolKind::Nonterminal | SymbolKind::Macro)
    });
    links(analysis, uses.map(|(_, it)| (it.symbol, it.range)))
}

fn uses(analysis: &Analysis) -> impl Iterator<Item = (&Rule, &Occurrence)> {
    let syntax = analysis.syntax();
    let is_use =
        |it: &&Occurrence| it.role == Role::Use && syntax[it.symbol].kind != SymbolKind::Parameter;
    let uses = syntax.occurrences.iter().filter(is_use);
    uses.filter_map(|it| Some((&syntax[syntax.rule_at(it.range.start())?], it)))
}

/// One for each symbol, in the order of their first uses.
fn links(analysis: &Analysis, uses: impl Iterator<Item = (SymbolId, TextRange)>) -> Vec<Link> {
    let syntax = analysis.syntax();
    let homes = definitions::homes(syntax);
    let mut alternatives = vec![0; syntax.symbols.len()];
    syntax.rules.iter().for_each(|it| alternatives[it.lhs.index()] += it.alternatives.len());
    let entry = |id: SymbolId, mention| {
        let (symbol, name_range) = (&syntax[id], homes[id.index()].unwrap_or(mention));
        let rule =
            syntax.rule_at(name_range.start()).map(|it| &syntax[it]).filter(|it| it.lhs == id);
        let count = rule.map(|_| phrases::count(alternatives[id.index()], "alternative"));
        Entry {
            name: symbol.name.clone(),
            detail: count.or(symbol.alias.clone()).unwrap_or_default(),
            is_token: symbol.kind == SymbolKind::Terminal,
            range: rule.map_or(name_range, |it| it.range.cover(name_range)),
            name_range,
        }
    };
    let (mut links, mut indices) = (Vec::new(), FxHashMap::default());
    for (symbol, range) in uses {
        let index = *indices.entry(symbol).or_insert_with(|| {
            links.push(Link { entry: entry(symbol, range), uses: Vec::new() });
            links.len() - 1
        });
        links[index].uses.push(range);
    }
    links
}
