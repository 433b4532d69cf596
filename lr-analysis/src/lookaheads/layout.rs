//! Which sets of lookaheads there are, and their numbers.
//!
//! Every kernel item has a set, and so has every goto of every state. A closure that several states
//! share has two more for each of its nonterminals, which [`relations`](super::relations) explains.
//! The four kinds are numbered one after the other, so a number alone tells what its set means.

use crate::automaton::{Automaton, State};
use crate::digraph::Node;
use crate::{Grammar, Item, Symbol};

#[derive(Clone, Copy)]
pub(super) struct Set {
    index: u32,
    /// The state or the closure that it belongs to.
    owner: u32,
}

impl Node for Set {
    #[inline]
    fn index(self) -> usize {
        self.index as usize
    }
}

/// What a [`Set`] holds. Members are counted within their closure.
pub(super) enum Meaning {
    KernelItem { state: State, position: usize },
    Goto { state: State, member: usize },
    Pooled { closure: usize, member: usize },
    Arising { closure: usize, member: usize },
}

/// Numbers the sets: those of kernel items, of gotos, then for each member of a closure the pooled
/// one, and last what arises behind each such member.
#[derive(Debug)]
pub(super) struct Layout {
    /// By position in the kernels: the position whose set it uses.
    leaders: Vec<u32>,
    /// By state.
    first_goto: Vec<u32>,
    first_pooled: usize,
    members: usize,
}

impl Layout {
    pub(super) fn new(grammar: &Grammar, automaton: &Automaton) -> Self {
        let members = &automaton.closures.members;
        let mut next = automaton.kernels.values.len();
        let mut first_goto = Vec::with_capacity(automaton.len());
        for state in automaton.states() {
            first_goto.push(next as u32);
            next += members.range(automaton.closure(state)).len();
        }
        let leaders = leaders(grammar, automaton);
        Self { leaders, first_goto, first_pooled: next, members: members.values.len() }
    }

    pub(super) fn len(&self) -> usize {
        self.first_pooled + 2 * self.members
    }

    #[inline]
    pub(super) fn of_item(
        &self,
        grammar: &Grammar,
        automaton: &Automaton,
        state: State,
        item: Item,
    ) -> Option<Set> {
        if grammar.dot(item) > 0 || grammar.lhs(grammar.rule_of(item)) == grammar.accept() {
            return Some(self.kernel_item(state, automaton.kernel_position(state, item)?));
        }
        self.of_goto(automaton, state, grammar.lhs(grammar.rule_of(item)))
    }

    #[inline]
    fn of_goto(&self, automaton: &Automaton, state: State, on: Symbol) -> Option<Set> {
        Some(self.goto(state, automaton.closures.member(automaton.closure(state), on)?))
    }

    pub(super) fn of_all_items(&self, automaton: &Automaton) -> impl Iterator<Item = Set> {
        automaton.states().flat_map(move |state| {
            let kernel =
                automaton.kernels.range(state.index()).map(move |it| self.kernel_item(state, it));
            let members = automaton.closures.members.range(automaton.closure(state)).len();
            kernel.chain((0..members).map(move |member| self.goto(state, member)))
        })
    }

    #[inline]
    pub(super) fn goto(&self, state: State, member: usize) -> Set {
        Set { index: self.first_goto[state.index()] + member as u32, owner: state.0 }
    }

    #[inline]
    pub(super) fn kernel_item(&self, state: State, position: usize) -> Set {
        Set { index: self.leaders[position], owner: state.0 }
    }

    #[inline]
    pub(super) fn pooled(&self, automaton: &Automaton, closure: usize, member: usize) -> Set {
        let position = automaton.closures.members.range(closure).start + member;
        Set { index: (self.first_pooled + position) as u32, owner: closure as u32 }
    }

    #[inline]
    pub(super) fn arising(&self, automaton: &Automaton, closure: usize, member: usize) -> Set {
        let pooled = self.pooled(automaton, closure, member);
        Set { index: pooled.index + self.members as u32, ..pooled }
    }

    #[inline]
    pub(super) fn meaning(&self, automaton: &Automaton, set: Set) -> Meaning {
        let (index, state, closure) = (set.index(), State(set.owner), set.owner as usize);
        if index < self.leaders.len() {
            Meaning::KernelItem { state, position: index }
        } else if index < self.first_pooled {
            Meaning::Goto { state, member: index - self.first_goto[state.index()] as usize }
        } else {
            let member = index - self.pooled(automaton, closure, 0).index();
            match member.checked_sub(self.members) {
                None => Meaning::Pooled { closure, member },
                Some(member) => Meaning::Arising { closure, member },
            }
        }
    }
}

/// Kernel items with the same left side and as many symbols before the dot were reached by the same
/// paths, so the first of them can stand for all. A few are remembered, which finds nearly all.
fn leaders(grammar: &Grammar, automaton: &Automaton) -> Vec<u32> {
    const REMEMBERED: usize = 8;
    let kernels = &automaton.kernels;
    let mut leaders: Vec<u32> = (0..kernels.values.len() as u32).collect();
    for positions in (0..kernels.len()).map(|it| kernels.range(it)).filter(|it| it.len() > 1) {
        let mut by_dot = [None; REMEMBERED];
        for position in positions {
            let item = kernels.values[position];
            let (lhs, dot) = (grammar.lhs(grammar.rule_of(item)), grammar.dot(item));
            match &mut by_dot[dot % REMEMBERED] {
                Some((key, leader)) if *key == (lhs, dot) => leaders[position] = *leader,
                slot => *slot = Some(((lhs, dot), position as u32)),
            }
        }
    }
    leaders
}
