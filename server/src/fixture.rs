//! Tiny grammars for the features' tests. `¦` marks the cursor, since `$0` means something here.

use text_size::{TextRange, TextSize};

use crate::db::Analysis;
use crate::lines::Lines;
use crate::workspace::settings::Settings;

/// A Bison file if it has `%%`, and otherwise textbook notation.
pub(crate) fn analyse(text: &str) -> Analysis {
    Analysis::of(if text.contains("%%") { "a.y" } else { "a.bnf" }, text, Settings::default())
}

pub(crate) fn at_cursor(text: &str) -> (Analysis, TextSize) {
    let cursor = text.find('¦').expect("the fixture has a cursor");
    (analyse(&text.replacen('¦', "", 1)), TextSize::new(cursor as u32))
}

/// Such as ``3:7 `expr` ``.
pub(crate) fn place(analysis: &Analysis, range: TextRange) -> String {
    let (lines, start) = (Lines::new(analysis.text()), range.start());
    format!("{}:{} `{}`", lines.line(start), lines.column(start), &analysis.text()[range])
}
