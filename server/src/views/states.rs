//! Item sets: kernel, closure, lookaheads, a viable prefix, and what the parser does there.

use lr_analysis::course::Prefixes;
use lr_analysis::{
    Action, Decision, Item, Outcome, Reason, State, Symbol, Tables, Tokens, Transition,
};

use super::subject::Subject;
use super::table::conflicts_in;
use crate::markup::{Page, Row, code};
use crate::phrases::count;

const LONGEST_PREFIX: usize = 40;
/// A larger set of lookaheads is not spelled out twice in a row.
const MOST_REPEATED: usize = 12;

pub(super) fn add(subject: Subject, tables: &Tables, states: &[State], page: &mut Page) {
    let prefixes = Prefixes::new(tables);
    for &state in subject.listed(states, page) {
        subject.analysis.poll();
        let mark = if conflicts_in(tables, state).is_empty() { "" } else { " (conflict)" };
        page.heading(format!("State {}{mark}", subject.state(state)));
        let view = StateView { subject, tables, state };
        let mut rows = vec![Row::new(["prefix".to_owned(), prefix(subject, &prefixes, state)])];
        rows.extend(view.items());
        rows.extend(view.moves());
        rows.extend(view.reductions());
        rows.extend(labelled("conflict", view.conflicts()));
        rows.extend(labelled("settled", view.decisions()));
        page.columns(rows);
    }
}

fn prefix(subject: Subject, prefixes: &Prefixes, state: State) -> String {
    let Some(backwards) = prefixes.backwards(state) else {
        return "none: precedence cuts this state off".to_owned();
    };
    let mut names = subject.names_json(backwards.take(LONGEST_PREFIX + 1));
    names.get_mut(LONGEST_PREFIX).into_iter().for_each(|it| *it = "…");
    names.reverse();
    code(if names.is_empty() { "ε".to_owned() } else { names.join(" ") })
}

/// Puts a first column before the rows, with the label in the first of them.
fn labelled(label: &str, mut rows: Vec<Row>) -> Vec<Row> {
    for (index, row) in rows.iter_mut().enumerate() {
        row.cells.insert(0, if index == 0 { label } else { "" }.to_owned());
    }
    rows
}

struct StateView<'a> {
    subject: Subject<'a>,
    tables: &'a Tables,
    state: State,
}

impl StateView<'_> {
    fn items(&self) -> Vec<Row> {
        let Self { subject, tables, state } = *self;
        let items = tables.items(state);
        let (kernel, closure) = items.split_at(tables.kernel(state).len());
        let mut previous: Option<Tokens> = None;
        let mut row = |&item: &Item| {
            let own = tables.lookaheads(state, item);
            let lookaheads = own.map(|it| match previous {
                Some(above) if above == it && it.len() > MOST_REPEATED => "[as above]".to_owned(),
                _ => format!("[{}]", subject.set(it.iter())),
            });
            previous = own;
            subject.item_row(item, [subject.item(item)].into_iter().chain(lookaheads))
        };
        let mut rows =
            labelled("kernel", self.shortened(kernel.iter().map(&mut row), 4 * subject.most()));
        let closure = if closure.len() <= subject.most() {
            closure.iter().map(row).collect()
        } else {
            let lhs = |&item: &Item| subject.names.grammar.lhs(subject.names.grammar.rule_of(item));
            let mut members: Vec<Symbol> = closure.iter().map(lhs).collect();
            members.dedup();
            let members = subject.list(members.iter().map(|&it| subject.symbol(it)));
            vec![Row::new([format!("{} of {members}", count(closure.len(), "rule"))])]
        };
        rows.extend(labelled("closure", closure));
        rows
    }

    fn moves(&self) -> Vec<Row> {
        let is_shift = |it: &Transition| self.tables.grammar().is_token(it.symbol);
        let (shifts, gotos): (Vec<_>, Vec<_>) =
            self.tables.transitions(self.state).partition(is_shift);
        let row = |(label, moves): (&str, Vec<Transition>)| {
            (!moves.is_empty())
                .then(|| Row::new([label.to_owned(), transitions(self.subject, &moves)]))
        };
        [("shift", shifts), ("goto", gotos)].into_iter().filter_map(row).collect()
    }

    fn reductions(&self) -> Vec<Row> {
        let (subject, grammar) = (self.subject, self.subject.names.grammar);
        let kept =
            self.tables.reductions(self.state).into_iter().filter(|it| !it.lookaheads.is_empty());
        let rows = kept.map(|it| {
            let on = format!("on {}", subject.set(it.lookaheads));
            let cells = if grammar.lhs(it.rule) == grammar.accept() {
                ["accept".to_owned(), on]
            } else {
                ["reduce".to_owned(), format!("by rule {} {on}", subject.names.number(it.rule))]
            };
            subject.row(it.rule, cells)
        });
        rows.collect()
    }

    fn conflicts(&self) -> Vec<Row> {
        let mut conflicts: Vec<_> = conflicts_in(self.tables, self.state).iter().collect();
        conflicts.sort_by_key(|it| (it.shift, &it.rules));
        let groups = conflicts.chunk_by(|a, b| (a.shift, &a.rules) == (b.shift, &b.rules));
        let rows = groups.map(|group| {
            let action = |it: &Action| match it {
                Action::Shift(_) => "shift".to_owned(),
                Action::Reduce(rule) => {
                    format!("reduce by rule {}", self.subject.names.number(*rule))
                }
            };
            let actions = self.tables.actions(self.state, group[0].token);
            let tokens = self.subject.set(group.iter().map(|it| it.token));
            let rivals = self.subject.list(actions[1..].iter().map(action));
            self.subject.row(
                group[0].rules[0],
                [format!("on {tokens}: {} (taken) or {rivals}", action(&actions[0]))],
            )
        });
        self.shortened(rows.collect::<Vec<_>>().into_iter(), self.subject.most())
    }

    fn decisions(&self) -> Vec<Row> {
        let mut decisions: Vec<&Decision> = self.tables.decisions(self.state).iter().collect();
        decisions.sort_by_cached_key(|it| (it.rule, decision(self.subject, it)));
        let groups = decisions
            .chunk_by(|a, b| (a.rule, a.outcome, a.reason) == (b.rule, b.outcome, b.reason));
        let rows = groups.map(|group| {
            let tokens = self.subject.set(group.iter().map(|it| it.token));
            self.subject
                .row(group[0].rule, [format!("on {tokens}: {}", decision(self.subject, group[0]))])
        });
        rows.collect()
    }

    fn shortened(&self, rows: impl ExactSizeIterator<Item = Row>, most: usize) -> Vec<Row> {
        let hidden = rows.len().saturating_sub(most);
        rows.take(most)
            .chain((hidden > 0).then(|| Row::new([format!("… and {hidden} more")])))
            .collect()
    }
}

/// "a to 3, b to 4".
pub(super) fn transitions(subject: Subject, moves: &[Transition]) -> String {
    subject.list(
        moves
            .iter()
            .map(|it| format!("{} to {}", subject.symbol(it.symbol), subject.state(it.target))),
    )
}

fn decision(subject: Subject, decision: &Decision) -> String {
    let rule = subject.names.number(decision.rule);
    let ground = match decision.reason {
        Reason::Associativity => "associativity",
        _ => "precedence",
    };
    match decision.outcome {
        Outcome::Shift => format!("shift beats rule {rule}, by {ground}"),
        Outcome::Reduce => format!("rule {rule} beats shift, by {ground}"),
        Outcome::Error => format!("an error, as rule {rule} is non-associative"),
        Outcome::OtherRule(other) => {
            format!("rule {} beats rule {rule}, by {ground}", subject.names.number(other))
        }
    }
}
