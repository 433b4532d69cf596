//! The code lenses above the start symbol.

use text_size::TextRange;

use crate::db::Analysis;
use crate::explanation::classes::{Class, Effort, Obstacle, classes};
use crate::phrases;

pub(crate) struct Lens {
    pub(crate) range: TextRange,
    pub(crate) title: String,
    /// The name of the view that a click opens.
    pub(crate) view: &'static str,
}

/// On the first rule of the start symbol.
pub(crate) fn lenses(analysis: &Analysis) -> Vec<Lens> {
    let syntax = analysis.syntax();
    let starts = syntax.productions.first().map_or(&[][..], |it| &it.rhs);
    let rule = syntax.rules.iter().find(|rule| starts.iter().any(|it| it.symbol == rule.lhs));
    let Some(rule) = rule.filter(|_| analysis.is_complete()) else { return Vec::new() };
    let (Ok(parser), Ok(classes)) = (analysis.parser(), classes(analysis, Effort::Keystroke))
    else {
        return Vec::new();
    };
    let alike = classes.chunk_by(|a, b| evidence(a) == evidence(b));
    let mut verdicts = alike.map(verdict).collect::<Vec<_>>().join(" · ");
    if parser.tables.states().any(|it| !parser.tables.decisions(it).is_empty()) {
        verdicts.insert_str(0, "Before precedence: ");
    }
    let states = phrases::count(parser.tables.state_count(), "state");
    [
        (states, "states"),
        ("ACTION/GOTO".to_owned(), "table"),
        ("FIRST/FOLLOW".to_owned(), "sets"),
        (verdicts, "classify"),
    ]
    .map(|(title, view)| Lens { range: rule.name, title, view })
    .into()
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
