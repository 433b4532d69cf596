use text_size::TextRange;

use super::{Block, Page, Prose, Style};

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
            if index > 0 {
                out.line("", None);
            }
            match block {
                Block::Heading(text) => out.line(text, None),
                Block::Paragraph(prose) => out.prose("", prose),
                Block::Bullets(items) => items.iter().for_each(|it| out.prose("- ", it)),
                Block::Listing(lines) => {
                    lines.iter().for_each(|it| out.line(&format!("  {}", it.text), it.link));
                }
                Block::Divider => out.line("---", None),
            }
        }
        out
    }
}

impl PlainText {
    fn prose(&mut self, prefix: &str, prose: &Prose) {
        let text: String = prose.0.iter().map(|(_, text)| text.as_str()).collect();
        let link = prose.0.iter().find_map(|(style, _)| match style {
            Style::Link(target) => Some(*target),
            _ => None,
        });
        self.line(&format!("{prefix}{text}"), link);
    }

    fn line(&mut self, text: &str, link: Option<TextRange>) {
        self.links.extend(link.map(|it| (self.lines, it)));
        self.text.extend(text.trim_end().chars().map(|c| if c.is_control() { ' ' } else { c }));
        self.text.push('\n');
        self.lines += 1;
    }
}
