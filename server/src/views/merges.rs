//! Which canonical LR(1) states merge into each LALR(1) state.

use lr_analysis::course::{Merge, merges};
use lr_analysis::{Method, State, Tables};
use serde_json::{Value, json};

use super::subject::Subject;
use super::{Content, Format, Refusal};
use crate::db::{Analysis, NoTables};
use crate::explanation::classes::with_tables;
use crate::markup::{Page, Row, Table, code};
use crate::phrases::{count, list};
use crate::workspace::settings::method_title;

/// More members make no name.
const MOST_NAMED: usize = 4;

pub(super) fn view(subject: Subject) -> Result<Content, Refusal> {
    with_tables(subject.analysis, Method::Lalr, |lalr| {
        let states = subject.chosen_states(lalr)?;
        let content = with_tables(subject.analysis, Method::Lr1, |canonical| {
            let view = Merges { subject, lalr, canonical, merges: merges(lalr, canonical) };
            match subject.format() {
                Format::Json => Content::Json(view.json(&states).to_string()),
                _ => Content::Page(view.page(&states)),
            }
        });
        content.map_err(without_canonical)
    })?
}

/// The LALR(1) states by the canonical states that they merge: 36, 47 and 89.
pub(super) struct MergedNames {
    merges: Vec<Merge>,
    /// By state.
    pub(super) names: Vec<String>,
}

impl MergedNames {
    pub(super) fn of(analysis: &Analysis) -> Result<Self, Refusal> {
        let lalr = &analysis.automaton()?.tables;
        if lalr.method() != Method::Lalr {
            let method = method_title(lalr.method());
            return Err(Refusal::call(format!(
                "merged names are those of LALR(1) states, and the method is {method}"
            )));
        }
        let (merges, canonical) =
            with_tables(analysis, Method::Lr1, |it| (merges(lalr, it), it.state_count()))
                .map_err(without_canonical)?;
        let name = |(state, merge): (usize, &Merge)| {
            let numbers: Vec<String> =
                merge.members.iter().take(MOST_NAMED).map(|it| it.index().to_string()).collect();
            // 1 and 2 must not make 12 where that is a state too.
            let is_taken = |it: &String| it.parse().is_ok_and(|it: usize| it < canonical);
            match merge.members.len() {
                0 => format!("({state})"),
                1..=MOST_NAMED => {
                    name(merge).filter(|it| !is_taken(it)).unwrap_or_else(|| numbers.join("-"))
                }
                _ => numbers.join("-") + "-…",
            }
        };
        Ok(Self { names: merges.iter().enumerate().map(name).collect(), merges })
    }

    /// The state that has this name, or that holds the canonical state of this number.
    pub(super) fn find(&self, number: usize) -> Option<State> {
        let named = self.names.iter().position(|it| *it == number.to_string());
        named
            .or_else(|| {
                self.merges.iter().position(|it| it.members.iter().any(|it| it.index() == number))
            })
            .map(State::new)
    }
}

fn without_canonical(reason: NoTables) -> Refusal {
    match reason {
        NoTables::TooLarge(limit) => Refusal::call(format!(
            "merges are found in the canonical LR(1) automaton, which is too large: {limit}"
        )),
        other => other.into(),
    }
}

struct Merges<'a> {
    subject: Subject<'a>,
    lalr: &'a Tables,
    canonical: &'a Tables,
    merges: Vec<Merge>,
}

impl Merges<'_> {
    fn page(&self, states: &[State]) -> Page {
        let mut page = Page::default();
        let made: usize = self.merges.iter().map(|it| it.conflicts.len()).sum();
        page.paragraph(format!(
            "{} merge into {}, which makes {}.",
            count(self.canonical.state_count(), "canonical LR(1) state"),
            count(self.lalr.state_count(), "LALR(1) state"),
            if made == 0 { "no new conflict".to_owned() } else { count(made, "new conflict") }
        ));
        let states = self.subject.listed(states, &mut page);
        let header = ["LALR(1)", "LR(1)", "Name", "Kernel", "New conflicts on"];
        let header = &header[..4 + usize::from(made > 0)];
        page.table(Table::new(header, states.iter().map(|&it| self.row(it, header.len()))));
        for &state in states {
            let merge = &self.merges[state.index()];
            let is_brief =
                self.subject.is_full() || self.canonical.state_count() <= 4 * self.subject.most();
            if merge.members.len() > 1 && (is_brief || !merge.conflicts.is_empty()) {
                self.details(state, merge, &mut page);
            }
        }
        page
    }

    fn row(&self, state: State, columns: usize) -> Row {
        let (subject, merge, kernel) =
            (self.subject, &self.merges[state.index()], self.lalr.kernel(state));
        let more =
            if kernel.len() > 1 { format!(" (+{})", kernel.len() - 1) } else { String::new() };
        let tokens = merge.conflicts.iter().map(|it| it.token);
        let cells = [
            state.index().to_string(),
            subject.list(merge.members.iter().map(|it| it.index().to_string())),
            name(merge).unwrap_or_default(),
            subject.item(kernel[0]) + &more,
            if merge.conflicts.is_empty() { String::new() } else { subject.set(tokens) },
        ];
        subject.item_row(kernel[0], cells.into_iter().take(columns))
    }

    fn details(&self, state: State, merge: &Merge, page: &mut Page) {
        let subject = self.subject;
        subject.analysis.poll();
        let members = list(merge.members.iter().map(|it| it.index()), MOST_NAMED);
        let into = name(merge).map_or(String::new(), |it| format!("{it}, "));
        page.heading(format!("{members} merge into {into}LALR(1) state {}", state.index()));
        let rows = |tables: &Tables, state: State, label: String| -> Vec<Row> {
            let kernel = tables.kernel(state).iter().take(subject.most()).enumerate();
            let rows = kernel.map(|(index, &item)| {
                let lookaheads =
                    tables.lookaheads(state, item).into_iter().flat_map(|it| it.iter());
                let label = if index == 0 { label.clone() } else { String::new() };
                subject.item_row(
                    item,
                    [label, subject.item(item), format!("[{}]", subject.set(lookaheads))],
                )
            });
            rows.collect()
        };
        let parts = merge.members.iter().take(subject.most());
        let parts = parts.flat_map(|&it| rows(self.canonical, it, it.index().to_string()));
        page.columns(parts.chain(rows(self.lalr, state, "merged".to_owned())));
        for conflict in merge.conflicts.iter().take(subject.most()) {
            let source = |&(rule, member): &(_, State)| {
                format!("{} reduces {}", member.index(), code(subject.names.rule(rule)))
            };
            let sources = list(conflict.sources.iter().map(source), MOST_NAMED);
            let token = subject.symbol(conflict.token);
            page.paragraph(format!(
                "This merge makes a reduce/reduce conflict on {token}: {sources}."
            ));
        }
    }

    fn json(&self, states: &[State]) -> Value {
        let entry = |state: &State| {
            let merge = &self.merges[state.index()];
            let conflicts = merge.conflicts.iter().map(|conflict| {
                let sources = conflict.sources.iter().map(|it| json!({"rule": it.0.index(), "member": it.1.index()}));
                json!({"token": self.subject.names.symbol(conflict.token), "sources": sources.collect::<Value>()})
            });
            let members: Value = merge.members.iter().map(|it| it.index()).collect();
            json!({"state": state.index(), "name": name(merge), "members": members, "conflicts": conflicts.collect::<Value>()})
        };
        json!({
            "lalr_states": self.lalr.state_count(),
            "lr1_states": self.canonical.state_count(),
            "merges": states.iter().map(entry).collect::<Value>(),
        })
    }
}

/// As in lectures, 4 and 7 make 47. Longer numbers are kept apart: 4-11.
fn name(merge: &Merge) -> Option<String> {
    let numbers = merge.members.iter().map(|it| it.index());
    let joint = if numbers.clone().all(|it| it < 10) { "" } else { "-" };
    (2..=MOST_NAMED)
        .contains(&numbers.len())
        .then(|| numbers.map(|it| it.to_string()).collect::<Vec<_>>().join(joint))
}
