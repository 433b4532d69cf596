//! Which canonical LR(1) states make up each LALR(1) state.

use rustc_hash::FxHashMap;

use crate::{Item, Rule, State, Symbol, Tables};

/// One LALR(1) state.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Merge {
    /// The canonical states with its kernel.
    pub members: Vec<State>,
    /// Its conflicts that none of them has.
    pub conflicts: Vec<MergeConflict>,
}

/// A reduce/reduce conflict that arises only from merging.
#[derive(Debug)]
#[non_exhaustive]
pub struct MergeConflict {
    /// The lookahead on which the rules compete.
    pub token: Symbol,
    /// Each rule, with a member that reduces it on the token.
    pub sources: Vec<(Rule, State)>,
}

/// By LALR(1) state.
pub fn merges(lalr: &Tables, canonical: &Tables) -> Vec<Merge> {
    let by_kernel = states_by_kernel(lalr);
    let mut merges: Vec<Merge> = lalr.states().map(|_| Merge::default()).collect();
    for member in canonical.states() {
        if let Some(state) = by_kernel.get(canonical.kernel(member)) {
            merges[state.index()].members.push(member);
        }
    }
    let grammar = lalr.grammar();
    for conflict in lalr.conflicts().iter().filter(|it| it.rules.len() > 1) {
        let (merge, token) = (&mut merges[conflict.state.index()], conflict.token);
        let reduces = |member: State, rule: Rule| {
            let item = grammar.item(rule, grammar.rhs(rule).len());
            canonical.lookaheads(member, item).is_some_and(|it| it.contains(token))
        };
        let has_it = |&member: &State| {
            conflict.rules.iter().filter(|&&rule| reduces(member, rule)).count() > 1
        };
        let source =
            |&rule: &Rule| Some((rule, *merge.members.iter().find(|&&it| reduces(it, rule))?));
        if !merge.members.iter().any(has_it)
            && let Some(sources) = conflict.rules.iter().map(source).collect()
        {
            merge.conflicts.push(MergeConflict { token, sources });
        }
    }
    merges
}

pub(super) fn states_by_kernel(lalr: &Tables) -> FxHashMap<&[Item], State> {
    lalr.states().map(|state| (lalr.kernel(state), state)).collect()
}
