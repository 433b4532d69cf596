//! The lookaheads of every item of an automaton: LALR(1) on the LR(0) automaton, and LR(1) on one
//! whose states have been split far enough.
//!
//! There is a set for each kernel item, and one for each goto, which DeRemer and Pennello call
//! Follow and which all closure items of that nonterminal share. Tokens arise where they are in
//! FIRST of what stands behind a nonterminal, and flow along inclusions that one pass of
//! [`digraph`] solves.
//!
//! Two things keep the inclusions few. A shared transition takes its tokens from one *pooled* set,
//! the union over the states of its closure, and not from each state. And the states that only
//! reduce, which most transitions lead to, are left out until somebody asks.

use std::sync::OnceLock;

use crate::automaton::{Automaton, State};
use crate::bits::{self, BitMatrix};
use crate::groups::Groups;
use crate::limits::{MAX_ITEMS, poll_at, room_for_sets, within};
use crate::{Grammar, Item, Poll, Sets, Symbol, Tokens, TooLarge, digraph};

#[derive(Debug)]
pub(crate) struct Lookaheads {
    layout: Layout,
    sets: BitMatrix,
    /// By state, for those that only reduce.
    deferred: OnceLock<BitMatrix>,
}

/// Where each set lies: those of kernel items first, then of gotos, then the pooled ones.
#[derive(Debug)]
struct Layout {
    /// By state.
    first_goto: Vec<u32>,
    first_pooled: usize,
    /// By closure.
    states: Groups<State>,
}

impl Lookaheads {
    pub(crate) fn new(
        grammar: &Grammar,
        sets: &Sets,
        automaton: &Automaton,
        poll: Poll,
    ) -> Result<Self, TooLarge> {
        let layout = Layout::new(automaton);
        let rows = layout.first_pooled + automaton.closures.members.values.len();
        room_for_sets(rows, grammar.token_count())?;
        within(rows, MAX_ITEMS, "items")?;
        let mut system = System {
            grammar,
            sets,
            automaton,
            layout: &layout,
            tokens: BitMatrix::new(rows, grammar.token_count()),
            inclusions: Vec::with_capacity(2 * rows),
        };
        for position in automaton.kernels.range(State::START.index()) {
            bits::insert(&mut system.tokens[position], Symbol::END);
        }
        for state in automaton.states() {
            poll_at(state.index(), poll);
            system.add_kernel(state);
        }
        for closure in 1..layout.states.len() {
            poll();
            system.add_closure(closure)?;
        }
        let System { mut tokens, inclusions, .. } = system;
        digraph::solve(&mut tokens, &inclusions, poll);
        Ok(Self { layout, sets: tokens, deferred: OnceLock::new() })
    }

    /// `None` if the state does not hold the item.
    pub(crate) fn of(
        &self,
        grammar: &Grammar,
        automaton: &Automaton,
        state: State,
        item: Item,
    ) -> Option<Tokens<'_>> {
        let Some(position) = automaton.kernel_position(state, item) else {
            let lhs = (grammar.dot(item) == 0).then(|| grammar.lhs(grammar.rule_of(item)))?;
            return self.of_goto(automaton, state, lhs);
        };
        if automaton.only_reduces(state) {
            let deferred = self.deferred.get_or_init(|| self.deferred_sets(grammar, automaton));
            return Some(Tokens(&deferred[state.index()]));
        }
        Some(Tokens(&self.sets[position]))
    }

    /// What can follow `nonterminal` when it is read from `state`.
    pub(crate) fn of_goto(
        &self,
        automaton: &Automaton,
        state: State,
        nonterminal: Symbol,
    ) -> Option<Tokens<'_>> {
        let member = automaton.closures.member(automaton.closure(state), nonterminal)?;
        Some(Tokens(&self.sets[self.layout.goto(state, member)]))
    }

    fn deferred_sets(&self, grammar: &Grammar, automaton: &Automaton) -> BitMatrix {
        let mut deferred = BitMatrix::new(automaton.len(), grammar.token_count());
        let wanted = |target| automaton.only_reduces(target);
        let mut flow =
            |from: usize, to: State, _| bits::union(&mut deferred[to.index()], &self.sets[from]);
        for state in automaton.states() {
            kernel_flows(grammar, automaton, state, wanted, &mut flow);
        }
        for closure in 1..self.layout.states.len() {
            self.layout.closure_flows(grammar, automaton, closure, wanted, &mut flow);
        }
        deferred
    }
}

/// The tokens that arise in each set, and the inclusions between sets.
struct System<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    automaton: &'a Automaton,
    layout: &'a Layout,
    tokens: BitMatrix,
    inclusions: Vec<(u32, u32)>,
}

impl System<'_> {
    fn add_kernel(&mut self, state: State) {
        let Self { grammar, sets, automaton, layout, .. } = *self;
        let (wanted, flow) = into_kernels(automaton, &mut self.inclusions);
        kernel_flows(grammar, automaton, state, wanted, flow);
        let closure = automaton.closure(state);
        if closure == 0 {
            return;
        }
        for position in automaton.kernels.range(state.index()) {
            let item = automaton.kernels.values[position];
            let next = grammar.after_dot(item).filter(|&it| !grammar.is_token(it));
            if let Some(member) = next.and_then(|it| automaton.closures.member(closure, it)) {
                let goto = layout.goto(state, member);
                bits::union(&mut self.tokens[goto], sets.tail_first(item.advanced()).0);
                if sets.tail_nullable(item.advanced()) {
                    self.inclusions.push((goto as u32, position as u32));
                }
            }
        }
    }

    fn add_closure(&mut self, closure: usize) -> Result<(), TooLarge> {
        let Self { grammar, sets, automaton, layout, .. } = *self;
        let (closures, states) = (&automaton.closures, &layout.states[closure]);
        for (member, &nonterminal) in closures.members[closure].iter().enumerate() {
            // What arises within the closure arises in all its states, so it belongs in the pool.
            let pooled = layout.pooled(automaton, closure, member);
            let entry = closures.entry(closure, nonterminal);
            for &item in entry.map_or(&[][..], |entry| &closures.advanced[entry]) {
                bits::union(&mut self.tokens[pooled], sets.tail_first(item).0);
                if sets.tail_nullable(item) {
                    let parent = parent(grammar, automaton, closure, item);
                    self.inclusions.extend(states.iter().map(|&state| {
                        (layout.goto(state, member) as u32, layout.goto(state, parent) as u32)
                    }));
                }
            }
            for &state in states {
                self.tokens.union_rows(layout.goto(state, member), pooled);
                self.inclusions.push((pooled as u32, layout.goto(state, member) as u32));
            }
            within(self.inclusions.len(), 4 * MAX_ITEMS, "lookahead relations")?;
        }
        let (wanted, flow) = into_kernels(automaton, &mut self.inclusions);
        layout.closure_flows(grammar, automaton, closure, wanted, flow);
        Ok(())
    }
}

/// Records flows as inclusions, for the states whose lookaheads can matter.
fn into_kernels<'a>(
    automaton: &'a Automaton,
    inclusions: &'a mut Vec<(u32, u32)>,
) -> (impl Fn(State) -> bool + 'a, impl FnMut(usize, State, Item) + 'a) {
    let flow = |from: usize, target, item| {
        let to = automaton.kernel_position(target, item).expect("a transition keeps its items");
        inclusions.push((to as u32, from as u32));
    };
    (|target| !automaton.only_reduces(target), flow)
}

/// Calls `flow` with the set of each kernel item, and the state and item that it moves on to.
#[inline]
fn kernel_flows(
    grammar: &Grammar,
    automaton: &Automaton,
    state: State,
    wanted: impl Fn(State) -> bool,
    mut flow: impl FnMut(usize, State, Item),
) {
    for position in automaton.kernels.range(state.index()) {
        let item = automaton.kernels.values[position];
        let target = grammar.after_dot(item).and_then(|it| automaton.own_target(state, it));
        if let Some(target) = target.filter(|&it| wanted(it)) {
            flow(position, target, item.advanced());
        }
    }
}

/// The position of the item's left side among the closure's members.
#[inline]
fn parent(grammar: &Grammar, automaton: &Automaton, closure: usize, item: Item) -> usize {
    let lhs = grammar.lhs(grammar.rule_of(item));
    automaton.closures.member(closure, lhs).expect("a closure holds the rules of its members")
}

impl Layout {
    fn new(automaton: &Automaton) -> Self {
        let members = &automaton.closures.members;
        let mut next = automaton.kernels.values.len();
        let mut first_goto = Vec::with_capacity(automaton.len());
        let mut by_closure = Vec::new();
        for state in automaton.states() {
            first_goto.push(next as u32);
            let closure = automaton.closure(state);
            if closure != 0 {
                next += members.range(closure).len();
                by_closure.push((closure as u32, state));
            }
        }
        Self {
            first_goto,
            first_pooled: next,
            states: Groups::from_pairs(members.len(), &by_closure),
        }
    }

    #[inline]
    fn goto(&self, state: State, member: usize) -> usize {
        self.first_goto[state.index()] as usize + member
    }

    #[inline]
    fn pooled(&self, automaton: &Automaton, closure: usize, member: usize) -> usize {
        self.first_pooled + automaton.closures.members.range(closure).start + member
    }

    /// As [`kernel_flows`], for the closure items of all states with this closure.
    #[inline]
    fn closure_flows(
        &self,
        grammar: &Grammar,
        automaton: &Automaton,
        closure: usize,
        wanted: impl Fn(State) -> bool,
        mut flow: impl FnMut(usize, State, Item),
    ) {
        let (closures, states) = (&automaton.closures, &self.states[closure]);
        let own = states.iter().flat_map(|state| &automaton.own[state.index()]);
        let mut overridden = vec![0; grammar.symbol_count().div_ceil(64)];
        own.for_each(|it| bits::insert(&mut overridden, it.symbol));
        for entry in closures.rows.range(closure) {
            let shared = closures.rows.values[entry];
            let pools = !Tokens(&overridden).contains(shared.symbol);
            if pools && !wanted(shared.target) {
                continue;
            }
            for &item in &closures.advanced[entry] {
                let member = parent(grammar, automaton, closure, item);
                if pools {
                    flow(self.pooled(automaton, closure, member), shared.target, item);
                    continue;
                }
                for &state in states {
                    let target = automaton.own_target(state, shared.symbol);
                    let target = target.unwrap_or(shared.target);
                    if wanted(target) {
                        flow(self.goto(state, member), target, item);
                    }
                }
            }
        }
    }
}
