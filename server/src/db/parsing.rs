//! The tables, with what is derived from them once and not on every keystroke.

use lr_analysis::{Conflict, Counts, Rule, State, Symbol, Tables};
use rustc_hash::FxHashMap;

use crate::explanation;

pub(crate) struct Parser {
    pub(crate) tables: Tables,
    pub(crate) counts: Counts,
    /// In the order of their rules.
    pub(crate) groups: Vec<ConflictGroup>,
    pub(crate) never_reduced: Vec<Rule>,
    /// Filled in the background. It outlives the edits that leave the grammar as it is.
    pub(crate) explanations: explanation::Cache,
    pub(crate) needs: crate::diagnostics::precedence::Cache,
    pub(crate) below: super::below::Cache,
}

/// The conflicts of one kind between the same reductions: one mistake, and one message.
pub(crate) struct ConflictGroup {
    pub(crate) kind: ConflictKind,
    /// The reductions, sorted. The message sits on the first.
    pub(crate) rules: Vec<Rule>,
    /// Indices into the tables' conflicts. One with a shift and two reductions is in two groups.
    pub(crate) conflicts: Vec<usize>,
    /// Sorted.
    pub(crate) tokens: Vec<Symbol>,
    /// Sorted.
    pub(crate) states: Vec<State>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum ConflictKind {
    ShiftReduce,
    ReduceReduce,
}

impl ConflictKind {
    pub(crate) const ALL: [Self; 2] = [Self::ShiftReduce, Self::ReduceReduce];

    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::ShiftReduce => "shift/reduce",
            Self::ReduceReduce => "reduce/reduce",
        }
    }

    pub(crate) fn of(self, counts: Counts) -> usize {
        match self {
            Self::ShiftReduce => counts.shift_reduce,
            Self::ReduceReduce => counts.reduce_reduce,
        }
    }
}

impl Parser {
    pub(super) fn new(tables: Tables) -> Self {
        Self {
            counts: tables.counts(),
            groups: group(&tables),
            never_reduced: tables.never_reduced(),
            explanations: explanation::Cache::default(),
            needs: Default::default(),
            below: Default::default(),
            tables,
        }
    }

    pub(crate) fn conflicts_of<'a>(
        &'a self,
        group: &'a ConflictGroup,
    ) -> impl Iterator<Item = &'a Conflict> {
        group.conflicts.iter().map(|&index| &self.tables.conflicts()[index])
    }

    /// The rules whose items shift the conflict's token.
    pub(crate) fn shifting_rules(&self, conflict: &Conflict) -> impl Iterator<Item = Rule> {
        let kernel = self.tables.target(conflict.state, conflict.token).into_iter();
        kernel.flat_map(|it| self.tables.kernel(it)).map(|&it| self.tables.grammar().rule_of(it))
    }
}

fn group(tables: &Tables) -> Vec<ConflictGroup> {
    let mut members: FxHashMap<(&[Rule], ConflictKind), Vec<usize>> = FxHashMap::default();
    for (index, conflict) in tables.conflicts().iter().enumerate() {
        let counts = conflict.counts;
        for kind in ConflictKind::ALL.into_iter().filter(|kind| kind.of(counts) > 0) {
            members.entry((&conflict.rules, kind)).or_default().push(index);
        }
    }
    let mut members: Vec<_> = members.into_iter().collect();
    members.sort_unstable();
    let group = |((rules, kind), conflicts)| ConflictGroup::new(tables, kind, rules, conflicts);
    members.into_iter().map(group).collect()
}

impl ConflictGroup {
    fn new(tables: &Tables, kind: ConflictKind, rules: &[Rule], conflicts: Vec<usize>) -> Self {
        let all = || conflicts.iter().map(|&index| &tables.conflicts()[index]);
        let mut tokens: Vec<Symbol> = all().map(|it| it.token).collect();
        let mut states: Vec<State> = all().map(|it| it.state).collect();
        tokens.sort_unstable();
        tokens.dedup();
        states.dedup();
        Self { kind, rules: rules.to_vec(), conflicts, tokens, states }
    }

    /// With only some of its conflicts.
    pub(crate) fn narrowed(&self, tables: &Tables, conflicts: Vec<usize>) -> Self {
        Self::new(tables, self.kind, &self.rules, conflicts)
    }
}
