//! The states and transitions of an LR automaton, before lookaheads and precedence.
//!
//! Many states close over the same nonterminals: PostgreSQL's 6,451 have 561 distinct closures.
//! Each closure has one *row* of transitions, which its states share. A state lists only its *own*
//! transitions, those that a kernel item takes part in, and they override the row. Closures in turn
//! share the shifts of [`keywords`].

mod keywords;

pub(crate) use keywords::Keywords;

use crate::grammar::index_type;
use crate::groups::Groups;
use crate::{Grammar, Item, Rule, Symbol};

index_type! {
    /// A state of an automaton. The parser starts in the first.
    State
}

impl State {
    /// The state in which every parse starts.
    pub const START: Self = Self(0);
    pub(crate) const NONE: Self = Self(u32::MAX);
}

/// A shift or a goto.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Transition {
    /// The token that is shifted, or the nonterminal that was reduced.
    pub symbol: Symbol,
    /// The state that it leads to.
    pub target: State,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Automaton {
    /// By state, sorted.
    pub(crate) kernels: Groups<Item>,
    /// By state, sorted by symbol. After a split, also those that lead elsewhere than the row.
    pub(crate) own: Groups<Transition>,
    /// By state: an index into `closures`.
    pub(crate) closure_of: Vec<u32>,
    pub(crate) closures: Closures,
    /// By state: how many states had been found before it was expanded. Empty after a split.
    pub(crate) found_before: Vec<u32>,
}

/// The distinct closures. The first is empty.
#[derive(Clone, Debug, Default)]
pub(crate) struct Closures {
    /// By closure, sorted: the nonterminals whose rules it adds, which are those with a goto.
    pub(crate) members: Groups<Symbol>,
    /// By closure, sorted by symbol. A target is `NONE` if all states override it.
    pub(crate) rows: Groups<Transition>,
    /// By position in `rows.values`, sorted: the closure's items after that transition.
    pub(crate) advanced: Groups<Item>,
    /// By closure, sorted.
    pub(crate) empty_rules: Groups<Rule>,
    pub(crate) keywords: Keywords,
}

impl Closures {
    /// The position in `rows.values` of the closure's transition on `symbol`.
    #[inline]
    pub(crate) fn entry(&self, closure: usize, symbol: Symbol) -> Option<usize> {
        let found = self.rows[closure].binary_search_by_key(&symbol, |it| it.symbol).ok()?;
        Some(self.rows.range(closure).start + found)
    }

    /// The closure's row with its keywords, sorted by symbol.
    pub(crate) fn transitions(&self, closure: usize) -> impl Iterator<Item = Transition> {
        merge(self.rows[closure].iter().copied(), self.keywords.transitions(closure), |it| {
            it.symbol
        })
    }

    /// The position of a nonterminal among the closure's members.
    #[inline]
    pub(crate) fn member(&self, closure: usize, nonterminal: Symbol) -> Option<usize> {
        self.members[closure].binary_search(&nonterminal).ok()
    }

    /// The position among the closure's members of the left side of an item that comes from it.
    #[inline]
    pub(crate) fn member_of_item(&self, grammar: &Grammar, closure: usize, item: Item) -> usize {
        let lhs = grammar.lhs(grammar.rule_of(item));
        self.member(closure, lhs).expect("a closure holds the rules of its members")
    }

    /// Appends a closure of `other`, which keeps no keywords apart, with no targets in its row.
    pub(crate) fn push_copy(&mut self, other: &Self, closure: usize) {
        self.members.push(&other.members[closure]);
        self.empty_rules.push(&other.empty_rules[closure]);
        for entry in other.rows.range(closure) {
            self.rows.values.push(Transition { target: State::NONE, ..other.rows.values[entry] });
            self.advanced.push(&other.advanced[entry]);
        }
        self.rows.close();
        self.keywords.push_none();
    }
}

impl Automaton {
    pub(crate) fn len(&self) -> usize {
        self.kernels.len()
    }

    pub(crate) fn states(&self) -> impl Iterator<Item = State> + use<> {
        (0..self.len()).map(State::new)
    }

    #[inline]
    pub(crate) fn kernel(&self, state: State) -> &[Item] {
        &self.kernels[state.index()]
    }

    #[inline]
    pub(crate) fn closure(&self, state: State) -> usize {
        self.closure_of[state.index()] as usize
    }

    /// The position in `kernels.values` of one of the state's kernel items.
    #[inline]
    pub(crate) fn kernel_position(&self, state: State, item: Item) -> Option<usize> {
        Some(
            self.kernels.range(state.index()).start
                + self.kernel(state).binary_search(&item).ok()?,
        )
    }

    /// For a kernel item of one of the state's successors: the position in the state's kernel of
    /// the item that it comes from, unless it comes from the closure.
    #[inline]
    pub(crate) fn source(&self, state: State, advanced: Item) -> Option<usize> {
        self.kernel(state).binary_search(&Item(advanced.0 - 1)).ok()
    }

    #[inline]
    pub(crate) fn own_target(&self, state: State, symbol: Symbol) -> Option<State> {
        let own = &self.own[state.index()];
        own.binary_search_by_key(&symbol, |it| it.symbol).ok().map(|found| own[found].target)
    }

    pub(crate) fn target(&self, state: State, symbol: Symbol) -> Option<State> {
        let (closures, closure) = (&self.closures, self.closure(state));
        (self.own_target(state, symbol))
            .or_else(|| closures.keywords.target(closure, symbol))
            .or_else(|| Some(closures.rows.values[closures.entry(closure, symbol)?].target))
    }

    /// Sorted by symbol, so shifts come before gotos.
    pub(crate) fn transitions(&self, state: State) -> impl Iterator<Item = Transition> {
        let own = self.own[state.index()].iter().copied();
        merge(own, self.closures.transitions(self.closure(state)), |it| it.symbol)
    }

    /// Whether the transition may be the one by which its target was found. All states can be
    /// reached without the others.
    pub(crate) fn may_be_first_way(&self, state: State, symbol: Symbol) -> bool {
        let is_new = |&known: &u32| self.target(state, symbol).is_some_and(|it| it.0 >= known);
        self.found_before.get(state.index()).is_none_or(is_new)
    }

    /// Whether the state is one completed item, so that nothing there depends on a lookahead.
    #[inline]
    pub(crate) fn only_reduces(&self, state: State) -> bool {
        self.kernels.range(state.index()).len() == 1 && self.own.range(state.index()).is_empty()
    }

    /// The state's completed items, in the order of their rules.
    #[inline]
    pub(crate) fn completed<'a>(
        &'a self,
        grammar: &'a Grammar,
        state: State,
    ) -> impl Iterator<Item = Item> {
        let kernel = self.kernel(state).iter().copied();
        let empty = self.closures.empty_rules[self.closure(state)].iter();
        merge(
            kernel.filter(|&item| grammar.after_dot(item).is_none()),
            empty.map(|&rule| grammar.item(rule, 0)),
            |&item| item,
        )
    }

    /// The kernel, then the closure in the order in which it is worked out by hand.
    pub(crate) fn items(&self, grammar: &Grammar, state: State) -> Vec<Item> {
        let closure = self.closure(state);
        let mut added = vec![false; self.closures.members[closure].len()];
        let mut items = self.kernel(state).to_vec();
        let mut next = 0;
        while let Some(&item) = items.get(next) {
            next += 1;
            if let Some(symbol) = grammar.after_dot(item)
                && let Some(member) = self.closures.member(closure, symbol)
                && !std::mem::replace(&mut added[member], true)
            {
                items.extend(grammar.rules_of(symbol).iter().map(|&rule| grammar.item(rule, 0)));
            }
        }
        items
    }
}

/// Merges two sorted sequences. Of two elements with one key, that of `first` is kept.
#[inline]
pub(crate) fn merge<T, K: Ord>(
    first: impl Iterator<Item = T>,
    second: impl Iterator<Item = T>,
    key: impl Fn(&T) -> K,
) -> impl Iterator<Item = T> {
    let (mut first, mut second) = (first.peekable(), second.peekable());
    std::iter::from_fn(move || {
        let Some(next) = first.peek().map(&key) else { return second.next() };
        second.next_if(|it| key(it) < next).or_else(|| {
            second.next_if(|it| key(it) == next);
            first.next()
        })
    })
}
