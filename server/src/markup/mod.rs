//! One model for all formatted output. Text from a grammar goes in as it is, and each renderer
//! escapes it.

mod csv;
mod dot;
mod latex;
mod markdown;
mod marked;
mod table;
mod text;

use text_size::TextRange;

pub(crate) use dot::{Graph, Look};
pub(crate) use marked::{code, plain, ticked};
pub(crate) use table::{Row, Table};
pub(crate) use text::PlainText;

#[derive(Debug, Default)]
pub(crate) struct Page {
    blocks: Vec<Block>,
}

#[derive(Debug)]
enum Block {
    Heading(String),
    Paragraph(Prose),
    Bullets(Vec<Prose>),
    Listing(Vec<Line>),
    /// A listing whose lines have aligned cells.
    Columns(Vec<Row>),
    Table(Table),
    Divider,
}

/// A line of a monospace listing.
#[derive(Debug)]
pub(crate) struct Line {
    pub(crate) text: String,
    /// The place in the grammar that it is about.
    pub(crate) link: Option<TextRange>,
}

impl From<String> for Line {
    fn from(text: String) -> Self {
        Self { text, link: None }
    }
}

impl Page {
    pub(crate) fn heading(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Heading(text.into()));
    }

    pub(crate) fn paragraph(&mut self, prose: impl Into<Prose>) {
        self.blocks.push(Block::Paragraph(prose.into()));
    }

    pub(crate) fn bullets(&mut self, items: Vec<Prose>) {
        if !items.is_empty() {
            self.blocks.push(Block::Bullets(items));
        }
    }

    pub(crate) fn listing(&mut self, lines: impl IntoIterator<Item = impl Into<Line>>) {
        self.blocks.push(Block::Listing(lines.into_iter().map(Into::into).collect()));
    }

    pub(crate) fn columns(&mut self, rows: impl IntoIterator<Item = Row>) {
        let rows: Vec<Row> = rows.into_iter().collect();
        if !rows.is_empty() {
            self.blocks.push(Block::Columns(rows));
        }
    }

    pub(crate) fn table(&mut self, table: Table) {
        self.blocks.push(Block::Table(table));
    }

    pub(crate) fn append(&mut self, other: Page) {
        self.blocks.extend(other.blocks);
    }

    /// Appends `other` below a divider.
    pub(crate) fn section(&mut self, other: Page) {
        if !self.is_empty() && !other.is_empty() {
            self.blocks.push(Block::Divider);
        }
        self.append(other);
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.blocks.is_empty()
    }
}

/// Running text.
#[derive(Debug, Default)]
pub(crate) struct Prose(Vec<(Style, String)>);

#[derive(Clone, Copy, Debug)]
enum Style {
    Plain,
    Strong,
    Code,
    Link(TextRange),
    /// Not shown, but linked to where that is possible.
    Attachment,
}

impl<T: Into<String>> From<T> for Prose {
    fn from(text: T) -> Self {
        Self::default().text(text)
    }
}

impl Prose {
    /// It may hold parts marked by [`code`].
    pub(crate) fn text(self, text: impl Into<String>) -> Self {
        marked::spans(&text.into()).fold(self, |prose, (part, is_code)| {
            prose.with(if is_code { Style::Code } else { Style::Plain }, part)
        })
    }

    pub(crate) fn strong(self, text: impl Into<String>) -> Self {
        self.with(Style::Strong, text)
    }

    pub(crate) fn code(self, text: impl Into<String>) -> Self {
        self.with(Style::Code, text)
    }

    /// Code that leads to a place in the grammar.
    pub(crate) fn link(self, text: impl Into<String>, target: TextRange) -> Self {
        self.with(Style::Link(target), text)
    }

    /// The whole of something that the text before it shortens.
    pub(crate) fn attach(self, whole: Option<String>) -> Self {
        whole.into_iter().fold(self, |prose, it| prose.with(Style::Attachment, it))
    }

    /// One string, with all code marked by [`code`].
    pub(crate) fn marked(&self) -> String {
        let span = |(style, text): &(Style, String)| match style {
            Style::Plain | Style::Strong => text.clone(),
            Style::Code | Style::Link(_) => code(text),
            Style::Attachment => String::new(),
        };
        self.0.iter().map(span).collect()
    }

    fn with(mut self, style: Style, text: impl Into<String>) -> Self {
        self.0.push((style, text.into()));
        self
    }
}
