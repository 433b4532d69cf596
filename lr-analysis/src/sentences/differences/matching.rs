//! Which symbols and rules of two grammars are the same.
//!
//! The caller pairs the symbols that have the same name. A nonterminal that is left over is paired
//! with one that stands in the same place of an otherwise equal rule, as after a renaming, and that
//! is repeated while it finds more. Two rules are then the same if all their symbols are.

use rustc_hash::FxHashMap;

use crate::{Grammar, Poll, Rule, Symbol};

/// Each round can match the nonterminals in the rules of those that the last one matched.
const MOST_ROUNDS: usize = 30;

/// What the symbols and rules of one grammar are in the other.
pub(super) struct Matching {
    pub(super) symbols: Vec<Option<Symbol>>,
    /// Of two equal rules, the first stands for both.
    pub(super) rules: Vec<Option<Rule>>,
    /// By rule: the first rule of its own grammar that is equal to it.
    pub(super) firsts: Vec<Rule>,
}

/// From the old grammar to the new one, and back.
pub(super) fn match_up(
    grammars: [&Grammar; 2],
    same: &dyn Fn(Symbol) -> Option<Symbol>,
    poll: Poll,
) -> [Matching; 2] {
    let [old, new] = grammars;
    let mut symbols = grammars.map(|it| vec![None; it.symbol_count()]);
    let given = (0..old.symbol_count()).map(Symbol::new).filter_map(|it| Some((it, same(it)?)));
    for (a, b) in
        [(Symbol::END, Symbol::END), (old.accept(), new.accept())].into_iter().chain(given)
    {
        if old.is_token(a) == new.is_token(b) {
            pair(&mut symbols, a, b);
        }
    }
    for _ in 0..MOST_ROUNDS {
        poll();
        if !match_by_shape(grammars, &mut symbols) {
            break;
        }
    }
    let numbers = grammars.map(|grammar| {
        let rules = (0..grammar.all_rules().len()).rev().map(Rule::new);
        rules.map(|it| ((grammar.lhs(it), grammar.rhs(it)), it)).collect::<FxHashMap<_, _>>()
    });
    [0, 1].map(|side| {
        let (grammar, symbols) = (grammars[side], std::mem::take(&mut symbols[side]));
        let counterpart = |rule| {
            let rhs: Option<Vec<Symbol>> =
                grammar.rhs(rule).iter().map(|it| symbols[it.index()]).collect();
            numbers[1 - side].get(&(symbols[grammar.lhs(rule).index()]?, &rhs?[..])).copied()
        };
        let rules = grammar.all_rules().map(counterpart).collect();
        let firsts =
            grammar.all_rules().map(|it| numbers[side][&(grammar.lhs(it), grammar.rhs(it))]);
        Matching { rules, firsts: firsts.collect(), symbols }
    })
}

/// Tells whether both were free.
fn pair(symbols: &mut [Vec<Option<Symbol>>; 2], old: Symbol, new: Symbol) -> bool {
    let are_free = symbols[0][old.index()].is_none() && symbols[1][new.index()].is_none();
    if are_free {
        (symbols[0][old.index()], symbols[1][new.index()]) = (Some(new), Some(old));
    }
    are_free
}

/// Pairs the unmatched nonterminals of rules that are otherwise alike, as after a renaming. A wrong
/// guess does no harm: it only makes other rules differ. Tells whether any was paired.
fn match_by_shape(grammars: [&Grammar; 2], symbols: &mut [Vec<Option<Symbol>>; 2]) -> bool {
    let shapes = |side: usize| {
        let (grammar, same) = (grammars[side], &symbols[side]);
        let as_old = |it: Symbol| same[it.index()].map(|other| if side == 0 { it } else { other });
        let shape = move |rule| {
            let rhs = grammar.rhs(rule);
            let is_open = |it: &Symbol| as_old(*it).is_none();
            if !rhs.iter().any(is_open) || rhs.iter().any(|it| is_open(it) && grammar.is_token(*it))
            {
                return None;
            }
            Some((
                (as_old(grammar.lhs(rule))?, rhs.iter().map(|&it| as_old(it)).collect::<Vec<_>>()),
                rule,
            ))
        };
        grammar.all_rules().filter_map(shape).collect::<Vec<_>>()
    };
    let mut candidates = FxHashMap::<_, Vec<Rule>>::default();
    for (shape, rule) in shapes(1).into_iter().rev() {
        candidates.entry(shape).or_default().push(rule);
    }
    let mut any = false;
    for (shape, old) in shapes(0) {
        if let Some(new) = candidates.get_mut(&shape).and_then(Vec::pop) {
            for (&a, &b) in grammars[0].rhs(old).iter().zip(grammars[1].rhs(new)) {
                any |= pair(symbols, a, b);
            }
        }
    }
    any
}
