//! What a handler has at hand: one text of a document, and the conversions for its answers.

use std::sync::Arc;

use grammar_syntax::lexers::flex::is_lexer_name;
use text_size::{TextRange, TextSize};
use tower_lsp::lsp_types::{Location, MarkupContent, MarkupKind, Position, Range};

use super::buffers::Buffers;
use super::document::{Document, Snapshot};
use super::locations::Locations;
use super::scratch;
use crate::db::lexer::LexerFile;
use crate::db::{Analysis, Place};
use crate::markup::Page;

pub(super) struct Context<'a> {
    pub(super) document: &'a Document,
    pub(super) analysis: Analysis,
    pub(super) locations: Locations,
    /// Where the document stands in the text of its grammar.
    pub(super) span: TextRange,
    snapshot: Arc<Snapshot>,
}

impl<'a> Context<'a> {
    pub(super) fn new(
        document: &'a Document,
        snapshot: Arc<Snapshot>,
        analysis: Analysis,
        buffers: Arc<Buffers>,
    ) -> Self {
        let part = analysis.parts().find(|(file, _)| file.path == document.path).map(|it| it.1);
        let span = part.unwrap_or_else(|| TextRange::up_to(TextSize::of(&**snapshot.text())));
        let locations =
            Locations::new(buffers, document.abilities.encoding, Some(snapshot.clone()));
        Self { document, analysis, locations, span, snapshot }
    }

    /// The document, if it is a lexer. Offsets and ranges are then those of its own text.
    pub(super) fn lexer(&self) -> Option<&LexerFile> {
        is_lexer_name(self.document.file_name()).then(|| self.analysis.lexer())?
    }

    /// For a feature that a lexer does not have.
    pub(super) fn grammar(&self) -> Option<&Analysis> {
        self.lexer().is_none().then_some(&self.analysis)
    }

    /// The place in the grammar, if the position is in that.
    pub(super) fn cursor(&self, position: Option<Position>) -> Option<TextSize> {
        self.grammar().and(position).map(|it| self.offset(it))
    }

    pub(super) fn offset(&self, position: Position) -> TextSize {
        self.snapshot.positions.offset(position) + self.span.start()
    }

    pub(super) fn text_range(&self, range: Range) -> TextRange {
        self.snapshot.positions.text_range(range) + self.span.start()
    }

    /// Whether the range starts in this document, and not in another part of its grammar.
    pub(super) fn owns(&self, range: TextRange) -> bool {
        self.span.contains_inclusive(range.start())
    }

    /// For a range in this document.
    pub(super) fn range(&self, range: TextRange) -> Range {
        let own = range.intersect(self.span).map(|it| it - self.span.start());
        self.snapshot.positions.range(own.unwrap_or_default())
    }

    /// For a place in any file.
    pub(super) fn location(&self, place: impl Into<Place>) -> Location {
        self.locations.location(&self.analysis, place)
    }

    pub(super) fn markup(&self, page: &Page, markdown: bool) -> MarkupContent {
        if !markdown {
            return MarkupContent { kind: MarkupKind::PlainText, value: page.text().text };
        }
        let address = |range: TextRange| {
            let Location { uri, range } = self.location(range);
            Some(format!("{uri}#L{}", range.start.line + 1))
        };
        let store = |text: &str| scratch::write(text, "tokens.txt", text).ok().map(String::from);
        MarkupContent { kind: MarkupKind::Markdown, value: page.markdown_with(&address, &store) }
    }
}
