//! Whether the other rules derive all that one rule does.
//!
//! They do if they derive its right side from its left side. That is found out by Earley's
//! algorithm, on an input that holds nonterminals as well as tokens.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Grammar, Item, Rule, Symbol};

/// A longer rule is taken to be needed, and so is one that takes more items to decide.
const MOST_SYMBOLS: usize = 16;
const MOST_ITEMS: usize = 20_000;

/// An item, and the place in the input at which its rule began.
type Entry = (Item, usize);

/// `input` is the rule's right side without its mid-rule actions.
pub(super) fn is_covered(grammar: &Grammar, rule: Rule, input: &[Symbol]) -> bool {
    if input.len() > MOST_SYMBOLS {
        return false;
    }
    let goal = grammar.lhs(rule);
    let predict = |symbol, at| {
        let others = grammar.rules_of(symbol).iter().filter(move |&&it| it != rule);
        others.map(move |&it| (grammar.item(it, 0), at))
    };
    let mut waiting = FxHashMap::<(Symbol, usize), Vec<Entry>>::default();
    let (mut todo, mut items): (Vec<Entry>, _) = (predict(goal, 0).collect(), 0);
    let mut completed = FxHashSet::default();
    for at in 0..=input.len() {
        let mut seen = FxHashSet::default();
        completed.clear();
        while let Some(entry @ (item, origin)) = todo.pop() {
            items += 1;
            if items > MOST_ITEMS {
                return false;
            } else if !seen.insert(entry) {
                continue;
            }
            let Some(next) = grammar.after_dot(item) else {
                let phrase = (grammar.lhs(grammar.rule_of(item)), origin);
                if completed.insert(phrase) {
                    todo.extend(waiting.get(&phrase).into_iter().flatten());
                }
                continue;
            };
            let parents = waiting.entry((next, at)).or_default();
            if parents.is_empty() {
                todo.extend(predict(next, at));
            }
            parents.push((item.advanced(), origin));
            if completed.contains(&(next, at)) {
                todo.push((item.advanced(), origin));
            }
        }
        todo.extend(input.get(at).and_then(|&it| waiting.get(&(it, at))).into_iter().flatten());
    }
    completed.contains(&(goal, 0)) || input == [goal]
}
