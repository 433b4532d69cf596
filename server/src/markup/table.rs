//! Rows of cells, and their layout in a fixed-width font.

use text_size::TextRange;
use unicode_width::UnicodeWidthChar;

use super::Line;
use super::marked::{CODE_END, CODE_START, plain, width};

/// Cells are wrapped at spaces to this many columns.
const CELL_WIDTH: usize = 72;
const GAP: usize = 2;

#[derive(Debug, Default)]
pub(crate) struct Table {
    /// Captions above the header, each with its first column.
    pub(crate) groups: Vec<(usize, &'static str)>,
    pub(crate) header: Vec<String>,
    pub(crate) rows: Vec<Row>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Row {
    /// With grammar text marked by [`code`](super::code).
    pub(crate) cells: Vec<String>,
    /// The place in the grammar that the row is about.
    pub(crate) link: Option<TextRange>,
}

impl Table {
    pub(crate) fn new(header: &[&str], rows: impl IntoIterator<Item = Row>) -> Self {
        let header = header.iter().map(|&it| it.to_owned()).collect();
        Self { groups: Vec::new(), header, rows: rows.into_iter().collect() }
    }

    pub(super) fn lines(&self) -> Vec<Line> {
        let mut rows = vec![Row::new(self.header.iter().cloned())];
        rows.extend(self.rows.iter().flat_map(Row::wrapped));
        let widths = column_widths(&rows);
        rows.insert(1, Row::new(widths.iter().map(|&it| "─".repeat(it))));
        let bars: Vec<usize> = self.groups.iter().map(|it| it.0).collect();
        let mut captions = String::new();
        for &(column, caption) in &self.groups {
            let start =
                width(&aligned(&self.header[..=column], &widths, &bars)) - widths[column] - GAP;
            captions += &" ".repeat(start.saturating_sub(captions.len()).max(1));
            captions += caption;
        }
        let line = |row: &Row| Line { text: aligned(&row.cells, &widths, &bars), link: row.link };
        (!bars.is_empty())
            .then(|| captions.into())
            .into_iter()
            .chain(rows.iter().map(line))
            .collect()
    }
}

/// Rows without a header.
pub(super) fn columns(rows: &[Row]) -> Vec<Line> {
    let rows: Vec<Row> = rows.iter().flat_map(Row::wrapped).collect();
    // Nothing stands after a row's last cell, so it may run on under the columns of other rows.
    let widths = widest(rows.iter().map(|it| it.cells.split_last().map_or(&[][..], |it| it.1)));
    let text = |row: &Row| aligned(&row.cells, &widths, &[]).trim_end().to_owned();
    rows.iter().map(|row| Line { text: text(row), link: row.link }).collect()
}

/// A bar is drawn before each of the columns in `bars`.
fn aligned(cells: &[String], widths: &[usize], bars: &[usize]) -> String {
    let mut line = String::new();
    for (column, cell) in cells.iter().enumerate() {
        if bars.contains(&column) {
            line.push_str("│ ");
        }
        line.push_str(&plain(cell));
        let room = widths.get(column).filter(|&&it| it > 0).map_or(0, |it| it + GAP);
        line.extend(std::iter::repeat_n(' ', room.saturating_sub(width(cell))));
    }
    line
}

impl Row {
    pub(crate) fn new(cells: impl IntoIterator<Item = String>) -> Self {
        Self { cells: cells.into_iter().collect(), link: None }
    }

    pub(crate) fn to(self, link: impl Into<Option<TextRange>>) -> Self {
        Self { link: link.into(), ..self }
    }

    /// As many rows as it takes to fit every cell into [`CELL_WIDTH`].
    pub(super) fn wrapped(&self) -> Vec<Row> {
        let cells: Vec<Vec<String>> = self.cells.iter().map(|it| wrap(it)).collect();
        let height = cells.iter().map(Vec::len).max().unwrap_or(0);
        let line = |at: usize| cells.iter().map(move |it| it.get(at).cloned().unwrap_or_default());
        (0..height).map(|at| Row::new(line(at)).to(self.link)).collect()
    }
}

/// A line of a drawing, such as a tree, stays in one piece.
fn wrap(cell: &str) -> Vec<String> {
    let is_drawing = cell.trim_start_matches(CODE_START).starts_with([' ', '│', '├', '└']);
    if cell.len() <= CELL_WIDTH || is_drawing {
        return vec![cell.to_owned()];
    }
    let mut in_code = false;
    let line = |text: &str| {
        let mut line = if in_code { format!("{CODE_START}{text}") } else { text.to_owned() };
        in_code ^= text.matches([CODE_START, CODE_END]).count() % 2 == 1;
        line.extend(in_code.then_some(CODE_END));
        line
    };
    break_lines(cell, CELL_WIDTH).into_iter().map(line).collect()
}

/// Breaks at spaces, and rather after a comma if that leaves the line two thirds full.
pub(super) fn break_lines(mut text: &str, most: usize) -> Vec<&str> {
    let mut lines = Vec::new();
    loop {
        let mut used = 0;
        let mut columns = text.char_indices().map(|(at, c)| {
            used += c.width().unwrap_or(0);
            (at, used)
        });
        let Some((end, _)) = columns.find(|it| it.1 > most + 1) else { break };
        let comma = text[..end].rfind(", ").map(|at| at + 1).filter(|&at| 3 * at > 2 * end);
        let space = || text[..end].rfind(' ').or_else(|| Some(end + text[end..].find(' ')?));
        let Some(at) = comma.or_else(space) else { break };
        lines.push(&text[..at]);
        text = &text[at + 1..];
    }
    lines.push(text);
    lines
}

/// The width of each column.
pub(super) fn column_widths(rows: &[Row]) -> Vec<usize> {
    widest(rows.iter().map(|it| &it.cells[..]))
}

fn widest<'a>(rows: impl Iterator<Item = &'a [String]>) -> Vec<usize> {
    let mut widths = Vec::new();
    for cells in rows {
        widths.resize(widths.len().max(cells.len()), 0);
        for (widest, cell) in widths.iter_mut().zip(cells) {
            *widest = width(cell).max(*widest);
        }
    }
    widths
}
