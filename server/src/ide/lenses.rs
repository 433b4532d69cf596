//! The code lenses above the start symbol.

use text_size::TextRange;

use crate::db::{Analysis, Automaton};
use crate::explanation::classes::{Class, Effort, Obstacle, classes};
use crate::phrases;

pub(crate) const EXPLORER: &str = "explorer";

pub(crate) struct Lens {
    pub(crate) range: TextRange,
    pub(crate) title: String,
    /// The name of the view that a click opens, or [`EXPLORER`].
    pub(crate) view: &'static str,
}

/// On the first rule of the start symbol.
pub(crate) fn lenses(analysis: &Analysis) -> Vec<Lens> {
    let syntax = analysis.syntax();
    let starts = syntax.productions.first().map_or(&[][..], |it| &it.rhs);
    let rule = syntax.rules.iter().find(|rule| starts.iter().any(|it| it.symbol == rule.lhs));
    let Some(rule) = rule.filter(|_| analysis.is_complete()) else { return Vec::new() };
    let Ok(automaton) = analysis.automaton() else { return Vec::new() };
    let conflicts = automaton.counts.shift_reduce + automaton.counts.reduce_reduce;
    // Only a course asks which classes a grammar is in.
    let is_course = analysis.generator().lecture_numbering;
    let titles = [
        (Some(phrases::count(automaton.tables.state_count(), "state")), "states"),
        ((conflicts > 0).then(|| phrases::count(conflicts, "conflict")), "explain"),
        (Some("ACTION/GOTO".to_owned()), "table"),
        (Some("FIRST/FOLLOW".to_owned()), "sets"),
        (Some("Explorer".to_owned()), EXPLORER),
        (is_course.then(|| verdicts(analysis, automaton)).flatten(), "classify"),
    ];
    let lens = |(title, view): (Option<_>, _)| Some(Lens { range: rule.name, title: title?, view });
    titles.into_iter().filter_map(lens).collect()
}

fn verdicts(analysis: &Analysis, automaton: &Automaton) -> Option<String> {
    let classes = classes(analysis, Effort::Keystroke).ok()?;
    let alike = classes.chunk_by(|a, b| evidence(a) == evidence(b));
    let mut verdicts = alike.map(verdict).collect::<Vec<_>>().join(" · ");
    if automaton.tables.states().any(|it| !automaton.tables.decisions(it).is_empty()) {
        verdicts.insert_str(0, "Before precedence: ");
    }
    Some(verdicts)
}

/// About neighbouring classes that have the same evidence.
fn verdict(classes: &[Class]) -> String {
    let titles = classes.iter().map(|it| it.title).collect::<Vec<_>>().join(", ");
    let negation = if classes[0].holds == Some(false) { "not " } else { "" };
    format!("{negation}{titles} {}", evidence(&classes[0]))
}

fn evidence(class: &Class) -> String {
    match (&class.obstacle, class.holds, class.states) {
        (Some(Obstacle { state: Some(state), .. }), _, Some(_)) => {
            format!("(state {})", state.index())
        }
        (Some(Obstacle { rules: [first, second], .. }), ..) => {
            format!("(rules {}, {})", first.index(), second.index())
        }
        (None, None, _) => "unknown".to_owned(),
        (None, _, Some(states)) => format!("✓ {}", phrases::count(states, "state")),
        (None, _, None) => "✓".to_owned(),
    }
}
