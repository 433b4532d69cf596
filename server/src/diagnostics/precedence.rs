//! Precedence and associativity that decide nothing.

use grammar_syntax::{Associativity, Occurrence, Role, SymbolId};
pub(crate) use lr_analysis::PrecedenceNeed as Need;

use super::{Code, Diagnostic, MAX_DIAGNOSTICS, Severity};
use crate::db::Analysis;

pub(crate) fn check(analysis: &Analysis, found: &mut Vec<Diagnostic>) {
    // What one method has no use for, the generator's own may need.
    if analysis.method() == analysis.own_method() {
        let levels = analysis.syntax().occurrences.iter().filter(|it| it.role == Role::Level);
        found.extend(levels.filter_map(|it| hint(analysis, it)).take(MAX_DIAGNOSTICS + 1));
    }
}

/// The directive for a level without associativity, if the dialect has one.
pub(crate) fn plain_level(analysis: &Analysis) -> Option<&'static str> {
    let levels = analysis.generator().spelling.levels;
    levels.iter().find(|it| it.0 == Associativity::Unspecified).map(|it| it.1)
}

pub(crate) fn need(analysis: &Analysis, token: SymbolId) -> Option<Need> {
    analysis.precedence_need(analysis.lowered().ok()?.symbol(token)?)
}

fn hint(analysis: &Analysis, mention: &Occurrence) -> Option<Diagnostic> {
    let (token, name) = (&analysis.syntax()[mention.symbol], &analysis.text()[mention.range]);
    let associates = token.precedence?.associativity != Associativity::Unspecified;
    let (code, message) = match need(analysis, mention.symbol)? {
        Need::Nothing => {
            (Code::USELESS_PRECEDENCE, format!("The precedence of `{name}` settles no conflict."))
        }
        Need::Level if associates && analysis.settings().useless_associativity => {
            let enough = plain_level(analysis)?;
            let message =
                format!("The associativity of `{name}` settles no conflict; `{enough}` would do.");
            (Code::USELESS_ASSOCIATIVITY, message)
        }
        _ => return None,
    };
    Some(Diagnostic::new(code, Severity::Hint, mention.range, message))
}
