//! Which symbols take part in deriving a sentence.

use super::{GrammarBuilder, Symbol, Usefulness};
use crate::groups::Groups;

pub(super) fn classify(given: &GrammarBuilder) -> Vec<Usefulness> {
    let tokens = given.precedence.len();
    let rule = |index: usize| (given.lhs[index], &given.rhs[index]);
    let is_token = (0..given.symbols).map(|symbol| symbol < tokens).collect();
    let productive = derivers(is_token, given.lhs.len(), rule);
    let mut usefulness: Vec<Usefulness> = productive
        .iter()
        .map(|&it| if it { Usefulness::Unreachable } else { Usefulness::Unproductive })
        .collect();

    let by_lhs: Vec<(u32, usize)> = (0..given.lhs.len())
        .filter(|&index| given.rhs[index].iter().all(|it| productive[it.index()]))
        .map(|index| (given.lhs[index].0, index))
        .collect();
    let rules_of = Groups::from_pairs(given.symbols, &by_lhs);
    let mut todo = Vec::new();
    let mut reach = |symbol: Symbol, todo: &mut Vec<Symbol>| {
        if usefulness[symbol.index()] == Usefulness::Unreachable {
            usefulness[symbol.index()] = Usefulness::Useful;
            todo.push(symbol);
        }
    };
    reach(Symbol::END, &mut todo);
    reach(Symbol::new(tokens), &mut todo);
    while let Some(symbol) = todo.pop() {
        for &index in &rules_of[symbol.index()] {
            given.rhs[index].iter().for_each(|&it| reach(it, &mut todo));
        }
    }
    usefulness
}

/// Extends `marked`, which is by symbol, to every symbol that derives a string of marked ones.
pub(crate) fn derivers<'a>(
    mut marked: Vec<bool>,
    rules: usize,
    rule: impl Fn(usize) -> (Symbol, &'a [Symbol]),
) -> Vec<bool> {
    let mut uses = Vec::new();
    let mut missing = Vec::with_capacity(rules);
    for index in 0..rules {
        let before = uses.len();
        uses.extend(rule(index).1.iter().filter(|it| !marked[it.index()]).map(|it| (it.0, index)));
        missing.push(uses.len() - before);
    }
    let uses = Groups::from_pairs(marked.len(), &uses);
    let mut ready: Vec<usize> = (0..rules).filter(|&index| missing[index] == 0).collect();
    while let Some(index) = ready.pop() {
        let lhs = rule(index).0.index();
        if !std::mem::replace(&mut marked[lhs], true) {
            for &user in &uses[lhs] {
                missing[user] -= 1;
                if missing[user] == 0 {
                    ready.push(user);
                }
            }
        }
    }
    marked
}
