//! Precedence and associativity that decide nothing.

use std::sync::OnceLock;

use grammar_syntax::{Associativity, Occurrence, Role, SymbolId};
use lr_analysis::{Outcome, Reason, RulePrecedence, Tables};

use super::{Code, Diagnostic, MAX_DIAGNOSTICS, Severity};
use crate::db::Analysis;

/// By token.
pub(crate) type Cache = OnceLock<Vec<Need>>;

/// How much of a token's declaration the tables depend on.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Need {
    Nothing,
    Level,
    Associativity,
}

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
    let parser = analysis.parser().ok()?;
    let needs = parser.needs.get_or_init(|| needs(&parser.tables));
    needs.get(analysis.lowered().ok()?.symbol(token)?.index()).copied()
}

fn hint(analysis: &Analysis, mention: &Occurrence) -> Option<Diagnostic> {
    let (token, name) = (&analysis.syntax()[mention.symbol], &analysis.text()[mention.range]);
    let associates = token.precedence?.associativity != Associativity::Unspecified;
    let (code, message) = match need(analysis, mention.symbol)? {
        Need::Nothing => {
            (Code::USELESS_PRECEDENCE, format!("The precedence of `{name}` settles no conflict."))
        }
        Need::Level if associates => {
            let enough = plain_level(analysis)?;
            let message =
                format!("The associativity of `{name}` settles no conflict; `{enough}` would do.");
            (Code::USELESS_ASSOCIATIVITY, message)
        }
        _ => return None,
    };
    Some(Diagnostic::new(code, Severity::Hint, mention.range, message))
}

fn needs(tables: &Tables) -> Vec<Need> {
    let grammar = tables.grammar();
    let mut needs = vec![Need::Nothing; grammar.token_count()];
    let ranking = |rule| match grammar.rule_precedence(rule) {
        RulePrecedence::Of(token) => Some(token),
        _ => None,
    };
    for decision in tables.states().flat_map(|it| tables.decisions(it)) {
        let need = match decision.reason {
            Reason::Level => Need::Level,
            Reason::Associativity => Need::Associativity,
            _ => continue,
        };
        let rival = match decision.outcome {
            Outcome::OtherRule(winner) => ranking(winner),
            _ => Some(decision.token),
        };
        for token in ranking(decision.rule).into_iter().chain(rival) {
            needs[token.index()] = needs[token.index()].max(need);
        }
    }
    needs
}
