//! Hovers. One is made of the sections that apply at the cursor: the conflicts there, the symbol,
//! and the item whose dot is at that place.

pub(super) mod attributes;
mod comment;
mod conflict;
mod fixes;
mod item;
mod sets;
mod symbol;
#[cfg(test)]
mod tests;
mod value;

use grammar_syntax::{SymbolId, Token, TokenKind};
use text_size::{TextRange, TextSize};

use super::directives;
use crate::db::Analysis;
use crate::markup::{Page, Prose};

/// How many tokens of a set are shown.
const MOST_TOKENS: usize = 24;

pub(crate) struct Hover {
    pub(crate) range: TextRange,
    pub(crate) page: Page,
}

pub(crate) fn hover(analysis: &Analysis, offset: TextSize) -> Option<Hover> {
    attributes::attribute_hover(analysis, offset)
        .or_else(|| value::hover(analysis, offset))
        .or_else(|| value::hover_in_handler(analysis, offset))
        .or_else(|| directives::hover(analysis, offset))
        .or_else(|| in_grammar(analysis, offset))
}

fn in_grammar(analysis: &Analysis, offset: TextSize) -> Option<Hover> {
    let syntax = analysis.syntax();
    let Token { kind, range } = syntax.tokens[syntax.token_index_at(offset)?];
    let occurrence = syntax.occurrence_at(offset);
    let in_text = matches!(kind, TokenKind::Comment | TokenKind::Inactive)
        || kind == TokenKind::Code && offset > range.start();
    if in_text && occurrence.is_none() {
        return None;
    }
    let mut page = conflict::sections(analysis, offset).unwrap_or_default();
    if let Some(occurrence) = occurrence {
        page.section(symbol_section(analysis, occurrence.symbol));
    }
    page.section(item::section(analysis, offset).unwrap_or_default());
    let plain =
        if kind == TokenKind::Code { TextRange::at(range.start(), 1.into()) } else { range };
    (!page.is_empty()).then(|| Hover { range: occurrence.map_or(plain, |it| it.range), page })
}

/// With the lexer's patterns, for a token.
pub(super) fn symbol_section(analysis: &Analysis, id: SymbolId) -> Page {
    let mut page = symbol::section(analysis, id);
    page.append(super::lexer::hover::patterns(analysis, id).unwrap_or_default());
    page
}

/// The start of a bullet.
pub(super) fn fact(label: &str) -> Prose {
    Prose::default().strong(label).text(": ")
}
