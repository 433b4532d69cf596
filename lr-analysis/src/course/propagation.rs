//! LALR(1) lookaheads as lectures compute them, for showing rather than for speed.
//!
//! A kernel item gets a lookahead *spontaneously* if a closure supplies it whatever the kernel's own
//! lookaheads are. Otherwise lookaheads *propagate* to it from another kernel item. Each pass carries
//! what the pass before it found along every edge, until one finds nothing.

use rustc_hash::{FxHashMap, FxHashSet};

use super::merges::states_by_kernel;
use crate::bits::{self, BitMatrix, members};
use crate::groups::Groups;
use crate::limits::{poll_at, room_for_sets, within};
use crate::{Grammar, Item, Poll, Sets, State, Symbol, Tables, TooLarge};

/// For edges, and for tokens that arrive at items.
const MAX_ENTRIES: usize = 10_000_000;

/// Kernel items are known by their index in `items`.
#[derive(Debug)]
#[non_exhaustive]
pub struct Propagation {
    /// Sorted.
    pub items: Vec<(State, Item)>,
    /// By item, in the order of the passes.
    pub arrivals: Vec<Vec<Arrival>>,
    /// How many passes added something.
    pub passes: usize,
    edges: Groups<u32>,
}

/// The lookaheads that an item gains in one pass. Those of pass 0 are spontaneous.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Arrival {
    /// The number of the pass.
    pub pass: usize,
    /// The lookaheads that are new in it.
    pub tokens: Vec<Symbol>,
}

impl Propagation {
    /// Runs the passes on the states of LALR(1) tables.
    pub fn new(lalr: &Tables, poll: Poll) -> Result<Self, TooLarge> {
        let kernel = |state| lalr.kernel(state).iter().map(move |&item| (state, item));
        let items: Vec<_> = lalr.states().flat_map(kernel).collect();
        let tokens = lalr.grammar().token_count();
        room_for_sets(3 * items.len(), tokens)?;
        let mut survey = Survey {
            lalr,
            by_kernel: states_by_kernel(lalr),
            items: &items,
            spontaneous: BitMatrix::new(items.len(), tokens),
            edges: Groups::default(),
        };
        for state in lalr.states() {
            poll_at(state.index(), poll);
            survey.state(state)?;
        }
        let Survey { spontaneous, edges, .. } = survey;
        let mut done = Self { arrivals: vec![Vec::new(); items.len()], items, passes: 0, edges };
        done.propagate(spontaneous, tokens, poll)?;
        Ok(done)
    }

    /// The items to which this one propagates, sorted.
    pub fn targets(&self, item: usize) -> impl ExactSizeIterator<Item = usize> {
        self.edges[item].iter().map(|&target| target as usize)
    }

    fn propagate(
        &mut self,
        mut offered: BitMatrix,
        tokens: usize,
        poll: Poll,
    ) -> Result<(), TooLarge> {
        let mut known = BitMatrix::new(self.items.len(), tokens);
        let mut receivers: Vec<usize> = (0..self.items.len()).collect();
        let mut entries = 0;
        for pass in 0.. {
            poll();
            let gain = |item: usize| {
                let new =
                    offered[item].iter().zip(&known[item]).map(|(offered, known)| offered & !known);
                Some((item, new.collect::<Vec<u64>>()))
                    .filter(|it| it.1.iter().any(|&word| word != 0))
            };
            let gains: Vec<_> = receivers.drain(..).filter_map(gain).collect();
            if gains.is_empty() {
                break;
            }
            self.passes = pass;
            for (item, new) in gains {
                bits::union(&mut known[item], &new);
                for target in self.targets(item) {
                    bits::union(&mut offered[target], &new);
                    receivers.push(target);
                }
                let tokens: Vec<Symbol> = members(new.into_iter()).collect();
                entries += tokens.len();
                within(entries, MAX_ENTRIES, "lookaheads of kernel items")?;
                self.arrivals[item].push(Arrival { pass, tokens });
            }
            receivers.sort_unstable();
            receivers.dedup();
        }
        Ok(())
    }
}

struct Survey<'a> {
    lalr: &'a Tables,
    by_kernel: FxHashMap<&'a [Item], State>,
    items: &'a [(State, Item)],
    spontaneous: BitMatrix,
    edges: Groups<u32>,
}

impl Survey<'_> {
    fn state(&mut self, state: State) -> Result<(), TooLarge> {
        let (grammar, sets) = (&**self.lalr.grammar(), &**self.lalr.sets());
        let items = self.lalr.items(state);
        let kernel = self.lalr.kernel(state);
        let successors = self.successors(state, &items);
        let supplied = supplied(grammar, sets, &items);
        for item in &items[kernel.len()..] {
            if let Some(&target) = successors.get(item) {
                let lhs = grammar.lhs(grammar.rule_of(*item));
                bits::union(&mut self.spontaneous[target], &supplied[&lhs]);
            }
        }
        for &item in kernel {
            if state == State::START {
                bits::insert(&mut self.spontaneous[self.edges.len()], Symbol::END);
            }
            let heirs = heirs(grammar, sets, item).into_iter();
            let mut targets: Vec<u32> =
                heirs.filter_map(|it| Some(*successors.get(&it)? as u32)).collect();
            targets.sort_unstable();
            self.edges.push(&targets);
            within(self.edges.values.len(), MAX_ENTRIES, "propagation edges")?;
        }
        Ok(())
    }

    /// The kernel item that each item becomes. Lookaheads also follow shifts that precedence removed.
    fn successors(&self, state: State, items: &[Item]) -> FxHashMap<Item, usize> {
        let grammar = self.lalr.grammar();
        let mut moving: Vec<_> =
            items.iter().filter_map(|&it| Some((grammar.after_dot(it)?, it))).collect();
        moving.sort_unstable();
        let mut successors = FxHashMap::default();
        for group in moving.chunk_by(|a, b| a.0 == b.0) {
            let target = self.lalr.target(state, group[0].0).or_else(|| {
                let kernel: Vec<Item> = group.iter().map(|it| it.1.advanced()).collect();
                self.by_kernel.get(&kernel[..]).copied()
            });
            let Some(target) = target else { continue };
            let first = self.items.partition_point(|it| it.0 < target);
            successors.extend(group.iter().map(|it| it.1).zip(first..));
        }
        successors
    }
}

/// For each nonterminal of a state's closure, the lookaheads that do not come from the kernel's.
fn supplied(grammar: &Grammar, sets: &Sets, items: &[Item]) -> FxHashMap<Symbol, Vec<u64>> {
    let mut supplied: FxHashMap<Symbol, Vec<u64>> = FxHashMap::default();
    for &item in items {
        if let Some(next) = grammar.after_dot(item).filter(|&it| !grammar.is_token(it)) {
            let first = sets.tail_first(item.advanced()).0;
            bits::union(supplied.entry(next).or_insert_with(|| first.to_vec()), first);
        }
    }
    let mut todo: Vec<Symbol> = supplied.keys().copied().collect();
    while let Some(lhs) = todo.pop() {
        for &rule in grammar.rules_of(lhs) {
            if let Some(next) = last_after_dot(grammar, sets, grammar.item(rule, 0))
                && next != lhs
                && let [Some(from), Some(into)] = supplied.get_disjoint_mut([&lhs, &next])
                && from.iter().zip(&*into).any(|(from, into)| from & !into != 0)
            {
                bits::union(into, from);
                todo.push(next);
            }
        }
    }
    supplied
}

/// The item itself, and those of its closure that get its lookaheads.
fn heirs(grammar: &Grammar, sets: &Sets, item: Item) -> Vec<Item> {
    let mut heirs = vec![item];
    let mut seen = FxHashSet::default();
    let mut next = 0;
    while let Some(&item) = heirs.get(next) {
        next += 1;
        if let Some(symbol) = last_after_dot(grammar, sets, item).filter(|&it| seen.insert(it)) {
            heirs.extend(grammar.rules_of(symbol).iter().map(|&rule| grammar.item(rule, 0)));
        }
    }
    heirs
}

/// The nonterminal after the dot, if all that follows it can be empty.
fn last_after_dot(grammar: &Grammar, sets: &Sets, item: Item) -> Option<Symbol> {
    grammar
        .after_dot(item)
        .filter(|&it| !grammar.is_token(it) && sets.tail_nullable(item.advanced()))
}
