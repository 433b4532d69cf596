//! What each set of lookaheads is the union of.
//!
//! Tokens arise where they are in FIRST of what stands behind a nonterminal, and flow along
//! transitions. Sharing by closure keeps the relations few: what arises within a closure is worked
//! out once for all its states, and a shared transition takes its tokens from one *pooled* set, the
//! union over those states, and not from each of them.

use super::layout::{Layout, Meaning, Set};
use crate::automaton::{Automaton, Closures, State, Transition};
use crate::digraph::Parts;
use crate::groups::Groups;
use crate::{Grammar, Item, Sets, Symbol};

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
    /// By member of a closure: the closure's items after a transition on it.
    past: Vec<&'a [Item]>,
}

/// What arises in more items of a closure than this is worked out once, as a set of its own.
const FEW_ITEMS: usize = 3;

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

        let mut own = Vec::with_capacity(automaton.own.values.len());
        let mut shared = Vec::with_capacity(closures.rows.values.len());
        // By symbol: the last closure in which a state has its own transition on it.
        let mut overridden_in = vec![usize::MAX; grammar.symbol_count()];
        for closure in 0..states.len() {
            for &state in &states[closure] {
                for transition in &automaton.own[state.index()] {
                    overridden_in[transition.symbol.index()] = closure;
                    if wanted(transition.target) {
                        own.push((transition.target.0, state));
                    }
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
        let (parents, past) = links(grammar, sets, &automaton.closures);
        Self {
            grammar,
            sets,
            automaton,
            layout,
            states,
            own_sources: Groups::from_pairs(automaton.len(), &own),
            shared_sources: Groups::from_pairs(automaton.len(), &shared),
            parents,
            past,
        }
    }

    #[inline]
    pub(super) fn parts(&self, set: Set, parts: &mut Parts<Set>) {
        match self.layout.meaning(self.automaton, set) {
            Meaning::KernelItem { state, position } => {
                self.of_kernel_item(state, self.automaton.kernels.values[position], parts);
            }
            Meaning::Goto { state, member } => self.of_goto(state, member, parts),
            Meaning::Pooled { closure, member } => self.of_pooled(closure, member, parts),
            Meaning::Arising { closure, member } => {
                self.first_of_tails(self.past[self.first_member(closure) + member], parts);
            }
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
        self.arising(closure, member, parts);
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
        self.arising(closure, member, parts);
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

    /// What stands behind a member in the items of its closure.
    #[inline]
    fn arising(&self, closure: usize, member: usize, parts: &mut Parts<Set>) {
        match self.past[self.first_member(closure) + member] {
            items if items.len() <= FEW_ITEMS => self.first_of_tails(items, parts),
            _ => parts.nodes.push(self.layout.arising(self.automaton, closure, member)),
        }
    }

    #[inline]
    fn first_of_tails(&self, items: &[Item], parts: &mut Parts<Set>) {
        for &item in items.iter().filter(|&&item| self.grammar.after_dot(item).is_some()) {
            parts.rows.push(self.sets.tail_row(item));
        }
    }

    #[inline]
    fn pooled(&self, closure: usize, member: usize) -> Set {
        match self.states[closure] {
            [only] => self.layout.goto(only, member),
            _ => self.layout.pooled(self.automaton, closure, member),
        }
    }

    #[inline]
    fn first_member(&self, closure: usize) -> usize {
        self.automaton.closures.members.range(closure).start
    }
}

/// The `parents` and the `past` of [`Relations`].
fn links<'a>(
    grammar: &Grammar,
    sets: &Sets,
    closures: &'a Closures,
) -> (Groups<u32>, Vec<&'a [Item]>) {
    let count = closures.members.values.len();
    let (mut parents, mut past) = (Groups::with_capacity(count, count), Vec::with_capacity(count));
    // By symbol, for the closure in hand.
    let mut member_of = vec![0; grammar.symbol_count()];
    for closure in 0..closures.members.len() {
        let (members, row) = (&closures.members[closure], closures.rows.range(closure));
        members.iter().zip(0..).for_each(|(it, member)| member_of[it.index()] = member);
        // A row ends with its gotos, all of which are on members.
        let symbols = |entry: &usize| closures.rows.values[*entry].symbol;
        let gotos = row.clone().rev().take_while(|it| !grammar.is_token(symbols(it))).count();
        let mut entry = row.end - gotos;
        for &member in members {
            let has_entry = entry < row.end && symbols(&entry) == member;
            let items = if has_entry { &closures.advanced[entry] } else { &[] };
            entry += usize::from(has_entry);
            for &item in items.iter().filter(|&&it| sets.tail_nullable(it)) {
                parents.values.push(member_of[grammar.lhs(grammar.rule_of(item)).index()]);
            }
            parents.close();
            past.push(items);
        }
    }
    (parents, past)
}
