//! What each set of lookaheads is the union of.
//!
//! Tokens arise where they are in FIRST of what stands behind a nonterminal, and flow along
//! transitions. Sharing by closure keeps the relations few: what arises within a closure is worked
//! out once for all its states, and a shared transition takes its tokens from one *pooled* set, the
//! union over those states, and not from each of them.

use crate::automaton::{Automaton, State};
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
    /// By state.
    first_goto: Vec<u32>,
    first_pooled: usize,
    members: usize,
}

impl Layout {
    pub(super) fn new(automaton: &Automaton) -> Self {
        let members = &automaton.closures.members;
        let mut next = automaton.kernels.values.len();
        let mut first_goto = Vec::with_capacity(automaton.len());
        for state in automaton.states() {
            first_goto.push(next as u32);
            next += members.range(automaton.closure(state)).len();
        }
        Self { first_goto, first_pooled: next, members: members.values.len() }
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
        match automaton.kernel_position(state, item) {
            Some(position) => Some(kernel_item(state, position)),
            None if grammar.dot(item) > 0 => None,
            None => self.of_goto(automaton, state, grammar.lhs(grammar.rule_of(item))),
        }
    }

    #[inline]
    fn of_goto(&self, automaton: &Automaton, state: State, on: Symbol) -> Option<Set> {
        Some(self.goto(state, automaton.closures.member(automaton.closure(state), on)?))
    }

    pub(super) fn of_all_items(&self, automaton: &Automaton) -> impl Iterator<Item = Set> {
        automaton.states().flat_map(move |state| {
            let kernel =
                automaton.kernels.range(state.index()).map(move |it| kernel_item(state, it));
            let members = automaton.closures.members.range(automaton.closure(state)).len();
            kernel.chain((0..members).map(move |member| self.goto(state, member)))
        })
    }

    #[inline]
    fn goto(&self, state: State, member: usize) -> Set {
        Set { index: self.first_goto[state.index()] + member as u32, owner: state.0 }
    }
}

#[inline]
fn kernel_item(state: State, position: usize) -> Set {
    Set { index: position as u32, owner: state.0 }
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
    /// Only the kernel items of `wanted` states may be asked about.
    pub(super) fn new(
        grammar: &'a Grammar,
        sets: &'a Sets,
        automaton: &'a Automaton,
        layout: &'a Layout,
        wanted: impl Fn(State) -> bool,
    ) -> Self {
        let wanted: Vec<bool> = automaton.states().map(wanted).collect();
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
            shared.extend(closures.rows[closure].iter().filter(|it| wanted(it.target)).map(|it| {
                (it.target.0, (closure as u32, overridden_in[it.symbol.index()] == closure))
            }));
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
            let states = self.states[set.owner as usize].iter();
            parts.nodes.extend(states.map(|&state| layout.goto(state, member)));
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
                let pooled = layout.first_pooled + self.first_member(closure as usize) + member;
                parts.nodes.push(Set { index: pooled as u32, owner: closure });
            }
        }
    }

    /// A goto has what stands behind its nonterminal in each item, and where that can be empty,
    /// the item's own lookaheads.
    #[inline]
    fn of_goto(&self, state: State, member: usize, parts: &mut Parts<Set>) {
        let Self { grammar, sets, automaton, layout, .. } = *self;
        let closure = automaton.closure(state);
        let position = self.first_member(closure) + member;
        let nonterminal = automaton.closures.members.values[position];
        for position in automaton.kernels.range(state.index()) {
            let item = automaton.kernels.values[position];
            if grammar.after_dot(item) == Some(nonterminal) {
                if grammar.after_dot(item.advanced()).is_some() {
                    parts.rows.push(sets.tail_row(item.advanced()));
                }
                if sets.tail_nullable(item.advanced()) {
                    parts.nodes.push(kernel_item(state, position));
                }
            }
        }
        let arising = layout.first_pooled + layout.members + position;
        parts.nodes.push(Set { index: arising as u32, owner: closure as u32 });
        parts
            .nodes
            .extend(self.parents[position].iter().map(|&it| layout.goto(state, it as usize)));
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
