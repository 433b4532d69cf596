//! Menhir's end-of-stream conflicts.
//!
//! Menhir's parsers are given no end marker. They stop as soon as they have read a sentence, without
//! asking for another token. So a state is in conflict if it could reduce at the end of the input,
//! and also has an action on some real token: the parser cannot tell whether to ask for one.
//!
//! Menhir never merges two states if that would add such a conflict, but IELR(1) does. So the
//! search walks the canonical LR(1) automaton, with all real tokens taken as one. An item then has
//! one of three sets of lookaheads, and only states in which the end is one of them are visited.
//! Where the start rule ends with a token such as `EOF`, those are a handful.

use std::collections::{BTreeMap, VecDeque};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::limits::poll_at;
use crate::{Item, Method, Poll, Rule, State, Symbol, Tables};

/// For all searches together, in items.
const MAX_STEPS: usize = 2_000_000;

/// A state in which the parser could stop, and could also go on.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EndOfStream {
    /// The augmenting rule of the parser that meets it.
    pub start: Rule,
    /// A shortest string of symbols that leads to the state.
    pub prefix: Vec<Symbol>,
    /// The rule that the parser would reduce if the input ended.
    pub rule: Rule,
    /// A token on which the state has an action too.
    pub token: Symbol,
    /// The parser needs a token to choose an action there. Otherwise it reduces `rule` unasked.
    pub reads_on: bool,
}

/// The first that each augmenting rule leads to. Those rules must not hold the end marker.
pub fn end_of_stream_conflicts(tables: &Tables, poll: Poll) -> Vec<EndOfStream> {
    let grammar = tables.grammar();
    let mut search = Search { tables, steps: 0, poll };
    grammar.rules_of(grammar.accept()).iter().filter_map(|&start| search.from(start)).collect()
}

/// The lookaheads of an item: some of [`END`] and [`TOKEN`].
type Ahead = u8;
const END: Ahead = 1;
const TOKEN: Ahead = 2;

type Items = Vec<(Item, Ahead)>;

struct Search<'a> {
    tables: &'a Tables,
    steps: usize,
    poll: Poll<'a>,
}

impl Search<'_> {
    fn from(&mut self, start: Rule) -> Option<EndOfStream> {
        let grammar = &**self.tables.grammar();
        // For each state visited but the first: the one before it, and the symbol between.
        let mut trail: Vec<(Option<usize>, Symbol)> = Vec::new();
        let mut queue = VecDeque::from([(State::START, vec![(grammar.item(start, 0), END)], None)]);
        let mut seen = FxHashSet::default();
        while let Some((state, kernel, way)) = queue.pop_front().filter(|_| self.steps < MAX_STEPS)
        {
            let items = self.closure(kernel);
            if let Some((rule, token, reads_on)) = self.conflict(state, &items) {
                let back = std::iter::successors(way, |&at: &usize| trail[at].0);
                let mut prefix: Vec<_> = back.map(|at| trail[at].1).collect();
                prefix.reverse();
                return Some(EndOfStream { start, prefix, rule, token, reads_on });
            }
            let mut kernels: BTreeMap<Symbol, Items> = BTreeMap::new();
            for (item, ahead) in items {
                if let Some(symbol) = grammar.after_dot(item) {
                    kernels.entry(symbol).or_default().push((item.advanced(), ahead));
                }
            }
            for (symbol, kernel) in kernels {
                if kernel.iter().any(|it| it.1 & END != 0)
                    && let Some(target) = self.tables.target(state, symbol)
                    && seen.insert((target, kernel.clone()))
                {
                    queue.push_back((target, kernel, Some(trail.len())));
                    trail.push((way, symbol));
                }
            }
        }
        None
    }

    /// Sorted by item.
    fn closure(&mut self, kernel: Items) -> Items {
        let (grammar, sets) = (self.tables.grammar(), self.tables.sets());
        let mut follows: FxHashMap<Symbol, Ahead> = FxHashMap::default();
        let mut todo = kernel.clone();
        while let Some((item, ahead)) = todo.pop() {
            self.steps += 1;
            poll_at(self.steps, self.poll);
            let Some(next) = grammar.after_dot(item).filter(|&it| !grammar.is_token(it)) else {
                continue;
            };
            let tail = item.advanced();
            let own = if sets.tail_first(tail).is_empty() { 0 } else { TOKEN };
            let gained = own | if sets.tail_nullable(tail) { ahead } else { 0 };
            let known = follows.entry(next).or_default();
            if gained & !*known != 0 {
                *known |= gained;
                todo.extend(grammar.rules_of(next).iter().map(|&it| (grammar.item(it, 0), *known)));
            }
        }
        let mut items = kernel;
        for (symbol, ahead) in follows {
            items.extend(grammar.rules_of(symbol).iter().map(|&it| (grammar.item(it, 0), ahead)));
        }
        items.sort_unstable();
        items
    }

    /// The rule, the token, and whether the action on that token is another.
    fn conflict(&self, state: State, items: &Items) -> Option<(Rule, Symbol, bool)> {
        let (tables, grammar) = (self.tables, self.tables.grammar());
        let completed = || items.iter().filter(|it| grammar.after_dot(it.0).is_none());
        let rule = grammar.rule_of(completed().find(|it| it.1 & END != 0)?.0);
        let next = items.iter().filter_map(|it| grammar.after_dot(it.0));
        let mut shifts =
            next.filter(|&it| grammar.is_token(it) && tables.target(state, it).is_some());
        // These methods merge the contexts of a state, in Menhir too.
        let is_merged = tables.method() <= Method::Lalr;
        let reduces = |rule| {
            is_merged || completed().any(|it| grammar.rule_of(it.0) == rule && it.1 & TOKEN != 0)
        };
        let ahead = |is_other: bool| {
            let all = tables.reductions(state).into_iter();
            let some = all.filter(|it| (it.rule != rule) == is_other && reduces(it.rule));
            some.flat_map(|it| it.lookaheads).find(|&it| it != Symbol::END)
        };
        let rival = shifts.next().or_else(|| ahead(true));
        Some((rule, rival.or_else(|| ahead(false))?, rival.is_some()))
    }
}
