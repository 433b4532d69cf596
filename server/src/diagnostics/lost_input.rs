//! Input that precedence makes the parser reject, with no conflict left to show it.

use std::sync::{Arc, OnceLock};

use lr_analysis::sentences::PrecedenceLoss;
use lr_analysis::{Grammar, Method, Outcome, Sets, Symbol, Tables};

use super::{Baseline, Code, Diagnostic, MAX_DIAGNOSTICS, Severity};
use crate::db::inputs::Conduct;
use crate::db::names::Names;
use crate::db::{Analysis, Automaton};
use crate::explanation::consequence::rejects;
use crate::markup::{code, ticked};

/// Reports what the search has found, if it has ended.
pub(super) fn check(analysis: &Analysis, baseline: Option<&Baseline>, found: &mut Vec<Diagnostic>) {
    let is_known = analysis.automaton().is_ok_and(Automaton::knows_precedence_losses);
    let (true, Ok(names)) = (is_known, Names::of(analysis)) else { return };
    for loss in analysis.precedence_losses().iter().take(MAX_DIAGNOSTICS + 1) {
        let former = baseline.and_then(|it| it.former(analysis));
        let new = former.is_some_and(|it| !it.loses(analysis, names, &loss.lost.tokens));
        found.push(describe(names, loss, new));
    }
}

fn describe(names: Names, loss: &PrecedenceLoss, new: bool) -> Diagnostic {
    let PrecedenceLoss { decision, lost, .. } = loss;
    let (rule, token) = (code(names.rule(decision.rule)), code(names.symbol(decision.token)));
    let (choice, rival) = match decision.outcome {
        Outcome::Shift => (format!("shift {token} instead of reducing {rule}"), None),
        Outcome::OtherRule(other) => (
            format!("reduce {} instead of {rule} before {token}", code(names.rule(other))),
            Some((other, "is reduced instead".to_owned())),
        ),
        Outcome::Reduce | Outcome::Error => (
            format!("reduce {rule} instead of shifting {token}"),
            Some((lost.rule, format!("would shift {}", names.symbol(decision.token)))),
        ),
    };
    let since = if new { " The earlier version did not lose this input." } else { "" };
    let message = format!("{} Precedence makes it {choice}.{since}", rejects(names, &lost.tokens));
    let severity = if new { Severity::Warning } else { Severity::Information };
    let related = rival
        .filter(|it| it.0 != decision.rule)
        .map(|(rule, what)| (names.range(rule).into(), format!("`{}` {what}", names.rule(rule))));
    Diagnostic {
        related: related.into_iter().collect(),
        new,
        does_harm: true,
        ..Diagnostic::new(Code::LOST_INPUT, severity, names.range(decision.rule), ticked(&message))
    }
}

/// What it takes to tell whether an earlier version lost an input too.
pub(super) struct Former {
    grammar: Arc<Grammar>,
    sets: Arc<Sets>,
    method: Method,
    conduct: Conduct,
    /// By token.
    names: Vec<String>,
    /// With and without precedence. Built only once the grammar differs.
    tables: OnceLock<Option<[Tables; 2]>>,
}

impl Former {
    pub(super) fn new(old: &Analysis) -> Option<Self> {
        let names = Names::of(old).ok().filter(|_| old.is_complete())?;
        Some(Self {
            grammar: old.grammar().ok()?.clone(),
            sets: old.sets().ok()?.clone(),
            method: old.method(),
            conduct: Conduct::of(names),
            names: names.grammar.tokens().map(|it| names.symbol(it).to_owned()).collect(),
            tables: OnceLock::new(),
        })
    }

    /// Whether its rules derive the input and its parser rejects it. What cannot be told counts so.
    fn loses(&self, analysis: &Analysis, names: Names, tokens: &[Symbol]) -> bool {
        if analysis.grammar() == Ok(&self.grammar) && self.method == analysis.method() {
            return true;
        }
        let same = |&token: &Symbol| {
            self.names.iter().position(|it| it == names.symbol(token)).map(Symbol::new)
        };
        let Some(input) = tokens.iter().map(same).collect::<Option<Vec<_>>>() else { return false };
        let poll = || analysis.poll();
        let tables = self.tables.get_or_init(|| {
            let build =
                |grammar, method| Tables::new(grammar, self.sets.clone(), method, &poll).ok();
            let plain = Arc::new(self.grammar.without_precedence());
            Some([build(self.grammar.clone(), self.method)?, build(plain, Method::Lalr)?])
        });
        let Some([ranked, plain]) = tables else { return true };
        let accepts = |tables| self.conduct.parser(tables).could_accept(&input, &poll);
        accepts(ranked) != Some(true) && accepts(plain) != Some(false)
    }
}
