//! The automaton read backwards, along the transitions that precedence has left.
//!
//! The searches start at a conflict and ask which stacks can lie under it, so each state lists the
//! states that lead to it. Each also knows a shortest input that reaches it, by which a search
//! tells how far it still is from the start.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::facts::Facts;
use super::meter::{HASHED, Meter};
use crate::groups::Groups;
use crate::{Item, State, Symbol, Tables, Tokens, Transition};

pub(super) struct Graph<'a> {
    pub(super) tables: &'a Tables,
    /// By state: the reachable states with a transition to it. Not kept for those that only reduce.
    sources: Groups<State>,
    /// By state: the length of a shortest input that leads to it, and the state before it then.
    approaches: Vec<Option<(u32, State)>>,
    /// Under LR(0) and SLR(1): the LALR(1) tables, and by state its number there.
    exact: Option<(&'a Tables, Vec<Option<State>>)>,
}

impl<'a> Graph<'a> {
    /// `lalr` supplies lookaheads if `tables` have too wide ones.
    pub(super) fn new(
        tables: &'a Tables,
        lalr: Option<&'a Tables>,
        facts: &Facts,
        meter: &Meter,
    ) -> Self {
        lalr.unwrap_or(tables).solve_lookaheads(meter.poll);
        let exact = lalr.map(|lalr| {
            let by_kernel: FxHashMap<_, _> =
                lalr.states().map(|it| (lalr.kernel(it), it)).collect();
            (lalr, tables.states().map(|it| by_kernel.get(tables.kernel(it)).copied()).collect())
        });
        let states = tables.states().inspect(|_| meter.spend(1));
        let kept: Vec<bool> = states.map(|it| !tables.only_reduces(it)).collect();
        let moves = |state| {
            meter.spend(HASHED);
            let all = tables.transitions(state).inspect(|_| meter.spend(1));
            all.filter(|it| kept[it.target.index()])
        };
        let (approaches, counts) = approach(tables.state_count(), facts, moves);

        let (mut sources, mut next) = (Groups::default(), Vec::with_capacity(counts.len()));
        sources.values.reserve_exact(counts.iter().sum());
        for count in counts {
            meter.spend(count);
            next.push(sources.values.len());
            sources.values.extend(std::iter::repeat_n(State::START, count));
            sources.close();
        }
        for state in tables.states().filter(|it| approaches[it.index()].is_some()) {
            for Transition { target, .. } in moves(state) {
                sources.values[next[target.index()]] = state;
                next[target.index()] += 1;
            }
        }
        Self { tables, sources, approaches, exact }
    }

    pub(super) fn sources(&self, state: State) -> &[State] {
        &self.sources[state.index()]
    }

    /// `None` if no input leads to the state.
    pub(super) fn distance(&self, state: State) -> Option<u32> {
        self.approaches[state.index()].map(|it| it.0)
    }

    /// The stack from the start to a reachable state that takes the shortest input.
    pub(super) fn stack_to(&self, state: State) -> Vec<State> {
        let before =
            |it: &State| Some(self.approaches[it.index()]?.1).filter(|_| *it != State::START);
        let mut stack: Vec<_> = std::iter::successors(Some(state), before).collect();
        stack.reverse();
        stack
    }

    /// The symbol on every transition into the state. `None` for the start.
    pub(super) fn entered_by(&self, state: State) -> Option<Symbol> {
        let (grammar, item) = (self.tables.grammar(), self.tables.kernel(state)[0]);
        Some(grammar.rhs(grammar.rule_of(item))[grammar.dot(item).checked_sub(1)?])
    }

    /// The state's items that move over `symbol`, after they have.
    pub(super) fn parents(&self, state: State, symbol: Symbol) -> &'a [Item] {
        self.tables.target(state, symbol).map_or(&[], |it| self.tables.kernel(it))
    }

    /// The tokens that can follow a nonterminal that starts in the state. `None` if it cannot.
    pub(super) fn follow(&self, state: State, nonterminal: Symbol) -> Option<Tokens<'a>> {
        let grammar = self.tables.grammar();
        self.lookaheads(state, grammar.item(*grammar.rules_of(nonterminal).first()?, 0))
    }

    pub(super) fn lookaheads(&self, state: State, item: Item) -> Option<Tokens<'a>> {
        match &self.exact {
            Some((lalr, numbers)) => lalr.lookaheads(numbers[state.index()]?, item),
            None => self.tables.lookaheads(state, item),
        }
    }
}

/// Dijkstra's search from the start. Also counts the transitions into each state.
fn approach<I: Iterator<Item = Transition>>(
    states: usize,
    facts: &Facts,
    moves: impl Fn(State) -> I,
) -> (Vec<Option<(u32, State)>>, Vec<usize>) {
    let (mut best, mut counts) = (vec![None; states], vec![0; states]);
    best[State::START.index()] = Some((0u32, State::START));
    let mut queue = BinaryHeap::from([Reverse((0u32, State::START))]);
    while let Some(Reverse((distance, state))) = queue.pop() {
        if best[state.index()].is_some_and(|it| it.0 < distance) {
            continue;
        }
        for Transition { symbol, target } in moves(state) {
            counts[target.index()] += 1;
            let distance = distance.saturating_add(facts.length(symbol));
            if best[target.index()].is_none_or(|it| distance < it.0) {
                best[target.index()] = Some((distance, state));
                queue.push(Reverse((distance, target)));
            }
        }
    }
    (best, counts)
}
