//! Mistakes in the settings, and files of the unit that cannot be read.

use super::{Code, Diagnostic, Severity};
use crate::db::Analysis;

pub(super) fn check(analysis: &Analysis, found: &mut Vec<Diagnostic>) {
    found.extend(analysis.notices().iter().map(|notice| {
        let is_mistake = notice.code == Code::INVALID_SETTING;
        let severity = if is_mistake { Severity::Warning } else { Severity::Information };
        Diagnostic::new(notice.code, severity, notice.place.clone(), &*notice.message)
    }));
}
