//! The closure of a state, built one step at a time.
//!
//! An item `A → α • B β` with lookaheads `L` adds the rules of `B`, with the lookaheads FIRST(β L).
//! Each added item is looked at in its turn, and again whenever its lookaheads have grown.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::{Item, Method, Poll, State, Symbol, Tables, Tokens, bits};

/// An item that adds something to a closure.
#[derive(Debug)]
#[non_exhaustive]
pub struct Addition {
    /// It has `nonterminal` after its dot.
    pub item: Item,
    /// Its rules are added, or are given more lookaheads.
    pub nonterminal: Symbol,
    /// The closure had none of those rules before.
    pub is_new: bool,
    /// The lookaheads that they gain. Under LR(0) and SLR(1) there are none.
    pub lookaheads: Vec<Symbol>,
}

/// The steps from a state's kernel to its closure.
pub fn closure_steps(tables: &Tables, state: State, poll: Poll) -> Vec<Addition> {
    let (grammar, sets) = (tables.grammar(), tables.sets());
    let has_lookaheads = !matches!(tables.method(), Method::Lr0 | Method::Slr);
    let mut known: FxHashMap<Symbol, Vec<u64>> = FxHashMap::default();
    let mut pending: VecDeque<Item> = tables.kernel(state).iter().copied().collect();
    let mut steps = Vec::new();
    while let Some(item) = pending.pop_front() {
        let Some(nonterminal) = grammar.after_dot(item).filter(|&it| !grammar.is_token(it)) else {
            continue;
        };
        poll();
        let mut given = sets.tail_first(item.advanced()).0.to_vec();
        if sets.tail_nullable(item.advanced()) {
            let in_closure =
                known.get(&grammar.lhs(grammar.rule_of(item))).filter(|_| grammar.dot(item) == 0);
            let own = in_closure.map(|it| Tokens(it)).or_else(|| tables.lookaheads(state, item));
            own.inspect(|it| bits::union(&mut given, it.0));
        }
        let is_new = !known.contains_key(&nonterminal);
        let held = known.entry(nonterminal).or_insert_with(|| vec![0; given.len()]);
        let gained =
            Tokens(&given).iter().filter(|&it| has_lookaheads && !Tokens(held).contains(it));
        let lookaheads: Vec<Symbol> = gained.collect();
        bits::union(held, &given);
        if is_new || !lookaheads.is_empty() {
            pending.extend(grammar.rules_of(nonterminal).iter().map(|&it| grammar.item(it, 0)));
            steps.push(Addition { item, nonterminal, is_new, lookaheads });
        }
    }
    steps
}
