//! The goto graph.

use std::collections::BTreeSet;

use lr_analysis::{Item, State, Tables, Transition};

use super::states::transitions;
use super::subject::Subject;
use super::table::conflicts_in;
use crate::markup::{Graph, Look, Page, Table};
use crate::phrases::count;

/// Past this, Graphviz takes minutes and the drawing says nothing.
pub(super) const MOST_EDGES: usize = 600;
const MOST_NEIGHBOURS: usize = 40;
const MOST_ITEMS: usize = 24;
const MOST_LOOKAHEADS: usize = 8;

pub(super) fn add(subject: Subject, tables: &Tables, states: &[State], page: &mut Page) {
    let row = |&state: &State| {
        subject.analysis.poll();
        let moves: Vec<Transition> = tables.transitions(state).collect();
        subject
            .item_row(tables.kernel(state)[0], [subject.state(state), transitions(subject, &moves)])
    };
    let rows = subject.listed(states, page).iter().map(row);
    page.table(Table::new(&["State", "Transitions"], rows));
}

/// The whole automaton if it is small, or else the neighbours of one state.
pub(super) fn dot(subject: Subject, tables: &Tables, states: &[State]) -> String {
    let edges =
        || tables.states().flat_map(|from| tables.transitions(from).map(move |it| (from, it)));
    let is_small = subject.request.full || edges().nth(MOST_EDGES).is_none();
    let centre = subject.request.state.map(|_| states[0]).or((!is_small).then_some(State::START));
    let mut caption = subject.summary(tables);
    let drawn: Vec<(State, Transition)> = match centre {
        None => edges().collect(),
        Some(centre) => {
            let most = if subject.request.full { usize::MAX } else { MOST_NEIGHBOURS };
            let incoming = || edges().filter(|it| it.1.target == centre && it.0 != centre);
            let outgoing = tables.transitions(centre).map(|it| (centre, it));
            let all = incoming().count() + tables.transitions(centre).count();
            let drawn: Vec<_> = incoming().take(most).chain(outgoing.take(most)).collect();
            caption += &format!(
                " Drawn: state {} and {} of its {}.",
                subject.state(centre),
                drawn.len(),
                count(all, "transition")
            );
            drawn
        }
    };
    let mut graph = Graph::network(&caption);
    let states: BTreeSet<State> =
        drawn.iter().flat_map(|it| [it.0, it.1.target]).chain(centre).collect();
    for state in states {
        subject.analysis.poll();
        let is_neighbour = centre.is_some_and(|it| it != state);
        let look = match conflicts_in(tables, state) {
            [_, ..] => Look::Marked,
            [] if is_neighbour => Look::Faint,
            [] => Look::Box,
        };
        graph.node(state.index(), &label(subject, tables, state, is_neighbour), look);
    }
    for (from, it) in drawn {
        graph.edge(from.index(), it.target.index(), &subject.symbol(it.symbol));
    }
    graph.finish()
}

/// The items of the closure are marked `+`.
fn label(subject: Subject, tables: &Tables, state: State, kernel_only: bool) -> Vec<String> {
    let kernel = tables.kernel(state);
    let items = if kernel_only { kernel.to_vec() } else { tables.items(state) };
    let line = |(index, &item): (usize, &Item)| {
        let lookaheads = tables.lookaheads(state, item).filter(|_| !kernel_only);
        let lookaheads =
            lookaheads.map(|it| format!("  [{}]", subject.short_set(it.iter(), MOST_LOOKAHEADS)));
        let mark = if index < kernel.len() { "" } else { "+ " };
        format!("{mark}{}{}", subject.item(item), lookaheads.unwrap_or_default())
    };
    let most = if kernel_only { MOST_ITEMS / 6 } else { MOST_ITEMS };
    let mut lines = vec![format!("State {}", subject.state(state))];
    lines.extend(items.iter().enumerate().take(most).map(line));
    lines.extend(
        (items.len() > most).then(|| format!("… {}", count(items.len() - most, "more item"))),
    );
    lines
}
