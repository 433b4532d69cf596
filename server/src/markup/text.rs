use text_size::TextRange;

use super::table::{break_lines, columns};
use super::{Block, Line, Page, Prose, Style, ticked};

const PROSE_WIDTH: usize = 100;

#[derive(Debug, Default)]
pub(crate) struct PlainText {
    pub(crate) text: String,
    /// Lines of `text`, from 0, and the places in the grammar that they are about.
    pub(crate) links: Vec<(usize, TextRange)>,
    lines: usize,
}

impl Page {
    pub(crate) fn text(&self) -> PlainText {
        let mut out = PlainText::default();
        for (index, block) in self.blocks.iter().enumerate() {
            let is_titled =
                matches!(self.blocks[..=index], [.., Block::Heading(_), Block::Columns(_)]);
            if index > 0 && !is_titled {
                out.line("", None);
            }
            match block {
                Block::Heading(text) => out.line(text, None),
                Block::Paragraph(prose) => out.prose("", prose),
                Block::Bullets(items) => items.iter().for_each(|it| out.prose("- ", it)),
                Block::Listing(lines) => out.listing("  ", lines),
                Block::Columns(rows) => out.listing("  ", &columns(rows)),
                Block::Table(table) => out.listing("", &table.lines()),
                Block::Divider => out.line("---", None),
            }
        }
        out
    }
}

impl From<String> for PlainText {
    fn from(text: String) -> Self {
        Self { text, ..Self::default() }
    }
}

impl PlainText {
    fn listing(&mut self, indent: &str, lines: &[Line]) {
        lines.iter().for_each(|it| self.line(&format!("{indent}{}", it.text), it.link));
    }

    fn prose(&mut self, prefix: &str, prose: &Prose) {
        let indent = prefix.len();
        let link = prose.0.iter().find_map(|(style, _)| match style {
            Style::Link(target) => Some(*target),
            _ => None,
        });
        for (index, line) in break_lines(&ticked(&prose.marked()), PROSE_WIDTH).iter().enumerate() {
            let prefix = if index == 0 { prefix } else { "" };
            self.line(&format!("{prefix:indent$}{line}"), link);
        }
    }

    fn line(&mut self, text: &str, link: Option<TextRange>) {
        self.links.extend(link.map(|it| (self.lines, it)));
        self.text.extend(text.trim_end().chars().map(|c| if c.is_control() { ' ' } else { c }));
        self.text.push('\n');
        self.lines += 1;
    }
}
