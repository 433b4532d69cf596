//! Folding many diagnostics of one code into a few and a count.

use rustc_hash::FxHashMap;

use crate::cli::output::severity_name;
use crate::diagnostics::{Code, Diagnostic, Severity};
use crate::phrases;

/// Up to this many of one code and severity are all shown.
const MOST_UNFOLDED: usize = 10;
const SHOWN_OF_A_FLOOD: usize = 5;

/// Those to show, and a line about each flood.
pub(super) fn fold(found: Vec<&Diagnostic>) -> (Vec<&Diagnostic>, String) {
    let kind = |it: &Diagnostic| (it.code, it.severity as u8);
    let mut counts: FxHashMap<(Code, u8), (usize, usize)> = FxHashMap::default();
    for &diagnostic in &found {
        counts.entry(kind(diagnostic)).or_default().0 += 1;
    }
    let (mut shown, mut lines) = (Vec::new(), String::new());
    for diagnostic in found {
        let (all, seen) = counts.entry(kind(diagnostic)).or_default();
        *seen += 1;
        if *all <= MOST_UNFOLDED || *seen <= SHOWN_OF_A_FLOOD {
            shown.push(diagnostic);
        } else if *seen == *all {
            let noun = match diagnostic.severity {
                Severity::Information => "notice",
                other => severity_name(other),
            };
            let more = format!("more `{}` {noun}", diagnostic.code.name());
            let rest = phrases::count(*all - SHOWN_OF_A_FLOOD, &more);
            lines += &format!("… and {rest}, which `--full` shows.\n");
        }
    }
    (shown, lines)
}
