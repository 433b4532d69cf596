//! Finding the weakest method that does not have a conflict.
//!
//! The tables of each stronger method are built when first needed. States are matched by their kernels,
//! and a method cures a conflict if no state with that kernel has one on the same token.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use crate::{Conflict, Item, Method, Poll, Rule, Symbol, Tables};

/// Canonical LR(1) is consulted up to this many states of the method in hand.
const MAX_STATES_FOR_LR1: usize = 500;

/// By kernel, sorted: the tokens in conflict.
type Conflicts = FxHashMap<Box<[Item]>, Vec<Symbol>>;

pub(super) struct Stronger<'a> {
    tables: &'a Tables,
    poll: Poll<'a>,
    /// Each is built when first needed, and is `None` past a limit.
    methods: Vec<(Method, OnceCell<Option<Conflicts>>)>,
}

impl<'a> Stronger<'a> {
    pub(super) fn new(tables: &'a Tables, poll: Poll<'a>) -> Self {
        let methods = [Method::Slr, Method::Lalr, Method::Ielr, Method::Lr1]
            .into_iter()
            .filter(|&it| it > tables.method())
            .filter(|&it| it != Method::Lr1 || tables.state_count() <= MAX_STATES_FOR_LR1);
        Self { tables, poll, methods: methods.map(|it| (it, OnceCell::new())).collect() }
    }

    /// The first method, up to `strongest`, with no conflict on the same items and token.
    pub(super) fn cure(&self, conflict: &Conflict, strongest: Method) -> Option<Method> {
        if self.comes_of_pooling(conflict) {
            return Some(Method::Lr1);
        }
        let kernel = self.tables.kernel(conflict.state);
        let mut methods = self.methods.iter().take_while(|it| it.0 <= strongest);
        let found = methods.find(|(method, conflicts)| {
            conflicts.get_or_init(|| self.conflicts(*method)).as_ref().is_some_and(|conflicts| {
                conflicts.get(kernel).is_none_or(|it| it.binary_search(&conflict.token).is_err())
            })
        });
        found.map(|it| it.0)
    }

    /// Whether at most one action would be left by exact LALR(1) lookaheads, which Jison's are not.
    fn comes_of_pooling(&self, conflict: &Conflict) -> bool {
        let (tables, grammar) = (self.tables, self.tables.grammar());
        let can_precede = |rule: &&Rule| {
            let completed = grammar.item(**rule, grammar.rhs(**rule).len());
            tables
                .lookaheads(conflict.state, completed)
                .is_some_and(|it| it.contains(conflict.token))
        };
        usize::from(conflict.shift) + conflict.rules.iter().filter(can_precede).take(2).count() < 2
    }

    fn conflicts(&self, method: Method) -> Option<Conflicts> {
        let (grammar, sets) = (self.tables.grammar().clone(), self.tables.sets().clone());
        let tables = Tables::new(grammar, sets, method, self.poll).ok()?;
        let mut conflicts = Conflicts::default();
        for same in tables.conflicts().chunk_by(|a, b| a.state == b.state) {
            let tokens = conflicts.entry(tables.kernel(same[0].state).into()).or_default();
            tokens.extend(same.iter().map(|it| it.token));
            tokens.sort();
            tokens.dedup();
        }
        Some(conflicts)
    }
}
