//! The first table of a page, for spreadsheets.

use super::marked::plain;
use super::{Block, Page};

impl Page {
    /// `None` if it has no table.
    pub(crate) fn csv(&self) -> Option<String> {
        let table = self.blocks.iter().find_map(|block| match block {
            Block::Table(table) => Some(table),
            _ => None,
        })?;
        let mut writer = ::csv::Writer::from_writer(Vec::new());
        for cells in std::iter::once(&table.header).chain(table.rows.iter().map(|it| &it.cells)) {
            writer.write_record(cells.iter().map(|cell| inert(plain(cell)))).ok()?;
        }
        String::from_utf8(writer.into_inner().ok()?).ok()
    }
}

/// A spreadsheet would run `=A1` or `+ id` as a formula.
fn inert(cell: String) -> String {
    if cell.len() > 1 && cell.starts_with(['=', '+', '-', '@']) { format!("'{cell}") } else { cell }
}
