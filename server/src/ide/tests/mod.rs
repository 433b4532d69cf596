mod allow;
mod completion;
mod course;
mod display;
mod precedence;
mod quick_fixes;
mod rename;
mod values;

use text_size::TextSize;

use crate::db::Analysis;
use crate::diagnostics::diagnostics;
use crate::fixture::place;
use crate::workspace::settings::Settings;

/// A fixture of any dialect, which is detected. Without a `¦` the cursor is at the start.
fn open(file_name: &str, text: &str) -> (Analysis, TextSize) {
    let cursor = TextSize::new(text.find('¦').unwrap_or(0) as u32);
    (
        Analysis::of(
            file_name,
            text.replacen('¦', "", 1),
            Settings { useless_associativity: true, ..Settings::default() },
        ),
        cursor,
    )
}

/// One line for each diagnostic whose code starts with `prefix`.
fn findings(analysis: &Analysis, prefix: &str) -> String {
    let found = diagnostics(analysis, None).into_iter();
    let wanted = found.filter(|it| it.code.name().starts_with(prefix));
    wanted
        .map(|it| format!("{} {}: {}\n", place(analysis, it.range), it.code.name(), it.message))
        .collect()
}
