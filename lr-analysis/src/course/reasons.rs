//! Why a token is in FIRST, in FOLLOW, or a lookahead of an item: a shortest chain of rules.
//!
//! Each of these sets is defined by a few rules that pass a token from one symbol or item to
//! another. The search follows those rules backwards and breadth first, from the set that was asked
//! about to a place where the token itself stands. The rules on its path are the reason.

use std::cell::OnceCell;
use std::collections::VecDeque;
use std::hash::Hash;

use rustc_hash::FxHashSet;

use crate::groups::Groups;
use crate::limits::poll_at;
use crate::{Grammar, Item, Method, Poll, Sets, State, Symbol, Tables};

/// One step of a chain, about the symbol after the dot of `item`. A chain is any number of `Ends`,
/// then `EndOfInput`, or `Precedes` and any number of `Begins`. For FIRST it is only `Begins`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Link {
    /// It can end its rule, so what follows the left side follows it.
    Ends {
        /// The item with the symbol after its dot.
        item: Item,
        /// Its state, in a chain about the lookaheads of an item.
        state: Option<State>,
    },
    /// The token can begin `next`, which can come right after it.
    Precedes {
        /// The item with the symbol after its dot.
        item: Item,
        /// A later symbol of the rule.
        next: Symbol,
        /// The item's state, in a chain about the lookaheads of an item.
        state: Option<State>,
    },
    /// It can begin its rule.
    Begins {
        /// The item with the symbol after its dot.
        item: Item,
    },
    /// The end of input follows the left side of the augmenting rule.
    EndOfInput,
}

/// Keeps the indices that several questions share.
pub struct Reasons<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    poll: Poll<'a>,
    /// By symbol: the items of useful rules that have it after the dot.
    uses: Groups<Item>,
    /// By state.
    predecessors: OnceCell<Groups<State>>,
}

impl<'a> Reasons<'a> {
    /// `sets` are those of `grammar`.
    pub fn new(grammar: &'a Grammar, sets: &'a Sets, poll: Poll<'a>) -> Self {
        let items = grammar.rules().flat_map(|rule| {
            let symbols = grammar.rhs(rule).iter().enumerate();
            symbols.map(move |(dot, symbol)| (symbol.0, grammar.item(rule, dot)))
        });
        let uses = Groups::from_pairs(grammar.symbol_count(), &items.collect::<Vec<_>>());
        Self { grammar, sets, poll, uses, predecessors: OnceCell::new() }
    }

    /// `None` if the token is not in the set.
    pub fn first(&self, symbol: Symbol, token: Symbol) -> Option<Vec<Link>> {
        let mut search = Search::new(symbol);
        while let Some((at, symbol)) = search.next(self.poll) {
            if symbol == token {
                return Some(search.chain(at));
            }
            for &rule in self.grammar.rules_of(symbol) {
                for (item, next) in self.leading(self.grammar.item(rule, 0)) {
                    if self.sets.first(next).contains(token) {
                        search.add(at, Some(Link::Begins { item }), next);
                    }
                }
            }
        }
        None
    }

    /// `None` if the token is not in the set.
    pub fn follow(&self, symbol: Symbol, token: Symbol) -> Option<Vec<Link>> {
        let mut search = Search::new(symbol);
        while let Some((at, symbol)) = search.next(self.poll) {
            let uses = self.uses[symbol.index()].iter().copied();
            if let Some(origin) = self.origin(symbol, uses.clone(), None, token) {
                return Some([search.chain(at), origin].concat());
            }
            for item in uses.filter(|it| self.sets.tail_nullable(it.advanced())) {
                search.add(at, Some(Link::Ends { item, state: None }), self.lhs(item));
            }
        }
        None
    }

    /// For an item of a state, by the tables' own method; every call must be about the same tables.
    /// `None` under LR(0), for a token that is no lookahead, and for one that only comes by way of
    /// a shift that precedence has removed.
    pub fn lookahead(
        &self,
        tables: &Tables,
        state: State,
        item: Item,
        token: Symbol,
    ) -> Option<Vec<Link>> {
        let has_token =
            |state, item| tables.lookaheads(state, item).is_some_and(|it| it.contains(token));
        match tables.method() {
            _ if !has_token(state, item) => return None,
            Method::Lr0 => return None,
            Method::Slr => return self.follow(self.lhs(item), token),
            _ => {}
        }
        let predecessors = self.predecessors.get_or_init(|| predecessors(tables));
        let mut closed = FxHashSet::default();
        let mut search = Search::new((state, item));
        while let Some((at, (state, item))) = search.next(self.poll) {
            if self.grammar.dot(item) > 0 {
                let earlier = Item::new(item.index() - 1);
                for &from in
                    predecessors[state.index()].iter().rev().filter(|&&it| has_token(it, earlier))
                {
                    search.add(at, None, (from, earlier));
                }
            } else if closed.insert((state, self.lhs(item))) {
                let uses = self.uses[self.lhs(item).index()].iter().copied();
                let uses = uses.filter(|&it| tables.holds(state, it));
                if let Some(origin) = self.origin(self.lhs(item), uses.clone(), Some(state), token)
                {
                    return Some([search.chain(at), origin].concat());
                }
                for item in uses
                    .filter(|&it| self.sets.tail_nullable(it.advanced()) && has_token(state, it))
                {
                    search.add(at, Some(Link::Ends { item, state: Some(state) }), (state, item));
                }
            }
        }
        None
    }

    /// The rest of the chain, if one of the `uses` of `symbol` puts the token right after it.
    fn origin(
        &self,
        symbol: Symbol,
        mut uses: impl Iterator<Item = Item>,
        state: Option<State>,
        token: Symbol,
    ) -> Option<Vec<Link>> {
        if symbol == self.grammar.accept() {
            return (token == Symbol::END).then(|| vec![Link::EndOfInput]);
        }
        let item = uses.find(|it| self.sets.tail_first(it.advanced()).contains(token))?;
        let (_, next) =
            self.leading(item.advanced()).find(|it| self.sets.first(it.1).contains(token))?;
        Some([vec![Link::Precedes { item, next, state }], self.first(next, token)?].concat())
    }

    /// The items from `start` on whose dot has only nullable symbols to cross, with their next symbol.
    fn leading(&self, start: Item) -> impl Iterator<Item = (Item, Symbol)> {
        let with_next = |item| Some((item, self.grammar.after_dot(item)?));
        std::iter::successors(with_next(start), move |&(item, next)| {
            self.sets.nullable(next).then(|| with_next(item.advanced()))?
        })
    }

    fn lhs(&self, item: Item) -> Symbol {
        self.grammar.lhs(self.grammar.rule_of(item))
    }
}

fn predecessors(tables: &Tables) -> Groups<State> {
    let edges = |state| tables.transitions(state).map(move |it| (it.target.0, state));
    Groups::from_pairs(tables.state_count(), &tables.states().flat_map(edges).collect::<Vec<_>>())
}

/// Breadth first, where a move without a link costs nothing.
struct Search<N> {
    /// Each node with the visit that led to it, and the link between them.
    visits: Vec<(N, usize, Option<Link>)>,
    seen: FxHashSet<N>,
    queue: VecDeque<usize>,
}

impl<N: Copy + Eq + Hash> Search<N> {
    fn new(start: N) -> Self {
        Self {
            visits: vec![(start, 0, None)],
            seen: FxHashSet::from_iter([start]),
            queue: [0].into(),
        }
    }

    fn next(&mut self, poll: Poll) -> Option<(usize, N)> {
        let at = self.queue.pop_front()?;
        poll_at(at, poll);
        Some((at, self.visits[at].0))
    }

    fn add(&mut self, from: usize, link: Option<Link>, node: N) {
        if self.seen.insert(node) {
            match link {
                Some(_) => self.queue.push_back(self.visits.len()),
                None => self.queue.push_front(self.visits.len()),
            }
            self.visits.push((node, from, link));
        }
    }

    fn chain(&self, last: usize) -> Vec<Link> {
        let path = std::iter::successors(Some(last), |&at| (at > 0).then(|| self.visits[at].1));
        let mut links: Vec<Link> = path.filter_map(|at| self.visits[at].2).collect();
        links.reverse();
        links
    }
}
