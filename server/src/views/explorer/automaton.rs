//! The states, made small by sharing. PostgreSQL's 482,000 transitions fall into few distinct
//! stretches, and its lookaheads into few distinct sets.

use lr_analysis::{Outcome, State, Symbol, Tables};
use rustc_hash::FxHashMap;
use serde::{Serialize, Serializer};

use super::Refusal;
use crate::db::Analysis;

/// The transitions on this many neighbouring symbols are shared as one block.
const BLOCK_WIDTH: usize = 32;
const MAX_STATES: usize = 50_000;
const MAX_TRANSITIONS: usize = 10_000_000;

#[derive(Serialize)]
pub(super) struct Automaton {
    /// Nullable, FIRST and FOLLOW.
    nonterminals: Vec<(bool, SetId, SetId)>,
    states: Vec<StateData>,
    /// As runs: start, end, start, end and so on.
    sets: Pool,
    /// Symbol, target, symbol, target and so on.
    blocks: Pool,
}

type SetId = usize;

/// The kernel, the blocks of transitions, the lookaheads of each goto's closure items, the
/// reductions, and the decisions of precedence. Field names would outweigh the values.
#[derive(Serialize)]
struct StateData(
    Vec<(usize, usize, Option<SetId>)>,
    Vec<usize>,
    Vec<Option<SetId>>,
    Vec<(usize, SetId)>,
    Vec<(usize, usize, &'static str)>,
);

impl Automaton {
    pub(super) fn new(analysis: &Analysis, tables: &Tables) -> Result<Self, Refusal> {
        if tables.state_count() > MAX_STATES {
            return Err(Refusal::Limit(MAX_STATES, "states"));
        }
        let (grammar, sets) = (tables.grammar(), tables.sets());
        let (nonterminals, states) = (Vec::new(), Vec::new());
        let mut done =
            Self { nonterminals, states, sets: Pool::default(), blocks: Pool::default() };
        for symbol in grammar.nonterminals() {
            let first = done.set(sets.first(symbol).iter());
            let follow = done.set(sets.follow(grammar, symbol).iter());
            done.nonterminals.push((sets.nullable(symbol), first, follow));
        }
        let mut transitions = 0;
        for state in tables.states() {
            analysis.poll();
            transitions += done.add_state(tables, state);
            if transitions > MAX_TRANSITIONS {
                return Err(Refusal::Limit(MAX_TRANSITIONS, "transitions"));
            }
        }
        Ok(done)
    }

    /// Returns how many transitions it has.
    fn add_state(&mut self, tables: &Tables, state: State) -> usize {
        let grammar = tables.grammar();
        let transitions: Vec<_> = tables.transitions(state).collect();
        let mut lookaheads = |item| tables.lookaheads(state, item).map(|it| self.set(it.iter()));
        let kernel = (tables.kernel(state).iter())
            .map(|&item| (grammar.rule_of(item).index(), grammar.dot(item), lookaheads(item)))
            .collect();
        // An empty rule is left out, as under SLR(1) it has lookaheads that the others lack.
        let closure = (transitions.iter().filter(|it| !grammar.is_token(it.symbol)))
            .map(|goto| {
                let rules = grammar.rules_of(goto.symbol);
                let rule = rules.iter().find(|&&it| !grammar.rhs(it).is_empty()).or(rules.first());
                lookaheads(grammar.item(*rule?, 0))
            })
            .collect();
        let blocks = transitions
            .chunk_by(|a, b| a.symbol.index() / BLOCK_WIDTH == b.symbol.index() / BLOCK_WIDTH)
            .map(|block| block.iter().flat_map(|it| [it.symbol.index(), it.target.index()]))
            .map(|block| self.blocks.intern(block.collect()))
            .collect();
        let reductions = (tables.reductions(state).into_iter())
            .map(|it| (it.rule.index(), self.set(it.lookaheads.into_iter())))
            .collect();
        let decisions = (tables.decisions(state).iter())
            .map(|it| (it.token.index(), it.rule.index(), outcome_name(it.outcome)))
            .collect();
        self.states.push(StateData(kernel, blocks, closure, reductions, decisions));
        transitions.len()
    }

    /// `tokens` ascend.
    fn set(&mut self, tokens: impl Iterator<Item = Symbol>) -> SetId {
        let mut runs = Vec::new();
        for token in tokens.map(Symbol::index) {
            match runs.last_mut() {
                Some(end) if *end == token => *end += 1,
                _ => runs.extend([token, token + 1]),
            }
        }
        self.sets.intern(runs)
    }
}

fn outcome_name(outcome: Outcome) -> &'static str {
    match outcome {
        Outcome::Shift => "shift",
        Outcome::Reduce => "reduce",
        Outcome::Error => "error",
        Outcome::OtherRule(_) => "other-rule",
    }
}

/// Distinct lists, numbered in the order in which they first came.
#[derive(Default)]
struct Pool(FxHashMap<Vec<usize>, usize>);

impl Pool {
    fn intern(&mut self, list: Vec<usize>) -> usize {
        let next = self.0.len();
        *self.0.entry(list).or_insert(next)
    }
}

impl Serialize for Pool {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut lists: Vec<_> = self.0.iter().collect();
        lists.sort_unstable_by_key(|&(_, number)| number);
        serializer.collect_seq(lists.into_iter().map(|(list, _)| list))
    }
}
