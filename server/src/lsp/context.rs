//! What a handler has at hand: one text of a document, and the conversions for its answers.

use std::sync::Arc;

use text_size::TextRange;
use tower_lsp::lsp_types::{Location, MarkupContent, MarkupKind};

use super::document::{Document, Stamp};
use super::positions::Positions;
use crate::db::Analysis;
use crate::diagnostics::Baseline;
use crate::markup::Page;

pub(super) struct Context<'a> {
    pub(super) document: &'a Document,
    pub(super) analysis: Analysis,
    pub(super) positions: Positions,
    pub(super) version: i32,
    pub(super) stamp: Stamp,
    pub(super) baseline: Arc<Baseline>,
}

impl Context<'_> {
    pub(super) fn location(&self, range: TextRange) -> Location {
        Location::new(self.document.uri.clone(), self.positions.range(range))
    }

    pub(super) fn markup(&self, page: &Page, markdown: bool) -> MarkupContent {
        if !markdown {
            return MarkupContent { kind: MarkupKind::PlainText, value: page.text().text };
        }
        let address = |range: TextRange| {
            let line = self.positions.position(range.start()).line + 1;
            Some(format!("{}#L{line}", self.document.uri))
        };
        MarkupContent { kind: MarkupKind::Markdown, value: page.markdown(&address) }
    }
}
