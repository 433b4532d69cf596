//! The symbols that can lie on the parser's stack below a nonterminal.
//!
//! The kernel items whose dot has just passed the nonterminal are the places where the parser can
//! meet it. The symbols before it in such an item are below it; past those, the search goes on
//! below the item's left side.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use lr_analysis::{Item, Symbol, Tables};
use rustc_hash::{FxHashMap, FxHashSet};

/// How many items all the questions about one grammar may visit together.
const MOST_STEPS: usize = 2_000_000;
const MOST_DEPTH: u32 = 100;

#[derive(Default)]
pub(crate) struct Below {
    /// Sorted.
    pub(crate) symbols: Vec<Symbol>,
    /// The stack can be too short.
    pub(crate) can_be_missing: bool,
}

#[derive(Default)]
pub(crate) struct Cache {
    /// Sorted: each kernel item that has just passed a nonterminal, with that nonterminal.
    places: OnceLock<Vec<(Symbol, Item)>>,
    answers: Mutex<Answers>,
}

#[derive(Default)]
struct Answers {
    known: FxHashMap<(Symbol, u32), Option<Arc<Below>>>,
    steps: usize,
}

impl Cache {
    /// Depth 0 is right below the nonterminal. `None` past a limit.
    pub(crate) fn get(
        &self,
        tables: &Tables,
        nonterminal: Symbol,
        depth: u32,
    ) -> Option<Arc<Below>> {
        if depth > MOST_DEPTH {
            return None;
        }
        let places = self.places.get_or_init(|| places(tables));
        let Answers { known, steps } =
            &mut *self.answers.lock().unwrap_or_else(PoisonError::into_inner);
        let answer = || search(tables, places, (nonterminal, depth as usize), steps).map(Arc::new);
        known.entry((nonterminal, depth)).or_insert_with(answer).clone()
    }
}

fn places(tables: &Tables) -> Vec<(Symbol, Item)> {
    let grammar = tables.grammar();
    let passed = |&item: &Item| {
        let symbol = grammar.rhs(grammar.rule_of(item))[grammar.dot(item).checked_sub(1)?];
        (!grammar.is_token(symbol)).then_some((symbol, item))
    };
    let mut places: Vec<_> =
        tables.states().flat_map(|it| tables.kernel(it)).filter_map(passed).collect();
    places.sort_unstable();
    places.dedup();
    places
}

fn search(
    tables: &Tables,
    places: &[(Symbol, Item)],
    question: (Symbol, usize),
    steps: &mut usize,
) -> Option<Below> {
    let (grammar, mut below) = (tables.grammar(), Below::default());
    let (mut todo, mut seen) = (vec![question], FxHashSet::from_iter([question]));
    while let Some((nonterminal, depth)) = todo.pop() {
        below.can_be_missing |= nonterminal == grammar.accept();
        let from_first = &places[places.partition_point(|it| it.0 < nonterminal)..];
        for &(_, item) in from_first.iter().take_while(|it| it.0 == nonterminal) {
            *steps += 1;
            if *steps > MOST_STEPS {
                return None;
            }
            let rule = grammar.rule_of(item);
            let before = &grammar.rhs(rule)[..grammar.dot(item) - 1];
            match depth.checked_sub(before.len()).map(|rest| (grammar.lhs(rule), rest)) {
                Some(further) => todo.extend(seen.insert(further).then_some(further)),
                None => below.symbols.push(before[before.len() - 1 - depth]),
            }
        }
    }
    below.symbols.sort_unstable();
    below.symbols.dedup();
    Some(below)
}
