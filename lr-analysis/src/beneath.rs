//! The symbols that can lie on the parser's stack beneath a nonterminal, as `$0` asks.
//!
//! The kernel items whose dot has just passed the nonterminal are the places where the parser can
//! meet it. The symbols before it in such an item are beneath it. If the question reaches deeper
//! than those, the search goes on beneath the item's left side.

use rustc_hash::FxHashSet;

use crate::{Grammar, Item, Symbol, Tables};

/// How many items one question may visit.
const MOST_STEPS: usize = 50_000;
const MOST_DEPTH: u32 = 100;

/// What can lie at one depth beneath a nonterminal.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Beneath {
    /// Sorted.
    pub symbols: Vec<Symbol>,
    /// The stack can be too short to have anything there.
    pub can_be_missing: bool,
}

/// The places where a parser can have each nonterminal on top of its stack.
#[derive(Debug)]
pub struct StackPlaces(Vec<(Symbol, Item)>);

impl StackPlaces {
    /// Collects them from the kernels of all states.
    pub fn new(tables: &Tables) -> Self {
        let grammar = tables.grammar();
        let passed = |&item: &Item| {
            let symbol = grammar.rhs(grammar.rule_of(item))[grammar.dot(item).checked_sub(1)?];
            (!grammar.is_token(symbol)).then_some((symbol, item))
        };
        let mut places: Vec<_> =
            tables.states().flat_map(|it| tables.kernel(it)).filter_map(passed).collect();
        places.sort_unstable();
        places.dedup();
        Self(places)
    }

    /// Depth 0 is right beneath the nonterminal. `None` if the search passes its limit.
    pub fn beneath(&self, grammar: &Grammar, nonterminal: Symbol, depth: u32) -> Option<Beneath> {
        let question = (depth <= MOST_DEPTH).then_some((nonterminal, depth as usize))?;
        let (mut found, mut steps) = (Beneath::default(), MOST_STEPS);
        let (mut todo, mut seen) = (vec![question], FxHashSet::from_iter([question]));
        while let Some((nonterminal, depth)) = todo.pop() {
            found.can_be_missing |= nonterminal == grammar.accept();
            let from_first = &self.0[self.0.partition_point(|it| it.0 < nonterminal)..];
            for &(_, item) in from_first.iter().take_while(|it| it.0 == nonterminal) {
                steps = steps.checked_sub(1)?;
                let rule = grammar.rule_of(item);
                let before = &grammar.rhs(rule)[..grammar.dot(item) - 1];
                match depth.checked_sub(before.len()).map(|rest| (grammar.lhs(rule), rest)) {
                    Some(further) => todo.extend(seen.insert(further).then_some(further)),
                    None => found.symbols.push(before[before.len() - 1 - depth]),
                }
            }
        }
        found.symbols.sort_unstable();
        found.symbols.dedup();
        Some(found)
    }
}
