//! The symbols that fit a place.

use grammar_syntax::{DeclarationKind, Origin, Symbol, SymbolId, SymbolKind};
use text_size::{TextRange, TextSize};

use super::place::Place;
use super::{Candidate, Kind};
use crate::db::Analysis;
use crate::rewrite::Source;

pub(super) fn candidates(analysis: &Analysis, place: &Place, cursor: TextSize) -> Vec<Candidate> {
    let Source { text, syntax } = Source::of(analysis);
    // The word that is being typed is no proof that such a symbol exists.
    let mut mentions: Vec<Option<TextRange>> = vec![None; syntax.symbols.len()];
    for mention in
        syntax.occurrences.iter().filter(|it| !it.by_alias && !it.range.contains_inclusive(cursor))
    {
        mentions[mention.symbol.index()].get_or_insert(mention.range);
    }
    let spelling = |id: SymbolId| {
        let symbol = &syntax[id];
        let is_provided = symbol.origin == Origin::BuiltIn
            && id > SymbolId::ACCEPT
            && (analysis.generator().is_name)(&symbol.name, symbol.kind);
        mentions[id.index()].map(|it| &text[it]).or(is_provided.then_some(&symbol.name))
    };
    let in_scope = |id: SymbolId| match (place, mentions[id.index()]) {
        _ if syntax[id].kind != SymbolKind::Parameter => true,
        (Place::RuleBody(rule), Some(first)) => syntax[*rule].range.contains_range(first),
        _ => false,
    };
    let mut ranked = Vec::new();
    for id in syntax.symbol_ids().filter(|&it| in_scope(it)) {
        let symbol = &syntax[id];
        let (Some(rank), Some(written)) = (rank(place, symbol, syntax.options.typed), spelling(id))
        else {
            continue;
        };
        let kind =
            if symbol.kind == SymbolKind::Terminal { Kind::Token } else { Kind::Nonterminal };
        let detail = Some(detail(text, symbol));
        ranked.push((rank, Candidate { detail, ..Candidate::new(written, kind) }));
        let detail = Some(format!("alias of {}", symbol.name));
        ranked.extend(
            symbol
                .alias
                .iter()
                .map(|it| (rank, Candidate { detail: detail.clone(), ..Candidate::new(it, kind) })),
        );
    }
    ranked.sort_by(|(a, first), (b, second)| (a, &first.text).cmp(&(b, &second.text)));
    ranked.into_iter().map(|(_, candidate)| candidate).collect()
}

/// Lower is better; `None` if it does not belong there.
fn rank(place: &Place, symbol: &Symbol, has_tags: bool) -> Option<u8> {
    use SymbolKind::{Macro, Nonterminal, Terminal, Undefined};
    let is_built_in = u8::from(symbol.origin == Origin::BuiltIn);
    let is_ranked = symbol.precedence.is_some();
    match (place, symbol.kind) {
        (Place::RuleBody(_), Undefined) => Some(1),
        (Place::RuleBody(_), _) => Some(is_built_in),
        (Place::RuleName, Undefined) => Some(0),
        (Place::RuleName, Nonterminal) => Some(1),
        (Place::AfterPrec, _) if is_ranked => Some(0),
        (Place::AfterPrec, Terminal) => Some(1 + is_built_in),
        (Place::Declaration(declaration), kind) => match (declaration, kind) {
            (DeclarationKind::Token, Undefined) => Some(0),
            (DeclarationKind::Level(_), Terminal | Undefined) if !is_ranked => Some(is_built_in),
            (DeclarationKind::Start, Nonterminal) => Some(0),
            (DeclarationKind::Type, Nonterminal | Macro) => {
                Some(u8::from(symbol.value_type.is_some()))
            }
            (DeclarationKind::Type, Terminal) if has_tags && symbol.value_type.is_none() => {
                Some(2 + is_built_in)
            }
            (DeclarationKind::SymbolList, Terminal | Nonterminal) => Some(is_built_in),
            _ => None,
        },
        _ => None,
    }
}

fn detail(text: &str, symbol: &Symbol) -> String {
    let mut detail = match symbol.kind {
        SymbolKind::Terminal => "token",
        SymbolKind::Parameter => "parameter",
        SymbolKind::Undefined => "not yet defined",
        _ => "nonterminal",
    }
    .to_owned();
    detail.extend(symbol.alias.iter().map(|alias| format!(" {alias}")));
    detail.extend(symbol.value_type.map(|range| format!(" <{}>", text[range].trim())));
    detail
}
