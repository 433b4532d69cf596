use text_size::TextRange;

use super::table::columns;
use super::{Block, Line, Page, Prose, Style, Table};

/// Gives the URL of a text that is too long to show.
type Store<'a> = &'a dyn Fn(&str) -> Option<String>;

impl Page {
    /// `address` gives the URL of a place in the grammar, if it has one.
    pub(crate) fn markdown(&self, address: &dyn Fn(TextRange) -> Option<String>) -> String {
        self.markdown_with(address, &|_| None)
    }

    /// As [`Self::markdown`], with links to the attachments.
    pub(crate) fn markdown_with(
        &self,
        address: &dyn Fn(TextRange) -> Option<String>,
        store: Store,
    ) -> String {
        let render = |block: &Block| match block {
            Block::Heading(text) => format!("### {}", escape(text)),
            Block::Paragraph(prose) => inline(prose, address, store),
            Block::Bullets(items) => {
                let items = items.iter().map(|it| format!("- {}", inline(it, address, store)));
                items.collect::<Vec<_>>().join("\n")
            }
            Block::Listing(lines) => listing(lines),
            Block::Columns(rows) => listing(&columns(rows)),
            Block::Table(it) => table(it),
            Block::Divider => "---".to_owned(),
        };
        self.blocks.iter().map(render).collect::<Vec<_>>().join("\n\n")
    }
}

fn listing(lines: &[Line]) -> String {
    let body = lines.iter().map(|it| &*it.text).collect::<Vec<_>>().join("\n");
    let fence = fence(&body, 3);
    format!("{fence}text\n{body}\n{fence}")
}

fn table(table: &Table) -> String {
    // A bar ends a cell even inside code.
    let span = |(text, is_code): (&str, bool)| {
        if is_code { code(text).replace('|', "\\|") } else { escape(text) }
    };
    let line = |cells: &Vec<String>| {
        let cells = cells.iter().map(|it| super::marked::spans(it).map(span).collect::<String>());
        format!("| {} |", cells.collect::<Vec<_>>().join(" | "))
    };
    let head = [line(&table.header), "|---".repeat(table.header.len()) + "|"];
    head.into_iter()
        .chain(table.rows.iter().map(|it| line(&it.cells)))
        .collect::<Vec<_>>()
        .join("\n")
}

fn inline(prose: &Prose, address: &dyn Fn(TextRange) -> Option<String>, store: Store) -> String {
    let render = |(style, text): &(Style, String)| match style {
        Style::Plain => escape(text),
        Style::Strong => format!("**{}**", escape(text)),
        Style::Code => code(text),
        Style::Link(target) => match address(*target) {
            Some(url) => format!("[{}](<{url}>)", code(text)),
            None => code(text),
        },
        Style::Attachment => {
            store(text).map(|url| format!(" [show all](<{url}>)")).unwrap_or_default()
        }
    };
    let line: String = prose.0.iter().map(render).collect();
    let line = line.trim_start();
    // At the start of a line these would open a list or underline a heading.
    let digits = line.len() - line.trim_start_matches(|c: char| c.is_ascii_digit()).len();
    match line[digits..].chars().next() {
        Some('-' | '+' | '=') if digits == 0 => format!("\\{line}"),
        Some('.' | ')') if digits > 0 => format!("{}\\{}", &line[..digits], &line[digits..]),
        _ => line.to_owned(),
    }
}

fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for (at, c) in text.char_indices() {
        // Within a word an underscore is no markup, and Neovim would show its escape.
        let in_word = || {
            text[..at].ends_with(char::is_alphanumeric)
                && text[at + 1..].starts_with(char::is_alphanumeric)
        };
        if "\\`*[]<>#|~&$".contains(c) || c == '_' && !in_word() {
            escaped.push('\\');
        }
        escaped.push(if c.is_control() { ' ' } else { c });
    }
    escaped
}

fn code(text: &str) -> String {
    let fence = fence(text, 1);
    let pad = if text.is_empty() || fence.len() > 1 { " " } else { "" };
    format!("{fence}{pad}{}{pad}{fence}", text.replace(['\r', '\n'], " "))
}

/// More backticks than any run of them in `text`.
fn fence(text: &str, at_least: usize) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(at_least.max(longest + 1))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_from_a_grammar_stays_text() {
        let mut page = Page::default();
        page.paragraph(Prose::from("1. <b>[x](y)\n# *a* _a_b_ ").code("'`'"));
        page.listing(["```".to_owned()]);
        let expected =
            "1\\. \\<b\\>\\[x\\](y) \\# \\*a\\* \\_a_b\\_ `` '`' ``\n\n````text\n```\n````";
        assert_eq!(page.markdown(&|_| None), expected);
    }
}
