//! Hovers, navigation and the outline.

use tower_lsp::lsp_types::*;

use crate::ide::{hover, lexer, navigation, outline, symbol_search};
use crate::lsp::context::Context;

pub(in crate::lsp) fn hover(context: &Context, position: Position) -> Option<Hover> {
    let (analysis, offset) = (&context.analysis, context.offset(position));
    let hover = match context.lexer() {
        Some(file) => lexer::hover::hover(analysis, file, offset)?,
        None => hover::hover(analysis, offset)?,
    };
    let markup = context.markup(&hover.page, context.document.abilities.markdown_hover);
    let range = Some(context.range(hover.range));
    Some(Hover { contents: HoverContents::Markup(markup), range })
}

pub(in crate::lsp) fn definition(
    context: &Context,
    position: Position,
) -> Option<GotoDefinitionResponse> {
    let (analysis, offset) = (&context.analysis, context.offset(position));
    let places = match context.lexer() {
        Some(file) => {
            lexer::definitions(analysis, file, lexer::subject_at(analysis, file, offset)?.0)
        }
        None => lexer::definitions_from_grammar(analysis, offset).unwrap_or_else(|| {
            navigation::definitions(analysis, offset).into_iter().map(Into::into).collect()
        }),
    };
    let locations: Vec<_> = places.into_iter().map(|it| context.location(it)).collect();
    (!locations.is_empty()).then_some(GotoDefinitionResponse::Array(locations))
}

pub(in crate::lsp) fn references(
    context: &Context,
    position: Position,
    with_definitions: bool,
) -> Vec<Location> {
    let (analysis, offset) = (&context.analysis, context.offset(position));
    let places = match context.lexer() {
        Some(file) => lexer::subject_at(analysis, file, offset)
            .map(|(subject, _)| lexer::references(analysis, file, subject, with_definitions))
            .unwrap_or_default(),
        None => {
            let own = navigation::references(analysis, offset, with_definitions).into_iter();
            own.map(Into::into).chain(lexer::references_from_grammar(analysis, offset)).collect()
        }
    };
    places.into_iter().map(|it| context.location(it)).collect()
}

#[expect(deprecated, reason = "the protocol's structs still have a `deprecated` field")]
pub(in crate::lsp) fn outline(context: &Context) -> DocumentSymbolResponse {
    if !context.document.abilities.nested_outline {
        return DocumentSymbolResponse::Flat(flat_outline(context, ""));
    }
    let symbols = own_entries(context).map(|entry| DocumentSymbol {
        kind: symbol_kind(&entry),
        range: context.range(entry.range),
        selection_range: context.range(entry.name_range),
        name: entry.name,
        detail: Some(entry.detail),
        tags: None,
        deprecated: None,
        children: None,
    });
    DocumentSymbolResponse::Nested(symbols.collect())
}

pub(in crate::lsp) fn flat_outline(context: &Context, query: &str) -> Vec<SymbolInformation> {
    let entries = own_entries(context).filter(|it| symbol_search::matches(&it.name, query));
    let here = |range| Location::new(context.document.uri.clone(), context.range(range));
    let located = entries.map(|it| (here(it.range), it));
    located.map(|(location, entry)| flat_symbol(entry, location)).collect()
}

fn own_entries(context: &Context) -> impl Iterator<Item = outline::Entry> {
    let all = context
        .lexer()
        .map_or_else(|| outline::outline(&context.analysis), lexer::display::outline);
    all.into_iter().filter(|it| context.owns(it.range))
}

#[expect(deprecated, reason = "the protocol's structs still have a `deprecated` field")]
pub(in crate::lsp) fn flat_symbol(entry: outline::Entry, location: Location) -> SymbolInformation {
    SymbolInformation {
        kind: symbol_kind(&entry),
        location,
        name: entry.name,
        tags: None,
        deprecated: None,
        container_name: None,
    }
}

pub(super) fn symbol_kind(entry: &outline::Entry) -> SymbolKind {
    if entry.is_token { SymbolKind::CONSTANT } else { SymbolKind::FUNCTION }
}
