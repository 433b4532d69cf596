//! Strings of prose with grammar text marked in them, so that `format!` can build a sentence.

use unicode_width::UnicodeWidthStr;

pub(super) const CODE_START: char = '\u{2}';
pub(super) const CODE_END: char = '\u{3}';

/// Marks text as coming from the grammar.
pub(crate) fn code(text: impl AsRef<str>) -> String {
    let text = text.as_ref().replace(char::is_control, " ");
    if text.is_empty() { text } else { format!("{CODE_START}{text}{CODE_END}") }
}

/// The parts of a string, each with whether it is grammar text.
pub(super) fn spans(text: &str) -> impl Iterator<Item = (&str, bool)> {
    let parts = text.split([CODE_START, CODE_END]).zip([false, true].into_iter().cycle());
    parts.filter(|it| !it.0.is_empty())
}

pub(crate) fn plain(text: &str) -> String {
    text.replace([CODE_START, CODE_END], "")
}

/// With grammar text between backticks, as in diagnostics.
pub(crate) fn ticked(text: &str) -> String {
    text.replace([CODE_START, CODE_END], "`")
}

pub(super) fn width(text: &str) -> usize {
    spans(text).map(|it| it.0.width()).sum()
}
