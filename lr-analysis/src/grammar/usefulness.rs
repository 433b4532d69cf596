//! Which symbols take part in deriving a sentence.
//!
//! A symbol is productive if it derives some string of tokens. To find those, each rule counts its
//! symbols that are not yet known to be, and when the count falls to zero its left side is. The
//! same search from no symbols at all finds the nullable ones. A symbol is then useful if the start
//! symbol reaches it by productive rules alone.

use super::{Grammar, Rule, Symbol, Usefulness};
use crate::groups::Groups;

/// By symbol, from the grammar's productive rules.
pub(super) fn classify(grammar: &Grammar, productive: &[bool]) -> Vec<Usefulness> {
    let mut usefulness: Vec<Usefulness> = productive
        .iter()
        .map(|&it| if it { Usefulness::Unreachable } else { Usefulness::Unproductive })
        .collect();
    let mut todo = Vec::new();
    let mut reach = |symbol: Symbol, todo: &mut Vec<Symbol>| {
        if usefulness[symbol.index()] == Usefulness::Unreachable {
            usefulness[symbol.index()] = Usefulness::Useful;
            todo.push(symbol);
        }
    };
    reach(Symbol::END, &mut todo);
    reach(grammar.accept(), &mut todo);
    while let Some(symbol) = todo.pop() {
        for &rule in grammar.rules_of(symbol) {
            grammar.rhs(rule).iter().for_each(|&it| reach(it, &mut todo));
        }
    }
    usefulness
}

/// Extends `marked`, which is by symbol, to every symbol that derives a string of marked ones.
pub(crate) fn derivers(grammar: &Grammar, mut marked: Vec<bool>) -> Vec<bool> {
    // Grammars are written from the top down, so one pass from the end settles most rules.
    let mut open: Vec<Rule> = Vec::new();
    for rule in (0..grammar.all_rules().len()).rev().map(Rule::new) {
        let lhs = grammar.lhs(rule).index();
        if !marked[lhs] {
            match grammar.rhs(rule).iter().find(|it| !marked[it.index()]) {
                None => marked[lhs] = true,
                Some(&missing) if grammar.is_token(missing) => {}
                Some(_) => open.push(rule),
            }
        }
    }
    open.retain(|&rule| !marked[grammar.lhs(rule).index()]);

    let mut uses = Vec::with_capacity(3 * open.len());
    let mut missing = Vec::with_capacity(open.len());
    for (&rule, index) in open.iter().zip(0_u32..) {
        let before = uses.len();
        let unmarked = grammar.rhs(rule).iter().filter(|it| !marked[it.index()]);
        uses.extend(unmarked.map(|it| (it.0, index)));
        missing.push(uses.len() - before);
    }
    let uses = Groups::from_pairs(marked.len(), &uses);
    let mut ready: Vec<usize> = (0..open.len()).filter(|&index| missing[index] == 0).collect();
    while let Some(index) = ready.pop() {
        let lhs = grammar.lhs(open[index]).index();
        if !std::mem::replace(&mut marked[lhs], true) {
            for user in uses[lhs].iter().map(|&it| it as usize) {
                missing[user] -= 1;
                if missing[user] == 0 {
                    ready.push(user);
                }
            }
        }
    }
    marked
}
