//! What each set of lookaheads is the union of.
//!
//! Tokens arise where they are in FIRST of what stands behind a nonterminal, and flow along
//! transitions. Sharing by closure keeps the relations few: what arises within a closure is worked
//! out once for all its states, and a shared transition takes its tokens from one *pooled* set, the
//! union over those states, and not from each of them.

use crate::automaton::{Automaton, State, Transition};
use crate::digraph::{Node, Parts};
use crate::groups::Groups;
use crate::{Grammar, Item, Sets, Symbol};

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
    fn goto(&self, state: State, member: usize) -> Set {
        Set { index: self.first_goto[state.index()] + member as u32, owner: state.0 }
    }

    #[inline]
    fn kernel_item(&self, state: State, position: usize) -> Set {
        Set { index: self.leaders[position], owner: state.0 }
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

/// Whose kernel items may be asked about.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scope {
    Everything,
    /// The states that do more than reduce one rule.
    Choices,
}

pub(super) struct Relations<'a> {
    grammar: &'a Grammar,
    pub(super) sets: &'a Sets,
    automaton: &'a Automaton,
    pub(super) layout: &'a Layout,
    /// By closure.
    states: Groups<State>,
    /// By state: those whose own transitions lead to it.
    own_sources: Groups<State>,
    /// By state: the closures whose rows lead to it, and whether any of their states overrides that.
    shared_sources: Groups<(u32, bool)>,
    /// By member of a closure: the members in whose rules it can stand first and last.
    parents: Groups<u32>,
}

impl<'a> Relations<'a> {
    pub(super) fn new(
        grammar: &'a Grammar,
        sets: &'a Sets,
        automaton: &'a Automaton,
        layout: &'a Layout,
        scope: Scope,
    ) -> Self {
        let is_wanted = |state| scope == Scope::Everything || !automaton.only_reduces(state);
        let wanted: Vec<bool> = automaton.states().map(is_wanted).collect();
        let wanted = |state: State| wanted.get(state.index()) == Some(&true);
        let closures = &automaton.closures;
        let by_closure = automaton.states().map(|state| (automaton.closure(state) as u32, state));
        let states = Groups::from_pairs(closures.rows.len(), &by_closure.collect::<Vec<_>>());

        let (mut own, mut shared) = (Vec::new(), Vec::new());
        // By symbol: the last closure in which a state has its own transition on it.
        let mut overridden_in = vec![usize::MAX; grammar.symbol_count()];
        for closure in 0..states.len() {
            for &state in &states[closure] {
                for transition in &automaton.own[state.index()] {
                    overridden_in[transition.symbol.index()] = closure;
                    own.push((transition.target.0, state));
                }
            }
            let source = |it: Transition| {
                (it.target.0, (closure as u32, overridden_in[it.symbol.index()] == closure))
            };
            let row = closures.rows[closure].iter().copied();
            shared.extend(row.filter(|it| wanted(it.target)).map(source));
            if scope == Scope::Everything {
                shared.extend(closures.keywords.transitions(closure).map(source));
            }
        }
        Self {
            grammar,
            sets,
            automaton,
            layout,
            states,
            own_sources: Groups::from_pairs(automaton.len(), &own),
            shared_sources: Groups::from_pairs(automaton.len(), &shared),
            parents: parents(grammar, sets, automaton),
        }
    }

    #[inline]
    pub(super) fn parts(&self, set: Set, parts: &mut Parts<Set>) {
        let (layout, index) = (self.layout, set.index());
        if index < self.automaton.kernels.values.len() {
            self.of_kernel_item(State(set.owner), self.automaton.kernels.values[index], parts);
        } else if index < layout.first_pooled {
            let member = set.index - layout.first_goto[set.owner as usize];
            self.of_goto(State(set.owner), member as usize, parts);
        } else if index < layout.first_pooled + layout.members {
            let member = index - layout.first_pooled - self.first_member(set.owner as usize);
            self.of_pooled(set.owner as usize, member, parts);
        } else {
            let members = &self.automaton.closures.members.values;
            let nonterminal = members[index - layout.first_pooled - layout.members];
            let items = past(self.automaton, set.owner as usize, nonterminal).iter();
            let unfinished = items.filter(|&&item| self.grammar.after_dot(item).is_some());
            parts.rows.extend(unfinished.map(|&item| self.sets.tail_row(item)));
        }
    }

    /// A kernel item has the lookaheads that it had before the transition into its state.
    #[inline]
    fn of_kernel_item(&self, state: State, item: Item, parts: &mut Parts<Set>) {
        let Self { grammar, automaton, layout, .. } = *self;
        if state == State::START {
            return parts.rows.push(Symbol::END.0);
        }
        let before = Item(item.0 - 1);
        let sources = self.own_sources[state.index()].iter();
        parts
            .nodes
            .extend(sources.filter_map(|&it| layout.of_item(grammar, automaton, it, before)));

        let lhs = grammar.lhs(grammar.rule_of(item));
        for &(closure, overridden) in &self.shared_sources[state.index()] {
            let Some(member) = automaton.closures.member(closure as usize, lhs) else { continue };
            if overridden {
                let symbol = grammar.after_dot(before).expect("a transition moved the dot");
                let states = self.states[closure as usize].iter().copied();
                let sharing = states.filter(|&it| automaton.own_target(it, symbol).is_none());
                parts.nodes.extend(sharing.map(|it| layout.goto(it, member)));
            } else {
                parts.nodes.push(self.pooled(closure as usize, member));
            }
        }
    }

    /// A goto has what stands behind its nonterminal in each item, and where that can be empty,
    /// the item's own lookaheads.
    #[inline]
    fn of_goto(&self, state: State, member: usize, parts: &mut Parts<Set>) {
        let closure = self.automaton.closure(state);
        let position = self.first_member(closure) + member;
        self.behind(state, self.automaton.closures.members.values[position], parts);
        parts.nodes.push(self.arising(closure, position));
        let parents = self.parents[position].iter();
        parts.nodes.extend(parents.map(|&it| self.layout.goto(state, it as usize)));
    }

    /// As [`Self::of_goto`] for all states of the closure at once, which spares their own sets.
    #[inline]
    fn of_pooled(&self, closure: usize, member: usize, parts: &mut Parts<Set>) {
        let position = self.first_member(closure) + member;
        let nonterminal = self.automaton.closures.members.values[position];
        let states = &self.states[closure];
        // The states of a closure have the same nonterminals after the dots of their kernels.
        if self.automaton.own_target(states[0], nonterminal).is_some() {
            states.iter().for_each(|&state| self.behind(state, nonterminal, parts));
        }
        parts.nodes.push(self.arising(closure, position));
        parts
            .nodes
            .extend(self.parents[position].iter().map(|&it| self.pooled(closure, it as usize)));
    }

    /// What can follow `nonterminal` in the state's kernel items.
    #[inline]
    fn behind(&self, state: State, nonterminal: Symbol, parts: &mut Parts<Set>) {
        let Self { grammar, sets, automaton, .. } = *self;
        for position in automaton.kernels.range(state.index()) {
            let item = automaton.kernels.values[position];
            if grammar.after_dot(item) == Some(nonterminal) {
                if grammar.after_dot(item.advanced()).is_some() {
                    parts.rows.push(sets.tail_row(item.advanced()));
                }
                if sets.tail_nullable(item.advanced()) {
                    parts.nodes.push(self.layout.kernel_item(state, position));
                }
            }
        }
    }

    #[inline]
    fn pooled(&self, closure: usize, member: usize) -> Set {
        let index = self.layout.first_pooled + self.first_member(closure) + member;
        Set { index: index as u32, owner: closure as u32 }
    }

    #[inline]
    fn arising(&self, closure: usize, position: usize) -> Set {
        let index = self.layout.first_pooled + self.layout.members + position;
        Set { index: index as u32, owner: closure as u32 }
    }

    #[inline]
    fn first_member(&self, closure: usize) -> usize {
        self.automaton.closures.members.range(closure).start
    }
}

/// The closure's items after a transition on `nonterminal`.
#[inline]
fn past(automaton: &Automaton, closure: usize, nonterminal: Symbol) -> &[Item] {
    let closures = &automaton.closures;
    closures.entry(closure, nonterminal).map_or(&[], |entry| &closures.advanced[entry])
}

fn parents(grammar: &Grammar, sets: &Sets, automaton: &Automaton) -> Groups<u32> {
    let closures = &automaton.closures;
    let mut parents = Groups::default();
    for closure in 0..closures.members.len() {
        for &member in &closures.members[closure] {
            let ending =
                past(automaton, closure, member).iter().filter(|&&it| sets.tail_nullable(it));
            let lhs = ending.map(|&item| grammar.lhs(grammar.rule_of(item)));
            parents.values.extend(lhs.filter_map(|it| Some(closures.member(closure, it)? as u32)));
            parents.close();
        }
    }
    parents
}
