//! Proving that a few more tokens decide a conflict.
//!
//! Each action gets an Earley recogniser whose left context is every stack that leads to the
//! conflict's state. All are fed every string that at least two of them accept, until none is left.
//! Behind the dot precedence is ignored, so the proof holds for the grammar as well as for its tables.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::Context;
use super::meter::HASHED;
use crate::{Conflict, Item, State, Symbol};

/// The most tokens, behind the conflict's own, that are tried.
const MAX_FURTHER: usize = 6;

/// Where an item's rule began.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Origin {
    /// So many symbols below this state of the stack.
    Stack(State, u32),
    /// After so many tokens.
    Input(u32),
}

/// An Earley set: the items after some tokens.
#[derive(Default)]
struct Column {
    /// Each with the symbol that it expects, and sorted by that.
    items: Vec<(Symbol, Item, Origin)>,
    /// The input can end here.
    accepts: bool,
}

impl Column {
    /// The items that expect `symbol`, with the dot moved over it.
    fn moved(&self, symbol: Symbol) -> impl Iterator<Item = Task> {
        let rest = &self.items[self.items.partition_point(|it| it.0 < symbol)..];
        let expecting = rest.iter().take_while(move |it| it.0 == symbol);
        expecting.map(|&(_, item, origin)| Task::Item(item.advanced(), origin))
    }

    /// Each symbol that can come next, once.
    fn expected(&self) -> impl Iterator<Item = Symbol> {
        let symbols = self.items.chunk_by(|a, b| a.0 == b.0).map(|it| it[0].0);
        let ends = self.accepts && self.moved(Symbol::END).next().is_none();
        symbols.chain(ends.then_some(Symbol::END))
    }
}

/// What the column in the making has met. It is kept for the next, to save growing it again.
#[derive(Default)]
struct Met {
    tasks: FxHashSet<Task>,
    predicted: FxHashSet<Symbol>,
}

/// The columns of one action, one for each token read and one before.
type Chart = Vec<Rc<Column>>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Task {
    Item(Item, Origin),
    Complete(Symbol, Origin),
}

impl Context<'_> {
    /// How many tokens behind the conflict's own always leave at most one of its actions.
    pub(super) fn further_tokens(&self, conflict: &Conflict, budget: usize) -> Option<usize> {
        let Self { facts, graph, meter, .. } = self;
        let exhausted = meter.allow(budget);
        let on_stack =
            |item| Task::Item(item, Origin::Stack(conflict.state, facts.grammar.dot(item) as u32));
        let shifts = graph.parents(conflict.state, conflict.token).iter();
        let mut actions = vec![shifts.map(|&it| on_stack(facts.retreated(it))).collect()];
        actions.extend(conflict.rules.iter().map(|&it| vec![on_stack(facts.completed(it))]));
        let met = &mut Met::default();
        let charts =
            actions.into_iter().map(|tasks| self.extended(&Chart::new(), tasks, met, &exhausted));
        let charts: Vec<Chart> = charts.collect::<Option<_>>()?;
        self.decide(&charts, conflict.token, met, &exhausted)
    }

    /// How many tokens behind `token` tell the charts apart. Recurses at most `MAX_FURTHER` deep.
    fn decide(
        &self,
        charts: &[Chart],
        token: Symbol,
        met: &mut Met,
        exhausted: &impl Fn() -> bool,
    ) -> Option<usize> {
        if token == Symbol::END || charts[0].len() > MAX_FURTHER {
            return None;
        }
        let mut alive = Vec::new();
        for chart in charts {
            self.meter.spend(HASHED);
            let scanned = Vec::from_iter(chart.last()?.moved(token));
            if !scanned.is_empty() {
                alive.push(self.extended(chart, scanned, met, exhausted)?);
            }
        }
        let expected = alive.iter().filter_map(|it| it.last()).flat_map(|it| it.expected());
        let mut next = Vec::from_iter(expected.filter(|&it| self.facts.grammar.is_token(it)));
        next.sort_unstable();
        let mut shared = next.chunk_by(|a, b| a == b).filter(|same| same.len() > 1);
        shared.try_fold(1, |most, same| {
            Some(most.max(1 + self.decide(&alive, same[0], met, exhausted)?))
        })
    }

    /// The chart with one more column: the closure of `todo`.
    fn extended(
        &self,
        chart: &Chart,
        mut todo: Vec<Task>,
        met: &mut Met,
        exhausted: &impl Fn() -> bool,
    ) -> Option<Chart> {
        let (grammar, here) = (self.facts.grammar, Origin::Input(chart.len() as u32));
        let mut column = Column::default();
        met.tasks.clear();
        met.predicted.clear();
        while let Some(task) = todo.pop() {
            self.meter.spend(HASHED);
            if exhausted() {
                return None;
            }
            // What begins here stems from a prediction, and each of those is made once.
            let begins_here = matches!(task, Task::Item(_, origin) if origin == here);
            if !begins_here && !met.tasks.insert(task) {
                continue;
            }
            let (item, origin) = match task {
                Task::Item(item, origin) => (item, origin),
                Task::Complete(symbol, _) if symbol == grammar.accept() => {
                    column.accepts = true;
                    continue;
                }
                Task::Complete(symbol, origin) => {
                    self.complete(chart, symbol, origin, &mut todo);
                    continue;
                }
            };
            let Some(next) = grammar.after_dot(item) else {
                todo.push(Task::Complete(self.facts.lhs(item), origin));
                continue;
            };
            if !grammar.is_token(next) && met.predicted.insert(next) {
                todo.extend(
                    grammar.rules_of(next).iter().map(|&it| Task::Item(grammar.item(it, 0), here)),
                );
            }
            column.items.push((next, item, origin));
            if self.facts.sets.nullable(next) {
                todo.push(Task::Item(item.advanced(), origin));
            }
        }
        column.items.sort_unstable_by_key(|it| it.0);
        Some(chart.iter().cloned().chain([Rc::new(column)]).collect())
    }

    fn complete(&self, chart: &Chart, symbol: Symbol, origin: Origin, todo: &mut Vec<Task>) {
        let Self { facts, graph, .. } = self;
        match origin {
            Origin::Stack(state, 0) => {
                todo.extend(graph.parents(state, symbol).iter().map(|&item| {
                    Task::Item(item, Origin::Stack(state, facts.grammar.dot(item) as u32 - 1))
                }))
            }
            Origin::Stack(state, below) => {
                let sources = graph.sources(state).iter();
                todo.extend(
                    sources.map(|&it| Task::Complete(symbol, Origin::Stack(it, below - 1))),
                );
            }
            // The column in the making is not in the chart; its nullable symbols are skipped instead.
            Origin::Input(position) => {
                todo.extend(
                    chart.get(position as usize).into_iter().flat_map(|it| it.moved(symbol)),
                );
            }
        }
    }
}
