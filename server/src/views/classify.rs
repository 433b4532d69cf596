//! The classes that a grammar is in, and why it is not in the others.

use serde_json::{Map, Value, json};

use super::subject::Subject;
use super::{Content, Format, Refusal};
use crate::explanation::classes::{Class, Effort, classes};
use crate::markup::{Page, Row, Table, ticked};

pub(super) fn view(subject: Subject) -> Result<Content, Refusal> {
    let effort = if subject.request.full { Effort::Unlimited } else { Effort::Command };
    let classes = classes(subject.analysis, effort)?;
    if subject.format() == Format::Json {
        return Ok(Content::Json(json(subject, &classes).to_string()));
    }
    let row = |class: &Class| {
        let obstacle = class.obstacle.as_ref();
        Row::new([
            class.title.to_owned(),
            class.holds.map_or("unknown", |it| if it { "yes" } else { "no" }).to_owned(),
            class.states.map(|it| it.to_string()).unwrap_or_default(),
            obstacle.map(|it| it.reason.clone()).unwrap_or_default(),
        ])
        .to(obstacle.map(|it| subject.names.range(it.rules[0])))
    };
    let mut page = Page::default();
    page.table(Table::new(&["Class", "In it", "States", "Why not"], classes.iter().map(row)));
    if classes.last().is_some_and(|it| it.states.is_none()) {
        page.paragraph("The canonical LR(1) states are too many to count.");
    }
    if let Ok(automaton) = subject.analysis.automaton()
        && automaton.tables.states().any(|it| !automaton.tables.decisions(it).is_empty())
    {
        page.paragraph(format!(
            "Classes ignore precedence. With it, {}",
            subject.summary(&automaton.tables).replacen(':', " has", 1)
        ));
    }
    Ok(Content::Page(page))
}

fn json(subject: Subject, classes: &[Class]) -> Value {
    let by_class = |value: &dyn Fn(&Class) -> Option<Value>| -> Map<String, Value> {
        classes.iter().filter_map(|it| Some((it.key.to_owned(), value(it)?))).collect()
    };
    let reason = |class: &Class| {
        let it = class.obstacle.as_ref()?;
        Some(json!({
            "state": it.state.map(|it| it.index()),
            "token": subject.names.symbol(it.token),
            "rules": it.rules.map(|it| it.index()),
            "message": ticked(&it.reason),
        }))
    };
    json!({
        "classes": by_class(&|it| Some(it.holds.into())),
        "states": by_class(&|it| it.states.map(Value::from)),
        "reasons": by_class(&reason),
    })
}
