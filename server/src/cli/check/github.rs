//! Workflow commands, which GitHub Actions shows as annotations on the lines of a file.

use crate::cli::input::Input;
use crate::cli::places::Places;
use crate::diagnostics::{Diagnostic, Severity};
use crate::phrases;

pub(super) fn render(input: &Input, found: &[Diagnostic], omitted_hints: usize) -> String {
    let places = Places::new(input, found);
    // GitHub shows only the first few of each level.
    let mut found: Vec<&Diagnostic> = found.iter().collect();
    found.sort_by_key(|it| it.severity);
    let command = |diagnostic: &Diagnostic| {
        let level = match diagnostic.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Information | Severity::Hint => "notice",
        };
        let at = places.locate(diagnostic.place());
        let ((line, column), (end_line, end_column)) = (at.start(), at.end());
        let file = escape_property(&at.name());
        // Columns are only for annotations on one line.
        let columns = match line == end_line {
            true => format!(",col={column},endColumn={end_column}"),
            false => String::new(),
        };
        let (title, message) = (diagnostic.code.name(), escape(&diagnostic.message));
        format!(
            "::{level} file={file},line={line},endLine={end_line}{columns},title={title}::{message}\n"
        )
    };
    let mut out: String = found.into_iter().map(command).collect();
    if omitted_hints > 0 {
        // A plain line goes to the log, and is no annotation.
        let hints = phrases::count(omitted_hints, "hint");
        out += &format!("Left out {hints} in {}, which --hints shows.\n", escape(&input.name()));
    }
    out
}

fn escape(text: &str) -> String {
    text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")
}

fn escape_property(text: &str) -> String {
    escape(text).replace(':', "%3A").replace(',', "%2C")
}
